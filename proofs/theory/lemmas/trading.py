"""With equal row sums, a matching that is not mean-efficient can be improved at no bundle's expense."""

from typing import Any

from proofs.logic.terms import Term
from proofs.theory.definitions import (
    CHORES,
    GOODS,
    IS_BUNDLE_TABLE,
    SIZES,
    CostTerms,
    Side,
    bundles,
    is_permutation,
    jobs,
    moved,
)
from proofs.theory.lemmas.choices import choose
from proofs.theory.lemmas.permutations import (
    cycle,
    extended,
    extension,
    has_cycle,
    has_inverse,
    inverse,
    onto,
)
from proofs.theory.lemmas.schedules import moving_bundles, objective_is_a_load
from proofs.theory.lemmas.sums import single_term, some_term_is_smaller, strictly_smaller_sum
from proofs.theory.notation import Family, both, every, implies, some, sum_of, there_is, when, within
from proofs.theory.tactics import Lemma, Proof, Statement, proves, witness
from proofs.theory.variables import B, M, T, c, i, k, m, n, owner, pi


def matched(owner: Family) -> Family:
    """What each bundle costs its owner."""
    return lambda k: T(owner(k), k)


def can_improve(side: Side, owner: Family) -> Term:
    def improves(pi: Family) -> Term:
        nobody_loses = every(m, lambda k: side.no_worse(matched(pi)(k), matched(owner)(k)))
        return both(
            is_permutation(pi), nobody_loses, side.better(sum_of(m, matched(pi)), sum_of(m, matched(owner)))
        )

    return there_is(pi, improves)


def _trade(side: Side) -> Lemma:
    given = {
        "size": m >= 1,
        "equal rows": bundles.is_normalized(),
        "matching": is_permutation(owner),
        "not mean-efficient": side.better(bundles.grand_total(), m * sum_of(m, matched(owner))),
    }

    def in_order(better: Family, worse: Family) -> dict[str, Family]:
        return {"f": better, "g": worse} if side == CHORES else {"f": worse, "g": better}

    @proves(Statement(given, {"conclusion": can_improve(side, owner)}), f"for {side.name}")
    def a_trade_along_a_cycle(proof: Proof) -> Any:
        now = matched(owner)

        def beats(k: Term, other: Term) -> Any:
            """The owner of bundle k would do better with the other bundle than its owner does."""
            return side.better(T(owner(k), other), now(other))

        rows = proof.up_to(
            "the mean row", m, lambda t: sum_of(t, bundles.row) == t * bundles.row(0), "equal rows"
        )
        below = proof.show("a row beats the total", side.better(bundles.row(0), sum_of(m, now)), rows)
        outdone = proof.show(
            "so every machine beats some owner",
            implies(within(k, m), some(m, lambda other: beats(k, other))),
            [below, "matching", proof["equal rows"].at(owner(k))],
            some_term_is_smaller(n=m, **in_order(lambda other: T(owner(k), other), now)),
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
            "no bundle gets worse",
            implies(within(k, m), side.no_worse(later(k), now(k))),
            undoes,
            wants.at(taker(k)),
        ).for_all(k)
        gainer = wanted(member)
        gain = proof.show(
            "one gets better",
            within(gainer, m) & side.better(later(gainer), now(gainer)),
            undoes,
            on_ring,
            wants.at(member),
        )
        return (
            proof.show("a matching again", is_permutation(traded), undoes, "matching"),
            [no_loss, gain, strictly_smaller_sum(n=m, k=gainer, **in_order(later, now))],
            witness(can_improve(side, owner), traded),
        )

    return a_trade_along_a_cycle


def _matching_objective(side: Side) -> Lemma:
    table, A = CostTerms(c, m, n, side), moved(owner)
    given = {
        "sizes": SIZES,
        "schedule": jobs.is_schedule(B),
        "table": IS_BUNDLE_TABLE,
        "matching": is_permutation(owner),
        "entries": every(m, lambda k: side.no_worse(matched(owner)(k), M)),
    }
    then = {
        "schedule": jobs.is_schedule(A),
        "objective": side.no_worse(table.objective(A), M),
        "total": jobs.total(A) == sum_of(m, matched(owner)),
    }

    @proves(Statement(given, then), f"for {side.name}")
    def a_matching_has_its_worst_entry_as_objective(proof: Proof) -> Any:
        case = proof.supposing(within(i, m))
        own, known = case.obtain(
            "its bundle", some(m, lambda k: owner(k) == i), onto(pi=owner, k=i), "matching"
        )
        load = case.conclude(
            "a load is one entry",
            side.no_worse(bundles.load(owner, i), M),
            [
                known,
                single_term(n=m, k=own, f=lambda k: when(owner(k) == i, T(i, k))),
                "matching",
                proof["entries"].at(own),
            ],
        )
        return (
            load.for_all(i),
            moving_bundles(),
            objective_is_a_load(table, A),
            "schedule",
            "table",
            "matching",
        )

    return a_matching_has_its_worst_entry_as_objective


TRADE = {side: _trade(side) for side in (CHORES, GOODS)}
MATCHING_OBJECTIVE = {side: _matching_objective(side) for side in (CHORES, GOODS)}
