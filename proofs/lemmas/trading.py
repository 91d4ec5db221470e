"""With equal row sums, a matching that is not mean-efficient can be improved at no bundle's expense."""

from functools import partial
from typing import Any

from proofs.lemmas.choices import choose
from proofs.lemmas.permutations import (
    cycle,
    extended,
    extension,
    has_cycle,
    has_inverse,
    inverse,
    onto,
)
from proofs.lemmas.schedules import (
    load_within_objective,
    moving_bundles,
    objective_is_a_load,
    on_the_jobs,
    table_keeps_rows,
)
from proofs.lemmas.sums import single_term, some_term_is_smaller, strictly_smaller_sum
from proofs.tactics.proof import Facts, Proof, consequent, lemma, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    implies,
    some,
    sum_of,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import Term
from proofs.trusted.statements.normalized import is_cheapest_of_its_length
from proofs.trusted.words.definitions import SIZES, bundles, is_permutation, jobs
from proofs.trusted.words.variables import A, M, T, i, k, m, owner, pi


def matched(owner: Family) -> Family:
    """What each bundle costs its owner."""
    return lambda k: T(owner(k), k)


def can_improve(owner: Family) -> Term:
    def improves(pi: Family) -> Term:
        nobody_loses = every(m, lambda k: matched(pi)(k) <= matched(owner)(k))
        return both(is_permutation(pi), nobody_loses, sum_of(m, matched(pi)) < sum_of(m, matched(owner)))

    return there_is(pi, improves)


@lemma(
    can_improve(owner),
    size=m >= 1,
    equal_rows=bundles.is_normalized(),
    matching=is_permutation(owner),
    wasteful=bundles.grand_total() < m * sum_of(m, matched(owner)),
)
def a_trade_along_a_cycle(proof: Proof) -> Facts:
    """Each machine beats some owner, so along some cycle each can take the next one's bundle."""
    now = matched(owner)

    def beats(k: Term, other: Term) -> Any:
        """The owner of bundle k would do better with the other bundle than its owner does."""
        return T(owner(k), other) < now(other)

    rows = proof.up_to(
        "the mean row", m, lambda t: sum_of(t, bundles.row) == t * bundles.row(0), "equal_rows"
    )
    below = proof.show("a row beats the total", bundles.row(0) < sum_of(m, now), rows)
    outdone = proof.show(
        "so every machine beats some owner",
        implies(within(k, m), some(m, lambda other: beats(k, other))),
        [below, "matching", proof["equal_rows"].at(owner(k))],
        some_term_is_smaller(n=m, f=lambda other: T(owner(k), other), g=now),
    )
    wanted, wants = choose(proof, "the bundle that each wants", m, m, beats, outdone.for_all(k))

    def anywhere(_: Term) -> Term:
        return Term(True)

    ring, closes = proof.obtain(
        "a cycle", has_cycle(wanted, anywhere), cycle(pi=wanted, U=anywhere, k=0), wants
    )
    member, on_ring = proof.obtain("a member", some(m, ring), closes)
    takes = extended(wanted, ring)
    rotation = proof.show(
        "the trade is a permutation", is_permutation(takes), extension(pi=wanted, S=ring), closes
    )
    taker, undoes = proof.obtain("who takes each bundle", has_inverse(takes), inverse(pi=takes), rotation)

    def traded(bundle: Term) -> Term:
        return owner(taker(bundle))

    later = matched(traded)
    no_loss = proof.show(
        "no bundle gets worse", implies(within(k, m), later(k) <= now(k)), undoes, wants.at(taker(k))
    ).for_all(k)
    gainer = wanted(member)
    gain = proof.show(
        "one gets better",
        within(gainer, m) & (later(gainer) < now(gainer)),
        undoes,
        on_ring,
        wants.at(member),
    )
    return (
        proof.show("a matching again", is_permutation(traded), undoes, "matching"),
        [no_loss, gain, strictly_smaller_sum(n=m, k=gainer, f=later, g=now)],
        witness(can_improve(owner), traded),
    )


@lemma(
    bundles.objective(owner) <= M,
    size=m >= 1,
    matching=is_permutation(owner),
    entries=every(m, lambda k: matched(owner)(k) <= M),
)
def a_matching_is_as_long_as_its_entries(proof: Proof) -> Facts:
    """Each machine has one bundle, so its load is one entry."""
    case = proof.supposing(machine=within(i, m))
    own, known = case.obtain("its bundle", some(m, lambda k: owner(k) == i), onto(pi=owner, k=i), "matching")
    load = case.conclude(
        "a load is one entry",
        bundles.load(owner, i) <= M,
        [known, "matching", proof["entries"].at(own)],
        single_term(n=m, k=own, f=lambda k: when(owner(k) == i, T(i, k))),
    )
    return load.for_all(i), objective_is_a_load(bundles, owner)


@lemma(
    jobs.is_mean_efficient(A),
    sizes=SIZES,
    equal_rows=jobs.is_normalized(),
    schedule=jobs.is_schedule(A),
    cheapest=is_cheapest_of_its_length(A),
)
def the_cheapest_of_its_length(proof: Proof) -> Facts:
    """Otherwise a trade of whole bundles would lower the total, and not raise the makespan."""
    own = {"T": partial(jobs.cost, A)}
    trade = a_trade_along_a_cycle(**own, owner=lambda k: k)
    case = proof.supposing(wasteful=~jobs.is_mean_efficient(A))
    traded, better = case.obtain(
        "a trade", consequent(trade), trade, table_keeps_rows(**own, B=A), "schedule", "equal_rows"
    )
    return case.conclude(
        "a contradiction",
        Term(False),
        [better, "schedule", load_within_objective(jobs, A, k).for_all(k)],
        a_matching_is_as_long_as_its_entries(**own, owner=traded, M=jobs.objective(A)),
        [each(**own, B=A, owner=traded) for each in (moving_bundles, on_the_jobs)],
        proof["cheapest"].at(lambda j: traded(A(j))),
    )
