"""`fairspec.spec`, against the brute force and through the search."""

from fractions import Fraction
from math import inf

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from fairspec import InputError, spec
from tests.oracles import oracle, team_oracle
from tests.strategies import alphas, grid, tables, unequal_portions, with_forbidden_pairs, with_schedule

TABLE = [[4, 5], [2, 4]]
NAMED = {"Ada": {"cook": 4, "shop": 5}, "Ben": {"cook": 2, "shop": 4}}
FAIRNESS = {
    "proportional": spec.is_proportional,
    "envy-free": spec.is_envy_free,
    "cyclic": spec.is_cyclic_envy_free,
    "ef1": spec.is_ef1,
    "efx": spec.is_efx,
}


@given(with_schedule(tables() | with_forbidden_pairs(tables())), st.booleans(), alphas, st.data())
def test_the_definitions_agree_with_the_oracle(case, goods, alpha, data):
    table, schedule = case
    paid = data.draw(st.lists(st.integers(-3, 60), min_size=len(table), max_size=len(table)))
    loads = oracle.loads(table, schedule)
    assert spec.is_schedule(table, schedule) and spec.is_nonnegative(table)
    assert spec.loads(table, schedule) == loads and spec.total_cost(table, schedule) == sum(loads)
    assert (spec.makespan(table, schedule), spec.egalitarian_welfare(table, schedule)) == (
        max(loads),
        min(loads),
    )
    assert spec.as_costs(table) == oracle.burdens(table, goods=True)
    assert spec.is_normalized(table, goods=goods) == (len(set(map(sum, oracle.burdens(table, goods)))) == 1)
    assert spec.bundle_table(table, schedule) == [
        [oracle.worth(row, schedule, holder) for holder in range(len(table))] for row in oracle.burdens(table)
    ]
    for notion, holds in FAIRNESS.items():
        assert holds(table, schedule, paid, goods=goods) is oracle.is_fair(
            table, schedule, paid, notion, 1, goods
        )
    for notion, holds in (("proportional", spec.is_mean_efficient), ("envy-free", spec.is_locally_efficient)):
        assert holds(table, schedule, goods=goods) is oracle.can_be_fair(table, schedule, notion, 1, goods)
    for notion in ("envy-free", "cyclic"):
        assert FAIRNESS[notion](table, schedule, paid, alpha) is oracle.is_fair(
            table, schedule, paid, notion, alpha
        )
    assert spec.is_locally_efficient(table, schedule, alpha) is oracle.can_be_fair(
        table, schedule, "envy-free", alpha
    )


@settings(max_examples=40)
@given(tables() | with_forbidden_pairs(tables()), st.booleans(), st.data())
def test_the_optimum_and_the_maximin_share_agree_with_the_oracle(table, goods, data):
    machine = data.draw(st.integers(0, len(table) - 1))
    assert spec.optimal_makespan(table) == oracle.best(table, "none")
    alike = [oracle.burdens(table, goods)[machine]] * len(table)
    worst = min(max(oracle.loads(alike, each)) for each in oracle.schedules(alike))
    assert spec.maximin_share(table, machine, goods=goods) == (-worst if goods else worst)


def test_the_optimum_needs_no_look_at_every_schedule():
    # Each job is cheap on one machine, and the last machine has five such.
    costs = [[2 if min(job // 2, 9) == i else 11 for job in range(23)] for i in range(10)]
    assert spec.optimal_makespan(costs) == spec.optimal_makespan(np.array(costs)) == 10
    assert spec.maximin_share(NAMED, "Ben") == 4 and spec.maximin_share(NAMED, "Ben", goods=True) == 2


@settings(max_examples=60)
@given(
    with_schedule(with_forbidden_pairs(grid(st.integers(0, 4), 3, 4))),
    grid(st.integers(-2, 2), 1, 3),
    unequal_portions(3),
    st.booleans(),
)
def test_the_definitions_under_portions(case, payments, parts, goods):
    (table, schedule), (paid,) = case, payments
    found = {
        name: holds(table, schedule, paid, goods=goods, portions=parts) for name, holds in FAIRNESS.items()
    }
    assert found == team_oracle.verdicts(table, schedule, paid, parts, goods=goods)
    costs = oracle.burdens(table, goods)
    assert spec.is_mean_efficient(table, schedule, goods=goods, portions=parts) is (
        sum(oracle.loads(costs, schedule)) <= team_oracle.mean_cost(costs, parts)
    )


@pytest.mark.parametrize("portions", [[2, 1], (1, 0.5), np.array([4, 2]), {"Ada": 2}, {1: "1/2"}])
def test_each_way_to_give_ada_twice_the_portion(portions):
    alike = {name: {"cook": 3, "shop": 1, "wash": 2, "iron": 3} for name in ("Ada", "Ben")}
    for holds in FAIRNESS.values():
        assert holds(alike, [0, 0, 0, 1], [0, 0], portions=portions)
        assert not holds(alike, [1, 1, 0, 1], [0, 0], portions=portions)
    assert not spec.is_envy_free(alike, [0, 1, 1, 0], [0, -1], 0.8, portions=portions)
    assert spec.is_envy_free(alike, [0, 1, 1, 0], [0, -1], 0.6, portions=portions)


@pytest.mark.parametrize(
    "costs",
    [
        TABLE,
        NAMED,
        np.array(TABLE),
        pd.DataFrame(NAMED).T,
        fairspec.read(TABLE),
        [["4", 5.0], [2, 4]],
    ],
)
def test_any_table_that_solve_takes(costs):
    assert spec.loads(costs, np.array([1, 0])) == [5, 2]
    assert spec.is_proportional(costs, [1, 0], [1, -1]) and not spec.is_proportional(costs, [1, 0], [0, 0])


def test_names_decimals_and_signs():
    assert spec.is_envy_free(NAMED, {"cook": "Ben", "shop": "Ada"}, {"Ben": 0, "Ada": "3/2"})
    for rows in ([[0.1, 0.2]], np.array([[0.1, 0.2]], dtype=np.float32)):
        assert spec.makespan(rows, [0, 0]) == Fraction(3, 10)
    assert spec.makespan(np.array([[2**62, 2**62]]), [0, 0]) == 2**63
    assert not spec.is_nonnegative([[1, -1]]) and not spec.is_nonnegative(np.array([[1, -1]]))
    assert spec.makespan(spec.as_costs(TABLE), [1, 0]) == -2
    assert list(spec.all_schedules(2, 2)) == [(0, 0), (0, 1), (1, 0), (1, 1)]


@pytest.mark.parametrize("assignment", [[0], [0, 2], [0, -1], [0, 0.5], [0, True], None, [0, 1]])
def test_what_is_no_schedule(assignment):
    assert not spec.is_schedule([[4, 5], [2, inf]], assignment)
    assert spec.is_schedule(TABLE, assignment) == (repr(assignment) == "[0, 1]")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: spec.makespan([[1, 2], [3]], [0, 0]), "rows differ in length"),
        (lambda: spec.is_schedule([], []), "at least one of each"),
        (lambda: spec.makespan([[1, float("nan")]], [0, 0]), "'job 1' on 'machine 0'"),
        (lambda: spec.makespan("costs.csv", [0]), "use fairspec.read"),
        (lambda: spec.makespan(TABLE, [0]), "has 1 entries, but the table has 2 jobs"),
        (lambda: spec.makespan(TABLE, [0, -1]), "'job 1', has -1"),
        (lambda: spec.makespan([[1], [inf]], [1]), "may not run it"),
        (lambda: spec.is_proportional(TABLE, [0, 1], [0]), "payments has 1 entries"),
        (lambda: spec.is_proportional(TABLE, [0, 1], [0, inf]), "payment of 'machine 1' must be a number"),
        (lambda: spec.is_envy_free(TABLE, [0, 1], [0, 0], 2), "alpha must be above 0 and at most 1"),
        (lambda: spec.is_envy_free(TABLE, [0, 1], [0, 0], 0.5, goods=True), "chores only"),
        (lambda: spec.is_ef1(spec.as_costs(TABLE), [0, 1], [0, 0]), "goods=True"),
        (lambda: spec.is_efx(spec.as_costs(TABLE), [0, 1], [0, 0], goods=True), "no negative numbers"),
        (
            lambda: spec.is_proportional(NAMED, [0, 1], [0, 0], portions=[1, 0]),
            "portion of 'Ben' must be above",
        ),
        (
            lambda: spec.is_ef1(TABLE, [0, 1], [0, 0], portions={0: -1}),
            "portion of 'machine 0' must be above",
        ),
        (lambda: spec.is_efx(NAMED, [0, 1], [0, 0], portions={"Cleo": 1}), "'Cleo', which is neither"),
        (lambda: spec.is_envy_free(TABLE, [0, 1], [0, 0], portions=[1, inf]), "must be a number"),
        (lambda: spec.is_mean_efficient(TABLE, [0, 1], portions=[1]), "portions has 1 entries"),
        (lambda: spec.is_normalized(TABLE, goods="yes"), "goods must be true or false"),
        (lambda: spec.bundle_table(np.ones((2001, 1)), [0]), "at most 2,000"),
        (lambda: spec.maximin_share(TABLE, 2), "machine has 2, which is neither"),
        (lambda: spec.maximin_share(NAMED, "Cleo"), "'Cleo', which is neither"),
        (lambda: spec.maximin_share(TABLE, -1), "machine has -1"),
        (lambda: spec.bundles(2, [0, 2]), "machine of job 1 must be below 2"),
        (lambda: spec.all_schedules(0, 2), "machines must be a whole number"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.slow
def test_the_search_proves_a_function_that_uses_every_definition():
    def careful(costs):
        schedule = min(spec.all_schedules(2, 2), key=lambda each: spec.total_cost(costs, each))
        table, held = spec.bundle_table(costs, schedule), spec.bundles(2, schedule)
        paid = [table[0][0] - table[0][1], 0.0]
        assert spec.is_schedule(costs, schedule) and spec.is_nonnegative(costs) and len(held) == 2
        assert spec.is_normalized(costs) == (sum(costs[0]) == sum(costs[1]))
        assert spec.egalitarian_welfare(costs, schedule) == -spec.makespan(spec.as_costs(costs), schedule)
        assert spec.loads(costs, schedule)[0] == table[0][0]
        assert spec.is_mean_efficient(costs, schedule) and spec.is_locally_efficient(costs, schedule)
        assert spec.is_envy_free(costs, schedule, paid, 0.5) and spec.is_cyclic_envy_free(
            costs, schedule, paid
        )
        assert spec.is_proportional(costs, schedule, paid)
        assert spec.is_ef1(costs, schedule, paid) and spec.is_efx(costs, schedule, paid)
        own, parts = spec.loads(costs, schedule), {1: 0.5}
        assert all(holds(costs, schedule, own, portions=parts) for holds in FAIRNESS.values())
        assert spec.is_mean_efficient(costs, schedule, portions=parts)
        return schedule, paid

    result = fairspec.search(2, 2, mechanism=careful, time_limit=60)
    assert result.status == "none", result


@pytest.mark.slow
def test_the_search_follows_the_optimum_and_the_maximin_share():
    def cheapest(costs):
        assert spec.maximin_share(costs, 0) + spec.maximin_share(costs, 0, goods=True) == sum(costs[0])
        schedule = [int(b < a) for a, b in zip(*costs, strict=True)]
        assert spec.makespan(costs, schedule) <= factor * spec.optimal_makespan(costs)
        return schedule

    factor = 2
    assert fairspec.search(2, 2, mechanism=cheapest, time_limit=60).status == "none"
    factor = Fraction(199, 100)
    assert fairspec.search(2, 2, mechanism=cheapest, time_limit=60).status == "found"


def test_the_search_refutes_a_function_that_uses_a_definition():
    def shortest(costs):
        return min(spec.all_schedules(2, 2), key=lambda each: spec.makespan(costs, each))

    result = fairspec.search(2, 2, mechanism=shortest, time_limit=60)
    assert result.status == "found"
    assert not oracle.can_be_fair(result.instance, shortest(result.instance), "proportional")
