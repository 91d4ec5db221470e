"""The auction, against the definition of α-envy-freeness, on tables where its levels matter."""

import random
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from impl.contracts import ViolationError
from impl.mechanisms.auction import auction, default_rho
from tests.oracles import oracle
from tests.strategies import grid, with_fast_machines

HALF = Fraction(1, 2)


def checked(table, alpha, rho):
    """The result, once it is seen to be fair, within the cap, and what its steps say."""
    result = auction(table, alpha, rho)
    cap = max(row[i] for i, row in enumerate(table)) / (1 - alpha * rho)
    assert oracle.is_fair(table, result.assignment, result.payments, "envy-free", alpha)
    assert oracle.objective(table, result.assignment) <= cap
    owner = dict(move for step in result.steps for move in step.moves)
    assert result.assignment == tuple(owner[bundle] for bundle in range(len(table)))
    level = Counter(step.moves[0][1] for step in result.steps if step.kind == "raise")
    loads = oracle.loads(table, result.assignment)
    assert list(result.payments) == [alpha * (x + (rho - 1) * cap * level[i]) for i, x in enumerate(loads)]
    return result


@pytest.mark.slow
@pytest.mark.parametrize("alpha", [Fraction(1, 4), HALF])
def test_the_auction_is_fair_where_the_levels_matter(alpha):
    chance, unfair_without_levels = random.Random(0), 0
    for _ in range(40):
        table = with_fast_machines(chance, chance.randint(8, 20), chance.choice([10, 1000]))
        held = checked(table, alpha, default_rho(alpha)).assignment
        for_the_load = [alpha * load for load in oracle.loads(table, held)]
        unfair_without_levels += not oracle.is_fair(table, held, for_the_load, "envy-free", alpha)
    assert unfair_without_levels >= 5


@pytest.mark.slow
@given(
    st.integers(1, 6).flatmap(lambda m: grid(st.integers(0, 3), m, m)),
    st.integers(0, 3),
    st.sampled_from([Fraction(1, 10), Fraction(1, 3), HALF]),
    st.sampled_from([Fraction(21, 20), Fraction(3, 2), Fraction(19, 10)]),
)
def test_zeros_ties_and_any_rho(small, longest, alpha, rho):
    table = [[cost * (3 if i else 1) for cost in row] for i, row in enumerate(small)]
    for i, row in enumerate(table):
        row[i] = min(row[i], longest)
    checked(table, alpha, rho)


def test_a_start_of_no_length_stays_so():
    assert checked([[0, 0], [5, 0]], HALF, default_rho(HALF)).payments == (0, 0)


@pytest.mark.parametrize(("alpha", "rho"), [(HALF, 1), (HALF, 2), (0, 2), (1, HALF)])
def test_parameters_outside_the_theorem_are_refused(alpha, rho):
    with pytest.raises(ViolationError):
        auction([[1]], alpha, rho)
