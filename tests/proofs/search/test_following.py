"""On unknown numbers a function does what it does on known ones, and on as few paths as may be."""

import copy
import heapq
import math
from fractions import Fraction
from itertools import product

import pytest
import z3

from fairspec import spec
from proofs.search.faults.purity import watched
from proofs.search.faults.sealed import Sealed, unsealed, why_not_linear
from proofs.search.region import unknown_costs
from proofs.symbolic.numbers import Guide, Symbolic, SymbolicTruth, explore, formula, is_whole, term
from proofs.symbolic.running import mapped

NAMES = {"__name__": "mine", "copy": copy, "heapq": heapq, "math": math, "spec": spec, "Fraction": Fraction}


def followed(function, machines=1, jobs=3):
    """The unknown costs, the paths, and why those prove nothing."""
    costs, signs = unknown_costs(machines, jobs), []

    def run():
        rows = [[Sealed(cost, signs) for cost in row] for row in costs]
        return mapped(unsealed, watched(function, lambda: function(rows), signs))

    return costs, list(explore(run, [cost >= 0 for row in costs for cost in row])), signs


def of_three(expression):
    space = dict(NAMES)
    exec(
        compile(f"def function(costs):\n a, b, c = row = costs[0]\n return {expression}", "mine.py", "exec"),
        space,
    )
    return space["function"]


def assert_agrees(function, costs, paths):
    """On each small table, the one path that it takes gives what a real call does."""
    cells = [cost.term for row in costs for cost in row]
    for values in product((0, 1, 3), repeat=len(cells)):
        pairs = list(zip(cells, map(term, values), strict=True))

        def known(value, pairs=pairs):
            if type(value) is Symbolic:
                return z3.simplify(z3.substitute(value.term, *pairs)).as_fraction()
            if type(value) is SymbolicTruth:
                return z3.is_true(z3.simplify(z3.substitute(value.formula, *pairs)))
            return value

        (path,) = [each for each in paths if known(SymbolicTruth(each.condition))]
        numbers = map(Fraction, values)
        expected = function([[next(numbers) for _ in row] for row in costs])
        assert (path.error, mapped(known, path.result)) == (None, expected)


@pytest.mark.parametrize(
    "expression",
    [
        "sum(x < b for x in row), (a < b) + (b < c), -(a < b), 2 - (a < b), (a < b) / 2, 5 % (1 + (a < b))",
        "(a < b) & 2, 6 | (a < b), (a < b) ^ 3, (a < b) << 1, 2 ** (a < b), abs(a < b)",
        "'xy'[a < b], [7] * (a < b), {True: 1, False: 2}[b < c], list(range(a < b)), len({a < b, b < c, 1})",
        "sorted(range(3), key=lambda j: row[j] > 1), max(range(3), key=lambda j: (row[j] > a, -j))",
        "(a < b) is True, (b < c) is not False, spec.is_normalized([[a], [b]]) is True",
        "[truth is True for truth in (a < b, b < c)], (lambda truth: truth is False)(a < c)",
        "(a < b) == 1, (a < b) != 0.0, (a < b) == 'x', (a < b) in (None, False), [a < b, b < c].count(True)",
        "isinstance(a < b, bool), isinstance(a < b, int), isinstance(a < b, float), hasattr(a < b, 'x')",
        "str(a < b), f'{a < b} {b < c:d}', '%d' % (a < b), (a < b).real, int(a < b), math.sqrt(a < b)",
        "c * (a < b), (a < b) * c, (a < b) < c, (a < b) == c, Fraction(a < b), Fraction(1, 2) + (a < b)",
        "copy.deepcopy([a < b]), copy.copy(a < b), not a < b, a < b < c, a < b or c",
        "row[spec.select(a < b, 0, 2)], 'xyz'[1 - spec.select(a < b, -1, 1)], spec.select(a < b, 7, 4) // 2",
        "spec.select(a < b, 'x', [c]), spec.select(a < b, math.inf, c), spec.select(a < b, True, 2)",
    ],
)
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_an_unknown_truth_acts_as_a_bool(expression):
    costs, paths, signs = followed(function := of_three(expression))
    assert not signs
    assert_agrees(function, costs, paths)


@pytest.mark.parametrize(
    "expression",
    [
        "(a < b) & (b < c), (a < b) | False, True ^ (a < b), (a < b) == (b < c), (a < b) != True",
        "spec.every([a < b, 2, c]), spec.some([a < b, [], c]), spec.every([]), spec.some([a < b, 'x'])",
        "spec.largest([a, b, 2]), spec.smallest([math.inf, a, b]), spec.select(a, b, c)",
        "spec.select(a < b, b < c, False), sum(spec.select(x > 1, 1, 0) for x in row)",
        "spec.optimal_makespan([row, [1, 2, a]]), spec.maximin_share([row, row], 1, goods=True)",
        "spec.optimal_makespan([row, [0.5, 2, a]]), spec.is_nonnegative([[a - b, 0.5]])",
        "[(x <= 1.5 * (o := spec.optimal_makespan([row, row, [1, 2, a]])), x < o, x == o) for x in (c, 1)]",
        "[(-c <= k * (o := spec.maximin_share([row] * 3, 0)), 2 * o > c + b, o >= 3) for k in (-1, 0)]",
        "spec.is_ef1([row, row], [0, 0, 1], [0, c]), spec.is_efx([row, row], [0, 0, 1], [0, 0.5])",
        "spec.is_envy_free([row, row], [0, 0, 1], [0, 0], portions=[2, 1])",
        "spec.is_cyclic_envy_free([row, row], [0, 0, 1], [0, 0], 0.5)",
        "spec.is_proportional([row, row], [0, 0, 1], [0, 0], goods=True)",
        "spec.is_mean_efficient([row, [1, 1, 1]], [0, 0, 1], portions=[2, 1])",
        "spec.is_locally_efficient([row, [1, 1, 1]], [0, 0, 1], '1/2')",
    ],
)
def test_the_words_do_not_branch(expression):
    costs, paths, signs = followed(function := of_three(expression))
    assert (len(paths), signs) == (1, [])
    assert_agrees(function, costs, paths)


def test_a_truth_that_is_tested_by_identity_in_a_helper_proves_nothing():
    function = of_three("helper(a < b)")
    function.__globals__["helper"] = eval("lambda truth: truth is True", dict(NAMES))
    assert "`is True`" in followed(function)[2][0]


@pytest.mark.parametrize(("factor", "holds"), [(1, True), (Fraction(99, 100), False)])
def test_a_maximin_share_schedule_exists_by_one_query(factor, holds):
    def exists(costs):
        shares = [factor * spec.maximin_share(costs, i) for i in range(2)]
        return spec.some(
            spec.every(load <= share for load, share in zip(spec.loads(costs, x), shares, strict=True))
            for x in spec.all_schedules(2, 3)
        )

    costs, (path,), signs = followed(exists, 2, 3)
    solver = z3.Solver()
    solver.add(*(formula(cost >= 0) for row in costs for cost in row), z3.Not(formula(path.result)))
    assert (solver.check(), signs) == (z3.unsat if holds else z3.sat, [])


@pytest.mark.parametrize(
    ("expression", "most_paths"),
    [
        ("min(row), max(a, b, 2), min(x for x in (a, math.inf)), max([], default=a), min([a], default=0)", 1),
        ("min(range(3), key=row.__getitem__)", 3),
        ("max(range(4), key=[a, 1, c, -math.inf].__getitem__)", 3),
        ("min((x, -j) for j, x in enumerate(row))", 3),
        ("max([(a, b), (b, c), (c, a)])", 3),
        ("sorted((x, -j) for j, x in enumerate(row))", 8),
        ("sorted(range(3), key=lambda j: (row[j], 0), reverse=True)", 8),
        ("heapq.heapify(h := [(a, 2), (b, 1)]), heapq.heappush(h, (c, 0)), heapq.heappop(h), h", None),
        ("heapq.heappushpop(h := [(a, 1)], (b, 0)), heapq.heapreplace(h, (c, 2)), h", 2),
        (
            "min([(a, 'y'), (b, 'x')]), max([[a], [b, c]]), sorted([(a, 1), (b,)]), max(a < b, c < b)",
            None,
        ),
        ("Fraction(a, 3), Fraction(2, b + 1), Fraction(c), Fraction('1/2'), Fraction(a, Fraction(1, 2))", 1),
        ("Fraction(1, k := spec.select(a < b, 3, 1)) * c, Fraction(k, 7) * c, Fraction(k) / 7 * c", 2),
    ],
)
def test_a_stand_in_returns_what_the_original_does(expression, most_paths):
    costs, paths, signs = followed(function := of_three(expression))
    assert len(paths) <= (most_paths or math.inf) and not signs
    assert_agrees(function, costs, paths)


@pytest.mark.parametrize(
    "expression", ["min([])", "max(a)", "min(a, b, default=0)", "min(row, size=1)", "Fraction(a, b - b)"]
)
def test_a_stand_in_raises_what_the_original_does(expression):
    _, (path,), _ = followed(function := of_three(expression))
    with pytest.raises(type(path.error)):
        function([[1, 2, 3]])


@pytest.mark.parametrize(
    ("expression", "reason"),
    [
        ("2 * a / 3 + spec.select(a < b, 1, 0) * c", None),
        ("a / (1 + b) + (\n b * c)", "multiplies two costs (mine.py, line 4)"),
        ("1 / (a + 1)", "divides by a cost (mine.py, line 3)"),
    ],
)
def test_the_line_that_is_not_linear_is_known(expression, reason, monkeypatch):
    monkeypatch.setattr("proofs.search.faults.sealed._first_lines", {})
    assert followed(of_three(expression))[2] == []
    assert why_not_linear() == reason


def test_two_questions_about_one_number_are_remembered_apart():
    first, second = (Symbolic.named("x") / 2 for _ in range(2))
    assert is_whole(first) is False and (-first).term.eq(-first.term)
    assert (-second).term.eq(-second.term) and is_whole(second) is False


def test_no_comparison_is_decided_once_the_time_is_up():
    (path,) = explore(lambda: bool(Symbolic.named("x") > 0), guide=Guide(lambda: 0, "{} here".format))
    assert str(path.error).endswith("time limit at a comparison here")
