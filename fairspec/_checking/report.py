"""What `check` returns."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any

from fairspec._checking.assertions import Assertion
from fairspec._checking.verdicts import Verdict
from fairspec._checking.views import report_html, report_text
from fairspec._shared.text import exact_text
from fairspec._terms.stored import terms_document
from impl.model.instance import Instance, LeftOut
from impl.model.team import NO_TERMS, Team


@dataclass(frozen=True, repr=False, eq=False)
class Verdicts(Mapping[str, Verdict]):
    """By notion. Unlike a mapping proxy, it can be pickled and hashed."""

    _pairs: tuple[tuple[str, Verdict], ...]

    def __getitem__(self, notion: str) -> Verdict:
        return dict(self._pairs)[notion]

    def __iter__(self) -> Iterator[str]:
        return (notion for notion, _ in self._pairs)

    def __len__(self) -> int:
        return len(self._pairs)

    def __hash__(self) -> int:
        return hash(self._pairs)

    def __repr__(self) -> str:
        return repr(dict(self._pairs))


@dataclass(frozen=True, repr=False)
class CheckReport:
    """A verdict for every notion, and the truth of everything that was asserted.

    `not_checked` names what cannot be recomputed from the table. The `status` says nothing of that.
    """

    machines: tuple[str, ...]
    jobs: tuple[str, ...]
    goods: bool
    alpha: Fraction
    loads: tuple[Fraction, ...]
    objective: Fraction
    payments: tuple[Fraction, ...] | None
    verdicts: Mapping[str, Verdict]
    claims: tuple[Assertion, ...]
    terms: Team = NO_TERMS
    not_checked: tuple[str, ...] = ()
    _instance: Instance = field(compare=False, kw_only=True)
    _finishes: tuple[Fraction, ...] = field(compare=False, kw_only=True)
    _brings_terms: bool = field(compare=False, kw_only=True)
    _dues: tuple[Fraction, ...] = field(compare=False, kw_only=True)

    @property
    def left_out(self) -> tuple[LeftOut, ...]:
        """The rows and columns that were not read as part of the table, and why."""
        return self._instance.left_out

    @property
    def status(self) -> str:
        """`refuted` if an assertion is false, `unknown` if one could not be decided, or else `confirmed`."""
        outcomes = {assertion.holds for assertion in self.claims}
        return "refuted" if False in outcomes else "unknown" if None in outcomes else "confirmed"

    @property
    def ok(self) -> bool:
        """Every assertion is confirmed. A notion that nobody asserted may still fail: see `verdicts`."""
        return self.status == "confirmed"

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "status": self.status,
            "machines": list(self.machines),
            "jobs": list(self.jobs),
            "left_out": list(map(asdict, self.left_out)),
            "goods": self.goods,
            "alpha": exact_text(self.alpha),
            "terms": terms_document(self.terms),
            "loads": [exact_text(load) for load in self.loads],
            "objective": exact_text(self.objective),
            "payments": self.payments and [exact_text(payment) for payment in self.payments],
            "verdicts": {notion: verdict.to_dict() for notion, verdict in self.verdicts.items()},
            "claims": [assertion.to_dict() for assertion in self.claims],
            "not_checked": list(self.not_checked),
        }

    def __repr__(self) -> str:
        return report_text(self)

    def _repr_html_(self) -> str:
        return report_html(self)
