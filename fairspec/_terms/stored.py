"""A team's terms as a result stores them, in JSON and in the columns of its CSV."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from fairspec._reading import Records
from fairspec._schedules.columns import COPY_OF, DISTINCT, MACHINE_TERMS, PINNED_TO, find_columns
from fairspec._schedules.matrices import count_in
from fairspec._schedules.names import name_indices
from fairspec._schedules.sheets import Sheet
from fairspec._shared.options import exact_number, keyed
from fairspec._shared.tables import exact_in
from fairspec._shared.text import exact_text
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.team import TERMS, Team


def terms_document(team: Team) -> dict[str, Any]:
    """The terms that were given, in the form that `with_terms` reads."""
    return {name: _written(getattr(team, name)) for name in team.given}


def _written(term: object) -> object:
    if isinstance(term, tuple):
        return list(map(_written, term))
    return exact_text(term) if isinstance(term, Fraction) else term


def terms_of(table: Instance, content: Records | Mapping[str, Any]) -> dict[str, object]:
    """The terms in a result that was `opened`. A bare assignment has none."""
    if not isinstance(content, Records):
        return {} if content.get("terms") is None else keyed(content["terms"], '"terms"', TERMS)
    columns = find_columns(content, *name_indices(table, "the schedule"))
    if not (columns and columns.has_terms):
        return {}
    sheet, machine, job = Sheet(table, columns), columns.machines[0], columns.jobs[0]
    terms: dict[str, object] = {"pinned": _by(columns.rows, job, PINNED_TO)}
    for name, key in MACHINE_TERMS.items():
        for title in columns.titled(key):
            if name in terms:
                raise InputError(f"more than one column has the {key}")
            cells = {who: exact_in(cell) for who, cell in _by(columns.rows, machine, title).items()}
            scale = sheet.headed_unit(title)
            terms[name] = (
                {who: _number(cell, title) * scale for who, cell in cells.items()}
                if columns.is_own
                else cells
            )
    copies, is_counted = Counter[str](), columns.is_own and columns.titled("times")
    for row in columns.rows:
        if original := row.get(COPY_OF, row.get(job) if is_counted else None):
            copies[original] += sheet.times(row)
    if marks := {row[DISTINCT] for row in columns.rows if DISTINCT in row}:
        if {*map(count_in, marks)} != {1}:
            raise InputError(f"the column {DISTINCT!r} may hold only yes")
        terms["distinct"] = True
    return {name: term for name, term in {**terms, "copies": copies}.items() if term}


def _number(cell: str, title: str) -> Fraction:
    """We write no mark for thousands, so a comma is one that a spreadsheet put for the point."""
    return exact_number(cell.replace(",", "."), f"an entry under {title!r}")


def _by(rows: list[dict[str, str]], key: str, title: str) -> dict[str, str]:
    """The column's one value for each machine or job."""
    values: dict[str, str] = {}
    for row in (row for row in rows if title in row):
        if key not in row:
            raise InputError(f"the column {title!r} has {row[title]!r:.60} on a row without a {key}")
        if values.setdefault(row[key], row[title]) != row[title]:
            advice = "; when a row goes to someone else, its former holder's terms need another row"
            raise InputError(
                f"the column {title!r} has two values for {row[key]!r:.60}{advice * (title != PINNED_TO)}"
            )
    return values
