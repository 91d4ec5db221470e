"""The meaning that the verifier gives to source is the one that CPython gives, on generated programs."""

import random
from collections import Counter
from functools import partial
from itertools import product

import pytest
import z3

from proofs.symbolic.numbers import NotSymbolicError, formula
from proofs.symbolic.obligations import decide
from proofs.symbolic.unrolling import unroll
from proofs.trusted.logic.notation import both, digit, integers, remainder, schedule_count
from proofs.trusted.verifier.functions import Verifier
from tests.proofs.trusted.verifier.programs import (
    BODIES,
    LOOPS,
    SIGNATURE,
    SORTING,
    TERMS,
    assistant,
    module_of,
    random_function,
)

(returned,) = integers("returned")


def is_possible(condition, goal, values, lengths):
    """The path's facts allow the goal, for some lengths of the lists that are left open."""
    whole = both(*(fact for _, fact in condition.facts), goal)
    open_lengths = {each.name for each in whole.free if each.name.startswith("len(")} - {*values}
    for length in lengths if open_lengths else [0]:
        answer = decide([formula(unroll(whole, m=length, **values))])
        if isinstance(answer, z3.ModelRef):
            return True
        assert answer == "unsat"
    return False


def compare(function, conditions, xs, a, b, is_exact):
    # A term has entries beyond its length too, and they may be read as indices.
    values = {"len(xs)": len(xs), "xs[]": [*xs, *[7] * 8], "a": a, "b": b}
    ends = [each for each in conditions if each.label == "the result"]
    # Without a loop, the only open length is that of a part of xs. Each length costs its square in facts.
    possible = partial(is_possible, values=values, lengths=range(len(xs) + 2 if is_exact else 30))
    objects = any(possible(each, ~each.goal) for each in conditions if each.label != "the result")
    try:
        values["returned"] = function(xs, a, b)
    except (IndexError, ValueError, ZeroDivisionError, AssertionError):
        assert objects, "Python raises an exception, but every condition holds"
        return "raises"
    if objects:
        return "objects"
    assert any(possible(each, each.goal) for each in ends), "Python's result is ruled out"
    assert not (is_exact and any(possible(each, ~each.goal) for each in ends)), "so is another"
    return "agrees"


@pytest.mark.slow
@pytest.mark.parametrize(("bodies", "seed"), [(BODIES, 0), (BODIES, 1), (TERMS, 2), (LOOPS, 3), (SORTING, 4)])
def test_generated_programs(bodies, seed, tmp_path):
    chance, tally = random.Random(seed), Counter()
    verifier = Verifier(
        assistant(pins=lambda _, loop, s: {} if loop else {"the result": s.result == returned})
    )
    for _ in range(programs := 6 if bodies is SORTING else 50):
        module = module_of(tmp_path, text := random_function(chance, bodies))
        function, conditions = module.f, verifier.conditions(module.f)
        if bodies is TERMS:
            conditions += [each for each in verifier.conditions(module.g) if each.label != "the result"]
        for _ in range(5):
            xs = [chance.randint(-2, 2) for _ in range(chance.choice([0, 1, 2, 3, 3, 4]))]
            a, b = chance.choice([-4, -1, 0, 0, 1, 1, 2]), chance.choice([-1, 0, 1, 2, 2, 3])
            try:
                tally[compare(function, conditions, xs, a, b, bodies is not LOOPS)] += 1
            except NotSymbolicError:
                tally["not decided"] += 1
            except Exception as error:
                raise AssertionError(f"{text}on {xs}, {a}, {b}") from error
    assert tally["agrees"] > 2 * programs and (tally["raises"] or bodies is SORTING), tally


@pytest.mark.parametrize(
    "text", ["prod(xs)", "prod(x + a for x in xs if x > b)", "prod((a, b, a < b))", "prod(())"]
)
def test_products(text, tmp_path):
    function = module_of(tmp_path, f"def f{SIGNATURE}    return {text}\n").f
    conditions = Verifier(assistant(pins=lambda _, loop, s: {"the result": s.result == returned})).conditions(
        function
    )
    for xs, a, b in product([[], [3], [2, -1, 5], [4, 0]], [-2, 3], [0, 4]):
        assert compare(function, conditions, xs, a, b, True) == "agrees"


def test_remainders_however_often_they_wrap_around():
    for a, b in product(range(-9, 10), range(1, 5)):
        assert unroll(remainder(a, b), m=0) == a % b


def test_the_numbered_schedules_are_all_the_schedules():
    for m, n in product(range(1, 4), range(4)):
        numbers = range(unroll(schedule_count(m, n), m=m))
        found = [tuple(unroll(digit(m, job, number), m=m) for job in range(n)) for number in numbers]
        assert sorted(found) == list(product(range(m), repeat=n))
