"""A grid with a cost in every cell: whether its first row and its first column are names."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.cells import NamedCells
from fairspec._reading.grid import SAMPLE, Grid
from fairspec._reading.headings import heading, heads_names, sides
from fairspec._reading.options import Options, settle, shown
from fairspec._reading.spelling import fraction_in, is_name, is_number
from fairspec._shared.text import counted
from impl.errors import InputError


def wide_table(grid: Grid, options: Options) -> NamedCells:
    if options.header is not False and options.row_names is not False:
        # Between commas, rows longer than the header more likely hold numbers like 1,234 without quotes.
        grid = _with_names_first(_with_corner(grid) if options.row_names or grid.delimiter != "," else grid)
    header = _has_header(grid, options) if options.header is None else options.header
    row_names = _has_row_names(grid, header) if options.row_names is None else options.row_names
    _require_full_rows(grid, header, row_names)
    if header and grid.from_spreadsheet:
        unnamed = np.flatnonzero(grid.cells[0] == "")
        spacers = [at for at in unnamed if at and (grid.cells[:, at] == "").all()]
        grid = grid.columns_at(np.delete(np.arange(len(grid.columns)), spacers)) if spacers else grid
    top, left = int(header), int(row_names)
    names = (
        grid.names(grid.cells[top:, 0]) if row_names else None,
        grid.names(grid.cells[0, left:]) if header else None,
    )
    jobs_in_rows = options.jobs_in_rows
    if jobs_in_rows is None:
        jobs_in_rows = header and row_names and heading(grid.cells[0, 0]) == "job"

    def advice(row: int, column: int) -> str:
        ways = []
        if row == 0 and not header and options.header is None:
            ways.append(f"if the first row holds names, use {settle('header', True)}")
        if column == 0 and not row_names and options.row_names is None:
            ways.append(f"if the first column holds names, use {settle('row_names', True)}")
        is_all_text = len(grid.columns) > 2 and all(map(is_name, grid.cells[top + row, :SAMPLE]))
        if row == 0 and header and is_all_text and grid.from_spreadsheet:
            ways.append(f"if this row is the header, skip those above with {settle('skip_rows', 'N')}")
        return "; ".join(ways)

    cells = grid.cells[top:, left:]
    return NamedCells(
        cells,
        names,
        jobs_in_rows,
        lambda row, _: grid.place(top + row),
        advice,
        grid.from_spreadsheet,
        grid.delimiter,
        sides(grid.cells[0, 0] if header and row_names else ""),
    )


def all_names(cells: Sequence[object] | NDArray[Any]) -> bool:
    sample = cells[:SAMPLE]
    return any(map(is_name, sample)) and not any(map(is_number, sample))


def _with_corner(grid: Grid) -> Grid:
    """R, and any table set out with spaces, has no cell at all above the names of the rows."""
    is_short = len(grid.cells) > 1 and grid.lengths[0] + 1 == grid.columns[-1] and len(grid.columns) > 2
    if not is_short or any(map(heads_names, grid.cells[:2, 0])) or not all_names(grid.cells[0]):
        return grid
    rest_is_full = grid.lengths[1:].min() >= grid.columns[-1] and grid.cells[1, -1] != ""
    if not rest_is_full or not all_names(grid.cells[1:, 0]):
        return grid
    cells, lengths = grid.cells.copy(), grid.lengths.copy()
    cells[0], lengths[0] = np.roll(cells[0], 1), lengths[0] + 1
    return replace(grid, cells=cells, lengths=lengths)


def _with_names_first(grid: Grid) -> Grid:
    if heads_names(grid.cells[0, 0]) or all_names(grid.cells[1:, 0]) or not is_name(grid.cells[0, 0]):
        return grid
    order = np.arange(len(grid.columns))
    for at in (*order[1:SAMPLE], order[-1]):
        # The keys of a record have no order, so there any column of text will do.
        if (heads_names(grid.cells[0, at]) or grid.unit == "record") and all_names(grid.cells[1:, at]):
            return grid.columns_at([at, *np.delete(order, at)])
    return grid


def _has_header(grid: Grid, options: Options) -> bool:
    corner, top, side = grid.cells[0, 0], grid.cells[0, 1:], grid.cells[1:, 0]
    if heads_names(corner) or all_names(grid.cells[0]) or (options.row_names and all_names(top)):
        return True
    if heading(corner) == "cost" and all_names(side):
        return True
    if not grid.from_spreadsheet:
        return corner in ("", None) and all_names(side)
    if corner == "" and len(side):
        if all_names(side) or options.row_names:
            return True
        if _counts_up(top) and _counts_up(side) and options.row_names is None:
            # Where empty cells are allowed, only the 0, 1, … of pandas is evidence enough.
            if options.missing == "forbidden" and _values(top)[:2] != [0, 1]:
                raise _ask(grid, 0)
            return True
    named = is_name(corner) or corner == "" or options.row_names
    if len(side) and _looks_like_labels(grid.cells[:, 1:] if named else grid.cells):
        raise _ask(grid, 0)
    return False


def _has_row_names(grid: Grid, header: bool) -> bool:
    corner, side = grid.cells[0, 0], grid.cells[int(header) :, 0]
    if len(grid.columns) == 1:
        return False
    if all_names(side) or (header and corner in ("", "machine")):
        return True
    if header and heads_names(corner):
        # A job may be called test.
        values = [fraction_in(cell) for cell in side[:SAMPLE]]
        if all(values) and any(value and value.denominator > 1 for value in values):
            raise _ask(grid, 1)
        return True
    if grid.from_spreadsheet and _looks_like_labels(grid.cells[int(header) :].T):
        raise _ask(grid, 1)
    return False


def _ask(grid: Grid, axis: int) -> InputError:
    cells = grid.cells[:, 0] if axis else grid.cells[0]
    sample = ", ".join(map(shown, grid.names(cells[:4]))) + ", …" * (len(cells) > 4)
    return InputError(
        f"{grid.place(0)}: the first {('row', 'column')[axis]} ({sample}) could be names or costs; "
        f"say which with {settle(('header', 'row_names')[axis], True, False)}"
    )


def _values(cells: NDArray[Any]) -> list[Fraction]:
    """The first few cells as numbers, or nothing if one is not."""
    values = [value for value in map(fraction_in, cells[:SAMPLE]) if value is not None]
    return values if len(values) == len(cells[:SAMPLE]) else []


def _steps(values: list[Fraction]) -> set[Fraction]:
    return {after - before for before, after in pairwise(values)}


def _counts_up(cells: NDArray[Any]) -> bool:
    values = _values(cells)
    return bool(values) and values[0] in (0, 1) and _steps(values) <= {1}


def _looks_like_labels(cells: NDArray[Any]) -> bool:
    """Whether the first row numbers the columns, on better evidence than a 1, 2, 3 in a toy table."""
    first = _values(cells[0])
    if len(first) < 2 or len(cells) < 2 or any(value.denominator > 1 or value > 10**9 for value in first):
        return False
    others = [[value for value in map(fraction_in, row[:SAMPLE]) if value is not None] for row in cells[1:6]]
    rest = [value for row in others for value in row]
    # Years and serial numbers rise, lie close together, and far from the costs.
    if rest and min(_steps(first)) > 0 and max(Fraction(100), 4 * max(rest), first[-1] * 10 / 11) <= first[0]:
        return True
    # Costs that are all progressions, or rankings, were made up that way.
    if _steps(first) != {1} or all(len(_steps(row)) == 1 or sorted(row) == first for row in others):
        return False
    stands_out = all(value > 4 * first[-1] for value in rest) or all(value.denominator > 1 for value in rest)
    return len(first) >= (3 if rest and stands_out else 5)


def _require_full_rows(grid: Grid, header: bool, row_names: bool) -> None:
    short = np.flatnonzero(grid.lengths < grid.columns.max())
    if not short.size:
        return
    # The first row sets the length, so blame the first one that departs from it.
    row = int(short[0] or (grid.cells[:, grid.columns.argmax()] != "").argmax())
    name = f" ({shown(grid.names(grid.cells[row, :1])[0])})" if row_names else ""
    length = counted(grid.lengths[row], "cell")
    message = f"{grid.place(row)}{name} has {length}, but {grid.place(0)} has {grid.lengths[0]}"
    if not short[0]:
        message += "; a name or number with the delimiter in it needs quotation marks"
    elif header:
        lacking = grid.cells[0, (grid.columns > grid.lengths[row]).argmax()]
        message += f"; it ends before {shown(grid.names([lacking])[0])}"
    if row == 1 and row_names and grid.lengths[1] == grid.lengths[0] + 1:
        message += f"; if the header only lacks its first cell, use {settle('row_names', True)}"
    elif row == 1 and is_name(grid.cells[0, 0]) and not heads_names(grid.cells[0, 0]):
        message += f"; if the first is a title, skip it with {settle('skip_rows', 'N')}"
    raise InputError(message)
