"""What `check` returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from fairspec._checking.audit import Assertion
from fairspec._checking.verdicts import Verdict
from fairspec._output.layout import html_table, paragraph, size_text
from fairspec._shared.text import amount_text, exact_text, notion_text
from fairspec._terms.stored import terms_document
from impl.instance import Instance
from impl.team import NO_TERMS, Team

_MARKS = {True: "yes", False: "NO", None: "unknown"}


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
    """A verdict for every notion, and the truth of everything that was asserted."""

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
    _instance: Instance | None = field(default=None, compare=False)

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
            "goods": self.goods,
            "alpha": exact_text(self.alpha),
            "terms": terms_document(self.terms),
            "loads": [exact_text(load) for load in self.loads],
            "objective": exact_text(self.objective),
            "payments": self.payments and [exact_text(payment) for payment in self.payments],
            "verdicts": {notion: verdict.to_dict() for notion, verdict in self.verdicts.items()},
            "claims": [assertion.to_dict() for assertion in self.claims],
        }

    def _sections(self) -> dict[str, list[tuple[str, str, str]]]:
        notions = []
        for notion, verdict in self.verdicts.items():
            reasons = [verdict.witness.text] if verdict.witness else []
            if self.payments and verdict.witness:
                obstacle = verdict.obstacle
                reasons.append(
                    f"no payments help: {obstacle.text}" if obstacle else "other payments would do"
                )
            notions.append((notion_text(notion, self.alpha), _MARKS[verdict.holds], "; ".join(reasons)))
        assertions = [
            (assertion.name, _MARKS[assertion.holds], assertion.detail) for assertion in self.claims
        ]
        question = "Fair with these payments?" if self.payments else "Can payments make it fair?"
        return {question: notions, "Is what was claimed true?": assertions}

    def _conclusion(self) -> str:
        if not self.ok:
            wanted = False if self.status == "refuted" else None
            names = ", ".join(assertion.name for assertion in self.claims if assertion.holds is wanted)
            return f"{'Refuted' if wanted is False else 'Undecided'}: {names}."
        if any(assertion.name == "fairness" for assertion in self.claims):
            return "Every claim is confirmed in exact arithmetic."
        return "Nothing claimed is false. No fairness was claimed; name a notion to require it (--fairness)."

    def __repr__(self) -> str:
        objective = f"{'Least value' if self.goods else 'Makespan'} {amount_text(self.objective)}."
        lines = [paragraph(f"{size_text(len(self.machines), len(self.jobs), self.goods)}. {objective}")]
        for title, rows in self._sections().items():
            lines += ["", title]
            width = max(len(name) for name, _, _ in rows)
            lines += [paragraph(why, lead=f"  {name:{width}}  {mark:3}  ") for name, mark, why in rows]
        return "\n".join([*lines, "", paragraph(self._conclusion())])

    def _repr_html_(self) -> str:
        tables = (html_table([title, "", ""], rows) for title, rows in self._sections().items())
        return "".join(tables) + f"<p>{self._conclusion()}</p>"
