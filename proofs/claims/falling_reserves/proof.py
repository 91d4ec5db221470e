"""The proof of `falling-reserves`."""

from proofs.claims.falling_reserves.plans import high_powers_do_not_matter, the_harmonic_plan
from proofs.lemmas.quotes import scaled
from proofs.lemmas.schedules import (
    START,
    envy_free_on_the_jobs,
    longest_is_the_makespan,
    makespan_is_nonnegative,
    on_the_jobs,
    table_is_nonnegative,
)
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.logic.notation import Family, implies, max_of, sum_of, within
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.statements.falling_reserves import (
    ANY_PLAN,
    CALL,
    CHOICE,
    CHOSEN,
    DEFAULT_PLAN,
    HARMONIC,
    HARMONIC_CALL,
    RATE,
    A,
    K,
    R,
    Rounds,
    b,
    ell,
    is_its_factor,
    r,
)
from proofs.trusted.verifier.calling import Call
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.families import two_to_the
from proofs.trusted.words.variables import B, M, i


def _largest(rounds: Term, b: Family, r: Family) -> Term:
    """What `plan_factor` returns."""
    return max_of(rounds, lambda t: sum_of(t + 1, b, INT) * r(t), INT)


def _following(proof: Proof, call: Call, factor: Term, plan: Rounds, *by: Facts) -> Facts:
    (rounds, seats, reserve), most = plan, _largest(*plan)
    same = high_powers_do_not_matter(R=rounds, b=seats, r=reserve)
    kept = ensured(proof, call, by=[table_is_nonnegative(), START, "no cost is negative", same, by])
    bounded = proof.show("each round", is_its_factor(factor, *plan), by)
    small = proof.up_to(
        "the factor",
        rounds,
        lambda t: implies(rounds >= 1, _largest(t, seats, reserve) <= factor),
        bounded.at(0),
        each=bounded.at,
    )
    lifted = proof.show(
        "the contract", jobs.objective(A) <= most * M, kept, START, on_the_jobs(), longest_is_the_makespan()
    )
    sizes = proof.show(
        "signs", (M >= 0) & (rounds >= 1), makespan_is_nonnegative(A=B), START, "no cost is negative", by
    )
    short = proof.show(
        "the makespan", jobs.objective(A) <= factor * M, small, lifted, sizes, scaled(x=most, y=factor, z=M)
    )
    return kept, short, START, on_the_jobs(), envy_free_on_the_jobs()


@proves(ANY_PLAN)
def any_plan(proof: Proof) -> Facts:
    return _following(proof, CALL, K, (R, b, r), "it is a plan", "K is its factor")


@proves(RATE)
def the_rate(proof: Proof) -> Facts:
    return _following(proof, HARMONIC_CALL, two_to_the(ell + 1), HARMONIC, the_harmonic_plan())


@proves(DEFAULT_PLAN)
def the_default_plan(proof: Proof) -> Facts:
    rounds, seats, reserve = CHOSEN
    largest = proof.up_to(
        "the factor",
        rounds,
        lambda t: implies(
            within(i, t), sum_of(i + 1, seats, INT) * reserve(i) <= _largest(t, seats, reserve)
        ),
    )
    return ensured(proof, CHOICE), high_powers_do_not_matter(R=rounds, b=seats, r=reserve), largest.for_all(i)
