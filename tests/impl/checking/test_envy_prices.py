"""Steps that price envy or split on a level, against brute force over the bundles and over the schedules."""

import random
from itertools import chain, combinations, permutations

import pytest

from impl.checking.cuts import weight
from impl.checking.price_tree.cases import Case, Setting, TreeStep
from impl.checking.price_tree.envy_prices import check_profit
from impl.checking.price_tree.views import envy_of, lowest_level
from impl.checking.rivals import longest_possible
from tests.impl.checking.teams import FAIRNESSES, random_question
from tests.impl.checking.trees import PLENTY, Sample, split_at

ENVIES = [name for name in FAIRNESSES if not name.startswith(("none", "proportional"))]
NO_BUNDLE = -(10**7)


def open_jobs(case, k):
    return [j for j in case.pairs[k] if any(j in jobs for i, jobs in enumerate(case.pairs) if i != k)]


def on_each(jobs):
    return [jobs[0], *on_each(jobs[1:]) * 2] if jobs else [-1]


class EnvySample(Sample):
    """It has no trades, so only its steps rule out envy. A case's `levels` are its floors and ceilings."""

    def __init__(self, chance, name, jobs=4):
        grid = chance.choice([1, 1, 3])
        super().__init__(chance, random_question(chance, FAIRNESSES[name], grid, jobs), grid, trades=[])
        self.fairness, self.m = self.question.fairness, len(self.costs)
        self.drops, self.first_copies = self.fairness.ef1 or self.fairness.efx, []

    def keeps_apart(self, bundle):
        firsts = [first for j, first in enumerate(self.first_copies) if j in bundle and first >= 0]
        return len({*firsts}) == len(firsts)

    def view(self, i, k, bundle):
        costs, goods = [self.costs[i][j] for j in bundle], self.fairness.goods
        if costs and self.drops and (i != k) == goods:
            costs.remove((min if self.fairness.efx else max)(costs, key=abs))
        return sum(costs)

    def gain(self, step, k, bundle):
        """What the bundle adds to the multiples of the levels, and of the pairs' lack of envy."""
        own, other = (1, 1) if self.drops else (self.fairness.numerator, self.fairness.denominator)
        seen = sum(step.envies[i][k] * self.view(i, k, bundle) for i in range(self.m))
        level, pace = self.view(k, k, bundle), self.question.paces[k]
        return step.floors[k] * level + pace * (other * seen - own * sum(step.envies[k]) * level)

    def true_profit(self, step, case, limits, k):
        def earns(j):
            charges = zip(step.multipliers, self.cuts, strict=True)
            return step.prices[j] - sum(times * weight(self.costs, cut, k, j) for times, cut in charges)

        jobs = case.pairs[k]
        placed = {*jobs} - {*open_jobs(case, k)}
        bundles = (each for size in range(len(jobs) + 1) for each in combinations(jobs, size))
        return max(
            (
                sum(map(earns, each)) + self.gain(step, k, each)
                for each in bundles
                if sum(self.costs[k][j] for j in each) <= limits[k]
                and self.view(k, k, each) < case.ceilings[k]
                and placed <= {*each}
                and self.keeps_apart(each)
            ),
            default=NO_BUNDLE,
        )

    def is_exact(self, step, k):
        """One order then shows which job is dropped, and dropping it never lowers what the machine earns."""
        return not self.drops or (not self.fairness.goods and step.floors[k] == 0)

    def least_profit(self, step, case, limits, k):
        """The least that the checker accepts. It is sought from just below the truth."""
        envy = envy_of(self.fairness, self.question.paces)
        setting = Setting(self.costs, self.cuts, limits, self.first_copies, envy)

        def is_shown(most):
            return check_profit(setting, step._replace(profits=[most] * self.m), case, k, PLENTY).shown

        high = self.true_profit(step, case, limits, k)
        low = high - 1
        if is_shown(low):
            return max(low, NO_BUNDLE)
        while not is_shown(high):
            low, high = high, high + 8 * (high - low)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if is_shown(middle) else (middle, high)
        return high

    def rings(self):
        """Sets of pairs whose envy can be priced together."""
        machines = range(self.m)
        if self.fairness.cyclic:
            rings = [machines] * (self.m > 1)
        else:
            rings = [each for size in machines[1:] for each in permutations(machines, size + 1)]
        rings = [[(i, ring[at - 1]) for at, i in enumerate(ring)] for ring in rings]
        return rings if self.fairness.money else [[pair] for pair in sorted({*chain(*rings)})]

    def case_of(self, pairs, levels):
        return Case([sorted(j for at, j in pairs if at == i) for i in range(self.m)], *levels)

    def envied(self, pairs, levels, limits, prices, rings, floors, multipliers=None):
        """The step with the least profits, and whether it closes the case."""
        machines, multipliers = range(self.m), multipliers or [0] * len(self.cuts)
        envies = [[sum((i, k) in ring for ring in rings) for k in machines] for i in machines]
        slopes = [self.chance.randint(0, 3) for _ in machines]
        step = TreeStep(0, 0, prices, multipliers, slopes, [], floors=floors, envies=envies)
        case = self.case_of(pairs, levels)
        profits = [self.least_profit(step, case, limits, k) for k in machines]
        charged = sum(times * cut.limit for times, cut in zip(multipliers, self.cuts, strict=True))
        least = sum(times * floor for times, floor in zip(floors, case.floors, strict=True))
        return step._replace(profits=profits), sum(profits) + charged - sum(prices) < least

    def any_step(self, pairs, levels, limits):
        chance, rings = self.chance, self.rings()
        prices = [chance.randint(-30, 60) for _ in range(self.n)]
        floors, multipliers = (
            [chance.choice([0, 0, 0, 2]) for _ in each] for each in (self.costs, self.cuts)
        )
        chosen = chance.choices(rings, k=chance.randint(1, 4)) if rings else []
        return self.envied(pairs, levels, limits, prices, chosen, floors, multipliers)

    def any_case(self):
        """With limits, and a step for both."""
        chance, machines = self.chance, range(self.m)
        pairs = {(i, j) for i in machines for j in range(self.n) if chance.random() < 0.7}
        limits, ceilings = ([self.any_level(i) + chance.choice([0, 9]) for i in machines] for _ in "lc")
        levels = [0] * self.m, ceilings
        return self.any_step(pairs, levels, limits)[0], self.case_of(pairs, levels), limits

    def any_pivots(self, depth=3):
        """They may repeat a job, or name one that the machine cannot get."""
        if depth == 0 or self.chance.random() < 0.2:
            return [-self.chance.randint(1, 2)]
        return [self.chance.randrange(self.n), *self.any_pivots(depth - 1), *self.any_pivots(depth - 1)]

    def any_level(self, machine):
        bundle = [j for j in range(self.n) if self.chance.random() < 0.5]
        return self.view(machine, machine, bundle) + self.chance.randint(0, 1)

    def steps_for(self, case, limits, levels=None):
        levels = levels or ([*map(lowest_level, self.costs)], [limit + 1 for limit in limits])
        if self.chance.random() < 0.3:
            step, closes = self.any_step(case, levels, limits)
            yield step
            if closes:
                return
        if self.chance.random() < 0.15:
            level = self.any_level(machine := self.chance.randrange(self.m))
            floors, ceilings = ([*each[:machine], level, *each[machine + 1 :]] for each in levels)
            yield split_at(level, machine)
            yield from self.steps_for(case, limits, (levels[0], ceilings))
            yield from self.steps_for(case, limits, (floors, levels[1]))
        elif sides := self.sides(case):
            yield sides[0]
            for side in sides[1:]:
                yield from self.steps_for(side, limits, levels)
        else:
            yield self.last_step(case, levels, limits)

    def last_step(self, case, levels, limits):
        """It closes the case if any does. If none does, a fair schedule is left, and the step is sound."""
        machines, dear = range(self.m), [10**5] * self.n
        tries = [([ring], [0] * self.m) for ring in self.rings()]
        tries += [([], [int(i == k) for i in machines]) for k in machines]
        for rings, floors in tries:
            step, closes = self.envied(case, levels, limits, dear, rings, floors)
            if closes:
                return step
        return next((each for each, left in self.last_tries(case, limits) if left is None), step)


@pytest.mark.parametrize("name", ENVIES)
def test_no_profit_is_shown_that_a_bundle_beats_and_for_chores_every_true_one_is(name):
    chance = random.Random(name)
    for _ in range(60):
        sample = EnvySample(chance, name, jobs=6)
        step, case, limits = sample.any_case()
        for k, least in enumerate(step.profits):
            true = sample.true_profit(step, case, limits, k)
            assert least == true if sample.is_exact(step, k) else least >= true


@pytest.mark.parametrize("name", [name for name in ENVIES if name.startswith("ef") and "goods=True" in name])
def test_with_a_pivot_on_each_job_every_true_profit_from_goods_is_shown(name):
    chance, sharper = random.Random(name), 0
    for _ in range(100):
        sample = EnvySample(chance, name, jobs=6)
        step, case, limits = sample.any_case()
        parted = step._replace(pivots=[on_each(open_jobs(case, k)) for k in range(sample.m)])
        for k, in_one_part in enumerate(step.profits):
            true = sample.true_profit(step, case, limits, k)
            assert sample.least_profit(parted, case, limits, k) == true
            sharper += in_one_part > true
    assert sharper > 0


@pytest.mark.parametrize("name", ENVIES)
def test_no_pivots_show_a_profit_that_a_bundle_beats(name):
    chance = random.Random(name)
    for _ in range(25):
        sample = EnvySample(chance, name, jobs=6)
        step, case, limits = sample.any_case()
        parted = step._replace(pivots=[sample.any_pivots() for _ in range(sample.m)])
        for k in range(sample.m):
            assert sample.least_profit(parted, case, limits, k) >= sample.true_profit(step, case, limits, k)


@pytest.mark.parametrize("name", ENVIES)
def test_a_profit_need_not_cover_two_of_a_run_of_copies(name):
    chance, sharper = random.Random(name), 0
    for _ in range(30):
        sample, firsts = EnvySample(chance, name, jobs=6), []
        for j in range(sample.n):
            firsts.append(firsts[-1] if firsts and chance.random() < 0.5 else chance.choice([j, j, -1]))
        sample.costs = [[row[j if at < 0 else at] for j, at in enumerate(firsts)] for row in sample.costs]
        step, case, limits = sample.any_case()
        sample.first_copies = firsts
        parted = step._replace(pivots=[on_each(open_jobs(case, k)) for k in range(sample.m)])
        for k, without_the_term in enumerate(step.profits):
            true, least = (f(step, case, limits, k) for f in (sample.true_profit, sample.least_profit))
            assert least == true if sample.is_exact(step, k) else true <= least <= without_the_term
            assert sample.least_profit(parted, case, limits, k) >= true
            sharper += least < without_the_term
    assert sharper > 0


@pytest.mark.parametrize("name", ENVIES)
def test_copies_that_are_no_neighbours_lose_no_bundle_and_raise_no_profit(name):
    chance = random.Random(name)
    for _ in range(20):
        sample = EnvySample(chance, name, jobs=6)
        step, case, limits = sample.any_case()
        sample.first_copies = [chance.randint(-1, min(j, 1)) for j in range(chance.randint(1, sample.n))]
        for k, without_the_term in enumerate(step.profits):
            true, least = (f(step, case, limits, k) for f in (sample.true_profit, sample.least_profit))
            assert true <= least <= without_the_term


@pytest.mark.slow
@pytest.mark.parametrize("name", ENVIES)
def test_priced_envy_is_accepted_for_the_optimum_and_for_no_more(name):
    chance, has_bound = random.Random(name), False
    for _ in range(25):
        sample = EnvySample(chance, name)
        question = sample.question
        none = longest_possible(question.costs, *question[3:]) + 1
        best = question.best(default=none)
        tree = sample.tree_for(sample.limits_below(best))
        assert sample.check(tree, best) == (True, best, "")
        has_bound |= any(question.latest(each) < best for each in question.schedules())
        assert best == none or not sample.accepts_a_forgery(tree, best + 1, tries=6)
    assert has_bound
