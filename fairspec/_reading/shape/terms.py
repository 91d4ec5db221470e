"""A team's terms, such as portions or pins, from a row or column of the table."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from fairspec._reading.account import LINES
from fairspec._reading.cells.costs import Costs, exact_costs
from fairspec._reading.cells.spelling import BadCell, is_blank
from fairspec._reading.options import Options, shown
from fairspec._reading.shape.grid import positions, typed_name
from fairspec._reading.shape.table import Table, TermCells
from impl.errors import InputError

_Entry = TypeVar("_Entry")


def with_terms_apart(table: Table, options: Options) -> Table:
    taken: tuple[set[int], set[int]] = set(), set()
    terms = list(table.terms)
    for keyword, title in options.terms.items():
        if any(term.keyword == keyword for term in terms):
            continue
        axis, at = table.the_line(f"{keyword}_from", title, (0, 1))
        taken[axis].add(at)
        terms.append(
            TermCells(keyword, f"the {LINES[axis]} {shown(title)}", 1 - axis, table.cells.take(at, axis))
        )
    return replace(table, terms=tuple(terms)).without(0, list(taken[0])).without(1, list(taken[1]))


def entries(
    term: TermCells, table: Table, costs: Costs, options: Options
) -> tuple[Fraction | str | None, ...]:
    """An entry for each distinct name."""
    names = [table.name(term.axis, at) for at in range(len(term.cells))]
    if term.keyword == "pinned":
        pins = [None if is_blank(cell) else _machine(typed_name(cell), table, options) for cell in term.cells]
        return tuple(one_each(term.place, names, pins).values())

    def complaint(at: int, _: int, fault: BadCell) -> str:
        return f"in {term.place}, the entry for {shown(names[at])}, {shown(term.cells[at])}, {fault}"

    # Only a load is in the unit of the costs, and spelled like them.
    like = costs if term.keyword == "busy" else None
    options = replace(options, missing="zero")
    read = exact_costs(term.cells[:, None], options, complaint, table.delimiter, like)
    if term.keyword != "max_jobs" and not read.allowed.all():
        raise InputError(complaint(int(read.allowed.argmin()), 0, BadCell("is not a finite number")))
    given = zip(read.units.flat, (read.allowed & ~read.blank).flat, strict=True)
    values = [Fraction(int(units), read.denominator) if is_given else None for units, is_given in given]
    return tuple(one_each(term.place, names, values).values())


def _machine(pin: str, table: Table, options: Options) -> str:
    """The name as the table spells it."""
    machines = list(options.speeds) or table.names[table.jobs_in_rows] or ()
    found = positions(machines, pin)
    return machines[found[0]] if len(found) == 1 else pin


def one_each(place: str, names: Sequence[str], given: Sequence[_Entry | None]) -> dict[str, _Entry | None]:
    """A name that stands on several rows may have its entry on any of them."""
    found: dict[str, _Entry | None] = dict.fromkeys(names)
    for name, entry in zip(names, given, strict=True):
        if entry is not None and found[name] not in (None, entry):
            raise InputError(f"{place} has both {shown(found[name])} and {shown(entry)} for {shown(name)}")
        found[name] = found[name] if entry is None else entry
    return found
