"""The time that `check` takes on a large result, with every notion judged.

    python benchmarks/checking.py [--machines M] [--jobs N] [--repeats N]

Each result comes from `solve`, with payments and a weights certificate. The time is the median CPU time of
`fairspec.check` on the table in memory. The script exits 1 if one takes more than five seconds.
"""

import argparse
import statistics
import sys
import time
from typing import Any

import numpy as np

import fairspec

TARGET_SECONDS = 5
# The options of `solve`, and the share of the pairs that are forbidden.
CASES: dict[str, tuple[dict[str, Any], float]] = {
    "proportional": ({}, 0),
    "envy-free": ({"fairness": "envy-free", "payments": "subsidy", "cents": True}, 0),
    "cyclic at 9/10": ({"fairness": "cyclic", "alpha": "9/10"}, 0),
    "goods": ({"goods": True}, 0),
    "goods, envy-free, forbidden pairs": ({"goods": True, "fairness": "envy-free"}, 0.1),
}


def seconds_to_check(table: fairspec.Instance, result: fairspec.Result) -> float:
    began = time.process_time()
    report = fairspec.check(table, result)
    seconds = time.process_time() - began
    assert report.ok and len(report.verdicts) == 5 and result.certificate.kind == "weights"
    return seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name, default in (("machines", 256), ("jobs", 8192), ("repeats", 3)):
        parser.add_argument(f"--{name}", type=int, default=default)
    asked, slowest = parser.parse_args(), 0.0
    for name, (options, forbidden) in CASES.items():
        random = np.random.default_rng(0)
        costs = random.integers(1, 10**6, (asked.machines, asked.jobs), endpoint=True)
        table = fairspec.read(np.where(random.random(costs.shape) < forbidden, np.inf, costs))
        result = fairspec.solve(table, **options)
        seconds = statistics.median(seconds_to_check(table, result) for _ in range(asked.repeats))
        slowest = max(slowest, seconds)
        print(f"{name:36}{seconds:6.2f} s", flush=True)
    return int(slowest > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
