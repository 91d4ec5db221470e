"""Why `heaviest_paths` ends, with the least payments or with a cycle that rules out all payments.

A machine's level is the round that last raised it. Its successor is at most one level lower, so if level m
is reached, the successors above some empty level form a cycle. An arc to a successor weighs at least the
difference of the two payments, and more unless the successor was raised earlier. So the cycle is positive.
"""

from collections.abc import Sequence

from impl.contracts import ghost
from impl.spec.envy import EnvyGraph, removes_envy
from impl.spec.numbers import Payments, all_payments, all_schedules


@ghost
def are_places(place: Sequence[int], trail: Sequence[int]) -> bool:
    """Each machine's place on the trail, or −1. So the trail has no repeat."""
    return all(0 <= i < len(place) and place[i] == at for at, i in enumerate(trail)) and all(
        at == -1 or (0 <= at < len(trail) and trail[at] == i) for i, at in enumerate(place)
    )


@ghost
def is_walk(successor: Sequence[int], trail: Sequence[int], start: int, origin: int, machine: int) -> bool:
    """From `start` on, the trail follows the successors from the origin to the machine."""
    stops = [*trail, machine]
    is_followed = all(successor[i] == stops[at + 1] for at, i in enumerate(trail) if at >= start)
    return 0 <= machine < len(successor) and start <= len(trail) and stops[start] == origin and is_followed


@ghost
def is_trap(successor: Sequence[int], trap: Sequence[int]) -> bool:
    """Whoever follows the successors from a machine that is marked 1 stays among those for ever."""
    return all(k >= 0 and trap[k] == 1 for i, k in enumerate(successor) if trap[i] == 1)


@ghost
def traps_miss(successor: Sequence[int], place: Sequence[int], origins: Sequence[int]) -> bool:
    """No trap has one of these origins, or a machine of the trail."""
    return all(
        all(trap[i] == 0 for i in origins) and all(trap[i] == 0 for i, at in enumerate(place) if at >= 0)
        for trap in all_schedules(2, len(successor))
        if is_trap(successor, trap)
    )


@ghost
def traps_keep(successor: Sequence[int], place: Sequence[int], start: int, origin: int, machine: int) -> bool:
    """A trap has no machine of an earlier walk, and this walk has left none."""
    return all(
        trap[origin] <= trap[machine]
        and all(at >= start and trap[machine] == 1 for i, at in enumerate(place) if at >= 0 and trap[i] == 1)
        for trap in all_schedules(2, len(successor))
        if is_trap(successor, trap)
    )


@ghost
def are_least(graph: EnvyGraph, payments: Payments) -> bool:
    """All payments that remove the envy, and in which nobody pays, are at least these."""
    machines = range(len(graph.weights))
    return all(
        all(payments[i] <= other[i] for i in machines)
        for other in all_payments(len(graph.weights))
        if removes_envy(graph, other) and all(amount >= 0 for amount in other)
    )


@ghost
def _was_raised_by(graph: EnvyGraph, payments: Payments, level: Sequence[int], i: int, k: int) -> bool:
    """What stays true of the arc that last raised machine i."""
    slack = graph.weights[i][k] + payments[k] - payments[i]
    is_earlier = (level[k], k) < (level[i], i)
    return 0 <= k < len(level) and level[k] >= level[i] - 1 and slack >= 0 and (slack > 0 or is_earlier)


@ghost
def has_come_to(
    graph: EnvyGraph,
    payments: Payments,
    successor: Sequence[int],
    level: Sequence[int],
    paid: Sequence[int],
    rounds: int,
    machine: int,
    arc: int,
) -> bool:
    """What holds when this round comes to this arc of this machine."""
    machines = range(len(graph.weights))
    last_turn = [rounds if (i, 0) < (machine, arc) else rounds - 1 for i in machines]
    return (
        all(payments[i] >= 0 and 0 <= level[i] <= last_turn[i] for i in machines)
        and all(
            _was_raised_by(graph, payments, level, i, k) if level[i] > 0 else k == -1
            for i, k in enumerate(successor)
        )
        and all(successor[i] in graph.looks_at[i] for i in machines if level[i] > 0)
        and all(i in paid for i in machines if level[i] > 0)
        and all(0 <= i < len(graph.weights) for i in paid)
        # An arc is met, unless its end has been raised since it was last tried.
        and all(
            payments[i] >= graph.weights[i][k] + payments[k]
            or level[k] >= (rounds if (i, at) < (machine, arc) else rounds - 1)
            for i in machines
            for at, k in enumerate(graph.looks_at[i])
        )
        and are_least(graph, payments)
    )
