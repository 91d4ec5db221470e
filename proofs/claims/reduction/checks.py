"""The twins of `reduction`, and the checks of its code at one size."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from impl.mechanisms.reduction import embed, map_back, separating_total
from impl.spec.schedules import makespan
from proofs.claims.checks import nonnegative, on_table
from proofs.claims.claim import Claim, Twin
from proofs.claims.reduction.proof import CAN_EMBED, another_unit, lemma_4_2
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs, unknowns
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.reduction import SCHEDULE, STATEMENT, UNIT, scaled
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import A, alpha, p


def _run_embed(costs: Matrix, longest: Any) -> None:
    total = separating_total(costs, longest)
    demand("each row sums to the total", all(sum(row) == total for row in embed(costs, total)))


def _run_map_back(
    costs: Matrix, longest: Any, assignment: Sequence[int], payments: list[Any], alpha: Any
) -> None:
    total = separating_total(costs, longest)
    values = {**on_table(costs), "alpha": alpha}
    is_fair = unroll(
        STATEMENT.given["(A, p) is α-envy-free on d"], **values, K=total, A=assignment, p=payments
    )
    if is_fair & (makespan(embed(costs, total), assignment) <= longest):
        schedule, paid = map_back(costs, total, assignment, payments, alpha)
        demand_conclusions(
            STATEMENT, "the result is a schedule of c", "it is α-envy-free on c", **values, A=schedule, p=paid
        )


def _checks(scope: Scope) -> Iterator[Check]:
    costs, limit = scope.costs(), Symbolic.named("longest")
    assuming, inputs = [*nonnegative(costs), limit >= 0], {"costs": costs, "longest": limit}
    yield Check(
        "embed",
        scope.size,
        _run_embed,
        inputs,
        assuming,
        lambda costs, **_: call("reduce_to_normalized", costs, beta=1),
    )
    if scope.given:
        schedules: Any = [(*each, scope.machines) for each in scope.schedules()]
    else:
        schedules = (
            (*old, new)
            for old in Scope(scope.machines + 1, scope.jobs).schedules()
            for new in range(scope.machines + 1)
        )
    for assignment in schedules:
        for discount in (Fraction(1), Fraction(2, 3)):
            outcome = {
                "assignment": assignment,
                "payments": unknowns("p", scope.machines + 1),
                "alpha": discount,
            }
            yield Check("map_back", scope.size, _run_map_back, {**inputs, **outcome}, assuming)


CLAIM = Claim(
    proofs=[lemma_4_2, another_unit],
    example={"m": 2, "n": 2, "alpha": 1, "beta": Fraction(3, 2), "eta": Fraction(1, 10)},
    twins=[
        Twin(
            "any row sum that `embed` accepts will do",
            Statement(
                {
                    **STATEMENT.given,
                    "K is separating_total(c, β·makespan(B)), or any sum that separates": CAN_EMBED,
                },
                {"": jobs.is_schedule(SCHEDULE)},
            ),
        ),
        Twin(
            "the payments need no scaling",
            Statement(
                UNIT.given, {"": implies(scaled.is_envy_free(A, p, alpha), jobs.is_envy_free(A, p, alpha))}
            ),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 2)],
    misfit=needs,
    fixes=lambda _: "α = 1 and 2/3",
    covers="this table, at its optima",
)
