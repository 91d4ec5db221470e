"""The `price-tree` claim: cases that cover all schedules below a target, each ruled out by job prices."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Self

from impl.checking.cuts import cuts_for, takes_trades
from impl.checking.price_tree.checker import TOO_LONG, Step, check_tree
from impl.checking.record import CertificateRecord, Entry, NoBound, Stored, question_of
from impl.scheduling.problem import Problem

# A step of the checker is about a microsecond. Stored results rely on both limits, so they may only grow.
MAX_STEPS = 8_000_000
# The bits that a number may have, beyond those of the table's own sums.
_MAX_BITS = 64
# On top of that, any table may have its jobs priced once.
_STEPS_PER_CELL = 3

_ROWS = ("prices", "multipliers", "slopes", "profits")


@dataclass(frozen=True)
class PriceTree(CertificateRecord):
    """The target is a makespan in the problem's signed units. For the rest, see `check_tree`.

    Prices and profits are in units of the problem's grid, so they do not depend on how its costs were
    written. A step may leave out its last multipliers, which are then zero.
    """

    target: int
    trades: tuple[tuple[int, ...], ...]
    tree: tuple[Step, ...]

    kind = "price-tree"
    source = "by the certificate's job prices"
    keys = ("target", "trades", "tree")

    def bound(self, problem: Problem, steps: int | None = None) -> int | NoBound:
        costs, allowed, fairness, terms, paces = question_of(problem)
        grid, steps = problem.grid, most_steps(problem) if steps is None else steps
        # A cut that counts jobs does not grow with the grid, so its multiplier must.
        units = [grid if any(cut.flat) else 1 for cut in cuts_for(costs, fairness, terms, paces, [])]
        units += [1] * (takes_trades(fairness) * len(self.trades))
        if self.has_long_numbers(problem) or len(units) * len(self.tree) > steps:
            return NoBound("the certificate was not checked: it is too large", undecided=True)
        tree = [
            step._replace(
                prices=[price * grid for price in step.prices],
                multipliers=_scaled(step.multipliers, units),
                profits=[profit * grid for profit in step.profits],
            )
            for step in self.tree
        ]
        limits = problem.limits_below(self.target)
        verdict = check_tree(
            costs, allowed, fairness, terms, paces, self.trades, tree, grid, limits, self.target, steps
        )
        if verdict.accepted:
            return verdict.bound
        undecided = verdict.fault == TOO_LONG
        return NoBound(
            f"the certificate {'was not checked' if undecided else 'fails'}: {verdict.fault}", undecided
        )

    def has_long_numbers(self, problem: Problem) -> bool:
        """Whether one is so much longer than the table's own sums that the steps would not bound the time."""
        largest = max((max(map(abs, row), default=0) for step in self.tree for row in step[2:]), default=0)
        paces, grid = problem.whole.paces, problem.grid
        latest = max(map(abs, (*problem.starts, *problem.finishes(problem.row_sums))))
        size = abs(self.target) // (grid * max(paces))
        return max(largest, size).bit_length() > _MAX_BITS + (latest // (grid * min(paces))).bit_length()

    def entries(self, problem: Problem) -> tuple[Entry, ...]:
        return problem.as_objective(self.target), self.trades, tuple(map(_entry, self.tree))

    @classmethod
    def read(cls, problem: Problem, stored: Stored) -> Self:
        target = math.ceil(stored.number("target") / problem.as_objective(1))
        return cls(target, stored.rows("trades"), tuple(map(_read_step, stored.parts("tree"))))


def _scaled(multipliers: Sequence[int], units: Sequence[int]) -> list[int]:
    return [each * unit for each, unit in zip_longest(multipliers, units, fillvalue=0)]


def most_steps(problem: Problem) -> int:
    return MAX_STEPS + _STEPS_PER_CELL * problem.allowed.size


def _entry(step: Step) -> Entry:
    return {name: getattr(step, name) for name in (_ROWS if step.prices else ("job", "machine", "siblings"))}


def _read_step(stored: Stored) -> Step:
    if stored.has("prices"):
        return Step(-1, -1, *map(stored.integers, _ROWS))
    siblings = stored.integers("siblings") if stored.has("siblings") else ()
    return Step(stored.integer("job"), stored.integer("machine"), (), (), (), (), siblings)
