"""Cells with what is known so far of their names, and how to leave out a row or column, or ask."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.account import LINES
from fairspec._reading.cells.kinds import SAMPLE, all_names
from fairspec._reading.cells.spelling import BadCell, NotANumber, is_number
from fairspec._reading.options import Options, can_be_typed, flag_of, listing, offer, settle, shown
from fairspec._reading.shape.grid import ends, name_text, positions, typed_name
from impl.errors import InputError

_POSITION = re.compile(r"(row|line|record|entry|column) (\d{1,9})", re.IGNORECASE)


class TermCells(NamedTuple):
    """A row or column that holds one of the team's terms, with a cell for each name on `axis`."""

    keyword: str
    place: str
    axis: int
    cells: NDArray[Any]


@dataclass(frozen=True)
class Table:
    """Axis 0 is the rows as they were given, and axis 1 the columns. An axis without names has None."""

    cells: NDArray[Any]
    names: tuple[Sequence[str] | None, Sequence[str] | None] = (None, None)
    jobs_in_rows: bool = False
    # The number of each row and column in a file or a frame, where a person may have put other things among
    # the costs. A dict or an array has none.
    numbers: tuple[NDArray[Any], NDArray[Any]] | None = None
    unit: str = "row"
    # Where the cells were rearranged: from a row and a column to, say, "line 3".
    place: Callable[[int, int], str] | None = None
    from_spreadsheet: bool = False
    delimiter: str = ""
    # The headings of the rows' names, of the columns' names, and of a long table's costs.
    titles: tuple[str, str, str] = ("", "", "")
    # The number of the column that held the names of the rows.
    names_column: int = 0
    # The currency that the headings give.
    currency: str = ""
    # False where the format itself says which are the jobs.
    may_transpose: bool = True
    terms: tuple[TermCells, ...] = ()
    # By axis and number, what the layout says against a row or column, such as that it is hidden.
    doubts: dict[tuple[int, int], str] = field(default_factory=dict)

    def kind(self, axis: int) -> str:
        return ("machine", "job")[axis != self.jobs_in_rows]

    def name(self, axis: int, at: int) -> str:
        names = self.names[axis]
        return f"{self.kind(axis)} {at}" if names is None else names[at]

    def title(self, axis: int, at: int) -> str:
        """The name, if the table gives one."""
        return self.name(axis, at) if self.names[axis] else ""

    def line(self, axis: int, at: int) -> NDArray[Any]:
        cells: NDArray[Any] = self.cells[:, at] if axis else self.cells[at]
        return cells

    def texts(self, cells: Iterable[object]) -> list[str]:
        # A long table has each name many times.
        text = lru_cache(2**16, typed=True)(typed_name) if self.from_spreadsheet else name_text
        return list(map(text, cells))

    def text_columns(self) -> list[int]:
        return [at for at in ends(self.cells.shape[1]) if all_names(self.cells[:, at])]

    def position(self, axis: int, at: int) -> str:
        return f"{'column' if axis else self.unit} {self.numbers[axis][at]}" if self.numbers else ""

    def where(self, row: int, column: int = 0) -> str:
        place = self.place(row, column) if self.place else self.position(0, row)
        return place and f"{place}: "

    def label(self, axis: int, at: int) -> str:
        return self.title(axis, at) or self.position(axis, at) or self.name(axis, at)

    def handle(self, axis: int, at: int, options: Options) -> str:
        """What an option calls this row or column, and no other."""
        name = self.label(axis, at)
        is_alone = sum(list(names or ()).count(name) for names in self.names) == 1
        is_fit = is_alone and can_be_typed(name) and not (axis and options.account.by_position)
        return name if is_fit else self.position(axis, at) or name

    def called(self, axis: int, name: str) -> list[int]:
        """By its name, or as "row 3" or "column 1". A name that fits exactly goes before any other."""
        if any(name in (names or ()) for names in self.names):
            return [at for at, each in enumerate(self.names[axis] or ()) if each == name]
        if (match := _POSITION.fullmatch(name)) and self.numbers and (match[1].lower() == "column") == axis:
            return np.flatnonzero(self.numbers[axis] == int(match[2])).tolist()
        is_default = self.names[axis] is None and name.startswith(f"{self.kind(axis)} ")
        return positions(self._all_names(axis) if is_default else self.names[axis] or (), name)

    def _all_names(self, axis: int) -> list[str]:
        return [self.name(axis, at) for at in range(self.cells.shape[axis])]

    def the_line(self, option: str, name: str, axes: tuple[int, ...] = (1,)) -> tuple[int, int]:
        """The axis and the index of the one row or column that an option names."""
        if len(found := [(axis, at) for axis in axes for at in self.called(axis, name)]) == 1:
            return found[0]
        message = f"there is {'more than one' if found else 'no'} {' or '.join(LINES[a] for a in axes)} "
        message += f"{shown(name)} for {flag_of(option)}"
        for axis in axes:
            labels = [self.label(axis, at) for at in range(min(self.cells.shape[axis], 13))]
            message += f"; the {LINES[axis]}s are {listing(labels, 12)}"
        raise InputError(message)

    def the_column(self, option: str, name: str) -> int:
        return self.the_line(option, name)[1]

    def chosen(self, axis: int, options: Options) -> set[int]:
        """The rows or columns that the user wants as costs or as terms."""
        names = (*options.keep, *options.costs_from, *options.terms.values())
        return {at for name in names for at in self.called(axis, name)}

    def open(self, axis: int, options: Options) -> list[int]:
        """The others, near the ends. Further in, what is not costs shows as a bad cell."""
        size, chosen = self.cells.shape[axis], self.chosen(axis, options)
        return [at for at in ends(size) if at not in chosen] if size > 1 and self.cells.size else []

    def is_before_names(self, column: int) -> bool:
        return bool(self.numbers and self.numbers[1][column] < self.names_column)

    def as_chosen(self, options: Options) -> "Table":
        """The table without what the user ignores, as far as that can be found yet."""
        table, found = self, options.account.found
        kept = set(options.keep) - set(options.ignore)
        found.update(name for name in kept if self.called(0, name) or self.called(1, name))
        for name, axis in product(options.ignore, (0, 1)):
            is_position, names = _POSITION.fullmatch(name), table.names[axis]
            # Until the names are known, what looks like a position may be one of them.
            is_early = None in table.names and name in table.texts(table.cells[:SAMPLE, :3].flat)
            if (is_position and name in found) or (is_early and name not in (names or ())):
                continue
            if dropped := table.called(axis, name):
                found.add(name)
                # Job 2 keeps its number when job 1 is left out.
                table = table if is_position else table.named(axis, table._all_names(axis))
                table = table.leaving_out(axis, dict.fromkeys(dropped, "--ignore"), options)
        return table

    def ask(self, axis: int, lines: list[int], finding: str, options: Options, other_way: str = "") -> None:
        """Ask whether these rows or columns are costs."""
        handles = tuple(self.handle(axis, at, options) for at in lines[:SAMPLE])
        titles = [title for at in lines[:9] if (title := self.title(axis, at))]
        subject = f"the {LINES[axis]} {listing(titles, 8)}" if titles else ", ".join(handles[:8])
        place = self.where(lines[0]) if titles and not axis else ""
        choice = handles if handles[1:] else handles[0]
        ways = f"leave it out, or read it as costs, with {offer({'ignore': choice}, {'keep': choice})}"
        each = "each of " * (len(lines) > 1)
        options.account.ask(f"{place}{each}{subject} {finding}; {ways}{other_way and f'; {other_way}'}")

    def ask_about_names(self, axis: int, options: Options) -> None:
        sample, way = self.texts(self.line(axis, 0)[:5]), settle(("header", "row_names")[axis], True, False)
        finding = f"the first {LINES[axis]} ({listing(sample, 4)}) could be names or costs"
        options.account.ask(f"{self.where(0)}{finding}; say which with {way}")

    def without_doubts(self, options: Options) -> "Table":
        """Ask about the `doubts` that no option settles, and go on without those rows and columns."""
        table = self
        for axis, finding in dict.fromkeys((axis, finding) for (axis, _), finding in self.doubts.items()):
            numbers = enumerate(table.numbers[axis].tolist() if table.numbers else ())
            lines = {at for at, number in numbers if self.doubts.get((axis, number)) == finding}
            if unsettled := sorted(lines - table.chosen(axis, options)):
                table.ask(axis, unsettled, finding, options)
                table = table.without(axis, unsettled)
        return table

    def leaving_out(self, axis: int, reasons: dict[int, str], options: Options) -> "Table":
        for at, reason in sorted(reasons.items()):
            options.account.leave_out(axis, self.label(axis, at), reason)
        return self.without(axis, list(reasons))

    def named(self, axis: int, names: Sequence[str]) -> "Table":
        return replace(self, names=(self.names[0], names) if axis else (names, self.names[1]))

    def without(self, axis: int, dropped: list[int]) -> "Table":
        if not dropped:
            return self
        kept, place, numbers = np.delete(np.arange(self.cells.shape[axis]), dropped), self.place, self.numbers
        names = self.names[axis]
        return replace(
            self if names is None else self.named(axis, [names[at] for at in kept.tolist()]),
            # Dropping the header or the names need not copy the cells.
            cells=self.cells[(slice(None),) * axis + (slice(1, None) if dropped == [0] else kept,)],
            place=place and (lambda r, c: place(r, kept[c]) if axis else place(kept[r], c)),
            numbers=numbers and ((numbers[0], numbers[1][kept]) if axis else (numbers[0][kept], numbers[1])),
            terms=tuple(t._replace(cells=t.cells[kept]) if t.axis == axis else t for t in self.terms),
        )

    def complaint(self, options: Options, row: int, column: int, fault: BadCell) -> str:
        machine, job = (self.name(0, row), self.name(1, column))[:: -1 if self.jobs_in_rows else 1]
        content = f", {shown(self.cells[row, column])}," * (str(fault) not in ("is empty", "is not listed"))
        message = f"{self.where(row, column)}the cost of {shown(job)} on {shown(machine)}{content} {fault}"
        for axis, at in enumerate((row, column)) if self.numbers and isinstance(fault, NotANumber) else ():
            if 2 * sum(map(is_number, cells := self.line(axis, at)[:SAMPLE])) < len(cells) > 1:
                way = settle("ignore", self.handle(axis, at, options))
                message += f"; if that {LINES[axis]} holds no costs, leave it out with {way}"
        return message
