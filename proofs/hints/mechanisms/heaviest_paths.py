"""Why `heaviest_paths` ends, with the least payments or with a cycle that rules out all payments.

A machine's level is the round that last raised it. Its successor is at most one level lower, so if level m
is reached, the successors above some empty level form a cycle. An arc to a successor weighs at least the
difference of the two payments, and more unless the successor was raised earlier. So the cycle is positive.
"""

from collections.abc import Callable
from typing import Any

from impl.mechanisms.heaviest_paths import _find_cycle, has_payments, heaviest_paths
from proofs.lemmas.paths import after, no_more_than_all
from proofs.lemmas.permutations import U, misses_a_value, pigeonhole
from proofs.tactics.proof import Fact, Proof, instance, witness
from proofs.trusted.logic.notation import (
    Family,
    both,
    every,
    for_any,
    implies,
    some,
    sum_of,
    symbol_of,
    when,
    within,
)
from proofs.trusted.logic.terms import Symbol, Term, as_term
from proofs.trusted.verifier.notes import Formulas, Loop, Notes
from proofs.trusted.verifier.values import either, joined, same
from proofs.trusted.words.labels import LEAST, NO_CYCLE
from proofs.trusted.words.paths import w, works
from proofs.trusted.words.variables import i, j, m, q

Hint = Callable[[Proof, Any], Any]


def _at_any(symbol: Symbol, *labels: str) -> Hint:
    """Show a goal about every function, from the facts of these labels at the same function."""

    def hint(proof: Proof, s: Any) -> Fact:
        known = [
            proof[label].at(symbol) if label.rstrip("'") in labels else label for label in proof.labels()
        ]
        return proof.show("at any", s.goal.arguments[0](symbol), known).for_all(symbol)

    return hint


def _is_trap(successor: Family, members: Family) -> Term:
    """Whoever follows the successors from a member stays among the members for ever."""
    return every(m, lambda i: implies(members(i), (successor(i) >= 0) & members(successor(i))))


def _for_any_trap(s: Any, claim: Callable[[Family], Term]) -> Term:
    return for_any(U, lambda trap: implies(_is_trap(s.successor, trap), claim(trap)))


def _trail_and_places(s: Any) -> Formulas:
    return {
        "the trail has no repeat": every(
            s.trail.length, lambda at: within(s.trail(at), m) & (s.place(s.trail(at)) == at)
        ),
        "a place is on the trail": every(
            m,
            lambda i: (s.place(i) == -1) | (within(s.place(i), s.trail.length) & (s.trail(s.place(i)) == i)),
        ),
    }


NO_TRAP, THIS_WALK = "no walk so far was trapped", "a trap holds this walk"
COMPLETE = "there is a cycle if an origin is trapped"


def _between_walks(s: Any, t: Term) -> Formulas:
    return {
        **_trail_and_places(s),
        NO_TRAP: _for_any_trap(
            s,
            lambda trap: (
                every(m, lambda i: implies(s.place(i) >= 0, ~trap(i)))
                & every(t, lambda at: ~trap(s.origins(at)))
            ),
        ),
    }


def _on_a_walk(s: Any, t: Term) -> Formulas:
    def stop(at: Term) -> Term:
        return when(at < s.trail.length, s.trail(at), s.machine)

    return {
        **_trail_and_places(s),
        "the walk is at a machine": within(s.machine, m) & (s.start <= s.trail.length),
        "it began at the origin": stop(s.start) == s.origin,
        "it follows the successors": every(
            s.trail.length, lambda at: implies(at >= s.start, s.successor(s.trail(at)) == stop(at + 1))
        ),
        THIS_WALK: _for_any_trap(
            s,
            lambda trap: (
                every(
                    m,
                    lambda i: implies((s.place(i) >= 0) & trap(i), (s.place(i) >= s.start) & trap(s.machine)),
                )
                & implies(trap(s.origin), trap(s.machine))
            ),
        ),
    }


LEVELS, ARC, SLACK = "only raised machines have successors", "a successor is looked at", "its arc has slack"
UNMET, PAID = "an unmet arc leads to a machine raised since", "the raised machines are listed"
FOLLOWS, POSITIVE = "the cycle follows the arcs", "the cycle has positive weight"


def _is_least(graph: Any, payments: Family) -> Term:
    return for_any(
        q,
        lambda q: implies(
            works(graph, q) & every(m, lambda i: q(i) >= 0), every(m, lambda i: payments(i) <= q(i))
        ),
    )


def _raised_before(s: Any, a: Term, b: Term) -> Term:
    return as_term((s.raised_in(a) < s.raised_in(b)) | ((s.raised_in(a) == s.raised_in(b)) & (a < b)))


def _slack(s: Any, i: Term, k: Term) -> Term:
    return as_term(w(i, k) + s.payments(k) - s.payments(i))


def _is_listed(machines: Any, i: Term) -> Term:
    return some(machines.length, lambda at: machines(at) == i)


def _so_far(s: Any, started: Any, is_done: Family) -> Formulas:
    """In this round `started` machines have had or begun their turn, and `is_done` tells the arcs tried."""
    level, looks_at = s.raised_in, s.graph.looks_at

    def has_slack(i: Term, k: Term) -> Term:
        slack = _slack(s, i, k)
        return both(slack >= 0, (slack > 0) | _raised_before(s, k, i), level(k) >= level(i) - 1)

    def each_raised(claim: Family) -> Term:
        return every(m, lambda i: implies(level(i) >= 1, claim(i)))

    def is_met(i: Term, at: Term) -> Term:
        k = looks_at(i, at)
        return as_term((_slack(s, i, k) <= 0) | (level(k) >= s.rounds - when(is_done(i, at), 0, 1)))

    return {
        LEVELS: every(
            m,
            lambda i: both(
                s.payments(i) >= 0,
                within(level(i), s.rounds + when(i < started, 1)),
                when(level(i) >= 1, within(s.successor(i), m), s.successor(i) == -1),
            ),
        ),
        ARC: each_raised(lambda i: some(looks_at(i).length, lambda at: s.successor(i) == looks_at(i, at))),
        SLACK: each_raised(lambda i: has_slack(i, s.successor(i))),
        UNMET: every(m, lambda i: every(looks_at(i).length, lambda at: is_met(i, at))),
        "only machines are listed": every(s.paid.length, lambda at: within(s.paid(at), m)),
        PAID: each_raised(lambda i: _is_listed(s.paid, i)),
        LEAST: _is_least(s.graph, s.payments),
    }


ROUNDS = "round m is the last"


def _between_rounds(s: Any, t: Term) -> Formulas:
    return {
        **_so_far(s, m, lambda i, at: Term(True)),
        ROUNDS: (s.rounds == t) & (t < m),
        "at first nobody is listed": implies(t == 0, s.paid.length == 0),
    }


def _tries_an_arc(before: Any, now: Any) -> Formulas:
    raises = _slack(before, now.i, now.k) > 0
    first = raises & (before.raised_in(now.i) == 0)
    return {
        "only a rise changes the successor": now.successor(now.i)
        == when(raises, now.k, before.successor(now.i)),
        "machines are listed as they are first raised": same(
            now.paid, either(first, joined(before.paid, (now.i,)), before.paid)
        ),
    }


def _still_listed(proof: Proof, s: Any) -> Any:
    if 2 not in s.loops:
        return ()
    old = s.loops[2].head.paid
    case = proof.supposing(_is_listed(old, i))
    at, known = case.obtain("its place", case["this"].formula, "this")
    kept = case.conclude("it stays", _is_listed(s.paid, i), known, witness(_is_listed(s.paid, i), at))
    added = witness(_is_listed(s.paid, i), old.length)
    return proof.show(
        "a machine", s.goal.arguments[0](i), kept, added, [proof[label].at(i) for label in (PAID, LEVELS)]
    ).for_all(i)


def _arc_by_arc(proof: Proof, s: Any) -> Any:
    """Z3 is given the one arc, since each instance that it tries of these facts suggests another."""
    if 2 not in s.loops:
        return ()
    before, goal = proof[UNMET].at(i), s.goal.arguments[0](i)
    known = before, instance(before.formula.arguments[1], j), proof[LEVELS].at(i)
    arc = implies(within(i, m), goal.arguments[1].arguments[0](j))
    each = proof.show("an arc", arc, known, proof[LEVELS].at(s.graph.looks_at(i, j)))
    return proof.show("a machine", goal, each.for_all(j)).for_all(i)


def _a_trap_above_an_empty_level(proof: Proof, s: Any) -> Any:
    last = proof.supposing(s.rounds >= m)
    gap, empty = last.obtain(
        "an empty level", misses_a_value(s.raised_in), pigeonhole(pi=s.raised_in), LEVELS
    )

    def above(a: Term) -> Term:
        return as_term(s.raised_in(a) > gap)

    closed = last.show(
        "no successor crosses it",
        _is_trap(s.successor, above).arguments[0](i),
        [empty, proof[LEVELS].at(i), proof[SLACK].at(i)],
    )
    found = proof[f"_find_cycle: {COMPLETE}"].at(above)
    return last.conclude(
        "a cycle was found", Term(False), closed.for_all(i), found, empty, PAID, "not rounds not in raised_in"
    )


def _weight(cycle: Any, size: Any) -> Term:
    return sum_of(size, lambda at: w(cycle(at), after(cycle, at)))


def _stop(cycle: Any, at: Term) -> Term:
    return when(at < cycle.length, cycle(at), cycle(0))


def _on_the_cycle(proof: Proof, cycle: Any, at: Term, label: str) -> Any:
    found = [
        proof[f"_find_cycle: {each}"] for each in ("it lists machines", "each is followed by its successor")
    ]
    return (
        [fact.at(place) for fact in found for place in (at, at + 1, 0)],
        [proof[each].at(cycle(at)) for each in (LEVELS, label)],
    )


def _follows_the_arcs(proof: Proof, s: Any) -> Any:
    if not hasattr(s, "cycle"):
        return ()
    looks = implies(
        within(j, s.cycle.length),
        some(
            s.graph.looks_at(s.cycle(j)).length,
            lambda at: after(s.cycle, j) == s.graph.looks_at(s.cycle(j), at),
        ),
    )
    each = proof.show("an arc", looks, _on_the_cycle(proof, s.cycle, j, ARC))
    return proof.show("all arcs", s.goal, each.for_all(j), "_find_cycle: it lists machines")


def _is_positive(proof: Proof, s: Any) -> Any:
    if not hasattr(s, "cycle"):
        return ()
    cycle = s.cycle

    def has_slack(t: Term) -> Term:
        slack = _weight(cycle, t) + s.payments(_stop(cycle, t)) - s.payments(cycle(0))
        return both(slack >= 0, (slack > 0) | (t <= 0) | _raised_before(s, _stop(cycle, t), cycle(0)))

    return proof.up_to(
        "without slack, each machine was raised before the one before it",
        cycle.length,
        has_slack,
        each=lambda at: _on_the_cycle(proof, cycle, at, SLACK),
    )


def _rules_out_payments(proof: Proof, s: Any) -> Any:
    cycle = s.result.cycle
    case = proof.supposing(works(s.graph, q), cycle.length > 0)
    summed = case.up_to(
        "sum the arcs",
        cycle.length,
        lambda t: _weight(cycle, t) <= q(cycle(0)) - q(_stop(cycle, t)),
        ["this", FOLLOWS],
    )
    return case.conclude("the payments cancel", Term(False), summed, POSITIVE)


def _has_no_cycle(proof: Proof, s: Any) -> Any:
    by = _rules_out_payments(proof, s) if hasattr(s, "cycle") else ()
    return proof.show("any payments", s.goal.arguments[0](q), by).for_all(q)


_SYMBOLS = {"len(graph.weights)": symbol_of(m), "graph.weights[][]": w}
NOTES = {
    _find_cycle: Notes(
        [Loop(_between_walks), Loop(_on_a_walk, variant=lambda s: m - s.trail.length)],
        promises=lambda s: {
            COMPLETE: _for_any_trap(
                s,
                lambda trap: implies(
                    s.result.length == 0, every(s.origins.length, lambda at: ~trap(s.origins(at)))
                ),
            )
        },
        hints={
            **dict.fromkeys(
                [NO_TRAP, f"{NO_TRAP}, at first", THIS_WALK, f"{THIS_WALK}, at first", COMPLETE],
                _at_any(U, NO_TRAP, THIS_WALK),
            ),
            "the loop ends": lambda proof, s: no_more_than_all(
                length=s.loops[1].head.trail.length, stop=s.loops[1].head.trail
            ),
        },
        symbols={"len(successor)": symbol_of(m)},
    ),
    heaviest_paths: Notes(
        [
            Loop(_between_rounds, variant=lambda s: m - s.rounds),
            Loop(lambda s, t: _so_far(s, t, lambda i, at: i < t)),
            Loop(
                lambda s, t: _so_far(s, s.i + 1, lambda i, at: (i < s.i) | ((i == s.i) & (at < t))),
                turn=_tries_an_arc,
            ),
        ],
        hints={
            **dict.fromkeys([LEAST, f"{LEAST}, at first"], _at_any(q, LEAST)),
            UNMET: _arc_by_arc,
            PAID: _still_listed,
            FOLLOWS: _follows_the_arcs,
            ROUNDS: _a_trap_above_an_empty_level,
            POSITIVE: _is_positive,
            NO_CYCLE: _has_no_cycle,
        },
        symbols=_SYMBOLS,
    ),
    has_payments: Notes(
        hints={
            "it is true if any payments work": _at_any(q, f"heaviest_paths: {NO_CYCLE}"),
            "it is true only then": lambda proof, s: witness(s.goal.arguments[1], s.paths.payments),
        },
        symbols=_SYMBOLS,
    ),
}
