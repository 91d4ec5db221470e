"""From any schedule B of makespan M, the auction gives an α-envy-free one of makespan ≤ M/(1 − αρ).

As ρ may be as near 1 as we like, the price of α-envy-freeness is at most 1/(1 − α). The paper leaves open
whether any constant will do. The loop's invariants are in `proofs.hints.mechanisms.auction`.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from impl.mechanisms.auction import auction, auction_factor, default_rho
from impl.mechanisms.on_jobs import auction_on_jobs
from proofs.claim import Claim, Matrix, Scope, Twin, needs, nonnegative, on_bundles, replay_of
from proofs.hints.mechanisms.auction import DEFAULT, the_default_rho
from proofs.lemmas.quotes import rho, scaled
from proofs.lemmas.schedules import (
    START,
    envy_free_on_the_jobs,
    longest_is_the_makespan,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.symbolic.running import Check, demand_conclusions
from proofs.tactics.proof import Proof, Statement, proves, witness
from proofs.trusted.logic.notation import both, implies, reals, there_is
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import bundles, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, M, alpha, owner, p

(wanted,) = reals("factor")
DISCOUNT = (alpha > 0) & (alpha < 1)


def _allowed(rho: Term) -> Term:
    return (rho > 1) & (alpha * rho < 1)


def _factor(rho: Term) -> Term:
    factor: Term = meaning(auction_factor, alpha, rho)
    return factor


CALL = calling(auction, bundles.costs, alpha, rho, names={**OWNERS, "result.payments[]": p})
A, RESULT = moved(owner), "auction(T, α, ρ) gives each bundle its owner, and pays p"
STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "0 < α < 1 < ρ and αρ < 1": DISCOUNT & _allowed(rho),
        RESULT: CALL.keeps_contract,
    },
    then={
        "every job is assigned once": jobs.is_schedule(A),
        "the payments are α-envy-free": jobs.is_envy_free(A, p, alpha),
        "the makespan is at most M/(1 − αρ)": jobs.objective(A) <= 1 / (1 - alpha * rho) * M,
    },
)


@proves(STATEMENT)
def the_auction(proof: Proof) -> Any:
    allowed = proof.show(
        "the call is allowed", CALL.requires, table_is_nonnegative(), START, "no cost is negative"
    )
    return allowed, RESULT, START, on_the_jobs(), envy_free_on_the_jobs(), longest_is_the_makespan()


_REACHED = there_is(rho, lambda rho: _allowed(rho) & (_factor(rho) == wanted))
FACTORS = Statement(
    given={"0 < α < 1": DISCOUNT},
    then={
        "the default ρ is allowed": _allowed(DEFAULT),
        "its factor is 1.05/(1 − α)": _factor(DEFAULT) == Fraction(21, 20) / (1 - alpha),
        "any factor above 1/(1 − α) is that of some ρ": implies(wanted > 1 / (1 - alpha), _REACHED),
    },
)


@proves(FACTORS)
def its_factors(proof: Proof) -> Any:
    above, fitting = proof.supposing(wanted > 1 / (1 - alpha)), (1 - 1 / wanted) / alpha
    large = above.show("the factor is large", both(wanted > 0, wanted * (1 - alpha) > 1))
    share = above.show("its inverse is small", both(1 / wanted > 0, 1 / wanted < 1 - alpha), large)
    undone = above.show("αρ", alpha * fitting == 1 - 1 / wanted)
    fits = above.show("this ρ is allowed", _allowed(fitting), share, undone, scaled(x=fitting, y=1, z=alpha))
    exact = above.show("it has the factor", _factor(fitting) == wanted, large, share, undone)
    return the_default_rho(), above.conclude("some ρ", _REACHED, fits, exact, witness(_REACHED, fitting))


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
        demand_conclusions(STATEMENT, **values, p=result.payments, alpha=_ALPHA, rho=step)

    replay = replay_of("auction", alpha=_ALPHA, payments="paper") if step == default_rho(_ALPHA) else None
    yield Check("auction", scope.square, run, {"costs": table}, nonnegative(table), replay)


def _twin(description: str, conclusion: Term) -> Twin:
    return Twin(description, Statement(STATEMENT.given, {"": conclusion}))


CLAIM = Claim(
    theorems=[the_auction, its_factors],
    example={"m": 2, "n": 2, "alpha": _ALPHA, "rho": default_rho(_ALPHA)},
    twins=[
        _twin("the makespan is at most M/(1 − α)", jobs.objective(A) <= M / (1 - alpha)),
        _twin("the payments are envy-free at α = 1", jobs.is_envy_free(A, p, 1)),
        Twin(
            "the default factor is at most 1.04/(1 − α)",
            Statement(FACTORS.given, {"": _factor(DEFAULT) <= Fraction(104, 100) / (1 - alpha)}),
        ),
    ],
    checks=_checks,
    sizes=[(1, 1), (2, 2)],
    code=[auction, auction_on_jobs],
    misfit=needs,
    fixes=lambda scope: f"α = {_ALPHA}, ρ = {_rho(scope)}",
    covers=f"this table, from OPT, α = {_ALPHA}",
)
