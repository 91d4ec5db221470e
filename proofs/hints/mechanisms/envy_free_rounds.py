"""Why each round places half of the waiting bundles, and why the rounds' potentials remove all envy."""

from impl.mechanisms.envy_free_rounds import _overspent, _round, envy_free_rounds
from impl.mechanisms.matching import largest_entry
from impl.mechanisms.reallocation import NOBODY
from impl.spec.envy import envy_arcs
from proofs.automation import auto
from proofs.hints.mechanisms.matching import (
    cost_of,
    held,
    is_busy,
    is_certificate,
    is_matching,
    is_no_dearer,
    is_within,
)
from proofs.hints.mechanisms.reallocation import added_up, cost_to, count, is_not_negative, records_a_round
from proofs.hints.writing import Formulas, State, hint, pin
from proofs.lemmas.choices import smaller_exponent
from proofs.lemmas.schedules import LONGEST, diagonal_within_longest, objective_is_a_load
from proofs.tactics.proof import Fact, Facts, Proof, applied, body_at, case_by_case, lemma, unfold, witness
from proofs.trusted.logic.notation import Family, both, every, implies, power, some, when, within
from proofs.trusted.logic.terms import Term, as_term
from proofs.trusted.statements.envy_freeable import works
from proofs.trusted.verifier.contracts import meaning, sequence
from proofs.trusted.words.definitions import bundles
from proofs.trusted.words.variables import M, T, i, j, m, p, pi

_ANYTHING = meaning(largest_entry, bundles.costs)
_HALVED, _SHORT = "each round has halved the waiting", "each round has added at most 2M"
_FAIR = "some payments remove the envy"


@lemma(every(m, m, lambda i, k: T(i, k) <= _ANYTHING))
def _nothing_is_excluded(proof: Proof) -> Facts:
    return auto(proof, "each entry", every(m, m, lambda i, k: T(i, k) <= _ANYTHING))


@hint(_round, "cheapest_matching requires that a matching exists, as each bundle may stay")
def _anything_goes(proof: Proof, s: State) -> Facts:
    return _nothing_is_excluded()


def _over(s: State, owners: Family, size: Term = m) -> Term:
    return as_term(meaning(_overspent, s.table, s.waiting, sequence(size, owners)))


def _staying(s: State) -> Family:
    """The earlier matching, without the bundles that cost more than 2M."""
    old = s.loops["while"].head.matching.owners
    return lambda k: when(held(old)(k) & (T(old(k), k) <= 2 * LONGEST), old(k), NOBODY)


def _no_worse_than(proof: Proof, s: State, rival: Family) -> Facts:
    """The latest matching has the rival's bundles, and overspends no more."""
    new, known = (
        s.matching.owners,
        proof.facts(("cheapest_matching: just", "it is a matching", "they waited")),
    )

    def differ_by_their_costs(t: Term) -> Term:
        sizes = count(held(new), t) == count(held(rival), t)
        return sizes & (_over(s, new, t) - cost_of(new, t) == _over(s, rival, t) - cost_of(rival, t))

    cheaper = is_no_dearer(proof, s.matching, _ANYTHING, rival, known, _nothing_is_excluded())
    return cheaper, proof.up_to("the same bundles", m, differ_by_their_costs, known)


@hint(_round, "it is on budget, at first")
def _each_could_stay(proof: Proof, s: State) -> Facts:
    def stay(k: Term) -> Term:
        return when(s.waiting(k), k, NOBODY)

    start = proof.up_to("M a bundle", m, lambda t: _over(s, stay, t) <= 0, each=diagonal_within_longest)
    return start, _no_worse_than(proof, s, stay)


@hint(_round, "it is on budget", "the loop ends")
def _setting_aside_saves(proof: Proof, s: State) -> Facts:
    old, staying = s.loops["while"].head.matching.owners, _staying(s)

    def saves(t: Term) -> Term:
        fewer, saved = (
            count(held(old), t) - count(held(staying), t),
            _over(s, old, t) - _over(s, staying, t),
        )
        some_left = implies(some(t, lambda k: staying(k) != old(k)), (fewer >= 1) & (saved > 0))
        return both(count(held(staying), t) >= 0, fewer >= 0, saved >= 0, some_left)

    return proof.up_to("termwise", m, saves, "they waited", "it is a matching"), _no_worse_than(
        proof, s, staying
    )


@hint(_round, "at least half of the waiting bundles are placed")
def _each_set_aside_overspends_m(proof: Proof, s: State) -> Facts:
    owners, known = s.matching.owners, ("it is a matching", "they waited", "is_nonnegative(table)")

    def overspends(t: Term) -> Term:
        waited, placed = count(s.waiting, t), count(held(owners), t)
        all_placed = every(t, lambda k: implies(s.waiting(k), held(owners)(k)))
        is_dear = _over(s, owners, t) >= LONGEST * (waited - 2 * placed)
        return both(placed >= 0, implies(all_placed, placed == waited), is_dear)

    return proof.up_to("bundle by bundle", m, overspends, known), is_not_negative(proof)


@pin(_round, "while")
def _sets_aside(s: State) -> Formulas:
    is_kept = every(m, lambda k: held(s.matching.owners)(k) == held(_staying(s))(k))
    return {"just the bundles above 2M are set aside": is_kept}


def _is_fair_and_short(t: Term) -> Term:
    """Machine i does not envy j, if each is paid its load and its potential."""
    return (cost_to(pi, j, j, t) + p(j) <= cost_to(pi, i, j, t) + p(i)) & (cost_to(pi, j, j, t) <= M)


@lemma(
    implies(within(i, m) & within(j, m), _is_fair_and_short(m)),
    sizes=(m >= 0) & (M >= 0),
    matching=is_matching(pi) & is_within(pi, M),
    certificate=is_certificate(pi, p, _ANYTHING),
)
def _one_round(proof: Proof) -> Facts:
    def has_one_or_none(t: Term) -> Term:
        has_none = (cost_to(pi, j, j, t) == 0) & (cost_to(pi, i, j, t) == 0)
        return implies(within(i, m) & within(j, m), when(is_busy(pi, j, t), _is_fair_and_short(t), has_none))

    return proof.up_to("termwise", m, has_one_or_none, proof.facts(), _nothing_is_excluded()), "certificate"


def _added(proof: Proof, s: State) -> list[Fact]:
    """The costs are those before the round and those of the round, which is short and free of envy."""
    old, (placed, potentials), known = s.loops["while"].head.owners, s.matching, proof.facts("_round: ")

    fair = applied(proof, _one_round(pi=placed, p=potentials, M=2 * LONGEST), known, is_not_negative(proof))
    adds = added_up(proof, old, placed, s.owners, known, "they are machines")
    return [adds, fair, adds(i=j), adds(j=i)]


@hint(envy_free_rounds, _HALVED, "the loop ends")
def _half_still_wait(proof: Proof, s: State) -> Facts:
    old, known = s.loops["while"].head.owners, ("they are machines", proof.facts("_round: "))

    def waiting(owners: Family, size: Term = m) -> Term:
        return count(lambda k: owners(k) == NOBODY, size)

    def are_left(t: Term) -> Term:
        waited = waiting(old, t) >= when(some(t, lambda k: old(k) == NOBODY), 1)
        return waited & (waiting(s.owners, t) == waiting(old, t) - count(held(s.matching.owners), t))

    left = proof.up_to("who waits", m, are_left, known)
    halves = (waiting(old) >= 1) & (2 * waiting(s.owners) <= waiting(old))
    shown = proof.show("half", halves, left, known, "the loop goes on")
    return proof.show("fewer wait", s.goal, shown, unfold(power(2, s.steps.length)), "they are machines")


@hint(envy_free_rounds, _SHORT)
def _still_short(proof: Proof, s: State) -> Facts:
    added = [each(i=j) for each in _added(proof, s)[:2]], proof.facts("they are machines")
    return proof.show("a load", body_at(s.goal, j), added, proof[_SHORT].at(j)).for_all(j)


@hint(envy_free_rounds, f"{_FAIR}, at first")
def _nothing_is_placed(proof: Proof, s: State) -> Facts:
    nothing = proof.up_to("no costs", m, lambda t: implies(j >= 0, cost_to(s.owners, i, j, t) == 0))
    return nothing.for_all(i, j), witness(s.goal, lambda _: 0)


@hint(envy_free_rounds, _FAIR)
def _loads_and_potentials_are_added(proof: Proof, s: State) -> Facts:
    old, known = proof.obtain("the payments so far", proof[_FAIR].formula, _FAIR)

    def paid(i: Term) -> Term:
        return as_term(old(i) + cost_to(s.matching.owners, i, i) + s.matching.potentials(i))

    content = cost_to(s.owners, i, i) - paid(i) <= cost_to(s.owners, i, j) - paid(j)
    facts = _added(proof, s), known.at(i, j), proof.facts("they are machines")
    pair = proof.show("two machines", implies(within(i, m) & within(j, m), content), facts)
    return pair.for_all(i, j), witness(s.goal, paid)


@hint(envy_free_rounds, "payments can make it envy-free")
def _they_meet_the_arcs(proof: Proof, s: State) -> Facts:
    paid, known = proof.obtain("the payments", proof[_FAIR].formula, _FAIR)
    met = case_by_case(proof, known.formula, works(meaning(envy_arcs, s.table, s.owners), paid), (i, j))
    return known, met, proof["heaviest_paths: there is no cycle if any payments work"].at(paid)


@hint(envy_free_rounds, "the makespan is at most 2M(⌊log₂ m⌋ + 1)")
def _few_rounds(proof: Proof, s: State) -> Facts:
    # This is what `rounds_factor` returns in the contract.
    (factor,), rounds = (each() for each in s.goal.free if each.name == "result"), s.steps.length
    few = proof.show(
        "few", 2 * rounds <= factor, smaller_exponent(j=rounds, k=Term("div", (factor, Term(2))))
    )
    longest, known = objective_is_a_load(bundles, s.owners), (_SHORT, "they are machines")
    short = proof.show("the longest", bundles.objective(s.owners) <= 2 * LONGEST * rounds, longest, known)
    return proof.show("the makespan", s.goal, few, short, is_not_negative(proof), "they are machines")


@pin(envy_free_rounds, "while")
def _records_the_round(s: State) -> Formulas:
    return records_a_round(s, s.matching.owners)
