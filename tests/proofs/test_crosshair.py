"""CrossHair exits 0 even when it confirmed nothing, so its verdicts are counted."""

import inspect
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import icontract
import pytest

from fairspec import mechanisms
from impl.mechanisms.catalogue import MECHANISMS
from proofs.trusted.verifier.inventory import functions_in, verified_modules
from tests.proofs import callers, harnesses

ROOT = Path(__file__).parents[2]
CONFIRMED = "Confirmed over all paths"
WRONG = {
    "too_strong": "error: false when calling",
    "breaks_a_contract": "error: ViolationError: efficient",
    "vacuous": "Unable to meet precondition",
}
SOUND = [
    name
    for name, function in inspect.getmembers(harnesses, inspect.isfunction)
    if "post:" in (function.__doc__ or "") and name not in WRONG
]

# CrossHair would spend three quarters of its time looking for a contract on each function that is called.
# Ours enforce themselves.
PLUGIN = """
from crosshair.enforce import EnforcedConditions
EnforcedConditions.wants_codeobj = lambda self, code: False
"""


def verdicts(targets, *options):
    # A run ends once its paths are exhausted, so the limits only have to be out of a busy machine's reach.
    limits = ["--report_all", "--per_condition_timeout=600", "--per_path_timeout=120"]
    command = [sys.executable, "-m", "crosshair", "check", *options, *limits, *targets]
    outcome = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert outcome.returncode in (0, 1), outcome.stderr
    return [line for line in outcome.stdout.splitlines() if ": info: " in line or ": error: " in line]


def of_harnesses(names, folder):
    (plugin := folder / "plugin.py").write_text(PLUGIN, encoding="utf-8")
    targets = [f"{harnesses.__name__}.{name}" for name in names]
    return verdicts(targets, "--extra_plugin", str(plugin), "--analysis_kind=PEP316")


@pytest.mark.slow
@pytest.mark.parametrize("names", [SOUND[::2], SOUND[1::2]], ids=["even", "odd"])
def test_every_harness_is_confirmed_over_all_paths(names, tmp_path):
    found = of_harnesses(names, tmp_path)
    assert [CONFIRMED in line for line in found] == [True] * len(names), found


@pytest.mark.slow
def test_wrong_and_vacuous_harnesses_are_not_confirmed(tmp_path):
    found = of_harnesses(WRONG, tmp_path)
    assert [sum(verdict in line for line in found) for verdict in WRONG.values()] == [1, 1, 1], found
    assert not any(CONFIRMED in line for line in found)


def test_the_harnesses_call_every_mechanism_and_payment_rule():
    called, before = set(), sys.getprofile()
    sys.setprofile(lambda frame, event, _: called.add(frame.f_code))
    try:
        for harness in (getattr(harnesses, name) for name in SOUND):
            harness(**dict.fromkeys(inspect.signature(harness).parameters, 1))
    finally:
        sys.setprofile(before)
    modules = [module for module in verified_modules() if module.__name__.startswith("impl.mechanisms.")]
    functions = [each for module in modules for each in functions_in(module) if each.__name__[0] != "_"]
    assert len(functions) > 30
    assert [each.__name__ for each in functions if inspect.unwrap(each).__code__ not in called] == []


@pytest.mark.slow
def test_crosshair_judges_a_users_callers_of_a_mechanism():
    found = verdicts([callers.__name__])
    expected = [
        CONFIRMED,
        "error: false when calling too_hopeful(",
        'start))" was not satisfied before calling "anti_diagonal" when calling careless(-',
        CONFIRMED,
    ]
    assert len(found) == 4 and all(map(str.__contains__, found, expected)), found


@pytest.mark.parametrize("name", MECHANISMS)
def test_icontract_reads_the_conditions_of_each_mechanism(name):
    def holds(contract, **values):
        return contract.condition(**icontract._checkers.select_condition_kwargs(contract, values))

    def is_allowed(**values):
        return any(all(holds(each, **values) for each in group) for group in checker.__preconditions__)

    checker = icontract._checkers.find_checker(getattr(mechanisms, name.replace("-", "_")))
    values = {
        "costs": [[1, 5], [5, 1]],
        "start": [1, 0],
        "alpha": Fraction(1, 2),
        "goods": False,
        "plan": None,
    }
    given = {each: values[each] for each in inspect.signature(checker).parameters}
    assert is_allowed(**given) and not is_allowed(**{**given, "costs": [[-1, 7], [5, 1]]})
    assert is_allowed(**{**given, "costs": {"Ada": {"cook": 1, "shop": 5}, "Ben": {"cook": 5, "shop": 1}}})
    outcome = checker(**given)
    assert all(holds(each, **given, result=outcome) for each in checker.__postconditions__)
    unfair = outcome._replace(payments=(50, -50))
    assert not all(holds(each, **given, result=unfair) for each in checker.__postconditions__)


def test_icontract_cannot_add_a_condition_that_nothing_would_check():
    for decorator in (icontract.require, icontract.ensure):
        with pytest.raises(AssertionError):
            decorator(lambda costs: False)(mechanisms.anti_diagonal)
