"""A question of one's own, as a user asks it: known results, the words of the answer, sweeps and exports."""

import json
import math
import random
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
import z3

import fairspec
from fairspec._searching.result import from_document
from proofs.trusted.logic.confirming import second_opinion
from tests.oracles import oracle
from tests.proofs.search.confirming import brute_ratio
from tests.running import run

ROOT = Path(__file__).parents[2]
KNOWN, PLAIN = (f"{ROOT / 'examples' / name}.py:" for name in ("questions", "mechanism"))
LONG = {"time_limit": 600}


def text(result):
    return " ".join(str(result).split())


def replayed(folder):
    scripts = [path.read_text(encoding="ascii") for path in folder.iterdir()]
    solvers = [z3.Solver() for _ in scripts]
    for solver, script in zip(solvers, scripts, strict=True):
        solver.from_string(script)
    return {str(solver.check()) for solver in solvers} | set(map(second_opinion, scripts))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "mechanism", "where", "ratio"),
    [
        ((2, 3), KNOWN + "list_scheduling", "identical", "3/2"),
        ((2, 5), KNOWN + "longest_first", "identical", "7/6"),
        ((3, 7), KNOWN + "longest_first", "identical", "11/9"),
        ((3, 3), "min-work", None, "3"),
        ((3, 3), "anti-diagonal", None, "3/2"),
    ],
)
def test_published_ratios(size, mechanism, where, ratio):
    result = fairspec.search(*size, mechanism=mechanism, maximize="ratio", where=where, **LONG)
    assert (result.status, result.price, result.upper, result.proof) == (
        "exact",
        *[Fraction(ratio)] * 2,
        "z3",
    )
    assert brute_ratio(result, result.assignment) == result.ratio == result.price


@pytest.mark.slow
@pytest.mark.parametrize(
    ("asked", "says"),
    [
        (
            {"mechanism": KNOWN + "second_prices", "truthful": True},
            "None: the mechanism is truthful with its own payments",
        ),
        ({"mechanism": "min-work", "truthful": True}, "on paper for the step from weak monotonicity"),
        ({"conjecture": KNOWN + "the_shares_can_be_met"}, "None: the conjecture is true"),
        ({"mechanism": KNOWN + "take_turns", "maximize": KNOWN + "load_over_share"}, "is 3/2 (1.5)"),
        (
            {"fairness": "envy-free", "payments": "none", "where": "identical"},
            "Any table with no fair schedule is left out.",
        ),
        (
            {"maximize": lambda costs: 1 / (0 * costs[0][0])},
            "Empty: Z3 proved that no table of this setting gives",
        ),
    ],
)
def test_a_proof_says_what_it_is_and_both_solvers_replay_it(asked, says, tmp_path):
    result = fairspec.search(2, 3, **asked, export=tmp_path, **LONG)
    assert result.decided and says in text(result) and result.z3_size == (2, 3)
    assert replayed(tmp_path) == {"unsat"}
    assert from_document(json.loads(json.dumps(result.to_dict()))) == result


def test_an_exported_supremum_is_tight(tmp_path):
    fairspec.search(1, 2, maximize=lambda c: min(c[0][0], Fraction(7, 5)), export=tmp_path, **LONG)
    for path in tmp_path.iterdir():
        path.write_text(
            path.read_text().replace("(* (/ 7.0 5.0)", "(* 1.399").replace(":status unsat", ":status unknown")
        )
    assert "sat" in replayed(tmp_path)


def test_a_lie_is_shown_with_its_gain():
    asked = ("search", "--machines", 3, "--jobs", 3, "--mechanism", PLAIN + "cheapest_at_cost", "--truthful")
    outcome = run(*asked, "--json")
    result = from_document(json.loads(outcome.stdout))
    liar, true = result.machine, result.instance
    assert outcome.exit_code == 1 and result.other == (*true[:liar], result.lie, *true[liar + 1 :])
    won = [
        job for job, column in enumerate(zip(*result.other, strict=True)) if column.index(min(column)) == liar
    ]
    assert result.gain == sum(result.lie[job] - true[liar][job] for job in won) > 0
    assert f"machine {liar} then gains {result.gain}." in text(result)


def test_no_payments_make_the_greedy_truthful():
    result = fairspec.search(2, 2, mechanism=PLAIN + "greedy", truthful=True, **LONG)
    assert result.fault == "untruthful" and "no payments make the mechanism truthful" in text(result)


def test_both_tables_of_a_counterexample_are_shown():
    result = fairspec.search(1, 1, conjecture=lambda costs, other: other[0][0] != costs[0][0] + 17, **LONG)
    assert (result.instance, result.other) == (((0,),), ((17,),))
    assert "other job 0 machine 0 17" in text(result)


def test_a_mechanism_that_names_a_start_gets_one():
    result = fairspec.search(2, 2, mechanism=lambda costs, start: start, **LONG)
    assert result.fault == "unfair" and f"From the start {list(result.start)}" in text(result)
    assert oracle.objective(result.instance, result.start) == oracle.best(result.instance)


def test_an_answer_about_ef1_says_whether_payments_were_allowed():
    paid, unpaid = (fairspec.search(2, 3, "ef1", payments=each, **LONG) for each in (None, "none"))
    assert (paid.price, unpaid.price) == (1, math.inf)
    assert "price of fairness with payments is 1" in text(paid) and "without money is unbounded" in text(
        unpaid
    )
    assert oracle.is_fair(unpaid.instance, unpaid.assignment, [0, 0], "ef1")


def test_payments_that_the_mechanism_does_not_make_are_not_called_its_own():
    asked = {
        "fairness": "ef1",
        "mechanism": lambda c: [x.index(min(x)) for x in zip(*c, strict=True)],
        **LONG,
    }
    assert "payments can make the outcome fair" in text(fairspec.search(2, 2, **asked))
    found = text(fairspec.search(2, 2, payments="none", **asked))
    assert "is not ef1 without money" in found and "even after a job is dropped" in found


def test_a_fault_of_a_random_mechanism_is_one_draw():
    result = fairspec.search(2, 2, "none", mechanism=lambda c: [random.randrange(2), 0], exceeds=2, **LONG)
    assert result.status == "found" and "one draw" in text(result)


@pytest.mark.slow
def test_what_cannot_be_followed_has_only_the_values_that_were_seen():
    result = fairspec.search(1, 1, maximize=lambda costs: min(int(costs[0][0]), 3), time_limit=2)
    assert (result.status, result.price, result.upper) == ("unknown", None, math.inf)
    assert result.lower == result.ratio <= 3 and "rounds a cost" in result.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"truthful": True}, "truthful needs a mechanism"),
        ({"maximize": "ratio"}, "ratio needs a mechanism"),
        ({"maximize": "most"}, "FILE.py:FUNCTION or one of ratio"),
        ({"conjecture": True}, "conjecture must be FILE.py:FUNCTION, not True"),
        ({"conjecture": len, "maximize": len}, "one at a time"),
        ({"conjecture": len, "fairness": "ef1", "mechanism": len}, "one at a time"),
        ({"conjecture": len, "exceeds": 2}, "exceeds does not apply"),
        ({"maximize": "ratio", "mechanism": len, "exceeds": 2}, "give one of them"),
        ({"maximize": "ratio", "mechanism": len, "truthful": True}, "give one of maximize and truthful"),
        ({"payments": "balanced"}, "payments must be 'none', or be left out"),
        ({"payments": "none", "jobs": 20}, "the most is 10,000"),
        ({"payments": "none", "jobs": 14}, r"2\^14 \(16,384\) schedules"),
        ({"fairness": "ef2"}, "efx, none, or FILE.py:FUNCTION"),
        ({"fairness": max, "alpha": 0.5}, "means nothing for max"),
        ({"mechanism": lambda costs, initial: initial}, "a second one named start"),
        (
            {"mechanism": "min-work", "conjecture": lambda costs, assignment, payments: True},
            r"with the mechanism min-work, <lambda> must take \(costs, assignment\),",
        ),
        ({"conjecture": lambda costs, assignment: True}, r"without a mechanism, .* take \(costs\), and may"),
        ({"fairness": lambda costs: True}, r"must take \(costs, assignment\); it takes \(costs\)"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(options, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.search(**{"machines": 2, "jobs": 2, **options})


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"conjecture": lambda costs: costs[0][0] / costs[0][1] >= 0}, r"ZeroDivisionError.* write a <= 2"),
        ({"maximize": lambda costs: costs[5] if costs[0][0] == 17 else 0}, r"on \[\[17, 0\]\], .*IndexError"),
        ({"fairness": lambda costs, assignment: fairspec.spec.typo}, r"AttributeError.*, line \d+"),
    ],
)
def test_an_error_in_the_question_is_no_counterexample(asked, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.search(1, 2, **asked, **LONG)


def test_no_query_passes_for_a_proof_that_a_supremum_is_infinite(tmp_path):
    result = fairspec.search(1, 1, maximize=lambda costs: costs[0][0], export=tmp_path, **LONG)
    assert (result.price, result.proof, [*tmp_path.iterdir()]) == (math.inf, None, [])
    assert "grows without limit" in text(result) and result.ratio > 1000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("asked", "advice"),
    [
        ({"maximize": lambda costs: costs[0][0] * costs[0][1]}, "can still be tested, as a conjecture"),
        ({"conjecture": lambda costs: len([x for x in costs[0] if x > 1]) < 99}, "#fewer-paths"),
    ],
)
def test_an_unknown_says_what_to_try(asked, advice):
    result = fairspec.search(1, 40, **asked, time_limit=4)
    assert result.status == "unknown" and advice in result.notes[0]


def test_goods_are_held_by_agents_in_the_reason_too():
    assert "machine" not in text(fairspec.search(2, 2, "envy-free", goods=True, **LONG))


def test_two_notions_of_one_name_do_not_share_a_column():
    with pytest.raises(fairspec.InputError, match="two notions are called <lambda>"):
        fairspec.sweep(2, 2, [lambda costs, assignment: True, lambda costs, assignment: False])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("asked", "name"),
    [(["--truthful"], "truthful"), (["--fairness", KNOWN + "meets_the_shares"], "meets_the_shares")],
)
def test_the_alpha_of_a_mechanism_tells_cells_and_witnesses_apart(asked, name, tmp_path):
    sweep = ("search", "--machines", 2, "--jobs", 2, "--mechanism", "cyclic", "--alpha", "1/2,2/3")
    outcome = run(*sweep, *asked, "--witnesses", tmp_path)
    said = text(outcome.stdout)
    assert f"{name}, alpha 1/2" in said and f"{name}, alpha 2/3" in said and said.count("found") == 2
    assert len([*tmp_path.glob(f"*{name}-alpha-*-2x2.csv")]) == 2
    assert ("only the first table" in outcome.stderr) == (name == "truthful")


@pytest.mark.slow
def test_a_stored_cell_answers_no_other_question(tmp_path):
    store = shutil.copytree(ROOT / "tests/stored/format-1/cells", tmp_path / "cells")

    def price(**options):
        said = []
        [cell] = fairspec.sweep(3, 2, store=store, progress=lambda each: said.append(each.notice), **options)
        return cell.price, "saved earlier" in said[0]

    def proportional(costs, assignment):
        return True

    assert [price(payments="none") for _ in range(2)] == [(math.inf, False), (math.inf, True)]
    assert price(fairness=proportional) == (1, False)
    assert price() == (Fraction(4, 3), True) and len([*store.iterdir()]) == 2


@pytest.mark.slow
def test_a_sweep_takes_the_new_questions(tmp_path):
    asked = ("--mechanism", KNOWN + "list_scheduling", "--maximize", "ratio", "--where", "identical")
    outcome = run(
        "search",
        "--machines",
        2,
        "--jobs",
        "2-3",
        *asked,
        "-o",
        tmp_path / "all.csv",
        "--store",
        tmp_path / "cells",
    )
    assert outcome.exit_code == 0 and " ".join(outcome.stdout.split()).endswith("2 machines 1 3/2")
    assert "where,mechanism,maximize" in (tmp_path / "all.csv").read_text(encoding="utf-8-sig")
    assert not (tmp_path / "cells").exists()
