"""The auction as a method: its own payments, their check, its report, and its use as a repair."""

import json
import random
from fractions import Fraction
from math import inf

import pytest

import fairspec
from impl.model.instance import Instance
from impl.scheduling.problem import Problem
from impl.scheduling.repair import make_fair
from tests.oracles import oracle
from tests.running import run
from tests.strategies import with_fast_machines

HALF = Fraction(1, 2)
TABLE = [["0.9", "0.9", "0.9"], [3, 1, 3], [3, 3, 1]]


def solved(table=TABLE, payments="paper"):
    start = list(range(len(table)))
    return fairspec.solve(table, method="auction", alpha=HALF, start=start, payments=payments, work_limit=1)


def scheme_of(document, table=TABLE):
    (assertion,) = [each for each in fairspec.check(table, document).claims if each.name == "scheme"]
    return assertion


def test_its_own_payments_are_in_the_tables_money():
    result = solved()
    assert (result.assignment, result.payments) == ((0, 1, 0), (Fraction(21, 20), HALF, 0))
    assert result.guarantee == "The makespan is at most 21/10 times that of the start (the auction theorem)."
    assert "by the formula of the auction mechanism" in " ".join(str(result).split())


@pytest.mark.parametrize("scheme", ["paper", "subsidy", "balanced"])
def test_a_stored_result_is_confirmed(scheme):
    table = with_fast_machines(random.Random(1), 16)
    document = json.loads(json.dumps(solved(table, scheme).to_dict()))
    assert any(step["kind"] == "raise" for step in document["repair"]["steps"])
    assert fairspec.check(table, document).ok and scheme_of(document, table).holds


@pytest.mark.parametrize(
    ("change", "holds", "detail"),
    [
        # These payments are fair too, but leave out the levels.
        ({"payments": ["0.9", "0.5", "0"]}, False, "it is 1.05, not 0.9"),
        ({"assignment": [0, 0, 2]}, False, "another schedule"),
        ({"repair": {"start": [0, 0, 0]}}, False, "another schedule"),
        ({"alpha": "1"}, False, "alpha below 1"),
        ({"repair": None}, None, "depend on its start"),
    ],
)
def test_an_altered_result_is_not_confirmed(change, holds, detail):
    assertion = scheme_of({**solved().to_dict(), **change})
    assert assertion.holds is holds and detail in assertion.detail


def test_a_forbidden_choice_still_ends_fair_and_confirmed():
    table = [[1, inf], [1, 1]]
    result = solved(table)
    assert (result.assignment, result.repair.factor) == ((0, 1), None)
    assert oracle.is_fair(table, result.assignment, result.payments, "envy-free", HALF)
    assert scheme_of(result, table).holds


def test_the_report_tells_the_steps(tmp_path):
    (tmp_path / "table.json").write_text(json.dumps(TABLE))
    (tmp_path / "start.json").write_text("[0, 1, 2]")
    files = ("--start", str(tmp_path / "start.json"), "--report", str(tmp_path / "page.html"))
    assert (
        run("solve", str(tmp_path / "table.json"), "--method", "auction", "--alpha", "1/2", *files).exit_code
        == 0
    )
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page.count("goes up a level") == 1 and "stays with machine 0. This is done 3 times." in page
    assert "quotes less: machine 1’s bundle to machine 1." in page


@pytest.mark.parametrize(
    ("notion", "alpha", "factor", "theorem"),
    [
        ("envy-free", HALF, "21/10", "the auction theorem"),
        ("envy-free", "9/10", "3", "the falling-reserves theorem"),
        ("envy-free", 1, "3", "the falling-reserves theorem"),
        ("ef1", 1, "3", "the falling-reserves theorem"),
        ("efx", 1, "3", "the falling-reserves theorem"),
        ("cyclic", HALF, "127/64", "Theorem 9"),
        ("cyclic", "99/100", "3", "the falling-reserves theorem"),
    ],
)
def test_the_guarantee_names_the_least_factor(notion, alpha, factor, theorem):
    guarantee = fairspec.solve([[1, 2]] * 7, notion, alpha).guarantee
    assert f"at most {factor} times OPT" in guarantee and f"({theorem})" in guarantee


def chain(m):
    """Each job is almost free on the next machine, so the diagonal is short and far from fair."""
    return [[100 if i == j else 1 if i == j + 1 else 140 for j in range(m)] for i in range(m)]


def test_lp_rounding_repairs_with_the_auction():
    result = fairspec.solve(chain(8), "envy-free", HALF, method="lp-rounding", work_limit=1)
    assert result.repair.mechanism == "auction" and "so at most 21/5 times OPT" in result.guarantee
    assert oracle.is_fair(chain(8), result.assignment, result.payments, "envy-free", HALF)


def test_the_search_repairs_with_the_auction():
    problem = Problem(Instance.from_rows(chain(8)), "envy-free", HALF)
    assert make_fair(problem, range(8)) == solved(chain(8)).assignment != tuple(range(8))
