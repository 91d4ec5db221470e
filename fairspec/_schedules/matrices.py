"""An assignment as a table like the costs, that says how often each machine has each job."""

import numbers
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from fairspec._reading.cells.kinds import SAMPLE
from fairspec._reading.cells.spelling import fraction_in, is_blank
from fairspec._reading.options import listing, shown
from fairspec._reading.shape.headings import heading, says_total, term_in
from fairspec._schedules.names import NameIndex, Placement
from fairspec._shared.tables import uninert
from impl.errors import InputError

_MARKS = {"x": 1, "×": 1, "✓": 1, "✔": 1, "true": 1, "yes": 1, "false": 0, "no": 0}
_TIMES = re.compile(r"^[x×] ?(?=\d)|(?<=\d) ?[x×]$")

Rows = Sequence[Sequence[object]]


class Counts(NamedTuple):
    """A table with names on both sides. `unread` has the places that hold something else."""

    placements: list[Placement]
    unread: list[str]


def count_in(cell: object) -> int | None:
    """None for what is not a count.

    >>> [count_in(cell) for cell in ("", "X", "3.0", "×2", True, "0.5", -1)]
    [0, 1, 3, 2, 1, None, None]
    """
    if isinstance(cell, bool | np.bool_):
        return int(cell)
    if isinstance(cell, str):
        if (text := cell.strip().lower()) in _MARKS:
            return _MARKS[text]
        cell = _TIMES.sub("", text)
    is_real = isinstance(cell, numbers.Real | Decimal) and cell == cell
    if (value := fraction_in(cell)) is None:
        return 0 if not is_real and is_blank(cell) else None
    return int(value) if value.denominator == 1 and value >= 0 else None


def _mark(cell: object) -> bool | None:
    """None for what is neither 0 nor 1."""
    return bool(count) if (count := count_in(cell)) in (0, 1) else None


def named_counts(rows: Rows, machines: NameIndex, jobs: NameIndex) -> Counts | None:
    """None unless a row has names of one kind with counts below them, and a column has the other kind."""
    named = (at for at, row in enumerate(rows[:SAMPLE]) if _known(machines, row) or _known(jobs, row))
    if (top := next(named, None)) is None:
        return None
    columns = list(zip_longest(*rows[top:], fillvalue=""))
    ways = [(_fit(rows[:top], columns, *sides), sides) for sides in ((machines, jobs), (jobs, machines))]
    (worse, _), ((score, at), (across, down)) = sorted(ways, key=lambda way: way[0])
    if score == worse[0]:
        return None
    labels, found = columns.pop(at)[1:], Counts([], ["the lines above the header"] * (top > 0))
    totals = {label for label in labels if says_total(str(label)) and not _known(down, [label])}
    found.unread.extend(["the row of totals"] * bool(totals))
    for name, *cells in columns:
        counts = list(map(count_in, cells))
        is_aside = not name or says_total(str(name)) or term_in(str(name)) or heading(name) == "label"
        if not _known(across, [name]) and (is_aside or not any(counts)):
            found.unread.extend([f"the column {shown(name)}"] * (counts.count(0) < len(counts)))
            continue
        for label, cell, times in zip(labels, cells, counts, strict=True):
            job, machine = (uninert(str(x)) for x in ((label, name) if down is jobs else (name, label)))
            if label in totals:
                continue
            if times is None:
                pair = f"{shown(job)} on {shown(machine)}"
                raise InputError(f"{jobs.place} has {shown(cell)} for {pair}, and not a count")
            found.placements.append(Placement(job, machine, times))
    return found


def _known(names: NameIndex, labels: Sequence[object]) -> int:
    return sum(isinstance(label, str) and names.knows(uninert(label)) for label in labels[:SAMPLE])


def _fit(above: Rows, columns: Rows, across: NameIndex, down: NameIndex) -> tuple[int, int]:
    """How many pairs of names the table has this way round, and which column has those that go down."""
    some = [column[:SAMPLE] for column in columns[:SAMPLE]]
    headed = [column for column in some if _known(across, column[:1])]
    is_count = [count_in(cell) is not None for column in headed for cell in column[1:] if cell != ""]
    # Where names are numbers, a list of them under its heading looks like a column of counts.
    if 2 * sum(is_count) < len(is_count) or (
        across.has_numerals and any(all(row[:2]) for row in above if row[1:])
    ):
        return 0, 0
    return max(
        (
            len(headed)
            * _known(down, column[1:])
            * (not _known(across, column[:1]) + _known(down, column[:1])),
            at,
        )
        for at, column in enumerate(some)
    )


def matrix_rows(given: Any) -> Rows | None:
    """The cells, if this is a list of rows, an array or a dict of dicts."""
    if getattr(given, "ndim", 0) == 2 and hasattr(given, "tolist"):
        given = given.tolist()
    if isinstance(given, Mapping):
        if not given or not all(isinstance(row, Mapping) for row in given.values()):
            return None
        keys = list(dict.fromkeys(key for row in given.values() for key in row))
        return [["", *map(str, keys)], *([str(name), *map(row.get, keys)] for name, row in given.items())]
    is_rows = isinstance(given, list | tuple) and all(
        isinstance(row, list | tuple | np.ndarray) for row in given
    )
    return [list(row) for row in given] if is_rows and given else None


def matrix_assignment(rows: Rows, machines: NameIndex, jobs: NameIndex) -> tuple[int, ...] | None:
    """None if the rows do not have the table's size or names, either way round."""
    width = max(map(len, rows), default=0)
    cells = [[*row, *[""] * (width - len(row))] for row in rows]
    transposed = [list(column) for column in zip(*cells, strict=True)]
    fitting = [found for way in (cells, transposed) if (found := _placed(way, machines, jobs))]
    # A square fits both ways. Names decide, then which way has one mark for each job, then the rule.
    fitting.sort(
        key=lambda found: (
            -found[0],
            any(sum(map(bool, map(_mark, job))) != 1 for job in zip(*found[1], strict=True)),
        )
    )
    if not fitting:
        return None
    assignment = []
    for job, column in zip(jobs.names, zip(*fitting[0][1], strict=True), strict=True):
        marks = list(map(_mark, column))
        if None in marks:
            at = marks.index(None)
            raise InputError(
                f"{jobs.place} has {shown(column[at])} for {shown(job)} on {shown(machines.names[at])}; "
                "it must be a table of 0 and 1, or have the columns job and machine"
            )
        if sum(map(bool, marks)) != 1:
            owners = [name for name, mark in zip(machines.names, marks, strict=True) if mark]
            raise InputError(
                f"{jobs.place} gives {shown(job)} to {listing(owners) or 'no machine'}; it needs exactly one"
            )
        assignment.append(marks.index(True))
    return tuple(assignment)


def _placed(cells: Rows, machines: NameIndex, jobs: NameIndex) -> tuple[int, Rows] | None:
    """How many of the two sides are named, and the cells with machines in rows, in the table's order."""
    top, left = len(cells) - len(machines.names), len(cells[0] if cells else ()) - len(jobs.names)
    if top not in (0, 1) or left not in (0, 1) or (top + left == 0 and _mark(cells[0][0]) is None):
        return None
    rows = _order([row[0] for row in cells[top:]], machines) if left else range(len(machines.names))
    columns = _order(cells[0][left:], jobs) if top else range(len(jobs.names))
    if not rows or not columns:
        return None
    return top + left, [[cells[top + row][left + column] for column in columns] for row in rows]


def _order(labels: Sequence[object], names: NameIndex) -> Sequence[int]:
    """Where each name stands among the labels, or nothing if one is absent."""
    found = {names.named(uninert(label)): at for at, label in enumerate(labels) if isinstance(label, str)}
    if len(found) == len(labels) and None not in found:
        return [found[index] for index in range(len(labels))]
    # pandas numbers rows and columns that have no names.
    return range(len(labels)) if list(labels) == list(map(str, range(len(labels)))) else ()
