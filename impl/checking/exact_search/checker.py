"""The checker of an exact search: the `exact-search` claim.

It places the jobs that have a choice, one by one, and keeps the best that can still happen: each load if
its machine gets every remaining good and no remaining chore, and each cut's slack if the rest weigh least.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from impl.checking.copies import apart_from_pins, are_copies
from impl.checking.cuts import cuts_for, weight
from impl.checking.exact_search.space import (
    Best,
    Space,
    are_choices,
    hope,
    is_best,
    is_lowered,
    lists_the_free_jobs,
    lists_the_options,
    makes,
    passes_at_the_leaf,
)
from impl.checking.rivals import every_job_has_a_machine, has_payments_up_to_one, within_pins
from impl.contracts import assumes, equals, invariant, promises, require, variant
from impl.mechanisms.heaviest_paths import has_payments
from impl.spec.envy import ef1_arcs, efx_arcs, removes_envy
from impl.spec.numbers import Assignment, Costs, Number, Truth, all_schedules
from impl.spec.portions import paced_costs
from impl.spec.rivals import Allowed, Fairness, asks_up_to_one, is_allowed, is_trade, no_rival_beats
from impl.spec.schedules import is_schedule
from impl.spec.terms import Terms, are_paced_terms, is_distinct


class Shortest(NamedTuple):
    """The largest pace·(busy + load) and, if that is below the ceiling, the schedule."""

    makespan: Number
    schedule: Assignment


@assumes(lambda space: lists_the_options(space), "the options")
@assumes(lambda space: lists_the_free_jobs(space), "the free jobs")
@assumes(lambda space, choices: are_choices(space, choices), "choices")
@promises(lambda space, result: is_schedule(space.costs, result), "a schedule")
@promises(lambda space, result: is_allowed(result, space.allowed), "allowed pairs")
@promises(lambda space, choices, result: makes(space, result, choices, 0), "it makes the choices")
def completed(space: Space, choices: Sequence[int]) -> list[int]:
    """The schedule that makes these choices."""
    schedule = [machines[0] for machines in space.options]
    for at, job in enumerate(space.free):
        invariant(lambda: is_schedule(space.costs, schedule) and is_allowed(schedule, space.allowed))
        invariant(lambda: all(schedule[space.free[k]] == choices[k] for k in range(at)))
        schedule[job] = choices[at]
    return schedule


@assumes(lambda space: lists_the_options(space), "the options")
@assumes(lambda space, job, loads: 0 <= job < len(space.costs[0]) and len(loads) == len(space.costs))
@equals(lambda space, job, loads: [load - hope(space, i, job) for i, load in enumerate(loads)])
def without(space: Space, job: int, loads: Sequence[Number]) -> list[Number]:
    """The loads once no machine hopes for this job."""
    lowered, times = list(loads), space.times
    for at, machine in enumerate(space.options[job]):
        if TYPE_CHECKING:
            invariant(lambda: is_lowered(lowered, space, job, loads, at))
        if times[machine][job] < 0:
            lowered[machine] = loads[machine] - times[machine][job]
    return lowered


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda fairness: asks_up_to_one(fairness))
@promises(
    lambda costs, assignment, fairness, result: result == has_payments_up_to_one(costs, assignment, fairness),
    "it is true exactly when some payments will do",
)
def can_be_fair_up_to_one(costs: Costs, assignment: Assignment, fairness: Fairness) -> Truth:
    """Whether some payments, which without money are zero, make it EFX if that is asked for, or else EF1."""
    if fairness.efx:
        graph = efx_arcs(costs, assignment, fairness.goods)
    else:
        graph = ef1_arcs(costs, assignment, fairness.goods)
    if fairness.money:
        return has_payments(graph)
    return removes_envy(graph, [0] * len(costs))


@assumes(lambda space: lists_the_options(space), "the options")
@assumes(lambda space: lists_the_free_jobs(space), "the free jobs")
@assumes(lambda space, choices: are_choices(space, choices), "choices")
@promises(
    lambda space, choices, result: all(
        result == passes_at_the_leaf(space, schedule)
        for schedule in all_schedules(len(space.costs), len(space.costs[0]))
        if is_allowed(schedule, space.allowed) and makes(space, schedule, choices, 0)
    ),
    "it judges the schedule that makes the choices",
)
def passes_up_to_one(space: Space, choices: Sequence[int]) -> Truth:
    """No cuts decide EF1 and EFX, so a schedule is judged once it is whole."""
    if not asks_up_to_one(space.fairness):
        return True
    schedule = completed(space, choices)
    return can_be_fair_up_to_one(paced_costs(space.costs, schedule, space.paces), schedule, space.fairness)


@assumes(lambda space: lists_the_options(space), "the options")
@assumes(lambda space: lists_the_free_jobs(space), "the free jobs")
@assumes(lambda space, choices: are_choices(space, choices), "choices")
@promises(
    lambda space, choices, result: all(
        result == is_distinct(space.first_copies, schedule)
        for schedule in all_schedules(len(space.costs), len(space.costs[0]))
        if is_allowed(schedule, space.allowed) and makes(space, schedule, choices, 0)
    ),
    "it judges the schedule that makes the choices",
)
def parts_copies(space: Space, choices: Sequence[int]) -> bool:
    """Whether the whole schedule keeps copies apart. `has_a_copy` sees only those that have a choice."""
    if len(space.first_copies) == 0:
        return True
    schedule = completed(space, choices)
    return is_distinct(space.first_copies, schedule)


@assumes(lambda space, left, choices: 0 < left <= len(space.free) == len(choices))
def has_a_copy(space: Space, left: int, choices: Sequence[int], machine: int) -> bool:
    """The machine was chosen for a copy of the job that is placed next."""
    return any(
        choices[at] == machine and are_copies(space.first_copies, space.free[left - 1], space.free[at])
        for at in range(left, len(choices))
    )


@assumes(lambda space: lists_the_options(space), "the options")
@assumes(lambda space: lists_the_free_jobs(space), "the free jobs")
@assumes(lambda space, choices: are_choices(space, choices), "choices")
@assumes(lambda space, left, loads: 0 <= left <= len(space.free) and len(loads) == len(space.costs))
@assumes(
    lambda space: (
        len(space.excesses) == len(space.free) and all(len(row) == len(space.costs) for row in space.excesses)
    ),
    "excesses for each free job and machine",
)
@assumes(
    lambda space, slacks: all(
        len(space.excesses[at][i]) == len(slacks) and all(excess >= 0 for excess in space.excesses[at][i])
        for at, job in enumerate(space.free)
        for i in range(len(space.costs))
        if space.allowed[i][job]
    ),
    "no weight below the least",
)
@promises(
    lambda space, left, choices, loads, slacks, ceiling, result: is_best(
        result, range(len(loads)), space, left, choices, loads, slacks, ceiling
    ),
    "it is the best",
)
def place(
    space: Space,
    left: int,
    choices: Sequence[int],
    loads: Sequence[Number],
    slacks: Sequence[Number],
    ceiling: Number,
) -> Best:
    """The best way to place the first `left` free jobs within the slacks, and below the ceiling."""
    if TYPE_CHECKING:
        variant(lambda: left)
    best, longest = Best(ceiling, ()), max(loads)
    if longest >= ceiling or (slacks and min(slacks) < 0):
        return best
    if left == 0:
        if not parts_copies(space, choices):
            return best
        return Best(longest, choices) if passes_up_to_one(space, choices) else best
    job, excesses = space.free[left - 1], space.excesses[left - 1]
    bare, options = without(space, job, loads), space.options[job]
    neediest = max(options, key=bare.__getitem__)
    for at, machine in enumerate(options):
        if TYPE_CHECKING:
            invariant(
                lambda: is_best(best, options[:at], space, left, choices, loads, slacks, ceiling),
                "the best so far",
            )
        load = bare[machine] + space.times[machine][job]
        # Looking at two loads first spares most copies of them all.
        if (
            load < best.makespan
            and (machine == neediest or bare[neediest] < best.makespan)
            and not (space.first_copies and has_a_copy(space, left, choices, machine))
        ):
            placed = [*bare[:machine], load, *bare[machine + 1 :]]
            remaining = [slack - excess for slack, excess in zip(slacks, excesses[machine], strict=True)]
            chosen = [*choices[: left - 1], machine, *choices[left:]]
            found = place(space, left - 1, chosen, placed, remaining, best.makespan)
            if found.makespan < best.makespan:
                best = found
    return best


@require(lambda costs, allowed: len(allowed) == len(costs) and len(allowed[0]) == len(costs[0]))
@require(lambda costs, terms, paces: are_paced_terms(costs, terms, paces), "terms")
@require(lambda fairness: fairness.denominator > 0)
@require(
    lambda costs, fairness, trades: all(is_trade(len(costs), fairness, each) for each in trades), "trades"
)
@promises(
    lambda costs, allowed, fairness, terms, paces, result: no_rival_beats(
        result.makespan, costs, allowed, fairness, terms, paces
    ),
    "no rival beats the result",
)
def search_below(
    costs: Costs,
    allowed: Allowed,
    fairness: Fairness,
    terms: Terms,
    paces: Sequence[int],
    trades: Sequence[Sequence[int]],
    ceiling: Number,
) -> Shortest:
    """The shortest schedule that meets `cuts_for` and keeps copies apart, or the ceiling if that is less.

    No fair schedule beats it. Where envy needs `trades`, only those that are named are ruled out. Every
    other notion is decided.

    >>> costs, allowed = [[4, 4], [5, 7]], [[True, True], [True, True]]
    >>> terms = Terms([1, 1], [0, 0], [0, 0], [2, 2], [-1, -1])
    >>> search_below(costs, allowed, Fairness(True, False, False, 1, 1), terms, [1, 1], [], 8)
    Shortest(makespan=5, schedule=[1, 0])
    """
    m, n = len(costs), len(costs[0])
    usable = apart_from_pins(within_pins(allowed, terms.pinned), terms.first_copies, terms.pinned)
    if not every_job_has_a_machine(usable):
        return Shortest(ceiling, ())
    options = [[i for i in range(m) if usable[i][job]] for job in range(n)]
    free = [job for job in range(n) if len(options[job]) > 1]
    cuts = cuts_for(costs, fairness, terms, paces, trades)
    least = [[min(weight(costs, cut, i, job) for i in options[job]) for cut in cuts] for job in range(n)]
    excesses = [
        [
            [weight(costs, cut, i, job) - least[job][k] for k, cut in enumerate(cuts)] if may[job] else []
            for i, may in enumerate(usable)
        ]
        for job in free
    ]
    times = [[paces[i] * cost for cost in row] for i, row in enumerate(costs)]
    loads = [
        paces[i] * terms.busy[i]
        + sum(row[job] for job in range(n) if usable[i][job] and (row[job] < 0 or len(options[job]) == 1))
        for i, row in enumerate(times)
    ]
    slacks = [cut.limit - sum(row[k] for row in least) for k, cut in enumerate(cuts)]
    space = Space(costs, times, fairness, paces, usable, options, free, excesses, terms.first_copies)
    best = place(space, len(free), [options[job][0] for job in free], loads, slacks, ceiling)
    if best.makespan == ceiling:
        return Shortest(ceiling, ())
    return Shortest(best.makespan, completed(space, best.choices))
