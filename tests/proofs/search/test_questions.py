"""A question of one's own, against brute force and values that are worked out by hand."""

import math
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import z3

from examples import mechanism as examples
from examples import questions
from fairspec import spec
from impl.errors import InputError
from proofs.search.deadline import Z3Deadline
from proofs.search.faults.cases import Cases
from proofs.search.faults.following import Follower
from proofs.search.faults.outcomes import Examiner, Own
from proofs.search.restricting import region_of
from proofs.search.setting import SearchSetting
from proofs.search.shrinking import shrink
from tests.oracles import oracle
from tests.proofs.search.confirming import explored
from tests.proofs.search.subjects import cheapest, dearest

PAIR, SQUARE = SearchSetting(1, 2, "none"), SearchSetting(2, 2, "none")


def asked(setting, role=None, function=None, *, mechanism=None, takes=(), where=None, **more):
    own = role and Own(role, function, frozenset(takes), "f")
    region = where and region_of(where, setting, Z3Deadline(math.inf))
    more.setdefault("maximizes", role == "maximize")
    return explored(mechanism, setting, own=own, region=region, **more)


def of_pair(function):
    return lambda costs: function(*costs[0])


def among(values):
    return lambda costs: spec.every(spec.some(x == v for v in values) for row in costs for x in row)


def tables(setting, values):
    rows = product(map(Fraction, values), repeat=setting.jobs)
    every = ([*map(list, table)] for table in product(rows, repeat=setting.machines))
    return [table for table in every if not setting.normalized or len({*map(sum, table)}) == 1]


def shown(rows):
    return [[abs(Fraction(x)) for x in row] for row in rows]


def is_approached(report):
    limit, value = report.lower, report.best.ratio
    return value > 1000 if limit == math.inf else limit - Fraction(1, 1000) < value <= limit


@pytest.mark.parametrize(
    ("function", "supremum", "is_attained"),
    [
        (lambda a, b: (a + 2 * b) / (a + b), 2, True),
        (lambda a, b: a / (a + 1), 1, False),
        (lambda a, b: a / b, math.inf, False),
        (lambda a, b: a - b, math.inf, False),
        (lambda a, b: -1 / (a + 1), 0, False),
        (lambda a, b: -a - 3, -3, True),
        (lambda a, b: (a + 2 * b) / (-a - b), -1, True),
        (lambda a, b: 1 / (a - 5) if a < 5 else -7, Fraction(-1, 5), True),
        (lambda a, b: 1 / (5 - a) if a < 5 else -7, math.inf, False),
        (lambda a, b: (a - b) / (b - a), -1, True),
        (lambda a, b: abs(a - b) / (b - a), 1, True),
        (lambda a, b: a if a < 4 else 0, 4, False),
        (lambda a, b: a if a < 4 else 4 if b == 11 else 0, 4, True),
        (lambda a, b: 9 if a == 3 * b + 1 else 2, 9, True),
        (lambda a, b: a if a != 4 and a <= 4 else 0, 4, False),
        (lambda a, b: 3 - 2 * (a / (a + b)), 3, True),
        (lambda a, b: -(a / (a + b)) / 2 + 1, 1, True),
        (lambda a, b: (a / (a + b) - 5) * -0.1, Fraction(1, 2), True),
        (lambda a, b: spec.largest([a / (a + b), 3 * b / (a + 2 * b), 1]), Fraction(3, 2), True),
        (lambda a, b: max(a / (a + b), 3 * b / (a + 2 * b)), Fraction(3, 2), True),
        (lambda a, b: spec.smallest([a, b, 7 - a]), Fraction(7, 2), True),
        (lambda a, b: math.inf if a == 2 else 0, math.inf, True),
        (lambda a, b: (a > 1) + (b > a) + (a > b), 2, True),
        (lambda a, b: ((a > 1) + (b > 1)) / 3, Fraction(2, 3), True),
        (lambda a, b: (spec.select(a > 1, 4, 0) + spec.select(b > 1, 1, 0)) / 3, Fraction(5, 3), True),
        (lambda a, b: 0.1234567 if a > b else 0, Fraction("0.1234567"), True),
    ],
)
def test_a_supremum(function, supremum, is_attained):
    report = asked(PAIR, "maximize", of_pair(function))
    assert (report.proved, report.lower, report.best.ratio == supremum) == (True, supremum, is_attained)
    assert is_approached(report)
    assert float(function(*shown(report.best.costs)[0])) == pytest.approx(float(report.best.ratio))


def test_a_cost_that_was_stored_in_an_array_can_be_negated():
    def is_small(costs):
        row = np.array(costs[0])
        row[0] = sum(row)
        return -row[0] + 5 >= 0 * row[1]

    assert sum(asked(PAIR, "conjecture", is_small).finding.costs[0]) > 5


def test_a_mechanism_that_needs_integers_keeps_the_fractions_in_its_payments():
    def halves(costs):
        return [0, 0], [Fraction(math.gcd(*costs[0]) + 1, 2)]

    def pays(costs, assignment, payments):
        return payments[0] > 0

    assert not asked(PAIR, "conjecture", pays, mechanism=halves, takes=["payments"]).finding


def test_a_function_that_rejects_fractions_has_no_fault_on_whole_costs():
    def checks_its_input(costs):
        if not isinstance(costs[0][0], int | float):
            raise ValueError
        return True

    report = asked(PAIR, "conjecture", checks_its_input)
    assert not report.finding and "type of a cost" in report.doubt


@pytest.mark.parametrize(
    ("role", "said"), [("conjecture", lambda total: total >= 0), ("maximize", lambda total: total)]
)
def test_an_unknown_number_that_a_function_keeps_is_no_witness(role, said):
    kept = []

    def remembering(costs):
        kept.append(costs[0][0])
        return said(sum(kept))

    examiner = Examiner(PAIR, None, None, own=Own(role, remembering))
    assert "keep state" in asked(PAIR, role, remembering).doubt
    trial = examiner.trial([[1, 1]], Z3Deadline(math.inf))
    assert (trial.fault, trial.ratio) == (None, None)


@pytest.mark.parametrize("test", ["pick == min", "pick in (min, max)", "pick in {min: 1}", "pick is min"])
def test_a_function_may_ask_which_of_pythons_own_it_was_given(test):
    function = eval(f"lambda costs, pick=min: not ({test}) or costs[0][0] <= 3", {"__name__": "mine"})
    report = asked(PAIR, "conjecture", function)
    assert "write ==" in report.doubt if " is " in test else report.finding.costs[0][0] > 3


def random_term(draw, depth):
    if not depth:
        return "({} * a + {} * b + {})".format(*(draw.choice([-2, -1, 0, 0, 1, 1, 3]) for _ in range(3)))
    x, y, z = (random_term(draw, depth - 1) for _ in range(3))
    test = f"{z} {draw.choice(['<', '<=', '==', '!='])} {draw.randint(0, 3)}"
    forms = [
        f"max({x}, {y})",
        f"min({x}, {y})",
        f"abs({x})",
        f"({x} if {test} else {y})",
        f"select({test}, {x}, {y})",
    ]
    return draw.choice(forms)


@pytest.mark.parametrize("seed", range(30))
def test_no_table_of_a_grid_is_above_a_supremum_and_its_witness_is_near(seed):
    draw = random.Random(seed)
    source = f"lambda a, b: {random_term(draw, 2)} / ({random_term(draw, 1)} + 0 * a)"
    function = eval(source, {"__name__": "mine", "select": spec.select})
    if seed % 2:
        report = asked(PAIR, "maximize", of_pair(function))
        grid = tables(PAIR, [0, "1/1000", "1/3", "1/2", 1, "3/2", 2, 3, 4, 1000])
    else:
        report = asked(PAIR, "maximize", of_pair(function), where=among((0, 1, 2, 5)))
        grid = tables(PAIR, (0, 1, 2, 5))
    values = []
    for [row] in grid:
        try:
            values.append(function(*row))
        except ZeroDivisionError:
            continue
    assert report.proved and (not report.empty or not values), source
    if values:
        assert max(values) <= report.lower and (seed % 2 or max(values) == report.lower), source
        assert function(*shown(report.best.costs)[0]) == report.best.ratio and is_approached(report)


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: a * (1 - a),
        lambda a, b: a / (a + b) + b / (2 * a + b),
        lambda a, b: spec.smallest([a / b, b / a]) - a,
    ],
)
def test_what_is_not_linear_has_no_exact_supremum(function):
    report = asked(PAIR, "maximize", of_pair(function))
    assert not report.proved and "must be linear" in report.doubt


def test_a_function_without_a_value_has_no_supremum():
    report = asked(PAIR, "maximize", of_pair(lambda a, b: a / (b - b)))
    assert (report.empty, report.lower) == (True, None)


@pytest.mark.parametrize(
    ("function", "holds"),
    [
        (lambda a, b: a + b >= a, True),
        (lambda a, b: a + b > a, False),
        (lambda a, b: a < b or a > b, False),
        (lambda a, b: a != 1000003 * b + Fraction(1, 7), False),
        (lambda a, b: a * 0.1 + a * 0.2 == a * 0.3, True),
        (lambda a, b: a / 3 * 3 == a, True),
        (lambda a, b: (a - b) * (a - b) >= 0, True),
    ],
)
def test_a_conjecture(function, holds):
    report = asked(PAIR, "conjecture", of_pair(function))
    assert report.proved == holds
    assert holds or (report.finding.fault == "false" and not function(*shown(report.finding.costs)[0]))


@pytest.mark.parametrize(
    ("role", "function", "message"),
    [
        ("conjecture", lambda a, b: (x < 0 for x in (a, b)), "True or False, not generator"),
        ("conjecture", lambda a, b: [a < 0], "not list"),
        ("conjecture", lambda a, b: a + 1, "not a number"),
        ("conjecture", lambda a, b: True if a != 17 else None, "not NoneType"),
        ("maximize", lambda a, b: a < b, "a number, not True or False"),
        ("maximize", lambda a, b: 1 if a != 17 else math.nan, "a number, not nan"),
    ],
)
def test_nothing_else_passes_for_a_truth_or_a_number(role, function, message):
    with pytest.raises(InputError, match=message):
        asked(PAIR, role, of_pair(function))


@pytest.mark.parametrize(
    ("role", "function", "error"),
    [
        ("conjecture", lambda costs: costs[0][0] / (costs[0][1] - 17) * 0 == 0, "ZeroDivisionError"),
        ("conjecture", lambda costs: costs[0][0] != 17 or len(costs[0][0]) > 0, "TypeError"),
        ("maximize", lambda costs: costs[5] if costs[0][0] == 17 else costs[0][1], "IndexError"),
        ("fairness", lambda costs, assignment: costs[0][0] != 17 or costs[5], "IndexError"),
    ],
)
def test_an_error_on_one_path_is_a_fault(role, function, error):
    finding = asked(PAIR, role, function).finding
    assert (finding.fault, finding.is_own_error) == ("raises", True) and error in finding.detail


def test_the_mechanism_dividing_by_zero_is_a_fault_and_no_table_to_skip():
    report = asked(PAIR, "maximize", lambda c, a: 1, mechanism=lambda c: [0 * bool(1 / c[0][0]), 0])
    assert (report.finding.fault, report.finding.is_own_error) == ("raises", False)


def test_two_tables_are_independent_and_both_meet_the_restriction():
    def monotone(costs, other):
        is_below = spec.every(
            a <= b for x, y in zip(costs, other, strict=True) for a, b in zip(x, y, strict=True)
        )
        return not is_below or spec.optimal_makespan(costs) <= spec.optimal_makespan(other)

    assert asked(SQUARE, "conjecture", monotone, takes=["other"]).proved
    finding = asked(SQUARE, "conjecture", lambda costs, other: costs == other, takes=["other"]).finding
    assert finding.costs != finding.other
    gap = asked(
        PAIR, "maximize", lambda c, other: other[0][0] - c[0][1], takes=["other"], where=among((2, 9))
    )
    assert (gap.proved, gap.lower) == (True, 7)


def ratio_of(table, reached, goods):
    optimum = oracle.best(table, goods=goods)
    more, less = (optimum, reached) if goods else (reached, optimum)
    return Fraction(more, less) if less else math.inf if more else 1


def first_machine(costs):
    return [0] * len(costs[0])


@pytest.mark.parametrize("goods", [False, True])
@pytest.mark.parametrize("values", [(0,), (0, 1), (1, 2, 5)])
@pytest.mark.parametrize("mechanism", [examples.greedy, dearest, first_machine])
def test_a_ratio_agrees_with_brute_force(mechanism, values, goods):
    setting = SearchSetting(2, 2, "none", goods=goods)
    report = asked(setting, mechanism=mechanism, where=among(values), maximizes=True)
    worst = max(ratio_of(t, oracle.objective(t, mechanism(t), goods), goods) for t in tables(setting, values))
    assert (report.proved, report.lower, report.best.ratio) == (True, worst, worst)


@pytest.mark.parametrize("seed", range(40))
def test_the_unknown_that_stands_for_the_optimum_reaches_it_and_goes_no_lower(seed):
    draw, setting = random.Random(seed), SearchSetting(3, 4, "none", goods=seed % 2 == 1)
    table = draw.choices([draw.choices((0, 1, 2, 4, 7), k=4) for _ in range(2)], k=3)
    deadline, optimum = Z3Deadline(math.inf), setting.sign * oracle.best(table, goods=setting.goods)
    examiner = Examiner(
        setting, first_machine, None, region_of(lambda c: c == table, setting, deadline), maximizes=True
    )
    [case], solver = Cases(examiner, Follower(deadline)), z3.Solver()
    solver.add(*case.ground.facts)
    assert (solver.check(z3.Real("length") == optimum), solver.check(z3.Real("length") < optimum)) == (
        z3.sat,
        z3.unsat,
    )


@pytest.mark.parametrize(
    "setting",
    [
        SearchSetting(2, 2, "envy-free"),
        SearchSetting(2, 3, "ef1"),
        SearchSetting(2, 2, "efx", goods=True),
        SearchSetting(2, 2, "proportional", goods=True),
        SearchSetting(2, 3, "cyclic", Fraction(1, 2)),
    ],
    ids=str,
)
def test_a_price_without_money_agrees_with_brute_force(setting):
    values, m, ratios = (1, 4) if setting.machines * setting.jobs > 4 else (0, 1, 4), setting.machines, []
    for table in tables(setting, values):
        fair = [
            oracle.objective(table, each, setting.goods)
            for each in product(range(m), repeat=setting.jobs)
            if oracle.is_fair(table, each, [0] * m, setting.fairness, setting.alpha, setting.goods)
        ]
        ratios += [ratio_of(table, (max if setting.goods else min)(fair), setting.goods)] if fair else []
    report = asked(setting, where=among(values), money=False, maximizes=True)
    assert (report.proved, report.lower) == (True, max(ratios))


def test_a_notion_of_ones_own_has_the_price_of_the_built_in_one():
    report = asked(SQUARE, "fairness", spec.is_mean_efficient, maximizes=True)
    assert (report.proved, report.lower) == (True, Fraction(3, 2)) and is_approached(report)
    assert asked(SQUARE, "fairness", spec.is_mean_efficient, exceeds="3/2").proved
    assert asked(SQUARE, "fairness", spec.is_mean_efficient, exceeds="1.4999").finding.fault == "exceeds"


@pytest.mark.parametrize("more", [{"maximizes": True}, {"exceeds": 2}])
def test_a_notion_that_nothing_meets_has_no_price(more):
    assert asked(SQUARE, "fairness", lambda costs, assignment: costs[0][0] < 0, **more).empty


def pays(rule):
    def mechanism(costs):
        assignment = cheapest(costs)
        won = [[j for j, at in enumerate(assignment) if at == i] for i in range(2)]
        return assignment, [sum(rule(costs[i][j], costs[1 - i][j]) for j in won[i]) for i in range(2)]

    return mechanism


def by_gap(costs):
    return [int(costs[0][0] + costs[0][1] > 3), int(costs[0][1] > costs[1][1])]


def gains(mechanism, setting, values):
    """Over every lie in the grid. Without payments, what the lie and its reverse gain together."""
    sign, every = -1 if setting.goods else 1, tables(setting, values)

    def net(true, told, i):
        outcome = mechanism(told)
        schedule, paid = outcome if isinstance(outcome, tuple) else (outcome, [0, 0])
        return paid[i] - sign * sum(x for x, at in zip(true[i], schedule, strict=True) if at == i)

    for true, told, i in product(every, every, range(2)):
        if true[1 - i] == told[1 - i]:
            reverse = 0 if isinstance(mechanism(true), tuple) else net(told, true, i) - net(told, told, i)
            yield (true, told, i), net(true, told, i) - net(true, true, i) + reverse


@pytest.mark.parametrize("goods", [False, True])
@pytest.mark.parametrize(
    "mechanism",
    [pays(lambda own, next: next), pays(lambda own, next: own), cheapest, dearest, examples.greedy, by_gap],
)
def test_truthfulness_agrees_with_brute_force(mechanism, goods):
    setting = SearchSetting(2, 2, "none", goods=goods)
    report = asked(setting, mechanism=mechanism, truthful=True)
    assert report.proved == all(gain <= 0 for _, gain in gains(mechanism, setting, (0, 2, 3)))
    if found := report.finding:
        lie = shown(found.costs), shown(found.other), found.choices.liar
        values = {x for row in [*lie[0], *lie[1]] for x in row}
        assert len(values) > 4 or (lie, found.gain) in gains(mechanism, setting, values)
    assert report.proved or (found.fault == "untruthful" and found.gain > 0)


def test_a_lie_keeps_to_the_restriction():
    at_cost = pays(lambda own, next: own)
    assert asked(
        SQUARE, mechanism=at_cost, truthful=True, where=lambda c: c[0] == [1, 1] and c[1][0] > 1 < c[1][1]
    ).proved
    assert asked(SQUARE, mechanism=at_cost, truthful=True, where=lambda c: c[0] == c[1]).empty


def test_weak_monotonicity_proves_nothing_on_rows_that_are_not_convex():
    assert "convex" in asked(SQUARE, mechanism=cheapest, truthful=True, where=among((1, 3))).doubt
    assert asked(SQUARE, mechanism=cheapest, truthful=True, where=lambda c: c[0][0] < 3).proved


def test_without_money_the_cheapest_machine_lies():
    assert asked(SQUARE, mechanism=cheapest, truthful=True, money=False).finding.gain > 0
    assert asked(SQUARE, mechanism=first_machine, truthful=True, money=False).proved


def test_payments_on_some_tables_only_are_a_fault():
    def fickle(costs):
        return ([0, 0], [0, 0]) if costs[0][0] > 1 else [0, 0]

    assert not asked(SQUARE, mechanism=fickle, truthful=True).proved


def test_a_function_of_the_outcome_gets_the_payments():
    def covers_the_load(costs, assignment, payments):
        return spec.every(p >= load for p, load in zip(payments, spec.loads(costs, assignment), strict=True))

    options = {"mechanism": questions.second_prices, "takes": ["payments"]}
    assert asked(SQUARE, "conjecture", covers_the_load, **options).proved
    assert asked(SQUARE, "conjecture", covers_the_load, **options, money=False).finding.fault == "false"
    with pytest.raises(InputError, match="f takes payments, but the mechanism returns none"):
        asked(SQUARE, "fairness", covers_the_load, mechanism=cheapest, takes=["payments"])


def test_a_start_is_any_shortest_schedule_and_no_other():
    def fussy(costs, start):
        return [0, 0] if start == [1, 0] and costs == [[2, 2], [2, 2]] else start

    assert asked(SQUARE, mechanism=lambda costs, start: start, takes_start=True, maximizes=True).lower == 1
    report = asked(SQUARE, mechanism=fussy, takes_start=True, maximizes=True)
    assert (report.proved, report.lower, report.best.start) == (True, 2, (1, 0))
    assert asked(SQUARE, mechanism=lambda costs, start: start, takes_start=True, truthful=True).finding


def test_equal_row_sums_are_assumed_only_if_asked():
    def excess(costs):
        return sum(costs[0]) - sum(costs[1])

    assert asked(SearchSetting(2, 2, "none", normalized=True), "maximize", excess).lower == 0
    assert asked(SQUARE, "maximize", excess).lower == math.inf


@pytest.mark.parametrize(("factor", "is_true"), [(4 / 3, True), (5 / 3 - 1 / 3, True), (1.333333, False)])
def test_a_float_stands_for_the_fraction_that_was_meant(factor, is_true):
    report = asked(PAIR, "conjecture", lambda costs: 4 * costs[0][0] <= factor * (3 * costs[0][0]))
    assert (report.proved, report.finding is None) == (is_true, is_true)


def test_one_row_of_a_witness_shrinks_alone():
    rows = shrink(SQUARE, ((2612, 1306), (1, 0)), lambda c: c[0][0] == 2 * c[0][1] > 0 < c[1][0])
    assert rows == ((2, 1), (1, 0))
