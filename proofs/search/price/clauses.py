"""What a witness must satisfy for each schedule: it is long, or no payments make it fair."""

import math
from itertools import permutations

import z3

from impl.spec.schedules import loads
from proofs.search.formulas import any_of, has_many_cycles, is_unfair
from proofs.search.obstacles import obstacles
from proofs.search.price.reductions import ReducedCase
from proofs.search.setting import Schedule, SearchSetting
from proofs.symbolic.numbers import formula

_MOST_MACHINES_FOR_GROUPS = 8
_LARGEST_GROUP = 120


def _is_long(case: ReducedCase, schedule: Schedule) -> z3.BoolRef:
    return any_of(load >= case.level for load in loads(case.costs, schedule))


def schedule_clause(setting: SearchSetting, case: ReducedCase, schedule: Schedule) -> z3.BoolRef:
    """The schedule is long or unfair."""
    return any_of([_is_long(case, schedule), is_unfair(setting, case.costs, schedule)])


def reassignments(setting: SearchSetting, schedule: Schedule) -> list[Schedule]:
    """Every way to hand the same bundles to machines, or none if stating them together does not pay."""
    busy = sorted(set(schedule))
    too_many = (
        setting.machines > _MOST_MACHINES_FOR_GROUPS
        or math.perm(setting.machines, len(busy)) > _LARGEST_GROUP
    )
    if too_many or has_many_cycles(setting, schedule) or not setting.notion.compares_all_pairs:
        return []
    return [
        tuple(holders[busy.index(machine)] for machine in schedule)
        for holders in permutations(range(setting.machines), len(busy))
    ]


def group_clauses(setting: SearchSetting, case: ReducedCase, group: list[Schedule]) -> list[z3.BoolRef]:
    """The clauses of all the `reassignments` of some bundles, and two facts that Z3 is very slow to see.

    One of them, the cheapest, is envy-freeable (Theorem 7). And a cycle that is positive under a weaker
    notion is positive under envy-freeness. Both hold of every instance, so they exclude none.
    """
    strict, clauses, envious = setting.envy_free, [], []
    for schedule in group:
        positive = [formula(amount > 0) for amount in obstacles(strict, case.costs, schedule)]
        envious.append(any_of(positive))
        clauses.append(any_of([long := _is_long(case, schedule), envious[-1]]))
        if setting != strict:
            weaker = [formula(amount > 0) for amount in obstacles(setting, case.costs, schedule)]
            clauses += [any_of([long, *weaker]), *map(z3.Implies, weaker, positive)]
    return [*clauses, any_of(map(z3.Not, envious))]
