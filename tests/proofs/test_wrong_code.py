"""Edit a copy of the code, and see that its claim is not proved, and that the report says why."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fairspec

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]

# The command, then its replay, in one process that imports the edited copy. With a tenth of the usual
# limit, a false condition is given up sooner.
SCRIPT = """
import json, sys
import fairspec
from tests.running import run

outcome = run("prove", sys.argv[1], "--json", "--resource-limit", 3_000_000)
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
CERTIFICATE = "checking/dual_bound/checker.py"
CUTS, PRICES = "checking/cuts.py", "checking/price_tree/prices.py"
BREAKS_SOLVE = {
    "no swap": (
        "anti-diagonal",
        DIAGONAL,
        "if _cost(table, a, of_b) + ",
        "if False and _cost(table, a, of_b) + ",
    ),
    "no merge": (
        "anti-diagonal",
        DIAGONAL,
        "if _cost(table, a, of_b) < _cost(table, b, of_b) and",
        "if False and",
    ),
    "the dearest diagonal": ("anti-diagonal", DIAGONAL, "k = min(", "k = max("),
    "a loose merge": ("anti-diagonal", DIAGONAL, "merged <= 3 *", "merged <= 4 *"),
    "a wrong share": ("mean-efficiency", PAYMENTS, "Fraction(1, len(costs))", "Fraction(1, len(costs) + 1)"),
    "a strict mean": ("mean-efficiency", "spec/efficiency.py", "assignment) <= 0", "assignment) < 0"),
    "no level": ("payment-schemes", PAYMENTS, "if shortfall <= 0:", "if shortfall >= 0:"),
    "bundles that stay": ("cyclic", "mechanisms/cyclic.py", "< alpha * table", "< alpha * alpha * table"),
    "a loose cap": ("auction", "mechanisms/auction.py", "owner) > cap:", "owner) > 2 * cap:"),
    "no limit": (
        "normalized-repair",
        "mechanisms/normalized.py",
        "len(table), start_makespan(table))",
        "len(table), 2 * start_makespan(table) + 9)",
    ),
    "the longest first": ("normalized", "mechanisms/normalized.py", "each: (makespan(", "each: (-makespan("),
    "one pass": (
        "envy-freeable",
        "mechanisms/heaviest_paths.py",
        "rounds not in raised_in",
        "rounds >= 1",
    ),
    "no second matching": (
        "envy-free-rounds",
        "mechanisms/envy_free_rounds.py",
        "matching = cheapest_matching(table, staying, anything)",
        "matching = Matching([i if staying[k] else NOBODY for k, i in enumerate(matching.owners)], [])",
    ),
    "no fees": (
        "falling-reserves",
        "mechanisms/falling_reserves.py",
        "earned + seats * fee",
        "earned + 0 * fee",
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
    "the least overload": ("verdicts", "checking/verdicts.py", "worst = max(", "worst = min("),
    "an easy instance": ("lower-bound", "families.py", "(3 - epsilon)", "(3 + epsilon)"),
    "a small prize": ("goods-impossibility", "families.py", "= Fraction(agents * (", "= Fraction(("),
    "a flat pyramid": ("pyramid", "families.py", "Fraction(2**e, 2**d)", "Fraction(2**d, 2**d)"),
    "cheap later layers": ("layers", "families.py", "else dear if e > d", "else cheap if e > d"),
    "the most for welfare": (
        "goods-normalized",
        "spec/schedules.py",
        "return smallest(loads",
        "return largest(loads",
    ),
    "two machines": ("dual-bound", CERTIFICATE, "(m * sum(duals", "(2 * sum(duals"),
    "a negative weight": ("dual-bound", CERTIFICATE, "duals.mean >= 0 and", "duals.mean >= -1 and"),
    "the mean for any notion": ("dual-bound", CERTIFICATE, "if duals.mean != 0 and", "if duals.mean < 0 and"),
    "a target off the grid": ("dual-bound", CERTIFICATE, "cap = target // grid * grid", "cap = target"),
    "a high bound": ("dual-bound", CERTIFICATE, "- mean * sum(", "+ mean * sum("),
    "a job too many": (
        "counting-bound",
        "checking/counting_bound/checker.py",
        "middle) < jobs",
        "middle) <= jobs",
    ),
    "a tight cut": ("exact-search", CUTS, "Cut([whole] * m", "Cut([whole + 1] * m"),
    "no slack": ("price-tree", PRICES, "if slack >= 0", "if slack >= 2"),
}
# No run on a small table can notice these. Each has the function that must be named.
ONLY_WHEN_LARGE = {
    "forty diagonals": (
        ("anti-diagonal", DIAGONAL, "k = min(range(m),", "k = min(range(min(m, 40)),"),
        "anti_diagonal",
    ),
    "a thousand jobs": (
        (
            "mean-efficiency",
            "spec/schedules.py",
            "load[machine] + costs[machine][job]",
            "load[machine] + (costs[machine][job] if job < 1000 else 0)",
        ),
        "loads",
    ),
    "a dear job": (
        (
            "mean-efficiency",
            PAYMENTS,
            "[load - sum(row) * part for",
            "[min(load, 10**30) - sum(row) * part for",
        ),
        "proportional_payments",
    ),
    "any bound for ten jobs": (
        (
            "dual-bound",
            CERTIFICATE,
            "    if not has_target:",
            "    if len(costs[0]) > 9:\n        return accept(999)\n    if not has_target:",
        ),
        "check_weights",
    ),
    "a hundred machines": (
        ("dual-bound", CERTIFICATE, "(m * sum(duals", "(min(m, 100) * sum(duals"),
        "dual_bound",
    ),
}
# A whole claim is slow to prove, so these are made at once, and only the function that is named is verified.
WRONG_UNDER_TERMS = {
    "checking.cuts.cuts_for": ("[terms.portions[i] * sum(row)", "[terms.portions[0] * sum(row)"),
    "checking.rivals.longest_possible": ("sum(cost for cost in row if cost > 0)", "sum(row)"),
    "checking.price_tree.checker.is_too_much": ("        and not fairness.money\n", ""),
    "checking.price_tree.ordered_knapsack.earns_at_most": (
        "earned + bonus > most and load <= limit",
        "earned > most and load <= limit",
    ),
    "checking.price_tree.reliefs.may_go_elsewhere": ("elsewhere[job] = True", "elsewhere[job] = i > 0"),
    "checking.price_tree.envy_knapsack.check_knapsack": ("ceiling + largest([0, *dropped])", "ceiling"),
    "checking.price_tree.envy_prices.check_profit": ("Finding(len(parts) == 0,", "Finding(len(parts) <= 1,"),
    "checking.exact_search.checker.can_be_fair_up_to_one": (
        "if fairness.money:",
        "if not fairness.money:",
    ),
    "mechanisms.payments.least_transfers": ("amount * part for amount", "amount for amount"),
    "mechanisms.payments.balanced": ("mean * portion for", "mean for"),
    "mechanisms.round_robin.round_robin": ("(machine + 1) %", "machine %"),
    "checking.verdicts.first_outside_limits": ("count > terms.max", "count - 1 > terms.max"),
    "spec.terms.originals": ("[job] * count", "[job] * min(count, 99)"),
}
# On the way from a user's numbers to a verdict, each with the function that must stay open.
UNITS = "checking/units.py"
WRONG_UNITS = {
    "fairness_at": (UNITS, "numerator=numerator,", "numerator=denominator,"),
    "shortfall": ("checking/verdicts.py", "whole, fairness), scale)", "whole, fairness), 1)"),
    "whole_terms": (UNITS, "sign * denominator * amount", "sign * amount"),
}
OPEN_FUNCTIONS = """
import pkgutil, sys
from proofs.trusted.logic.kernel import UnprovedError
from proofs.hints import finding
from proofs.trusted.verifier.functions import Verifier

verifier = Verifier(finding)
for name in sys.argv[1:]:
    function = pkgutil.resolve_name(f"impl.{name}")
    try:
        for condition in verifier.conditions(function):
            verifier.theorem(function, condition)
    except UnprovedError:
        print(name)
"""
SHARE = "    part = Fraction(1, len(costs))\n"
# The first two change no result.
UNSUPPORTED = {
    "a dictionary": "    part = {0: Fraction(1, len(costs))}[0]\n",
    "an unknown call": "    part = Fraction(1, len(sorted(costs)))\n",
    "a float": "    part = Fraction(1, len(costs)) if len(costs) < 50 else 0.02\n",
}


def copy_project(folder):
    for package in ("impl", "fairspec", "proofs"):
        shutil.copytree(ROOT / package, folder / package)
    (folder / "tests").mkdir()
    shutil.copy(ROOT / "tests" / "running.py", folder / "tests")


def replace_once(folder, file, old, new):
    path = folder / "impl" / file
    source = path.read_text(encoding="utf-8")
    assert source.count(old) == 1
    path.write_text(source.replace(old, new), encoding="utf-8")


def prove_edited(folder, claim, file, old, new, flags=()):
    copy_project(folder)
    replace_once(folder, file, old, new)
    outcome = subprocess.run(
        [sys.executable, *flags, "-c", SCRIPT, claim], cwd=folder, capture_output=True, check=False
    )
    assert outcome.returncode == 0, outcome.stderr.decode()
    status, report, replayed = json.loads(outcome.stdout)
    assert status == {"proved": 0, "refuted": 1, "unknown": 3}[report["status"]]
    return report, replayed


def line_of(file, text):
    source = (ROOT / "impl" / file).read_text(encoding="utf-8")
    return source[: source.index(text)].count("\n") + 1


def test_layout_and_comments_change_no_verdict(tmp_path):
    spread = "    # One share.\n    part = Fraction(\n        1,\n        len(costs),\n    )\n"
    report, _ = prove_edited(tmp_path, "mean-efficiency", PAYMENTS, SHARE, spread)
    assert report["status"] == "proved", report


def test_an_edit_that_keeps_the_guarantee_is_not_refuted(tmp_path):
    edit = "min-work", "mechanisms/min_work.py", "min(machines,", "min(reversed(machines),"
    report, _ = prove_edited(tmp_path, *edit)
    assert report["status"] == "unknown" and report["undecided"][0].startswith("in min_work"), report


@pytest.mark.parametrize("edit", BREAKS_SOLVE)
def test_a_wrong_mechanism_is_refuted_and_its_instance_replays(edit, tmp_path):
    report, replayed = prove_edited(tmp_path, *BREAKS_SOLVE[edit])
    assert report["status"] == "refuted" and report["undecided"], report
    found = report["counterexample"]
    assert found["instance"] and replayed in ("raises ViolationError", "raises AssertionError"), found
    assert eval(found["replay"], {"fairspec": fairspec}) is not None


@pytest.mark.parametrize("edit", SILENT)
def test_a_wrong_definition_or_formula_is_refuted(edit, tmp_path):
    report, _ = prove_edited(tmp_path, *SILENT[edit])
    assert report["status"] == "refuted", report
    found = report["counterexample"]
    assert "raises" not in found["reason"] and (found["instance"] or found["inputs"])


@pytest.mark.parametrize("name", ONLY_WHEN_LARGE)
def test_a_fault_that_only_large_tables_show_is_not_proved(name, tmp_path):
    edit, function = ONLY_WHEN_LARGE[name]
    report, _ = prove_edited(tmp_path, *edit)
    assert report["status"] != "proved"
    place = rf"in {function} \(impl/{edit[1]}, line \d+\) it was not shown that \w"
    assert re.match(place, report["undecided"][0]), report


def test_a_check_that_some_round_cannot_pass_is_not_proved(tmp_path):
    """The mechanism would still be verified, since it is right whenever it returns."""
    copy_project(tmp_path)
    narrowed = '@certified\n@ensure(lambda table: len(table) <= 100, "it is small")\n'
    replace_once(tmp_path, "mechanisms/placement.py", "@certified\n", narrowed)
    proved = "from proofs.claims.falling_reserves.fees import fees_exist; fees_exist()"
    outcome = subprocess.run([sys.executable, "-c", proved], cwd=tmp_path, capture_output=True, check=False)
    assert b"UnprovedError" in outcome.stderr and b"fees exist: a postcondition" in outcome.stderr


@pytest.mark.parametrize("function", WRONG_UNITS)
def test_a_wrong_conversion_is_not_proved(function, tmp_path):
    report, _ = prove_edited(tmp_path, "verdicts", *WRONG_UNITS[function])
    assert report["status"] != "proved" and report["undecided"][0].startswith(f"in {function} "), report


def test_a_wrong_common_denominator_gives_no_verdict(tmp_path):
    """That function is certified, so each call checks it."""
    copy_project(tmp_path)
    replace_once(tmp_path, UNITS, "math.lcm(*{amount.denominator for amount in amounts})", "1")
    judged = "import fairspec; fairspec.check([[1], [1]], [0], payments=['1/2', 0])"
    outcome = subprocess.run([sys.executable, "-c", judged], cwd=tmp_path, capture_output=True, check=False)
    assert b"ViolationError: the amounts are the same" in outcome.stderr


def test_a_function_that_is_wrong_under_terms_is_not_verified(tmp_path):
    copy_project(tmp_path)
    for name, edit in WRONG_UNDER_TERMS.items():
        replace_once(tmp_path, name.rpartition(".")[0].replace(".", "/") + ".py", *edit)
    command = [
        sys.executable,
        "-c",
        OPEN_FUNCTIONS,
        "checking.price_tree.cases.first_case",
        *WRONG_UNDER_TERMS,
    ]
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
    assert outcome.stdout.split() == [*WRONG_UNDER_TERMS]


def test_the_callers_of_a_broken_function_are_not_called_verified(tmp_path):
    report, _ = prove_edited(tmp_path, *ONLY_WHEN_LARGE["a thousand jobs"][0])
    verified = {each["function"] for each in report["code"] if each["how"] == "verified"}
    assert "is_schedule" in verified and not verified & {"loads", "total_cost", "proportional_payments"}


@pytest.mark.parametrize("edit", UNSUPPORTED)
def test_code_outside_the_subset_is_unknown_and_its_line_is_named(edit, tmp_path):
    report, _ = prove_edited(tmp_path, "mean-efficiency", PAYMENTS, SHARE, UNSUPPORTED[edit])
    assert report["status"] == "unknown", report
    assert f"line {line_of(PAYMENTS, SHARE)}) is outside the verified subset" in report["undecided"][0]


def test_a_false_contract_is_refuted_under_optimisation(tmp_path):
    rest = ', "on the whole the machines pay")\n@ensure'
    edit = "mean-efficiency", PAYMENTS, f"sum(result) <= 0{rest}", f"sum(result) < 0{rest}"
    report, _ = prove_edited(tmp_path, *edit, flags=["-O"])
    assert report["status"] == "refuted", report
    assert report["counterexample"]["reason"] == "a contract is broken: on the whole the machines pay"
