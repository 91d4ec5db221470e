"""A request in the one form that every scheduler works on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import le
from typing import Any

import numpy as np
from numpy.typing import NDArray

from impl.checking.arguments import whole_of
from impl.checking.ledger import Ledger
from impl.checking.price_tree.record import LoadScale
from impl.checking.rivals import longest_possible
from impl.checking.units import WholeTerms, as_objective, in_money
from impl.model.instance import INT64_ROOM, exact_array
from impl.model.request import Request
from impl.model.team import FREE
from impl.scheduling.copies import Copies
from impl.scheduling.fast_envy import least_payments
from impl.spec.envy import EnvyGraph
from impl.spec.numbers import Assignment
from impl.spec.terms import Terms

EVEN, CHEAPEST = TIES = ("even", "cheapest")


@dataclass(frozen=True, eq=False)
class Problem(Request):
    """Minimise the makespan, among the schedules that meet the team's terms and that payments can make fair.

    Everything here is an integer. Costs and loads are in the instance's units. A machine's *finish* is its
    pace times all that it has to do, and the makespan is the latest finish. Without terms it is the largest
    load. Goods are negative costs, so for them the makespan is minus the egalitarian welfare, and less is
    still better.
    """

    # One of `TIES`: which of the shortest fair schedules is wanted. None takes any.
    ties: str | None = None
    # For chores: only pairs that end by this makespan are used, and no schedule on those is longer.
    horizon: int | None = None

    @cached_property
    def whole(self) -> WholeTerms:
        return whole_of(self)

    @property
    def terms(self) -> Terms:
        return self.whole.terms

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """The pairs that are not forbidden, and that neither a pin nor the horizon rules out.

        A pinned copy keeps the others off its machine, if they must be apart.
        """
        allowed = self.instance.allowed
        if self.team.pinned:
            pins = np.array(self.terms.pinned)
            allowed = allowed & ((pins == FREE) | (pins == np.arange(self.shape[0])[:, None]))
            if self.team.distinct:
                pinned, taken = np.flatnonzero(pins != FREE), np.zeros(self.shape, dtype=np.int32)
                np.add.at(taken, (pins[pinned], self.first_copies[pinned]), 1)
                allowed &= taken[:, self.first_copies] == (pins != FREE)
        return allowed if self.horizon is None else allowed & self.pairs_within(self.horizon)

    def pairs_within(self, makespan: int) -> NDArray[np.bool_]:
        """The pairs that would end by this makespan, if each were its machine's only job."""
        rooms = [
            (makespan - start) // pace for start, pace in zip(self.starts, self.whole.paces, strict=True)
        ]
        if self.costs.dtype != object:
            rooms = [max(-INT64_ROOM, min(room, INT64_ROOM)) for room in rooms]
        return self.costs <= np.array(rooms, dtype=self.costs.dtype)[:, None]

    @cached_property
    def is_restricted(self) -> bool:
        return not self.allowed.all()

    @cached_property
    def has_forbidden(self) -> bool:
        return not self.instance.allowed.all()

    @cached_property
    def costs(self) -> NDArray[Any]:
        """Signed costs, in which a forbidden pair counts as that job's dearest allowed one."""
        signed = -self.instance.units if self.goods else self.instance.units
        if not self.has_forbidden:
            return signed
        allowed = self.instance.allowed
        return np.where(allowed, signed, np.where(allowed, signed, signed.min()).max(axis=0))

    @cached_property
    def usable_costs(self) -> NDArray[Any]:
        """`costs` on the allowed pairs. Those past the horizon are zero, so the rest may fit in 64 bits."""
        if self.horizon is None:
            return self.costs
        return exact_array(np.where(self.allowed, self.costs, 0), self.shape[1])

    @cached_property
    def load_scale(self) -> LoadScale:
        return LoadScale(self, self.whole, self.row_sums)

    @cached_property
    def starts(self) -> list[int]:
        """Each machine's finish if it gets no job."""
        return list(self.whole.starts)

    @cached_property
    def ceiling(self) -> int:
        """Every schedule is shorter than this, so a bound that reaches it says that there is none."""
        if self.horizon is not None:
            return self.horizon + self.tick
        # All costs have one sign, so the jobs may count as a single one.
        as_one, terms = (
            [[total] for total in self.row_sums],
            self.terms._replace(pinned=[FREE], first_copies=()),
        )
        return int(longest_possible(as_one, terms, self.whole.paces)) + self.tick

    @cached_property
    def row_sums(self) -> list[int]:
        return [int(total) for total in self.costs.sum(axis=1)]

    @cached_property
    def tick(self) -> int:
        """Every finish is a multiple of this."""
        return math.gcd(*(pace * self.grid for pace in self.whole.paces), *self.starts)

    @property
    def compares_bundles(self) -> bool:
        """Whether fairness takes more than the problem's own cuts. With money, the ring is one of those."""
        return self.notion.is_envy and not (self.notion.on_ring and self.money)

    @property
    def is_normalized(self) -> bool:
        return len(set(self.row_sums)) == 1

    def in_money(self, units: int) -> Fraction:
        return Fraction(in_money(units, self.whole))

    def as_objective(self, finish: int) -> Fraction:
        return Fraction(as_objective(finish, self.whole))

    def finishes(self, loads: Sequence[int]) -> list[int]:
        return self.load_scale.finishes(loads)

    def loads(self, assignment: Assignment | NDArray[Any]) -> list[int]:
        machines = np.asarray(assignment)
        totals = np.zeros(self.shape[0], dtype=self.costs.dtype)
        np.add.at(totals, machines, self.costs[machines, np.arange(len(machines))])
        loads: list[int] = totals.tolist()
        return loads

    def makespan(self, assignment: Assignment | NDArray[Any]) -> int:
        return max(self.finishes(self.loads(assignment)))

    def bundle_table(self, assignment: Assignment | NDArray[Any]) -> list[list[int]]:
        """`impl.spec.schedules.bundle_table`, at NumPy's speed."""
        rows: list[list[int]] = self._by_bundle(assignment, np.add).tolist()
        return rows

    def _by_bundle(self, assignment: Assignment | NDArray[Any], combine: np.ufunc) -> NDArray[Any]:
        machines = np.asarray(assignment)
        order = np.argsort(machines, kind="stable")
        holders, first_jobs = np.unique(machines[order], return_index=True)
        table = np.zeros((self.shape[0], self.shape[0]), dtype=self.costs.dtype)
        table[:, holders] = combine.reduceat(self.costs.take(order, axis=1), first_jobs, axis=1)
        return table

    def ledger(self, assignment: Assignment, with_jobs: bool = False) -> Ledger:
        """The schedule on its jobs or on its bundles, whichever table is smaller and will do."""
        m, n = self.shape
        if with_jobs or self.notion.sees_jobs or n <= m:
            costs = self.costs.tolist()
        else:
            costs, assignment = self.bundle_table(assignment), range(m)
        return Ledger(
            self.instance, self.notion, self.alpha, self.goods, costs, assignment, self.team, self.whole
        )

    def envy_weights(self, assignment: Assignment | NDArray[Any]) -> NDArray[Any]:
        """Each machine's envy of each, at their paces, times α's denominator to make it whole."""
        alpha, paces, m = self.alpha, self.whole.paces, self.shape[0]
        table = self._by_bundle(assignment, np.add)
        if self.notion.sees_jobs:
            # A chore is dropped from one's own bundle, and a good from the others'.
            extreme = np.maximum if self.notion.sees_free_jobs == self.goods else np.minimum
            table -= self._by_bundle(assignment, extreme) * (np.eye(m, dtype=np.bool_) != self.goods)
        table = exact_array(table, 2 * alpha.denominator * max(paces))
        table *= np.array(paces, dtype=table.dtype)
        own = table.diagonal() * alpha.numerator
        table *= alpha.denominator
        np.fill_diagonal(table, own)
        return np.asarray(np.subtract(own[:, None], table, out=table))

    def envy_graph(self, assignment: Assignment | NDArray[Any]) -> EnvyGraph:
        return self.graph_of(self.envy_weights(assignment))

    def graph_of(self, weights: NDArray[Any]) -> EnvyGraph:
        m = self.shape[0]
        looks_at = [[(i - 1) % m] if self.notion.on_ring else range(m) for i in range(m)]
        return EnvyGraph(weights.tolist(), looks_at)

    def envy_amounts(
        self, assignment: Assignment, payments: Sequence[Fraction]
    ) -> dict[tuple[int, int], Fraction]:
        """Who envies whom, and how much money the envier lacks."""
        # Over one denominator, so that the m² comparisons are between integers.
        scale = math.lcm(*(payment.denominator for payment in payments))
        unit, paces = self.instance.denominator * self.alpha.denominator * scale, self.whole.paces
        graph = self.envy_graph(assignment)
        paid = [int(payment * unit) * pace for payment, pace in zip(payments, paces, strict=True)]
        return {
            (i, k): Fraction(amount, unit * paces[i])
            for i, row in enumerate(graph.weights)
            for k in graph.looks_at[i]
            if (amount := row[k] * scale - paid[i] + paid[k]) > 0
        }

    @property
    def weighted_row_sums(self) -> list[int]:
        return self.load_scale.weighted_row_sums

    @property
    def caps(self) -> list[int] | None:
        return self.load_scale.caps

    def limits_below(self, makespan: int) -> list[int]:
        return self.load_scale.limits_below(makespan)

    def highest_alike(self, makespan: int) -> int:
        """The highest makespan with the same `limits_below` as this one."""
        limits = self.limits_below(makespan)
        finishes = self.finishes([limit + self.grid for limit in limits])
        below_caps = (x for i, x in enumerate(finishes) if not (self.caps and limits[i] == self.caps[i]))
        return min([self.ceiling, *below_caps])

    def can_be_fair(self, assignment: Assignment | NDArray[Any]) -> bool:
        """Whether some payments make the schedule fair. Without money, whether it is fair as it stands."""
        if self.notion.asks_nothing:
            return True
        if self.notion.is_envy:
            weights, machines = self.envy_weights(assignment), np.arange(self.shape[0])
            if self.notion.on_ring:
                arcs = weights[machines, machines - 1].tolist()
                return bool((sum(arcs) if self.money else max(arcs)) <= 0)
            return least_payments(weights) is not None if self.money else bool(weights.max() <= 0)
        loads = self.loads(assignment)
        if self.caps:
            return all(map(le, loads, self.caps))
        return bool(sum(self.terms.portions) * sum(loads) <= sum(self.weighted_row_sums))

    def is_within_limits(self, assignment: Assignment | NDArray[Any]) -> bool:
        """Whether each machine has as many jobs as it may."""
        if not self.team.has_limits:
            return True
        counts = np.bincount(assignment, minlength=self.shape[0])
        return bool((counts >= self.terms.min_jobs).all() and (counts <= self.terms.max_jobs).all())

    @cached_property
    def first_copies(self) -> NDArray[np.intp]:
        """For each job, the first of those that must be on different machines: itself, if there are none.

        Such copies stand side by side, and have the same costs and forbidden pairs, but pins of their own.
        """
        jobs = np.arange(self.shape[1])
        if not self.team.distinct:
            return jobs
        firsts = np.array(self.terms.first_copies, dtype=np.intp)
        return np.where(firsts == FREE, jobs, firsts)

    @cached_property
    def copies(self) -> Copies:
        return (
            Copies.on(self.allowed, self.first_copies)
            if self.team.distinct
            else Copies.singles(self.shape[1])
        )

    def is_distinct(
        self, assignment: Assignment | NDArray[Any], jobs: NDArray[Any] | slice = slice(None)
    ) -> bool:
        """Whether the copies that must be on different machines are, in a schedule of these jobs."""
        if not self.team.distinct:
            return True
        return bool(np.diff(np.sort(self.first_copies[jobs] * self.shape[0] + np.asarray(assignment))).all())

    @cached_property
    def cheapest_schedule(self) -> tuple[int, ...]:
        """Each job on its cheapest allowed machine. With no terms, payments make that fair in every sense."""
        costs = self.usable_costs
        if self.team.distinct:
            return tuple(self.copies.cheapest(np.where(self.allowed, costs, costs.max() + 1)).tolist())
        if self.team.pinned or self.horizon is not None:
            costs = np.where(self.allowed, costs, costs.max())
        cheapest = self.allowed & (costs == costs.min(axis=0))
        return tuple(cheapest.argmax(axis=0).tolist())
