"""Names that occur twice: an error, or numbered, or repeated measurements to be averaged."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.cells.costs import Costs
from fairspec._reading.limits import MAX_DENOMINATOR_DIGITS
from fairspec._reading.options import Options, settle, shown
from fairspec._reading.shape.grid import tidied
from fairspec._reading.shape.table import Table
from impl.errors import InputError
from impl.model.instance import exact_array


class Coded(NamedTuple):
    """Each name once, as it is first spelled, and for each occurrence an index into them."""

    names: list[str]
    codes: NDArray[Any]


def coded(names: Sequence[str], fold: bool = False) -> Coded:
    """With `fold`, Ada and ADA are one name."""
    firsts: dict[str, tuple[int, str]] = {}
    code_of = {
        name: firsts.setdefault(tidied(name).casefold() if fold else name, (len(firsts), name))[0]
        for name in dict.fromkeys(names)
    }
    codes = np.fromiter(map(code_of.__getitem__, names), np.int64, len(names))
    return Coded([name for _, name in firsts.values()], codes)


def distinct_names(table: Table, axis: int, options: Options) -> Sequence[str] | None:
    names = table.names[axis]
    if names is None or options.repeated == "mean" or len(set(names)) == len(names):
        return names
    distinct = numbered(names)
    repeats = [at for at, name in enumerate(names) if name and name != distinct[at]]
    for at in repeats[:1] if options.repeated == "error" else ():
        way = ""
        if table.numbers:
            either = (table.position(axis, each) for each in (names.index(names[at]), at))
            way = f"; or leave one out with {settle('ignore', *either)}"
            if not axis and table.cells.shape[1] == 2:
                way += f"; if each row has a machine, a job and a cost, use {settle('layout', 'long')}"
        place = "" if axis else table.where(at, 0)
        ask_about_repeat(f"{place}the {table.kind(axis)} {shown(names[at])}", options, way)
    return distinct if repeats or options.repeated == "number" else names


def ask_about_repeat(what: str, options: Options, other_way: str = "") -> None:
    options.account.ask(
        f"{what} is repeated; average repeated measurements, or keep them apart, "
        f"with {settle('repeated', 'mean', 'number')}{other_way}"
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


def averaged(table: Table, costs: Costs, options: Options) -> tuple[Table, Costs]:
    """One row and one column for each name. Empty cells do not count, and one inf forbids the pair."""
    axes = zip(table.cells.shape, table.names, strict=True)
    groups = [coded(names).codes if names else np.arange(size) for size, names in axes]
    firsts = [np.unique(group, return_index=True)[1] for group in groups]

    def added(cells: NDArray[Any]) -> NDArray[Any]:
        sums = np.zeros((len(firsts[0]), len(firsts[1])), dtype=cells.dtype)
        np.add.at(sums, np.ix_(*groups), cells)
        return sums

    counts = added((~costs.blank).astype(np.int64))
    common = math.lcm(*set(counts.ravel().tolist()) - {0})
    if common * costs.denominator > 10**MAX_DENOMINATOR_DIGITS:
        raise InputError("the means take the costs' common denominator past its limit")
    units = added(exact_array(costs.units, common))
    units *= common // np.maximum(counts, 1).astype(units.dtype)
    allowed = ~added(~costs.allowed & ~costs.blank) & ((counts > 0) | (options.missing != "forbidden"))
    for axis, first in enumerate(firsts):
        table = table.without(axis, np.delete(np.arange(len(groups[axis])), first).tolist())
    denominator = costs.denominator * common
    return table, replace(costs, units=units, denominator=denominator, allowed=allowed, blank=counts == 0)
