"""The fields of a result, which are all that its views see."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from fairspec._certificate import Certificate
from fairspec._output.words import TableWords
from fairspec._shared.progress import relative_gap
from fairspec._shared.text import exact_text
from fairspec._shared.units import Units
from impl.checking.paying import settlement
from impl.model.instance import LeftOut
from impl.model.notions import Notion
from impl.model.team import NO_TERMS, Team
from impl.scheduling.problem import Problem
from impl.scheduling.repair import RepairWork
from impl.spec.schedules import bundles


@dataclass(frozen=True)
class Repair(RepairWork):
    """A mechanism's work on a starting schedule, as a result stores it."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "mechanism": self.mechanism,
            "start": list(self.start),
            "factor": None if self.factor is None else exact_text(self.factor),
            "steps": [{"kind": kind, "moves": [list(move) for move in moves]} for kind, moves in self.steps],
        }


class Transfer(NamedTuple):
    """Money that one machine hands to another, by name."""

    payer: str
    receiver: str
    amount: Fraction


def transfers_for(machines: Sequence[str], money: Sequence[Fraction]) -> tuple[Transfer, ...] | None:
    """None unless the amounts sum to zero."""
    if sum(money):
        return None
    return tuple(Transfer(machines[i], machines[k], amount) for i, k, amount in settlement(money))


def transfers_document(transfers: Sequence[Transfer] | None) -> list[dict[str, str]] | None:
    if transfers is None:
        return None
    return [{**transfer._asdict(), "amount": exact_text(transfer.amount)} for transfer in transfers]


@dataclass(frozen=True)
class RoundedPayments:
    """Payments in whole cents of money, and the most money by which they miss the notion for anyone."""

    payments: tuple[Fraction, ...]
    shortfall: Fraction
    transfers: tuple[Transfer, ...] | None = None
    _who_lacks_most: str = field(default="", repr=False)

    @property
    def fair(self) -> bool:
        return self.shortfall == 0

    def to_dict(self) -> dict[str, Any]:
        return {
            "payments": [exact_text(payment) for payment in self.payments],
            "fair": self.fair,
            "shortfall": exact_text(self.shortfall),
            "transfers": transfers_document(self.transfers),
        }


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
    rate: Fraction | None = None
    currency: str = ""
    transfers: tuple[Transfer, ...] | None = None
    # With a rent: what each pays in whole cents, and the most envy that their rounding leaves.
    rent: Fraction | None = None
    dues: tuple[Fraction, ...] | None = None
    dues_envy: Fraction | None = None
    _problem: Problem = field(compare=False)
    # Those of the `notes` that compare it with an earlier plan.
    _changes: tuple[str, ...] = ()

    @property
    def _notion(self) -> Notion:
        return self._problem.notion

    @cached_property
    def _words(self) -> TableWords:
        return TableWords(self._problem.instance, self.goods, self.terms)

    @cached_property
    def _units(self) -> Units:
        return Units(self._problem.instance, self.rate, self.currency)

    @property
    def _rivals(self) -> str:
        """What the bound speaks of."""
        fair, terms = (
            "fair " * (not self._notion.asks_nothing),
            " under these terms" * bool(self.terms.binding),
        )
        return f"{fair}{self._words.schedule}{' without money' * (not self._problem.money)}{terms}"

    @cached_property
    def _finishes(self) -> tuple[Fraction, ...]:
        """Each machine's term of the objective."""
        problem = self._problem
        if not self.terms.binding:
            return self.loads
        return tuple(map(problem.as_objective, problem.finishes(problem.loads(self.assignment))))

    @property
    def _cents(self) -> RoundedPayments | None:
        """The rounded payments, unless they are hundredths of a second."""
        return None if self._units.lacks_rate else self.rounded

    @cached_property
    def _shown_money(self) -> tuple[Fraction, ...]:
        """What each machine is told that it receives."""
        if self._cents:
            return self._cents.payments
        return tuple(self._units.in_money(self.payments))

    @cached_property
    def _shown_payments(self) -> tuple[Fraction, ...]:
        """The same, in the table's unit."""
        return tuple(self._units.in_table(self._cents.payments)) if self._cents else self.payments

    @property
    def left_out(self) -> tuple[LeftOut, ...]:
        """The rows and columns that were not read as part of the table, and why."""
        return self._problem.instance.left_out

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
