"""Known results, asked of `fairspec.search`, beside `crosshair check` on the same statements.

    python benchmarks/recipes.py [SECONDS]

SECONDS is the limit for one run, 60 by default. Each run has one core, and its time includes the start of its
processes. The search has to find each ratio. CrossHair is given it, as a conjecture on whole costs, which
stand for all rational ones here. A wrong answer from either stops the benchmark.
"""

import math
import resource
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import fairspec

EXAMPLES = Path(__file__).parents[1] / "examples"
KNOWN, PLAIN = (f"{EXAMPLES / name}.py:" for name in ("questions", "mechanism"))

HARNESS = '''
import sys
from itertools import product

sys.path.insert(0, {examples!r})
from mechanism import *
from questions import *


def loads(c, schedule):
    return [sum(cost for cost, at in zip(row, schedule) if at == i) for i, row in enumerate(c)]


def schedules(c):
    return product(range(len(c)), repeat=len(c[0]))


def within(c, schedule, top, bottom):
    longest = max(loads(c, schedule))
    return all(bottom * longest <= top * max(loads(c, each)) for each in schedules(c))


def within_shares(c, schedule, top, bottom):
    return all(bottom * x <= top * spec.maximin_share(c, i) for i, x in enumerate(loads(c, schedule)))


def no_lie_pays(mechanism, c, lie):
    def burden(told, i):
        outcome = mechanism(told)
        schedule, paid = outcome if type(outcome) is tuple else (outcome, None)
        return loads(c, schedule)[i] - (paid or loads([lie] * len(c), schedule))[i]

    return all(burden(c, i) <= burden([*c[:i], lie, *c[i + 1 :]], i) for i in range(len(c)))


def ef1_within(c, factor):
    return any(spec.is_ef1(c, each, [0] * len(c)) and within(c, each, factor, 1) for each in schedules(c))


def claim({parameters}) -> bool:
    """
    pre: {signs}
    post: _
    """
    c, lie = {table}, {lie}
    return {claim}
'''


class Case(NamedTuple):
    """`answer` is a supremum or a status. `claim` is its statement for CrossHair."""

    name: str
    size: tuple[int, int]
    asked: dict
    answer: object
    claim: str


def ratio(name, size, function, answer):
    value = Fraction(answer)
    claim = f"within(c, {function}(c), {value.numerator}, {value.denominator})"
    return Case(
        name, size, {"mechanism": KNOWN + function, "maximize": "ratio", "where": "identical"}, value, claim
    )


def truthful(name, size, function, answer):
    claim = f"no_lie_pays({function.rpartition(':')[2]}, c, lie)"
    return Case(name, size, {"mechanism": function, "truthful": True}, answer, claim)


def shares(size):
    asked = {"conjecture": KNOWN + "the_shares_can_be_met"}
    return Case("maximin shares can be met", size, asked, "none", "the_shares_can_be_met(c)")


CASES = [
    ratio("list scheduling", (2, 3), "list_scheduling", "3/2"),
    ratio("list scheduling", (3, 7), "list_scheduling", "5/3"),
    ratio("longest job first", (2, 5), "longest_first", "7/6"),
    ratio("longest job first", (3, 7), "longest_first", "11/9"),
    Case(
        "MinWork",
        (3, 3),
        {"mechanism": "min-work", "maximize": "ratio"},
        3,
        "within(c, cheapest_at_cost(c)[0], 3, 1)",
    ),
    truthful("a lie under second prices", (3, 3), KNOWN + "second_prices", "none"),
    truthful("a lie under payment at cost", (3, 3), PLAIN + "cheapest_at_cost", "found"),
    truthful("a lie under the greedy, whatever is paid", (2, 2), PLAIN + "greedy", "found"),
    shares((2, 5)),
    shares((3, 4)),
    Case(
        "taking turns, over the share",
        (2, 3),
        {"mechanism": KNOWN + "take_turns", "maximize": KNOWN + "load_over_share"},
        Fraction(3, 2),
        "within_shares(c, take_turns(c), 3, 2)",
    ),
    Case(
        "price of EF1 without money",
        (2, 3),
        {"fairness": "ef1", "payments": "none"},
        math.inf,
        "ef1_within(c, 1000)",
    ),
]


def harness(case):
    m, n = case.size
    rows = [[f"c_{0 if 'where' in case.asked else i}_{j}" for j in range(n)] for i in range(m)]
    lie = [f"lie_{j}" for j in range(n) if "truthful" in case.asked]
    names = sorted({*lie, *(name for row in rows for name in row)})
    return HARNESS.format(
        examples=str(EXAMPLES),
        parameters=", ".join(f"{name}: int" for name in names),
        signs=" and ".join(f"{name} >= 0" for name in names),
        table=str(rows).replace("'", ""),
        lie=str(lie).replace("'", ""),
        claim=case.claim,
    )


def ask_crosshair(case, limit):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "claims.py")).write_text(harness(case), encoding="utf-8")
        command = [
            sys.executable,
            "-m",
            "crosshair",
            "check",
            str(file),
            "--report_all",
            "--analysis_kind=PEP316",
        ]
        command += [f"--per_condition_timeout={limit}", f"--per_path_timeout={limit}"]
        try:
            outcome = subprocess.run(command, capture_output=True, text=True, timeout=limit + 30, check=False)
        except subprocess.TimeoutExpired:
            return "undecided"
    is_false = case.answer in ("found", math.inf)
    # It says the second if no path has ended in time.
    if "Not confirmed" in outcome.stdout or "Unable to meet precondition" in outcome.stdout:
        return "undecided"
    if ("false when calling" if is_false else "Confirmed over all paths") not in outcome.stdout:
        raise AssertionError(f"{case.name}: CrossHair says {outcome.stdout}{outcome.stderr}")
    return "refuted" if is_false else "confirmed"


def ask_search(case, limit):
    result = fairspec.search(*case.size, **case.asked, time_limit=limit)
    answer = result.status if result.price is None else result.price
    if answer != case.answer and (
        result.decided or (result.lower is not None and result.lower > case.answer)
    ):
        raise AssertionError(f"{case.name}: the answer is {case.answer}, but the search says {result}")
    return answer if result.decided else f"undecided{f', at least {result.lower}' * bool(result.lower)}"


def timed(ask, *arguments):
    def spent():
        return sum(
            sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        )

    wall, cpu = time.perf_counter(), spent()
    answer = ask(*arguments)
    return answer, f"{time.perf_counter() - wall:.1f} s ({spent() - cpu:.1f} s)"


def main(limit=60.0):
    fairspec.search(2, 2)
    print("| question | size | search | wall (CPU) | CrossHair | wall (CPU) |\n" + "| --- " * 6 + "|")
    for case in CASES:
        cells = [
            case.name,
            "×".join(map(str, case.size)),
            *timed(ask_search, case, limit),
            *timed(ask_crosshair, case, limit),
        ]
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
