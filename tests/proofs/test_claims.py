"""The claims hold, reach all the verified code, and do not prove more.

`.ci/run` has cvc5 confirm the obligations for all sizes.
"""

import re
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from proofs.claims import load
from proofs.claims.checks import on_table
from proofs.diagnosis.faults import first_refutation
from proofs.hints import finding
from proofs.symbolic.examples import examples
from proofs.symbolic.numbers import formula
from proofs.symbolic.running import run_checks
from proofs.symbolic.scopes import Scope
from proofs.symbolic.subjects import Subject
from proofs.symbolic.unrolling import unroll
from proofs.tactics.proof import Lemma
from proofs.trusted.judging import functions_of
from proofs.trusted.logic import kernel
from proofs.trusted.logic.confirming import second_opinion
from proofs.trusted.logic.notation import both
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements import CLAIMS, wording_of
from proofs.trusted.verifier.contracts import contract
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.inventory import functions_in, verified_modules
from proofs.trusted.words.definitions import as_chores, is_locally_efficient, jobs
from proofs.trusted.words.variables import A, alpha, p
from tests.oracles import oracle
from tests.strategies import alphas, grid, tables, with_schedule

ROOT = Path(__file__).parents[2]


@pytest.mark.slow
@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_is_proved_for_all_sizes(name):
    (claim,) = fairspec.prove(name).claims
    assert (claim.status, claim.scope, claim.undecided) == ("proved", "all", ())
    assert claim.refuted_twins and claim.obligations > 50
    if name == "search-reductions":
        assert {(run.function, run.how) for run in claim.code} == {("case_of", "run")}
    else:
        assert claim.code[0].function == wording_of(name).code[0].__name__
        assert [run for run in claim.code if run.how == "run" or run.size != "all"] == []


@pytest.mark.slow
@pytest.mark.parametrize("name", CLAIMS)
def test_a_claims_examples_are_found_without_luck(name):
    """One that Z3 finds only by chance makes `prove` say "unknown" on some runs."""
    claim = load(name)
    wanted = [(both(*each.given.values()), {}) for each in wording_of(name).theorems.values()]
    wanted += [(~twin.statement.formula, twin.example) for twin in claim.twins]
    for (condition, own), seed in product(wanted, range(5)):
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.set(rlimit=kernel.resource_limit.get() // 10, random_seed=seed)
        solver.add(formula(unroll(condition, **{**claim.example, **own})).translate(solver.ctx))
        assert solver.check() == z3.sat


def test_every_function_of_the_verified_modules_is_reached_by_a_claim():
    verifier = Verifier(finding)
    reached = {function for name in CLAIMS for function in functions_of(wording_of(name), verifier)}
    functions = [function for module in verified_modules() for function in functions_in(module)]
    assert len(functions) > 90
    assert [function.__name__ for function in functions if function not in reached] == []


@pytest.mark.parametrize("name", CLAIMS)
def test_each_proof_is_of_a_statement_in_the_trusted_folder(name):
    assert {each.statement for each in load(name).proofs} == {*wording_of(name).theorems.values()}


def test_only_these_functions_are_certified_in_place_of_verified():
    functions = [function for module in verified_modules() for function in functions_in(module)]
    certified = [each.__name__ for each in functions if contract(each).source.is_certified]
    assert certified == ["cheapest_matching", "cheapest_placement", "best_plan", "over_one_denominator"]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in CLAIMS if not load(name).misfit(Scope(2, 2))])
def test_cvc5_confirms_the_code_at_two_by_two(name):
    findings = run_checks(load(name).checks(Scope(2, 2)))
    assert findings.paths and not findings.failure and not findings.doubts
    scripts = {each.script(): each.name for each in findings.obligations}
    assert [name for script, name in scripts.items() if second_opinion(script) != "unsat"] == []


@pytest.mark.slow
@pytest.mark.parametrize("module", verified_modules(), ids=lambda module: module.__name__)
def test_no_verified_function_fails_on_random_arguments(module):
    """If one did, the verifier would be wrong, or a claim with an open step would be called refuted."""
    subjects = map(Subject, functions_in(module))
    assert [found for each in subjects if (found := first_refutation(each, examples(each, 150)))] == []


def test_cvc5_can_disagree():
    assert second_opinion("(set-logic ALL)(declare-fun x () Int)(assert (< x 0))(check-sat)") == "sat"


@pytest.mark.slow
@pytest.mark.parametrize("name", CLAIMS)
def test_a_proof_does_not_prove_the_opposite(name):
    token = kernel.resource_limit.set(1_000_000)
    try:
        theorem = load(name).proofs[0]
        theorem()
        opposite = {"": ~next(iter(theorem.statement.then.values()))}
        with pytest.raises(kernel.UnprovedError, match="conclusion"):
            Lemma("opposite", Statement(theorem.statement.given, opposite), theorem.steps)()
    finally:
        kernel.resource_limit.reset(token)


@pytest.mark.slow
@settings(max_examples=60)
@given(with_schedule(tables(3, 4)), grid(st.integers(-9, 9), 1, 3), st.just(1) | alphas)
def test_the_definitions_for_all_sizes_agree_with_brute_force(case, paid, discount):
    table, assignment = case
    payments = [Fraction(amount) for amount in paid[0][: len(table)]]
    values = {**on_table(table), "A": assignment, "p": payments, "alpha": discount}
    for term, expected in (
        (jobs.objective(A), oracle.objective(table, assignment)),
        (jobs.welfare(A), oracle.objective(table, assignment, goods=True)),
        (jobs.is_mean_efficient(A), oracle.can_be_fair(table, assignment, "proportional")),
        (as_chores.is_mean_efficient(A), oracle.can_be_fair(table, assignment, "proportional", goods=True)),
        (jobs.is_proportional(A, p), oracle.is_fair(table, assignment, payments, "proportional")),
        (
            as_chores.is_proportional(A, p),
            oracle.is_fair(table, assignment, payments, "proportional", goods=True),
        ),
        (jobs.is_envy_free(A, p, alpha), oracle.is_fair(table, assignment, payments, "envy-free", discount)),
        (
            jobs.is_cyclic_envy_free(A, p, alpha),
            oracle.is_fair(table, assignment, payments, "cyclic", discount),
        ),
        (is_locally_efficient(A, alpha), oracle.can_be_fair(table, assignment, "envy-free", discount)),
    ):
        assert unroll(term, **values) == expected


def test_the_paper_page_names_what_exists():
    page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    tests = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", page) if f"def {name}(" not in tests] == []


def test_every_claim_has_a_row():
    lines = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8").splitlines()
    rows = "".join(line for line in lines if line.startswith("|"))
    assert [name for name in CLAIMS if f"`{name}`" not in rows] == []
