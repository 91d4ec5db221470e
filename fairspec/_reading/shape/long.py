"""A table with a machine, a job and a cost on every row."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.cells.spelling import is_blank
from fairspec._reading.limits import limit_cells
from fairspec._reading.options import TERMS, Options, settle, shown
from fairspec._reading.shape.extras import TOTAL
from fairspec._reading.shape.grid import object_array
from fairspec._reading.shape.headings import NAMED, says_total
from fairspec._reading.shape.keys import Keys
from fairspec._reading.shape.repeats import Coded, ask_about_repeat, coded
from fairspec._reading.shape.table import Table, TermCells
from fairspec._reading.shape.terms import one_each
from fairspec._reading.shape.units import in_units, listed_units
from impl.errors import InputError


def pivoted(keys: Keys) -> tuple[Table, Options]:
    """The table with a row for each machine, and the options that are left to apply."""
    *columns, cost = keys.columns()
    options = replace(keys.options, machines_from=None, jobs_from=None, costs_from=())
    # The costs were chosen by their heading, so only rows can still be in doubt.
    doubts = {line: finding for line, finding in keys.table.doubts.items() if not line[0]}
    table = replace(keys.table, doubts=doubts).without_doubts(options)
    names = [table.texts(table.cells[:, at]) for at in columns]
    totals = set(filter(says_total, {*names[0], *names[1]})) - {*options.keep}
    if totals and options.totals != "keep":
        rows = (at for at, pair in enumerate(zip(*names, strict=True)) if not totals.isdisjoint(pair))
        table = table.leaving_out(0, dict.fromkeys(rows, TOTAL), options)
        names = [table.texts(table.cells[:, at]) for at in columns]
    for kind, each in zip(NAMED, names, strict=True):
        if "" in each:
            place = table.position(0, each.index(""))
            way = f"if that row holds no cost, leave it out with {settle('ignore', place)}"
            raise InputError(f"{place}: the {kind} has no name; {way}")
    # Ada and ADA are one machine, unless they both have a cost for some job.
    machines, jobs = (coded(each, fold=True) for each in names)
    if (earlier := _earlier(machines, jobs)).any():
        machines, jobs = (coded(each) for each in names)
        earlier = _earlier(machines, jobs)
    terms = tuple(_term(table, keyword, name, (machines, jobs)) for keyword, name in options.terms.items())
    if earlier.any():
        if options.repeated == "error":
            at = int((earlier > 0).argmax())
            pair = f"the job {shown(names[1][at])} on {shown(names[0][at])}"
            ask_about_repeat(table.where(at) + pair, options)
            options = replace(options, repeated="mean")
        # Each measurement of a job gets a column of that name. They are averaged or numbered later.
        used, codes = np.unique(earlier * len(jobs.names) + jobs.codes, return_inverse=True)
        origins = used % len(jobs.names)
        jobs = Coded([jobs.names[at] for at in origins.tolist()], codes)
        terms = tuple(term._replace(cells=term.cells[origins]) if term.axis else term for term in terms)
        limit_cells(len(machines.names), len(used))
    costs = Table(table.cells[:, cost, None])
    for units in filter(None, (listed_units(table.cells[:, at]) for at in keys.texts if at not in columns)):
        costs = in_units(costs, 0, units)
    sources = np.full((len(machines.names), len(jobs.names)), -1, dtype=np.int32)
    sources[machines.codes, jobs.codes] = np.arange(len(table.cells))
    return Table(
        np.append(costs.cells[:, 0], object_array([""], 1))[sources],
        (machines.names, jobs.names),
        place=lambda machine, job: (
            table.position(0, sources[machine, job]) if sources[machine, job] >= 0 else ""
        ),
        delimiter=table.delimiter,
        titles=(table.title(1, columns[0]), table.title(1, columns[1]), table.title(1, cost)),
        currency=costs.currency,
        may_transpose=False,
        terms=terms,
    ), options


def _term(table: Table, keyword: str, name: str, axes: tuple[Coded, Coded]) -> TermCells:
    axis, cells = NAMED.index(TERMS[keyword]), table.cells[:, table.the_column(f"{keyword}_from", name)]
    (names, codes), place = axes[axis], f"the column {shown(name)}"
    found = one_each(place, [names[code] for code in codes], [None if is_blank(c) else c for c in cells])
    return TermCells(keyword, place, axis, object_array(map(found.get, names), len(names)))


def _earlier(machines: Coded, jobs: Coded) -> NDArray[Any]:
    """For each row, how many rows above it have the same pair."""
    limit_cells(len(machines.names), len(jobs.names))
    pairs = machines.codes * len(jobs.names) + jobs.codes
    order = np.argsort(pairs, kind="stable")
    earlier = np.empty_like(pairs)
    earlier[order] = np.arange(len(pairs)) - np.searchsorted(pairs[order], pairs[order])
    return np.asarray(earlier)
