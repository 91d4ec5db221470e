"""Payments for every envy notion, or the cycle that rules them out (Theorems 7 and 8)."""

from typing import NamedTuple

from impl.contracts import ensure
from impl.spec.envy import Arcs, cycle_weight, removes_envy
from impl.spec.numbers import Number, every


class PositiveCycle(NamedTuple):
    """Machines that each look at the next, and whose arcs sum to more than zero."""

    machines: tuple[int, ...]


def _find_cycle(successor: dict[int, int]) -> tuple[int, ...]:
    first_reached_from: dict[int, int] = {}
    for origin in successor:
        walk, machine = [], origin
        while machine in successor and machine not in first_reached_from:
            first_reached_from[machine] = origin
            walk.append(machine)
            machine = successor[machine]
        if machine in walk:
            return tuple(walk[walk.index(machine) :])
    return ()


@ensure(
    lambda arcs, result: (
        cycle_weight(arcs, result.machines) > 0
        if isinstance(result, PositiveCycle)
        else removes_envy(arcs, result) & every(payment >= 0 for payment in result)
    ),
    "payments that remove all envy with nobody paying, or a cycle of positive weight",
)
def heaviest_paths(machines: int, arcs: Arcs) -> list[Number] | PositiveCycle:
    """Pay each machine the weight of the heaviest path that leaves it: the least payments that are ≥ 0.

    This is Bellman-Ford. A cycle among the arcs that last raised each payment has positive weight.

    >>> heaviest_paths(2, {(0, 1): 2, (1, 0): -3})
    [2, 0]
    >>> heaviest_paths(2, {(0, 1): 2, (1, 0): -1})
    PositiveCycle(machines=(0, 1))
    """
    payments: list[Number] = [0] * machines
    successor: dict[int, int] = {}
    raised = True
    while raised:
        raised = False
        for (i, j), weight in arcs.items():
            if payments[i] < weight + payments[j]:
                payments[i], successor[i], raised = weight + payments[j], j, True
        if cycle := _find_cycle(successor):
            return PositiveCycle(cycle)
    return payments


def has_payments(machines: int, arcs: Arcs) -> bool:
    """Some payments meet every arc. Either answer rests on a witness that a contract has checked."""
    return not isinstance(heaviest_paths(machines, arcs), PositiveCycle)
