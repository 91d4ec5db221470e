"""What people put around a table: titles, comments, notes, and empty rows and columns."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fairspec._reading.grid import SAMPLE, Grid
from fairspec._reading.headings import heading, heads_names
from fairspec._reading.options import Options, settle
from fairspec._reading.spelling import is_name, is_number
from impl.errors import InputError

_MAX_TITLE_ROWS = 100


class _Row(NamedTuple):
    opening: object
    start: int
    end: int
    length: int
    has_numbers: bool
    has_titles: bool
    gap_below: bool

    @property
    def is_lone_text(self) -> bool:
        return self.end - self.start == 1 and is_name(self.opening)


def without_margins(grid: Grid, options: Options) -> Grid:
    filled = grid.cells != ""
    rows = np.flatnonzero(filled.any(axis=1))
    if not rows.size:
        raise InputError("there is no table: it is empty")

    def describe(at: int) -> _Row:
        row = rows[at]
        columns = np.flatnonzero(filled[row])
        cells = grid.cells[row, columns[:SAMPLE]]
        gap = at + 1 < len(rows) and grid.lines[rows[at + 1]] > grid.lines[row] + 1
        holds = any(map(is_number, cells)), any(map(is_name, cells[1:]))
        return _Row(cells[0], columns[0], columns[-1] + 1, grid.lengths[row], *holds, gap)

    openings = enumerate(grid.cells[rows, 0])
    marked = [at for at, cell in openings if type(cell) is str and cell.startswith(("#", "```"))]
    remarks = {at for at in marked if _is_comment(describe(at), len(grid.columns))}
    first = next((at for at in range(len(rows)) if at not in remarks), None)
    if first is None:
        raise InputError("there is no table, only comments")
    if first and options.header is not False and _could_head(describe(first - 1), describe(first)):
        corner = grid.cells[rows[first - 1], 0].lstrip("# ") or "#"
        if options.header is None and heads_names(corner) and not is_name(describe(first).opening):
            raise InputError(
                f"{grid.place(rows[first - 1])} could be a comment or the header; "
                f"say which with {settle('header', True, False)}"
            )
        remarks.remove(first - 1)
        grid.cells[rows[first - 1], 0] = corner
    rows = np.delete(rows, list(remarks))

    top = 0 if options.skip_rows else _title_rows([*map(describe, range(min(len(rows), _MAX_TITLE_ROWS)))])
    bottom = len(rows)
    if describe(top).end - describe(top).start > 1:
        for at in range(len(rows) - 1, top + 1, -1):
            if not describe(at).is_lone_text:
                break
            bottom = at if describe(at - 1).gap_below else bottom
    rows = rows[top:bottom]
    used = np.flatnonzero(filled[rows].any(axis=0))
    return grid.rows_at(rows if len(rows) < len(filled) else slice(None)).columns_at(
        slice(used[0], used[-1] + 1)
    )


def _is_comment(row: _Row, width: int) -> bool:
    """A machine may be called #1 or # 1, and a header may start with #."""
    if not is_name(row.opening):
        return False
    after_sign = str(row.opening)[1:]
    is_tag = after_sign[:1] not in ("", " ", "#") or after_sign.strip().isdigit()
    if row.has_numbers:
        return not is_tag and (row.length < width or row.has_titles)
    if not after_sign:
        return row.end == 1
    return not is_tag or row.length == 1


def _could_head(comment: _Row, below: _Row) -> bool:
    """Whether a comment is the header, as `numpy.savetxt` writes it."""
    fits = comment.end == below.end > 1 and below.start == 0 and below.has_numbers
    return fits and not (comment.gap_below or comment.has_numbers or heads_names(below.opening))


def _title_rows(rows: list[_Row]) -> int:
    """How many rows stand above the table."""
    for at in range(1, len(rows) - 1):
        header, below = rows[at : at + 2]
        is_header = (
            header.has_titles and not header.has_numbers and below.has_numbers and header.end >= below.end
        )
        if is_header and all(_stands_apart(row, header) for row in rows[:at]):
            return at
    widest = max(row.end for row in rows) - min(row.start for row in rows)
    for at, (row, below) in enumerate(pairwise(rows)):
        # In a table of two columns, a lone name may head the second.
        heads_column = widest == 2 and row.start > below.start
        is_lone = row.is_lone_text and not heads_column and not (widest == 1 and below.has_numbers)
        # A title with commas in it has several cells, but fewer than the table.
        is_set_off = row.gap_below or heading(below.opening) in ("job", "machine")
        if not is_lone and not (
            is_set_off and not row.has_numbers and row.end < below.end and row.start <= below.start
        ):
            return at
    return len(rows) - 1


def _stands_apart(row: _Row, header: _Row) -> bool:
    """Whether a row above a header cannot be the true header, or costs."""
    if row.has_numbers:
        return row.end < header.end and row.end - row.start <= (2 if is_name(row.opening) else 1)
    if row.end < header.end or row.is_lone_text or heading(header.opening) in ("job", "machine"):
        return True
    could_be_header = heads_names(row.opening) or row.start > header.start
    return row.length != header.length and (row.gap_below or not could_be_header)
