"""The twins of `anti-diagonal`, and the checks of its code at one size."""

from collections.abc import Iterator
from fractions import Fraction

from impl.mechanisms.anti_diagonal import anti_diagonal
from proofs.claims.anti_diagonal.proof import theorem_1
from proofs.claims.checks import nonnegative, on_bundles, replay_of
from proofs.claims.claim import Claim, Twin
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements.anti_diagonal import STATEMENT, A
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import M


def _run(costs: Matrix) -> None:
    demand_conclusions(STATEMENT, **on_bundles(costs, anti_diagonal(costs).assignment))


def _checks(scope: Scope) -> Iterator[Check]:
    table = scope.bundle_table()
    yield Check(
        "anti_diagonal",
        scope.square,
        _run,
        {"costs": table},
        nonnegative(table),
        replay_of("anti-diagonal"),
    )


CLAIM = Claim(
    proofs=[theorem_1],
    example={"m": 2, "n": 2},
    twins=[
        Twin(
            "the makespan is at most 149M/100",
            Statement(STATEMENT.given, {"": jobs.objective(A) <= Fraction(149, 100) * M}),
        )
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2), (3, 3), (4, 4)],
    misfit=needs,
)
