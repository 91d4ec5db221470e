"""Steps of the arguments in docs/research/prices.md that no claim of `prove` covers."""

import random
from fractions import Fraction
from itertools import pairwise, permutations, product

import pytest
import z3

from tests.oracles import oracle

FOUR = range(4)
HOME = tuple(FOUR)
CYCLES = [cycle for size in (2, 3, 4) for cycle in permutations(FOUR, size) if cycle[0] == min(cycle)]


@pytest.mark.slow
@pytest.mark.parametrize(("short", "verdict"), [("5/4", z3.unsat), ("31/25", z3.sat)])
def test_four_machines_have_a_good_schedule_or_a_fair_one_near_the_optimum(short, verdict):
    costs, limit = [z3.RealVector(f"c{i}", 4) for i in FOUR], z3.RealVal(short)

    def cost(schedule, machine, holder):
        return z3.Sum(z3.RealVal(0), *(costs[machine][job] for job in FOUR if schedule[job] == holder))

    def total(schedule):
        return sum(costs[machine][job] for job, machine in enumerate(schedule))

    def is_longer(schedule, length):
        return z3.Or([cost(schedule, i, i) > length for i in set(schedule)])

    def is_halved(schedule, cycle):
        passed = sum(cost(schedule, taker, giver) for giver, taker in pairwise((*cycle, cycle[0])))
        return 2 * passed < sum(cost(schedule, i, i) for i in cycle)

    solver = z3.SimpleSolver()
    solver.set("arith.solver", 2)
    solver.add(*(each >= 0 for row in costs for each in row), z3.Not(is_longer(HOME, 1)))
    for schedule in product(FOUR, repeat=4):
        solver.add(z3.Or(is_longer(schedule, 1), total(schedule) >= total(HOME)))
        solver.add(z3.Or(is_longer(schedule, limit), total(schedule) > 2 * limit))
        if sum(machine != job for job, machine in enumerate(schedule)) <= 1:
            solver.add(z3.Or(is_longer(schedule, limit), *(is_halved(schedule, cycle) for cycle in CYCLES)))
    assert solver.check() == verdict


def layered(length, cheap, jobs_each):
    """The layer of each machine and of each job, and the table, for layers 0 to 2."""
    machines = [0]
    for layer in (1, 2):
        machines += [layer] * (len(machines) * length // cheap + 1)
    jobs, own = machines * jobs_each, Fraction(1, jobs_each)
    return machines, jobs, [[own if i == j else cheap if i < j else length for j in jobs] for i in machines]


def crowded_schedule(rng, machines, jobs, table, length):
    """A schedule below `length` that moves to earlier layers all that fits."""
    load, schedule = [0] * len(machines), [job % len(machines) for job in range(len(jobs))]
    for job, machine in enumerate(schedule):
        load[machine] += table[machine][job]
    for job in sorted(range(len(jobs)), key=lambda job: (jobs[job], rng.random())):
        roomy = [i for i, at in enumerate(machines) if at < jobs[job] and load[i] + table[i][job] < length]
        if roomy:
            load[schedule[job]] -= table[schedule[job]][job]
            schedule[job] = rng.choice(roomy)
            load[schedule[job]] += table[schedule[job]][job]
    return schedule


@pytest.mark.parametrize(
    ("notion", "alpha", "length", "cheap", "jobs_each", "gain"),
    [
        ("envy-free", Fraction(1, 2), Fraction(8, 5), Fraction(1, 6), 1, Fraction(1, 30)),
        ("envy-free", Fraction(9, 10), Fraction(3), Fraction(1, 2), 1, Fraction(1, 5)),
        ("ef1", 1, Fraction(3, 2), Fraction(1, 8), 2, Fraction(1, 4)),
    ],
)
def test_each_layer_adds_its_gain_to_the_envy_round_the_cycle(notion, alpha, length, cheap, jobs_each, gain):
    machines, jobs, table = layered(length, cheap, jobs_each)
    schedule = crowded_schedule(random.Random(1), machines, jobs, table, length)
    assert max(oracle.loads(table, schedule)) < length
    kept = [machine for machine, layer in zip(schedule, jobs, strict=True) if machines[machine] == layer]
    picked = [next(i for i in kept if machines[i] == at and kept.count(i) >= jobs_each) for at in range(3)]
    for taker, giver in pairwise(picked):
        # Round a cycle, each bundle counts once as its holder weighs it, and once as its taker does.
        weighed = oracle.envy(table, schedule, giver, giver, notion, alpha) + oracle.worth(
            table[giver], schedule, giver
        )
        assert weighed - oracle.worth(table[taker], schedule, giver) >= gain
