"""Make a witness small enough to read. Each step is kept only if exact evaluation still confirms it."""

import math
from collections.abc import Callable
from fractions import Fraction

from impl.spec.schedules import makespan
from proofs.search.deadline import Z3Deadline
from proofs.search.evaluation import FrozenCosts
from proofs.search.price.witnesses import Approach, PriceWitness, Ray, evaluate
from proofs.search.region import Region
from proofs.search.setting import Ratio, SearchSetting
from proofs.search.shrinking import bulk, shrink


class Simplifier:
    """`witness` meets the goal at every moment, and `run` makes it smaller. Some multiple is in `region`."""

    def __init__(
        self,
        setting: SearchSetting,
        approach: Approach,
        exceeds: Fraction | None = None,
        region: Region | None = None,
    ) -> None:
        self.region = region
        self.setting, self.approach, self.ray, self.exceeds = setting, approach, approach.ray, exceeds
        # From `far` on the same two schedules serve, so going further out needs no new enumeration.
        far, k = approach.witness, self.ray.far(setting)
        while not self._is_enough(ratio := self._ratio_at(k)):
            k *= k
        self.witness = PriceWitness(self.ray.at(k), far.optimal, far.fair, ratio)

    def _ratio_at(self, k: int) -> Ratio:
        costs, far = self.ray.at(k), self.approach.witness
        return self.setting.ratio(makespan(costs, far.fair), makespan(costs, far.optimal))

    def _is_enough(self, ratio: Ratio) -> bool:
        if self.exceeds is not None:
            return ratio > self.exceeds
        if self.approach.limit == math.inf:
            return ratio == math.inf if self.approach.witness.ratio == math.inf else ratio > 1000
        return ratio > self.approach.limit - Fraction(1, 1000)

    def run(self, deadline: Z3Deadline) -> None:
        def holds(costs: FrozenCosts) -> bool:
            deadline.check()
            if self.region and self.region.multiple(costs) is None:
                return False
            witness = evaluate(self.setting, costs, deadline)
            enough = any(map(any, costs)) and self._is_enough(witness.ratio)
            if enough and bulk(costs) < bulk(self.witness.costs):
                self.witness = witness
            return enough

        def serves(nudge: FrozenCosts) -> bool:
            ray = Ray(self.ray.base, nudge)
            witness = evaluate(self.setting, ray.at(ray.far(self.setting)), deadline)
            lengths = (makespan(ray.base, each) for each in (witness.fair, witness.optimal))
            if same_limit := self.setting.ratio(*lengths) == self.approach.limit:
                self.ray = ray
            return same_limit

        if self.approach.limit == 1:
            holds(self.ray.base)
            return
        if not (attained := holds(self.ray.base)):
            self._walk(holds)
            if not self.region:
                shrink(self.setting, self.ray.nudge, serves)
                self._walk(holds)
        if attained or self.exceeds is not None or self.approach.limit == math.inf:
            shrink(self.setting, self.witness.costs, holds)

    def _walk(self, holds: Callable[[FrozenCosts], bool]) -> None:
        """Come in along the ray as far as the goal allows. The two known schedules mostly tell how far."""
        end = self.ray.far(self.setting)
        if not holds(self.ray.at(_least(lambda k: self._is_enough(self._ratio_at(k)), end))):
            _least(lambda k: holds(self.ray.at(k)), end)


def _least(is_enough: Callable[[int], bool], end: int) -> int:
    """The least k ≥ 1 that is enough, if all larger ones are too, or about `end`."""
    low, high = 0, 1
    while not is_enough(high):
        low, high = high, 8 * high
        if low > end:
            return low
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high
