"""Small families of instances in which a high ratio is likely. They give lower bounds, and prove nothing."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, product

from impl.families import envy_chain_instance, few_jobs_instance
from impl.spec.numbers import Number
from proofs.search.evaluation import FrozenCosts, as_integers, with_all_jobs
from proofs.search.price.reductions import ReducedCase, Shape, case_of, level_variable, shapes
from proofs.search.price.witnesses import Ray
from proofs.search.setting import SearchSetting
from proofs.symbolic.numbers import Symbolic

_SHAPES = 2
_SMALL_SCHEDULES = 32


@dataclass(frozen=True)
class Pattern:
    """Which costs are one unknown, and how many places along the order a job may move (None for any)."""

    tie: str
    band: int | None

    def case(self, setting: SearchSetting, shape: Shape) -> ReducedCase:
        machines, jobs = range(setting.machines), range(len(shape.optimal))
        return case_of(setting, shape, [[self._cost(setting, shape, i, j) for j in jobs] for i in machines])

    def _cost(self, setting: SearchSetting, shape: Shape, machine: int, job: int) -> Number:
        holder, last = shape.optimal[job], setting.machines - 1
        distance = shape.order.index(machine) - shape.order.index(holder)
        rank = job - shape.optimal.index(holder)
        if distance == 0 and not setting.goods and shape.optimal.count(holder) == 1:
            return Symbolic(1)
        if self.band is not None and not 0 <= distance <= self.band:
            if setting.normalized:
                return Symbolic.named(f"rest_{machine}")
            return Symbolic(0) if setting.goods else level_variable()
        end = 0 if setting.goods else last
        names = {
            "diagonals": (distance, rank),
            "corner": (distance == 0, machine == end, holder == end, rank),
            "twins": (machine, holder),
            "bundles": (machine, holder, rank == 0),
            "nothing": (machine, job),
        }
        return Symbolic.named(f"c_{names[self.tie]}")


def _patterns(setting: SearchSetting) -> list[Pattern]:
    """The most promising first."""
    chain, triangle = Pattern("diagonals", 1), Pattern("diagonals", setting.machines)
    corner = Pattern("corner", None)
    if setting.notion.sees_jobs:
        return [Pattern("twins", 1), Pattern("twins", None), Pattern("bundles", None), Pattern("nothing", 1)]
    if setting.notion.has_shares:
        return [corner, triangle] if setting.goods or setting.jobs < setting.machines else [triangle, corner]
    return [chain, triangle, corner, Pattern("nothing", 1), Pattern("nothing", 2), Pattern("nothing", None)]


def _smaller(setting: SearchSetting) -> Iterator[SearchSetting]:
    """Sizes that are decided at once, and whose instances `enlarged` can bring to this size."""
    for m, n in product(range(2, min(setting.machines, 3) + 1), range(2, min(setting.jobs, 4) + 1)):
        small = replace(setting, machines=m, jobs=n)
        new_jobs = setting.machines - m if setting.goods or setting.normalized else 0
        is_quick = n == small.essential_jobs and small.schedules <= min(
            _SMALL_SCHEDULES, setting.schedules - 1
        )
        if is_quick and n + new_jobs <= setting.jobs:
            yield small


def _likely_shapes(setting: SearchSetting) -> list[Shape]:
    """Among many shapes, those with the most even bundles, and first those that end in a single job."""
    if not setting.notion.sees_jobs:
        return list(islice(shapes(setting), 1))
    even = sorted(
        islice(shapes(setting), 5000), key=lambda shape: sum(map(shape.optimal.count, shape.optimal))
    )
    ending_in_one = [shape for shape in even if shape.optimal.count(setting.machines - 1) == 1]
    return list(dict.fromkeys([*ending_in_one[:_SHAPES], *even[:_SHAPES]]))


def guesses(setting: SearchSetting) -> Iterator[tuple[SearchSetting, ReducedCase]]:
    """Cases of this size or a smaller one, to be tried in this order."""

    def patterned(
        size: SearchSetting, patterns: list[Pattern]
    ) -> Iterator[tuple[SearchSetting, ReducedCase]]:
        likely = _likely_shapes(size)
        return ((size, pattern.case(size, shape)) for pattern in patterns for shape in likely)

    patterns = _patterns(setting)
    early = 0 if setting.notion.sees_jobs or setting.goods else 1
    yield from patterned(setting, patterns[:early])
    yield from ((small, case_of(small, shape)) for small in _smaller(setting) for shape in shapes(small))
    if setting.notion.sees_jobs and not setting.goods and not setting.normalized:
        # These notions cost something only where machines have several jobs each.
        for machines in range(3, min(setting.machines, setting.jobs // 2 + 2)):
            yield from patterned(replace(setting, machines=machines), patterns[:1])
    yield from patterned(setting, patterns[early:])


def known_family(setting: SearchSetting) -> Ray | None:
    """The best instances known for every size, from docs/research/prices.md, evaluated like any other."""
    m, n = setting.machines, setting.essential_jobs
    envies_bundles = setting.notion.is_envy and not setting.notion.sees_jobs
    is_chain = envies_bundles and (not setting.normalized or m == n > 2)
    if setting.goods or not (is_chain or (setting.notion.has_shares and not setting.normalized)):
        return None
    base: list[list[Number]]
    nudge = [[int(i == j) for j in range(n)] for i in range(n)]
    if is_chain:
        gain = max(setting.alpha - Fraction(1, n), Fraction(0))
        base = envy_chain_instance(n, n, gain)
        for i in range(1, n * setting.normalized):
            base[i][(i + 1) % n] += 1
    elif n == m:
        base = [[1 + Fraction((i < j) - (i > j), 2) for j in range(n)] for i in range(m)]
    else:
        base = few_jobs_instance(m, n, Fraction(n - 1, m + n - 2))
        nudge = [*[[0] * n] * (m - 1), nudge[-1]]
    return enlarged(setting, Ray(as_integers(base), as_integers(nudge)))


def enlarged(setting: SearchSetting, ray: Ray) -> Ray:
    """The ray at full size. New machines are of no use for the old jobs, and may get one of their own."""

    def grown(costs: FrozenCosts) -> FrozenCosts:
        jobs, new, dear = len(costs[0]), range(setting.machines - len(costs)), sum(map(sum, costs))
        if setting.goods:
            worth = min(map(sum, costs))
            own = ((*[0] * jobs, *(worth * (k == i) for k in new)) for i in new)
            return (*((*row, *[0] * len(new)) for row in costs), *own)
        if setting.normalized:
            own = ((*(cost + dear for cost in costs[0]), *(jobs * dear * (k != i) for k in new)) for i in new)
            return (*((*row, *[jobs * dear] * len(new)) for row in costs), *own)
        return (*costs, *((dear,) * jobs for _ in new))

    essential = replace(setting, jobs=setting.essential_jobs)
    return Ray(with_all_jobs(essential, grown(ray.base)), with_all_jobs(essential, grown(ray.nudge)))
