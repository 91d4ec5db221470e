"""What becomes of one thing that a result says."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from fairspec._checking.verdicts import judge
from fairspec._shared.text import amount_text, exact_text, notion_text
from impl.checking.ledger import Ledger


@dataclass(frozen=True)
class Assertion:
    """One thing that was asserted. `holds` is None where it could be neither confirmed nor refuted."""

    name: str
    holds: bool | None
    detail: str

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "holds": self.holds, "detail": self.detail}


@dataclass(frozen=True)
class NotChecked:
    """Something that cannot be recomputed from the table, and so stays the result's own word."""

    name: str


Finding: TypeAlias = Assertion | NotChecked


def unless(name: str, fault: str | None, confirmation: str) -> Assertion:
    return Assertion(name, fault is None, fault or confirmation)


def difference(asserted: Fraction, actual: Fraction, show: Callable[[Fraction], str] = amount_text) -> str:
    show = exact_text if show(asserted) == show(actual) else show
    return f"is {show(actual)}, not {show(asserted)}"


def fair_text(ledger: Ledger) -> str:
    """What "fair" means in a result, which need not be what was asked."""
    if ledger.notion.asks_nothing:
        return "fair only in that no fairness is claimed"
    return notion_text(ledger.notion.name, ledger.alpha)


def fairness_assertions(
    ledger: Ledger, payments: Sequence[Fraction] | None, whose: str = "these"
) -> tuple[Assertion, ...]:
    """The assertion that the ledger's notion holds, unless that is `none`."""
    if ledger.notion.asks_nothing:
        return ()
    violation = judge(ledger, payments).witness
    notion = fair_text(ledger)
    if payments is None:
        means = "with any payments" if violation else "with suitable payments"
    else:
        means = f"with {whose} payments" if any(payments) else "as it stands"
    detail = f"not {notion} {means}: {violation.text}" if violation else f"{notion} {means}"
    return (Assertion("fairness", violation is None, detail),)
