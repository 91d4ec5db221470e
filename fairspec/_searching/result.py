"""What `search` returns."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from itertools import starmap
from typing import Any

from fairspec._output.layout import html_table, html_text, nouns, paragraph, text_table
from fairspec._searching.wording import answer_text, title
from fairspec._shared.tables import write_instance
from impl.errors import InputError
from impl.model.instance import Instance

Rows = tuple[tuple[Fraction, ...], ...]

_SHOWN_JOBS = 12
_OPTIONAL = (
    *("where", "z3_size", "claims", "on_paper"),
    *("conjecture", "maximize", "truthful", "money", "other", "machine", "lie", "gain", "start"),
)
_NUMBERS = (
    "alpha",
    "exceeds",
    "lower",
    "upper",
    "instance",
    "ratio",
    "payments",
    "ray",
    "other",
    "lie",
    "gain",
)


def _plain(value: Any, numbers: bool) -> Any:
    if isinstance(value, tuple):
        return [_plain(item, numbers) for item in value]
    return str(value) if numbers and value is not None else value


def _parsed(value: Any, numbers: bool) -> Any:
    if isinstance(value, list):
        return tuple(_parsed(item, numbers) for item in value)
    return value if not numbers or value is None else math.inf if value == "inf" else Fraction(value)


@dataclass(frozen=True, repr=False, kw_only=True)
class SearchResult:
    """A question and its answer: `exact` or `bounds` for a supremum, else `found`, `none` or `unknown`.

    It is `empty` if no table counts, as when none meets the restriction `where`.
    Ratios are fractions, or `math.inf`. docs/search.md describes every field.
    """

    status: str
    machines: int
    jobs: int
    fairness: str
    alpha: Fraction
    goods: bool
    normalized: bool
    exceeds: Fraction | None = None
    mechanism: str | None = None
    where: str | None = None
    conjecture: str | None = None
    maximize: str | None = None
    truthful: bool = False
    money: str | None = "any"
    lower: Fraction | float | None = None
    upper: Fraction | float | None = None
    proof: str | None = None
    z3_size: tuple[int, int] | None = None
    claims: tuple[str, ...] | None = None
    on_paper: tuple[str, ...] | None = None
    instance: Rows | None = None
    other: Rows | None = None
    machine: int | None = None
    lie: tuple[Fraction, ...] | None = None
    gain: Fraction | None = None
    start: tuple[int, ...] | None = None
    ratio: Fraction | float | None = None
    optimal: tuple[int, ...] | None = None
    assignment: tuple[int, ...] | None = None
    payments: tuple[Fraction, ...] | None = None
    ray: tuple[Rows, Rows] | None = None
    fault: str | None = None
    reason: str | None = None
    paths: int | None = None
    samples: int | None = None
    notes: tuple[str, ...] = ()
    seconds: float = 0.0

    @property
    def price(self) -> Fraction | float | None:
        """The price of fairness or the supremum, if it is proved. It is `math.inf` where it is unbounded."""
        return self.lower if self.status == "exact" else None

    @property
    def decided(self) -> bool:
        """The question is answered, and more time would change nothing."""
        return self.status in ("exact", "found", "none", "empty")

    def to_dict(self) -> dict[str, Any]:
        values = {
            field.name: _plain(getattr(self, field.name), field.name in _NUMBERS) for field in fields(self)
        }
        return {"format": 1, "status": self.status, "price": _plain(self.price, True), **values}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the witness as a .csv or .json table that `solve` reads."""
        if self.instance is None:
            raise InputError(f"cannot write {path}: the answer is {self.status}, so there is no witness")
        write_instance(path, Instance.from_rows(self.instance))

    def _tables(self) -> Iterator[tuple[list[str], list[list[str]]]]:
        """The witness, and a conjecture's second table. A lie is told in words."""
        (row, column), more = nouns(self.goods), ["…"] * (self.jobs > _SHOWN_JOBS)
        header = [*(f"{column} {j}" for j in range(min(self.jobs, _SHOWN_JOBS))), *more]
        for corner, table in (("", self.instance), ("other", None if self.lie else self.other)):
            if table:
                rows = [
                    [f"{row} {i}", *map(str, costs[:_SHOWN_JOBS]), *more] for i, costs in enumerate(table)
                ]
                yield [corner, *header], rows

    def __repr__(self) -> str:
        blocks = [
            f"{paragraph(title(self))}\n{paragraph(answer_text(self))}",
            *starmap(text_table, self._tables()),
        ]
        return "\n\n".join([*blocks, *map(paragraph, filter(None, [self.reason, *self.notes]))])

    def _repr_html_(self) -> str:
        def paragraphs(*texts: str | None) -> str:
            return "".join(f"<p>{html_text(text)}</p>" for text in texts if text)

        tables = "".join(starmap(html_table, self._tables()))
        return paragraphs(title(self), answer_text(self)) + tables + paragraphs(self.reason, *self.notes)


def from_document(document: Mapping[str, Any]) -> SearchResult:
    """The inverse of `to_dict`. A stored cell need not have the keys that a later release added."""
    names = (
        field.name for field in fields(SearchResult) if field.name in document or field.name not in _OPTIONAL
    )
    return SearchResult(**{name: _parsed(document[name], name in _NUMBERS) for name in names})
