"""The proof of `auction`."""

from proofs.lemmas.quotes import scaled
from proofs.lemmas.schedules import (
    START,
    envy_free_on_the_jobs,
    longest_is_the_makespan,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves, witness
from proofs.trusted.logic.notation import both
from proofs.trusted.statements.auction import (
    CALL,
    DEFAULT,
    FACTORS,
    REACHED,
    STATEMENT,
    guaranteed,
    is_allowed,
    wanted,
)
from proofs.trusted.words.variables import alpha


@proves(STATEMENT)
def the_auction(proof: Proof) -> Facts:
    kept = ensured(proof, CALL, by=[table_is_nonnegative(), START, "no cost is negative"])
    return kept, START, on_the_jobs(), envy_free_on_the_jobs(), longest_is_the_makespan()


@proves(FACTORS)
def its_factors(proof: Proof) -> Facts:
    product = proof.show("the default αρ", 21 * (alpha * DEFAULT) == 1 + 20 * alpha)
    default = (
        proof.show("it is allowed", is_allowed(DEFAULT), product, scaled(x=DEFAULT, y=1, z=alpha)),
        proof.show("its factor", FACTORS.then["its factor is 1.05/(1 − α)"], product),
    )
    above, fitting = proof.supposing(above=wanted > 1 / (1 - alpha)), (1 - 1 / wanted) / alpha
    large = above.show("the factor is large", both(wanted > 0, wanted * (1 - alpha) > 1))
    share = above.show("its inverse is small", both(1 / wanted > 0, 1 / wanted < 1 - alpha), large)
    undone = above.show("αρ", alpha * fitting == 1 - 1 / wanted)
    fits = above.show(
        "this ρ is allowed", is_allowed(fitting), share, undone, scaled(x=fitting, y=1, z=alpha)
    )
    exact = above.show("it has the factor", guaranteed(fitting) == wanted, large, share, undone)
    return default, above.conclude("some ρ", REACHED, fits, exact, witness(REACHED, fitting))
