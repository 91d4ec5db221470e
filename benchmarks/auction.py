"""The CPU time of the auction at α = 1/2, on tables where its levels matter.

    python benchmarks/auction.py [MACHINES]

There are 200 machines by default, and a job for each. The start has makespan M. An eighth of the machines run
any job in M/10 to M/2, and the others in 0.6 to 4 times M. The time is that of `fairspec.mechanisms.auction`,
with its contracts, for each of ten seeds. The script exits 1 if one takes 5 s or more.
"""

import random
import statistics
import sys
import time

from fairspec.mechanisms import auction

LONGEST, SEEDS, TARGET_SECONDS = 1000, 10, 5


def hard_table(machines, chance):
    fast = chance.sample(range(machines), machines // 8)
    table = [
        [round(LONGEST / chance.uniform(2, 10))] * machines
        if i in fast
        else [round(LONGEST * chance.uniform(0.6, 4)) for _ in range(machines)]
        for i in range(machines)
    ]
    for i, row in enumerate(table):
        row[i] = min(row[i], LONGEST)
    return table


def main(machines=200):
    seconds = []
    for seed in range(SEEDS):
        table, began = hard_table(machines, random.Random(seed)), time.process_time()
        kinds = [step.kind for step in auction(table, list(range(machines)), "1/2").steps]
        seconds.append(time.process_time() - began)
        print(f"seed {seed}: {kinds.count('raise')} rises, {kinds.count('move')} moves, {seconds[-1]:.2f} s")
    print(f"median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s")
    return int(max(seconds) >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
