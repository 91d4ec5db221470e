"""The twins of `auction`, and the checks of its code at one size."""

from collections.abc import Iterator
from fractions import Fraction

from impl.mechanisms.auction import auction, default_rho
from proofs.claims.auction.proof import its_factors, the_auction
from proofs.claims.checks import nonnegative, on_bundles, replay_of
from proofs.claims.claim import Claim, Twin
from proofs.symbolic.running import Check, demand_conclusions
from proofs.symbolic.scopes import Matrix, Scope, needs
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.auction import DEFAULT, FACTORS, STATEMENT, A, guaranteed
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.variables import M, alpha, p

# An unknown α or ρ would make the questions nonlinear. At this α, levels rise from two machines on.
_ALPHA = Fraction(1, 3)


def _rho(scope: Scope) -> Fraction:
    """From three machines on, the default has too many levels to follow on unknown costs."""
    return Fraction(default_rho(_ALPHA) if scope.given or scope.machines <= 2 else Fraction(3, 2))


def _checks(scope: Scope) -> Iterator[Check]:
    table, step = scope.bundle_table(), _rho(scope)

    def run(costs: Matrix) -> None:
        result = auction(costs, _ALPHA, step)
        values = on_bundles(costs, result.assignment)
        values["len(result.payments)"] = len(result.payments)
        demand_conclusions(STATEMENT, **values, p=result.payments, alpha=_ALPHA, rho=step)

    replay = replay_of("auction", alpha=_ALPHA, payments="paper") if step == default_rho(_ALPHA) else None
    yield Check("auction", scope.square, run, {"costs": table}, nonnegative(table), replay)


def _twin(description: str, conclusion: Term) -> Twin:
    return Twin(description, Statement(STATEMENT.given, {"": conclusion}))


CLAIM = Claim(
    proofs=[the_auction, its_factors],
    example={"m": 2, "n": 2, "alpha": _ALPHA, "rho": default_rho(_ALPHA)},
    twins=[
        _twin("the makespan is at most M/(1 − α)", jobs.objective(A) <= M / (1 - alpha)),
        _twin("the payments are envy-free at α = 1", jobs.is_envy_free(A, p, 1)),
        Twin(
            "the default factor is at most 1.04/(1 − α)",
            Statement(FACTORS.given, {"": guaranteed(DEFAULT) <= Fraction(104, 100) / (1 - alpha)}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2)],
    misfit=needs,
    fixes=lambda scope: f"α = {_ALPHA}, ρ = {_rho(scope)}",
    covers=f"this table, from OPT, α = {_ALPHA}",
)
