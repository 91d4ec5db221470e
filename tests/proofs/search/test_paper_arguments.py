"""Steps of the arguments in docs/research/small-sizes.md that no claim of `prove` covers."""

from itertools import pairwise, permutations, product

import pytest
import z3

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
