"""The bound from counting jobs."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import fairspec
from impl.checking.counting_bound.checker import count_jobs
from impl.checking.counting_bound.record import Counting
from impl.scheduling.fast_bounds import counting_bound
from impl.scheduling.problem import Problem
from tests.oracles import oracle
from tests.strategies import tables, with_forbidden_pairs


@given(tables() | with_forbidden_pairs(tables()), st.sampled_from([0, 7, 10**30]))
def test_it_is_the_optimum_of_the_cheapest_costs_and_no_more_than_opt(table, shift):
    table = [[cost + shift for cost in row] for row in table]
    problem = Problem(fairspec.read(table))
    flattened = [[min(row)] * len(row) for row in problem.costs.tolist()]
    bound = Counting().bound(problem)
    assert bound == counting_bound(problem) == oracle.best(flattened, "none")
    assert problem.in_money(bound) <= oracle.best(table, "none")


def test_the_checker_itself_refuses_a_negative_cost():
    assert not count_jobs([[5, 5, 5], [5, 5, -9]]).accepted


def test_it_certifies_what_the_lp_cannot():
    table = np.repeat([[100], [101], [102], [103]], 21, axis=1)
    document = fairspec.solve(table, work_limit=5).to_dict()
    assert (document["bound"], document["status"]) == ("600", "optimal")
    assert document["certificate"] == {"kind": "counting"} and fairspec.check(table, document).ok
    assert not fairspec.check(table, {**document, "bound": "599", "status": "feasible"}).ok
    assert not fairspec.check(
        table, {"assignment": [0] * 21, "bound": 0, "certificate": {"kind": "counting"}}, goods=True
    ).ok
