"""One size for each job in place of a table. A cost is the size divided by the machine's speed."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np

from fairspec._reading.cells.costs import Costs
from fairspec._reading.limits import (
    MAX_CELLS,
    MAX_DENOMINATOR_DIGITS,
    MAX_TABLE_DIGITS,
    MAX_WHOLE_DIGITS,
    limit_cells,
)
from fairspec._reading.options import TERMS, Options, flag_of, settle, shown
from fairspec._reading.shape.grid import name_text
from fairspec._reading.shape.table import Table
from fairspec._shared.options import exact_number, listed, whole_number
from fairspec._shared.text import counted
from impl.errors import InputError
from impl.model.instance import Instance, exact_array

_MAX_MACHINES = MAX_CELLS // 20


def machine_speeds(machines: object) -> dict[str, Fraction]:
    """From a number of machines, their names, or a speed for each name."""
    if machines is None:
        return {}
    is_series = hasattr(machines, "items") and any(
        isinstance(label, str) for label in getattr(machines, "axes", [()])[0]
    )
    if isinstance(machines, Mapping) or is_series:
        pairs = [(name_text(name), speed) for name, speed in machines.items()]  # type: ignore[attr-defined]
    elif isinstance(machines, Iterable) and not isinstance(machines, str):
        names = listed(machines, "machines")
        if not all(isinstance(name, str) for name in names):
            raise InputError("a list of machines holds their names as text; for speeds, give a dict by name")
        pairs = [(name_text(name), 1) for name in names]
    elif (count := whole_number(machines, "machines", 1)) > _MAX_MACHINES:
        raise InputError(f"machines is past the limit of {_MAX_MACHINES:,}")
    else:
        return dict.fromkeys((f"machine {i}" for i in range(count)), Fraction(1))
    speeds: dict[str, Fraction] = {}
    for name, given in pairs:
        if not name or name in speeds:
            raise InputError(f"the machine {shown(name)} is given twice" if name else "a machine has no name")
        speeds[name] = exact_number(given, f"the speed of {shown(name)}")
        if speeds[name] <= 0:
            raise InputError(f"the speed of {shown(name)} must be above 0, not {shown(given)}")
    if not speeds:
        raise InputError("machines must name at least one machine")
    return speeds


def only_sizes(table: Table, options: Options) -> Table:
    height, width = table.cells.shape
    across = min(height, width) if options.jobs_in_rows is None else table.cells.shape[options.jobs_in_rows]
    if across > 1:
        message = "machines or speeds go with one size for each job, but the table has "
        message += f"{counted(height, 'row')} and {counted(width, 'column')}"
        if not table.numbers or options.jobs_in_rows is False:
            raise InputError(message)
        handles = (table.handle(1, at, options) for at in range(min(width, 8)))
        options.account.ask(f"{message}; name the column of sizes with {settle('costs_from', *handles)}")
        table = table.without(1, list(range(1, width)))
    for term in table.terms:
        if TERMS[term.keyword] == "machine":
            flag = flag_of(f"{term.keyword}_from")
            raise InputError(f"a list of sizes has no row for each machine, so {flag} cannot be used")
    return table


def sized_instance(sizes: Costs, table: Table, speeds: dict[str, Fraction]) -> Instance:
    limit_cells(len(speeds), sizes.units.size)
    common = 1
    for numerator in {speed.numerator for speed in speeds.values()}:
        if (common := math.lcm(common, numerator)) * sizes.denominator > 10**MAX_DENOMINATOR_DIGITS:
            raise InputError("the speeds take the costs' common denominator past its limit; round them")
    factors = [common // speed.numerator * speed.denominator for speed in speeds.values()]
    largest = max(factors) * int(sizes.units.max())
    digits = largest.bit_length() * math.log10(2) * len(factors) * sizes.units.size
    if largest >= 10**MAX_WHOLE_DIGITS * common * sizes.denominator or digits > MAX_TABLE_DIGITS:
        raise InputError("the speeds take the costs past the limit on digits; round them")
    row = exact_array(sizes.units.reshape(1, -1), max(factors))
    units = np.array(factors, dtype=row.dtype)[:, None] * row
    allowed = np.broadcast_to(sizes.allowed.reshape(1, -1), units.shape)
    jobs = table.names[not table.jobs_in_rows]
    return Instance.from_units(units, sizes.denominator * common, allowed, list(speeds), jobs)
