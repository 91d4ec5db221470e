"""Payments for every envy notion, or the cycle that rules them out (Theorems 7 and 8)."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from impl.contracts import assumes, ensure, invariant, promises, turns, variant
from impl.mechanisms.path_invariants import (
    are_least,
    are_places,
    has_come_to,
    is_trap,
    is_walk,
    traps_keep,
    traps_miss,
)
from impl.spec.envy import EnvyGraph, cycle_weight, is_cycle, is_graph, removes_envy
from impl.spec.numbers import Number, all_payments, all_schedules, every


class Paths(NamedTuple):
    """The payments work if the cycle is empty. Otherwise none do."""

    payments: Sequence[Number]
    cycle: tuple[int, ...]


@assumes(lambda successor: all(k < len(successor) for k in successor))
@assumes(lambda successor, origins: all(0 <= i < len(successor) for i in origins))
@promises(lambda successor, result: all(0 <= i < len(successor) for i in result), "it lists machines")
@promises(
    lambda successor, result: all(
        successor[i] == result[(at + 1) % len(result)] for at, i in enumerate(result)
    ),
    "each is followed by its successor",
)
@promises(lambda result: all(i not in result[:at] for at, i in enumerate(result)), "none comes twice")
@promises(
    lambda successor, origins, result: all(
        len(result) > 0 or all(trap[i] == 0 for i in origins)
        for trap in all_schedules(2, len(successor))
        if is_trap(successor, trap)
    ),
    "there is a cycle if an origin is trapped",
)
def _find_cycle(successor: Sequence[int], origins: Sequence[int]) -> tuple[int, ...]:
    """The cycle reached from the first origin that leads to one. A negative successor stands for none."""
    trail: list[int] = []
    place = [-1] * len(successor)
    for at, origin in enumerate(origins):
        invariant(lambda: are_places(place, trail), "the places")
        invariant(lambda: traps_miss(successor, place, origins[:at]), "no walk so far was trapped")
        start, machine = len(trail), origin
        while successor[machine] >= 0 and place[machine] < 0:
            invariant(lambda: are_places(place, trail), "the places")
            invariant(lambda: is_walk(successor, trail, start, origin, machine), "this walk")
            invariant(lambda: traps_keep(successor, place, start, origin, machine), "a trap keeps this walk")
            variant(lambda: len(successor) - len(trail))
            place[machine] = len(trail)
            trail.append(machine)
            machine = successor[machine]
        if place[machine] >= start:
            return tuple(trail[place[machine] :])
    return ()


@assumes(lambda graph: is_graph(graph))
@ensure(lambda graph, result: len(result.payments) == len(graph.weights), "each machine has a payment")
@ensure(lambda result: every(payment >= 0 for payment in result.payments), "nobody pays")
@ensure(
    lambda graph, result: len(result.cycle) > 0 or removes_envy(graph, result.payments),
    "without a cycle, the payments remove the envy",
)
@ensure(
    lambda graph, result: len(result.cycle) == 0 or is_cycle(graph, result.cycle),
    "the cycle follows the arcs",
)
@ensure(
    lambda graph, result: len(result.cycle) == 0 or cycle_weight(graph, result.cycle) > 0,
    "the cycle has positive weight",
)
@promises(
    lambda result: all(i not in result.cycle[:at] for at, i in enumerate(result.cycle)),
    "no machine is on the cycle twice",
)
@promises(
    lambda graph, result: all(
        len(result.cycle) == 0 for paid in all_payments(len(graph.weights)) if removes_envy(graph, paid)
    ),
    "there is no cycle if any payments work",
)
@promises(lambda graph, result: are_least(graph, result.payments), "the payments are the least")
def heaviest_paths(graph: EnvyGraph) -> Paths:
    """Pay each machine the weight of the heaviest path that leaves it: the least payments that are ≥ 0.

    This is Bellman-Ford. A cycle among the arcs that last raised each payment has positive weight, and there
    is one if round m still raises a payment.

    >>> heaviest_paths(EnvyGraph([[0, 2], [-3, 0]], [[1], [0]]))
    Paths(payments=(2, 0), cycle=())
    >>> heaviest_paths(EnvyGraph([[0, 2], [-1, 0]], [[1], [0]])).cycle
    (0, 1)
    """
    m = len(graph.weights)
    payments: list[Number] = [0] * m
    successor = [-1] * m
    raised_in = [0] * m
    paid: list[int] = []
    rounds = 0
    while True:
        invariant(lambda: has_come_to(graph, payments, successor, raised_in, paid, rounds, m, 0), "so far")
        invariant(lambda: 0 <= rounds < m and (rounds > 0 or not paid), "round m is the last")
        variant(lambda: m - rounds)
        rounds += 1
        for i, row in enumerate(graph.weights):
            invariant(
                lambda: has_come_to(graph, payments, successor, raised_in, paid, rounds, i, 0), "so far"
            )
            for k in graph.looks_at[i]:
                if TYPE_CHECKING:
                    invariant(
                        lambda: has_come_to(graph, payments, successor, raised_in, paid, rounds, i, turns()),
                        "so far",
                    )
                if payments[i] < row[k] + payments[k]:
                    if raised_in[i] == 0:
                        paid.append(i)
                    payments[i], successor[i], raised_in[i] = row[k] + payments[k], k, rounds
        if rounds not in raised_in:
            return Paths(tuple(payments), ())
        cycle = _find_cycle(tuple(successor), tuple(paid))
        if cycle:
            return Paths(tuple(payments), cycle)


@assumes(lambda graph: is_graph(graph))
@promises(
    lambda graph, result: all(
        result for paid in all_payments(len(graph.weights)) if removes_envy(graph, paid)
    ),
    "it is true if any payments work",
)
@promises(
    lambda graph, result: (
        not result or any(removes_envy(graph, paid) for paid in all_payments(len(graph.weights)))
    ),
    "it is true only then",
)
def has_payments(graph: EnvyGraph) -> bool:
    """Some payments meet every arc. Either answer rests on a witness that a contract has checked."""
    paths = heaviest_paths(graph)
    return not paths.cycle
