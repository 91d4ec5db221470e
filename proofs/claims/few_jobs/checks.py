"""The twins of `few-jobs`, and the checks of its code at one size."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.families import few_jobs_instance
from proofs.claims.checks import nonnegative, on_table, statement_check
from proofs.claims.claim import Claim, Twin
from proofs.claims.few_jobs.proof import no_less, no_more
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Scope, needs, unknowns
from proofs.trusted.logic.notation import there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.few_jobs import BOUND, CAN_BE_REPAIRED, LOWER, UPPER, gap, is_fair_within
from proofs.trusted.words.variables import X, m, n


def _run(machines: int, jobs: int, gap: Any, **values: Any) -> None:
    table = on_table(few_jobs_instance(machines, jobs, gap))
    demand_conclusions(LOWER, "no schedule is shorter than 1", *BOUND, **table, gap=gap, **values)


def _checks(scope: Scope) -> Iterator[Check]:
    """The lower half is checked on a given table only if that is of the family."""
    costs, given, size = scope.costs(), scope.given, (scope.machines, scope.jobs)
    x = Fraction(scope.jobs - 1, scope.machines + scope.jobs - 2)
    if not given or (given.rows[-1][0] < x and given.rows == few_jobs_instance(*size, given.rows[-1][0])):
        t, payments = costs[-1][0] if given else Symbolic.named("gap"), unknowns("p", scope.machines)
        inputs = {"machines": scope.machines, "jobs": scope.jobs, "gap": t, "p": payments}
        for assignment in scope.schedules(in_any_order=True):
            yield Check("few_jobs_instance", scope.size, _run, {**inputs, "A": assignment}, [t >= 0, t < x])
    if given:
        yield statement_check(is_fair_within(X), scope.size, costs, B=given.optimal, X=given.fair)
        return
    for start in scope.schedules():
        yield statement_check(CAN_BE_REPAIRED, scope.size, costs, *nonnegative(costs), B=start)


def _misfit(scope: Scope) -> str | None:
    return (
        needs(scope)
        if scope.machines >= scope.jobs >= 2
        else "it needs at least 2 jobs, and as many machines"
    )


CLAIM = Claim(
    proofs=[no_less, no_more],
    example={"m": 3, "n": 2},
    twins=[
        Twin(
            "the lower bound holds at t = x too",
            Statement({**LOWER.given, "0 ≤ t < (n − 1)/(m + n − 2)": (m + n - 2) * gap == n - 1}, BOUND),
        ),
        Twin(
            "some proportional schedule is within 1 + 0.99x",
            Statement(UPPER.given, {"": there_is(X, lambda X: is_fair_within(X, Fraction(99, 100)))}),
            {"B": (0, 2)},
        ),
    ],
    checks=_checks,
    sizes=[(2, 2), (3, 2), (3, 3)],
    misfit=_misfit,
)
