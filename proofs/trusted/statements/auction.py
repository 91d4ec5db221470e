"""From any schedule B of makespan M, the auction gives an α-envy-free one of makespan ≤ M/(1 − αρ).

As ρ may be as near 1 as we like, the price of α-envy-freeness is at most 1/(1 − α). The paper leaves open
whether any constant will do.
"""

from fractions import Fraction

from impl.mechanisms.auction import auction, auction_factor, default_rho
from impl.mechanisms.on_jobs import auction_on_jobs
from proofs.trusted.logic.notation import implies, reals, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.logic.terms import Term
from proofs.trusted.verifier.calling import calling
from proofs.trusted.words.definitions import bundles, jobs, moved, start
from proofs.trusted.words.variables import OWNERS, M, alpha, m, owner, p

rho, wanted = reals("rho factor")
DISCOUNT = (alpha > 0) & (alpha < 1)


def is_allowed(rho: Term) -> Term:
    return (rho > 1) & (alpha * rho < 1)


def guaranteed(rho: Term) -> Term:
    return 1 / (1 - alpha * rho)


CALL = calling(auction, bundles.costs, alpha, rho, names={**OWNERS, "result.payments[]": p})
A = moved(owner)

STATEMENT = Statement(
    given={
        **start(),
        "no cost is negative": jobs.is_nonnegative(),
        "0 < α < 1 < ρ and αρ < 1": DISCOUNT & is_allowed(rho),
        "auction(T, α, ρ) gives each bundle its owner, and pays p": CALL.keeps_contract,
    },
    then={
        "each bundle has an owner, and each machine a payment": (CALL.result.assignment.length == m)
        & (CALL.result.payments.length == m),
        "every job is assigned once": jobs.is_schedule(A),
        "the payments are α-envy-free": jobs.is_envy_free(A, p, alpha),
        "the makespan is at most M/(1 − αρ)": jobs.objective(A) <= guaranteed(rho) * M,
    },
)

REACHED = there_is(rho, lambda rho: is_allowed(rho) & (guaranteed(rho) == wanted))
CHOICE, FACTOR = calling(default_rho, alpha), calling(auction_factor, alpha, rho)
DEFAULT = CHOICE.result

FACTORS = Statement(
    given={"0 < α < 1": DISCOUNT},
    then={
        "auction_factor returns the factor of any allowed ρ": implies(
            is_allowed(rho), FACTOR.requires & (FACTOR.result == guaranteed(rho))
        ),
        "default_rho may be called": CHOICE.requires,
        "the default ρ is allowed": is_allowed(DEFAULT),
        "its factor is 1.05/(1 − α)": guaranteed(DEFAULT) == Fraction(21, 20) / (1 - alpha),
        "any factor above 1/(1 − α) is that of some ρ": implies(wanted > 1 / (1 - alpha), REACHED),
    },
)

THEOREMS = {"the auction": STATEMENT, "its factors": FACTORS}
CODE = [auction, auction_on_jobs, auction_factor, default_rho]
