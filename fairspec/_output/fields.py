"""The fields of a result, which are all that its views see."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from fairspec._certificate import Certificate
from fairspec._shared.progress import relative_gap
from fairspec._shared.text import exact_text
from impl.notions import Notion
from impl.problem import Problem
from impl.scheduling.repair import Repair as BareRepair
from impl.spec.schedules import bundles
from impl.team import NO_TERMS, Team


@dataclass(frozen=True)
class Repair(BareRepair):
    """A mechanism's work on a starting schedule, as a result stores it."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "mechanism": self.mechanism,
            "start": list(self.start),
            "factor": None if self.factor is None else exact_text(self.factor),
            "steps": [{"kind": kind, "moves": [list(move) for move in moves]} for kind, moves in self.steps],
        }


@dataclass(frozen=True)
class RoundedPayments:
    """Payments in whole cents, and the most by which they miss the result's notion for anyone."""

    payments: tuple[Fraction, ...]
    shortfall: Fraction

    @property
    def fair(self) -> bool:
        return self.shortfall == 0

    def to_dict(self) -> dict[str, Any]:
        payments = [exact_text(payment) for payment in self.payments]
        return {"payments": payments, "fair": self.fair, "shortfall": exact_text(self.shortfall)}


@dataclass(frozen=True, repr=False, kw_only=True)
class ResultFields:
    """`fairspec.Result` adds to these the ways to show and save them."""

    machines: tuple[str, ...]
    jobs: tuple[str, ...]
    goods: bool
    fairness: str
    alpha: Fraction
    method: str
    assignment: tuple[int, ...]
    loads: tuple[Fraction, ...]
    scheme: str
    payments: tuple[Fraction, ...]
    shares: tuple[Fraction, ...]
    rounded: RoundedPayments | None
    objective: Fraction
    bound: Fraction
    certificate: Certificate
    status: str
    guarantee: str
    repair: Repair | None
    audited: bool
    notes: tuple[str, ...]
    terms: Team = NO_TERMS
    # False if the schedule would be fair with no payments at all.
    needs_money: bool = True
    _problem: Problem = field(compare=False)

    @property
    def _notion(self) -> Notion:
        return self._problem.notion

    @property
    def gap(self) -> Fraction | None:
        """The larger of objective and bound over the smaller, less one. None if only the smaller is zero."""
        return relative_gap(self.objective, self.bound)

    @property
    def bundles(self) -> dict[str, tuple[str, ...]]:
        """Who does what, by name."""
        held = bundles(len(self.machines), self.assignment)
        return {
            name: tuple(self.jobs[j] for j in jobs) for name, jobs in zip(self.machines, held, strict=True)
        }
