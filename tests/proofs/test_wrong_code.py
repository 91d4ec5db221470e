"""Edit a copy of the code, and see its claim refuted by an instance that replays in the public API."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fairspec

ROOT = Path(__file__).parents[2]

# The command, then its replay, in one process that imports the edited copy.
SCRIPT = """
import json, sys
import fairspec
from tests.running import run

outcome = run("prove", sys.argv[1], "--json")
(claim,) = json.loads(outcome.stdout)["claims"]
found, replayed = claim["counterexample"], None
if found and found["replay"] and "has not ended" not in found["reason"]:
    try:
        answer = eval(found["replay"])
        replayed = answer.rows() if hasattr(answer, "rows") else repr(answer)
    except Exception as error:
        replayed = f"raises {type(error).__name__}"
print(json.dumps([outcome.exit_code, claim, str(replayed)]))
"""

DIAGONAL, PAYMENTS = "mechanisms/anti_diagonal.py", "mechanisms/payments.py"
CERTIFICATE = "bounds/checkers/weak_duality.py"
BREAKS_SOLVE = {
    "no swap": ("anti-diagonal", DIAGONAL, "if cost(a, b) + cost(b, a) <", "if False and cost(a, b) <"),
    "no merge": ("anti-diagonal", DIAGONAL, "if cost(a, b) < cost(b, b) and", "if False and"),
    "the dearest diagonal": ("anti-diagonal", DIAGONAL, "k = min(", "k = max("),
    "≤ in the merge test": ("anti-diagonal", DIAGONAL, "cost(a, b) < cost(b, b)", "cost(a, b) <= cost(b, b)"),
    "a loose merge": ("anti-diagonal", DIAGONAL, "cost(a, b)) <= 3 *", "cost(a, b)) <= 4 *"),
    "a wrong share": ("mean-efficiency", PAYMENTS, "Fraction(1, len(costs))", "Fraction(1, len(costs) + 1)"),
    "a strict mean": ("mean-efficiency", "spec/efficiency.py", "assignment) <= 0", "assignment) < 0"),
    "no level": ("payment-schemes", PAYMENTS, "if shortfall <= 0:", "if shortfall >= 0:"),
    "bundles that stay": ("cyclic", "mechanisms/cyclic.py", "< alpha * table", "< alpha * alpha * table"),
    "a loose cap": ("auction", "mechanisms/auction.py", "owner) > cap:", "owner) > 2 * cap:"),
    "no limit": (
        "normalized-repair",
        "mechanisms/normalized.py",
        "len(table), start_makespan(table))",
        "len(table), max(map(max, table)))",
    ),
    "the cheapest first": (
        "normalized",
        "mechanisms/normalized.py",
        "largest(load), sum(load)",
        "-largest(load), 0",
    ),
    "one pass": (
        "envy-freeable",
        "mechanisms/heaviest_paths.py",
        "rounds not in raised_in",
        "rounds in raised_in",
    ),
    "no second matching": (
        "envy-free-rounds",
        "mechanisms/envy_free_rounds.py",
        "matching = cheapest_matching(table, staying, anything)",
        "matching = Matching([i if staying[k] else NOBODY for k, i in enumerate(matching.owners)], ())",
    ),
    "no margin": ("reduction", "mechanisms/reduction.py", "return 1 + largest", "return 0 + largest"),
}
# These break no contract, or never end.
SILENT = {
    "a loose definition": ("mean-efficiency", "spec/proportionality.py", "overload <= 0", "overload <= 1"),
    "loose envy": ("envy-freeable", "spec/envy.py", "payments[i] >= row[k]", "payments[i] + 1 >= row[k]"),
    "too much subsidy": ("payment-schemes", PAYMENTS, "mean: Number = 0", "mean: Number = 1"),
    "first prices": ("min-work", "mechanisms/min_work.py", "if others else", "if False else"),
    "an endless walk": ("cyclic", "mechanisms/cyclic.py", "< alpha * table", "<= alpha * table"),
    "the least overload": ("verdicts", "verdicts.py", "worst = max(", "worst = min("),
    "an easy instance": ("lower-bound", "families.py", "(3 - epsilon)", "(3 + epsilon)"),
    "a small prize": ("goods-impossibility", "families.py", "= Fraction(agents * (", "= Fraction(("),
    "the most for welfare": ("goods-normalized", "spec/schedules.py", "return smallest(", "return largest("),
    "two machines": ("dual-bound", CERTIFICATE, "(m * sum(duals", "(2 * sum(duals"),
    "a negative weight": ("dual-bound", CERTIFICATE, "duals.mean >= 0 and", "duals.mean >= -1 and"),
    "the mean for any notion": ("dual-bound", CERTIFICATE, "if duals.mean != 0 and", "if duals.mean < 0 and"),
    "a target off the grid": ("dual-bound", CERTIFICATE, "cap = target // grid * grid", "cap = target"),
    "a high bound": ("dual-bound", CERTIFICATE, "- mean * sum(", "+ mean * sum("),
    "a job too many": (
        "counting-bound",
        "bounds/checkers/job_counts.py",
        "middle) < jobs",
        "middle) <= jobs",
    ),
    "a tight cut": ("exact-search", "bounds/checkers/cuts.py", "Cut([m] * m", "Cut([m + 1] * m"),
}


def prove_edited(folder, claim, file, old, new):
    for package in ("impl", "fairspec", "proofs"):
        shutil.copytree(ROOT / package, folder / package)
    (folder / "tests").mkdir()
    shutil.copy(ROOT / "tests" / "running.py", folder / "tests")
    path = folder / "impl" / file
    source = path.read_text(encoding="utf-8")
    assert source.count(old) == 1
    path.write_text(source.replace(old, new), encoding="utf-8")
    outcome = subprocess.run(
        [sys.executable, "-c", SCRIPT, claim], cwd=folder, capture_output=True, check=False
    )
    assert outcome.returncode == 0, outcome.stderr.decode()
    status, report, replayed = json.loads(outcome.stdout)
    assert (status, report["status"]) == (1, "refuted"), report
    return report["counterexample"], replayed


@pytest.mark.parametrize("edit", BREAKS_SOLVE)
def test_a_wrong_mechanism_is_refuted_and_its_instance_replays(edit, tmp_path):
    found, replayed = prove_edited(tmp_path, *BREAKS_SOLVE[edit])
    assert found["instance"] and replayed in ("raises ViolationError", "raises AssertionError"), found
    assert eval(found["replay"], {"fairspec": fairspec}) is not None


@pytest.mark.parametrize("edit", SILENT)
def test_a_wrong_definition_or_formula_is_refuted(edit, tmp_path):
    found, _ = prove_edited(tmp_path, *SILENT[edit])
    assert "raises" not in found["reason"] and (found["instance"] or found["inputs"])
