"""Giving merged jobs machines of their own, and lining machines up so that none beats a later one."""

from typing import Any

from proofs.lemmas.choices import at_most_max, choose, max_is_attained
from proofs.lemmas.permutations import cycle, extended, extension, has_cycle, pigeonhole, swapped
from proofs.tactics.proof import Fact, Facts, Proof, body_at, consequent, instance, lemma, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    family,
    implies,
    integers,
    max_of,
    some,
    there_is,
    when,
    within,
)
from proofs.trusted.logic.terms import INT, Term
from proofs.trusted.statements.search_reductions import is_one_to_one
from proofs.trusted.words.definitions import is_permutation, jobs, maps_into
from proofs.trusted.words.variables import B, S, T, i, j, k, m, n, owner

(left,) = integers("left")
machine_at, bundle_at = family("machine_at", INT), family("bundle_at", INT)


def _hosts(owner: Family, places: Term | int, size: Term | int) -> Term:
    covers = every(size, lambda j: some(places, lambda k: owner(k) == B(j)))
    return both(maps_into(owner, places, m), is_one_to_one(owner, places), covers)


def has_hosts(places: Term | int, size: Term | int = n) -> Term:
    """Some list of so many different machines has the machine of each of the first `size` jobs of B."""
    return there_is(owner, lambda owner: _hosts(owner, places, size))


@lemma(has_hosts(k + 1, k + 1), room=within(k, m) & within(B(k), m), so_far=has_hosts(k, k))
def _one_more_host(proof: Proof) -> Facts:
    hosts, known = proof.obtain("the list so far", has_hosts(k, k), "so_far")

    def padded(at: Term) -> Term:
        return when(at < k, hosts(at), 0)

    crowded = pigeonhole(m=m - 1, pi=padded)
    spare, unlisted = proof.obtain("a machine off the list", consequent(crowded), crowded, known)
    is_listed = some(k, lambda at: hosts(at) == B(k))

    def longer(at: Term) -> Term:
        return when(at < k, hosts(at), when(is_listed, spare, B(k)))

    def has(job: Term) -> Term:
        return some(k + 1, lambda at: longer(at) == B(job))

    case = proof.supposing(job=within(j, k + 1))
    was_listed = some(k, lambda at: hosts(at) == B(j))
    same = case.show("the new job", implies((j == k) & is_listed, was_listed))
    old = case.supposing(listed=was_listed)
    place, found = old.obtain("its place", was_listed, "listed")
    kept = old.conclude("it stays listed", has(j), found, witness(has(j), place))
    earlier = case.show("it is new, or was listed", (j == k) | was_listed, known)
    covered = case.conclude("a job's machine is listed", has(j), earlier, kept, witness(has(j), k), same)
    distinct = proof.show("no repeat", is_one_to_one(longer, k + 1), known, unlisted)
    return known, unlisted, distinct, covered.for_all(j), witness(has_hosts(k + 1, k + 1), longer)


@lemma(has_hosts(when(m <= n, m, n)), sizes=(m >= 1) & (n >= 0), schedule=jobs.is_schedule(B))
def enough_hosts(proof: Proof) -> Facts:
    """Some list of min(m, n) different machines has all that B uses."""
    few = proof.up_to(
        "job by job",
        n,
        lambda t: implies(t <= m, has_hosts(t, t)),
        witness(has_hosts(0, 0), B),
        each=lambda job: [_one_more_host(k=job), proof["schedule"].at(job)],
    )
    own = some(m, lambda at: at == B(j))
    listed = proof.show("all machines", implies(within(j, n), own), witness(own, B(j)), "schedule")
    return few, listed.for_all(j), witness(has_hosts(m), lambda at: at)


def _is_settled(machine_at: Family, bundle_at: Family, a: Term, b: Term) -> Term:
    no_cheaper = T(machine_at(a), bundle_at(b)) >= T(machine_at(b), bundle_at(b))
    return no_cheaper & implies(S(bundle_at(a)), S(bundle_at(b)))


def _line(machine_at: Family, bundle_at: Family, left: Term | int) -> tuple[Term, ...]:
    return (
        is_permutation(machine_at),
        is_permutation(bundle_at),
        every(m, lambda a: T(machine_at(a), bundle_at(a)) <= T(bundle_at(a), bundle_at(a))),
        every(m, m, lambda a, b: implies((a < b) & (b >= left), _is_settled(machine_at, bundle_at, a, b))),
    )


def has_line(left: Term | int = 0) -> Term:
    """Each place in a line has a machine and a bundle of T, which is no dearer there than at home.

    From place `left` on, no earlier machine is cheaper for the bundle. Bundles outside S come first.
    """
    return there_is(machine_at, bundle_at, lambda machines, bundles: both(*_line(machines, bundles, left)))


_IDLE_BUNDLES_ARE_FREE = every(m, m, lambda i, k: implies(~S(k), T(i, k) == 0))


@lemma(has_line(left - 1), places=(left >= 1) & (left <= m), idle=_IDLE_BUNDLES_ARE_FREE, line=has_line(left))
def _one_more_place(proof: Proof) -> Facts:
    """Top trading cycles. Each bundle points to its cheapest machine, and an idle one to a busy machine."""
    machine, bundle, line = proof.obtain("the line so far", has_line(left), "line")
    all_idle = every(left, lambda a: ~S(bundle(a)))

    def suits(a: Term, to: Term) -> Term:
        cheapest = every(left, lambda other: T(machine(to), bundle(a)) <= T(machine(other), bundle(a)))
        return cheapest & (S(bundle(a)) | S(bundle(to)) | all_idle)

    def saving(to: Term) -> Term:
        return when(S(bundle(i)), -T(machine(to), bundle(i)), when(S(bundle(to)), 1))

    one, points = proof.supposing(place=within(i, left)), some(left, lambda to: suits(i, to))
    best, is_best = one.obtain(
        "its favourite",
        some(left, lambda to: saving(to) == max_of(left, saving)),
        max_is_attained(n=left, f=saving),
    )
    no_better = one.show(
        "no other is better",
        implies(
            within(k, left),
            (T(machine(best), bundle(i)) <= T(machine(k), bundle(i)))
            & (S(bundle(i)) | S(bundle(best)) | ~S(bundle(k))),
        ),
        [is_best, at_most_max(n=left, f=saving), line, "idle"],
    )
    suited = one.show("it suits", suits(i, best), no_better.for_all(k))
    pointing = one.conclude("it points", points, is_best, suited, witness(points, best))
    wanted, wants = choose(proof, "where each points", left, left, suits, pointing.for_all(i))

    def is_left(a: Term) -> Term:
        return a < left

    ring, closes = proof.obtain(
        "a cycle", has_cycle(wanted, is_left), cycle(pi=wanted, U=is_left, k=0), wants
    )
    member, on_ring = proof.obtain("a member", some(m, ring), closes)
    chosen, takes = when(S(bundle(member)), member, wanted(member)), extended(wanted, ring)
    is_chosen = proof.show(
        "the next in line",
        both(within(chosen, left), ring(chosen), S(bundle(chosen)) | all_idle),
        [closes, on_ring, wants.at(member)],
    )
    trade = proof.show("the trade", is_permutation(takes), extension(pi=wanted, S=ring), closes)
    stays = proof.show(
        "it stays among those left",
        implies(within(i, m), when(i < left, within(takes(i), left), takes(i) == i)),
        [closes, wants.at(i)],
    )
    swap = swapped(lambda a: a, left - 1, chosen)

    def new_machine(a: Term) -> Any:
        return machine(takes(swap(a)))

    def new_bundle(a: Term) -> Any:
        return bundle(swap(a))

    machines, bundles, no_dearer, settled = _line(new_machine, new_bundle, left - 1)
    was = [proof.show("as before", part, line) for part in _line(machine, bundle, left)]
    a, b = swap(i), swap(k)
    inside = [is_chosen, stays(i=a), stays(i=b)]

    def cheapest(place: Term, other: Term) -> Fact:
        compared = T(machine(wanted(place)), bundle(place)) <= T(machine(other), bundle(place))
        guard = within(place, left) & within(other, left)
        return proof.show("the cheapest", implies(guard, compared), wants.at(place))

    def each(name: str, whole: Term, *by: Facts) -> Fact:
        indices = (i, k)[: len(whole.arguments[0].parameters)]
        return proof.show(name, body_at(whole, *indices), inside, by).for_all(*indices)

    return (
        each("machines", machines.arguments[0], was[0]),
        each(
            "each machine once",
            machines.arguments[1],
            instance(is_permutation(takes).arguments[1], a, b),
            trade,
            was[0],
        ),
        proof.show("each bundle once", bundles, is_chosen, was[1]),
        each("no bundle is dearer", no_dearer, was[2].at(a), cheapest(a, a)),
        each("settled", settled, was[3].at(takes(a), k), was[3].at(a, k), cheapest(chosen, takes(a))),
        witness(has_line(left - 1), new_machine, new_bundle),
    )


@lemma(has_line(), size=m >= 0, idle=_IDLE_BUNDLES_ARE_FREE)
def lining_up(proof: Proof) -> Facts:
    """Every bundle table whose idle bundles are free has a line."""
    return proof.up_to(
        "from the last place to the first",
        m,
        lambda t: has_line(m - t),
        proof.show("at home", has_line(m), witness(has_line(m), lambda a: a, lambda a: a)),
        "idle",
        each=lambda done: _one_more_place(left=m - done),
    )
