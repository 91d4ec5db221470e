"""What `check` decides, from plain lists. The claim `verdicts` ties each answer to its definition."""

from collections.abc import Sequence
from typing import NamedTuple

from impl.contracts import assumes, promises
from impl.spec.envy import EnvyGraph, is_graph
from impl.spec.numbers import Assignment, Costs, Number, Payments
from impl.spec.portions import overloads_by_portion
from impl.spec.schedules import as_costs, bundle_table, is_schedule
from impl.spec.terms import Terms, are_portions, job_counts


class Overload(NamedTuple):
    """A machine, and Σs times the amount by which it exceeds its fair share."""

    machine: int
    scaled: Number


class Envy(NamedTuple):
    """An arc, and a multiple of the amount by which the payments fall short on it."""

    envier: int
    envied: int
    scaled: Number


@assumes(lambda entries, allowed: len(allowed) == len(entries))
@assumes(lambda entries, allowed: all(len(row) == len(entries[0]) for row in allowed))
@assumes(lambda entries, allowed: all(any(row[job] for row in allowed) for job in range(len(entries[0]))))
@promises(
    lambda entries, result: len(result) == len(entries) and len(result[0]) == len(entries[0]),
    "the table keeps its size",
)
@promises(
    lambda entries, allowed, goods, result: all(
        result[i][job] == (-entry if goods else entry)
        for i, row in enumerate(entries)
        for job, entry in enumerate(row)
        if allowed[i][job]
    ),
    "an allowed pair has its cost, or minus its value",
)
@promises(
    lambda allowed, result: all(
        all(row[job] <= cost for row in result)
        and any(allowed[k][job] and row[job] == cost for k, row in enumerate(result))
        for i, own in enumerate(result)
        for job, cost in enumerate(own)
        if not allowed[i][job]
    ),
    "a forbidden pair counts as its job's dearest allowed one",
)
def judged_costs(entries: Costs, allowed: Sequence[Sequence[bool]], goods: bool) -> Costs:
    """The table on which fairness is judged, from a user's costs or values.

    >>> judged_costs([[0, 2], [3, 4], [5, 6]], [[False, True], [True, True], [True, True]], goods=True)
    [[-3, -2], [-3, -4], [-5, -6]]
    """
    signed = as_costs(entries) if goods else entries
    if all(all(row) for row in allowed):
        return signed
    machines, jobs = range(len(entries)), range(len(entries[0]))
    dearest = [max(signed[i][job] for i in machines if allowed[i][job]) for job in jobs]
    return [
        [cost if may else other for cost, may, other in zip(row, permits, dearest, strict=True)]
        for row, permits in zip(signed, allowed, strict=True)
    ]


@assumes(lambda allowed, assignment: all(len(row) == len(assignment) for row in allowed))
@promises(lambda assignment, result: 0 <= result <= len(assignment), "it is a job, or their number")
@promises(
    lambda allowed, assignment, result: all(
        0 <= assignment[job] < len(allowed) and allowed[assignment[job]][job] for job in range(result)
    ),
    "each earlier job is on a machine that may run it",
)
@promises(
    lambda allowed, assignment, result: (
        result == len(assignment)
        or not (0 <= assignment[result] < len(allowed) and allowed[assignment[result]][result])
    ),
    "this job is not",
)
def first_misplaced(allowed: Sequence[Sequence[bool]], assignment: Assignment) -> int:
    """The first job that is not on a machine that may run it. If there is none, the number of jobs.

    >>> first_misplaced([[True, False], [True, True]], [0, 0])
    1
    """
    for job, machine in enumerate(assignment):
        if not (0 <= machine < len(allowed) and allowed[machine][job]):
            return job
    return len(assignment)


@assumes(lambda allowed, pinned: all(len(row) == len(pinned) for row in allowed))
def usable_pairs(allowed: Sequence[Sequence[bool]], pinned: Sequence[int]) -> list[list[bool]]:
    """The allowed pairs that no pin rules out.

    >>> usable_pairs([[True, True], [False, True]], [-1, 1])
    [[True, False], [False, True]]
    """
    return [
        [may and (pin < 0 or pin == i) for may, pin in zip(row, pinned, strict=True)]
        for i, row in enumerate(allowed)
    ]


@assumes(lambda terms: len(terms.min_jobs) == len(terms.max_jobs))
@assumes(lambda terms, assignment: all(0 <= machine < len(terms.min_jobs) for machine in assignment))
@promises(lambda terms, result: 0 <= result <= len(terms.min_jobs), "it is a machine, or their number")
@promises(
    lambda terms, assignment, result: all(
        (terms.min_jobs[i] <= count and count <= terms.max_jobs[i]) == (i < result)
        for i, count in enumerate(job_counts(len(terms.min_jobs), assignment))
        if i <= result
    ),
    "each earlier machine is within its limits, and this one is not",
)
def first_outside_limits(terms: Terms, assignment: Assignment) -> int:
    """The first machine with too few or too many jobs. If there is none, the number of machines."""
    for i, count in enumerate(job_counts(len(terms.min_jobs), assignment)):
        if count < terms.min_jobs[i] or count > terms.max_jobs[i]:
            return i
    return len(terms.min_jobs)


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, payments: len(payments) == len(costs))
@assumes(lambda costs, portions: are_portions(costs, portions))
@promises(lambda costs, result: 0 <= result.machine < len(costs), "it names a machine")
@promises(
    lambda costs, assignment, payments, portions, result: (
        result.scaled == overloads_by_portion(costs, assignment, payments, portions)[result.machine]
    ),
    "the amount is that machine's",
)
@promises(
    lambda costs, assignment, payments, portions, result: all(
        other < result.scaled if i < result.machine else other <= result.scaled
        for i, other in enumerate(overloads_by_portion(costs, assignment, payments, portions))
    ),
    "it is the first of the worst off",
)
def worst_overload(
    costs: Costs, assignment: Assignment, payments: Payments, portions: Sequence[Number]
) -> Overload:
    """The machine that is worst off against its fair share. The payments are proportional unless it is over.

    >>> worst_overload([[2], [2]], [0], [0, 0], [1, 1])
    Overload(machine=0, scaled=2)
    """
    overloads = overloads_by_portion(costs, assignment, payments, portions)
    worst = max(range(len(costs)), key=lambda i: overloads[i])
    return Overload(worst, overloads[worst])


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@promises(lambda costs, result: len(result) == len(result[0]) == len(costs), "it is m by m")
def relaxed_table(costs: Costs, assignment: Assignment, numerator: Number, denominator: Number) -> Costs:
    """The bundle table with each machine's own bundle discounted by α, times α's denominator.

    Plain envy on this table is α-envy on the schedule, and integers stay integers.

    >>> relaxed_table([[1, 2, 3], [4, 5, 6]], [0, 1, 0], 1, 10)
    [[4, 20], [100, 5]]
    """
    return [
        [(numerator if i == k else denominator) * cost for k, cost in enumerate(row)]
        for i, row in enumerate(bundle_table(costs, assignment))
    ]


@assumes(lambda graph: is_graph(graph))
@assumes(lambda graph, paid: len(paid) == len(graph.weights))
@promises(
    lambda result: result.scaled > 0 or result.scaled == result.envier == result.envied == 0,
    "the amount is positive, or all is 0",
)
@promises(
    lambda graph, paid, scale, result: all(
        scale * row[k] - paid[i] + paid[k] <= result.scaled
        for i, row in enumerate(graph.weights)
        for k in graph.looks_at[i]
    ),
    "no arc falls shorter",
)
@promises(
    lambda graph, paid, scale, result: (
        result.scaled == 0
        or (
            0 <= result.envier < len(paid)
            and result.envied in graph.looks_at[result.envier]
            and result.scaled
            == scale * graph.weights[result.envier][result.envied] - paid[result.envier] + paid[result.envied]
        )
    ),
    "a positive amount is that of its arc",
)
def worst_envy(graph: EnvyGraph, paid: Payments, scale: Number) -> Envy:
    """The first arc on which the payments `paid` / `scale` fall shortest. The amount is 0 if they meet all.

    >>> worst_envy(EnvyGraph([[0, 2], [-3, 0]], [[1], [0]]), [1, 0], 2)
    Envy(envier=0, envied=1, scaled=3)
    """
    worst = Envy(0, 0, 0)
    for i, row in enumerate(graph.weights):
        for k in graph.looks_at[i]:
            amount = scale * row[k] - paid[i] + paid[k]
            if amount > worst.scaled:
                worst = Envy(i, k, amount)
    return worst
