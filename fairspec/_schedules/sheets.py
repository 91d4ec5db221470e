"""A schedule in rows: our own CSV, or a rota that somebody typed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from fairspec._reading import Records
from fairspec._reading.cells.spelling import TIME, BadCell, Mark, is_number, spell
from fairspec._reading.formats.frames import frame_library
from fairspec._reading.options import shown
from fairspec._reading.shape.grid import cell_text
from fairspec._reading.shape.headings import heading, unit_named
from fairspec._schedules.columns import COPY_OF, MACHINE_TERMS, TERM_TITLES, Columns, title_parts
from fairspec._schedules.matrices import count_in
from fairspec._schedules.names import NameIndex, Placement, name_indices, placed
from fairspec._shared.options import MAX_DIGITS, exact_number
from fairspec._shared.tables import exact_in
from fairspec._shared.units import Units
from impl.errors import InputError
from impl.model.instance import Instance

_DIGIT, _TIME_OF_DAY = re.compile(r"\d"), re.compile(r" *[012]?\d:\d\d *")
_EXPONENT = re.compile(r"\d[eE][-+]?\d")
# The kind of figure under each title. Money is at the rate, and all else is in the table's unit.
_OF_WORK = {"cost": "cost", "value": "cost", "load": "load", "total_value": "load", "share": "share"}
_OF_MONEY = {"payment_at_rate": "money", "rounded_payment": "cents", "pays": "handed", "receives": "handed"}
_PAID_OUT = ("pays", "rent")


class Figure(NamedTuple):
    """A decimal that stands for an exact number. In 1,234 the mark can be read in two ways."""

    column: str
    kind: str
    machine: int
    # What the jobs of its row cost that machine.
    cost: Fraction
    readings: tuple[Fraction, ...]
    has_exponent: bool
    # What 1 stands for, if the figure may be rounded as in our own CSV.
    rounded_in: Fraction | None

    @property
    def sign(self) -> int:
        return _sign(self.column)


def _sign(title: str) -> int:
    """What is paid out is negative."""
    return -1 if title_parts(title)[0] in _PAID_OUT else 1


class Asserted(NamedTuple):
    """A `document` has no nulls. Rows may have `figures` too, and places with `unread` text."""

    document: dict[str, Any]
    figures: Sequence[Figure] = ()
    unread: Sequence[str] = ()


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
    def __init__(self, instance: Instance, columns: Columns, delimiter: str = "") -> None:
        self.machines, self.jobs = name_indices(instance, "the schedule")
        self.instance, self.columns, self.rows, self.delimiter = instance, columns, columns.rows, delimiter
        self._units = Units(instance)
        self._times = list(filter(self._has_digits, columns.titled("times")))[:1]

    @cached_property
    def placements(self) -> list[Placement]:
        """A machine or a job that stands alone on its row is placed 0 times."""
        return [each for row in self.rows for each in self._placed_in(row)]

    def times(self, row: Mapping[str, str]) -> int:
        for title in filter(row.__contains__, self._times):
            if (count := count_in(row[title])) is None:
                raise InputError(f"under {shown(title)}, {shown(row[title])} is not a whole number")
            return count
        return 1

    def _placed_in(self, row: Mapping[str, str]) -> Iterator[Placement]:
        machines, jobs = (
            [each for title in titles if title in row for each in names.listed_in(row[title])]
            for names, titles in ((self.machines, self.columns.machines), (self.jobs, self.columns.jobs))
        )
        for machine, often in machines or [("", 0)]:
            for job, copies in jobs or [("", 0)]:
                yield Placement(job, machine, often * copies * self.times(row))

    def _machine_of(self, row: Mapping[str, str]) -> int:
        cells = [row[title] for title in self.columns.machines if title in row]
        return self.machines.index(", ".join(cells), ", beside a figure,")

    def asserted(self, agreed: Units | None) -> Asserted:
        """`agreed` has the rate that was asked for, if any."""
        columns, filled = self.columns, {title for row in self.rows for title in row}
        document: dict[str, Any] = {"assignment": placed(self.placements, self.machines, self.jobs)}
        if columns.titled("total_value", "rent"):
            document["goods"] = True
        elif columns.titled("load") and (columns.is_own or columns.titled("exact_payment")):
            document["goods"] = False
        if agreed and not columns.is_own:
            self._units = agreed
        if rates := {exact_in(row["exact_rate"]) for row in self.rows if "exact_rate" in row}:
            if len(rates) > 1:
                raise InputError("the column 'exact_rate' has more than one rate")
            document["rate"] = rates.pop().replace(",", ".")
            self._units = Units(self.instance, exact_number(document["rate"], "the rate") or None)

        exact, rents, handed = (
            [title for keys in group for title in columns.titled(keys) if title in filled]
            for group in (("exact_payment", "payment"), ("rent",), ("pays", "receives"))
        )
        paying = exact[:1] or rents[:1] or handed
        if paying or columns.is_own:
            document["payments"] = self._payments(paying)
        # In a rota, a load may be "heavy".
        figures = [*filter(self._has_digits, columns.titled(*_OF_WORK)), *exact]
        figures += columns.titled(*_OF_MONEY) * ("payments" in document)
        terms = [*columns.titled(*MACHINE_TERMS.values()), *TERM_TITLES] * columns.has_terms
        known = {*columns.machines, *columns.jobs, *self._times, *paying, *figures, *terms, "exact_rate"}
        unread = [self._without_numbers(title) for title in columns.header if title in filled - known]
        self._require_copies()
        figures = [title for title in figures if title not in paying]
        return Asserted(document, list(self._figures(figures)), columns.unread + unread)

    def _has_digits(self, title: str) -> bool:
        return any(_DIGIT.search(row.get(title, "")) for row in self.rows)

    def _without_numbers(self, title: str) -> str:
        """A column that is not read may hold text, or number the rows."""
        is_label = title == "column 1" or heading(title) not in (None, "cost")
        cells = (row[title] for row in self.rows if title in row and not _TIME_OF_DAY.fullmatch(row[title]))
        if not is_label and any(map(is_number, cells)):
            raise InputError(
                f"the numbers under {shown(title)} would be ignored; head them pays, receives or rent if "
                "they are money that changes hands, or cost if they are from the table, or remove them"
            )
        return f"the column {shown(title)}"

    def _payments(self, titles: list[str]) -> Sequence[Fraction | str]:
        """What each machine receives. Only between pays and receives does an empty cell stand for 0."""
        names = NameIndex(self.machines.names, "machine", f"the column {shown(''.join(titles[:1]))}")
        cells = [(row, title) for row in self.rows for title in titles if title in row]
        owners = [names.names[self._machine_of(row)] for row, _ in cells]
        if any(len(row[title]) > MAX_DIGITS for row, title in cells) and titles == ["exact_payment"]:
            # Nobody typed these. How long they may be depends on the terms, so they stay text for now.
            return names.in_order(zip(owners, (exact_in(row[title]) for row, title in cells), strict=True))
        paid = list(zip(owners, self._amounts([(row[title], title) for row, title in cells]), strict=True))
        if titles and title_parts(titles[0])[0] in ("exact_payment", "payment"):
            return names.in_order(sorted(set(paid)))
        if not titles or (self.columns.titled("pays") and self.columns.titled("receives")):
            paid = [(name, amount) for name, amount in paid if amount]
            paid += [(name, Fraction(0)) for name in {*names.names} - {name for name, _ in paid}]
        return self._units.in_table(names.in_order(paid))

    def _amounts(self, cells: Sequence[tuple[str, str]]) -> list[Fraction]:
        """The cells, each with its title, settle together what a mark as in 1,234 means."""
        spelled = [self._spelled(cell, title) for cell, title in cells]
        marks, title = {mark for _, mark in spelled}, cells[0][1] if cells else ""
        if title.startswith("exact_payment") or not (
            self.delimiter == ";" or marks & {Mark.COMMA, Mark.UNSURE_COMMA}
        ):
            marks.add(Mark.POINT)
        elif Mark.COMMA not in marks and all(set(cell) & set("$£") for cell, _ in cells if "," in cell):
            # Where these are spent, a comma separates thousands.
            marks |= {Mark.POINT} if Mark.UNSURE_COMMA in marks else set()
        if marks & {Mark.UNSURE_POINT, Mark.UNSURE_COMMA} and (Mark.POINT in marks) == (Mark.COMMA in marks):
            raise InputError(
                f"under {shown(title)}, a number like 1,234 or 1.234 could have decimals or thousands; "
                "write one of the payments with two decimals"
            )
        thousands = Mark.UNSURE_COMMA if Mark.POINT in marks else Mark.UNSURE_POINT
        return [amount * (1000 if mark == thousands else 1) for amount, mark in spelled]

    def _figures(self, titles: Sequence[str]) -> Iterator[Figure]:
        keys = {title: title_parts(title)[0] for title in titles}
        is_own, instance = self.columns.is_own, self.instance
        scales = {title: self.headed_unit(title) if is_own else None for title in titles}
        for row in self.rows:
            if not (present := [title for title in titles if title in row]):
                continue
            machine, work = self._machine_of(row), [each for each in self._placed_in(row) if each.times]
            units = sum(
                each.times * instance.units.item(machine, self.jobs.copies(each.job)[0]) for each in work
            )
            cost = Fraction(units, instance.denominator)
            for title in present:
                kind = {**_OF_WORK, **_OF_MONEY}.get(keys[title], "payment")
                amount, mark = self._spelled(row[title], title)
                unsure = mark == Mark.UNSURE_COMMA or (mark == Mark.UNSURE_POINT and self.delimiter != ",")
                readings = (amount, 1000 * amount) if unsure else (amount,)
                has_exponent = _EXPONENT.search(row[title]) is not None
                yield Figure(title, kind, machine, cost, readings, has_exponent, scales[title])

    def _require_copies(self) -> None:
        for row in (row for row in self.rows if COPY_OF in row):
            said, job = row[COPY_OF], row.get(self.columns.jobs[0])
            if (
                job is None
                or not self.jobs.knows(said)
                or self.jobs.copies(job)[0] not in self.jobs.copies(said)
            ):
                subject = "a row without a job" if job is None else shown(job)
                raise InputError(f"{subject} is not a copy of {shown(said)}")

    def _spelled(self, cell: str, title: str) -> tuple[Fraction, Mark]:
        try:
            numerator, denominator, mark, unit = spell(exact_in(cell))
            if not denominator:
                raise BadCell("is not a finite number")
            if numerator and not self._has_unit(TIME if ":" in cell else unit, title):
                raise BadCell("is not in the unit of the table")
        except BadCell as fault:
            raise InputError(f"under {shown(title)}, {shown(cell)} {fault}") from None
        return Fraction(_sign(title) * numerator, denominator) * (
            1 if unit else self.headed_unit(title)
        ), mark

    def headed_unit(self, title: str) -> Fraction:
        """What 1 stands for under a heading such as "payment (min)"."""
        (key, said), instance = title_parts(title), self.instance
        unit = unit_named(said)
        if said in ("", instance.currency.lower()) or (key == "rent" and not unit.kind):
            return Fraction(1)
        if self._is_at_rate(title):
            if not unit.milliseconds:
                return Fraction(1)
        elif unit.kind == "money" and self._has_unit(unit.word, title):
            return Fraction(1)
        elif unit.milliseconds and not instance.currency:
            return Fraction(unit.milliseconds, 1000) if instance.in_seconds else Fraction(1)
        raise InputError(
            f"{shown(said)} in the heading {shown(title)} is not the unit of the table; "
            "give the amounts in the table's unit, or head them pays and receives and give --rate"
        )

    def _is_at_rate(self, title: str) -> bool:
        key = title_parts(title)[0]
        return key in ("payment_at_rate", "rounded_payment") or (
            key in ("pays", "receives", "rent") and self._units.rate is not None
        )

    def _has_unit(self, unit: str, title: str) -> bool:
        """Plain costs may be money in any currency, and so may what is at a rate."""
        if not unit or self._is_at_rate(title):
            return unit != TIME
        if self.instance.in_seconds or unit == TIME:
            return self.instance.in_seconds and unit == TIME
        return self.instance.currency in ("", unit)
