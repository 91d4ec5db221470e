"""The proof of `reduction`."""

from impl.mechanisms.reduction import _can_embed
from proofs.lemmas.embedding import extending_a_schedule, the_larger_instance
from proofs.lemmas.schedules import makespan_is_nonnegative
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, proves
from proofs.trusted.logic.notation import implies, max_of, reals, when, within
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.reduction import (
    BACK,
    EMBEDDED,
    LIMIT,
    SCHEDULE,
    STATEMENT,
    UNIT,
    K,
    beta,
    eta,
    is_separating,
    larger,
    scaled,
)
from proofs.trusted.verifier.contracts import meaning
from proofs.trusted.words.definitions import CostTerms, jobs
from proofs.trusted.words.variables import A, B, X, alpha, c, i, k, m, n, p

CAN_EMBED = meaning(_can_embed, jobs.costs, K)


@proves(STATEMENT)
def lemma_4_2(proof: Proof) -> Facts:
    signs, schedule = "no cost is negative", "A is a schedule of d = embed(c, K)"
    positive = proof.show("the limit is not negative", LIMIT >= 0, makespan_is_nonnegative(A=B), signs)
    large = proof.show(
        "K separates",
        is_separating(LIMIT),
        positive,
        signs,
        "K is separating_total(c, β·makespan(B)), or any sum that separates",
        "separating_total keeps its contract",
    )
    room = proof.show("the rows fit", CAN_EMBED, large, positive, signs)
    normalized = proof.show(
        "normalized", STATEMENT.then["d is a normalized instance"], the_larger_instance(d=EMBEDDED), room
    )

    def extended(j: Term) -> Term:
        return when(j < n, X(j), m)

    rival = proof.supposing(schedule=jobs.is_schedule(X))
    as_long = rival.show(
        "a rival extends to d",
        larger.is_schedule(extended) & (larger.objective(extended) == jobs.objective(X)),
        [extending_a_schedule(d=EMBEDDED, A=extended), "schedule", signs],
    )
    compared = rival.conclude(
        "A is within β of it",
        larger.objective(A) <= beta * jobs.objective(X),
        [as_long, proof["A is β-approximate on d"].at(extended)],
    )
    within_limit = proof.show("A is short", larger.objective(A) <= LIMIT, compared(X=B), "B is a schedule")
    short = proof.show("short enough", is_separating(larger.objective(A)), within_limit, large)
    accepted = proof.show("accepted", BACK.requires, room, short, schedule, "(A, p) is α-envy-free on d")
    kept = ensured(proof, BACK, by=accepted)
    bound = implies(jobs.is_schedule(X), jobs.objective(SCHEDULE) <= beta * jobs.objective(X))
    calls = proof.show("the calls", STATEMENT.then["each call is allowed"], positive, room, signs)
    return calls, normalized, accepted, kept, proof.show("the makespan", bound, compared, kept).for_all(X)


@proves(UNIT)
def another_unit(proof: Proof) -> Facts:
    cost = proof.up_to(
        "job by job",
        n,
        lambda t: CostTerms(scaled.entry, m, t).cost(A, i, k) == eta * CostTerms(c, m, t).cost(A, i, k),
    )
    longest = proof.up_to(
        "machine by machine",
        m,
        lambda t: max_of(t, lambda i: scaled.load(A, i)) == eta * max_of(t, lambda i: jobs.load(A, i)),
        cost(i=0, k=0),
        each=lambda a: cost(i=a, k=a),
    )
    own, other = reals("own other")
    divided = proof.show(
        "dividing by η",
        (alpha * (eta * own) - p(i) <= eta * other - p(k))
        == (alpha * own - p(i) / eta <= other - p(k) / eta),
    )
    pair = proof.show(
        "a pair",
        implies(
            within(i, m),
            scaled.does_not_envy(A, p, alpha, i, k)
            == jobs.does_not_envy(A, lambda i: p(i) / eta, alpha, i, k),
        ),
        [cost, cost(k=i), divided(own=jobs.load(A, i), other=jobs.cost(A, i, k))],
    )
    return longest, pair.for_all(i, k)
