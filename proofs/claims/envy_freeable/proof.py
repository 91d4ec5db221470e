"""The proof of `envy-freeable`."""

from typing import Any

from proofs.lemmas import notions
from proofs.lemmas.notions import cyclic_arcs_agree, envy_arcs_agree, pair_by_pair
from proofs.lemmas.paths import heaviest, heaviest_meets_every_arc
from proofs.lemmas.permutations import extended, extension, permuted_subset_sum
from proofs.lemmas.schedules import envy_free_is_proportional
from proofs.tactics.proof import Proof, instance, lemma, proves, witness
from proofs.trusted.logic.notation import Family, implies, remainder, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.envy_freeable import (
    CALL,
    EF1,
    EFFICIENT,
    EFX,
    ENVY_FREE,
    GRAPHS,
    PAID,
    PAYMENTS,
    SIGNS,
    THEOREM_7,
    THEOREM_8,
    WEAKER,
    after,
    gain,
    no_group_gains,
    no_trade_lowers_the_total,
)
from proofs.trusted.words.definitions import (
    SIZES,
    is_envy_freeable,
    jobs,
    permutes,
    sum_over,
)
from proofs.trusted.words.notions import is_ef1, is_efx
from proofs.trusted.words.paths import has_positive_cycle
from proofs.trusted.words.variables import A, S, alpha, i, m, p, pi, q


@lemma(no_group_gains(alpha) == EFFICIENT, sizes=SIZES)
def _groups_split(proof: Proof) -> Any:
    """A group's gain is that of those who trade, plus that of each who keeps its bundle."""
    alone, together = EFFICIENT.arguments

    def movers(trade: Family) -> Family:
        return lambda a: trade(a) != a

    def only_i(a: Term) -> Term:
        return as_term(a == i)

    groups = proof.supposing(no_group_gains(alpha))
    single = groups.up_to(
        "a group of one",
        m,
        lambda t: sum_over(only_i, lambda a: jobs.load(A, a), t) == when(within(i, t), jobs.load(A, i)),
    )
    keeps = groups.show("one keeps", alone.arguments[0](i), single, groups["this"].at(only_i, lambda a: a))
    trades = groups.show("the others trade", together.arguments[0](pi), groups["this"].at(movers(pi), pi))

    split, whole = proof.supposing(alone, together), extended(pi, S)
    no_more = split.up_to(
        "those who keep their bundles gain nothing",
        m,
        lambda t: gain(S, pi, alpha, t) <= gain(movers(whole), whole, alpha, t),
        each=split["this"].at,
    )
    group = split.show(
        "a group", no_group_gains(alpha).arguments[0](S, pi), no_more, extension(), split["this'"].at(whole)
    )
    return (
        groups.conclude("one way", EFFICIENT, keeps.for_all(i), trades.for_all(pi)),
        split.conclude("the other way", no_group_gains(alpha), group.for_all(S, pi)),
    )


@proves(THEOREM_8)
def theorem_8(proof: Proof) -> Any:
    efficient = no_group_gains(alpha)

    fair = proof.supposing(jobs.is_envy_free(A, p, alpha))
    trade = fair.supposing(permutes(pi, S))
    summed = trade.up_to(
        "sum the group's inequalities",
        m,
        lambda t: gain(S, pi, alpha, t) <= sum_over(S, p, t) - sum_over(S, lambda i: p(pi(i)), t),
        "this",
        each=lambda a: fair["this"].at(a, pi(a)),
    )
    no_gain = trade.conclude(
        "the payments cancel", gain(S, pi, alpha) <= 0, summed, permuted_subset_sum(f=p), "this"
    )
    necessary = fair.conclude("necessary", efficient, no_gain.for_all(S, pi))
    wasteful = proof.supposing(~efficient)
    hopeless = wasteful.show("no payments help", ~jobs.is_envy_free(A, p, alpha), necessary, "this")

    def heaviest_path(i: Term) -> Term:
        return heaviest(envy, m, i)

    cyclic = proof.supposing(has_positive_cycle(envy))
    ring, turn, positive = cyclic.obtain("a positive cycle", has_positive_cycle(envy), "this")
    weight = cyclic.up_to(
        "its weight",
        m,
        lambda t: sum_over(ring, lambda i: envy(i, turn(i)), t) == gain(ring, turn, alpha, t),
    )
    acyclic = cyclic.conclude(
        "a positive cycle is a gain", ~efficient, positive, weight, instance(efficient, ring, turn)
    )
    sufficient = proof.show(
        "sufficient",
        implies(efficient, jobs.is_envy_free(A, heaviest_path, alpha)),
        acyclic,
        heaviest_meets_every_arc(w=envy),
    )
    return (
        wasteful.conclude("not envy-freeable", ~is_envy_freeable(A, alpha), hopeless.for_all(p)),
        [sufficient, witness(is_envy_freeable(A, alpha), heaviest_path), _groups_split()],
    )


@proves(THEOREM_7)
def theorem_7(proof: Proof) -> Any:
    """At α = 1, a trade within a group is a trade among all in which the others keep their bundles."""
    by_groups, by_all = no_group_gains(1), no_trade_lowers_the_total(A)

    def same_gain(subset: Family, trade: Family, whole: Family) -> Any:
        return proof.up_to(
            "the same gain",
            m,
            lambda t: gain(subset, trade, 1, t) == after(A, lambda i: i, t) - after(A, whole, t),
        )

    def everyone(_: Term) -> Term:
        return Term(True)

    groups = proof.supposing(by_groups)
    all_trade = groups.show(
        "all are a group",
        by_all.arguments[0](pi),
        [groups["this"].at(everyone, pi), same_gain(everyone, pi, pi)],
    )
    all_ = proof.supposing(by_all)
    group_trade = all_.show(
        "the others stay",
        by_groups.arguments[0](S, pi),
        [all_["this"].at(extended(pi, S)), extension(), same_gain(S, pi, extended(pi, S))],
    )
    return (
        groups.conclude("one way", by_all, all_trade.for_all(pi)),
        all_.conclude("the other way", by_groups, group_trade.for_all(S, pi)),
        [theorem_8(alpha=1), "A is a schedule"],
    )


@proves(PAYMENTS)
def the_least_payments(proof: Proof) -> Any:
    allowed = proof.show("the call is allowed", CALL.requires)
    kept = [allowed, "heaviest_paths gets the graph of envy_arcs"]
    # The two promises come last in the contract.
    earlier, last = CALL.keeps_contract.arguments[1].arguments
    no_cycle, least = (proof.show("a promise", each, kept) for each in (earlier.arguments[1], last))
    freeable = proof.supposing(is_envy_freeable(A, alpha))
    some_payments, fair = freeable.obtain("some payments", is_envy_freeable(A, alpha), "this")
    agree = notions.envy_arcs_agree
    return (
        freeable.conclude(
            "no cycle",
            CALL.result.cycle.length == 0,
            fair,
            no_cycle.at(some_payments),
            agree(p=some_payments),
        ),
        [kept, least.at(q), agree(p=q), agree(p=PAID), witness(is_envy_freeable(A, alpha), PAID)],
        [theorem_8(), "A is a schedule"],
    )


@proves(GRAPHS)
def graphs_agree_with_definitions(proof: Proof) -> Any:
    promised = [
        proof.show("a promise", call.keeps_contract.arguments[1].arguments[1], label, "A is a schedule").at(p)
        for call, label in ((EF1, "ef1_arcs gives a graph"), (EFX, "efx_arcs gives a graph"))
    ]
    return promised, envy_arcs_agree(), cyclic_arcs_agree(), "A is a schedule"


@proves(WEAKER)
def weaker_notions(proof: Proof) -> Any:
    relaxed, ring = proof.supposing(jobs.is_envy_free(A, p, alpha)), jobs.is_cyclic_envy_free(A, p, alpha)
    previous = relaxed.show("a machine", ring.arguments[0](i), relaxed["this"].at(i, remainder(i - 1, m)))
    return (
        [pair_by_pair(proof, ENVY_FREE, is_efx(p), SIGNS), pair_by_pair(proof, is_efx(p), is_ef1(p))],
        [envy_free_is_proportional(), "A is a schedule"],
        relaxed.conclude("the ring", ring, previous.for_all(i)),
    )


def envy(i: Term, k: Term) -> Term:
    """The weight of the arc (i, k)."""
    return alpha * jobs.load(A, i) - jobs.cost(A, i, k)
