"""What `search` returns."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from fairspec._output.layout import html_table, html_text, nouns, paragraph, size_text, text_table
from fairspec._shared.tables import write_instance
from fairspec._shared.text import counted, notion_text
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.notions import NOTIONS
from proofs.search.price.ceilings import BORROWED, Z3, citation

Rows = tuple[tuple[Fraction, ...], ...]

_SHOWN_JOBS = 12
_OPTIONAL = ("where", "z3_size", "claims", "on_paper")
_NUMBERS = ("alpha", "exceeds", "lower", "upper", "instance", "ratio", "payments", "ray")


def _plain(value: Any, numbers: bool) -> Any:
    if isinstance(value, tuple):
        return [_plain(item, numbers) for item in value]
    return str(value) if numbers and value is not None else value


def _parsed(value: Any, numbers: bool) -> Any:
    if isinstance(value, list):
        return tuple(_parsed(item, numbers) for item in value)
    return value if not numbers or value is None else math.inf if value == "inf" else Fraction(value)


def _with_decimal(ratio: Any) -> str:
    return str(ratio) if ratio == math.inf or ratio.denominator == 1 else f"{ratio} ({float(ratio):.4g})"


@dataclass(frozen=True, repr=False, kw_only=True)
class SearchResult:
    """A question and its answer: `exact` or `bounds` for a price, and else `found`, `none` or `unknown`.

    It is `empty` if no table meets the restriction `where`.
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
    lower: Fraction | float | None = None
    upper: Fraction | float | None = None
    proof: str | None = None
    z3_size: tuple[int, int] | None = None
    claims: tuple[str, ...] | None = None
    on_paper: tuple[str, ...] | None = None
    instance: Rows | None = None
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
        """The price of fairness, if it is proved. It is `math.inf` where it is unbounded."""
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

    def _title(self) -> str:
        kind = f"{notion_text(self.fairness, self.alpha)}{', normalized' if self.normalized else ''}"
        mechanism = f"; mechanism {self.mechanism}" if self.mechanism else ""
        where = f"; where {self.where}" if self.where else ""
        return f"{size_text(self.machines, self.jobs, self.goods)}; {kind}{mechanism}{where}"

    def _citation(self) -> str:
        if self.proof not in (Z3, BORROWED):
            return citation(self.proof)
        if self.z3_size is None:
            return f"{citation(self.proof)}, in a case that this stored answer does not name"
        size = "×".join(map(str, self.z3_size))
        if self.where:
            return f"{citation(self.proof)} for all real {size} tables that meet the restriction"
        is_reduced = self.claims or self.on_paper
        return f"{citation(self.proof)} for {'reduced' if is_reduced else 'all real'} {size} tables"

    def _basis(self) -> str:
        """What carries the proof to the question, where the answer cites one."""
        if self.status == "found":
            return ""
        parts = []
        if self.claims:
            parts.append(
                f"the claim{'s' * (len(self.claims) > 1)} {' and '.join(self.claims)} of `fairspec prove`"
            )
        if self.on_paper:
            parts.append(f"an argument on paper for {', '.join(self.on_paper)}")
        what = f"{'This' if self.decided else 'The upper bound'}{' also' * bool(self.z3_size)}"
        return f" {what} rests on {', and on '.join(parts)}." if parts else ""

    def _answer(self) -> str:
        return self._finding() + self._basis()

    def _finding(self) -> str:
        proof = self._citation()
        if self.status == "empty":
            return "Empty: Z3 proved that no table of this setting meets the restriction."
        if self.mechanism:
            return self._about_mechanism()
        if self.status == "exact" and self.price == math.inf:
            return "Exact: the price of fairness is unbounded."
        if self.status == "exact":
            return f"Exact: the price of fairness is {_with_decimal(self.price)}. Nothing is worse: {proof}."
        worse = f"worse than OPT by more than a factor {self.exceeds}"
        if self.status == "found":
            return f"Found: an instance on which every fair schedule is {worse}."
        if self.status == "none":
            return f"None: no instance makes every fair schedule {worse}: {proof}."
        if self.lower is None:
            return "Unknown: the search was cut short before it had a table that meets the restriction."
        above = (
            "no upper bound is known"
            if self.upper == math.inf
            else f"at most {_with_decimal(self.upper)} ({proof})"
        )
        below = f"at least {_with_decimal(self.lower)}"
        return f"{self.status.title()}: the search was cut short. The price is {below}, and {above}."

    def _about_mechanism(self) -> str:
        if self.status == "found":
            return "Found: an instance on which the mechanism fails."
        if self.status == "unknown":
            return "Unknown: no fault was found, and none is ruled out."
        kept = "valid" if NOTIONS[self.fairness].asks_nothing else "fair"
        kept += f" and within a factor {self.exceeds} of OPT" if self.exceeds else ""
        return (
            f"None: on each of its {counted(self.paths or 0, 'path')} the outcome is {kept}; "
            f"{self._citation()}, in exact arithmetic."
        )

    def _table(self) -> tuple[list[str], list[list[str]]]:
        (row, column), more = nouns(self.goods), ["…"] * (self.jobs > _SHOWN_JOBS)
        header = ["", *(f"{column} {j}" for j in range(min(self.jobs, _SHOWN_JOBS))), *more]
        rows = enumerate(self.instance or ())
        return header, [[f"{row} {i}", *map(str, costs[:_SHOWN_JOBS]), *more] for i, costs in rows]

    def __repr__(self) -> str:
        blocks = [f"{paragraph(self._title())}\n{paragraph(self._answer())}"]
        blocks += [text_table(*self._table())] if self.instance else []
        return "\n\n".join([*blocks, *map(paragraph, filter(None, [self.reason, *self.notes]))])

    def _repr_html_(self) -> str:
        def paragraphs(*texts: str | None) -> str:
            return "".join(f"<p>{html_text(text)}</p>" for text in texts if text)

        table = html_table(*self._table()) if self.instance else ""
        return paragraphs(self._title(), self._answer()) + table + paragraphs(self.reason, *self.notes)


def from_document(document: Mapping[str, Any]) -> SearchResult:
    """The inverse of `to_dict`. A stored cell need not have the keys that a later release added."""
    names = (
        field.name for field in fields(SearchResult) if field.name in document or field.name not in _OPTIONAL
    )
    return SearchResult(**{name: _parsed(document[name], name in _NUMBERS) for name in names})
