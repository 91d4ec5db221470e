"""The definitions against the oracle, on numbers and as Z3 formulas."""

from fractions import Fraction
from random import Random

import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

import proofs.symbolic.numbers  # noqa: F401  (teaches `select` about Z3 terms)
from impl.checking.ledger import verified_ledgers
from impl.checking.verdicts import first_misplaced, first_outside_limits, usable_pairs
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.model.instance import Instance
from impl.model.notions import NOTIONS
from impl.model.request import Request
from impl.model.team import Team
from impl.scheduling.problem import Problem
from impl.spec import efficiency, envy, portions, proportionality, schedules, terms
from tests.oracles import oracle, team_oracle
from tests.strategies import (
    alphas,
    grid,
    normalized_tables,
    tables,
    unequal_portions,
    with_forbidden_pairs,
    with_schedule,
)

small_outcomes = st.tuples(
    with_schedule(grid(st.integers(0, 4), 3, 4)), st.lists(st.integers(-3, 3), min_size=3, max_size=3)
)


def verdicts(costs, assignment, payments, alpha, goods):
    return {
        "proportional": proportionality.is_proportional(costs, assignment, payments),
        "envy-free": envy.is_envy_free(costs, assignment, payments, alpha),
        "cyclic": envy.is_cyclic_envy_free(costs, assignment, payments, alpha),
        "ef1": envy.is_ef1(costs, assignment, payments, goods),
        "efx": envy.is_efx(costs, assignment, payments, goods),
    }


@given(with_schedule(tables()))
def test_loads_and_objectives(case):
    table, assignment = case
    assert schedules.loads(table, assignment) == oracle.loads(table, assignment)
    assert schedules.makespan(table, assignment) == oracle.objective(table, assignment)
    assert schedules.egalitarian_welfare(table, assignment) == oracle.objective(table, assignment, goods=True)


@given(small_outcomes, st.just(1) | alphas, st.booleans())
def test_every_notion_with_payments(outcome, alpha, goods):
    (table, assignment), payments = outcome
    costs = schedules.as_costs(table) if goods else table
    for notion, holds in verdicts(costs, assignment, payments, alpha, goods).items():
        relaxed = alpha if notion in ("envy-free", "cyclic") else 1
        assert holds == oracle.is_fair(table, assignment, payments, notion, relaxed, goods), notion


@given(small_outcomes, st.sampled_from(["envy-free", "cyclic", "ef1", "efx"]), alphas, st.booleans())
def test_the_graph_of_each_notion(outcome, notion, alpha, goods):
    (table, assignment), payments = outcome
    alpha = alpha if NOTIONS[notion].takes_alpha and not goods else 1
    graph = NOTIONS[notion].arcs(oracle.burdens(table, goods), assignment, alpha, goods)
    assert envy.is_graph(graph)
    assert envy.removes_envy(graph, payments) == oracle.is_fair(
        table, assignment, payments, notion, alpha, goods
    )


@pytest.mark.parametrize(
    ("machines", "expected"),
    [
        ((0, 1, 2), True),
        ((2,), True),
        ((), False),
        ((0,), False),
        ((0, 1), False),
        ((2, 1, 0), False),
        ((3,), False),
    ],
)
def test_a_cycle_follows_the_arcs(machines, expected):
    assert envy.is_cycle(envy.EnvyGraph([[0] * 3] * 3, [[1], [2], [0, 2]]), machines) is expected


@given(small_outcomes, st.booleans())
def test_the_definitions_give_the_same_verdicts_on_z3_terms(outcome, goods):
    (table, assignment), payments = outcome
    costs = schedules.as_costs(table) if goods else table
    terms = [[z3.RealVal(cost) for cost in row] for row in costs]
    formulas = verdicts(terms, assignment, [z3.RealVal(p) for p in payments], 1, goods)
    evaluated = {notion: z3.is_true(z3.simplify(formula)) for notion, formula in formulas.items()}
    assert evaluated == verdicts(costs, assignment, payments, 1, goods)


@given(with_schedule(tables()), st.just(1) | alphas)
def test_efficiency_says_when_payments_exist(case, alpha):
    table, assignment = case
    assert efficiency.is_mean_efficient(table, assignment) == oracle.can_be_fair(
        table, assignment, "proportional"
    )
    assert efficiency.is_locally_efficient(table, assignment, alpha) == oracle.can_be_fair(
        table, assignment, "envy-free", alpha
    )


@given(normalized_tables())
def test_normalized_means_equal_row_sums(table):
    assert schedules.is_normalized(table)
    assert not schedules.is_normalized([*table, [cost + Fraction(1, 10**30) for cost in table[0]]])


@pytest.mark.parametrize("assignment", [[0], [0, 2], [-1, 0], [0, 1, 1]])
def test_what_is_not_a_schedule(assignment):
    assert not schedules.is_schedule([[1, 2], [3, 4]], assignment)


@given(with_schedule(with_forbidden_pairs(tables())), st.booleans())
def test_the_numpy_reductions_match_the_definitions(case, goods):
    table, assignment = case
    instance = Instance.from_rows([[None if c == oracle.inf else c for c in row] for row in table])
    problem = Problem(instance, goods=goods)
    units = [[cost * instance.denominator for cost in row] for row in oracle.burdens(table, goods)]
    assert problem.costs.tolist() == units
    assert problem.loads(assignment) == schedules.loads(units, assignment)
    assert problem.bundle_table(assignment) == schedules.bundle_table(units, assignment)


@given(small_outcomes, unequal_portions(3), st.just(1) | alphas, st.booleans())
def test_every_notion_under_portions(outcome, parts, alpha, goods):
    (table, assignment), payments = outcome
    costs, paces = oracle.burdens(table, goods), portions.paces_of(parts)
    paced = (
        portions.paced_costs(costs, assignment, paces),
        assignment,
        portions.paced_payments(payments, paces),
    )
    found = verdicts(*paced, alpha, goods)
    found["proportional"] = portions.is_proportional_by_portion(costs, assignment, payments, parts)
    assert found == team_oracle.verdicts(table, assignment, payments, parts, alpha, goods)
    assert portions.is_envy_free_by_portion(costs, assignment, payments, parts, alpha) == found["envy-free"]
    instance, team = Instance.from_rows(table), Team(portions=tuple(map(Fraction, parts)))
    for name, holds in found.items():
        request = Request(instance, name, Fraction(alpha if NOTIONS[name].takes_alpha else 1), goods, team)
        assert (verified_ledgers(request)(assignment).shortfall(payments) is None) == holds


@given(with_schedule(grid(st.integers(-2, 6), 3, 4)), unequal_portions(3))
def test_when_payments_exist_under_portions(case, parts):
    table, assignment = case
    excess = sum(oracle.loads(table, assignment)) - team_oracle.mean_cost(table, parts)
    assert portions.excess_by_portion(table, assignment, parts) == sum(parts) * excess
    paced = portions.paced_costs(table, assignment, portions.paces_of(parts))
    paid, cycle = heaviest_paths(envy.envy_arcs(paced, assignment))
    if cycle:
        # Summed around the cycle, the inequalities lose their payments and cannot all hold.
        held = [[oracle.worth(row, assignment, k) / parts[k] for k in range(3)] for row in table]
        assert (
            sum(held[cycle[at - 1]][cycle[at - 1]] - held[cycle[at - 1]][k] for at, k in enumerate(cycle)) > 0
        )
    else:
        money = [payment * part for payment, part in zip(paid, parts, strict=True)]
        found = team_oracle.verdicts(table, assignment, money, parts)
        assert found["envy-free"] and found["proportional"] and excess <= 0


def test_pins_and_limits_on_every_schedule():
    chance, table, met = Random(0), [[1] * 4] * 3, 0
    for _ in range(20):
        allowed = [[chance.random() < 0.9 for _ in row] for row in table]
        fewest, most = chance.choices([0, 0, 1, 2], k=3), chance.choices([1, 2, 3, 4], k=3)
        team = terms.Terms([1] * 3, [0] * 3, fewest, most, chance.choices([-1] * 6 + [0, 1, 2], k=4))
        for schedule in oracle.schedules(table):
            moved = [job for job, pin in enumerate(team.pinned) if pin not in (-1, schedule[job])]
            forbidden = [job for job, machine in enumerate(schedule) if not allowed[machine][job]]
            outside = [i for i in range(3) if schedule.count(i) not in range(fewest[i], most[i] + 1)]
            assert terms.meets_terms(table, schedule, team) == (not moved and not outside)
            assert first_misplaced(usable_pairs(allowed, team.pinned), schedule) == min(
                moved + forbidden, default=4
            )
            assert first_outside_limits(team, schedule) == min(outside, default=3)
            met += not moved and not outside
    assert met > 100


def test_the_objective_counts_busy_load_and_portions():
    team = terms.Terms([Fraction(1, 2), 1, 3], [1, 0, 9], [0] * 3, [3] * 3, [-1] * 3)
    table = [[2, 1, 7], [5, 5, 5], [4, 4, 4]]
    assert terms.finishes(table, [0, 0, 1], team) == [8, 5, 3]
    assert terms.latest_finish(table, [2, 2, 2], team) == 7


def test_copies_follow_their_jobs():
    assert terms.originals([2, 0, 1, 3]) == [0, 0, 2, 3, 3, 3]
