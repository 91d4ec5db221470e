"""A seeded sample of `benchmarks/mutants.py`. It patches the kernel and the code, so it gets a process."""

import subprocess
import sys
from pathlib import Path

from benchmarks.mutants import mutants_of, reasons
from proofs.source.inventory import functions_in, verified_modules

ROOT = Path(__file__).parents[2]


def mutate(*arguments, before=""):
    script = f"import sys; from benchmarks import mutants; {before}sys.exit(mutants.main())"
    command = [sys.executable, "-c", script, *arguments]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert not outcome.stderr
    return outcome.returncode, outcome.stdout


def test_no_mutant_of_a_sample_stays_proved_without_a_reason():
    modules = "mechanisms.anti_diagonal", "mechanisms.cyclic", "bounds.checkers.weak_duality", "verdicts"
    status, output = mutate(*(f"impl.{each}" for each in modules), "--sample", "20", "--seed", "1")
    assert status == 0 and "20 mutants" in output, output


def test_a_mutant_that_no_note_excludes_is_reported_with_an_input():
    unpinned = "import proofs.code.job_counts as j; vars(j.NOTES[j.count_jobs])['at_end'] = lambda s: {}; "
    status, output = mutate("count_jobs", before=unpinned)
    assert status == 1 and "SURVIVES count_jobs" in output and "differs on" in output, output


def test_each_reason_is_for_a_mutant_of_the_present_code():
    functions = [each for module in verified_modules() for each in functions_in(module)]
    assert set(reasons()) <= {mutant.name for each in functions for mutant in mutants_of(each)}
