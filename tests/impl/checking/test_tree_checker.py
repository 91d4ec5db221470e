"""The checker of a tree of prices, against brute force and a plain statement of its rules."""

import random
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from math import inf

import pytest

from impl.checking.cuts import cuts_for, weight
from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.checker import TOO_LONG, check_tree
from impl.checking.rivals import longest_possible
from impl.spec.rivals import is_trade
from tests.impl.checking.teams import FAIRNESSES, Question, fairness_of, no_terms, random_question
from tests.oracles import oracle

PLENTY = 10**9
NOTIONS = [("none", 1), ("proportional", 1), ("cyclic", 1), ("envy-free", 1)]
QUESTIONS = [(*each, goods) for each in NOTIONS for goods in (False, True)]
QUESTIONS += [(notion, Fraction(9, 10), False) for notion in ("cyclic", "envy-free")]


def split(job, machine, siblings=()):
    return TreeStep(job, machine, [], [], [], [], siblings)


def without_terms(chance, notion, alpha, goods):
    """A sample, and its optimum."""
    m, n = chance.randint(1, 3), chance.randint(1, 4)
    grid, speeds = chance.choice([1, 1, 3]), [chance.randint(1, 3) for _ in range(m)]
    table = [[grid * speed * chance.randint(0, 6) for _ in range(n)] for speed in speeds]
    for job in range(n):
        if chance.random() < 0.3:
            for row in table:
                row[job] = row[0] if row[0] != inf else row[job]
        if m > 1 and chance.random() < 0.2:
            table[chance.randrange(m)][job] = inf
    costs = [[int(cost) for cost in row] for row in oracle.burdens(table, goods)]
    allowed = [[cost != inf for cost in row] for row in table]
    question = Question(costs, allowed, fairness_of(notion, alpha, goods), no_terms(m, n), [1] * m)
    return Sample(chance, question, grid), int(oracle.best(table, notion, alpha, goods)) * (
        -1 if goods else 1
    )


class Sample:
    """A small question, in which a case is a set of pairs and a profit is found by trying every bundle."""

    def __init__(self, chance, question, grid):
        self.chance, self.question, self.grid = chance, question, grid
        self.costs, self.n, self.trades = question.costs, len(question.costs[0]), question.trades
        self.cuts = cuts_for(self.costs, *question[2:], self.trades)

    def limits_below(self, bound):
        _, _, fairness, terms, paces = self.question
        loads = [(bound - 1) // pace - busy for pace, busy in zip(paces, terms.busy, strict=True)]
        if fairness.proportional and not fairness.money:
            shares = [part * sum(row) for part, row in zip(terms.portions, self.costs, strict=True)]
            loads = [
                min(load, share // sum(terms.portions)) for load, share in zip(loads, shares, strict=True)
            ]
        return [load // self.grid * self.grid for load in loads]

    def check(self, tree, bound, limits=None):
        limits = limits or self.limits_below(bound)
        return check_tree(*self.question, self.trades, tree, self.grid, limits, bound, PLENTY)

    def meets_the_cuts(self, schedule):
        return all(
            sum(weight(self.costs, cut, i, job) for job, i in enumerate(schedule)) <= cut.limit
            for cut in self.cuts
        )

    def tree_for(self, limits):
        """Closes every case that can be closed. Where a fair schedule is left, it claims a false profit."""
        case = {
            (i, j)
            for i, row in enumerate(self.costs)
            for j, cost in enumerate(row)
            if self.question.is_usable(i, j)
            and (cost < 0 or cost + sum(min(each, 0) for each in row) <= limits[i])
        }
        return list(self.steps_for(case, limits))

    def accepts_a_forgery(self, tree, false, tries):
        for forged in (tree, self.tree_for(self.limits_below(false))):
            damaged = forged
            for _ in range(tries):
                if self.check(damaged, false).accepted:
                    return True
                forged = damaged if damaged and self.chance.random() < 0.3 else forged
                damaged = self.perturbed(forged)
        return False

    def steps_for(self, case, limits):
        if self.chance.random() < 0.6:
            prices = [self.chance.randint(-9, 30) for _ in range(self.n)]
            if self.chance.random() < 0.7:
                prices = [prices[min([job, *self.question.copies_of(job)])] for job in range(self.n)]
            step, case = self.priced(case, limits, prices, [self.chance.random() < 0.2 for _ in self.cuts])
            yield step
            if case is None:
                return
        copies_of, firsts = self.question.copies_of, self.question.terms.first_copies or [-1] * self.n
        if free := sorted(
            (i, j) for i, j in case for a, b in case if (j == b if i != a else b in copies_of(j))
        ):
            machine, job = self.chance.choice(free)
            holders = {i for i, j in case if j == job}
            siblings = [
                other
                for other in range(self.n)
                if all(row[other] == row[job] for row in self.costs)
                and all((i, other) in case for i in holders)
                and firsts[other] == firsts[job]
            ]
            yield split(job, machine, siblings)
            yield from self.steps_for(
                {(i, j) for i, j in case if (j not in copies_of(job) if i == machine else j != job)}, limits
            )
            yield from self.steps_for(case - {(machine, other) for other in siblings}, limits)
            return
        # With such prices, a schedule earns least by leaving out no job.
        choices = [[k == chosen for k in range(len(self.cuts))] for chosen in range(-1, len(self.cuts))]
        tries = [self.priced(case, limits, [10**5] * self.n, multipliers) for multipliers in choices]
        step = next((step for step, left in tries if left is None), None)
        yield step or tries[0][0]._replace(profits=[tries[0][0].profits[0] - 1, *tries[0][0].profits[1:]])

    def priced(self, case, limits, prices, multipliers):
        """The step with the true profits, and the case that it leaves, if any."""
        charges = list(zip(map(int, multipliers), self.cuts, strict=True))
        slopes, profits, reach = [self.chance.randint(0, 3) for _ in self.costs], [], {}
        for i, row in enumerate(self.costs):
            earns = {
                j: prices[j] - sum(times * weight(self.costs, cut, i, j) for times, cut in charges)
                for j in range(self.n)
                if (i, j) in case
            }
            doubled = {
                j
                for j, k in pairwise(earns)
                if k in self.question.copies_of(j) and (row[j], earns[j]) == (row[k], earns[k])
            }
            once = earns.keys() - doubled
            bundles = (each for size in range(len(once) + 1) for each in combinations(once, size))
            fitting = (each for each in bundles if sum(row[j] for j in each) <= limits[i])
            profits.append(max((sum(earns[j] for j in each) for each in fitting), default=-(10**7)))
            surplus = {j: earns[j] - slopes[i] * row[j] for j in earns}
            most = slopes[i] * limits[i] + sum(max(surplus[j], 0) for j in once)
            reach |= {(i, j): most + surplus[j] - profits[i] for j in earns}
        slack = sum(profits) + sum(times * cut.limit for times, cut in charges) - sum(prices)
        step = TreeStep(0, 0, prices, [times for times, _ in charges], slopes, profits)
        return step, None if slack < 0 else {pair for pair in case if reach[pair] + slack >= 0}

    def perturbed(self, tree):
        chance, at = self.chance, self.chance.randrange(len(tree))
        field = chance.choice([*TreeStep._fields, "drop", "repeat", "shuffle"])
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


@pytest.mark.slow
@pytest.mark.parametrize("question", QUESTIONS, ids=str)
def test_a_tree_is_accepted_for_the_optimum_and_for_no_more(question):
    chance = random.Random(str(question))
    for _ in range(60):
        sample, best = without_terms(chance, *question)
        tree = sample.tree_for(sample.limits_below(best))
        assert sample.check(tree, best) == (True, best, "")
        assert not sample.check(tree, best + 1, sample.limits_below(best)).accepted
        assert not sample.accepts_a_forgery(tree, best + sample.grid, tries=16)


@pytest.mark.slow
@pytest.mark.parametrize("name", FAIRNESSES)
def test_under_terms_a_tree_is_accepted_as_far_as_the_cuts_reach_and_never_past_a_rival(name):
    chance, fairness, has_rivals = random.Random(name), FAIRNESSES[name], set()
    for _ in range(30):
        grid = chance.choice([1, 1, 3])
        question = random_question(chance, fairness, grid)
        sample, none = Sample(chance, question, grid), longest_possible(question.costs, *question[3:]) + 1
        best = question.best(default=none)
        reach = min(map(question.latest, filter(sample.meets_the_cuts, question.schedules())), default=none)
        assert reach <= best if fairness.ef1 or fairness.efx else reach == best
        limits = sample.limits_below(reach)
        tree = sample.tree_for(limits)
        assert sample.check(tree, reach) == (True, reach, "")
        has_rivals.add(best < none)
        if best < none:
            assert not sample.check(tree, best + 1, limits).accepted
            assert not sample.accepts_a_forgery(tree, best + 1, tries=6)
    assert has_rivals == {True, False}


COSTS, ANYTHING, NO_TERMS = [[10, 10, 10], [10, 11, 11]], fairness_of("none"), no_terms(2, 3)
CLOSING = TreeStep(0, 0, [1, 1, 1], [], [0, 0], [1, 1])
SOUND = {
    **Question(COSTS, [[True] * 3] * 2, ANYTHING, NO_TERMS, [1, 1])._asdict(),
    "trades": [],
    "tree": [CLOSING],
    "grid": 1,
    "limits": [19, 19],
    "bound": 20,
    "steps": 10_000,
}
UNPAID = fairness_of("cyclic", money=False)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"grid": 2}, "one grid"),
        ({"grid": 0}, "one grid"),
        ({"costs": [[10] * 3] * 2, "grid": 10, "limits": [10, 19]}, "one grid"),
        ({"limits": [19]}, "more than its limit"),
        ({"limits": [19, 18]}, "more than its limit"),
        ({"terms": NO_TERMS._replace(busy=[0, -1])}, "more than its limit"),
        ({"terms": NO_TERMS._replace(portions=[1, 2]), "paces": [2, 1], "bound": 40}, "more than its limit"),
        ({"fairness": fairness_of("proportional"), "limits": [15, 16]}, "more than its limit"),
        ({"fairness": fairness_of("proportional", money=False), "limits": [15, 15]}, "more than its limit"),
        ({"trades": [[0, 0]]}, "a taker of its own"),
        ({"fairness": UNPAID, "trades": [[0, 0]]}, "two machines"),
        ({"fairness": UNPAID, "trades": [[0, 2]]}, "two machines"),
        ({"fairness": UNPAID, "trades": [[0, 1, 0]]}, "two machines"),
        ({"terms": NO_TERMS._replace(pinned=[-1, -1, 1]), "tree": [split(1, 0, [2])]}, "cannot swap"),
        ({"terms": NO_TERMS._replace(first_copies=[0, 0, -1]), "tree": [split(1, 0, [2])]}, "cannot swap"),
        ({"terms": NO_TERMS._replace(max_jobs=[2, 3])}, "too many or too few"),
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
    assert check_tree(**SOUND).accepted
    verdict = check_tree(**(SOUND | change))
    assert not verdict.accepted and fault in verdict.fault


@pytest.mark.parametrize(
    ("first_copies", "prices", "is_accepted"),
    [
        ([0, 0, 0], [1, 1, 1], True),
        ([], [1, 1, 1], False),
        ([0, 0, -1], [1, 1, 1], False),
        ([0, 0, 0], [1, 1, 2], False),
    ],
)
def test_a_machine_earns_once_only_from_copies_that_are_priced_alike(first_copies, prices, is_accepted):
    terms, tree = NO_TERMS._replace(first_copies=first_copies), [CLOSING._replace(prices=prices)]
    change = {"costs": [[10] * 3] * 2, "terms": terms, "tree": tree, "limits": [30, 30], "bound": 31}
    assert check_tree(**(SOUND | change)).accepted == is_accepted


def test_without_money_a_machine_on_the_ring_looks_only_at_the_one_before_it():
    pairs = [pair for pair in permutations(range(3), 2) if is_trade(3, UNPAID, pair)]
    assert pairs == [(0, 2), (1, 0), (2, 1)]


def test_too_few_steps_are_never_taken_for_a_false_profit():
    faults = [check_tree(**(SOUND | {"steps": steps})).fault for steps in range(200)]
    assert set(faults) == {TOO_LONG, ""} and faults == sorted(faults, reverse=True)
