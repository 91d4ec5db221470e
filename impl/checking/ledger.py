"""A schedule on a table of plain lists, and what the verified functions say of it, in the user's money."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

from impl.checking.arguments import tables_of, whole_of
from impl.checking.units import WholeTerms
from impl.checking.verdicts import relaxed_table, worst_envy, worst_overload
from impl.mechanisms.heaviest_paths import Paths, heaviest_paths
from impl.model.instance import Instance
from impl.model.notions import Notion
from impl.model.request import Request
from impl.model.team import Team
from impl.spec.envy import EnvyGraph, cycle_weight
from impl.spec.numbers import Assignment, Costs
from impl.spec.portions import excess_by_portion, paced_costs, paced_payments, shares_by_portion
from impl.spec.schedules import loads
from impl.spec.terms import finishes, latest_finish


class Shortfall(NamedTuple):
    """The money by which fairness is missed, and the machines concerned.

    Under portions, envy is the money that the envier lacks, and that around a cycle is for a portion of 1.
    """

    machines: tuple[int, ...]
    amount: Fraction


@dataclass(frozen=True, eq=False)
class Ledger:
    """`costs` are signed integers in the instance's units. This class only scales, and decides nothing."""

    instance: Instance
    notion: Notion
    alpha: Fraction
    goods: bool
    costs: Costs
    assignment: Assignment
    team: Team
    whole: WholeTerms

    @property
    def loads(self) -> tuple[Fraction, ...]:
        return tuple(map(self._in_money, loads(self.costs, self.assignment)))

    @property
    def finishes(self) -> tuple[Fraction, ...]:
        return tuple(map(self._as_objective, finishes(self.costs, self.assignment, self.whole.terms)))

    @property
    def objective(self) -> Fraction:
        return self._as_objective(latest_finish(self.costs, self.assignment, self.whole.terms))

    def shares(self, payments: Sequence[Fraction]) -> tuple[Fraction, ...]:
        """The most that each machine should bear after its payment. For goods, the least it should have."""
        portions = self.whole.terms.portions
        scaled, parts = shares_by_portion(self.costs, self._in_units(payments), portions), sum(portions)
        return tuple(self._in_money(share) / parts for share in scaled)

    @property
    def envy_unit(self) -> int:
        """How many units of `graph` make one of money, at a pace of 1."""
        return self.instance.denominator * self.alpha.denominator

    @cached_property
    def graph(self) -> EnvyGraph:
        arcs = self.notion.arcs
        assert arcs is not None
        table, assignment = self.costs, self.assignment
        if self.notion.takes_alpha:
            table = relaxed_table(table, assignment, self.alpha.numerator, self.alpha.denominator)
            assignment = range(len(table))
        if max(self.whole.paces) > 1:
            table = paced_costs(table, assignment, self.whole.paces)
        return arcs(table, assignment, 1, self.goods)

    @cached_property
    def paths(self) -> Paths:
        return heaviest_paths(self.graph)

    def shortfall(self, payments: Sequence[Fraction | int]) -> Shortfall | None:
        """The machine furthest from its fair share, or the envier and the envied with the most envy."""
        if self.notion.asks_nothing:
            return None
        portions, paces = self.whole.terms.portions, self.whole.paces
        if self.notion.has_shares:
            machine, scaled = worst_overload(self.costs, self.assignment, self._in_units(payments), portions)
            return _if_positive((machine,), scaled, sum(portions) * self.instance.denominator)
        # Over one denominator, so that the m² comparisons are between integers.
        scale = math.lcm(*(payment.denominator for payment in payments))
        unit = self.envy_unit * scale
        paid = paced_payments([int(payment * unit) for payment in payments], paces)
        envier, envied, scaled = worst_envy(self.graph, paid, scale)
        return _if_positive((envier, envied), scaled, unit * paces[envier])

    @cached_property
    def needs_no_money(self) -> bool:
        """Whether the schedule is fair as it stands."""
        return self.shortfall([0] * len(self.costs)) is None

    @property
    def obstacle(self) -> Shortfall | None:
        """Why no payments are fair: the excess over the mean row sum, or the envy around a cycle."""
        if self.notion.asks_nothing:
            return None
        if self.notion.has_shares:
            portions = self.whole.terms.portions
            excess = excess_by_portion(self.costs, self.assignment, portions)
            return _if_positive((), excess, sum(portions) * self.instance.denominator)
        if not (cycle := self.paths.cycle):
            return None
        return Shortfall(cycle, cycle_weight(self.graph, cycle) * self.whole.unit / self.alpha.denominator)

    def _as_objective(self, finish: int | Fraction) -> Fraction:
        return (-finish if self.goods else finish) * self.whole.multiple * self.whole.unit

    def _in_money(self, signed: int | Fraction) -> Fraction:
        return Fraction(-signed if self.goods else signed, self.instance.denominator)

    def _in_units(self, payments: Sequence[Fraction | int]) -> list[Fraction | int]:
        return [payment * self.instance.denominator for payment in payments]


def _if_positive(machines: tuple[int, ...], scaled: int | Fraction, unit: int) -> Shortfall | None:
    return Shortfall(machines, Fraction(scaled, unit)) if scaled > 0 else None


# The ledger of any schedule, on one table and under one notion.
Ledgers: TypeAlias = Callable[[Assignment], Ledger]


def verified_ledgers(request: Request) -> Ledgers:
    """On the user's whole table, with nothing that a scheduler has worked out."""
    asked = request.instance, request.notion, request.alpha, request.goods
    return partial(Ledger, *asked, tables_of(request)[0], team=request.team, whole=whole_of(request))
