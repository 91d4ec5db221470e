"""The `price-tree` claim: cases that cover all schedules below a target, each ruled out by job prices."""

import math
from dataclasses import dataclass
from typing import Self

from impl.bounds.checkers.price_tree import TOO_LONG, Step, check_tree
from impl.bounds.checkers.rivals import implies_mean_efficiency
from impl.bounds.record import CertificateRecord, Entry, NoBound, Stored, fairness_of, tables_of
from impl.problem import Problem

# A step of the checker is about a microsecond. Stored results rely on both limits, so they may only grow.
MAX_STEPS = 8_000_000
_MAX_BITS = 64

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

    def bound(self, problem: Problem, steps: int = MAX_STEPS) -> int | NoBound:
        fairness, grid = fairness_of(problem), problem.grid
        cuts = implies_mean_efficiency(fairness) + fairness.cyclic + fairness.envy_free * len(self.trades)
        largest = max((abs(x) for step in self.tree for row in step[2:] for x in row), default=0)
        is_huge = largest.bit_length() > _MAX_BITS or abs(self.target // grid).bit_length() > _MAX_BITS
        if is_huge or cuts * len(self.tree) > steps:
            return NoBound("the certificate was not checked: it is too large", undecided=True)
        tree = [
            step._replace(
                prices=[price * grid for price in step.prices],
                multipliers=[*step.multipliers, *[0] * (cuts - len(step.multipliers))],
                profits=[profit * grid for profit in step.profits],
            )
            for step in self.tree
        ]
        verdict = check_tree(*tables_of(problem), fairness, self.trades, tree, grid, self.target, steps)
        if verdict.accepted:
            return verdict.bound
        undecided = verdict.fault == TOO_LONG
        return NoBound(
            f"the certificate {'was not checked' if undecided else 'fails'}: {verdict.fault}", undecided
        )

    def entries(self, problem: Problem) -> tuple[Entry, ...]:
        return problem.in_money(self.target), self.trades, tuple(map(_entry, self.tree))

    @classmethod
    def read(cls, problem: Problem, stored: Stored) -> Self:
        target = math.ceil(stored.number("target") / problem.in_money(1))
        return cls(target, stored.rows("trades"), tuple(map(_read_step, stored.parts("tree"))))


def _entry(step: Step) -> Entry:
    return {name: getattr(step, name) for name in (_ROWS if step.prices else ("job", "machine", "siblings"))}


def _read_step(stored: Stored) -> Step:
    if stored.has("prices"):
        return Step(-1, -1, *map(stored.integers, _ROWS))
    siblings = stored.integers("siblings") if stored.has("siblings") else ()
    return Step(stored.integer("job"), stored.integer("machine"), (), (), (), (), siblings)
