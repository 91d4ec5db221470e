"""The steps of `impl.mechanisms.path_invariants` that count machines, or that sum along a cycle."""

from impl.mechanisms.heaviest_paths import _find_cycle, has_payments, heaviest_paths
from proofs.automation import auto
from proofs.hints.writing import Formulas, State, hint, pin, with_symbols
from proofs.lemmas.permutations import misses_a_value, onto, pigeonhole
from proofs.tactics.proof import Fact, Facts, Proof, body_at, conjuncts, witness
from proofs.tactics.schedules import for_any_schedule
from proofs.trusted.logic.notation import both, family, remainder, sum_of, symbol_of, when
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.statements.envy_freeable import works
from proofs.trusted.verifier.values import Listed, either, joined, same
from proofs.trusted.words.variables import j, m, q

w = family("w", REAL, 2)
_OF_TRAPS = "no walk so far was trapped", "a trap keeps this walk"

with_symbols({"len(successor)": symbol_of(m)}, _find_cycle)
with_symbols({"len(graph.weights)": symbol_of(m), "graph.weights[][]": w}, heaviest_paths)


@hint(_find_cycle, "the loop ends")
def _no_more_than_all(proof: Proof, s: State) -> Facts:
    trail = s.loops["while"].head.trail
    return onto(m=trail.length, k=m, pi=trail)


@hint(_find_cycle, *_OF_TRAPS, *(f"{label}, at first" for label in _OF_TRAPS))
@hint(_find_cycle, "there is a cycle if an origin is trapped")
@for_any_schedule("trap")
def _for_any_trap(proof: Proof, s: State) -> Facts:
    return proof.facts()


@pin(heaviest_paths, "k")
def _tries_an_arc(s: State) -> Formulas:
    old = s.loops["k"].head
    rises = old.payments(s.i) < w(s.i, s.k) + old.payments(s.k)
    listed = either(rises & (old.raised_in(s.i) == 0), joined(old.paid, (s.i,)), old.paid)
    return {
        "only a rise changes the successor": s.successor(s.i) == when(rises, s.k, old.successor(s.i)),
        "machines are listed as they are first raised": same(s.paid, listed),
    }


def _so_far(proof: Proof) -> list[Fact]:
    """The parts of `has_come_to`, as they were when a loop last began a turn or ended."""
    latest = proof["so far"]
    return [proof.show("a part", part, latest) for part in conjuncts(latest.formula)]


@hint(heaviest_paths, "so far", where="k")
def _part_by_part(proof: Proof, s: State) -> Facts:
    olds, graph = _so_far(proof), proof.facts("is_graph")
    pairs = zip(olds, conjuncts(s.goal), strict=True)
    return [auto(proof, "a part", new, old, olds[0], olds[5], graph) for old, new in pairs]


@hint(heaviest_paths, "the cycle follows the arcs", where="cycle")
def _successors_are_looked_at(proof: Proof, s: State) -> Facts:
    known = [fact.at(s.cycle(j)) for fact in _so_far(proof)[1:3]], proof.facts("_find_cycle: ")
    return proof.show("an arc", body_at(conjuncts(s.goal.arguments[1])[-1], j), known).for_all(j)


@hint(heaviest_paths, "round m is the last")
def _a_trap_above_an_empty_level(proof: Proof, s: State) -> Facts:
    last, so_far = proof.supposing(late=s.rounds >= m), _so_far(proof)
    gap, empty = last.obtain(
        "an empty level", misses_a_value(s.raised_in), pigeonhole(pi=s.raised_in), so_far[0]
    )
    found = proof["_find_cycle: there is a cycle if an origin is trapped"].at(
        lambda i: when(s.raised_in(i) > gap, 1)
    )
    cycle = auto(
        last,
        "it has a cycle",
        Term(False),
        found,
        empty,
        so_far[:2],
        so_far[3],
        "not rounds not in raised_in",
    )
    return last.conclude("which was found", Term(False), cycle)


def _stop(cycle: Listed, at: Term) -> Term:
    return when(at < cycle.length, cycle(at), cycle(0))


def _weight(cycle: Listed, arcs: Term) -> Term:
    return sum_of(arcs, lambda at: w(cycle(at), cycle(remainder(at + 1, cycle.length))))


@hint(heaviest_paths, "the cycle has positive weight", where="cycle")
def _without_slack_each_was_raised_before_the_one_before(proof: Proof, s: State) -> Facts:
    cycle, level, first, raised = s.cycle, s.raised_in, s.cycle(0), _so_far(proof)[1]

    def has_slack(t: Term) -> Term:
        stop = _stop(cycle, t)
        slack = _weight(cycle, t) + s.payments(stop) - s.payments(first)
        is_earlier = (level(stop) < level(first)) | ((level(stop) == level(first)) & (stop < first))
        return both(slack >= 0, (slack > 0) | (t <= 0) | is_earlier)

    def arc(at: Term) -> Facts:
        found = proof.facts(("_find_cycle: it lists", "_find_cycle: each is"))
        return raised.at(cycle(at)), [fact.at(place) for fact in found for place in (at, at + 1, 0)]

    return proof.up_to("along the cycle", cycle.length, has_slack, each=arc)


@hint(heaviest_paths, "there is no cycle if any payments work", where="cycle")
def _payments_cancel(proof: Proof, s: State) -> Facts:
    case, cycle = proof.supposing(met=works(s.graph, q)), s.cycle
    summed = case.up_to(
        "sum the arcs",
        cycle.length,
        lambda t: _weight(cycle, t) <= q(cycle(0)) - q(_stop(cycle, t)),
        ["met", "the cycle follows the arcs"],
    )
    unmet = case.conclude("they cancel", Term(False), summed, "the cycle has positive weight")
    return proof.show("any payments", body_at(s.goal, q), unmet).for_all(q)


hint(has_payments, "it is true only then")(lambda proof, s: witness(s.goal.arguments[1], s.paths.payments))
