"""`fairspec.check`: recompute an outcome exactly, whoever made it."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fairspec._checking.claims import Audit
from fairspec._checking.report import CheckReport, Verdicts
from fairspec._checking.verdicts import judge
from fairspec._reading import as_instance
from fairspec._schedules.documents import as_document
from fairspec._shared.options import (
    MAX_PAIRED_MACHINES,
    NumberLike,
    few_enough_to_pair,
    one_of,
    true_or_false,
    valid_alpha,
)
from impl.errors import InputError
from impl.instance import Instance
from impl.problem import Problem
from impl.spec.envy import ENVY_NOTIONS

NOTIONS = ("proportional", *ENVY_NOTIONS)


def check(
    costs: Any,
    assignment: Any,
    payments: Any = None,
    goods: bool = False,
    *,
    fairness: str | None = None,
    alpha: NumberLike | None = None,
) -> CheckReport:
    """Judge an outcome under every notion of fairness, and test all that it claims.

    `assignment` gives a machine for each job. It may also be a `Result` or its JSON document, which claims
    a notion, loads, an objective and a bound. `fairness` adds the claim that this notion holds. Without
    `payments`, a verdict says whether any payments would do.

    >>> check([[1, 3], [3, 1]], [0, 1], payments=[0, 0]).verdicts["envy-free"].holds
    True
    >>> check([[1, 3], [3, 1]], [1, 0]).verdicts["envy-free"].witness.text
    'the envy around machine 0 → machine 1 → machine 0 sums to 4'
    """
    instance = as_instance(costs)
    document = as_document(instance, assignment)
    if payments is not None:
        # What the result says of its own payments says nothing of these.
        document.update(payments=payments, scheme=None, shares=None, rounded=None, figures=None)
    stored = _claimed_problem(instance, document, true_or_false(goods, "goods"))
    notion = stored.fairness if fairness is None else one_of(fairness, (*NOTIONS, "none"), "fairness")
    if alpha is not None:
        relaxation = valid_alpha(alpha, "envy-free" if notion == "none" else notion, stored.goods)
    else:
        relaxation = stored.alpha
    if {notion, stored.fairness} & set(ENVY_NOTIONS):
        few_enough_to_pair(stored.shape[0], "checking envy")

    def under(each: str) -> Problem:
        relaxed = each in ("envy-free", "cyclic")
        return replace(stored, fairness=each, alpha=relaxation if relaxed else Fraction(1))

    audit = Audit(stored, document)
    claims = audit.claims()
    if (notion, under(notion).alpha) != (stored.fairness, stored.alpha):
        claims += Audit(under(notion), document).fairness()
    judged = NOTIONS if stored.shape[0] <= MAX_PAIRED_MACHINES else ("proportional",)
    verdicts = {each: judge(under(each), audit.assignment, audit.payments) for each in judged}
    return CheckReport(
        machines=stored.instance.machines,
        jobs=stored.instance.jobs,
        goods=stored.goods,
        alpha=relaxation,
        loads=audit.loads,
        objective=audit.objective,
        payments=audit.payments,
        verdicts=Verdicts(tuple(verdicts.items())),
        claims=claims,
    )


def _claimed_problem(instance: Instance, document: Mapping[str, Any], goods: bool) -> Problem:
    stored_goods = true_or_false(document.get("goods", goods), '"goods"')
    if goods and not stored_goods:
        raise InputError("the result is for chores, but it was to be checked as goods")
    notion = one_of(document.get("fairness", "none"), (*NOTIONS, "none"), '"fairness"')
    alpha = valid_alpha(document.get("alpha", 1), notion, stored_goods)
    return Problem(instance, notion, alpha, stored_goods)
