"""The time that `fairspec prove` takes on a user's functions, right and wrong.

    python -m benchmarks.proving [NAME ...]

Each file of examples/proofs is proved, with and without cvc5, and so is its wrong twin. Each is one whole
command, with Python's start. The script exits 1 if a verdict is wrong, if a proof takes more than 10 s on the
clock, or if a failure takes more than 30 s. Run it on a quiet machine.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from tests.proofs.automation.twins import EXAMPLES, TWINS, write_twin

TARGET_SECONDS = {"z3": 10, "cvc5": 10, "twin": 30}


class Timing(NamedTuple):
    status: str
    seconds: float
    cpu_seconds: float


def timed(file: Path, *options: str) -> Timing:
    began, before = time.perf_counter(), os.times()
    command = [sys.executable, "-m", "fairspec", "prove", str(file), "--json", *options]
    outcome = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    after, status = os.times(), json.loads(outcome.stdout)["status"] if outcome.stdout else "error"
    cpu_seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return Timing(status, time.perf_counter() - began, cpu_seconds)


def timings(name: str) -> dict[str, Timing]:
    file = EXAMPLES / f"{name}.py"
    found = {"z3": timed(file), "cvc5": timed(file, "--solver", "cvc5")}
    if name in TWINS:
        with tempfile.TemporaryDirectory() as folder:
            found["twin"] = timed(write_twin(name, Path(folder)))
    return found


def is_on_target(kind: str, timing: Timing) -> bool:
    wanted = ("refuted", "unknown") if kind == "twin" else ("proved",)
    return timing.status in wanted and timing.seconds <= TARGET_SECONDS[kind]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help="an example; by default, each")
    names = parser.parse_args().names or sorted(path.stem for path in EXAMPLES.glob("*.py"))
    print(f"{'seconds (of CPU)':24}" + "".join(f"{kind:>24}" for kind in TARGET_SECONDS))
    rows = []
    for name in names:
        rows.append(row := timings(name))
        cells = (f"{each.status} {each.seconds:5.1f} ({each.cpu_seconds:4.1f})" for each in row.values())
        print(f"{name:24}" + "".join(f"{cell:>24}" for cell in cells), flush=True)
    for label, summary in {"mean": statistics.mean, "worst": max}.items():
        columns = ([row[kind] for row in rows if kind in row] for kind in TARGET_SECONDS)
        cells = (
            f"{summary(x.seconds for x in column):5.1f} ({summary(x.cpu_seconds for x in column):4.1f})"
            for column in columns
            if column
        )
        print(f"{label:24}" + "".join(f"{cell:>24}" for cell in cells))
    return int(not all(is_on_target(*pair) for row in rows for pair in row.items()))


if __name__ == "__main__":
    sys.exit(main())
