"""Cells whose machines and jobs are known, and the last steps from them to an instance."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.costs import Costs, exact_costs
from fairspec._reading.grid import SAMPLE
from fairspec._reading.headings import says_total
from fairspec._reading.limits import MAX_NAME_LENGTH, limit_cells
from fairspec._reading.options import Options, settle, shown
from fairspec._reading.spelling import (
    BadCell,
    Blank,
    NotANumber,
    fraction_in,
    is_duration,
    is_name,
    is_number,
)
from fairspec._reading.totals import last_is_sum, unlikely_by_chance
from fairspec._shared.text import counted
from impl.errors import InputError
from impl.instance import Instance

_SURROGATE = re.compile("[\ud800-\udfff]")
_WITH_UNIT = re.compile(r"\d[\d.,]* ?(?:ms|s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?)\.?", re.I)


@dataclass(frozen=True)
class NamedCells:
    """Axis 0 is the rows as they were given, and axis 1 the columns. An axis without names has None."""

    cells: NDArray[Any]
    names: tuple[Sequence[str] | None, Sequence[str] | None] = (None, None)
    jobs_in_rows: bool = False
    # From a row and a column to, say, "line 3".
    place: Callable[[int, int], str] | None = None
    # From a row and a column to another way of reading a cell that is not a number.
    advice: Callable[[int, int], str] | None = None
    from_spreadsheet: bool = False
    delimiter: str = ""

    def kind(self, axis: int) -> str:
        return ("machine", "job")[axis != self.jobs_in_rows]

    def name(self, axis: int, at: int) -> str:
        names = self.names[axis]
        return f"{self.kind(axis)} {at}" if names is None else names[at]

    def where(self, row: int, column: int) -> str:
        place = self.place(row, column) if self.place else ""
        return place and f"{place}: "

    def without(self, axis: int, dropped: list[int]) -> "NamedCells":
        if not dropped:
            return self
        kept, names = np.delete(np.arange(self.cells.shape[axis]), dropped), list(self.names)
        if (old := names[axis]) is not None:
            names[axis] = [old[at] for at in kept.tolist()]

        def moved(tell: Callable[[int, int], str] | None) -> Callable[[int, int], str] | None:
            return tell and (lambda row, column: tell(row, kept[column]) if axis else tell(kept[row], column))

        cells = self.cells.take(kept, axis)
        return replace(
            self, cells=cells, names=(names[0], names[1]), place=moved(self.place), advice=moved(self.advice)
        )

    def complain(self, row: int, column: int, fault: BadCell) -> InputError:
        machine, job = (self.name(0, row), self.name(1, column))[:: -1 if self.jobs_in_rows else 1]
        cell = self.cells[row, column]
        content = "" if str(fault) == "is empty" else f", {shown(cell)},"
        message = f"{self.where(row, column)}the cost of {shown(job)} on {shown(machine)}{content} {fault}"
        if isinstance(fault, Blank):
            message += f"; to read such cells as forbidden pairs, use {settle('missing', 'forbidden')}"
            if row == column == 0 and self.advice and self.names == (None, None):
                message += f"; {self.advice(0, 0)}".rstrip("; ")
        elif isinstance(fault, NotANumber) and (advice := self._advice(row, column)):
            message += f"; {advice}"
        return InputError(message)

    def _advice(self, row: int, column: int) -> str:
        if isinstance(cell := self.cells[row, column], str) and _WITH_UNIT.fullmatch(cell):
            return "write all costs in one unit, without its name, or as durations like 1:30:00"
        if self.advice and (advice := self.advice(row, column)):
            return advice
        for axis, cells in enumerate((self.cells[row, :SAMPLE], self.cells[:SAMPLE, column])):
            if self.names[axis] and len(cells) > 1 and is_name(cells[0]) and not any(map(is_number, cells)):
                return f"to leave out that {('row', 'column')[axis]}, use {settle('ignore', 'NAME')}"
        return ""


def to_instance(table: NamedCells, options: Options) -> Instance:
    _require_cells(table)
    size = table.cells.size
    table = _without_named_totals(_without_ignored(table, options), options)
    _require_cells(table)
    limit_cells(*table.cells.shape)
    table = replace(table, names=(_distinct(table, 0, options), _distinct(table, 1, options)))
    costs = exact_costs(table.cells, options, table.complain, table.delimiter)
    if options.totals != "keep":
        table, costs = _without_sums(table, costs, options)
    if options.totals == "drop" and table.cells.size == size and not options.ignore:
        raise InputError("there are no totals to drop: none is named so, and no last row or column is a sum")
    for axis, names in enumerate(table.names):
        if names and "" in names:
            at = names.index("")
            place = table.where(at, 0) if axis == 0 else ""
            beside = f"after {shown(names[at - 1])}" if at else "that comes first"
            raise InputError(f"{place}the {table.kind(axis)} {beside} has no name")
    if table.jobs_in_rows:
        instance = Instance.from_units(costs.units.T, costs.denominator, costs.allowed.T, *table.names[::-1])
    else:
        instance = Instance.from_units(*costs, *table.names)
    return replace(instance, in_seconds=_holds_durations(table, options))


def _holds_durations(table: NamedCells, options: Options) -> bool:
    """A plain number beside durations is seconds, but beside hours and minutes that would surprise."""
    if options.durations != "h:mm":
        return any(map(is_duration, table.cells.flat[:SAMPLE]))
    timed = np.vectorize(is_duration, otypes=[bool])(table.cells)
    for row, column in np.argwhere(~timed) if timed.any() else ():
        if fraction_in(table.cells[row, column]):
            raise table.complain(
                row, column, BadCell("has no unit beside hours and minutes; write it as h:mm")
            )
    return bool(timed.any())


def _require_cells(table: NamedCells) -> None:
    if not table.cells.size:
        m, n = table.cells.shape[:: -1 if table.jobs_in_rows else 1]
        raise InputError(
            f"the table has {counted(m, 'machine')} and {counted(n, 'job')}; it needs at least one of each"
        )


def _without_ignored(table: NamedCells, options: Options) -> NamedCells:
    ignored = set(options.ignore)
    if not ignored:
        return table
    if unknown := ignored.difference(*(names or () for names in table.names)):
        raise InputError(f"there is no row or column {shown(min(unknown))} to ignore")
    for axis, names in enumerate(table.names):
        table = table.without(axis, [at for at, name in enumerate(names or ()) if name in ignored])
    return table


def ask_about_totals(place: str, finding: str) -> InputError:
    return InputError(
        f"{place}{finding}; drop it, or keep it as costs, with {settle('totals', 'drop', 'keep')}"
    )


def _without_named_totals(table: NamedCells, options: Options) -> NamedCells:
    # The margins of a pivot table are called All, and may be means.
    has_margins = all(names and names[-1] == "All" for names in table.names)
    if options.totals == "keep" or not (table.from_spreadsheet or options.totals or has_margins):
        return table
    for axis, names in enumerate(table.names):
        totals = [
            at for at, name in enumerate(names or ()) if says_total(name) or (has_margins and name == "All")
        ]
        # The only column of a table is its costs, whatever it is called.
        if len(totals) == table.cells.shape[axis]:
            continue
        if totals and options.totals is None:
            finding = f"the {('row', 'column')[axis]} {shown(table.name(axis, totals[0]))} looks like totals"
            raise ask_about_totals("" if axis else table.where(totals[0], 0), finding)
        table = table.without(axis, totals)
    return table


def _without_sums(table: NamedCells, costs: Costs, options: Options) -> tuple[NamedCells, Costs]:
    for axis, line in enumerate(("row", "column")):
        units, last = costs.units.T if axis else costs.units, table.cells.shape[axis] - 1
        name, is_named = table.name(axis, last), table.names[axis] is not None
        is_marked = says_total(name) or name.lower() in ("", "all")
        # Our own tables number their machines and jobs, and a hard instance may well hold a sum.
        is_open = table.from_spreadsheet and not (is_named and name == f"{table.kind(axis)} {last}")
        is_asked = options.totals == "drop" and not is_named
        if not (is_marked or is_open or is_asked) or not costs.allowed.take(last, axis).all():
            continue
        if not last_is_sum(units) or not (is_marked or is_asked or unlikely_by_chance(units)):
            continue
        if options.totals is None:
            finding = f"the last {line}{f', {shown(name)},' * is_named} is the sum of the others"
            raise ask_about_totals("" if axis else table.where(last, 0), f"{finding}, and looks like totals")
        table = table.without(axis, [last])
        costs = Costs(
            np.delete(costs.units, last, axis), costs.denominator, np.delete(costs.allowed, last, axis)
        )
    return table, costs


def _distinct(table: NamedCells, axis: int, options: Options) -> Sequence[str] | None:
    names, kind = table.names[axis], table.kind(axis)
    if names is None:
        return None
    if max(map(len, names)) > MAX_NAME_LENGTH:
        raise InputError(f"the name of a {kind} is past the limit of {MAX_NAME_LENGTH:,} characters")
    if _SURROGATE.search("".join(names)):
        raise InputError(f"the name {shown(next(filter(_SURROGATE.search, names)))} is not valid Unicode")
    if len(set(names)) == len(names):
        return names
    if options.repeated == "number":
        return numbered(names)
    seen = set()
    for at, name in enumerate(names):
        if name and name in seen:
            raise ask_about_repeat("" if axis else table.where(at, 0), f"the {kind} {shown(name)}")
        seen.add(name)
    return names


def ask_about_repeat(place: str, what: str) -> InputError:
    return InputError(
        f"{place}{what} is repeated; rename or remove one, or keep both with {settle('repeated', 'number')}"
    )


def numbered(names: Sequence[str]) -> list[str]:
    """The names made distinct.

    >>> numbered(["a", "a", "a (2)", "a"])
    ['a', 'a (3)', 'a (2)', 'a (4)']
    """
    taken, distinct = set(names), []
    counts: dict[str, int] = {}
    for name in names:
        count = counts.get(name, 0) + 1
        while count > 1 and f"{name} ({count})" in taken:
            count += 1
        counts[name] = count
        distinct.append(f"{name} ({count})" if count > 1 else name)
    return distinct
