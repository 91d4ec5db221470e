"""Assignments and payments as people give them: by index or by name, in Python or in a file."""

from fractions import Fraction

from fairspec._schedules.matrices import matrix_assignment, matrix_rows, named_counts
from fairspec._schedules.names import NameIndex, labelled, name_indices, placed
from fairspec._shared.options import MAX_DIGITS, exact_number
from impl.checking.verdicts import first_misplaced
from impl.errors import InputError
from impl.model.instance import Instance


def as_assignment(instance: Instance, given: object, place: str = "the assignment") -> tuple[int, ...]:
    """A machine index for each job, from a list, {job: machine}, {machine: [jobs]} or a table of counts."""
    m, n = instance.shape
    if (
        isinstance(given, list | tuple)
        and len(given) == n
        and all(type(i) is int and 0 <= i < m for i in given)
    ):
        return tuple(given)
    machines, jobs = name_indices(instance, place)
    if rows := matrix_rows(given):
        if counts := named_counts(rows, machines, jobs):
            return placed(counts.placements, machines, jobs)
        if found := matrix_assignment(rows, machines, jobs):
            return found
        raise InputError(
            f"{place} is a table, but does not fit the names or the size of the costs: "
            f"{len(machines.names)} machines and {len(jobs.names)} jobs"
        )
    pairs = labelled(given)
    if pairs and all(isinstance(held, list | tuple | set) for _, held in pairs):
        chosen = jobs.in_order((job, machine) for machine, held in pairs for job in held)
    else:
        chosen = jobs.one_each(given)
    return tuple(
        machines.index(key, f", for {job!r},", in_list=pairs is None)
        for job, key in zip(instance.jobs, chosen, strict=True)
    )


def as_payments(
    instance: Instance, given: object, place: str = "the list of payments", longest: int = MAX_DIGITS
) -> tuple[Fraction, ...]:
    """A payment for each machine, from a list or {machine: payment}."""
    amounts = NameIndex(instance.machines, "machine", place).one_each(given)
    return tuple(
        exact_number(amount, f"the payment of {machine!r}", longest)
        for machine, amount in zip(instance.machines, amounts, strict=True)
    )


def forbidden_use(instance: Instance, assignment: tuple[int, ...]) -> str | None:
    """The first forbidden pair that the assignment uses, in words."""
    job = first_misplaced(instance.allowed.tolist(), assignment)
    if job == len(assignment):
        return None
    return f"{instance.jobs[job]!r} is on {instance.machines[assignment[job]]!r}, which may not run it"
