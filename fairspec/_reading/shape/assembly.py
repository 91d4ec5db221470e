"""The steps from a grid, or from cells whose names are known, to an instance."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.cells.costs import Costs, exact_costs
from fairspec._reading.cells.kinds import SAMPLE, all_names
from fairspec._reading.cells.spelling import BadCell, is_number
from fairspec._reading.limits import MAX_NAME_LENGTH, limit_cells
from fairspec._reading.options import Options, flag_of, settle, shown
from fairspec._reading.shape.doubts import without_doubtful
from fairspec._reading.shape.extras import without_extras
from fairspec._reading.shape.grid import Grid, comparable, name_text, object_array, with_words
from fairspec._reading.shape.header import with_header
from fairspec._reading.shape.headings import NAMED, heading, noun
from fairspec._reading.shape.keys import Keys
from fairspec._reading.shape.long import pivoted
from fairspec._reading.shape.margins import table_in
from fairspec._reading.shape.orientation import oriented
from fairspec._reading.shape.repeats import averaged, distinct_names
from fairspec._reading.shape.sizes import only_sizes, sized_instance
from fairspec._reading.shape.table import Table
from fairspec._reading.shape.terms import entries, with_terms_apart
from fairspec._reading.shape.totals import without_summaries
from fairspec._reading.shape.units import with_headed_units, with_listed_units
from fairspec._reading.shape.wide import with_row_names
from fairspec._shared.text import counted
from impl.errors import InputError
from impl.model.instance import Instance

_MOST_LINES = 30
_SURROGATE = re.compile("[\ud800-\udfff]")


def grid_instance(grid: Grid, options: Options) -> Instance:
    return _unnamed_instance(table_in(grid, options), options)


def cells_instance(
    cells: NDArray[Any], options: Options, titles: Sequence[object] | None = None, unit: str = "row"
) -> Instance:
    """From objects in memory that have names among them. Their rows count from 0, below the titles."""
    numbers = np.arange(-(titles is not None), len(cells)), np.arange(1, cells.shape[1] + 1)
    if titles is not None:
        cells, options = np.vstack([object_array(titles, len(titles)), cells]), replace(options, header=True)
    table = Table(with_words(comparable(cells), options), numbers=numbers, unit=unit)
    return _unnamed_instance(table, options)


def _unnamed_instance(table: Table, options: Options) -> Instance:
    table = table.as_chosen(options)
    _require_cells(table)
    _require_numbers(table)
    table = with_header(table, options).as_chosen(options)
    if not table.cells.shape[1]:
        raise InputError("every column is ignored; the table needs at least one machine and one job")
    keys = Keys(table, options)
    return to_instance(*(pivoted(keys) if keys.is_long() else with_row_names(table, options)))


def to_instance(table: Table, options: Options) -> Instance:
    if table.may_transpose:
        table = replace(table, jobs_in_rows=bool(options.jobs_in_rows))
    _require_cells(table)
    table = replace(table, cells=with_words(table.cells, options))
    table = with_terms_apart(_as_chosen(table, options), options)
    if table.numbers:
        table = without_doubtful(without_extras(with_listed_units(table, options), options), options)
    _require_cells(table)
    limit_cells(*table.cells.shape)
    _require_sound_names(table)
    table = with_headed_units(only_sizes(table, options) if options.speeds else table)
    table = oriented(table, options)
    table = replace(table, names=(distinct_names(table, 0, options), distinct_names(table, 1, options)))
    costs = exact_costs(table.cells, options, partial(table.complaint, options), table.delimiter)
    table, costs = without_summaries(table, costs, options)
    if options.totals == "drop" and not (options.account.left_out or options.account.questions):
        raise InputError("there are no totals to drop: none is named so, and no last row or column is a sum")
    _ask_about_bare_lines(table, costs, options)
    terms = tuple((term.keyword, entries(term, table, costs, options)) for term in table.terms)
    if options.repeated == "mean":
        table, costs = averaged(table, costs, options)
    if options.missing == "error" and costs.blank.any():
        _ask_about_empty_cells(table, costs, options)
    if options.speeds:
        instance = sized_instance(costs, table, options.speeds)
    elif table.jobs_in_rows:
        instance = Instance.from_units(costs.units.T, costs.denominator, costs.allowed.T, *table.names[::-1])
    else:
        instance = Instance.from_units(costs.units, costs.denominator, costs.allowed, *table.names)
    return replace(
        instance,
        in_seconds=costs.in_seconds,
        currency=costs.currency or table.currency * (not costs.in_seconds),
        machine_word=noun(table.titles[table.jobs_in_rows], "machine") or "machine" * bool(options.speeds),
        job_word=noun(table.titles[not table.jobs_in_rows], "job"),
        listed_terms=terms,
    )


def _as_chosen(table: Table, options: Options) -> Table:
    """By now, a name that fits nothing is an error."""
    table = table.as_chosen(options)
    for option in ("ignore", "keep"):
        if absent := [name for name in getattr(options, option) if name not in options.account.found]:
            raise InputError(f"there is no row or column {shown(absent[0])} to {option}")
    for option in ("machines_from", "jobs_from"):
        if (name := getattr(options, option)) is not None:
            raise InputError(f"there is no column {shown(name)} for {flag_of(option)}")
    wanted = {table.the_column("costs_from", name) for name in options.costs_from}
    others = set(range(table.cells.shape[1])) - table.chosen(1, options) if wanted else ()
    return table.leaving_out(1, dict.fromkeys(others, "--costs-from does not name it"), options)


def _require_numbers(table: Table) -> None:
    if table.cells.shape[1] > 2 or not all_names(table.cells[1:, -1]):
        return
    if {*map(heading, table.cells[0])} == {*NAMED}:
        raise InputError("this is a schedule, with a machine for each job; a table of costs is needed here")
    if table.cells.shape[1] == 1:
        lines = table.texts(table.cells[1:SAMPLE, 0])
        marks = [mark for mark in ":=" if all(is_number(line.partition(mark)[2]) for line in lines)]
        way = f"; to split them at {shown(marks[0])}, use {settle('delimiter', marks[0])}" if marks else ""
        raise InputError(
            f"no line has a number in a cell of its own, and {table.position(0, 1)} is {shown(lines[0])}; "
            f"a comma, a semicolon or a tab must stand between a name and its numbers{way}"
        )


def _require_cells(table: Table) -> None:
    if not table.cells.size:
        m, n = table.cells.shape[:: -1 if table.jobs_in_rows or heading(table.titles[0]) == "job" else 1]
        raise InputError(
            f"the table has {counted(m, 'machine')} and {counted(n, 'job')}; it needs at least one of each"
        )


def _require_sound_names(table: Table) -> None:
    for axis, names in enumerate(table.names):
        if names and max(map(len, names)) > MAX_NAME_LENGTH:
            raise InputError(
                f"the name of a {table.kind(axis)} is past the limit of {MAX_NAME_LENGTH:,} characters"
            )
        if names and _SURROGATE.search("".join(names)):
            raise InputError(f"the name {shown(next(filter(_SURROGATE.search, names)))} is not valid Unicode")


def _ask_about_bare_lines(table: Table, costs: Costs, options: Options) -> None:
    """Numbers without a name, and a name without numbers, which may be a heading within the table."""
    for axis, names in enumerate(table.names):
        if names and "" in names:
            for at in np.flatnonzero(np.array(names, dtype=object) == "")[:_MOST_LINES].tolist():
                beside = f"after {shown(names[at - 1])}" if at else "that comes first"
                way = f"; name it, or leave it out with {settle('ignore', table.position(axis, at))}"
                place, way = "" if axis else table.where(at), way * bool(table.numbers)
                options.account.ask(f"{place}the {table.kind(axis)} {beside} has no name{way}")
        if names and table.numbers and min(table.cells.shape) > 1:
            empty = set(np.flatnonzero(costs.blank.all(axis=1 - axis)).tolist()) - table.chosen(axis, options)
            for at in sorted(empty)[:_MOST_LINES]:
                if names[at] and not any(map(name_text, table.line(axis, at))):
                    table.ask(axis, [at], "is empty", options)


def _ask_about_empty_cells(table: Table, costs: Costs, options: Options) -> None:
    row, column = map(int, np.unravel_index(costs.blank.argmax(), costs.blank.shape))
    absent = "is not listed" if table.place and not table.place(row, column) else "is empty"
    fault = "is not a number" if name_text(table.cells[row, column]) else absent
    message = table.complaint(options, row, column, BadCell(fault))
    message += f"; to read such pairs as forbidden or as 0, use {settle('missing', 'forbidden', 'zero')}"
    if table.titles[2] and ((~costs.blank).sum(axis=0) == 1).all():
        message += f"; if each row gives only the size of a job, use {settle('machines', 'N')}"
    options.account.ask(message)
