"""The thirteen claims hold, by two solvers, and their proofs do not prove more."""

import re
from fractions import Fraction
from pathlib import Path

import cvc5
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from proofs.claim import Scope, on_table
from proofs.claims import CLAIMS, load
from proofs.execution import agreement
from proofs.execution.obligations import second_opinion
from proofs.execution.running import run_checks
from proofs.execution.unrolling import unroll
from proofs.logic import kernel
from proofs.theory.definitions import is_locally_efficient, jobs
from proofs.theory.lemmas.goods import gives_fair_shares, has_the_mean_value
from proofs.theory.tactics import Lemma, Statement, queries
from proofs.theory.variables import A, alpha, p
from proofs.verifying import closed_theorem
from tests import oracle
from tests.strategies import alphas, grid, tables, with_schedule

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_is_proved_for_all_sizes(name):
    (claim,) = fairspec.prove(name).claims
    assert (claim.status, claim.scope, claim.undecided) == ("proved", "all", ())
    assert claim.refuted_twins and claim.obligations > 50
    assert all(run.paths for run in claim.code) and claim.code[0].function not in agreement.DEFINITIONS


@pytest.mark.parametrize("name", CLAIMS)
def test_cvc5_confirms_every_step_and_the_code_at_two_by_two(name):
    claim = load(name)
    scripts = dict(map(reversed, queries(*map(closed_theorem, claim.theorems))))
    scripts |= {each.script(): each.name for each in run_checks(claim.checks(Scope(2, 2))).obligations}
    assert len(scripts) > 20
    assert [name for script, name in scripts.items() if second_opinion(cvc5, script) != "unsat"] == []


def test_cvc5_can_disagree():
    assert second_opinion(cvc5, "(set-logic ALL)(declare-fun x () Int)(assert (< x 0))(check-sat)") == "sat"


@pytest.mark.parametrize("name", CLAIMS)
def test_a_proof_does_not_prove_the_opposite(name):
    token = kernel.resource_limit.set(1_000_000)
    try:
        theorem = load(name).theorems[0]
        theorem()
        opposite = {"": ~next(iter(theorem.statement.then.values()))}
        with pytest.raises(kernel.UnprovedError, match="conclusion"):
            Lemma("opposite", Statement(theorem.statement.given, opposite), theorem.steps)()
    finally:
        kernel.resource_limit.reset(token)


@settings(max_examples=60)
@given(with_schedule(tables(3, 4)), grid(st.integers(-9, 9), 1, 3), st.just(1) | alphas)
def test_the_definitions_for_all_sizes_agree_with_brute_force(case, paid, discount):
    table, assignment = case
    payments = [Fraction(amount) for amount in paid[0][: len(table)]]
    values = {**on_table(table), "A": assignment, "p": payments, "alpha": discount}
    received = [-amount for amount in payments]
    for term, expected in (
        (jobs.objective(A), oracle.objective(table, assignment)),
        (jobs.welfare(A), oracle.objective(table, assignment, goods=True)),
        (jobs.is_mean_efficient(A), oracle.can_be_fair(table, assignment, "proportional")),
        (has_the_mean_value(A), oracle.can_be_fair(table, assignment, "proportional", goods=True)),
        (jobs.is_proportional(A, p), oracle.is_fair(table, assignment, payments, "proportional")),
        (
            gives_fair_shares(A, p),
            oracle.is_fair(table, assignment, received, "proportional", goods=True),
        ),
        (jobs.is_envy_free(A, p, alpha), oracle.is_fair(table, assignment, payments, "envy-free", discount)),
        (
            jobs.is_cyclic_envy_free(A, p, alpha),
            oracle.is_fair(table, assignment, payments, "cyclic", discount),
        ),
        (is_locally_efficient(A, alpha), oracle.can_be_fair(table, assignment, "envy-free", discount)),
    ):
        assert unroll(term, **values) == expected


def test_every_checked_definition_belongs_to_a_claim():
    assert {name for claim in CLAIMS for name in load(claim).definitions} == set(agreement.DEFINITIONS)


def test_the_paper_page_names_what_exists():
    page = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    tests = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", page) if f"def {name}(" not in tests] == []
    assert [name for name in CLAIMS if f"`{name}`" not in page] == []
