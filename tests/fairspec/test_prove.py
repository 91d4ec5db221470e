"""`fairspec prove` and `fairspec.prove` as a user meets them."""

import dataclasses
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from math import inf

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

import fairspec
from fairspec._proving import runs
from impl.runtime.processes import worker
from proofs.claims import load
from proofs.claims.claim import Twin
from proofs.examining import can_hold
from proofs.tactics.proof import Lemma
from proofs.trusted.logic.notation import for_any, implies, there_is
from proofs.trusted.logic.statement import Statement
from proofs.trusted.statements import CLAIMS
from proofs.trusted.words.definitions import maps_into
from proofs.trusted.words.variables import S, c, k, m, p, pi
from tests.oracles import oracle
from tests.running import run
from tests.strategies import normalized_tables, tables, with_forbidden_pairs


def timeless(document):
    return {**document, "claims": [{**claim, "seconds": 0} for claim in document["claims"]]}


def test_the_command_and_the_library_agree(capfd):
    report = fairspec.prove("goods-normalized", machines=2, jobs=2)
    assert capfd.readouterr() == ("", "")
    outcome = run("prove", "goods-normalized", "--machines", 2, "--jobs", 2, "--json")
    assert outcome.exit_code == 0 and "goods-normalized" in outcome.stderr
    assert timeless(json.loads(outcome.stdout)) == timeless(report.to_dict())
    assert report and report.claims[0].scope == "2×2" and "<table" in report._repr_html_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        report.claims = ()


def test_one_size_skips_what_does_not_apply():
    report = fairspec.prove(machines=2, jobs=1)
    assert report.ok and {claim.scope[:3] for claim in report.claims} == {"2×1"}
    families = {"lower-bound", "goods-impossibility", "envy-chain", "few-jobs"}
    assert {*dict(report.skipped)} >= families | {"counting-bound", "exact-search"}
    assert sorted([*dict(report.skipped), *(claim.id for claim in report.claims)]) == sorted(CLAIMS)
    assert len(report.claims) >= 15


@pytest.mark.slow
@pytest.mark.parametrize(("machines", "jobs"), [(1, 2), (2, 3)])
def test_every_claim_that_applies_holds_with_more_jobs_than_machines(machines, jobs):
    assert fairspec.prove(machines=machines, jobs=jobs).ok


def test_one_size_says_what_was_fixed_and_where_no_code_ran():
    report = fairspec.prove("cyclic", "normalized", machines=3, jobs=3)
    assert [row[2:4] for row in report._table()[1]] == [["3×3, α = 2/3", "run at 3×3"], ["3×3", "-"]]


@pytest.mark.slow
def test_the_rounds_are_within_the_limit_on_paths_at_three_machines():
    (claim,) = fairspec.prove("envy-free-rounds", machines=3, jobs=3).claims
    assert claim.status == "proved" and claim.code[0].size == "3×3"


@pytest.mark.slow
def test_workers_give_the_same_report_even_if_one_is_killed(monkeypatch):
    started, popen = [], subprocess.Popen

    def kill_the_first(*arguments, **options):
        started.append(popen(*arguments, **options))
        if len(started) == 1:
            os.kill(started[0].pid, signal.SIGTERM)
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", kill_the_first)
    names = ["goods-impossibility", "mean-efficiency"]
    together = fairspec.prove(names, workers=2, resource_limit=10_000_000)
    assert len(started) == 3
    assert together.ok and timeless(together.to_dict()) == timeless(fairspec.prove(*names).to_dict())
    assert None not in [each.returncode for each in started]


def test_a_claim_whose_workers_all_die_is_unknown_with_the_reason(monkeypatch):
    monkeypatch.setattr(worker, "_BOOT", "raise SystemExit(7)")
    outcome = run("prove", "cyclic", "auction", "--workers", 2)
    assert outcome.exit_code == 3 and "0 of 2 claims proved" in outcome.stdout
    assert " ".join(outcome.stdout.split()).count("its process ended with status 7") == 2


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="a pool runs a function from standard input only by fork")
def test_workers_start_from_standard_input_and_in_a_users_pool_and_take_the_limit():
    program = """
import multiprocessing, fairspec

def doubts(limit):
    report = fairspec.prove("goods-impossibility", "envy-unbounded", workers=2, resource_limit=limit)
    return [claim.undecided[0] for claim in report.claims]

with multiprocessing.get_context("fork").Pool(1) as pool:
    print(*pool.apply(doubts, [1]), sep="\\n")
"""
    done = subprocess.run([sys.executable, "-"], input=program, capture_output=True, text=True, timeout=300)
    assert (done.stderr, done.stdout.count("Z3 answered unknown")) == ("", 2)


@pytest.mark.slow
@pytest.mark.parametrize("options", [["lower-bound"], ["anti-diagonal", "--machines", 2, "--jobs", 2]])
def test_a_query_that_reaches_the_limit_is_unknown(options):
    outcome = run("prove", *options, "--resource-limit", 20)
    assert (
        outcome.exit_code == 3 and "undecided" in outcome.stdout and "0 of 1 claim proved" in outcome.stdout
    )


def test_what_cvc5_cannot_decide_is_named(monkeypatch):
    arguments = ["prove", "cyclic", "--machines", 1, "--jobs", 1, "--solver", "cvc5"]
    assert "both Z3 and cvc5" in run(*arguments).stdout
    monkeypatch.setattr(runs, "second_opinion", lambda *_: "unknown")
    outcome = run(*arguments)
    assert outcome.exit_code == 3 and "cvc5 answered unknown at 'cyclic" in outcome.stdout


def test_cvc5_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "cvc5", None)
    outcome = run("prove", "lower-bound", "--solver", "cvc5")
    assert outcome.exit_code == 2 and 'pip install ".[cvc5]"' in outcome.stderr


def prove_restated(monkeypatch, lemmas, twins=()):
    """`mean-efficiency`, with these in place of its theorems."""
    claim = dataclasses.replace(load("mean-efficiency"), proofs=lemmas, twins=twins, sizes=[(1, 1)])
    monkeypatch.setattr("proofs.claims.mean_efficiency.checks.CLAIM", claim)
    theorems = {each.name: each.statement for each in lemmas}
    monkeypatch.setattr("proofs.trusted.statements.mean_efficiency.THEOREMS", theorems)
    return fairspec.prove("mean-efficiency").claims[0]


@pytest.mark.slow
def test_a_vacuous_theorem_and_a_true_twin_are_not_proved(monkeypatch):
    vacuous = Lemma("vacuous", Statement({"never": m < m}, {"anything": m == 7}), lambda _: [])
    assert prove_restated(monkeypatch, [vacuous], [Twin("true", Statement({}, {"": m == m}))]).undecided == (
        "the hypotheses of 'vacuous' were not shown to be satisfiable",
        "the too-strong twin 'true' was not refuted",
    )


@pytest.mark.slow
def test_a_false_theorem_is_refuted_with_a_table(monkeypatch):
    false = Lemma("false", Statement({}, {"": (c(0, 0) != 7) | (2 * c(1, 1) != 3)}), lambda _: [])
    table = prove_restated(monkeypatch, [false]).counterexample.instance
    assert (table[0][0], table[1][1]) == (7, Fraction(3, 2))


def test_a_claim_without_theorems_is_not_proved(monkeypatch):
    claim = prove_restated(monkeypatch, [])
    assert claim.status == "unknown" and "it states no theorem" in claim.undecided[0]


@pytest.mark.parametrize(
    "impossible",
    [
        for_any(pi, lambda pi: pi(0) < m),
        for_any(pi, lambda pi: implies(maps_into(pi, 1, m), pi(1) < m)),
        for_any(pi, lambda pi: maps_into(pi, m, m)),
        for_any(pi, lambda pi: implies(maps_into(pi, m, m) & (k == m), pi(k) < m)),
        for_any(S, lambda S: implies((k == m) & S(m - 1), S(k))),
        for_any(p, lambda p: implies(k == m, p(k) == p(m - 1))),
        there_is(p, lambda p: p(k) != p(m)),
    ],
)
def test_a_quantified_function_is_not_narrowed_to_the_machines(impossible):
    assert not can_hold(impossible & (k == m), {"m": 2})
    assert can_hold(~impossible & (k == m), {"m": 2})


def test_contracts_hold_under_optimisation():
    script = "from impl.mechanisms.anti_diagonal import anti_diagonal; anti_diagonal([[-1]])"
    outcome = subprocess.run(
        [sys.executable, "-O", "-c", script], capture_output=True, text=True, check=False
    )
    assert "ViolationError" in outcome.stderr and "is_nonnegative" in outcome.stderr


@pytest.mark.slow
def test_the_report_says_how_each_function_is_tied():
    report = fairspec.prove("anti-diagonal")
    (claim,) = report.to_dict()["claims"]
    assert claim["code"][0] == {"function": "anti_diagonal", "size": "all", "paths": 1, "how": "verified"}
    assert {"settle_pair", "loads", "is_mean_efficient"} < {each["function"] for each in claim["code"]}
    assert "Verified from their source, for all sizes:" in repr(report)
    assert "at these sizes only: anti_diagonal (2×2)" in repr(
        fairspec.prove("anti-diagonal", machines=2, jobs=2)
    )


@pytest.mark.slow
def test_the_text_counts_many_functions_and_names_the_certified_one():
    report = fairspec.prove("envy-free-rounds")
    verified = [each for each in report.to_dict()["claims"][0]["code"] if each["how"] == "verified"]
    assert f"for all sizes: {len(verified)} functions, which the JSON names." in repr(report)
    assert "by a verified check: cheapest_matching." in repr(report)


@pytest.mark.slow
def test_export_writes_every_obligation_and_keeps_other_files(tmp_path):
    folder = tmp_path / "new" / "goods-normalized"
    folder.mkdir(parents=True)
    for name in ("99999-stale.smt2", "mine.smt2"):
        (folder / name).write_text("")
    (claim,) = fairspec.prove("goods-normalized", export=folder.parent).claims
    (folder / "mine.smt2").unlink()
    files = sorted(folder.iterdir())
    assert len(files) == claim.obligations
    for file in files[::5]:
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.from_string(text := file.read_text(encoding="ascii"))
        assert solver.check() == z3.unsat and "(set-info :status unsat)" in text


@pytest.mark.slow
@settings(max_examples=15)
@given(tables(3, 3) | normalized_tables() | with_forbidden_pairs(tables(3, 3)), st.booleans())
def test_an_instance_against_brute_force(table, goods):
    report = fairspec.prove(instance=table, goods=goods)
    values = report.instance
    assert report.ok, report
    assert values.optimum == oracle.best(table, goods=goods)
    assert values.proportional_optimum == oracle.best(table, "proportional", goods=goods)
    assert oracle.objective(table, values.optimal_assignment, goods) == values.optimum
    assert oracle.can_be_fair(table, values.proportional_assignment, "proportional", goods=goods)
    assert len(report.claims) + len(report.skipped) == len(CLAIMS)


def test_the_papers_instances_are_recognised():
    report = fairspec.prove("lower-bound", instance=fairspec.generate("lower-bound", 3, 4, epsilon="1/10"))
    assert report.ok and report.instance.ratio == Fraction(29, 20)
    report = fairspec.prove(instance=fairspec.generate("goods-impossibility", 3, 3), goods=True)
    assert report.ok and "goods-impossibility" not in dict(report.skipped)
    assert report.instance.ratio is None and "infinite" in str(report)


@pytest.mark.parametrize(
    "options", [{"instance": [[1] * 200] * 20}, {"instance": [[3, 4], [4, 3]], "resource_limit": 1}]
)
def test_an_instance_beyond_the_limits_is_unknown(options):
    report = fairspec.prove(**options)
    assert report.status == "unknown" and report.to_dict()["instance"]["optimum"] is None


@pytest.mark.parametrize(
    ("claims", "options", "message"),
    [
        (["anti_diagonal"], {}, "must be one of mean-efficiency, anti-diagonal"),
        ([3], {}, "must be a list"),
        ([], {"machines": 2}, "needs both"),
        ([], {"machines": 0, "jobs": 2}, "at least 1"),
        ([], {"machines": 99, "jobs": 2}, "at most 8 machines"),
        ([], {"machines": 2, "jobs": 2, "instance": [[1]]}, "not both"),
        ([], {"goods": True}, "no instance"),
        ([], {"solver": "yices"}, "z3, cvc5"),
        ([], {"resource_limit": 2**32}, "at most"),
        ([], {"workers": 0}, "at least 1"),
        ([], {"progress": True}, "must be a function"),
        ([], {"export": __file__}, "it is a file"),
        (["lower-bound"], {"machines": 3, "jobs": 2}, "as many jobs"),
        (["normalized"], {"instance": [[1, 2], [1, 1]]}, "equal row sums"),
        (["anti-diagonal"], {"instance": [[1, inf], [1, 1]]}, "forbidden"),
    ],
)
def test_bad_input_names_its_cause(claims, options, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.prove(*claims, **options)
