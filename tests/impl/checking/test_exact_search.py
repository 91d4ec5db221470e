"""The checker of an exact search, against brute force and against the scheduler's own enumeration."""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import fairspec
from impl.checking.exact_search.checker import search_below
from impl.checking.exact_search.record import ExactSearch
from impl.checking.rivals import longest_possible
from impl.contracts import ViolationError
from impl.scheduling.enumeration import best_by_enumeration
from impl.scheduling.problem import Problem
from tests.impl.checking.teams import FAIRNESSES, Question, fairness_of, no_terms, random_question
from tests.oracles import oracle
from tests.strategies import noisy_triangles, questions, tables, with_forbidden_pairs

NOTIONS = [("none", 1), ("proportional", 1), ("cyclic", 1), ("envy-free", 1), ("envy-free", Fraction(9, 10))]


@settings(max_examples=300)
@given(tables(jobs=5) | with_forbidden_pairs(tables(jobs=5)) | noisy_triangles(), questions())
def test_it_finds_the_best_fair_objective(table, question):
    notion, alpha, goods = question
    problem = Problem(fairspec.read(table), notion, Fraction(alpha), goods)
    assert problem.in_money(ExactSearch().bound(problem)) == oracle.best(table, *question)


@pytest.mark.parametrize(
    ("notion", "alpha", "goods"),
    [(*each, False) for each in NOTIONS] + [(*each, True) for each in NOTIONS[:-1]],
)
def test_forced_jobs_do_not_deepen_the_search(notion, alpha, goods):
    chance = np.random.default_rng(1)
    table = np.full((5, 2005), np.inf)
    table[np.arange(2000) % 5, np.arange(2000)] = 1
    table[:, 2000:] = chance.integers(1, 99, (5, 5))
    problem = Problem(fairspec.read(table), notion, Fraction(alpha), goods)
    assert ExactSearch().bound(problem) == problem.makespan(best_by_enumeration(problem))


@pytest.mark.parametrize(("notion", "alpha"), NOTIONS)
def test_a_bound_one_step_too_good_is_refused(notion, alpha):
    table = [[100, 135, 135], [50, 100, 135], [50, 50, 100]]
    best = oracle.best(table, notion, alpha)
    for bound in (best, best + 5):
        document = {"assignment": [1, 2, 2], "fairness": notion, "alpha": str(alpha), "bound": bound}
        report = fairspec.check(table, document)
        assert {each.name: each.holds for each in report.claims}["bound"] == (bound == best)


@pytest.mark.parametrize("name", FAIRNESSES)
def test_under_terms_it_finds_a_shortest_rival_or_that_there_is_none(name):
    chance, has_rivals = random.Random(name), set()
    for _ in range(40):
        question = random_question(chance, FAIRNESSES[name], jobs=5)
        longest = longest_possible(question.costs, question.terms, question.paces)
        assert all(question.latest(each) <= longest for each in question.schedules())
        found, best = search_below(*question, question.trades, longest + 1), question.best(longest + 1)
        assert found.makespan == best
        has_rivals.add(best <= longest)
        if best <= longest:
            assert tuple(found.schedule) in question.schedules() and question.is_rival(found.schedule)
            assert question.latest(found.schedule) == best
            assert search_below(*question, [], longest + 1).makespan <= best
        assert search_below(*question, question.trades, best) == (best, ())
    assert has_rivals == {True, False}


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"trades": [[0, 0]]}, "trades"),
        ({"fairness": fairness_of("ef1", money=False), "trades": [[1, 1]]}, "trades"),
        ({"paces": [1, 2]}, "terms"),
        ({"paces": [0, 0]}, "terms"),
        ({"terms": no_terms(2, 2)}, "terms"),
    ],
)
def test_it_refuses_trades_and_terms_that_do_not_fit(change, named):
    question = Question([[1], [2]], [[True], [True]], fairness_of("envy-free"), no_terms(2, 1), [1, 1])
    sound = {**question._asdict(), "trades": [[1, 0]], "ceiling": 9}
    assert search_below(**sound) == (1, [0])
    with pytest.raises(ViolationError, match=named):
        search_below(**(sound | change))
