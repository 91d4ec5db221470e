"""The CPU time of the auction and of falling-reserves, on tables that are hard for them.

    python benchmarks/mechanisms.py [MACHINES]

There are 200 machines by default, and a job for each. The time is that of the function of
`fairspec.mechanisms`, with its contracts, for each of ten seeds. `envy-free-rounds` runs beside
falling-reserves on the same tables. The script exits 1 if a run of the other two takes 5 s or more.
"""

import random
import statistics
import sys
import time
from functools import partial

from fairspec.mechanisms import auction, envy_free_rounds, falling_reserves

LONGEST, SEEDS, TARGET_SECONDS = 1000, 10, 5


def fast_machines(machines, chance):
    """An eighth of the machines run any job in M/10 to M/2, and the others in 0.6 to 4 times M."""
    fast = chance.sample(range(machines), machines // 8)
    return [
        [round(LONGEST / chance.uniform(2, 10))] * machines
        if i in fast
        else [round(LONGEST * chance.uniform(0.6, 4)) for _ in range(machines)]
        for i in range(machines)
    ]


def tree(machines, chance):
    """A job is almost free on the machine above its own. Three machines run any job in 1 to 6 times M."""
    table = [[chance.randint(7 * LONGEST, 9 * LONGEST) for _ in range(machines)] for _ in range(machines)]
    for i in chance.sample(range(machines), 3):
        table[i] = [chance.randint(LONGEST, 6 * LONGEST) for _ in range(machines)]
    for job in range(1, machines):
        table[job - 1 if chance.random() < 0.9 else chance.randrange(job)][job] = chance.randint(
            0, LONGEST // 100
        )
    return table


def speeds(machines, chance):
    """Each cost is a job's size times a machine's pace, so all jobs compete for the same machines."""
    sizes, paces = ([chance.randint(1, 31) for _ in range(machines)] for _ in range(2))
    return [[pace * size for size in sizes] for pace in paces]


def measure(name, mechanism, family, machines):
    seconds, steps = [], []
    for seed in range(SEEDS):
        table = family(machines, random.Random(seed))
        for i, row in enumerate(table):
            row[i] = min(row[i], LONGEST)
        began = time.process_time()
        steps.append(len(mechanism(table, list(range(machines))).steps))
        seconds.append(time.process_time() - began)
    print(
        f"{name}, {family.__name__}: {min(steps)} to {max(steps)} steps, "
        f"mean {statistics.mean(seconds):.2f} s, worst {max(seconds):.2f} s"
    )
    return max(seconds)


def main(machines=200):
    worst = [measure("auction", partial(auction, alpha="1/2"), fast_machines, machines)]
    two_seats = partial(falling_reserves, plan=[(2, 1)] * machines.bit_length())
    for family in (tree, fast_machines, speeds):
        worst.append(measure("falling-reserves", falling_reserves, family, machines))
        worst.append(measure("falling-reserves with two seats", two_seats, family, machines))
        measure("envy-free-rounds", envy_free_rounds, family, machines)
    return int(max(worst) >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
