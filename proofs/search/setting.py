"""The class of instances that a search ranges over."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from impl.model.notions import ENVY_FREE, NOTIONS, PROPORTIONAL, Notion
from impl.spec.numbers import Costs, Number, Truth, every
from impl.spec.schedules import is_normalized

Ratio: TypeAlias = Fraction | float  # The only float is infinity.
Schedule: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class SearchSetting:
    """All real instances of one size, and the notion of fairness that payments are to achieve."""

    machines: int
    jobs: int
    fairness: str = PROPORTIONAL.name
    alpha: Fraction = Fraction(1)
    goods: bool = False
    normalized: bool = False

    @property
    def notion(self) -> Notion:
        return NOTIONS[self.fairness]

    @property
    def sign(self) -> int:
        """The sign of a cost."""
        return -1 if self.goods else 1

    @property
    def essential_jobs(self) -> int:
        """More jobs than this do not raise the price: those that stay together can mostly be merged."""
        return self.jobs if self.notion.sees_jobs else min(self.jobs, self.machines)

    @property
    def schedules(self) -> int:
        """How many schedules the essential jobs have."""
        return int(self.machines**self.essential_jobs)

    @property
    def envy_free(self) -> "SearchSetting":
        """The same instances under envy-freeness, which implies every other notion and so costs the most."""
        return replace(self, fairness=ENVY_FREE.name, alpha=Fraction(1))

    def admits(self, costs: Costs) -> Truth:
        """The costs have the right sign and, if that is asked, equal row sums."""
        signs = (cost <= 0 if self.goods else cost >= 0 for row in costs for cost in row)
        return every([*signs, not self.normalized or is_normalized(costs)])

    def ratio(self, makespan: Number, optimum: Number) -> Ratio:
        """How many times worse than the optimum a makespan is. Zero is as good as zero.

        >>> chores, goods = SearchSetting(2, 2), SearchSetting(2, 2, goods=True)
        >>> chores.ratio(3, 2), goods.ratio(-2, -3), chores.ratio(0, 0)
        (Fraction(3, 2), Fraction(3, 2), Fraction(1, 1))
        """
        more, less = (-optimum, -makespan) if self.goods else (makespan, optimum)
        return Fraction(more, less) if less else math.inf if more else Fraction(1)

    def level(self, ratio: Fraction) -> Fraction:
        """The makespan that has this ratio when the optimum is `sign`. It grows with the ratio."""
        return -1 / ratio if self.goods else ratio
