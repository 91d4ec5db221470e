"""The checker of weights, against brute force."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from impl.checking.dual_bound.checker import Duals, check_weights
from impl.checking.dual_bound.record import Weights
from impl.checking.record import NoBound
from impl.scheduling.fast_bounds import certified_bound
from impl.scheduling.problem import Problem
from impl.spec.rivals import Fairness
from tests.oracles import oracle
from tests.strategies import grid, questions, with_forbidden_pairs

small_tables = grid(st.sampled_from([0, 10, 20, 100]), 2, 3)


@settings(max_examples=300)
@given(small_tables | with_forbidden_pairs(small_tables), questions(), st.data())
def test_no_weights_certify_a_false_bound(table, question, data):
    notion, alpha, goods = question
    problem, sign = Problem(fairspec.read(table), notion, Fraction(alpha), goods), -1 if goods else 1
    machines = data.draw(st.tuples(*[st.integers(0, 3)] * len(table)).filter(any))
    mean = data.draw(st.integers(0, 3)) if problem.needs_mean_efficiency else 0
    weights = Weights(
        machines, mean, data.draw(st.none() | st.integers(0, 150).map(lambda size: sign * size))
    )
    bound = weights.bound(problem)
    if isinstance(bound, NoBound):
        assert "do not reach its target" in bound.reason and certified_bound(problem, weights) is None
    else:
        assert bound == certified_bound(problem, weights)
        assert sign * problem.in_money(bound) <= sign * oracle.best(table, *question)


@pytest.mark.parametrize(
    ("weights", "options", "reason"),
    [
        (Weights((1, 1, 1)), {}, "there are 3 weights for 2 machines"),
        (Weights((2, -1)), {}, "at least zero"),
        (Weights((1, 1), -1), {}, "at least zero"),
        (Weights((0, 0), 1), {}, "not all zero"),
        *(
            (Weights((1, 1), 1), {"fairness": name}, "does not imply")
            for name in ("none", "cyclic", "ef1", "efx")
        ),
        (Weights((1, 1), 1), {"fairness": "envy-free", "alpha": Fraction(9, 10)}, "does not imply"),
        (Weights((1, 1), 0, 5), {"goods": True}, "the target is negative"),
        (Weights((1, 1), 0, -5), {"goods": True}, "do not reach"),  # a cap off the grid
    ],
)
def test_unfit_weights_are_refused(weights, options, reason):
    assert reason in weights.bound(Problem(fairspec.read([[100, 100], [100, 100]]), **options)).reason


@pytest.mark.parametrize(
    ("costs", "step", "goods", "fault"),
    [
        ([[4, 6]], 4, False, "the costs do not lie on the grid"),
        ([[4, 6]], 0, False, "the costs do not lie on the grid"),
        ([[4, -6]], 2, False, "a cost is negative"),
        ([[4, -6]], 2, True, "a value is negative"),
    ],
)
def test_the_checker_takes_no_word_for_the_grid_or_the_signs(costs, step, goods, fault):
    anything = Fairness(False, False, False, 1, 1)
    verdict = check_weights(costs, [[True, True]], anything, Duals([1], 0), step, goods, True, 0)
    assert (verdict.accepted, verdict.fault) == (False, fault)


@pytest.mark.parametrize(("bound", "holds"), [(20, True), (30, False)])
def test_a_bound_one_step_too_good_is_refused(bound, holds):
    document = {
        "assignment": [0, 0, 1],
        "bound": bound,
        "certificate": {"kind": "weights", "weights": [1, 1]},
    }
    assert fairspec.check([[10, 10, 10]] * 2, document).ok == holds
