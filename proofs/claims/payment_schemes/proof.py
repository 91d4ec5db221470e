"""The proof of `payment-schemes`."""

from typing import Any

from proofs.hints.mechanisms.payments import what_is_transferred
from proofs.lemmas.pacing import as_formulas, at_paces
from proofs.lemmas.shares import (
    covers,
    dividing,
    fair_means_covered,
    overload,
    positive_whole,
    scaling,
    shifted_sum,
)
from proofs.tactics.proof import Proof, alike, proves
from proofs.trusted.logic.notation import implies, sum_of, within
from proofs.trusted.statements.payment_schemes import (
    BALANCES,
    KEPT,
    LEAST_SUBSIDY,
    LEAST_TRANSFERS,
    SHIFT,
    receives_least,
    shifted,
)
from proofs.trusted.words.definitions import jobs
from proofs.trusted.words.pacing import PACES, at_pace, shift
from proofs.trusted.words.pending_payment_schemes import TRANSFERS, received
from proofs.trusted.words.shares import OWED, POSITIVE, SCHEDULE, WHOLE, is_fair
from proofs.trusted.words.variables import A, i, k, m, p, q


@proves(SHIFT)
def a_shift_by_portion(proof: Proof) -> Any:
    shares, *_, arcs, sums, made = SHIFT.then.values()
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
    one = proof.show("a machine", implies(BALANCES, made.arguments[1].arguments[0](i)), its_mean)
    after = as_formulas(
        proof, jobs.paced(A, PACES), moved, [paced, proof[POSITIVE].at(i)], pace=PACES, factor=1, shift=shift
    )
    return (
        [
            alike(proof, *shares.arguments, (i,), same),
            alike(proof, *arcs.arguments, (i, k), paced, paced(i=k)),
        ],
        [at_paces(proof, PACES, 1), after],
        [proof.show("the sum", sums, total), proof.show("all machines", made, one.for_all(i))],
    )


@proves(LEAST_SUBSIDY)
def the_least_subsidy(proof: Proof) -> Any:
    return SCHEDULE, POSITIVE, KEPT


@proves(LEAST_TRANSFERS)
def the_least_transfers(proof: Proof) -> Any:
    """With sum zero, payments are proportional exactly when each machine gets what it is owed."""
    whole, (fair, _, _, nothing) = positive_whole(proof), LEAST_TRANSFERS.then.values()
    made = proof.show(
        "the transfers", what_is_transferred().formula.arguments[1], whole, what_is_transferred()
    )
    balances, in_range, unneeded = (
        proof.show("a part", each, made)
        for each in (*made.formula.arguments[0].arguments, made.formula.arguments[1])
    )
    covered = proof.show("a machine", covers(TRANSFERS, 0).arguments[0](i), in_range.at(i)).for_all(i)
    own = proof.show("they are fair", fair, whole, balances, covered, fair_means_covered(p=TRANSFERS, mean=0))

    rival = proof.supposing(is_fair(q), sum_of(m, q) == 0)
    owed = rival.show("q covers what is owed", covers(q, 0), whole, "this", fair_means_covered(p=q, mean=0))
    less = rival.show("a machine", receives_least(TRANSFERS).arguments[0](i), owed.at(i), in_range.at(i))
    moves = rival.up_to(
        "termwise", m, lambda t: received(TRANSFERS, t) <= received(q, t), each=lambda a: less(i=a)
    )
    least = receives_least(TRANSFERS) & (received(TRANSFERS) <= received(q))

    free = proof.supposing(nothing.arguments[0])
    zero = free.up_to("no payments", m, lambda t: sum_of(t, lambda _: 0) == 0)
    unowed = free.show(
        "0 covers it", covers(lambda _: 0, 0), whole, zero, "this", fair_means_covered(p=lambda _: 0, mean=0)
    )
    needed = free.up_to("nothing is needed", m, lambda t: received(OWED, t) == 0, each=unowed.at)
    return (
        own,
        rival.conclude("the least", least, less.for_all(i), moves),
        free.conclude("nothing moves", nothing.arguments[1], needed, unneeded),
    )
