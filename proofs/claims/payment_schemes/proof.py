"""The proof of `payment-schemes`."""

from proofs.automation import auto
from proofs.lemmas.pacing import as_formulas, at_paces
from proofs.lemmas.shares import (
    dividing,
    overload,
    positive_whole,
    scaling,
    shifted_sum,
)
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, alike, body_at, consequent, proves
from proofs.trusted.logic.notation import every, implies, sum_of, when, within
from proofs.trusted.statements.payment_schemes import (
    BALANCES,
    LEAST_SUBSIDY,
    LEAST_TRANSFERS,
    SHIFT,
    SUBSIDY,
    TRANSFERS,
    meets,
    shift,
    shifted,
    w,
)
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.pacing import PACES, at_pace
from proofs.trusted.words.shares import POSITIVE, WHOLE, is_fair
from proofs.trusted.words.variables import A, i, k, m, p, q


@proves(SHIFT)
def a_shift_by_portion(proof: Proof) -> Facts:
    *_, allowed, sums, made = SHIFT.then.values()
    total, paid, moved = shifted_sum(mean=shift), at_pace(p, PACES), at_pace(shifted, PACES)
    same = proof.show("an overload", overload(p, i) == overload(shifted, i), total)
    paced = proof.show("a payment", implies(within(i, m), moved(i) == paid(i) + shift), proof[POSITIVE].at(i))
    mean = sum_of(m, p) * (1 / WHOLE)
    undone = proof.show(
        "the whole shift", mean * WHOLE == sum_of(m, p), positive_whole(proof), dividing(factor=WHOLE, high=1)
    )
    cancelled = scaling(factor=WHOLE, low=mean, high=-shift), scaling(factor=WHOLE, low=-shift, high=mean)
    its_mean = proof.show(
        "the mean", implies(BALANCES, mean == -shift), positive_whole(proof), undone, cancelled
    )
    one = proof.show("a machine", implies(BALANCES, body_at(consequent(made), i)), its_mean)
    after = as_formulas(
        proof, jobs.paced(A, PACES), moved, [paced, proof[POSITIVE].at(i)], pace=PACES, factor=1, shift=shift
    )
    return (
        [
            alike(proof, is_fair(p), is_fair(shifted), (i,), same),
            alike(proof, meets(w, paid), meets(w, moved), (i, k), paced, paced(i=k)),
        ],
        [at_paces(proof, PACES, 1), after],
        proof.show("the call", allowed, POSITIVE),
        [proof.show("the sum", sums, total), proof.show("all machines", made, one.for_all(i))],
    )


@proves(LEAST_SUBSIDY)
def the_least_subsidy(proof: Proof) -> Facts:
    least = ensured(proof, SUBSIDY, "no other such payments are less for anyone", by=proof.facts())
    return least.at(q), proof.facts()


@proves(LEAST_TRANSFERS)
def the_least_transfers(proof: Proof) -> Facts:
    allowed, size, fair, each_receives, in_all, nothing = LEAST_TRANSFERS.then.values()
    kept, least = (
        ensured(proof, TRANSFERS, *labels, by=proof.facts())
        for labels in (
            ["proportional", "the payments sum to zero"],
            ["nobody receives less under other such payments"],
        )
    )
    same = proof.up_to("the sum", m, lambda t: sum_of(t, p) == sum_of(t, TRANSFERS.result), "it returns p")
    own = proof.show("they are fair", fair, kept, same, "it returns p")
    less = proof.show("each machine", each_receives, least.at(q), "it returns p")
    zero = proof.up_to("no payments", m, lambda t: sum_of(t, lambda _: 0) == 0)
    free = proof.supposing(free=nothing.arguments[0])
    unpaid = free.show("nobody receives", every(m, lambda i: p(i) <= 0), less(q=lambda _: 0), zero, "free")
    pays = free.up_to("termwise", m, lambda t: sum_of(t, p) <= when(within(i, t), p(i)), unpaid).for_all(i)
    still = free.conclude("so nobody pays", consequent(nothing), unpaid, pays, own)
    call = proof.show("the call", allowed & size, proof.facts())
    return call, own, less, auto(proof, "in all", in_all, less), still
