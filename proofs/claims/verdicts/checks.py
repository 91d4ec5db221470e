"""The twins of `verdicts`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from impl.checking.units import fairness_at, objective_in_money, whole_terms
from impl.checking.verdicts import (
    envy_graph,
    first_misplaced,
    first_outside_limits,
    first_repeat,
    shortfall,
    usable_pairs,
)
from impl.model.notions import ENVY_FREE, PROPORTIONAL, Notion
from impl.spec.rivals import is_fair
from impl.spec.terms import Terms, latest_finish, meets_terms
from proofs.claims.checks import SAMPLED, unequal_portions
from proofs.claims.claim import Claim, Twin
from proofs.claims.verdicts.proof import (
    the_amounts,
    the_judged_table,
    the_notion,
    the_same_rivals,
    the_verdict_on_terms,
    the_verdicts,
)
from proofs.symbolic.running import Check, call, demand
from proofs.symbolic.scopes import Matrix, Scope, unknowns
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.verdicts import (
    AMOUNTS,
    CAN_BE_FAIR,
    MEETS_TERMS,
    OBJECTIVE,
    TABLE,
    TERMS,
    UNUSABLE,
    VERDICTS,
    short,
    signed,
    users,
)
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, n

# The units of a table in tenths.
_DENOMINATOR = 10
# With more machines the comparison of all pairs has too many paths.
_MAX_PAIRED = 3


def _run_verdict(
    costs: Matrix, assignment: Sequence[int], payments: list[Any], portions: list[int], notion: Notion
) -> None:
    """The first machine is busy."""
    m, n = len(costs), len(assignment)
    terms = Terms(portions, [Fraction(1, 3), *[0] * (m - 1)], [0] * m, [n] * m, [-1] * n)
    units = [[_DENOMINATOR * cost for cost in row] for row in costs]
    whole, fairness = whole_terms(terms, _DENOMINATOR, False), fairness_at(notion.asks, 1, True, False)
    graph = envy_graph(units, assignment, fairness, whole.paces)
    holds = is_fair(costs, assignment, payments, portions, notion.asks)
    amount = shortfall(units, assignment, payments, whole, fairness, graph).amount
    demand("there is no shortfall exactly when it is fair", amount <= 0 if holds else amount > 0)
    objective = objective_in_money(units, assignment, whole)
    demand("the objective is the user's", objective == latest_finish(costs, assignment, terms))


def _run_terms(costs: Matrix, assignment: Sequence[int]) -> None:
    """The first job is free or pinned, the last machine has limits, and all the jobs may be copies of one."""
    m, n = len(costs), len(assignment)
    for first, limits, copies in product((-1, 0, m - 1), ((0, n), (1, 1)), ([], [0] * n)):
        least, greatest = ([free] * (m - 1) + [own] for free, own in zip((0, n), limits, strict=True))
        terms = Terms([1] * m, [0] * m, least, greatest, [first] + [-1] * (n - 1), copies)
        is_placed = first_misplaced(usable_pairs([[True] * n] * m, terms.pinned), assignment) == n
        is_met = is_placed and first_outside_limits(terms, assignment) == m
        is_met = is_met and first_repeat(copies, assignment) == len(copies)
        demand(
            "no fault is found exactly when the terms are met",
            is_met == meets_terms(costs, assignment, terms),
        )


def _checks(scope: Scope) -> Iterator[Check]:
    size, costs = (scope.size, scope.signed_costs()) if scope.given else (scope.square, scope.bundle_table())
    for assignment in scope.schedules() if scope.given else [tuple(range(scope.machines))]:
        inputs = {"costs": costs, "assignment": assignment, "payments": unknowns("p", scope.machines)}
        equal, unequal = {"portions": [1] * scope.machines}, {"portions": unequal_portions(scope.machines)}
        shares, envy = (partial(_run_verdict, notion=each) for each in (PROPORTIONAL, ENVY_FREE))
        yield Check("shortfall", size, shares, inputs | equal, replay=_replay)
        yield Check("shortfall", size, shares, inputs | unequal)
        if scope.machines <= _MAX_PAIRED:
            # Unknown payments have no denominator.
            paid = {"payments": [Fraction(1, 3 + i) for i in range(scope.machines)]}
            yield Check(f"shortfall{SAMPLED}", size, envy, inputs | equal | paid, replay=_replay)
    for assignment in scope.schedules():
        inputs = {"costs": scope.costs(), "assignment": assignment}
        yield Check(f"first_outside_limits{SAMPLED}", scope.size, _run_terms, inputs)


def _replay(costs: Matrix, assignment: Sequence[int], payments: list[Any], **_: Any) -> str:
    return call("check", costs, assignment, payments)


CLAIM = Claim(
    proofs=[the_verdicts, the_amounts, the_same_rivals, the_notion, the_judged_table, the_verdict_on_terms],
    example={
        "m": 2,
        "n": 2,
        "A": (0, 1),
        "portion": (1, 2),
        "denominator": 3,
        "top": 1,
        "bottom": 2,
        **{
            name: name in ("envy_free", "money")
            for name in ("proportional", "envy_free", "cyclic", "ef1", "efx", "money")
        },
        "result": 0,
        "result.terms.portions[]": (1, 2),
        "result.paces[]": (2, 1),
        "result.multiple": 2,
        "result.unit": Fraction(1, 6),
        "result.denominator": 3,
        **{f"len(result.terms.{name})": 2 for name in Terms._fields},
        "distinct": True,
        "repeat": 2,
        "first_copy": (0, 0),
        **{
            f"len(result{part})": 2
            for part in (
                "",
                "[]",
                ".paces",
                ".starts",
                ".weights",
                ".weights[]",
                ".looks_at",
                ".payments",
                ".machines",
            )
        },
        "result.machines[]": (0, 1),
        "len(result.cycle)": 0,
        "result.payments[]": (0, 0),
        "len(result.looks_at[])": (2, 2),
        "result.looks_at[][]": ((0, 1),) * 2,
    },
    twins=[
        Twin(
            "a schedule has the user's loads even on forbidden pairs",
            Statement(
                TABLE.given, {"": implies(jobs.is_schedule(A), jobs.load(A, 0) == signed(users.load(A, 0)))}
            ),
        ),
        Twin(
            "a schedule on usable pairs meets the terms",
            Statement(TERMS.given, {"": implies(UNUSABLE.result == n, MEETS_TERMS)}),
            {"result": 2, "m": 3, "portion": (1, 2, 3)},
        ),
        Twin(
            "there is no shortfall if some payments are fair",
            Statement(VERDICTS.given, {"": implies(CAN_BE_FAIR, short <= 0)}),
        ),
        Twin(
            "the objective is the makespan under any terms",
            Statement(AMOUNTS.given, {"": jobs.objective(A) == OBJECTIVE}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    fixes=lambda scope: (
        "shares only" if scope.machines > _MAX_PAIRED else "shares, and envy at α = 1 for some payments"
    ),
    covers="this table, at its optima",
)
