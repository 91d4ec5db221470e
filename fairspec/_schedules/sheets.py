"""A schedule with a row for each job: our own CSV, or a rota that somebody typed."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from fairspec._reading import Records
from fairspec._reading.cells.kinds import SAMPLE
from fairspec._reading.cells.spelling import TIME, BadCell, Mark, is_number, spell
from fairspec._reading.formats.frames import frame_library
from fairspec._reading.options import shown
from fairspec._reading.shape.grid import cell_text
from fairspec._reading.shape.headings import heading, leaning, unit_named
from fairspec._schedules.names import NameIndex
from fairspec._shared.options import MAX_DIGITS
from fairspec._shared.tables import uninert
from impl.errors import InputError
from impl.model.instance import Instance

_DIGIT, _TIME_OF_DAY = re.compile(r"\d"), re.compile(r" *[012]?\d:\d\d *")
_EXPONENT = re.compile(r"\d[eE][-+]?\d")
_PAYMENT = re.compile(r"payments?(?: *[(\[](?!column )(?:in )?(.+?)[)\]]| in (.+?))?(?: \(column \d+\))?")
# The columns of our own CSV, and the kind of figure in each.
_OF_WORK = {"cost": "cost", "value": "cost", "load": "load", "total_value": "load", "share": "share"}
_OF_MONEY = {"payment_at_rate": "money", "rounded_payment": "cents"}
# Its columns with terms, by keyword. They count under its own titles for machines and jobs.
MACHINE_TERMS = {"portions": "portion", "busy": "busy", "min_jobs": "min_jobs", "max_jobs": "max_jobs"}
JOB_TERMS = {"pinned": "pinned_to", "copies": "copy_of"}
OWN_TITLES = {"machine", "job"}


class Figure(NamedTuple):
    """A decimal that stands for an exact number. In 1,234 the mark can be read in two ways."""

    column: str
    kind: str
    machine: int
    job: int | None
    readings: tuple[Fraction, ...]
    has_exponent: bool


class Asserted(NamedTuple):
    """A `document` has no nulls. Rows may have `figures` too, and places with `unread` text."""

    document: dict[str, Any]
    figures: Sequence[Figure] = ()
    unread: Sequence[str] = ()


def titled_rows(records: Sequence[list[str]]) -> tuple[list[str], list[dict[str, str]]]:
    """The first record as titles, and the filled cells of the others. Each column gets a title of its own."""
    titles: dict[str, None] = {}
    for at in range(max(map(len, records))):
        title = "".join(records[0][at : at + 1]).strip().lower()
        while not title or title in titles:
            title = f"{title} (column {at + 1})" if title else f"column {at + 1}"
        titles[title] = None
    cells = (zip(titles, record, strict=False) for record in records[1:])
    return list(titles), [{title: uninert(cell) for title, cell in row if cell.strip()} for row in cells]


def frame_records(frame: Any) -> Records:
    if frame_library(frame) == "polars":
        frame = frame.lazy().collect()
        rows = frame.rows()
    else:
        frame = frame if frame.index.dtype.kind in "iu" and not frame.index.name else frame.reset_index()
        rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Records(
        ["" if cell is None else cell_text(cell) for cell in row] for row in [frame.columns, *rows]
    )


class Sheet:
    def __init__(self, instance: Instance, records: Records) -> None:
        self.machines = NameIndex(instance.machines, "machine", "the schedule")
        self.jobs = NameIndex(instance.jobs, "job", "the schedule", instance.copy_of)
        self.instance, self.delimiter = instance, records.delimiter
        words = {instance.job_word, instance.machine_word} - {""}
        for at, record in enumerate(records[:SAMPLE]):
            cells = [cell.strip().lower() for cell in record]
            if not ({"job", "machine"} & set(map(leaning, cells)) or words & set(cells)):
                continue
            self.header, self.rows = titled_rows(records[at:])
            job, machine = self._column(self.jobs), self._column(self.machines)
            if job is not None and machine is not None and job != machine:
                self.job, self.machine, self._has_lines_above = job, machine, at > 0
                return
        raise InputError(
            "a schedule needs a header with the columns job and machine, and optionally payment; "
            "or else a 0/1 table with the names or the size of the costs"
        )

    def _column(self, names: NameIndex) -> str | None:
        """The column with this heading, or else the only one that holds such names."""
        if titled := [title for title in self.header if heading(title) == names.kind]:
            return titled[0]
        filled = {title: [row[title] for row in self.rows[:SAMPLE] if title in row] for title in self.header}
        fitting = [title for title, cells in filled.items() if cells and None not in map(names.named, cells)]
        return fitting[0] if len(fitting) == 1 else None

    def _machine_of(self, row: Mapping[str, str]) -> int:
        where = f", for {shown(row[self.job])}," if self.job in row else ""
        return self.machines.index(row.get(self.machine, ""), where)

    def assignment(self) -> tuple[int, ...]:
        owners = ((row[self.job], self._machine_of(row)) for row in self.rows if self.job in row)
        return tuple(self.jobs.in_order(owners))

    def asserted(self) -> Asserted:
        filled = {title for row in self.rows for title in row}
        titles = [title for title in self.header if title in filled and title not in (self.job, self.machine)]
        # In a rota, a load may be "heavy".
        of_work = {title: kind for title, kind in _OF_WORK.items() if self._has_digits(title)}
        paying = [title for title in titles if title == "exact_payment"] + list(
            filter(_PAYMENT.fullmatch, titles)
        )
        kinds = {**of_work, **dict.fromkeys(paying[1:], "payment"), **(_OF_MONEY if paying else {})}
        terms = [*MACHINE_TERMS.values(), *JOB_TERMS.values()] * (set(self.header) >= OWN_TITLES)
        known = {*kinds, *paying, *terms, "exact_rate"}
        unread = [self._without_numbers(title) for title in titles if title not in known]
        document: dict[str, Any] = {"assignment": self.assignment()}
        if "total_value" in self.header or {"load", "exact_payment"} <= set(self.header):
            document["goods"] = "total_value" in self.header
        if paying:
            document["payments"] = self._payments(paying[0])
        if rates := {row["exact_rate"].removeprefix("'") for row in self.rows if "exact_rate" in row}:
            if len(rates) > 1:
                raise InputError("the column 'exact_rate' has more than one rate")
            document["rate"] = rates.pop()
        figures = self._figures({title: kinds[title] for title in titles if title in kinds})
        return Asserted(document, figures, ["the lines above the header"] * self._has_lines_above + unread)

    def _has_digits(self, title: str) -> bool:
        return any(_DIGIT.search(row.get(title, "")) for row in self.rows)

    def _without_numbers(self, title: str) -> str:
        """A column that is not read may hold text, or number the rows."""
        is_label = title == "column 1" or heading(title) not in (None, "cost")
        cells = (row[title] for row in self.rows if title in row and not _TIME_OF_DAY.fullmatch(row[title]))
        if not is_label and any(map(is_number, cells)):
            raise InputError(
                f"the numbers under {shown(title)} would be ignored; head them payment if they are what each "
                "machine receives, or cost if they are from the table, or remove them"
            )
        return f"the column {shown(title)}"

    def _payments(self, title: str) -> Sequence[Fraction | str]:
        rows = [row for row in self.rows if title in row]
        names = NameIndex(self.machines.names, "machine", f"the column {shown(title)}")
        if any(len(row[title]) > MAX_DIGITS for row in rows):
            # Nobody typed these. How long they may be depends on the terms, so they stay text for now.
            return names.in_order((row.get(self.machine), row[title].removeprefix("'")) for row in rows)
        spelled = [self._spelled(row[title], title) for row in rows]
        marks = {mark for _, mark in spelled}
        if title == "exact_payment" or not (self.delimiter == ";" or marks & {Mark.COMMA, Mark.UNSURE_COMMA}):
            marks.add(Mark.POINT)
        if marks & {Mark.UNSURE_POINT, Mark.UNSURE_COMMA} and (Mark.POINT in marks) == (Mark.COMMA in marks):
            raise InputError(
                f"under {shown(title)}, a number like 1,234 or 1.234 could have decimals or thousands; "
                "write one of the payments with two decimals"
            )
        thousands = Mark.UNSURE_COMMA if Mark.POINT in marks else Mark.UNSURE_POINT
        paid = {
            (self.machines.names[self._machine_of(row)], amount * (1000 if mark == thousands else 1))
            for row, (amount, mark) in zip(rows, spelled, strict=True)
        }
        return names.in_order(sorted(paid))

    def _figures(self, kinds: Mapping[str, str]) -> list[Figure]:
        places = self.jobs.in_order(
            (row[self.job], at) for at, row in enumerate(self.rows) if self.job in row
        )
        jobs, figures = {at: job for job, at in enumerate(places)}, []
        for at, row in enumerate(self.rows):
            machine, job = self._machine_of(row), jobs.get(at)
            if JOB_TERMS["copies"] in row:
                self._require_copy_of(row[JOB_TERMS["copies"]], job)
            for title in filter(row.__contains__, kinds):
                amount, mark = self._spelled(row[title], title)
                unsure = mark == Mark.UNSURE_COMMA or (mark == Mark.UNSURE_POINT and self.delimiter != ",")
                readings = (amount, 1000 * amount) if unsure else (amount,)
                has_exponent = _EXPONENT.search(row[title]) is not None
                figures.append(Figure(title, kinds[title], machine, job, readings, has_exponent))
        return figures

    def _require_copy_of(self, said: str, job: int | None) -> None:
        original = "" if job is None else (self.instance.copy_of or self.instance.jobs)[job]
        if said != original and NameIndex((original,), "job", "").named(said) is None:
            subject = "a row without a job" if job is None else shown(self.jobs.names[job])
            raise InputError(f"{subject} is not a copy of {shown(said)}")

    def _spelled(self, cell: str, title: str) -> tuple[Fraction, Mark]:
        try:
            numerator, denominator, mark, unit = spell(cell.strip().removeprefix("'"))
            if not denominator:
                raise BadCell("is not a finite number")
            if numerator and not self._has_unit(TIME if ":" in cell else unit, title):
                raise BadCell("is not in the unit of the table")
        except BadCell as fault:
            raise InputError(f"under {shown(title)}, {shown(cell)} {fault}") from None
        return Fraction(numerator, denominator) * (1 if unit else self._headed_unit(title)), mark

    def _headed_unit(self, title: str) -> Fraction:
        """What 1 stands for under a heading such as "payment (min)"."""
        if not (named := _PAYMENT.fullmatch(title)) or not (said := named[1] or named[2]):
            return Fraction(1)
        unit, instance = unit_named(said), self.instance
        if unit.kind == "money" and self._has_unit(unit.word, title):
            return Fraction(1)
        if unit.milliseconds and not instance.currency:
            return Fraction(unit.milliseconds, 1000) if instance.in_seconds else Fraction(1)
        raise InputError(
            f"{shown(said)} in the heading {shown(title)} is not the unit of the table; "
            "head the column payment, and give what each receives in the table's unit"
        )

    def _has_unit(self, unit: str, title: str) -> bool:
        """Plain costs may be money in any currency, and so may what is at a rate."""
        if not unit or (title in _OF_MONEY and unit != TIME):
            return True
        if self.instance.in_seconds or unit == TIME:
            return self.instance.in_seconds and unit == TIME
        return self.instance.currency in ("", unit)
