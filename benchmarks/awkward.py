"""Awkward shapes and magnitudes under every term. None may crash, or take more than its limit plus 1 s.

    python -m benchmarks.awkward [SHAPE[:TERM] ...] [--seed N] [--time-limit S] [--profile]

Each shape meets each term once, as the first `solve` of a process. The seed draws the table, the notion of
fairness, the payment scheme, the method, and whether the numbers are goods. A miss exits with 1.
"""

import argparse
import cProfile
import json
import pstats
import resource
import statistics
import subprocess
import sys
import time
from collections import Counter

import numpy as np

import fairspec

ALLOWED_OVERRUN = 1.0
MEMORY_BYTES = 8 * 2**30
NOTIONS = ("proportional", "envy-free", "cyclic", "ef1", "efx", "none")
MECHANISMS = (
    "anti-diagonal",
    "min-work",
    "falling-reserves",
    "envy-free-rounds",
    "cyclic",
    "auction",
    "lp-rounding",
)


def related(m, n):
    """A size for each job, times a factor for each machine, with noise: fairness binds on these."""

    def draw(random):
        costs = random.integers(5, 121, n) * random.uniform(0.5, 2, (m, 1)) * random.uniform(0.9, 1.1, (m, n))
        return np.rint(costs).astype(np.int64)

    return draw


def replaced(m, n, part, value, dtype):
    """This part of the pairs has the value, though never all of a job's."""

    def draw(random):
        costs, chosen = related(m, n)(random).astype(dtype), random.random((m, n)) < part
        chosen[random.integers(0, m, n), np.arange(n)] = False
        costs[chosen] = value
        return costs

    return draw


def mostly_fixed(m, n, free):
    """Only so many jobs have a choice, which leaves few enough schedules for the exact search."""

    def draw(random):
        costs = replaced(m, n, 1, np.inf, np.float64)(random)
        costs[:, :free] = related(m, free)(random)
        return costs

    return draw


def enlarged(m, n, factor):
    return lambda random: related(m, n)(random).astype(object) * factor + random.integers(0, 1000, (m, n))


def unrounded(m, n):
    return lambda random: related(m, n)(random) * random.uniform(0.99, 1.01, (m, n))


SHAPES = {
    "tall-380x2": related(380, 2),
    "tall-1500x20": related(1500, 20),
    "tall-20000x1": related(20_000, 1),
    "tall-100000x10": related(100_000, 10),
    "square-300x400": related(300, 400),
    "square-1000x1000": related(1000, 1000),
    "wide-100x10000": related(100, 10_000),
    "wide-10x100000": related(10, 100_000),
    "wide-2x500000": related(2, 500_000),
    "wide-1x200000": related(1, 200_000),
    "fixed-2x1017": mostly_fixed(2, 1017, 17),
    "fixed-50x20000": mostly_fixed(50, 20_000, 3),
    "forbidden-300x3000": replaced(300, 3000, 0.99, np.inf, np.float64),
    "1e17-4x12": replaced(4, 12, 0.3, 10**17, np.int64),
    "1e17-30x400": replaced(30, 400, 0.3, 10**17, np.int64),
    "1e17-100x10000": replaced(100, 10_000, 0.3, 10**17, np.int64),
    "large-30x400": enlarged(30, 400, 10**17),
    "digits-10x100": enlarged(10, 100, 10**400),
    "floats-100x2000": unrounded(100, 2000),
    "household-3x6": related(3, 6),
}


def pins(random, costs):
    allowed = costs != np.inf
    jobs = random.permutation(costs.shape[1])[: costs.shape[1] // 3 + 1].tolist()
    return {job: int(random.choice(np.flatnonzero(allowed[:, job]))) for job in jobs}


def limits(costs, slack):
    m, n = costs.shape
    return {"min_jobs": max(n // m - slack, 0), "max_jobs": -(-n // m) + slack}


def portions(random, costs):
    return {"portions": random.choice([2, 3, 4, 5], len(costs)).tolist()}


def busy(random, costs):
    return {"busy": random.integers(0, 200, len(costs)).tolist()}


TERMS = {
    "plain": lambda random, costs: {},
    "method": lambda random, costs: {},
    "portions": portions,
    "float-portions": lambda random, costs: {"portions": random.uniform(0.2, 1, len(costs)).tolist()},
    "busy": busy,
    "huge-busy": lambda random, costs: {"busy": {0: 10**60}},
    "limits": lambda random, costs: limits(costs, 0),
    "pins": lambda random, costs: {"pinned": pins(random, costs)},
    "copies": lambda random, costs: {
        "copies": {0: max(2, min(10**6 // len(costs) - costs.shape[1], 30_000))}
    },
    "distinct": lambda random, costs: {
        "copies": np.minimum(random.integers(1, 4, costs.shape[1]), (costs != np.inf).sum(axis=0)).tolist(),
        "distinct": True,
    },
    "no-money": lambda random, costs: {"payments": "none"},
    "all": lambda random, costs: (
        portions(random, costs) | busy(random, costs) | limits(costs, 2) | {"pinned": pins(random, costs)}
    ),
}


def question(shape, term, seed):
    random = np.random.default_rng([seed, *f"{shape}:{term}".encode()])
    costs = SHAPES[shape](random)
    # Envy takes at most 2,000 machines, and a refusal for that would measure nothing.
    notions = NOTIONS if len(costs) <= 2000 else ("proportional", "none")
    options = {
        "fairness": str(random.choice(notions)),
        "goods": bool(random.random() < 0.3),
        "payments": str(random.choice(["needed", "balanced", "subsidy", "maximin"])),
        "cents": bool(random.random() < 0.3),
        "method": "exact" if random.random() < 0.15 else "auto",
    }
    if term == "method":
        method = str(random.choice(MECHANISMS))
        options |= {"method": method, "fairness": None, "goods": False, "payments": "paper"}
        options |= {"alpha": "1/2"} if method in ("auction", "cyclic") else {}
    return costs, options, TERMS[term](random, costs)


def run_here(shape, term, arguments):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    costs, options, terms = question(shape, term, arguments.seed)
    table, solve, profile = fairspec.read(costs), fairspec.solve, cProfile.Profile()
    print(" ".join(f"{value}" for value in options.values() if isinstance(value, str)), end=" ")
    print(" ".join(key for key, value in options.items() if value is True), flush=True)
    began, cpu_began = time.monotonic(), time.thread_time()
    if arguments.profile:
        profile.enable()
    try:
        result = solve(table, time_limit=arguments.time_limit, **options | terms)
        outcome, detail = (
            result.status,
            f"gap {float(result.gap or 0):.2%}" + " unaudited" * (not result.audited),
        )
    except fairspec.NoSchedule as refusal:
        outcome, detail = "none exists" if refusal.proved else "unknown", ""
    except fairspec.InputError as refusal:
        outcome, detail = "refused", str(refusal)[:70]
    profile.disable()
    print(json.dumps([time.monotonic() - began, time.thread_time() - cpu_began, outcome, detail]))
    if arguments.profile:
        pstats.Stats(profile, stream=sys.stderr).sort_stats("cumulative").print_stats(45)


def run_apart(shape, term, arguments):
    """What was asked, the seconds on the clock and of the calling thread, the outcome, and its detail."""
    command = [sys.executable, "-m", "benchmarks.awkward", f"{shape}:{term}", "--here"]
    command += ["--seed", str(arguments.seed), "--time-limit", str(arguments.time_limit)]
    patience = arguments.time_limit + 20
    try:
        run = subprocess.run(command, capture_output=True, text=True, timeout=patience)
    except subprocess.TimeoutExpired as stopped:
        return (stopped.stdout or b"").decode().strip(), patience, patience, "stopped", ""
    asked, _, answer = run.stdout.partition("\n")
    if run.returncode or run.stderr:
        return asked, 0, 0, "crashed", run.stderr.strip().rpartition("\n")[2][:100]
    return asked, *json.loads(answer)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cases", nargs="*", help=f"shapes: {' '.join(SHAPES)}\nterms: {' '.join(TERMS)}")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=2)
    parser.add_argument("--profile", action="store_true", help="profile one case")
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    cases = [
        (shape, term)
        for shapes, _, terms in (case.partition(":") for case in arguments.cases or [""])
        for shape in ([shapes] if shapes else SHAPES)
        for term in ([terms] if terms else TERMS)
    ]
    if arguments.here or arguments.profile:
        return run_here(*cases[0], arguments)
    # Compiling does not count against a limit, so it is done first.
    fairspec.solve(related(20, 200)(np.random.default_rng(0)), work_limit=1)
    overruns, outcomes = [], Counter()
    for shape, term in cases:
        asked, seconds, cpu, outcome, detail = run_apart(shape, term, arguments)
        overruns.append(max(0, seconds - arguments.time_limit))
        outcomes[outcome] += 1
        mark = "MISS" if outcome == "crashed" or overruns[-1] > ALLOWED_OVERRUN else ""
        print(
            f"{mark:4} {shape + ':' + term:34} {seconds:5.2f} s {cpu:5.2f} cpu  {asked}: {outcome} {detail}"
        )
        sys.stdout.flush()
    late = sum(overrun > ALLOWED_OVERRUN for overrun in overruns)
    print(
        f"{len(cases)} runs: {', '.join(f'{count} {outcome}' for outcome, count in outcomes.most_common())}"
    )
    print(f"past the limit: mean {statistics.mean(overruns):.2f} s, worst {max(overruns):.2f} s; {late} late")
    return int(bool(late or outcomes["crashed"]))


if __name__ == "__main__":
    sys.exit(main())
