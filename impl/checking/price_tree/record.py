"""The `price-tree` claim: cases that cover all schedules below a target, each ruled out by job prices."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from operator import mul
from typing import Self

from impl.checking.arguments import fairness_of, tables_of, whole_of
from impl.checking.cuts import takes_trades
from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.checker import TOO_LONG, check_tree
from impl.checking.record import CertificateRecord, Entry, NoBound, Stored
from impl.checking.rivals import implies_mean_efficiency
from impl.checking.units import WholeTerms, as_objective
from impl.model.request import Request
from impl.spec.rivals import Fairness
from impl.spec.terms import Terms

# A step of the checker is about a microsecond. Stored results rely on both limits, so they may only grow.
MAX_STEPS = 8_000_000
# On top of that, any table may have its jobs priced once.
_STEPS_PER_CELL = 3
# The bits that a number may have, beyond those of the table's own sums.
_MAX_BITS = 64

_ROWS = ("prices", "multipliers", "slopes", "profits")
_OF_A_SPLIT = ("job", "machine", "siblings")


@dataclass(frozen=True, eq=False)
class LoadScale:
    """What loads the machines can have in a fair schedule. A tree is made for these limits.

    They need no trust, as `check_tree` tests them. `row_sums` are those of the signed costs.
    """

    request: Request
    whole: WholeTerms
    row_sums: Sequence[int]

    def finishes(self, loads: Sequence[int]) -> list[int]:
        rows = zip(self.whole.starts, self.whole.paces, loads, strict=True)
        return [start + pace * load for start, pace, load in rows]

    @cached_property
    def weighted_row_sums(self) -> list[int]:
        """Each machine's fair share of the jobs, times the sum of the portions."""
        return list(map(mul, self.whole.terms.portions, self.row_sums))

    @cached_property
    def caps(self) -> list[int] | None:
        """The most load within each machine's fair share, if no money can offset more."""
        if self.request.money or not self.request.needs_mean_efficiency:
            return None
        grid = self.request.grid
        step = sum(self.whole.terms.portions) * grid
        return [share // step * grid for share in self.weighted_row_sums]

    def limits_below(self, makespan: int) -> list[int]:
        """The most load that each machine can have in a fair schedule that is shorter than this."""
        rows, grid = zip(self.whole.starts, self.whole.paces, strict=True), self.request.grid
        limits = [(makespan - 1 - start) // (pace * grid) * grid for start, pace in rows]
        return list(map(min, limits, self.caps)) if self.caps else limits


@dataclass(frozen=True)
class PriceTree(CertificateRecord):
    """The target is a makespan in the request's signed units. For the rest, see `check_tree`.

    Prices, profits and levels are in units of the request's grid, so they do not depend on how its
    costs were written. A step may leave out its last multipliers, which are then zero.
    """

    target: int
    trades: tuple[tuple[int, ...], ...]
    tree: tuple[TreeStep, ...]

    kind = "price-tree"
    source = "by the certificate's job prices"
    keys = ("target", "trades", "tree")

    def bound(self, request: Request, steps: int | None = None) -> int | NoBound:
        (costs, allowed), fairness, whole = tables_of(request), fairness_of(request), whole_of(request)
        terms, paces, scale = whole.terms, whole.paces, LoadScale(request, whole, list(map(sum, costs)))
        grid, steps = request.grid, most_steps(request) if steps is None else steps
        units = _multiplier_units(request, fairness, terms, len(self.trades))
        if self.has_long_numbers(scale) or len(units) * len(self.tree) > steps:
            return NoBound("the certificate was not checked: it is too large", undecided=True)
        tree = [
            step._replace(
                prices=[price * grid for price in step.prices],
                multipliers=_scaled(step.multipliers, units),
                profits=[profit * grid for profit in step.profits],
                level=[level * grid for level in step.level],
            )
            for step in self.tree
        ]
        limits = scale.limits_below(self.target)
        ruling = check_tree(
            costs, allowed, fairness, terms, paces, self.trades, tree, grid, limits, self.target, steps
        )
        if ruling.accepted:
            return ruling.bound
        undecided = ruling.fault == TOO_LONG
        return NoBound(
            f"the certificate {'was not checked' if undecided else 'fails'}: {ruling.fault}", undecided
        )

    def has_long_numbers(self, scale: LoadScale) -> bool:
        """Whether one is so much longer than the table's own sums that the steps would not bound the time."""
        rows = (row for step in self.tree for row in (*step[2:-2], *step.envies))
        largest = max((max(map(abs, row), default=0) for row in rows), default=0)
        paces, grid = scale.whole.paces, scale.request.grid
        latest = max(map(abs, (*scale.whole.starts, *scale.finishes(scale.row_sums))))
        size = abs(self.target) // (grid * max(paces))
        return max(largest, size).bit_length() > _MAX_BITS + (latest // (grid * min(paces))).bit_length()

    def entries(self, request: Request) -> tuple[Entry, ...]:
        return as_objective(self.target, whole_of(request)), self.trades, tuple(map(_entry, self.tree))

    @classmethod
    def read(cls, request: Request, stored: Stored) -> Self:
        target = math.ceil(stored.number("target") / as_objective(1, whole_of(request)))
        return cls(target, stored.rows("trades"), tuple(map(_read_step, stored.parts("tree"))))


def _multiplier_units(request: Request, fairness: Fairness, terms: Terms, trades: int) -> list[int]:
    """One for each of `cuts_for`. Where a cut counts jobs, its multiplier must grow with the grid."""
    (m, n), has_shares = request.shape, implies_mean_efficiency(fairness)
    counting = sum(most < n for most in terms.max_jobs) + sum(least > 0 for least in terms.min_jobs)
    later = m * (has_shares and not fairness.money) + trades * takes_trades(fairness)
    return [1] * (has_shares + fairness.cyclic) + [request.grid] * counting + [1] * later


def _scaled(multipliers: Sequence[int], units: Sequence[int]) -> list[int]:
    return [each * unit for each, unit in zip_longest(multipliers, units, fillvalue=0)]


def most_steps(request: Request) -> int:
    return MAX_STEPS + _STEPS_PER_CELL * math.prod(request.shape)


def _entry(step: TreeStep) -> Entry:
    if step.level:
        return {"machine": step.machine, "level": step.level[0]}
    of_envy = ("floors", "envies", *["pivots"] * bool(step.pivots)) if step.envies else ()
    names = (*_ROWS, *of_envy) if step.prices else _OF_A_SPLIT
    return {name: getattr(step, name) for name in names}


def _read_step(stored: Stored) -> TreeStep:
    if stored.has("level"):
        return TreeStep(-1, stored.integer("machine"), (), (), (), (), level=(stored.integer("level"),))
    if stored.has("prices"):
        prices, multipliers, slopes, profits = map(stored.integers, _ROWS)
        step = TreeStep(-1, -1, prices, multipliers, slopes, profits)
        if stored.has("envies"):
            pivots = stored.rows("pivots") if stored.has("pivots") else ()
            return step._replace(
                floors=stored.integers("floors"), envies=stored.rows("envies"), pivots=pivots
            )
        return step
    siblings = stored.integers("siblings") if stored.has("siblings") else ()
    return TreeStep(stored.integer("job"), stored.integer("machine"), (), (), (), (), siblings)
