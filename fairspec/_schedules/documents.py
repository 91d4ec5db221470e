"""Any form of an outcome, as a document with at least an "assignment"."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from fairspec._reading import Records, Source, load_document
from fairspec._reading.formats.frames import frame_library
from fairspec._reading.formats.sources import naming
from fairspec._schedules import as_assignment
from fairspec._schedules.columns import find_columns, titled_row
from fairspec._schedules.earlier import EarlierPlan, carried_over
from fairspec._schedules.matrices import Counts, matrix_assignment, matrix_rows, named_counts
from fairspec._schedules.names import Placement, labelled, name_indices, placed
from fairspec._schedules.sheets import Asserted, Sheet, frame_records
from fairspec._shared.options import keyed, whole_number
from fairspec._shared.units import Units
from impl.errors import InputError
from impl.model.instance import Instance

# Results are written in this format, and read in all up to it.
RESULT_FORMAT = 2

_KEYS = """format machines jobs left_out goods fairness alpha terms method assignment loads scheme payments
    shares needs_money rate currency transfers rounded objective makespan bound certificate status guarantee
    repair audited notes table rent dues dues_envy""".split()  # noqa: SIM905


def opened(given: Any) -> Records | dict[str, Any]:
    """The rows of a file or a frame, or else a document. Neither needs the table yet."""
    if frame_library(given):
        return frame_records(given)
    if isinstance(given, Records):
        return given
    if hasattr(type(given), "bundles"):
        given = given.to_dict()
    # An assignment by job may have a job that is called "assignment".
    held = given.get("assignment") if isinstance(given, Mapping) else None
    is_document = isinstance(held, list | tuple | Mapping) or getattr(held, "ndim", 0) in (1, 2)
    document = dict(given) if is_document else {"assignment": given}
    if (version := whole_number(document.get("format", 1), '"format"', 1)) > RESULT_FORMAT:
        raise InputError(
            f"the result has format {version}, and this version of fairspec reads up to {RESULT_FORMAT}"
        )
    return document


def jobs_listed(content: Records | dict[str, Any]) -> int:
    """About how many jobs something `opened` names one by one."""
    held = content if isinstance(content, Records) else content["assignment"]
    return len(held) if isinstance(held, list | tuple | Mapping) else 0


def asserted_in(instance: Instance, content: Records | dict[str, Any], agreed: Units | None) -> Asserted:
    """All that something `opened` says. What `check` would pass over is an error."""
    found = _from_rows(instance, content)
    if isinstance(found, Sheet):
        return found.asserted(agreed)
    if isinstance(found, Counts):
        return Asserted({"assignment": _whole(instance, found)}, unread=found.unread)
    return Asserted({**keyed(found, "the result", _KEYS), "assignment": found["assignment"]})


def whole_start(instance: Instance, given: Any) -> tuple[int, ...]:
    """The assignment alone, for just this table. What else is claimed does not matter to a start."""
    return _whole(instance, _from_rows(instance, opened(given)))


def as_start(instance: Instance, given: Any) -> EarlierPlan | tuple[int, ...]:
    """A plan that has names is carried over by them. Any other must fit the table."""
    if isinstance(given, EarlierPlan):
        return given
    found = _from_rows(instance, opened(given))
    if (placements := _placements(instance, found)) is None:
        return _whole(instance, found)
    plan = carried_over(instance, placements)
    # Numbers cannot tell which jobs have come or gone.
    if _are_numbered(instance.jobs, "job") and {*plan.copies} - {*instance.skipped} != {
        *(instance.copy_of or instance.jobs)
    }:
        return _whole(instance, found)
    return plan


def read_start(instance: Instance, source: Source) -> EarlierPlan | tuple[int, ...]:
    content = load_document(source)
    with naming(source):
        return as_start(instance, content)


def _from_rows(instance: Instance, content: Records | dict[str, Any]) -> Sheet | Counts | dict[str, Any]:
    """Rows are a table like the costs, or a `Sheet`."""
    if not isinstance(content, Records):
        return content
    names = name_indices(instance, "the schedule")
    if titled_row(content, *names) is None and (counts := named_counts(content, *names)):
        if _are_the_costs(instance, counts.placements):
            raise InputError("this is the table of costs; a schedule has the columns job and machine")
        return counts
    if assignment := matrix_assignment(content, *names):
        return {"assignment": assignment}
    if columns := find_columns(content, *names):
        return Sheet(instance, columns, content.delimiter)
    raise InputError(
        "this is no schedule for this table; one needs a column of its jobs and a column of its machines, "
        "or else a table of counts with the names or the size of the costs"
    )


def _are_the_costs(instance: Instance, placements: Sequence[Placement]) -> bool:
    total = sum(each.times for each in placements)
    return total > len(instance.jobs) and total * instance.denominator == sum(
        instance.units.sum(axis=1).tolist()
    )


def _whole(instance: Instance, found: Sheet | Counts | dict[str, Any]) -> tuple[int, ...]:
    if isinstance(found, dict):
        return as_assignment(instance, found["assignment"], "the start")
    return placed(found.placements, *name_indices(instance, "the schedule"))


def _placements(instance: Instance, found: Sheet | Counts | dict[str, Any]) -> Sequence[Placement] | None:
    """None for a plan that goes by position."""
    if not isinstance(found, dict):
        return found.placements
    given, machines, jobs = found["assignment"], found.get("machines"), found.get("jobs")
    if rows := matrix_rows(given):
        counts = named_counts(rows, *name_indices(instance, "the start"))
        return counts and counts.placements
    pairs = labelled(given)
    if pairs and all(isinstance(held, list | tuple | set) for _, held in pairs):
        machines, pairs = [name for name, _ in pairs], [(job, name) for name, held in pairs for job in held]
    elif pairs is None and all(isinstance(each, list | tuple) for each in (given, machines, jobs)):
        machines, jobs = (
            _names_for(machines, instance.machines, "machine"),
            _names_for(jobs, instance.jobs, "job"),
        )
        if len(jobs) == len(given):
            by_index = dict(enumerate(machines))
            pairs = [
                (job, by_index.get(i) if type(i) is int else i) for job, i in zip(jobs, given, strict=True)
            ]
    else:
        machines = []
    if not pairs or not all(isinstance(name, str) for pair in (*pairs, machines) for name in pair):
        return None
    return [
        *(Placement("", name, 0) for name in machines),
        *(Placement(str(job), name) for job, name in pairs),
    ]


def _are_numbered(names: Sequence[object], kind: str) -> bool:
    """Whether these are what a table without names is given."""
    return all(map(re.compile(rf"{kind} \d+(?: \(\d+\))?").fullmatch, map(str, names)))


def _names_for(stored: Any, own: Sequence[str], kind: str) -> Sequence[str]:
    """The stored names. But where only one side has names, as many are the same in the same order."""
    is_same = len(stored) == len(own) and _are_numbered(stored, kind) != _are_numbered(own, kind)
    return own if is_same else list(stored)
