"""Each mechanism against the oracle and against its pseudocode."""

from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from impl.contracts import ViolationError
from impl.families import goods_impossibility_instance, lower_bound_instance
from impl.mechanisms.anti_diagonal import anti_diagonal
from impl.mechanisms.cyclic import cyclic, cyclic_payments
from impl.mechanisms.envy_free_rounds import envy_free_rounds
from impl.mechanisms.heaviest_paths import heaviest_paths
from impl.mechanisms.matching import Matching, cheapest_matching, is_certificate
from impl.mechanisms.min_work import min_work, second_price_payments
from impl.mechanisms.normalized import normalized_repair, shortest_then_cheapest
from impl.mechanisms.payments import (
    balanced,
    least_subsidy,
    least_transfers,
    owed_by_portion,
    proportional_payments,
)
from impl.mechanisms.reallocation import NOBODY
from impl.mechanisms.round_robin import round_robin
from impl.model.instance import Instance
from impl.model.notions import NOTIONS
from impl.scheduling.problem import Problem
from impl.spec.schedules import as_costs, bundle_table
from tests.oracles import oracle
from tests.strategies import alphas, grid, noisy_triangles, normalized_tables, tables, with_schedule

bundle_tables = with_schedule(tables(machines=5, jobs=6)).map(
    lambda case: bundle_table(*case)
) | noisy_triangles(6)


def longest(table):
    return oracle.objective(table, range(len(table)))


def algorithm_1(c, k):
    """The paper's loop in the paper's order, on sets."""
    m = len(c)
    held = [{(k - i) % m} for i in range(m)]

    def cost(i, j):
        return sum(c[i][bundle] for bundle in held[j])

    for i in range(m):
        j = (k - i) % m
        if cost(i, j) + cost(j, i) < cost(i, i) + cost(j, j):
            held[i], held[j] = held[j], held[i]
        if cost(i, j) < cost(j, j) and cost(i, i) + cost(i, j) <= Fraction(3, 2) * longest(c):
            held[i], held[j] = held[i] | held[j], set()
    return tuple(next(i for i in range(m) if bundle in held[i]) for bundle in range(m))


def test_anti_diagonal_follows_algorithm_1_and_reaches_swap_and_merge():
    reached = Counter()

    @settings(max_examples=300)
    @given(bundle_tables)
    def holds(table):
        m, outcome = len(table), anti_diagonal(table)
        totals = [sum(table[i][(k - i) % m] for i in range(m)) for k in range(m)]
        assert outcome.assignment == algorithm_1(table, totals.index(min(totals)))
        assert oracle.can_be_fair(table, outcome.assignment, "proportional")
        assert oracle.objective(table, outcome.assignment) <= Fraction(3, 2) * longest(table)
        assert dict(move for step in outcome.steps for move in step.moves) == dict(
            enumerate(outcome.assignment)
        )
        reached.update(step.kind for step in outcome.steps)

    holds()
    assert reached["swap"] >= 10 and reached["merge"] >= 10


def test_a_machine_paired_with_itself_keeps_its_jobs():
    assert anti_diagonal([[1, 9], [9, 2]]).assignment == (0, 1)


@given(bundle_tables, alphas)
def test_cyclic_follows_algorithm_2(table, alpha):
    m, owner = len(table), list(range(len(table)))
    while movable := [k for k in range(m) if table[(owner[k] + 1) % m][k] < alpha * table[owner[k]][k]]:
        owner[movable[-1]] = (owner[movable[-1]] + 1) % m
    assert cyclic(table, alpha).assignment == tuple(owner)
    assert oracle.is_fair(table, owner, cyclic_payments(table, owner, alpha), "cyclic", alpha)
    assert oracle.objective(table, owner) <= longest(table) / (1 - alpha)


@given(normalized_tables(), st.booleans())
def test_the_normalized_rule_is_optimal_and_proportionable(table, goods):
    assignment = shortest_then_cheapest(as_costs(table) if goods else table)
    assert oracle.objective(table, assignment, goods) == oracle.best(table, goods=goods)
    assert oracle.can_be_fair(table, assignment, "proportional", goods=goods)


@given(with_schedule(normalized_tables()), st.booleans())
def test_normalized_repair_loses_nothing(case, goods):
    table, start = case
    costs = as_costs(table) if goods else table
    owner = normalized_repair(bundle_table(costs, start)).assignment
    assignment = [owner[machine] for machine in start]
    assert oracle.objective(costs, assignment) <= oracle.objective(costs, start)
    assert oracle.can_be_fair(table, assignment, "proportional", goods=goods)


@pytest.mark.slow
@given(bundle_tables)
def test_envy_free_rounds(table):
    assignment = envy_free_rounds(table).assignment
    assert oracle.can_be_fair(table, assignment, "envy-free")
    assert oracle.objective(table, assignment) <= 2 * longest(table) * (int(np.log2(len(table))) + 1)


def test_envy_free_rounds_sets_a_dear_bundle_aside():
    # The cheapest matching passes each bundle on for nothing, and the last to machine 0 for 3M.
    table = [[1, 9, 9, 3], [0, 1, 9, 9], [9, 0, 1, 9], [9, 9, 0, 1]]
    outcome = envy_free_rounds(table)
    assert outcome.assignment == (1, 2, 3, 3)
    assert [step.kind for step in outcome.steps] == ["round", "round"]


@given(bundle_tables, st.data())
def test_the_matching_is_cheapest(table, data):
    chosen = sorted(data.draw(st.sets(st.sampled_from(range(len(table))), min_size=1)))
    limit = data.draw(st.sampled_from([max(map(max, table)), longest(table)]))
    owners = cheapest_matching(table, [k in chosen for k in range(len(table))], limit).owners
    matched = {k: i for k, i in enumerate(owners) if i != NOBODY}
    entries = (
        [table[i][k] for i, k in zip(to, chosen, strict=True)]
        for to in permutations(range(len(table)), len(chosen))
    )
    least = min(sum(used) for used in entries if max(used) <= limit)
    assert list(matched) == chosen and len(set(matched.values())) == len(chosen)
    assert sum(table[i][k] for k, i in matched.items()) == least


@pytest.mark.parametrize("owners", [(0, 1, 2), (0, NOBODY, NOBODY), (2, 0, NOBODY)])
def test_no_potentials_certify_a_dear_matching(owners):
    table = [[2, 1, 3], [0, 2, 3], [1, 3, 0]]
    for potentials in product(range(-3, 4), repeat=3):
        assert not is_certificate(table, Matching(owners, potentials), 3)


def test_a_dear_matching_is_never_returned(monkeypatch):
    monkeypatch.setattr("impl.mechanisms.market.min", max, raising=False)
    with pytest.raises(ViolationError, match="the potentials certify it"):
        cheapest_matching([[4, 5], [2, 4]], [True, True], 5)


@given(
    with_schedule(tables()),
    st.sampled_from(["envy-free", "cyclic", "ef1", "efx"]),
    st.just(1) | alphas,
    st.booleans(),
)
def test_heaviest_paths_give_payments_or_a_positive_cycle(case, notion, alpha, goods):
    table, assignment = case
    alpha = 1 if goods or notion in ("ef1", "efx") else alpha
    costs = oracle.burdens(table, goods)
    outcome, ring = heaviest_paths(NOTIONS[notion].arcs(costs, assignment, alpha, goods))
    if ring:
        assert (
            sum(
                oracle.envy(costs, assignment, ring[at - 1], j, notion, alpha, goods)
                for at, j in enumerate(ring)
            )
            > 0
        )
        return
    assert oracle.is_fair(table, assignment, outcome, notion, alpha, goods)
    assert min(outcome) == 0
    for cut in (i for i, payment in enumerate(outcome) if payment > 0):
        less = [payment - Fraction(i == cut, 10**20) for i, payment in enumerate(outcome)]
        assert not oracle.is_fair(table, assignment, less, notion, alpha, goods)


signed_schedules = with_schedule(st.integers(1, 5).flatmap(lambda m: grid(st.integers(-9, 20), m, 4)))


@given(signed_schedules)
def test_proportional_payments(case):
    table, assignment = case
    if not oracle.can_be_fair(table, assignment, "proportional"):
        with pytest.raises(ViolationError):
            proportional_payments(table, assignment)
        return
    paper, equal = proportional_payments(table, assignment), [1] * len(table)
    assert paper == owed_by_portion(table, assignment, equal)
    for payments in (paper, balanced(paper, equal), least_subsidy(table, assignment, equal)):
        assert oracle.is_fair(table, assignment, payments, "proportional")


def test_the_least_subsidy_and_transfers_are_the_optima_of_their_programs():
    chance, reached = Random(0), Counter()
    for _ in range(100):
        m = chance.randint(1, 5)
        table = [[chance.randint(-3, 20) for _ in range(6)] for _ in range(m)]
        assignment = [
            min(chance.choices(range(m), k=2), key=column.__getitem__) for column in zip(*table, strict=True)
        ]
        portions = [Fraction(chance.randint(1, 4), chance.randint(1, 2)) for _ in range(m)]
        # Proportionality, as `rows` times the payments being at most `room`.
        weights = np.array(portions) / sum(portions)
        rows = weights[:, None] - np.eye(m, dtype=int)
        room = weights * np.sum(table, axis=1) - oracle.loads(table, assignment)
        cheapest = linprog(np.ones(m), A_ub=rows, b_ub=room)
        if not cheapest.success:
            reached["none exist"] += 1
            for rule in (owed_by_portion, least_subsidy, least_transfers):
                with pytest.raises(ViolationError):
                    rule(table, assignment, portions)
            continue
        subsidy, transfers = (rule(table, assignment, portions) for rule in (least_subsidy, least_transfers))
        for payments in (subsidy, transfers, balanced(subsidy, portions)):
            assert all(rows @ payments <= room)
        assert [float(payment) for payment in subsidy] == pytest.approx(cheapest.x, abs=1e-7)
        # The unknowns are what each receives, and then what each pays.
        received, paid = np.repeat(np.eye(2), m, axis=1)
        least = linprog(received, A_ub=np.hstack([rows, -rows]), b_ub=room, A_eq=[received - paid], b_eq=[0])
        assert sum(transfers) == sum(balanced(subsidy, portions)) == 0
        assert float(sum(map(abs, transfers))) == pytest.approx(2 * least.fun, abs=1e-7)
        assert any(transfers) == any(room < 0)
        reached["money moves" if any(transfers) else "none is needed"] += 1
    assert len(reached) == 3 and min(reached.values()) >= 5, reached


@given(tables(machines=4, jobs=9), st.booleans())
def test_round_robin_takes_turns_and_is_ef1_without_money(table, goods):
    costs, picks = oracle.burdens(table, goods), {}
    for turn in range(len(table[0])):
        machine = turn % len(table)
        _, job = min((cost, job) for job, cost in enumerate(costs[machine]) if job not in picks)
        picks[job] = machine
    assignment = round_robin(costs, goods)
    assert dict(enumerate(assignment)) == picks
    assert oracle.is_fair(table, assignment, [0] * len(table), "ef1", goods=goods)


@given(grid(st.integers(0, 9), 3, 3), grid(st.integers(0, 9), 1, 3))
def test_min_work_is_truthful_envy_free_and_within_m(table, lie):
    def profit(reported):
        assignment = min_work(reported)
        return second_price_payments(reported, assignment)[0] - oracle.loads(table, assignment)[0]

    assignment = min_work(table)
    assert profit(table) >= profit([*lie, *table[1:]])
    assert oracle.is_fair(table, assignment, second_price_payments(table, assignment), "envy-free")
    assert oracle.objective(table, assignment) <= 3 * oracle.best(table)


@given(grid(st.integers(0, 2), 4, 5))
def test_the_fast_cheapest_schedule_is_that_of_the_verified_min_work(table):
    assert Problem(Instance.from_rows(table)).cheapest_schedule == min_work(table)


@pytest.mark.parametrize(("machines", "jobs"), [(2, 2), (2, 4), (3, 3), (3, 4), (4, 4), (5, 5)])
def test_the_instances_of_theorems_2_and_4(machines, jobs):
    for epsilon in (Fraction(1, 2), Fraction(1, 1000)):
        costs = lower_bound_instance(machines, jobs, epsilon)
        assert oracle.best(costs) == 1
        assert oracle.best(costs, "proportional") > Fraction(3, 2) - epsilon
    values = goods_impossibility_instance(machines, jobs)
    assert oracle.best(values, goods=True) == 1
    assert oracle.best(values, "proportional", goods=True) == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda: anti_diagonal([[1, -1], [1, 1]]),
        lambda: anti_diagonal([[1, 1]]),
        lambda: cyclic([[1]], 1),
        lambda: normalized_repair([[1, 2], [1, 1]]),
        lambda: second_price_payments([[1], [2]], [1]),
        lambda: round_robin([[1, -1]], goods=False),
        lambda: round_robin([[1, -1]], goods=True),
    ],
)
def test_preconditions_are_on_by_default(call):
    with pytest.raises(ViolationError):
        call()
