"""Any form of an outcome, as a document with at least an "assignment"."""

from collections.abc import Mapping
from typing import Any

from fairspec._reading import Records, Source, load_document
from fairspec._reading.formats.frames import frame_library
from fairspec._reading.formats.sources import naming
from fairspec._schedules import as_assignment
from fairspec._schedules.matrices import matrix_assignment
from fairspec._schedules.names import NameIndex
from fairspec._schedules.sheets import Asserted, Sheet, frame_records
from fairspec._shared.options import keyed, whole_number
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


def asserted_in(instance: Instance, content: Records | dict[str, Any]) -> Asserted:
    """All that something `opened` says. What `check` would pass over is an error."""
    if isinstance(found := _from_rows(instance, content), Sheet):
        return found.asserted()
    return Asserted({**keyed(found, "the result", _KEYS), "assignment": found["assignment"]})


def as_start(instance: Instance, given: Any) -> tuple[int, ...]:
    """The assignment alone. What else is claimed does not matter to a start."""
    if isinstance(found := _from_rows(instance, opened(given)), Sheet):
        return found.assignment()
    return as_assignment(instance, found["assignment"], "the start")


def read_start(instance: Instance, source: Source) -> tuple[int, ...]:
    content = load_document(source)
    with naming(source):
        return as_start(instance, content)


def _from_rows(instance: Instance, content: Records | dict[str, Any]) -> Sheet | dict[str, Any]:
    """Rows are a 0/1 table or a `Sheet`."""
    if not isinstance(content, Records):
        return content
    names = (
        NameIndex(instance.machines, "machine", "the schedule"),
        NameIndex(instance.jobs, "job", "the schedule"),
    )
    assignment = matrix_assignment(content, *names)
    return {"assignment": assignment} if assignment else Sheet(instance, content)
