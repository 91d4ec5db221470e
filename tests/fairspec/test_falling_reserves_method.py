"""`falling-reserves` as a method: its own payments, their check, its report, its plans, and as a repair."""

import json
import random
from fractions import Fraction
from math import inf

import numpy as np
import pytest

import fairspec
from fairspec.mechanisms import falling_reserves
from impl.model.instance import Instance
from impl.scheduling.problem import Problem
from impl.scheduling.repair import make_fair
from tests.oracles import oracle
from tests.running import run
from tests.strategies import tree_table

# Each job is free on the machine before its own. So all move up, and job 0 waits for the second round.
CHAIN = [[1 if i == j else 0 if i == j - 1 else 9 for j in range(4)] for i in range(4)]


def solved(table, payments="paper"):
    start = list(range(len(table)))
    return fairspec.solve(table, method="falling-reserves", start=start, payments=payments, work_limit=1)


def test_its_own_payments_are_in_the_tables_money():
    whole, tenths = solved(CHAIN), solved([[Fraction(cost, 10) for cost in row] for row in CHAIN])
    assert whole.assignment == tenths.assignment == (0, 0, 1, 2)
    assert whole.payments == (4, 2, 1, 0) == tuple(10 * each for each in tenths.payments)
    assert (
        whole.guarantee == "The makespan is at most 2 times that of the start (the falling-reserves theorem)."
    )


@pytest.mark.parametrize("scheme", ["paper", "subsidy", "needed"])
def test_a_stored_result_is_confirmed(scheme):
    table = tree_table(random.Random(1), 15)
    document = json.loads(json.dumps(solved(table, scheme).to_dict()))
    assert len(document["repair"]["steps"]) > 1 and fairspec.check(table, document).ok


def test_other_fair_payments_are_not_its_own():
    document = {**solved(CHAIN).to_dict(), "payments": ["5", "3", "2", "1"]}
    assert "scheme" in [each.name for each in fairspec.check(CHAIN, document).claims if not each.holds]


def test_the_report_tells_the_rounds(tmp_path):
    (tmp_path / "table.json").write_text(json.dumps(CHAIN))
    (tmp_path / "start.json").write_text("[0, 1, 2, 3]")
    files = ("--start", str(tmp_path / "start.json"), "--report", str(tmp_path / "page.html"))
    assert run("solve", str(tmp_path / "table.json"), "--method", "falling-reserves", *files).exit_code == 0
    first, second = (tmp_path / "page.html").read_text(encoding="utf-8").split("<li>Round ")[1:]
    assert "2 × the starting makespan: machine 1’s bundle to machine 0," in first
    assert "1 × the starting makespan: machine 0’s bundle stays with machine 0." in second


@pytest.mark.parametrize("form", [list, np.array])
def test_a_plan_of_ones_own(form):
    outcome = falling_reserves(form(CHAIN), range(4), form([(2, 1), (1, 1)]))
    assert (outcome.assignment, len(outcome.steps), outcome.factor) == ((0, 0, 1, 2), 1, 3)
    assert oracle.is_fair(CHAIN, outcome.assignment, outcome.payments, "envy-free")
    assert falling_reserves(form(CHAIN), range(4), [(1, 2), (1, 1)]) == falling_reserves(CHAIN, range(4))


def test_a_forbidden_choice_still_ends_fair_and_confirmed():
    table = [[1, inf], [2, 1]]
    result = fairspec.solve(table, method="falling-reserves", start=[1, 1], payments="paper")
    assert result.repair.factor is None
    assert oracle.is_fair(table, result.assignment, result.payments, "envy-free")
    assert oracle.objective(table, result.assignment) < inf and fairspec.check(table, result).ok


def steep(m):
    """Each job is almost free on the next machine, so the diagonal is short and far from fair."""
    return [[100 if i == j else 1 if i == j + 1 else 140 for j in range(m)] for i in range(m)]


@pytest.mark.parametrize(("notion", "alpha"), [("envy-free", 1), ("envy-free", "9/10"), ("cyclic", 1)])
def test_lp_rounding_and_the_search_repair_with_it(notion, alpha):
    result = fairspec.solve(steep(8), notion, alpha, method="lp-rounding", work_limit=1)
    assert result.repair.mechanism == "falling-reserves" and "so at most 6 times OPT" in result.guarantee
    assert oracle.is_fair(steep(8), result.assignment, result.payments, notion, Fraction(alpha))
    problem = Problem(Instance.from_rows(steep(8)), notion, Fraction(alpha))
    assert make_fair(problem, range(8)) == solved(steep(8)).assignment != tuple(range(8))


WITHIN_TWO = """
from fairspec import spec
from fairspec.contracts import Costs, ensure, require
from fairspec.mechanisms import falling_reserves

@require(lambda costs, start: spec.is_nonnegative(costs) and spec.is_schedule(costs, start))
@require(lambda costs: len(costs) <= 5)
@ensure(lambda costs, result: spec.is_schedule(costs, result))
@ensure(lambda costs, start, result: spec.makespan(costs, result) <= 2 * spec.makespan(costs, start))
def repair(costs: Costs, start: list[int]) -> list[int]:
    return list(falling_reserves(costs, start).assignment)
"""


@pytest.mark.slow
def test_a_users_proof_knows_the_default_factor(tmp_path):
    (tmp_path / "mine.py").write_text(WITHIN_TWO)
    assert fairspec.prove(str(tmp_path / "mine.py")).ok
