"""What stands between a schedule and fairness, as amounts of which none may be positive."""

from collections.abc import Iterator
from itertools import combinations, permutations

from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.spec.efficiency import scaled_excess
from impl.spec.envy import EnvyGraph, cycle_weight
from impl.spec.numbers import Assignment, Costs, Number
from proofs.search.setting import SearchSetting

Cycle = tuple[int, ...]


def arcs(setting: SearchSetting, costs: Costs, schedule: Assignment) -> EnvyGraph:
    """The envy graph of the setting's notion."""
    alpha = 1 if setting.alpha == 1 else setting.alpha  # Integers are much faster than fractions.
    assert setting.notion.arcs is not None
    return setting.notion.arcs(costs, schedule, alpha, setting.goods)


def cycles(setting: SearchSetting, schedule: Assignment) -> Iterator[Cycle]:
    """Enough cycles of the envy graph that one is positive if any is.

    All arcs from one machine into idle machines weigh the same. So a cycle through two idle machines
    splits into two shorter ones of the same total weight.

    >>> list(cycles(SearchSetting(3, 1, "envy-free"), [0])), list(cycles(SearchSetting(3, 1, "cyclic"), [0]))
    ([(0, 1), (0, 2)], [(2, 1, 0)])
    """
    machines = range(setting.machines)
    if setting.notion.on_ring:
        if setting.machines > 1:
            yield tuple(reversed(machines))
        return
    busy = sorted(set(schedule))
    for size in range(1, len(busy) + 1):
        for first, *others in combinations(busy, size):
            for idle in [(), *((machine,) for machine in machines if machine not in busy)]:
                yield from ((first, *rest) for rest in permutations([*others, *idle]) if rest)


def obstacles(setting: SearchSetting, costs: Costs, schedule: Assignment) -> list[Number]:
    """Payments can make the schedule fair exactly when none of these is positive (Theorems 6 to 8)."""
    if not setting.notion.is_envy:
        return [obstacle(setting, costs, schedule, ())] if setting.notion.has_shares else []
    graph = arcs(setting, costs, schedule)
    return [cycle_weight(graph, cycle) for cycle in cycles(setting, schedule)]


def obstacle(setting: SearchSetting, costs: Costs, schedule: Assignment, cycle: Cycle) -> Number:
    """The amount that `why_unfair` names."""
    return cycle_weight(arcs(setting, costs, schedule), cycle) if cycle else scaled_excess(costs, schedule)


def why_unfair(setting: SearchSetting, costs: Costs, schedule: Assignment) -> Cycle | None:
    """On known numbers: a positive cycle, () if the total cost is too high, or None if payments exist."""
    if setting.notion.is_envy:
        return heaviest_paths(arcs(setting, costs, schedule)).cycle or None
    return () if setting.notion.has_shares and scaled_excess(costs, schedule) > 0 else None
