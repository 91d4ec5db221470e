"""No statement takes a word from outside the base, or speaks of a call that the code may not allow."""

import inspect
import json
import subprocess
import sys

import pytest

from proofs.trusted.base import ROOT
from proofs.trusted.statements import CLAIMS, wording_of
from proofs.trusted.verifier import calling, contracts


def recording(module, name):
    """Each use from now on: the function, what was made of it, and the module that was being imported."""
    original, uses = getattr(module, name), []

    def recorded(function, *arguments, **options):
        frame = inspect.currentframe()
        while frame.f_code.co_name != "<module>":
            frame = frame.f_back
        made = original(function, *arguments, **options)
        uses.append((function, made, frame.f_globals["__name__"].rpartition(".")[2].replace("_", "-")))
        return made

    setattr(module, name, recorded)
    return uses


def concluded(formula):
    """The formula, and the parts of it that are no premise."""
    yield formula
    for part in {"and": formula.arguments, "=>": formula.arguments[1:]}.get(formula.head, ()):
        yield from concluded(part)


def survey():
    """It must see the statements being imported, so it needs a process of its own."""
    meanings, calls = recording(contracts, "meaning"), recording(calling, "calling")
    wordings = {claim: wording_of(claim) for claim in CLAIMS}
    found = {"words": [f"{each.__module__}.{each.__name__}" for each, _, _ in meanings], "calls": []}
    for function, call, claim in calls:
        if contracts.contract(function).is_definition:
            theorems, code = wordings[claim]
            parts = [part for each in theorems.values() for x in each.then.values() for part in concluded(x)]
            allowed = any(part is call.requires for part in parts)
            given = [callee for each in theorems.values() for callee in calling.called_in(each.given)]
            found["calls"].append((f"{claim}: {function.__name__}", allowed, function in (*code, *given)))
    return found


@pytest.fixture(scope="module")
def found():
    script = f"import json; from {__name__} import survey; print(json.dumps(survey()))"
    return json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT))


def test_each_word_of_a_statement_is_defined_in_the_base(found):
    assert "impl.spec.terms.are_paced_terms" in found["words"]
    assert [word for word in found["words"] if not word.startswith("impl.spec.")] == []


def test_a_claim_concludes_that_each_call_of_a_definition_is_allowed(found):
    """Its result is a term whether or not the arguments meet its preconditions."""
    assert "verdicts: loads_in_money" in [call for call, _, _ in found["calls"]]
    assert [call for call, is_allowed, _ in found["calls"] if not is_allowed] == []


def test_a_claim_verifies_each_definition_that_it_calls(found):
    assert [call for call, _, is_verified in found["calls"] if not is_verified] == []
