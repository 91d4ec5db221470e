"""A seeded sample of `benchmarks/mutants.py`. It patches the kernel and the code, so it gets a process."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import mutants
from benchmarks.mutants import mutants_of, reasons
from impl.checking.counting_bound.checker import count_jobs
from proofs.trusted.verifier.inventory import functions_in, verified_modules

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]


def run(script, *arguments):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert not outcome.stderr
    return outcome.returncode, outcome.stdout


@pytest.fixture
def mutate(tmp_path):
    def mutate(*arguments, before=""):
        script = f"import sys; from benchmarks import mutants; {before}sys.exit(mutants.main())"
        return run(script, *arguments, "--journal", tmp_path / "journal")

    return mutate


def test_no_mutant_of_a_sample_stays_proved_without_a_reason(mutate):
    modules = (
        "mechanisms.anti_diagonal",
        "mechanisms.cyclic",
        "checking.dual_bound.checker",
        "checking.price_tree.knapsack",
    )
    status, output = mutate(*(f"impl.{each}" for each in modules), "--sample", "20", "--seed", "1")
    assert status == 0 and "20 mutants" in output, output


def test_a_mutant_that_no_pin_excludes_is_reported_with_an_input(mutate):
    unpinned = "from proofs.hints import finding; finding.pins = lambda *_: {}; "
    status, output = mutate("count_jobs", before=unpinned)
    assert status == 1 and "SURVIVES count_jobs" in output and "differs on" in output, output


@pytest.mark.parametrize("end", ["mutants.os.kill(mutants.os.getpid(), 9)", "bytes(2**31)"])
def test_a_mutant_that_overruns_is_counted_apart(mutate, end):
    ending = f"install = mutants.install; mutants.install = lambda m: {end} if m.kind else install(m); "
    status, output = mutate("impl.checking.counting_bound.checker", "--sample", "2", before=ending)
    assert status == 3 and "0 not proved, 0 stay proved (0 unexplained), 2 overran" in output, output


CAPPED = """
import time
from benchmarks import capped

capped.PATIENCE = 3
works = ["while True: pass", "time.sleep(600)", "bytes(2**31)", "bytes(2**20)"]
ends = dict(capped.in_children(lambda work: exec(work), works, 4, 1))
print(*(ends[work] and ends[work].why for work in works), sep="\\n", flush=True)
capped.cap(0)
try:
    bytes(2**31)
except MemoryError:
    while True:
        pass
"""


def test_time_and_memory_are_capped_in_each_child_and_in_the_parent():
    status, output = run(CAPPED)
    assert output.splitlines() == ["it ran out of time", "it ran out of time", "it ran out of memory", "None"]
    assert status == -signal.SIGXCPU


def test_a_run_resumes_until_the_code_changes(tmp_path, monkeypatch):
    three, judged, journal = list(mutants_of(count_jobs))[:3], [], tmp_path / "journal"

    def judge(waiting, *_):
        for mutant in waiting:
            judged.append(three.index(mutant))
            yield mutant, [mutants.OVERRAN if mutant is three[1] else mutants.OPEN, mutant.name]

    (tmp_path / "proofs").mkdir()
    monkeypatch.setattr(mutants, "ROOT", tmp_path)
    monkeypatch.setattr(mutants, "run", judge)
    next(mutants.resumed(three, journal, 1, 9))
    with journal.open("a") as file:
        file.write('\n{"half a')
    first, again = (dict(mutants.resumed(three, journal, 1, 9)) for _ in range(2))
    assert first == again and len(first) == 3 and judged == [0, 1, 2, 1]

    (tmp_path / "proofs" / "hint.py").write_text("")
    under_way = mutants.resumed(three, journal, 1, 9)
    next(under_way)
    assert judged[4:] == [0]
    (tmp_path / "proofs" / "hint.py").write_text("changed = True")
    with pytest.raises(SystemExit, match="has changed"):
        next(under_way)


def test_each_reason_is_for_a_mutant_of_the_present_code():
    functions = [each for module in verified_modules() for each in functions_in(module)]
    assert set(reasons()) <= {mutant.name for each in functions for mutant in mutants_of(each)}
