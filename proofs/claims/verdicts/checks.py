"""The twins of `verdicts`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from impl.checking.verdicts import (
    first_misplaced,
    first_outside_limits,
    relaxed_table,
    usable_pairs,
    worst_envy,
    worst_overload,
)
from impl.spec import envy
from impl.spec.portions import is_proportional_by_portion
from impl.spec.terms import Terms, meets_terms
from proofs.claims.checks import SAMPLED, unequal_portions
from proofs.claims.claim import Claim, Twin
from proofs.claims.verdicts.proof import (
    ENVY_THEOREMS,
    pacing_the_bundles,
    the_judged_table,
    the_objective,
    the_proportional_verdicts,
    the_verdict_on_terms,
)
from proofs.symbolic.running import Check, call, demand
from proofs.symbolic.scopes import Matrix, Scope, unknowns
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.verdicts import (
    MEETS_TERMS,
    OVERLOAD,
    PROPORTIONAL,
    SIGNS,
    TABLE,
    TERMS,
    UNUSABLE,
    as_cost,
    users,
)
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.shares import is_fair as is_proportional
from proofs.trusted.words.variables import A, n, p

_ENVY_FREE = ENVY_THEOREMS[0].statement

# With more machines the comparison of all pairs has too many paths.
_MAX_PAIRED = 3


def _run_shares(costs: Matrix, assignment: Sequence[int], payments: list[Any], portions: list[int]) -> None:
    is_fair = bool(is_proportional_by_portion(costs, assignment, payments, portions))
    scaled = worst_overload(costs, assignment, payments, portions).scaled
    demand("nobody is over exactly when it is proportional", scaled <= 0 if is_fair else scaled > 0)


def _run_envy(costs: Matrix, assignment: Sequence[int], payments: list[Any]) -> None:
    is_fair = bool(envy.is_envy_free(costs, assignment, payments))
    graph = envy.envy_arcs(relaxed_table(costs, assignment, 1, 1), range(len(costs)))
    scaled = worst_envy(graph, payments, 1).scaled
    demand("nobody envies exactly when it is envy-free", scaled <= 0 if is_fair else scaled > 0)


def _run_terms(costs: Matrix, assignment: Sequence[int]) -> None:
    """The first job is free or pinned, and the last machine has limits."""
    m, n = len(costs), len(assignment)
    for first, limits in product((-1, 0, m - 1), ((0, n), (1, 1))):
        least, greatest = ([free] * (m - 1) + [own] for free, own in zip((0, n), limits, strict=True))
        terms = Terms([1] * m, [0] * m, least, greatest, [first] + [-1] * (n - 1))
        is_placed = first_misplaced(usable_pairs([[True] * n] * m, terms.pinned), assignment) == n
        is_met = is_placed and first_outside_limits(terms, assignment) == m
        demand(
            "no fault is found exactly when the terms are met",
            is_met == meets_terms(costs, assignment, terms),
        )


def _checks(scope: Scope) -> Iterator[Check]:
    size, costs = (scope.size, scope.signed_costs()) if scope.given else (scope.square, scope.bundle_table())
    for assignment in scope.schedules() if scope.given else [tuple(range(scope.machines))]:
        inputs = {"costs": costs, "assignment": assignment, "payments": unknowns("p", scope.machines)}
        equal, unequal = [1] * scope.machines, unequal_portions(scope.machines)
        yield Check("worst_overload", size, _run_shares, {**inputs, "portions": equal}, replay=_replay)
        yield Check("worst_overload", size, _run_shares, {**inputs, "portions": unequal})
        if scope.machines <= _MAX_PAIRED:
            yield Check("worst_envy", size, _run_envy, inputs, replay=_replay)
    for assignment in scope.schedules():
        inputs = {"costs": scope.costs(), "assignment": assignment}
        yield Check(f"first_outside_limits{SAMPLED}", scope.size, _run_terms, inputs)


def _replay(costs: Matrix, assignment: Sequence[int], payments: list[Any], **_: Any) -> str:
    return call("check", costs, assignment, payments)


CLAIM = Claim(
    proofs=[
        the_proportional_verdicts,
        the_judged_table,
        the_verdict_on_terms,
        the_objective,
        *ENVY_THEOREMS,
        pacing_the_bundles,
    ],
    example={
        "m": 2,
        "n": 2,
        "A": (0, 1),
        "alpha": Fraction(1, 2),
        "top": 1,
        "bottom": 2,
        "scale": 3,
        "portion": (1, 2),
        "result": 0,
        "len(result[])": 2,
        "result.envier": 0,
        "result.envied": 1,
        "len(result.cycle)": 0,
        "result.payments[]": (0, 0),
        "len(result.weights[])": 2,
        "len(result.looks_at[])": (2, 2),
        "result.looks_at[][]": ((0, 1),) * 2,
    },
    twins=[
        Twin(
            "a schedule has the user's loads even on forbidden pairs",
            Statement(
                TABLE.given, {"": implies(jobs.is_schedule(A), jobs.load(A, 0) == as_cost(users.load(A, 0)))}
            ),
        ),
        Twin(
            "a schedule on usable pairs meets the terms",
            Statement(TERMS.given, {"": implies(UNUSABLE.result == n, MEETS_TERMS)}),
            {"result": 2, "m": 3, "portion": (1, 2, 3)},
        ),
        Twin(
            "the worst machine is exactly at its share if p is proportional",
            Statement(PROPORTIONAL.given, {"": implies(is_proportional(p), OVERLOAD.result.scaled == 0)}),
        ),
        Twin(
            "the verdict on α-envy is right for costs of any sign",
            Statement({**_ENVY_FREE.given, SIGNS: Term(True)}, _ENVY_FREE.then),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3)],
    fixes=lambda scope: "shares only" if scope.machines > _MAX_PAIRED else "shares and envy at α = 1",
    covers="this table, at its optima",
)
