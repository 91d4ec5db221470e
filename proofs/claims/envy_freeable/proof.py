"""The proof of `envy-freeable`."""

from proofs.lemmas.notions import cyclic_arcs_agree, envy_arcs_agree
from proofs.lemmas.paths import heaviest, heaviest_meets_every_arc, payments_rule_out_cycles
from proofs.lemmas.permutations import extended, extension
from proofs.lemmas.schedules import envy_free_is_proportional
from proofs.tactics.calls import ensured
from proofs.tactics.proof import Facts, Proof, alike, body_at, case_by_case, lemma, proves, witness
from proofs.trusted.logic.notation import Family, remainder, when, within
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
from proofs.trusted.statements.payment_schemes import meets
from proofs.trusted.statements.portions import has_positive_cycle
from proofs.trusted.words.definitions import (
    SIZES,
    is_envy_freeable,
    jobs,
    sum_over,
)
from proofs.trusted.words.notions import is_ef1, is_efx
from proofs.trusted.words.variables import A, S, alpha, i, k, m, p, pi, q


@lemma(no_group_gains(alpha) == EFFICIENT, sizes=SIZES)
def _groups_split(proof: Proof) -> Facts:
    """A group's gain is that of those who trade, plus that of each who keeps its bundle."""
    alone, together = EFFICIENT.arguments

    def movers(trade: Family) -> Family:
        return lambda a: trade(a) != a

    def only_i(a: Term) -> Term:
        return as_term(a == i)

    groups = proof.supposing(groups=no_group_gains(alpha))
    single = groups.up_to(
        "a group of one",
        m,
        lambda t: sum_over(only_i, lambda a: jobs.load(A, a), t) == when(within(i, t), jobs.load(A, i)),
    )
    keeps = groups.show("one keeps", body_at(alone, i), single, groups["groups"].at(only_i, lambda a: a))
    trades = groups.show("the others trade", body_at(together, pi), groups["groups"].at(movers(pi), pi))

    split, whole = proof.supposing(alone=alone, together=together), extended(pi, S)
    no_more = split.up_to(
        "those who keep their bundles gain nothing",
        m,
        lambda t: gain(S, pi, alpha, t) <= gain(movers(whole), whole, alpha, t),
        each=split["alone"].at,
    )
    group = split.show(
        "a group", body_at(no_group_gains(alpha), S, pi), no_more, extension(), split["together"].at(whole)
    )
    return (
        groups.conclude("one way", EFFICIENT, keeps.for_all(i), trades.for_all(pi)),
        split.conclude("the other way", no_group_gains(alpha), group.for_all(S, pi)),
    )


def envy(i: Term, k: Term) -> Term:
    """The weight of the arc (i, k)."""
    return alpha * jobs.load(A, i) - jobs.cost(A, i, k)


@proves(THEOREM_8)
def theorem_8(proof: Proof) -> Facts:
    """What a group gains by a trade is the weight of that cycle, and envy-free payments meet the arcs."""
    efficient, cyclic = no_group_gains(alpha), has_positive_cycle(envy)

    def heaviest_path(i: Term) -> Term:
        return heaviest(envy, m, i)

    weight = proof.up_to(
        "a cycle's weight", m, lambda t: sum_over(S, lambda i: envy(i, pi(i)), t) == gain(S, pi, alpha, t)
    )
    acyclic = alike(proof, efficient, cyclic.arguments[0], (S, pi), weight)
    met = alike(proof, jobs.is_envy_free(A, p, alpha), meets(envy, p), (i, k))
    wasteful, cycles = proof.supposing(wasteful=~efficient), payments_rule_out_cycles(w=envy, q=p)
    hopeless = wasteful.show(
        "no payments help", ~jobs.is_envy_free(A, p, alpha), acyclic, met, cycles, "wasteful"
    )
    return (
        wasteful.conclude("not envy-freeable", ~is_envy_freeable(A, alpha), hopeless.for_all(p)),
        [acyclic, heaviest_meets_every_arc(w=envy), met(p=heaviest_path)],
        [witness(is_envy_freeable(A, alpha), heaviest_path), _groups_split()],
    )


@proves(THEOREM_7)
def theorem_7(proof: Proof) -> Facts:
    """At α = 1, a trade within a group is a trade among all in which the others keep their bundles."""
    by_groups, by_all = no_group_gains(1), no_trade_lowers_the_total(A)

    def same_gain(subset: Family, trade: Family, whole: Family) -> Facts:
        return proof.up_to(
            "the same gain",
            m,
            lambda t: gain(subset, trade, 1, t) == after(A, lambda i: i, t) - after(A, whole, t),
        )

    def everyone(_: Term) -> Term:
        return Term(True)

    groups = proof.supposing(groups=by_groups)
    all_trade = groups.show(
        "all are a group",
        body_at(by_all, pi),
        [groups["groups"].at(everyone, pi), same_gain(everyone, pi, pi)],
    )
    all_ = proof.supposing(all=by_all)
    group_trade = all_.show(
        "the others stay",
        body_at(by_groups, S, pi),
        [all_["all"].at(extended(pi, S)), extension(), same_gain(S, pi, extended(pi, S))],
    )
    return (
        groups.conclude("one way", by_all, all_trade.for_all(pi)),
        all_.conclude("the other way", by_groups, group_trade.for_all(S, pi)),
        [theorem_8(alpha=1), "A is a schedule"],
    )


@proves(PAYMENTS)
def the_least_payments(proof: Proof) -> Facts:
    no_cycle = ensured(proof, CALL, "there is no cycle if any payments work")
    least = ensured(proof, CALL, "the payments are the least")
    freeable = proof.supposing(freeable=is_envy_freeable(A, alpha))
    paid, fair = freeable.obtain("some payments", is_envy_freeable(A, alpha), "freeable")
    return (
        freeable.conclude(
            "no cycle", CALL.result.cycle.length == 0, fair, no_cycle.at(paid), envy_arcs_agree(p=paid)
        ),
        [ensured(proof, CALL), least.at(q), envy_arcs_agree(p=q), envy_arcs_agree(p=PAID)],
        [witness(is_envy_freeable(A, alpha), PAID), theorem_8(), "A is a schedule"],
    )


@proves(GRAPHS)
def graphs_agree_with_definitions(proof: Proof) -> Facts:
    label, given = "the arcs agree with the definition", "A is a schedule"
    promised = [ensured(proof, call, label, by=given).at(p) for call in (EF1, EFX)]
    shapes = [
        ensured(proof, call, "a row for each machine", "it is a graph", by=given) for call in (EF1, EFX)
    ]
    graphs = proof.show("the shapes", GRAPHS.then["each is a graph on the machines"], shapes)
    return graphs, promised, envy_arcs_agree(), cyclic_arcs_agree(), given


@proves(WEAKER)
def weaker_notions(proof: Proof) -> Facts:
    relaxed, ring = (
        proof.supposing(fair=jobs.is_envy_free(A, p, alpha)),
        jobs.is_cyclic_envy_free(A, p, alpha),
    )
    previous = relaxed.show("a machine", body_at(ring, i), relaxed["fair"].at(i, remainder(i - 1, m)))
    return (
        case_by_case(proof, ENVY_FREE, is_efx(p), (i, k), SIGNS),
        case_by_case(proof, is_efx(p), is_ef1(p), (i, k)),
        [envy_free_is_proportional(), "A is a schedule"],
        relaxed.conclude("the ring", ring, previous.for_all(i)),
    )
