"""An instance with what is asked of it, in the one form that every scheduler works on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from impl.instance import Instance, common_divisor, exact_array
from impl.ledger import Ledger
from impl.mechanisms.heaviest_paths import has_payments
from impl.notions import NOTIONS, PROPORTIONAL, Notion
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Assignment


@dataclass(frozen=True, eq=False)
class Problem:
    """Minimise the largest load under `costs`, among the schedules that payments can make fair.

    Everything here is an integer in the instance's units. Goods are negative costs, so for them the
    makespan is minus the egalitarian welfare, and less is still better.
    """

    instance: Instance
    fairness: str = PROPORTIONAL.name
    alpha: Fraction = Fraction(1)
    goods: bool = False

    @property
    def notion(self) -> Notion:
        return NOTIONS[self.fairness]

    @property
    def shape(self) -> tuple[int, int]:
        return self.instance.shape

    @property
    def allowed(self) -> NDArray[np.bool_]:
        return self.instance.allowed

    @cached_property
    def has_forbidden(self) -> bool:
        return not self.allowed.all()

    @cached_property
    def costs(self) -> NDArray[Any]:
        """Signed costs, in which a forbidden pair counts as that job's dearest allowed one."""
        signed = -self.instance.units if self.goods else self.instance.units
        if not self.has_forbidden:
            return signed
        return np.where(self.allowed, signed, np.where(self.allowed, signed, signed.min()).max(axis=0))

    @cached_property
    def row_sums(self) -> list[int]:
        return [int(total) for total in self.costs.sum(axis=1)]

    @cached_property
    def grid(self) -> int:
        """Every load is a multiple of this."""
        return common_divisor(self.instance.units) or 1

    @property
    def is_normalized(self) -> bool:
        return len(set(self.row_sums)) == 1

    @property
    def needs_mean_efficiency(self) -> bool:
        """Whether every fair schedule is mean-efficient. Envy-freeness implies it, but only at α = 1."""
        return self.notion.implies(PROPORTIONAL, self.alpha)

    def in_money(self, units: int) -> Fraction:
        """A signed load as the user writes it: a cost for chores, a value for goods."""
        return Fraction(-units if self.goods else units, self.instance.denominator)

    def loads(self, assignment: Assignment | NDArray[Any]) -> list[int]:
        machines = np.asarray(assignment)
        totals = np.zeros(self.shape[0], dtype=self.costs.dtype)
        np.add.at(totals, machines, self.costs[machines, np.arange(len(machines))])
        return [int(total) for total in totals]

    def makespan(self, assignment: Assignment | NDArray[Any]) -> int:
        return max(self.loads(assignment))

    def bundle_table(self, assignment: Assignment | NDArray[Any]) -> list[list[int]]:
        """`impl.spec.schedules.bundle_table`, at NumPy's speed."""
        machines = np.asarray(assignment)
        order = np.argsort(machines, kind="stable")
        busy, first_jobs = np.unique(machines[order], return_index=True)
        table = np.zeros((self.shape[0], self.shape[0]), dtype=self.costs.dtype)
        table[:, busy] = np.add.reduceat(self.costs.take(order, axis=1), first_jobs, axis=1)
        rows: list[list[int]] = table.tolist()
        return rows

    def ledger(self, assignment: Assignment, with_jobs: bool = False) -> Ledger:
        """The schedule on its jobs or on its bundles, whichever table is smaller and will do."""
        m, n = self.shape
        if with_jobs or self.notion.sees_jobs or n <= m:
            costs = self.costs.tolist()
        else:
            costs, assignment = self.bundle_table(assignment), range(m)
        return Ledger(self.instance, self.notion, self.alpha, self.goods, costs, assignment)

    def cycle_costs(self, cycle: Sequence[int]) -> NDArray[Any]:
        """What job j on machine i adds to this cycle's weight in `envy_graph`. Not for EF1 and EFX."""
        costs = exact_array(self.costs, 2 * self.shape[1] * self.alpha.denominator)
        added = np.zeros_like(costs)
        for looker, machine in zip(np.roll(cycle, 1), cycle, strict=True):
            added[machine] = self.alpha.numerator * costs[machine] - self.alpha.denominator * costs[looker]
        return added

    def envy_graph(self, assignment: Assignment | NDArray[Any]) -> EnvyGraph:
        """The arcs of this problem's envy notion, times α's denominator so that they are integers."""
        arcs = self.notion.arcs
        assert arcs is not None
        if self.notion.sees_jobs:
            return arcs(self.costs.tolist(), list(assignment), 1, self.goods)
        table = [[cost * self.alpha.denominator for cost in row] for row in self.bundle_table(assignment)]
        for i, row in enumerate(table):
            row[i] = int(self.alpha * row[i])
        return arcs(table, range(len(table)), 1, self.goods)

    def envy_amounts(
        self, assignment: Assignment, payments: Sequence[Fraction]
    ) -> dict[tuple[int, int], Fraction]:
        """Who envies whom, and by how much money."""
        # Over one denominator, so that the m² comparisons are between integers.
        scale = math.lcm(*(payment.denominator for payment in payments))
        unit = self.instance.denominator * self.alpha.denominator * scale
        graph, paid = self.envy_graph(assignment), [int(payment * unit) for payment in payments]
        return {
            (i, k): Fraction(amount, unit)
            for i, row in enumerate(graph.weights)
            for k in graph.looks_at[i]
            if (amount := row[k] * scale - paid[i] + paid[k]) > 0
        }

    def can_be_fair(self, assignment: Assignment | NDArray[Any]) -> bool:
        """Whether some payments make the schedule fair."""
        if self.notion.asks_nothing:
            return True
        if self.notion.has_shares:
            return self.shape[0] * sum(self.loads(assignment)) <= sum(self.row_sums)
        return has_payments(self.envy_graph(assignment))

    def cheapest_schedule(self) -> tuple[int, ...]:
        """Each job on its cheapest allowed machine, which is fair under every notion."""
        cheapest = self.allowed & (self.costs == self.costs.min(axis=0))
        return tuple(cheapest.argmax(axis=0).tolist())
