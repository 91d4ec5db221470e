"""The symbolic number against real Python."""

from fractions import Fraction

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

from impl.spec.numbers import largest
from proofs.symbolic.numbers import EndlessPathError, NotSymbolicError, Symbolic, explore, term, value_in


def program(a, b, c):
    low, middle, high = sorted([a, b, c])
    if a != b and not (b >= 2 * c) | (a == 1):
        return abs(low - middle / 2) + (a < c)
    return largest([high * Fraction(1, 3), -c, 1 - a]) if b else min(a + 0, 0.5)


UNKNOWNS = [Symbolic.named(name) for name in "abc"]
PATHS = list(explore(lambda: program(*UNKNOWNS)))


@given(st.lists(st.integers(-3, 3).map(Fraction), min_size=3, max_size=3))
def test_each_input_takes_exactly_one_path_and_gets_pythons_answer(numbers):
    solver = z3.SimpleSolver()
    solver.add(*(unknown.term == term(number) for unknown, number in zip(UNKNOWNS, numbers, strict=True)))
    assert solver.check() == z3.sat
    model = solver.model()
    (path,) = (path for path in PATHS if z3.is_true(model.eval(path.condition)))
    assert value_in(model, path.result) == program(*numbers)


@pytest.mark.parametrize("operation", [float, int, hash, round, lambda x: x // 2, lambda x: [0][x]])
def test_what_needs_a_known_number_is_refused_even_if_swallowed(operation):
    def careless():
        try:
            return operation(UNKNOWNS[0])
        except Exception:
            return 0

    assert [type(path.error) for path in explore(careless)] == [NotSymbolicError]


def test_an_endless_path_is_cut_short():
    def spin():
        while UNKNOWNS[0] > 0:
            pass

    assert [type(path.error) for path in explore(spin, max_decisions=50)] == [EndlessPathError, type(None)]
