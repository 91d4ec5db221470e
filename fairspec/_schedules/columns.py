"""The header of a schedule in rows: which columns hold the machines and the jobs, and what the others are."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from fairspec._reading.cells.kinds import SAMPLE
from fairspec._reading.shape.headings import NAMED, heading, leaning, says_total, term_in
from fairspec._schedules.names import NameIndex
from fairspec._shared.tables import uninert

# Our own CSV is known by this column. Its former layout has the titles machine and job.
FAIR_SHARE = "fair share"
# Its columns with terms, by keyword.
MACHINE_TERMS = {"portions": "portion", "busy": "busy", "min_jobs": "min_jobs", "max_jobs": "max_jobs"}
PINNED_TO, COPY_OF, DISTINCT = "pinned_to", "copy_of", "distinct"
TERM_TITLES = (*MACHINE_TERMS.values(), PINNED_TO, COPY_OF, DISTINCT)

_TITLE = re.compile(
    r"(.+?)(?: *[(\[](?!column )(?:in )?(.+?)[)\]]| in (.+?))?(?: \(column \d+\))?", re.DOTALL
)
_SPACED = re.compile("^(?:exact (?:payment|rate)|total value|m(?:in|ax) jobs|pinned to|copy of)")
_SYNONYMS = {
    "payment": "payments",
    "share": FAIR_SHARE,
    "pays": "owes|to pay",
    "receives": "gets paid|is paid|to receive",
    "rent": r"(?:\w+ )?rent\b.*|miete|loyer|alquiler",
}
_SYNONYM = re.compile("|".join(f"(?P<{key}>{words})" for key, words in _SYNONYMS.items()))


@lru_cache(256)
def title_parts(title: str) -> tuple[str, str]:
    """What a column holds, and in which unit.

    >>> title_parts("fair share (min)"), title_parts("monthly rent in eur"), title_parts("per week")
    (('share', 'min'), ('rent', 'eur'), ('times', ''))
    """
    stem, *units = parts.groups("") if len(title) < 60 and (parts := _TITLE.fullmatch(title)) else [title]
    synonym = _SYNONYM.fullmatch(stem)
    key = synonym.lastgroup if synonym else "times" if term_in(stem) == "copies" else None
    return key or stem, "".join(units)


class Columns(NamedTuple):
    """`rows` have the filled cells by title. Either the machines or the jobs may have several columns."""

    header: list[str]
    rows: list[dict[str, str]]
    machines: list[str]
    jobs: list[str]
    # Places that hold something, and are not read.
    unread: list[str]

    @property
    def is_own(self) -> bool:
        return any(title.startswith(FAIR_SHARE) for title in self.header)

    @property
    def has_terms(self) -> bool:
        return self.is_own or set(self.header) >= set(NAMED)

    def titled(self, *keys: str) -> list[str]:
        """The other columns that hold one of these."""
        others = (title for title in self.header if title not in self.machines and title not in self.jobs)
        return [title for title in others if title_parts(title)[0] in keys]


def find_columns(records: Sequence[list[str]], machines: NameIndex, jobs: NameIndex) -> Columns | None:
    at = _header_row(records[:SAMPLE], machines, jobs)
    if at is None:
        return None
    header, rows = _titled_rows(records[at] if at >= 0 else [], records[at + 1 :])
    of_machines, of_jobs = (_holding(names, header, rows[:SAMPLE]) for names in (machines, jobs))
    if min(len(of_machines), len(of_jobs)) != 1 or set(of_machines) & set(of_jobs):
        return None

    def is_total(row: dict[str, str]) -> bool:
        labels = [row[title] for title in (*of_machines, *of_jobs) if title in row]
        return len(labels) == 1 and says_total(labels[0]) and not _is_known(labels[0], machines, jobs)

    unread = ["the lines above the header"] * (at > 0)
    if rows and is_total(rows[-1]):
        rows, unread = rows[:-1], [*unread, "the row of totals"]
    return Columns(header, rows, of_machines, of_jobs, unread)


def _is_known(cell: str, *sides: NameIndex) -> bool:
    return any(names.knows(name) for names in sides for name, _ in names.listed_in(uninert(cell)))


def titled_row(records: Sequence[list[str]], machines: NameIndex, jobs: NameIndex) -> int | None:
    """The first row with a title for the machines and one for the jobs."""
    for at, record in enumerate(records[:SAMPLE]):
        if all(any(_heads(names, cell) for cell in record) for names in (machines, jobs)):
            return at
    return None


def _header_row(records: Sequence[list[str]], machines: NameIndex, jobs: NameIndex) -> int | None:
    """The `titled_row`, or else one above the first name. It is -1 if there is none."""
    if (at := titled_row(records, machines, jobs)) is not None:
        return at
    named = (at for at, row in enumerate(records) if any(_is_known(cell, machines, jobs) for cell in row))
    if (first := next(named, None)) is None:
        return None
    wide = [at for at in range(first) if sum(map(bool, records[at])) > 1]
    leaning_rows = [at for at in wide if any(map(leaning, records[at]))]
    return (leaning_rows or wide or [first - 1])[-1]


def _heads(names: NameIndex, title: str) -> bool:
    return heading(title) == names.kind or title.strip().lower() == names.word.lower() != ""


def _titled_rows(first: list[str], records: Sequence[list[str]]) -> tuple[list[str], list[dict[str, str]]]:
    """Each column gets a title of its own."""
    titles: dict[str, None] = {}
    for at in range(max(map(len, [first, *records]))):
        title = unicodedata.normalize("NFKC", "".join(first[at : at + 1])).strip().lower()
        title = _SPACED.sub(lambda found: found[0].replace(" ", "_"), title)
        while not title or title in titles:
            title = f"{title} (column {at + 1})" if title else f"column {at + 1}"
        titles[title] = None
    cells = (zip(titles, record, strict=False) for record in records)
    return list(titles), [{title: uninert(cell) for title, cell in row if cell.strip()} for row in cells]


def _holding(names: NameIndex, header: list[str], rows: Sequence[dict[str, str]]) -> list[str]:
    """The column with this heading and any like it, or else those that mostly hold such names."""

    def fits(title: str) -> bool:
        known = [_is_known(row[title], names) for row in rows if title in row]
        return title not in TERM_TITLES and 2 * sum(known) >= len(known) > 0

    titled = [title for title in header if _heads(names, title)]
    titled.sort(key=lambda title: title not in (names.kind, names.word.lower()))
    alike = [title for title in header if title not in titled[:1] and leaning(title) == names.kind]
    if names.has_numerals:
        # Any column of numbers might fit.
        return titled[:1] or list(filter(fits, alike)) or list(filter(fits, header))
    return [titled[0], *filter(fits, alike)] if titled else list(filter(fits, header)) or alike[:1]
