"""The twins of `cyclic`, and the checks of its code at one size."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.mechanisms.cyclic import cyclic
from proofs.claims.checks import nonnegative, on_bundles
from proofs.claims.claim import Claim, Twin
from proofs.claims.cyclic.proof import theorem_9
from proofs.symbolic.numbers import Symbolic
from proofs.symbolic.running import Check, call, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.cyclic import FACTOR, PAYMENTS, STATEMENT, A
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import M


def _run(costs: Matrix, alpha: Any) -> None:
    result = cyclic(costs, alpha)
    values = {**on_bundles(costs, result.assignment), "alpha": alpha, "len(result.steps)": len(result.steps)}
    # The paper's bound follows from the sharp one, and is a harder question for Z3.
    demand_conclusions(
        STATEMENT,
        *(label for label in STATEMENT.then if label != "the makespan is at most M/(1 − α)"),
        **values,
    )


def _replay(costs: Matrix, alpha: Fraction) -> str:
    return call("solve", costs, method="cyclic", start=[*range(len(costs))], alpha=alpha, payments="paper")


def _checks(scope: Scope) -> Iterator[Check]:
    table, unknown = scope.bundle_table(), Symbolic.named("alpha")
    # An unknown α makes the questions nonlinear, which Z3 answers only for small tables.
    discounts: list[Any] = [Fraction(2, 3), unknown]
    for discount in discounts if scope.machines <= 2 or scope.given else discounts[:1]:
        subject = f"cyclic, {'any α' if discount is unknown else f'α = {discount}'}"
        assuming = [*nonnegative(table), discount > 0, discount < 1]
        yield Check(subject, scope.square, _run, {"costs": table, "alpha": discount}, assuming, _replay)


CLAIM = Claim(
    proofs=[theorem_9],
    example={"m": 2, "n": 2, "alpha": Fraction(1, 2)},
    twins=[
        Twin(
            "the makespan is at most 99/100 of (1 + α + … + α^(m−1))·M",
            Statement(STATEMENT.given, {"": 100 * jobs.objective(A) <= 99 * FACTOR * M}),
        ),
        Twin(
            "the payments are cyclic-envy-free at α = 1",
            Statement(STATEMENT.given, {"": jobs.is_cyclic_envy_free(A, PAYMENTS, 1)}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 4)],
    misfit=needs,
    fixes=lambda scope: "α = 2/3" if scope.machines > 2 else None,
)
