"""The figures of docs/performance.md, a row at a time.

    python benchmarks/schedules.py ROW [DATA] [--time-limit S] [--cp-sat PYTHON] [--save-records]

DATA holds the folders fanjul/, braun/ and measured/. Each table is solved by the command in a fresh process,
so loading the solvers counts against the limit, and each result must pass `check`. Needs Linux or macOS.
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import fairspec
from impl.runtime.cores import usable_cores

HERE = Path(__file__).parent
RECORDS = HERE / "records.jsonl"
COMMAND = [sys.executable, "-m", "fairspec", "solve"]


class Run(NamedTuple):
    result: dict[str, Any]
    objective: Fraction
    gap: float
    seconds: float
    mebibytes: float
    seconds_to_check: float


class Published(NamedTuple):
    path: Path
    row: dict[str, str]

    @property
    def name(self) -> str:
        return self.path.name.removesuffix(".gz").removesuffix(".txt")

    @property
    def family(self) -> str:
        return self.name.partition("-")[0]

    def above_best(self, objective: Fraction) -> float:
        return percent(objective, Fraction(self.row["best"]))

    def is_beaten_by(self, objective: Fraction) -> bool:
        """By at least one unit of the published figure's last digit, which may have been rounded."""
        return objective <= Fraction(self.row["best"]) - Fraction(
            1, 10 ** len(self.row["best"].partition(".")[2])
        )


def percent(value: Fraction, reference: Fraction) -> float:
    return float(100 * (value / reference - 1))


def published(folder: Path) -> list[Published]:
    with (folder / "reference.csv").open() as file:
        return [Published(folder / row["file"], row) for row in csv.DictReader(file)]


def solve(path: Path, *options: object) -> Run:
    began = time.perf_counter()
    with subprocess.Popen([*COMMAND, path, "--json", *map(str, options)], stdout=subprocess.PIPE) as process:
        result = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - began
    table, began = fairspec.read(path), time.perf_counter()
    assert fairspec.check(table, result).ok
    checking = time.perf_counter() - began
    objective, peak = (
        Fraction(result["objective"]),
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    )
    return Run(result, objective, percent(objective, Fraction(result["bound"])), seconds, peak, checking)


def against_best(instance: Published, save: bool, *options: object) -> tuple[float, Run]:
    run = solve(instance.path, *options)
    above = instance.above_best(run.objective)
    figures = f"{float(run.objective):14.4f} {above:+.3f}% {run.result['status']:14} {run.seconds:.2f} s"
    print(f"{instance.name:20} {figures}")
    if save and instance.is_beaten_by(run.objective):
        save_record(instance.name, run)
    return above, run


def read_records() -> dict[str, dict[str, Any]]:
    """Each line is a result that `check` accepts, with the name of its table."""
    return {record["table"]: record for record in map(json.loads, RECORDS.read_text().splitlines())}


def save_record(name: str, run: Run) -> None:
    kept = read_records()
    if name not in kept or run.objective < Fraction(kept[name]["objective"]):
        keys = ("format", "fairness", "objective", "assignment")
        kept[name] = {"table": name} | {key: run.result[key] for key in keys}
        RECORDS.write_text(
            "".join(json.dumps(kept[each], separators=(",", ":")) + "\n" for each in sorted(kept))
        )


def summarise(name: str, outcomes: list[tuple[float, Run]]) -> None:
    gaps, runs = zip(*outcomes, strict=True)
    below, above = sum(gap < 0 for gap in gaps), sum(gap > 0 for gap in gaps)
    counts = f"of {len(gaps)}, {below} below best and {above} above"
    print(f"{name}: mean {statistics.mean(gaps):+.3f}%, worst {max(gaps):+.3f}%; {counts}")
    optimal = sum(run.result["status"] == "optimal" for run in runs)
    print(f"  {optimal} optimal; the longest check took {max(run.seconds_to_check for run in runs):.2f} s")


def fanjul(arguments: argparse.Namespace, fairness: str = "proportional") -> None:
    families = defaultdict(list)
    for instance in published(arguments.data / "fanjul"):
        options = "--fairness", fairness, "--time-limit", arguments.time_limit
        families[instance.family].append(against_best(instance, arguments.save_records, *options))
    for family, outcomes in families.items():
        summarise(family, outcomes)
    summarise("all", [outcome for outcomes in families.values() for outcome in outcomes])


def braun(arguments: argparse.Namespace, large: bool = False) -> None:
    instances = [each for each in published(arguments.data / "braun") if (each.row["jobs"] != "512") == large]
    seconds = [each.row["column_pricing_seconds"] if large else arguments.time_limit for each in instances]
    summarise(
        "all",
        [
            against_best(each, arguments.save_records, "--time-limit", limit)
            for each, limit in zip(instances, seconds, strict=True)
        ],
    )


def twenty_eight(data: Path) -> Iterator[Published]:
    """Each family at each number of jobs, with the number of machines in rotation: all twenty sizes."""
    instances = published(data / "fanjul")
    families = list(dict.fromkeys(instance.family for instance in instances))
    for instance in instances:
        turn = families.index(instance.family) + (100, 200, 500, 1000).index(int(instance.row["jobs"]))
        if int(instance.row["machines"]) == 10 * (1 + turn % 5):
            yield instance


def peer(solver: str, python: str, path: Path, seconds: float, sign: int) -> float:
    """The peer's signed makespan, recomputed from its schedule, or infinity if it has none."""
    costs = sign * np.array(fairspec.read(path).rows(), dtype=np.int64)
    request = {"solver": solver, "costs": costs.tolist(), "seconds": seconds, "workers": usable_cores()}
    machines, _, _ = json.loads(
        subprocess.check_output([python, HERE / "peers.py"], input=json.dumps(request), text=True)
    )
    if machines is None:
        return np.inf
    loads = np.bincount(machines, costs[machines, np.arange(len(machines))], len(costs))
    assert len(costs) * loads.sum() <= costs.sum()
    return float(loads.max())


def beside_peers(arguments: argparse.Namespace, goods: bool = False) -> None:
    solvers = {"HiGHS": sys.executable} | ({} if goods else {"CP-SAT": arguments.cp_sat})
    seconds, sign, margins = 2 if goods else 20, -1 if goods else 1, []
    for instance in twenty_eight(arguments.data):
        ours = solve(instance.path, *["--goods"] * goods).objective
        theirs = {name: peer(name, python, instance.path, seconds, sign) for name, python in solvers.items()}
        margins.append(min(theirs.values()) - sign * ours)
        print(
            f"{instance.name:20} fairspec {ours}",
            *(f"{name} {sign * value:.0f}" for name, value in theirs.items()),
        )
    better, equal = sum(margin > 0 for margin in margins), margins.count(0)
    print(
        f"of {len(margins)}: better on {better}, equal on {equal}, worse on {len(margins) - better - equal}"
    )


def generated(machines: int, jobs: int, seed: int = 2025) -> dict[str, Any]:
    noise = np.random.default_rng(seed)

    def draw(most: int, rows: int = machines, columns: int = jobs) -> Any:
        return noise.integers(1, most + 1, (rows, columns))

    return {
        "uniform to 100": draw(100),
        "uniform to 1,000,000": draw(10**6),
        "job size times speed": draw(3000, rows=1) * draw(1000),
        "the same, consistent": np.sort(draw(3000, rows=1) * draw(1000), axis=0),
        "correlated by job": draw(100, rows=1) + draw(20),
        "correlated by machine": draw(100, columns=1) + draw(20),
    }


def greedy_makespan(table: Any) -> int:
    """Longest job first, onto the machine that finishes it soonest. The best of three meanings of longest."""
    makespans = []
    for lengths in (table.min(axis=0), table.mean(axis=0), table.max(axis=0)):
        loads = np.zeros(len(table), dtype=np.int64)
        for job in np.argsort(-lengths, kind="stable"):
            machine = (loads + table[:, job]).argmin()
            loads[machine] += table[machine, job]
        makespans.append(int(loads.max()))
    return min(makespans)


def large(arguments: argparse.Namespace, shape: tuple[int, int] = (256, 8192), seed: int = 2025) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, table in generated(*shape, seed).items():
            np.save(path := Path(folder, "table.npy"), table)
            run = solve(path, "--time-limit", arguments.time_limit)
            greedy = percent(run.objective, Fraction(greedy_makespan(table)))
            use = f"{run.mebibytes:.0f} MiB, {run.seconds:.2f} s"
            print(f"{name}: {run.gap:.2f}% above the bound, {greedy:+.1f}% from the greedy, {use}")


def anti_diagonal(_: argparse.Namespace) -> None:
    for machines, jobs in ((250, 2500), (500, 5000), (1000, 10_000)):
        noise, seconds = np.random.default_rng(0), []
        table, start = noise.integers(1, 1000, (machines, jobs)), noise.integers(0, machines, jobs)
        for _repeat in range(5):
            began = time.perf_counter()
            fairspec.solve(table, method="anti-diagonal", start=start)
            seconds.append(time.perf_counter() - began)
        median = statistics.median(seconds)
        print(f"{machines} × {jobs}: {median:.2f} s, {1e9 * median / table.size:.0f} ns a cell")


def small(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder, "table.csv"), generated(3, 6)["uniform to 100"], "%d", ",")
        print(f"3 × 6: {statistics.median(solve(path).seconds for _ in range(9)):.2f} s")
        traced = subprocess.run(
            [sys.executable, "-X", "importtime", *COMMAND[1:], path], capture_output=True, text=True
        )
    imported = {line.rpartition("|")[2].strip() for line in traced.stderr.splitlines()}
    print({name: name in imported for name in ("numpy", "numba", "z3")})


def measured(arguments: argparse.Namespace) -> None:
    for path in sorted((arguments.data / "measured").glob("*.csv")):
        run = solve(path)
        print(f"{path.name}: {float(run.objective):.3f}, {run.gap:.3f}% above the bound")


def records(arguments: argparse.Namespace) -> None:
    instances = {
        each.name: each for folder in ("fanjul", "braun") for each in published(arguments.data / folder)
    }
    kept = read_records()
    for name, record in kept.items():
        if (instance := instances.get(name)) is None:
            sys.exit(f"{name}: no reference.csv in {arguments.data} lists this table")
        if not fairspec.check(fairspec.read(instance.path), record).ok:
            sys.exit(f"{name}: the record fails `check`")
        if not instance.is_beaten_by(Fraction(record["objective"])):
            sys.exit(f"{name}: the record does not beat {instance.row['best']}")
        print(
            f"{name:20} {record['fairness']:12} best {instance.row['best']:>12}, ours {record['objective']}"
        )
    counts = Counter(record["fairness"] for record in kept.values())
    print(f"{len(kept)} confirmed:", ", ".join(f"{count} {notion}" for notion, count in counts.most_common()))


ROWS_WITH_DATA = {
    "fanjul": fanjul,
    "fanjul-envy-free": lambda arguments: fanjul(arguments, "envy-free"),
    "braun": braun,
    "braun-large": lambda arguments: braun(arguments, large=True),
    "peers": beside_peers,
    "goods": lambda arguments: beside_peers(arguments, goods=True),
    "measured": measured,
    "records": records,
}
ROWS = ROWS_WITH_DATA | {
    "large": large,
    "largest": lambda arguments: large(arguments, (1000, 10_000), seed=2026),
    "anti-diagonal": anti_diagonal,
    "small": small,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("row", choices=ROWS)
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--time-limit", type=float, default=2, help="for fanjul, braun, large and largest")
    parser.add_argument(
        "--cp-sat", metavar="PYTHON", default=sys.executable, help="a Python that has OR-Tools"
    )
    parser.add_argument(
        "--save-records", action="store_true", help="keep schedules that beat a published best"
    )
    arguments = parser.parse_args()
    if arguments.row in ROWS_WITH_DATA and not (arguments.data and arguments.data.is_dir()):
        parser.error(f"{arguments.row} needs the data folder")
    # Compile now, so that no measured run does.
    fairspec.solve(generated(5, 40)["uniform to 1,000,000"], work_limit=1)
    sys.stdout.reconfigure(line_buffering=True)
    ROWS[arguments.row](arguments)


if __name__ == "__main__":
    main()
