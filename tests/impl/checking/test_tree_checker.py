"""The checker of a tree of prices, against brute force and a plain statement of its rules."""

import random
from fractions import Fraction
from itertools import permutations
from math import inf

import pytest

from impl.checking.price_tree.cases import TreeStep
from impl.checking.price_tree.checker import TOO_LONG, check_tree
from impl.checking.rivals import longest_possible
from impl.spec.rivals import is_trade
from tests.impl.checking.teams import FAIRNESSES, Question, fairness_of, no_terms, random_question
from tests.impl.checking.trees import Sample, split, split_at
from tests.oracles import oracle

NOTIONS = [("none", 1), ("proportional", 1), ("cyclic", 1), ("envy-free", 1)]
QUESTIONS = [(*each, goods) for each in NOTIONS for goods in (False, True)]
QUESTIONS += [(notion, Fraction(9, 10), False) for notion in ("cyclic", "envy-free")]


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
EF1, PAID_EF1 = (fairness_of("ef1", money=money) for money in (False, True))


def with_envies(envies, floors=(0, 0), fairness=EF1, profits=(1, 1), pivots=()):
    step = CLOSING._replace(envies=envies, floors=floors, profits=profits, pivots=pivots)
    return {"tree": [step], "fairness": fairness}


def with_pivots(*pivots):
    return with_envies([[0, 0], [0, 0]], pivots=pivots)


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
        ({"tree": [split_at(5, 0), CLOSING]}, "leaves a case open"),
        (with_envies([[0, 0]]), "too many or too few"),
        (with_envies([[0, 0], [0]]), "too many or too few"),
        (with_envies([[0, 0], [0, 0]], floors=[0]), "too many or too few"),
        (with_envies([[0, 0], [0, 0]], floors=[0, -1]), "negative"),
        (with_envies([[0, -1], [0, 0]]), "negative"),
        (with_envies([[1, 0], [0, 0]]), "the notion allows"),
        (with_envies([[0, 1], [1, 0]], fairness=ANYTHING), "the notion allows"),
        (with_envies([[0, 1], [0, 0]], fairness=PAID_EF1), "payments could offset"),
        (with_envies([[0, 1], [1, 0]], fairness=PAID_EF1, profits=[10, 11]), "can earn more"),
        (with_envies([[0, 1], [1, 0]], fairness=PAID_EF1, profits=[12, 11]), "leaves a case open"),
        (with_envies([[0, 0], [0, 0]], profits=[1, -1]), "can earn more"),
        (with_envies([[0, 0], [0, 0]]) | {"steps": 60}, TOO_LONG),
        (with_pivots([]), "pivots are malformed"),
        (with_pivots([-1], [2, -1]), "pivots are malformed"),
        (with_pivots([-1, -1]), "pivots are malformed"),
        (with_pivots([2, -1, -1, 0]), "pivots are malformed"),
        (with_pivots([3, -1, -1]), "pivots are malformed"),
        (with_pivots([0] * 10**5), TOO_LONG),
        (with_pivots([0, -1] * 10**5), TOO_LONG),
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


def test_each_part_pays_for_the_cuts_that_it_is_charged():
    """The steps suffice for the parts, and for the cuts, but not for every cut in every part."""

    def fault(trades, pivots):
        change = with_pivots([0, -1] * pivots + [-1])
        step = change["tree"][0]._replace(multipliers=[1] * trades, profits=[10**6] * 2)
        change |= {"tree": [step], "trades": [[0, 1]] * trades, "steps": 20_000}
        return check_tree(**(SOUND | change)).fault

    assert fault(300, 0) == fault(0, 100) == "the tree leaves a case open"
    assert fault(300, 100) == TOO_LONG


def test_without_money_a_machine_on_the_ring_looks_only_at_the_one_before_it():
    pairs = [pair for pair in permutations(range(3), 2) if is_trade(3, UNPAID, pair)]
    assert pairs == [(0, 2), (1, 0), (2, 1)]


@pytest.mark.parametrize(
    "change", [{}, with_pivots(), with_pivots([2, -1, -1])], ids=["jobs", "envy", "pivots"]
)
def test_too_few_steps_are_never_taken_for_a_false_profit(change):
    faults = [check_tree(**(SOUND | change | {"steps": steps})).fault for steps in range(400)]
    assert set(faults) == {TOO_LONG, ""} and faults == sorted(faults, reverse=True)
