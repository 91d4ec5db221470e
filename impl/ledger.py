"""A schedule on a table of plain lists, and what the verified functions say of it, in the user's money."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple, TypeAlias

from impl.instance import Instance
from impl.mechanisms.heaviest_paths import Paths, heaviest_paths
from impl.notions import Notion
from impl.spec.efficiency import scaled_excess
from impl.spec.envy import EnvyGraph, cycle_weight
from impl.spec.numbers import Assignment, Costs
from impl.spec.proportionality import scaled_shares
from impl.spec.schedules import loads, makespan
from impl.verdicts import judged_costs, relaxed_table, worst_envy, worst_overload


class Shortfall(NamedTuple):
    """The money by which fairness is missed, and the machines concerned."""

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

    @property
    def loads(self) -> tuple[Fraction, ...]:
        return tuple(map(self._in_money, loads(self.costs, self.assignment)))

    @property
    def objective(self) -> Fraction:
        return self._in_money(makespan(self.costs, self.assignment))

    def shares(self, payments: Sequence[Fraction]) -> tuple[Fraction, ...]:
        """The most that each machine should bear after its payment. For goods, the least it should have."""
        scaled = scaled_shares(self.costs, self._in_units(payments))
        return tuple(self._in_money(share) / len(payments) for share in scaled)

    @property
    def envy_unit(self) -> int:
        """How many units of `graph` make one of money."""
        return self.instance.denominator * self.alpha.denominator

    @cached_property
    def graph(self) -> EnvyGraph:
        arcs = self.notion.arcs
        assert arcs is not None
        if not self.notion.takes_alpha:
            return arcs(self.costs, self.assignment, 1, self.goods)
        table = relaxed_table(self.costs, self.assignment, self.alpha.numerator, self.alpha.denominator)
        return arcs(table, range(len(table)), 1, self.goods)

    @cached_property
    def paths(self) -> Paths:
        return heaviest_paths(self.graph)

    def shortfall(self, payments: Sequence[Fraction]) -> Shortfall | None:
        """The machine furthest from its fair share, or the envier and the envied with the most envy."""
        if self.notion.asks_nothing:
            return None
        if self.notion.has_shares:
            machine, scaled = worst_overload(self.costs, self.assignment, self._in_units(payments))
            return _if_positive((machine,), scaled, len(self.costs) * self.instance.denominator)
        # Over one denominator, so that the m² comparisons are between integers.
        scale = math.lcm(*(payment.denominator for payment in payments))
        unit = self.envy_unit * scale
        envier, envied, scaled = worst_envy(self.graph, [int(payment * unit) for payment in payments], scale)
        return _if_positive((envier, envied), scaled, unit)

    @property
    def obstacle(self) -> Shortfall | None:
        """Why no payments are fair: the excess over the mean row sum, or the envy around a cycle."""
        if self.notion.asks_nothing:
            return None
        if self.notion.has_shares:
            excess = scaled_excess(self.costs, self.assignment)
            return _if_positive((), excess, len(self.costs) * self.instance.denominator)
        cycle = self.paths.cycle
        return Shortfall(cycle, Fraction(cycle_weight(self.graph, cycle), self.envy_unit)) if cycle else None

    def _in_money(self, signed: int | Fraction) -> Fraction:
        return Fraction(-signed if self.goods else signed, self.instance.denominator)

    def _in_units(self, payments: Sequence[Fraction]) -> list[Fraction]:
        return [payment * self.instance.denominator for payment in payments]


def _if_positive(machines: tuple[int, ...], scaled: int | Fraction, unit: int) -> Shortfall | None:
    return Shortfall(machines, Fraction(scaled, unit)) if scaled > 0 else None


# The ledger of any schedule, on one table and under one notion.
Ledgers: TypeAlias = Callable[[Assignment], Ledger]


def verified_ledgers(instance: Instance, notion: Notion, alpha: Fraction, goods: bool) -> Ledgers:
    """On the user's whole table, with nothing that a scheduler has worked out."""
    costs = judged_costs(instance.units.tolist(), instance.allowed.tolist(), goods)
    return partial(Ledger, instance, notion, alpha, goods, costs)
