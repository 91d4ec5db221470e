"""`fairspec.check`: recompute an outcome exactly, whoever made it."""

from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from typing import Any

from fairspec._checking.assertions import Assertion, NotChecked, fairness_assertions
from fairspec._checking.audit import Audit
from fairspec._checking.figures import figures_assertion
from fairspec._checking.question import CheckQuestion, reconcile, stated_terms
from fairspec._checking.rent import stated_dues
from fairspec._checking.report import CheckReport, Verdicts
from fairspec._checking.verdicts import judge_in_full
from fairspec._reading import Source, as_instance
from fairspec._reading.formats.sources import naming
from fairspec._reading.rate import at_rate
from fairspec._schedules.documents import asserted_in, jobs_listed, opened
from fairspec._shared.options import MAX_PAIRED_MACHINES, NumberLike, few_enough_to_pair
from fairspec._terms.stored import terms_of
from impl.checking.ledger import Ledger
from impl.model.instance import Instance
from impl.model.notions import NOTIONS, Notion
from impl.model.payment_schemes import NO_MONEY
from impl.model.team import TERMS


def check(
    costs: Any,
    assignment: Any,
    payments: Any = None,
    goods: bool | None = None,
    *,
    fairness: str | None = None,
    alpha: NumberLike | None = None,
    portions: Any = None,
    busy: Any = None,
    min_jobs: Any = None,
    max_jobs: Any = None,
    pinned: Any = None,
    copies: Any = None,
    distinct: bool | None = None,
    rate: NumberLike | None = None,
) -> CheckReport:
    """Judge an outcome under every notion of fairness, and test all that it asserts.

    `assignment` gives a machine for each job. It may also be a `Result` or its JSON document, which asserts
    a notion, loads, an objective and a bound. `fairness` adds the assertion that this notion holds.
    Without `payments`, a verdict says whether any payments would do, which ones, and whether the schedule
    is fair as it stands. `payments="none"` stands for zeros.

    A result says which problem it answers: chores or goods, α, and the terms and `rate` of `solve`. With
    `fairness` or `payments` none of that is taken from it, and it is an `InputError` if the keywords pose
    another problem. Without them, a result is refuted if a term given here or in the table contradicts it.

    >>> check([[1, 3], [3, 1]], [0, 1], payments=[0, 0]).verdicts["envy-free"].holds
    True
    >>> check([[1, 3], [3, 1]], [1, 0]).verdicts["envy-free"].witness.text
    'the envy around machine 0 → machine 1 → machine 0 sums to 4'
    """
    terms = dict(zip(TERMS, (portions, busy, min_jobs, max_jobs, pinned, copies, distinct), strict=True))
    question = CheckQuestion(payments, goods, fairness, alpha, terms, rate)
    return examine(as_instance(costs), question, assignment)


def examine(
    table: Instance, question: CheckQuestion, outcome: Any, source: Source | None = None
) -> CheckReport:
    """`source` is the file that the outcome came from, for a complaint about its form."""
    with nullcontext() if source is None else naming(source):
        brought = terms_of(table, content := opened(outcome))
    instance, stated = stated_terms(table, question, brought, jobs_listed(content))
    agreed = None if question.rate is None else at_rate(table, question.rate)
    with nullcontext() if source is None else naming(source):
        document, figures, unread = asserted_in(instance, content, agreed)
    asked = reconcile(table, question, {**document, "terms": brought}, instance, stated)
    request, machines = asked.request, len(table.machines)
    if asked.notion.is_envy or request.notion.is_envy:
        few_enough_to_pair(machines, "checking envy")
    if not request.money:
        few_enough_to_pair(machines, "checking a schedule without money")

    audit = Audit(request, document, asked.units)
    payments = _judged_payments(question, audit)

    def under(notion: Notion) -> Ledger:
        alpha = asked.alpha if notion.takes_alpha else Fraction(1)
        is_own = (notion, alpha) == (request.notion, request.alpha)
        return audit.ledger if is_own else replace(audit.ledger, notion=notion, alpha=alpha)

    has_others = payments != audit.payments
    findings = list(audit.findings(whose_payments="the result's own" if has_others else "these"))
    if figures:
        findings.append(figures_assertion(audit, figures))
    if (required := under(asked.notion)) is not audit.ledger or has_others:
        findings += fairness_assertions(required, payments)
    findings += [*asked.overruled, *map(NotChecked, unread)]
    verdicts = {
        name: judge_in_full(required if each is asked.notion else under(each), payments)
        for name, each in NOTIONS.items()
        if each.has_shares or (each.is_envy and machines <= MAX_PAIRED_MACHINES)
    }
    return CheckReport(
        machines=instance.machines,
        jobs=instance.jobs,
        goods=request.goods,
        alpha=asked.alpha,
        loads=audit.loads,
        objective=audit.objective,
        payments=payments,
        verdicts=Verdicts(tuple(verdicts.items())),
        claims=tuple(each for each in findings if isinstance(each, Assertion)),
        terms=request.team,
        not_checked=tuple(each.name for each in findings if isinstance(each, NotChecked)),
        _instance=instance,
        _finishes=audit.ledger.finishes if request.team.binding else audit.loads,
        _brings_terms=bool(brought) and not question.is_complete,
        _dues=stated_dues(audit.document, audit.ledger),
    )


def _judged_payments(question: CheckQuestion, audit: Audit) -> tuple[Fraction, ...] | None:
    """Those of the question, or else the result's."""
    if question.payments is None:
        return audit.payments
    if isinstance(question.payments, str) and question.payments == NO_MONEY:
        return (Fraction(0),) * len(audit.loads)
    return audit.limits.payments(question.payments)
