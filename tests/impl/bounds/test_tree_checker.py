"""The checker of a tree of prices, against brute force and a plain statement of its rules."""

import random
from fractions import Fraction
from itertools import combinations, permutations
from math import inf

import pytest

from impl.bounds.checkers.cuts import cuts_for, weight
from impl.bounds.checkers.price_tree import TOO_LONG, Step, check_tree
from impl.bounds.checkers.rivals import Fairness
from tests import oracle

PLENTY = 10**9
NOTIONS = [("none", 1), ("proportional", 1), ("cyclic", 1), ("envy-free", 1)]
QUESTIONS = [(*each, goods) for each in NOTIONS for goods in (False, True)]
QUESTIONS += [(notion, Fraction(9, 10), False) for notion in ("cyclic", "envy-free")]


def split(job, machine, siblings=()):
    return Step(job, machine, [], [], [], [], siblings)


class Sample:
    """A small table, on which a case is a set of pairs and a profit is found by trying every bundle."""

    def __init__(self, chance, notion, alpha, goods):
        self.chance, self.m, self.n = chance, chance.randint(1, 3), chance.randint(1, 4)
        self.grid, speeds = chance.choice([1, 1, 3]), [chance.randint(1, 3) for _ in range(self.m)]
        table = [[self.grid * speed * chance.randint(0, 6) for _ in range(self.n)] for speed in speeds]
        for job in range(self.n):
            if chance.random() < 0.3:
                for row in table:
                    row[job] = row[0] if row[0] != inf else row[job]
            if self.m > 1 and chance.random() < 0.2:
                table[chance.randrange(self.m)][job] = inf
        self.costs = [[int(cost) for cost in row] for row in oracle.burdens(table, goods)]
        self.allowed = [[cost != inf for cost in row] for row in table]
        asked = (notion == each for each in ("proportional", "envy-free", "cyclic"))
        self.fairness = Fairness(*asked, alpha.numerator, alpha.denominator)
        self.trades = list(permutations(range(self.m)))
        self.cuts = cuts_for(self.costs, self.fairness, self.trades)
        self.best = oracle.best(table, notion, alpha, goods) * (-1 if goods else 1)

    def check(self, tree, bound, steps=PLENTY):
        return check_tree(self.costs, self.allowed, self.fairness, self.trades, tree, self.grid, bound, steps)

    def tree_for(self, bound):
        """Closes every case that can be closed. Where a fair schedule is left, it claims a false profit."""
        limit = bound - self.grid
        case = {
            (i, j)
            for i, row in enumerate(self.costs)
            for j, cost in enumerate(row)
            if self.allowed[i][j] and (cost < 0 or cost + sum(min(each, 0) for each in row) <= limit)
        }
        return list(self.steps_for(case, limit))

    def steps_for(self, case, limit):
        if self.chance.random() < 0.6:
            prices = [self.chance.randint(-9, 30) for _ in range(self.n)]
            step, case = self.priced(case, limit, prices, [self.chance.random() < 0.2 for _ in self.cuts])
            yield step
            if case is None:
                return
        if free := sorted((i, j) for i, j in case if any(j == b and i != a for a, b in case)):
            machine, job = self.chance.choice(free)
            holders = {i for i, j in case if j == job}
            siblings = [
                other
                for other in range(self.n)
                if all(row[other] == row[job] for row in self.costs)
                and all((i, other) in case for i in holders)
            ]
            yield split(job, machine, siblings)
            yield from self.steps_for({(i, j) for i, j in case if j != job or i == machine}, limit)
            yield from self.steps_for(case - {(machine, other) for other in siblings}, limit)
            return
        # With such prices, a schedule earns least by leaving out no job.
        choices = [[k == chosen for k in range(len(self.cuts))] for chosen in range(-1, len(self.cuts))]
        tries = [self.priced(case, limit, [10**5] * self.n, multipliers) for multipliers in choices]
        step = next((step for step, left in tries if left is None), None)
        yield step or tries[0][0]._replace(profits=[tries[0][0].profits[0] - 1, *tries[0][0].profits[1:]])

    def priced(self, case, limit, prices, multipliers):
        """The step with the true profits, and the case that it leaves, if any."""
        charges = list(zip(map(int, multipliers), self.cuts, strict=True))
        slopes, profits, reach = [self.chance.randint(0, 3) for _ in self.costs], [], {}
        for i, row in enumerate(self.costs):
            earns = {
                j: prices[j] - sum(times * weight(self.costs, cut, i, j) for times, cut in charges)
                for j in range(self.n)
                if (i, j) in case
            }
            bundles = (each for size in range(len(earns) + 1) for each in combinations(earns, size))
            fitting = (each for each in bundles if sum(row[j] for j in each) <= limit)
            profits.append(max((sum(earns[j] for j in each) for each in fitting), default=-(10**7)))
            surplus = {j: earns[j] - slopes[i] * row[j] for j in earns}
            most = slopes[i] * limit + sum(max(each, 0) for each in surplus.values())
            reach |= {(i, j): most + surplus[j] - profits[i] for j in earns}
        slack = sum(profits) + sum(times * cut.limit for times, cut in charges) - sum(prices)
        step = Step(0, 0, prices, [times for times, _ in charges], slopes, profits)
        return step, None if slack < 0 else {pair for pair in case if reach[pair] + slack >= 0}

    def perturbed(self, tree):
        chance, at = self.chance, self.chance.randrange(len(tree))
        field = chance.choice([*Step._fields, "drop", "repeat", "shuffle"])
        if field == "shuffle":
            return chance.sample(tree, len(tree))
        if field in ("drop", "repeat"):
            return tree[:at] + [tree[at]] * (2 * (field == "repeat")) + tree[at + 1 :]
        old = getattr(tree[at], field)
        if isinstance(old, int):
            new = chance.randint(-1, 4)
        else:
            new = (
                [each + chance.choice([0, 0, -1, 1, -20, 20]) for each in old]
                if chance.random() < 0.9
                else old[1:]
            )
        return [*tree[:at], tree[at]._replace(**{field: new}), *tree[at + 1 :]]


@pytest.mark.parametrize("question", QUESTIONS, ids=str)
def test_a_tree_is_accepted_for_the_optimum_and_for_no_more(question):
    chance = random.Random(str(question))
    for _ in range(60):
        sample = Sample(chance, *question)
        tree, false = sample.tree_for(sample.best), sample.best + sample.grid
        assert sample.check(tree, sample.best) == (True, sample.best, "")
        assert not sample.check(tree, sample.best + 1).accepted
        for forged in (tree, sample.tree_for(false)):
            assert not sample.check(forged, false).accepted
            for _ in range(15):
                damaged = sample.perturbed(forged)
                assert not sample.check(damaged, false).accepted
                forged = damaged if damaged and chance.random() < 0.3 else forged


COSTS, ANYTHING = [[10, 10, 10], [10, 11, 11]], Fairness(False, False, False, 1, 1)
CLOSING = Step(0, 0, [1, 1, 1], [], [0, 0], [1, 1])


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"grid": 2}, "one grid"),
        ({"grid": 0}, "one grid"),
        ({"trades": [[0, 0]]}, "a taker of its own"),
        ({"tree": []}, "leaves a case open"),
        ({"tree": [split(0, 0), CLOSING]}, "leaves a case open"),
        ({"tree": [CLOSING] * 2}, "goes on after its last case"),
        ({"tree": [split(3, 0), CLOSING, CLOSING]}, "names no pair"),
        ({"tree": [split(0, 0, [1]), CLOSING, CLOSING]}, "cannot swap"),
        ({"tree": [split(1, 0, [3]), CLOSING, CLOSING]}, "cannot swap"),
        ({"tree": [split(2, 0), split(1, 0, [2])]}, "cannot swap"),
        ({"tree": [split(1, 0), split(1, 1, [2])]}, "cannot swap"),
        ({"tree": [split(1, 0, [2] * 10**5)]}, TOO_LONG),
        ({"tree": [CLOSING._replace(slopes=[0, -1])]}, "negative slope"),
        ({"tree": [CLOSING._replace(multipliers=[0])]}, "too many or too few"),
        ({"tree": [CLOSING._replace(profits=[1, 0])]}, "can earn more"),
        ({"steps": 0}, TOO_LONG),
        ({"tree": [split(0, 0)] * 10**5}, TOO_LONG),
        ({"trades": [[1, 0]] * 10**5}, TOO_LONG),
        ({"tree": [CLOSING._replace(multipliers=[1] * 10**5)]}, TOO_LONG),
    ],
    ids=lambda each: each if isinstance(each, str) else next(iter(each)),
)
def test_each_fault_is_named(change, fault):
    sound = {"trades": [], "tree": [CLOSING], "grid": 1, "bound": 20, "steps": 10_000}
    assert check_tree(COSTS, [[True] * 3] * 2, ANYTHING, **sound).accepted
    verdict = check_tree(COSTS, [[True] * 3] * 2, ANYTHING, **(sound | change))
    assert not verdict.accepted and fault in verdict.fault


def test_too_few_steps_are_never_taken_for_a_false_profit():
    faults = [
        check_tree(COSTS, [[True] * 3] * 2, ANYTHING, [], [CLOSING], 1, 20, steps).fault
        for steps in range(200)
    ]
    assert set(faults) == {TOO_LONG, ""} and faults == sorted(faults, reverse=True)
