"""A team's terms, the schedules that meet them, and the objective under them."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from impl.contracts import assumes, invariant, promises
from impl.spec.numbers import Assignment, Costs, Number, largest
from impl.spec.schedules import by_bundle, is_schedule, loads


class Terms(NamedTuple):
    """For each machine: its portion, the signed load that it has already, and limits on its number of jobs.

    For each job: the machine that it is pinned to, or a negative number if it is free.

    `first_copies` is empty unless nobody may take two copies of one job. Then it has, for each job, the place
    of that job's first copy, or a negative number if there are no others.
    """

    portions: Sequence[Number]
    busy: Sequence[Number]
    min_jobs: Sequence[int]
    max_jobs: Sequence[int]
    pinned: Sequence[int]
    first_copies: Sequence[int] = ()


def are_portions(costs: Costs, portions: Sequence[Number]) -> bool:
    """Each machine has a positive portion. Half time is half the portion of full time."""
    return len(portions) == len(costs) and all(portion > 0 for portion in portions)


def are_terms(costs: Costs, terms: Terms) -> bool:
    """The terms are of this table's size."""
    return (
        are_portions(costs, terms.portions)
        and len(terms.busy) == len(terms.min_jobs) == len(terms.max_jobs) == len(costs)
        and len(terms.first_copies) <= len(terms.pinned) == len(costs[0])
    )


@assumes(lambda copies: all(count >= 0 for count in copies))
@promises(lambda copies, result: all(0 <= job < len(copies) for job in result), "each is a copy of a job")
@promises(
    lambda copies, result: all(
        sum(1 for other in result if other == job) == count for job, count in enumerate(copies)
    ),
    "each job has as many copies as was asked",
)
@promises(
    lambda result: all(result[at - 1] <= job for at, job in enumerate(result) if at > 0),
    "the copies are in the jobs' order",
)
def originals(copies: Sequence[int]) -> list[int]:
    """The job that each copy is of. A copy has that job's costs, and is then a job like any other.

    >>> originals([2, 1])
    [0, 0, 1]
    """
    jobs: list[int] = []
    for job, count in enumerate(copies):
        invariant(lambda: all(0 <= j < job and (at == 0 or jobs[at - 1] <= j) for at, j in enumerate(jobs)))
        invariant(lambda: all(jobs.count(j) == (k if j < job else 0) for j, k in enumerate(copies)))
        jobs.extend([job] * count)
    return jobs


@assumes(lambda machines, assignment: machines >= 0 and all(0 <= at < machines for at in assignment))
def job_counts(machines: int, assignment: Assignment) -> list[Number]:
    """How many jobs each machine has."""
    return by_bundle(machines, assignment, [1] * len(assignment))


@assumes(lambda first_copies, assignment, job: 0 <= job < len(first_copies) <= len(assignment))
def is_repeat(first_copies: Sequence[int], assignment: Assignment, job: int) -> bool:
    """An earlier copy of this job is on the same machine."""
    first = first_copies[job]
    return first >= 0 and any(
        first_copies[other] == first and assignment[other] == assignment[job] for other in range(first, job)
    )


@assumes(lambda first_copies, assignment: len(first_copies) <= len(assignment))
def is_distinct(first_copies: Sequence[int], assignment: Assignment) -> bool:
    """No machine has two copies of one job.

    >>> [is_distinct([-1, 1, 1], each) for each in ([0, 0, 1], [0, 1, 1])]
    [True, False]
    """
    return all(not is_repeat(first_copies, assignment, job) for job in range(len(first_copies)))


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, terms: are_terms(costs, terms))
def meets_terms(costs: Costs, assignment: Assignment, terms: Terms) -> bool:
    """Each pinned job is on its machine, each machine is within its limits, and copies are kept apart.

    >>> two_each = Terms([1, 1], [0, 0], [0, 0], [2, 2], [-1, -1, 1])
    >>> [meets_terms([[1, 1, 1]] * 2, each, two_each) for each in ([0, 0, 1], [1, 1, 1], [1, 0, 0])]
    [True, False, False]
    """
    counts = job_counts(len(costs), assignment)
    return (
        all(pin < 0 or assignment[job] == pin for job, pin in enumerate(terms.pinned))
        and all(terms.min_jobs[i] <= count and count <= terms.max_jobs[i] for i, count in enumerate(counts))
        and is_distinct(terms.first_copies, assignment)
    )


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, terms: are_terms(costs, terms))
def finishes(costs: Costs, assignment: Assignment, terms: Terms) -> list[Number]:
    """All that each machine has to do, over its portion: a half-timer takes twice as long."""
    return [
        (terms.busy[i] + load) * Fraction(1, terms.portions[i])
        for i, load in enumerate(loads(costs, assignment))
    ]


@assumes(lambda costs, assignment: is_schedule(costs, assignment))
@assumes(lambda costs, terms: are_terms(costs, terms))
def latest_finish(costs: Costs, assignment: Assignment, terms: Terms) -> Number:
    """The objective. It is the makespan if all portions are 1 and nobody is busy.

    >>> print(latest_finish([[4, 4], [3, 3]], [0, 1], Terms([2, 1], [6, 0], [0, 0], [2, 2], [-1, -1])))
    5
    """
    return largest(finishes(costs, assignment, terms))


def are_paced_terms(costs: Costs, terms: Terms, paces: Sequence[int]) -> bool:
    """Each pace is one positive multiple of 1 over the portion. Whole paces keep the checks in integers."""
    return (
        are_terms(costs, terms)
        and len(paces) == len(costs)
        and all(
            pace > 0 and pace * terms.portions[i] == paces[0] * terms.portions[0]
            for i, pace in enumerate(paces)
        )
    )
