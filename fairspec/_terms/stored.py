"""A team's terms as a result stores them, in JSON and in the columns of its CSV."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from fairspec._reading import Records
from fairspec._reading.cells.kinds import SAMPLE
from fairspec._schedules.sheets import JOB_TERMS, MACHINE_TERMS, OWN_TITLES, titled_rows
from fairspec._shared.options import keyed
from fairspec._shared.tables import inert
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


def machine_columns(team: Team) -> dict[str, list[str]]:
    """A cell for each machine. A fraction is kept as text, since a spreadsheet would take it for a date."""
    texts = {
        title: ["" if each is None else exact_text(each) for each in getattr(team, name)]
        for name, title in MACHINE_TERMS.items()
    }
    return {title: [f"'{x}" if "/" in x else x for x in cells] for title, cells in texts.items() if cells}


def job_columns(instance: Instance, team: Team) -> dict[str, list[str]]:
    """A cell for each job."""
    pins = ["" if pin is None else instance.machines[pin] for pin in team.pinned]
    columns = zip(JOB_TERMS.values(), (pins, instance.copy_of), strict=True)
    return {title: list(map(inert, cells)) for title, cells in columns if cells}


def terms_of(content: Records | Mapping[str, Any]) -> dict[str, object]:
    """The terms in a result that was `opened`. A bare assignment has none."""
    if isinstance(content, Records):
        return _in_columns(content)
    return {} if content.get("terms") is None else keyed(content["terms"], '"terms"', TERMS)


def _in_columns(records: Records) -> dict[str, object]:
    titles = {*MACHINE_TERMS.values(), *JOB_TERMS.values()}
    for at, record in enumerate(records[:SAMPLE]):
        if (header := {cell.strip().lower() for cell in record}) >= OWN_TITLES:
            return _in_rows(titled_rows(records[at:])[1]) if header & titles else {}
    return {}


def _by(rows: list[dict[str, str]], key: str, title: str) -> dict[str, str]:
    """The column's one value for each machine or job."""
    values: dict[str, str] = {}
    for row in (row for row in rows if title in row):
        cell = row[title] if key == "job" else row[title].removeprefix("'")
        if key not in row:
            raise InputError(f"the column {title!r} has {cell!r:.60} on a row without a {key}")
        if values.setdefault(row[key], cell) != cell:
            raise InputError(f"the column {title!r} has two values for {row[key]!r:.60}")
    return values


def _in_rows(rows: list[dict[str, str]]) -> dict[str, object]:
    pin, copy = JOB_TERMS.values()
    terms: dict[str, object] = {name: _by(rows, "machine", title) for name, title in MACHINE_TERMS.items()}
    terms["pinned"] = _by(rows, "job", pin)
    terms["copies"] = Counter(row[copy] for row in rows if copy in row)
    return {name: term for name, term in terms.items() if term}
