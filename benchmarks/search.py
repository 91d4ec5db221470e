"""The reach of `fairspec.search`, beside the plain encoding with bisection.

    python benchmarks/search.py [SECONDS]

SECONDS is the limit for one run, 600 by default. Both run in this process on one core, with imports done.
Bisection starts from [1, 2] and stops at a width of 1/1000; the search also names the exact fraction and
simplifies its witness. A quick case shows the median of five runs.
"""

import statistics
import sys
import time
from fractions import Fraction

from search_plain import Plain

import fairspec

CASES = [("envy-free", 3, 3), ("proportional", 4, 4), ("envy-free", 4, 3), ("envy-free", 4, 4)]
RUNS, QUICK_SECONDS = 5, 3


def bisect(fairness, machines, jobs, limit):
    end, plain = time.monotonic() + limit, Plain(machines, jobs, fairness)
    low, high = Fraction(1), Fraction(2)
    try:
        while high - low > Fraction(1, 1000):
            middle = (low + high) / 2
            low, high = (middle, high) if plain.exceeds(middle, end - time.monotonic()) else (low, middle)
    except TimeoutError:
        return None
    return low, high


def timed(run, *arguments, **options):
    seconds = []
    while len(seconds) < RUNS and min(seconds, default=0) < QUICK_SECONDS:
        began = time.perf_counter()
        answer = run(*arguments, **options)
        seconds.append(time.perf_counter() - began)
    return answer, statistics.median(seconds)


def main(limit=600.0):
    fairspec.search(2, 2)
    print("| case | price | search | plain encoding | times faster |\n| --- | --- | --- | --- | --- |")
    for fairness, machines, jobs in CASES:
        result, ours = timed(fairspec.search, machines, jobs, fairness, time_limit=limit)
        interval, theirs = timed(bisect, fairness, machines, jobs, limit)
        if interval and result.price and not interval[0] <= result.price <= interval[1]:
            raise AssertionError(f"the search says {result.price}, and bisection {interval}")
        plain = f"{theirs:.2f} s" if interval else f"undecided after {theirs:.0f} s"
        factor = f"{'' if interval else 'over '}{theirs / ours:.0f}" if result.price else ""
        cells = [f"{fairness} {machines}×{jobs}", result.price or "undecided", f"{ours:.2f} s", plain, factor]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
