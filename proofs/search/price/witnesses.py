"""The ratio of one instance, and its limit along a ray of them. Z3 has no part in either."""

from dataclasses import dataclass

from impl.spec.numbers import Costs
from impl.spec.schedules import makespan
from proofs.search.deadline import Z3Deadline
from proofs.search.evaluation import FrozenCosts, shortest
from proofs.search.setting import Ratio, Schedule, SearchSetting


@dataclass(frozen=True)
class PriceWitness:
    """An instance with a shortest schedule, a shortest fair one, and the ratio between them."""

    costs: FrozenCosts
    optimal: Schedule
    fair: Schedule
    ratio: Ratio


def evaluate(setting: SearchSetting, costs: Costs, deadline: Z3Deadline) -> PriceWitness:
    """Find both schedules.

    >>> evaluate(SearchSetting(2, 2), [[4, 5], [2, 4]], Z3Deadline.after(60))
    PriceWitness(costs=((4, 5), (2, 4)), optimal=(0, 1), fair=(1, 0), ratio=Fraction(5, 4))
    """
    if not setting.admits(costs):
        raise ValueError(f"{costs} is not an instance of {setting}")
    optimal, fair = shortest(setting, costs, deadline), shortest(setting, costs, deadline, fair=True)
    ratio = setting.ratio(makespan(costs, fair), makespan(costs, optimal))
    return PriceWitness(tuple(map(tuple, costs)), optimal, fair, ratio)


@dataclass(frozen=True)
class Ray:
    """The integer instances k·base + nudge for k = 0, 1, 2, …, which approach a price not attained."""

    base: FrozenCosts
    nudge: FrozenCosts

    def at(self, k: int) -> FrozenCosts:
        return tuple(
            tuple(k * a + b for a, b in zip(*rows, strict=True))
            for rows in zip(self.base, self.nudge, strict=True)
        )

    def far(self, setting: SearchSetting) -> int:
        """A k from which on no comparison of loads and no verdict of fairness changes.

        Each is the sign of a linear form whose integer coefficients are at most `weight` in size. The
        form on `base` is zero or at least 1 in size, so from here on `nudge` only breaks ties.
        """
        weight = 4 * setting.machines * setting.alpha.denominator
        return int(10**9 * weight * (1 + sum(abs(cost) for row in self.nudge for cost in row)))


@dataclass(frozen=True)
class Approach:
    """A ray, the exact limit of the ratios along it, and an instance far out. The price is no less."""

    ray: Ray
    limit: Ratio
    witness: PriceWitness


def follow(setting: SearchSetting, ray: Ray, deadline: Z3Deadline) -> Approach:
    """The limit along a ray: the same two schedules serve for every far k, so read them on the base.

    >>> follow(SearchSetting(2, 2), Ray(((2, 3), (1, 2)), ((1, 0), (0, 1))), Z3Deadline.after(60)).limit
    Fraction(3, 2)
    """
    if not (setting.admits(ray.base) and setting.admits(ray.nudge)):
        raise ValueError(f"{ray} leaves the instances of {setting}")
    witness = evaluate(setting, ray.at(ray.far(setting)), deadline)
    lengths = makespan(ray.base, witness.fair), makespan(ray.base, witness.optimal)
    return Approach(ray, setting.ratio(*lengths) if any(lengths) else witness.ratio, witness)
