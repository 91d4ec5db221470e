"""A grid with a machine, a job and a cost on every row."""

from collections import Counter
from dataclasses import replace
from itertools import product
from operator import eq
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.cells import IF_MISSING, NamedCells, Term
from fairspec._reading.grid import SAMPLE, Grid, name_text, object_array, positions, tidied
from fairspec._reading.headings import heading, says_total
from fairspec._reading.limits import limit_cells
from fairspec._reading.options import TERMS, Options, settle, shown
from fairspec._reading.repeats import ask_about_repeat
from fairspec._reading.spelling import is_blank, is_name, is_number
from fairspec._reading.terms import one_each
from fairspec._reading.totals import ask_about_totals
from fairspec._reading.wide import all_names
from impl.errors import InputError

_NAMED = ("machine", "job")


class _Axis(NamedTuple):
    names: list[str]
    # For each row of the grid, an index into the names.
    codes: NDArray[Any]


def is_long(grid: Grid, options: Options) -> bool:
    if options.layout:
        return options.layout == "long"
    spoken_for = [
        at for title in options.terms.values() for at in positions(grid.names(grid.cells[0]), title)
    ]
    grid = grid.columns_at(np.delete(np.arange(len(grid.columns)), spoken_for)) if spoken_for else grid
    if options.speeds or not 3 <= len(grid.columns) <= SAMPLE or len(grid.cells) < 2:
        return False
    kinds = [heading(cell) for cell in grid.cells[0] if cell not in options.ignore]
    if "machine" in kinds and "job" in kinds:
        # The jobs of a wide table may be called test and build, but then numbers stand below them.
        columns = [grid.cells[1:, at] for at, cell in enumerate(grid.cells[0]) if heading(cell) in _NAMED]
        return ("cost" in kinds and len(kinds) == 3) or all(map(all_names, columns)) or _repeats(columns[0])
    if not len(kinds) == len(grid.columns) == 3:
        return False
    if all_names(grid.cells[1:, 1]):
        is_headerless = is_name(grid.cells[0, 1]) and is_number(grid.cells[0, 2])
        return is_headerless or kinds[1] in _NAMED or _repeats(grid.cells[:, 0])
    has_header = not any(map(is_number, grid.cells[0]))
    if not _lists_all_pairs(grid.cells[int(has_header) :]):
        return False
    if all_names(grid.cells[1:, 0]) or kinds[2] == "cost":
        return True
    raise InputError(
        f"{grid.place(0)}: the first two columns could be costs, or the numbers of machines and jobs; "
        f"say which with {settle('layout', 'wide', 'long')}"
    )


def _repeats(cells: NDArray[Any]) -> bool:
    sample = cells[: SAMPLE**2]
    return len(set(map(shown, sample))) < len(sample)


def _lists_all_pairs(cells: NDArray[Any]) -> bool:
    """Whether the first two columns run through every pair of two sets, in order."""
    if len(cells) < 4 or (cells[0, 0] == cells[1, 0]) == (cells[0, 1] == cells[1, 1]):
        return False
    slow, fast = (
        list(map(name_text, cells[:, at])) for at in ((0, 1) if cells[0, 0] == cells[1, 0] else (1, 0))
    )
    outer, inner = dict.fromkeys(slow), dict.fromkeys(fast)
    is_square = len(outer) > 1 and len(outer) * len(inner) == len(cells)
    return is_square and all(map(eq, product(outer, inner), zip(slow, fast, strict=True)))


def long_table(grid: Grid, options: Options) -> tuple[NamedCells, Options]:
    """The table, and the options that are left to apply."""
    header = not any(map(is_number, grid.cells[0, :SAMPLE])) if options.header is None else options.header
    if header:
        titles = grid.names(grid.cells[0])
        grid = grid.columns_at([at for at, title in enumerate(titles) if title not in options.ignore])
        options = replace(options, ignore=tuple(set(options.ignore) - set(titles)))
    titles = grid.names(grid.cells[0]) if header else [""] * len(grid.columns)
    listed = {keyword: at for keyword, title in options.terms.items() for at in positions(titles, title)}
    free = [at for at in range(len(titles)) if at not in listed.values()]
    columns = [free[at] for at in _columns(grid.columns_at(free) if listed else grid, header, options)]
    grid = grid.rows_at(slice(int(header), None))
    machines, jobs = (grid.names(grid.cells[:, at]) for at in columns[:2])
    totals = {name for name in {*machines, *jobs} if says_total(name)}
    if totals and options.totals != "keep" and (grid.from_spreadsheet or options.totals):
        are_costs = np.array([totals.isdisjoint(pair) for pair in zip(machines, jobs, strict=True)])
        if options.totals is None:
            raise ask_about_totals(f"{grid.place(int(are_costs.argmin()))}: ", "this row looks like totals")
        grid, options = grid.rows_at(are_costs), replace(options, totals="keep")
        machines, jobs = (grid.names(grid.cells[:, at]) for at in columns[:2])
    for kind, names in zip(_NAMED, (machines, jobs), strict=True):
        if "" in names:
            raise InputError(f"{grid.place(names.index(''))}: the {kind} has no name")
    if (short := np.flatnonzero(grid.lengths < grid.columns[columns[2]])).size:
        at = short[0]
        raise InputError(
            f"{grid.place(at)} ends before the cost of {shown(jobs[at])} on {shown(machines[at])}"
        )
    axes = _axes(grid, machines, jobs, options)
    terms = tuple(_term(keyword, titles[at], grid.cells[:, at], axes) for keyword, at in listed.items())
    table = _pivot(grid, *axes, columns[2], options)
    return replace(table, titles=(titles[columns[0]], titles[columns[1]]), terms=terms), options


def _term(keyword: str, title: str, cells: NDArray[Any], axes: tuple[_Axis, _Axis]) -> Term:
    axis = _NAMED.index(TERMS[keyword])
    names, codes = axes[axis]
    term = Term(keyword, f"the column {shown(title)}", axis, cells)
    found = one_each(
        term, [names[code] for code in codes], [None if is_blank(cell) else cell for cell in cells]
    )
    return replace(term, cells=object_array(map(found.get, names), len(names)))


def _columns(grid: Grid, header: bool, options: Options) -> list[int]:
    """Where the machine, the job and the cost stand."""
    width = len(grid.columns)
    kinds = [heading(cell) if header else None for cell in grid.cells[0]]
    if header and (strays := np.flatnonzero(grid.lengths > grid.lengths[0])).size and grid.cells[0, -1] == "":
        raise InputError(
            f"{grid.place(strays[0])} has {grid.lengths[strays[0]]} cells, but {grid.place(0)} has "
            f"{grid.lengths[0]}; a name or number with the delimiter in it needs quotation marks"
        )
    found = {kind: kinds.index(kind) for kind in (*_NAMED, "cost") if kinds.count(kind) == 1}
    free = [at for at in range(width) if at not in found.values()]
    if width > 3 and set(found) == set(_NAMED):
        free = [at for at in free if any(map(is_number, grid.cells[1:SAMPLE, at]))]
    if len(found) < 3 and len(found) + len(free) != 3:
        raise InputError(
            f"{grid.place(0)}: a long table needs one column each for machine, job and cost; give them those "
            f"names, leave out the others with {settle('ignore', 'NAME')}, or use {settle('layout', 'wide')}"
        )
    for kind in ("job", "machine", "cost") if options.jobs_in_rows else (*_NAMED, "cost"):
        if kind not in found:
            found[kind] = free.pop(0)
    return [found["machine"], found["job"], found["cost"]]


def _axis(names: list[str], fold: bool) -> _Axis:
    """Each name as it is first spelled."""
    keys = {name: tidied(name).casefold() if fold else name for name in dict.fromkeys(names)}
    spellings: dict[str, str] = {}
    for name, key in keys.items():
        spellings.setdefault(key, name)
    indices = {key: index for index, key in enumerate(spellings)}
    codes = np.fromiter((indices[keys[name]] for name in names), np.int64, len(names))
    return _Axis(list(spellings.values()), codes)


def _first_repeat(machines: _Axis, jobs: _Axis) -> int | None:
    limit_cells(len(machines.names), len(jobs.names))
    pairs = machines.codes * len(jobs.names) + jobs.codes
    order = np.argsort(pairs, kind="stable")
    repeats = order[1:][np.diff(pairs[order]) == 0]
    return int(repeats.min()) if repeats.size else None


def _axes(grid: Grid, machines: list[str], jobs: list[str], options: Options) -> tuple[_Axis, _Axis]:
    # Ada and ADA are one machine, unless they both have a cost for some job.
    axes = _axis(machines, fold=True), _axis(jobs, fold=True)
    if _first_repeat(*axes) is None:
        return axes
    axes = _axis(machines, fold=False), _axis(jobs, fold=False)
    if (at := _first_repeat(*axes)) is None:
        return axes
    if options.repeated == "mean":
        return _with_a_column_for_each_measurement(*axes)
    if options.repeated == "number":
        seen: Counter[tuple[str, str]] = Counter()
        jobs = list(jobs)
        for row, pair in enumerate(zip(machines, jobs, strict=True)):
            seen[pair] += 1
            jobs[row] += f" ({seen[pair]})" * (seen[pair] > 1)
        return _axes(grid, machines, jobs, replace(options, repeated="error"))
    raise ask_about_repeat(f"{grid.place(at)}: ", f"the job {shown(jobs[at])} on {shown(machines[at])}")


def _with_a_column_for_each_measurement(machines: _Axis, jobs: _Axis) -> tuple[_Axis, _Axis]:
    """The columns of one job share its name, and are averaged later."""
    pairs = machines.codes * len(jobs.names) + jobs.codes
    order = np.argsort(pairs, kind="stable")
    earlier = np.empty_like(pairs)
    earlier[order] = np.arange(len(pairs)) - np.searchsorted(pairs[order], pairs[order])
    columns, codes = np.unique(earlier * len(jobs.names) + jobs.codes, return_inverse=True)
    limit_cells(len(machines.names), len(columns))
    return machines, _Axis([jobs.names[column % len(jobs.names)] for column in columns.tolist()], codes)


def _pivot(grid: Grid, machines: _Axis, jobs: _Axis, costs: int, options: Options) -> NamedCells:
    shape = len(machines.names), len(jobs.names)
    rows = np.full(shape, -1, dtype=np.int32)
    rows[machines.codes, jobs.codes] = np.arange(len(grid.cells))
    is_strict = options.missing == "error" and options.repeated != "mean" and not options.ignore
    if len(grid.cells) < rows.size and is_strict:
        machine, job = np.unravel_index(rows.argmin(), shape)
        raise InputError(
            f"the cost of {shown(jobs.names[job])} on {shown(machines.names[machine])} is not listed; "
            f"{IF_MISSING}"
        )
    cells = np.full(shape, "", dtype=object)
    cells[machines.codes, jobs.codes] = grid.cells[:, costs]

    def place(machine: int, job: int) -> str:
        return grid.place(rows[machine, job]) if rows[machine, job] >= 0 else ""

    return NamedCells(
        cells, (machines.names, jobs.names), place=place, delimiter=grid.delimiter, may_turn=False
    )
