"""The twins of `mean-efficiency`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from impl.mechanisms.payments import proportional_payments
from proofs.claims.checks import on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.mean_efficiency.proof import corollary_5_4, definition_2_4, the_payments
from proofs.lemmas.mean_efficiency import theorem_6
from proofs.symbolic.running import Check, call, demand
from proofs.symbolic.scopes import Matrix, Scope, unknowns
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import every, for_any, implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.mean_efficiency import STATEMENT
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, X, m, n, p


def only_fair_optimum(costs: Matrix, assignment: Sequence[int]) -> list[Any]:
    """Every other schedule is longer or not mean-efficient, so that `solve` picks this one."""

    def loses(X: Any) -> Term:
        same = every(n, lambda j: X(j) == A(j))
        is_worse = ~jobs.is_mean_efficient(X) | (jobs.objective(X) > jobs.objective(A))
        return implies(jobs.is_schedule(X), same | is_worse)

    few = len(costs) ** len(assignment) <= 100
    return [unroll(for_any(X, loses), **on_table(costs), A=assignment)] if few else []


def _run(costs: Matrix, assignment: Sequence[int], payments: list[Any]) -> None:
    values = {**on_table(costs), "A": assignment}
    if unroll(jobs.is_mean_efficient(A), **values):
        paid = proportional_payments(costs, assignment)
        demand("the payments are proportional", unroll(jobs.is_proportional(A, p), **values, p=paid))
    else:
        demand("no payments are proportional", unroll(~jobs.is_proportional(A, p), **values, p=payments))


def _checks(scope: Scope) -> Iterator[Check]:
    costs, payments = scope.signed_costs(), unknowns("p", scope.machines)
    if scope.given:
        # Machine k holds a part x_kj of job j. That covers every schedule, and keeps the question linear.
        parts = [unknowns(f"x_{k}", scope.jobs) for k in range(scope.machines)]
        table = [
            [sum(x * cost for x, cost in zip(held, row, strict=True)) for held in parts] for row in costs
        ]
        shared = [sum(column) == 1 for column in zip(*parts, strict=True)]
        inputs = {"costs": table, "assignment": range(scope.machines), "payments": payments}
        yield Check("proportional_payments", scope.size, _run, inputs, shared)
        return
    for assignment in scope.schedules():
        yield Check(
            "proportional_payments",
            scope.size,
            _run,
            {"costs": costs, "assignment": assignment, "payments": payments},
            replay=lambda costs, **_: call("solve", costs, payments="paper"),
            preferring=partial(only_fair_optimum, costs, assignment),
        )


_GIVEN = STATEMENT.given
CLAIM = Claim(
    proofs=[the_payments, theorem_6, corollary_5_4, definition_2_4],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "a mean-efficient schedule is proportional without payments",
            Statement(_GIVEN, {"": implies(jobs.is_mean_efficient(A), jobs.is_proportional(A, lambda _: 0))}),
        ),
        Twin(
            "a proportional schedule costs strictly less than the mean",
            Statement(
                _GIVEN, {"": implies(jobs.is_proportional(A, p), m * jobs.total(A) < jobs.grand_total())}
            ),
        ),
    ],
    checks=_checks,
    sizes=[(2, 2), (3, 3), (4, 4)],
    covers="this table",
)
