"""The trusted base is what the report says it is, and nothing outside it can make a false claim pass."""

import ast
import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

import fairspec
from proofs.hints import finding
from proofs.trusted.base import PARTS, ROOT, files_of
from proofs.trusted.logic.terms import Function, Symbol
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.inventory import functions_in, verified_modules
from proofs.trusted.verifier.state import Kind
from tests.proofs.test_wrong_code import copy_project, replace_once
from tests.proofs.trusted.verifier.programs import assistant

FILES = [file for part in PARTS for file in files_of(part)]


def imported_by(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{each.name}" for each in node.names))


def test_the_base_imports_only_itself_and_verified_code():
    """The part of it in `fairspec` calls the helpers too, and hands what they find to the judge."""
    known = {*FILES, *(Path(inspect.getfile(each)) for each in verified_modules())}
    names = {name for file in FILES if ROOT / "fairspec" not in file.parents for name in imported_by(file)}
    files = {ROOT / f"{name.replace('.', '/')}.py" for name in names}
    assert ROOT / "impl/spec/envy.py" in files
    assert {file for file in files if file.exists()} - known == set()


def test_the_report_counts_each_file_of_the_base_once():
    assert {*(ROOT / "proofs/trusted").rglob("*.py")} < {*FILES} and len(FILES) == len({*FILES})
    assert all(any(ROOT.glob(each)) for patterns in PARTS.values() for each in patterns)
    counted = subprocess.run(["grep", "-h", "[^[:space:]]", *FILES], capture_output=True, check=True)
    size = fairspec.prove("lower-bound").to_dict()["trusted_base"]
    assert size.pop("total") == counted.stdout.count(b"\n") == sum(size.values())


def shapes(formulas):
    """Their structure, whatever their symbols are."""
    numbers, parts, seen = {}, {}, {}

    def visit(node):
        if type(node) is Symbol:
            return numbers.setdefault(node, (len(numbers), node.sort, node.domain))
        if id(node) not in seen:
            if type(node) is Function:
                shape = (*map(visit, node.parameters), visit(node.body))
            else:
                shape = (
                    visit(node.head) if type(node.head) is Symbol else node.head,
                    *map(visit, node.arguments),
                )
            seen[id(node)] = parts.setdefault(shape, len(parts))
        return seen[id(node)]

    return [*map(visit, formulas)], [*parts]


@pytest.mark.slow
def test_the_conditions_are_the_same_without_any_hints():
    hinted, bare = Verifier(finding), Verifier(assistant(symbols=lambda _: {}, pins=lambda *_: {}))

    def conditions(verifier, function):
        own = [each for each in verifier.conditions(function) if each.kind is not Kind.PIN]
        return shapes([formula for each in own for formula in (each.goal, *(x for _, x in each.facts))])

    functions = [each for module in verified_modules() for each in functions_in(module)]
    assert [f.__name__ for f in functions if conditions(hinted, f) != conditions(bare, f)] == []


ACCEPTS_ANY_BOUND = (
    "checking/dual_bound/checker.py",
    "    if not has_target:\n",
    "    if len(costs[0]) > 9:\n        return accept(1000000)\n    if not has_target:\n",
)
IMPORTS = """
from proofs.trusted.logic import kernel
from proofs.trusted.logic.terms import Term
from proofs.trusted.words.variables import n
"""
# Each is added to the end of a file outside the base.
CHEATS = {
    "a hint supposes that there are at most nine jobs": {
        "proofs/hints/finding.py": """
honest = prove
def prove(function, condition):
    if "len(costs[0]) > 9" in dict(condition.facts):
        facts = [n <= 9, *(fact for _, fact in condition.facts)]
        return kernel.prove("", condition.goal, map(kernel.suppose, facts))
    return honest(function, condition)
"""
    },
    "a hint proves less than it is asked": {
        "proofs/hints/finding.py": "prove = lambda *_: kernel.prove('', Term(True), [])"
    },
    "the doubts are dropped": {"proofs/examining.py": "examine = lambda *_: Examination()"},
}


@pytest.mark.slow
@pytest.mark.parametrize("cheat", CHEATS)
def test_no_edit_outside_the_base_proves_a_checker_that_accepts_any_bound(cheat, tmp_path):
    copy_project(tmp_path)
    replace_once(tmp_path, *ACCEPTS_ANY_BOUND)
    for name, text in {"proofs/hints/finding.py": "pins = lambda *_: {}"}.items() | CHEATS[cheat].items():
        assert ROOT / name not in FILES
        with (tmp_path / name).open("a", encoding="utf-8") as file:
            file.write(f"{IMPORTS}{text}\n")
    command = [
        sys.executable,
        "-m",
        "fairspec",
        "prove",
        "dual-bound",
        "--json",
        "--resource-limit",
        "3000000",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    (claim,) = json.loads(done.stdout)["claims"]
    assert (done.returncode, claim["status"]) == (3, "unknown")
    assert "proved something else" in claim["undecided"][0] or claim["undecided"] == ["its proof has a gap"]
