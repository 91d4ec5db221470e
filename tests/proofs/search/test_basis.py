"""An answer says what it rests on, and two solvers can replay Z3's part of that."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
import z3

import fairspec
from fairspec._searching.result import from_document
from impl.mechanisms.catalogue import MECHANISMS
from proofs.search import basis
from proofs.search.deadline import Z3Deadline
from proofs.search.price.bracketing import PriceSearch
from proofs.search.setting import SearchSetting
from proofs.trusted.logic.confirming import second_opinion
from proofs.trusted.statements import CLAIMS
from tests.running import run

LONG = {"time_limit": 600}


def text(result):
    return " ".join(str(result).split())


def cheapest(costs):
    return [column.index(min(column)) for column in zip(*costs, strict=True)]


def test_the_size_that_z3_saw_is_named():
    result = fairspec.search(3, 1000, "envy-free", exceeds="5/3", **LONG)
    assert (result.proof, result.z3_size, result.claims) == ("z3", (3, 3), ("search-reductions",))
    assert "reduced 3×3 tables" in text(result) and "the claim search-reductions" in text(result)
    assert from_document(json.loads(json.dumps(result.to_dict()))) == result


def test_a_borrowed_ceiling_is_not_called_z3():
    search = PriceSearch(SearchSetting(3, 4, "efx"))
    search._borrow_ceiling(Z3Deadline.after(600))
    assert search.ceiling == (Fraction(5, 3), "z3-envy-free")
    rests_on = basis.of_ceiling(search.setting, search.ceiling.proof)
    assert rests_on == ((3, 3), ("search-reductions",), ())
    assert {replayed(query.script) for query in search.queries()} == {("unsat", "unsat")}


def test_what_is_on_paper_says_so():
    assert "on paper" in text(fairspec.search(1, 3))
    built_in = fairspec.search(2, 5, mechanism="anti-diagonal", **LONG)
    assert (built_in.z3_size, built_in.on_paper) == ((2, 2), ("merging jobs for a mechanism",))
    assert "own payments are not examined" in text(built_in)


def test_only_the_upper_bound_of_a_bracket_rests_on_a_theorem():
    result = fairspec.search(8, 8, "envy-free", alpha="1/2", time_limit=0.01)
    assert (result.status, result.upper, result.z3_size) == ("bounds", 2, None)
    assert "The upper bound rests on the claim auction" in text(result)


def test_a_theorem_for_a_stricter_notion_needs_the_reductions():
    assert basis.of_ceiling(SearchSetting(9, 9), "anti-diagonal") == (None, ("anti-diagonal",), ())
    assert basis.of_ceiling(SearchSetting(5, 5, "efx"), "min-work").claims == (
        "min-work",
        "search-reductions",
    )


def test_prove_has_every_claim_that_an_answer_can_cite():
    theorems = (each.theorem_for(goods) for each in MECHANISMS.values() for goods in (False, True))
    proofs = ["z3", *(theorem.claim for theorem in theorems if theorem)]
    cited = {
        claim
        for proof in proofs
        for goods in (False, True)
        for claim in basis.of_ceiling(SearchSetting(3, 3, goods=goods), proof).claims
    }
    assert "auction" in cited and cited <= set(CLAIMS)


def test_a_users_mechanism_rests_on_z3_alone():
    result = fairspec.search(2, 3, mechanism=cheapest, **LONG)
    assert (result.z3_size, result.claims, result.on_paper) == ((2, 3), (), ())
    assert "all real 2×3 tables" in text(result)


def test_a_stored_cell_claims_no_more_than_it_recorded():
    [file] = (Path(__file__).parents[2] / "stored/format-1/cells").iterdir()
    stored = json.loads(file.read_text(encoding="utf-8"))["result"]
    cell = from_document(stored)
    assert stored.items() <= cell.to_dict().items()
    assert cell.z3_size is None and "does not name" in text(cell)


def replayed(script):
    solver = z3.Solver()
    solver.from_string(script)
    return str(solver.check()), second_opinion(script)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("asked", "files"),
    [
        ({"machines": 3, "jobs": 9, "fairness": "envy-free"}, 1),
        ({"machines": 2, "jobs": 3, "fairness": "efx", "goods": True}, 2),
        ({"machines": 2, "jobs": 2, "where": lambda c: all(3 <= x <= 4 for row in c for x in row)}, 4),
        ({"machines": 2, "jobs": 2, "where": lambda c: c[0][0] < 0}, 1),
        ({"machines": 2, "jobs": 2, "mechanism": cheapest, "exceeds": 2}, 5),
        ({"machines": 2, "jobs": 2, "mechanism": "anti-diagonal", "exceeds": "3/2"}, None),
    ],
)
def test_both_solvers_replay_an_export(asked, files, tmp_path):
    assert fairspec.search(**asked, export=tmp_path, **LONG).decided
    scripts = [path.read_text(encoding="ascii") for path in tmp_path.iterdir()]
    assert len(scripts) == (files or len(scripts))
    assert {replayed(script) for script in scripts} == {("unsat", "unsat")}


def test_an_exported_query_is_tight(tmp_path):
    fairspec.search(3, 3, "envy-free", export=tmp_path, **LONG)
    [script] = (path.read_text(encoding="ascii") for path in tmp_path.iterdir())
    lower = script.replace("(/ 5.0 3.0)", "1.666").replace(":status unsat", ":status sat")
    assert replayed(lower) == ("sat", "sat")


def test_an_answer_without_a_proof_leaves_no_older_query_behind(tmp_path):
    asked = ("search", "--machines", 2, "--jobs", 2, "--export", tmp_path)
    assert run(*asked).exit_code == 0 and list(tmp_path.iterdir())
    assert "No query is exported" in run(*asked, "--exceeds", 1.2).stdout and not list(tmp_path.iterdir())
    assert "not a sweep" in run(*asked, "--fairness", "ef1,efx").stderr
