"""How terms are given, refused, stored and checked."""

import json
import pickle
from datetime import timedelta
from fractions import Fraction
from math import inf

import numpy as np
import pandas as pd
import pytest

import fairspec
from tests.running import run
from tests.seeded_tables import household

TEXT = "person,cook,wash,shop\nAda,50,20,60\nBen,80,25,40\nCleo,60,30,45\n"
TABLE = fairspec.Instance.from_rows(
    [[50, 20, 60], [80, 25, 40], [60, 30, 45]], ["Ada", "Ben", "Cleo"], ["cook", "wash", "shop"]
)
FLAGS = (
    *("--portion", "Cleo=1/3", "--busy", "Ada=7.5", "--max-jobs", "Ada=3", "--max-jobs", "2"),
    *("--min-jobs", "1", "--copies", "wash=3", "--pin", "wash (2)=Ben"),
)
KEYWORDS = {
    "portions": {"Cleo": 1 / 3},
    "busy": [7.5, 0, 0],
    "max_jobs": [3, 2, 2],
    "min_jobs": 1,
    "copies": {1: 3},
    "pinned": {"wash (2)": "Ben"},
}


@pytest.fixture
def path(tmp_path):
    (tmp_path / "table.csv").write_text(TEXT)
    return tmp_path / "table.csv"


def test_flags_keywords_and_columns_give_the_same_result(path, tmp_path):
    result = fairspec.solve(TABLE, **KEYWORDS)
    assert result.jobs == ("cook", "wash (1)", "wash (2)", "wash (3)", "shop") and result.assignment[2] == 1
    assert result.terms.portions == (1, 1, Fraction(1, 3)) and result.to_dict()["format"] == 2
    assert json.loads(run("solve", path, *FLAGS, "--json").stdout) == result.to_dict()
    listed = tmp_path / "listed.csv"
    listed.write_text(
        "person,cook,wash,shop,FTE,most\nAda,50,20,60,,3\nBen,80,25,40,1,2\nCleo,60,30,45,1/3,9\ntimes,1,3,1,,\n"
    )
    sources = ("--portion-from", "FTE", "--max-jobs-from", "most", "--copies-from", "times")
    rest = ("--busy", "Ada=7.5", "--max-jobs", "Cleo=2", "--min-jobs", "1", "--pin", "wash (2)=Ben")
    assert json.loads(run("solve", listed, *sources, *rest, "--json").stdout) == result.to_dict()


@pytest.mark.parametrize("name", ["result.json", "result.csv"])
def test_a_saved_result_brings_its_terms_to_check(path, tmp_path, name):
    stored = json.loads(run("solve", path, *FLAGS, "--json", "-o", tmp_path / name).stdout)
    report = json.loads(run("check", path, tmp_path / name, "--json").stdout)
    assert (report["status"], report["terms"], report["objective"]) == (
        "confirmed",
        stored["terms"],
        stored["objective"],
    )
    assert run("check", path, tmp_path / name, "--fairness", "proportional", *FLAGS).exit_code == 0


def test_a_saved_csv_keeps_its_terms_under_a_title_and_in_a_frame(path, tmp_path):
    (result := fairspec.solve(TABLE, **KEYWORDS)).save(saved := tmp_path / "result.csv")
    assert fairspec.check(TABLE, pd.read_csv(saved)).terms == result.terms
    saved.write_text("Our plan\n\n" + saved.read_text())
    assert json.loads(run("check", path, saved, "--json").stdout)["terms"] == result.to_dict()["terms"]


def test_terms_that_change_nothing_are_not_stored():
    result = fairspec.solve(TABLE, portions=1, busy={"Ada": 0}, min_jobs=0, max_jobs=inf, pinned={}, copies=1)
    assert result == fairspec.solve(TABLE) and result.to_dict()["terms"] == {}


def test_the_name_of_a_job_stands_for_its_copies():
    assert fairspec.solve(TABLE, copies={"wash": 2}, pinned={"wash": "Cleo"}).assignment[1:3] == (2, 2)
    report = fairspec.check(
        TABLE, {"Ada": ["wash", "cook", "wash"], "Ben": ["shop", "wash"]}, copies={"wash": 3}
    )
    assert report.loads == (90, 65, 0)
    with pytest.raises(
        fairspec.InputError, match="'wash' has 2 copies, but the assignment lists it more often"
    ):
        fairspec.check(TABLE, {"Ada": ["wash"] * 3, "Ben": ["shop", "cook"]}, copies={"wash": 2})


def test_a_copy_never_takes_the_name_of_another_job():
    jobs = fairspec.solve({"Ada": {"a": 1, "a (1)": 2}}, copies={"a": 2}).jobs
    assert len(set(jobs)) == 3 and jobs[2] == "a (1)"


def test_a_pin_changes_no_share_as_a_forbidden_pair_does():
    pinned = fairspec.solve([[10, 10], [30, 10]], pinned={0: 0})
    assert (pinned.shares, fairspec.solve([[10, 10], [inf, 10]]).shares) == ((10, 20), (10, 10))


def test_busy_is_read_like_the_costs(tmp_path):
    (path := tmp_path / "hours.csv").write_text("person,a,b\nAda,1:00:00,0:30:00\nBen,1:00:00,0:30:00\n")
    assert json.loads(run("solve", path, "--busy", "Ada=1h30", "--json").stdout)["terms"]["busy"] == [
        "5400",
        "0",
    ]
    assert "must be a duration" in run("solve", path, "--busy", "Ada=2").stderr
    assert fairspec.solve(fairspec.read(path), busy={"Ben": timedelta(minutes=1)}).terms.busy == (0, 60)


@pytest.mark.parametrize(
    ("cell", "text", "outcome"),
    [
        ("1.200,50 €", "1.200", "can be read in two ways"),
        ("1.200,50 €", "1.200,00", "1200"),
        ("€5", "$5", "an amount in €"),
        ("5", "30 min", "a plain number"),
        ("5 min", "1:30", "can be read in two ways"),
    ],
)
def test_busy_is_never_guessed(tmp_path, cell, text, outcome):
    (path := tmp_path / "table.csv").write_text(
        f"person;a;b\nAda;{cell};{cell}\nBen;{cell};{cell}\n", "utf-8"
    )
    done = run("solve", path, "--chores", "--busy", f"Ada={text}", "--json")
    assert (
        outcome in done.stderr if done.exit_code else json.loads(done.stdout)["terms"]["busy"][0] == outcome
    )


def test_terms_may_come_from_pandas():
    frame = pd.DataFrame([[5, 2], [8, 3], [1, 9]], index=[2, 0, 1])
    terms = fairspec.solve(frame, portions=pd.Series({0: 1, 1: 1, 2: 0.5})).terms
    assert terms.portions == (Fraction(1, 2), 1, 1)
    terms = fairspec.solve(
        TABLE, max_jobs=pd.Series([1, None, 2], dtype="Int64"), pinned=pd.Series([np.nan, "Ben", None])
    ).terms
    assert (terms.max_jobs, terms.pinned) == ((1, None, 2), (None, 1, None))
    minutes = np.array([[1, 2], [3, 4]], dtype="m8[m]")
    assert fairspec.solve(minutes, busy=minutes[0]).terms.busy == (60, 120)
    assert fairspec.read([4, 6], machines=pd.Series({"fast": 2, "slow": 1})).rows() == [[2, 3], [4, 6]]
    with pytest.raises(fairspec.InputError, match="for speeds, give a dict"):
        fairspec.read([4, 6], machines=[2, 1])


def test_the_order_of_flags_drops_no_wish(path):
    pins = ["--pin", "wash (2)=Cleo"], ["--pin", "wash=Ada"]
    for first, second in (pins, pins[::-1]):
        result = json.loads(run("solve", path, "--copies", "wash=3", *first, *second, "--json").stdout)
        assert result["assignment"][1:4] == [0, 2, 0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--portion", "Cleo=1/2", "--portion", "Cleo=1/3"], "lists the machine 'Cleo' twice"),
        (["--max-jobs", "2", "--max-jobs", "3"], "--max-jobs is given twice for everyone"),
        (["--pin", "Ada=cook"], "with the job first"),
        (["--pin", "cok=Ada"], "did you mean 'cook'?"),
    ],
)
def test_a_slip_in_a_flag_is_named(path, flags, message):
    outcome = run("solve", path, *flags)
    assert outcome.exit_code == 2 and message in outcome.stderr


def test_check_can_require_fairness_without_money_of_a_plan_in_the_tables_words(tmp_path):
    (table := tmp_path / "rooms.csv").write_text("flatmate,attic,loft,den\nAda,5,6,4\nBen,4,7,3\n")
    (plan := tmp_path / "plan.csv").write_text("room,flatmate\nattic,Ada\nloft,Ada\nden,Ada\n")
    asked = ("check", table, plan, "--goods", "--fairness", "ef1")
    assert (run(*asked).exit_code, run(*asked, "--payments", "none").exit_code) == (0, 1)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"portions": {"Zoe": 1}}, "portions has 'Zoe', which is neither a machine's name"),
        ({"portions": {"Ben": 0}}, "the portion of 'Ben' must be above zero"),
        ({"portions": {"Ben": "half"}}, "the portion of 'Ben' must be a number"),
        ({"portions": [1, 2]}, "portions has 2 entries, but the table has 3 machines"),
        ({"portions": {"Ben": 1, 1: 2}}, "portions lists the machine 'Ben' twice"),
        ({"busy": {"Ada": -1}}, "busy of 'Ada' must not be negative"),
        ({"busy": {"Ada": inf}}, "busy of 'Ada' must be a number"),
        ({"busy": {"Ada": timedelta(minutes=30)}}, "like the table's costs it must be a plain number"),
        ({"max_jobs": {"Cleo": -1}}, "max_jobs of 'Cleo' must be a whole number of at least 0, not -1"),
        ({"min_jobs": 1.5}, "min_jobs of 'Ada' must be a whole number"),
        ({"min_jobs": True}, "min_jobs of 'Ada' must be a number"),
        ({"copies": {"wash": -1}}, "copies of 'wash' must be a whole number of at least 0"),
        ({"copies": 0}, "every job has 0 copies"),
        ({"copies": {"wash": 10**9}}, "999,999,999 more jobs, and the limit is 1,000,000"),
        ({"pinned": {"iron": "Ada"}}, "pinned has 'iron', which is neither a job's name"),
        ({"pinned": {"cook": "Zoe"}}, "pinned, for 'cook', has 'Zoe'"),
        ({"pinned": "Ada"}, "pinned must be a list"),
        ({"ties": "odd"}, "ties must be one of even, cheapest"),
        (
            {"method": "anti-diagonal", "portions": [1, 1, 2]},
            "anti-diagonal cannot honour portions; use auto or exact",
        ),
        ({"method": "lp-rounding", "max_jobs": 1}, "lp-rounding cannot honour max_jobs"),
        ({"method": "min-work", "payments": "none"}, "min-work needs payments"),
        ({"start": [0, 0, 0], "max_jobs": 2}, "in the start, 'Ada' has 3 jobs, but may have at most 2"),
        (
            {"method": lambda costs: [0, 1, 2], "pinned": {"cook": "Ben"}},
            "'cook' is on 'Ada', but is pinned to 'Ben'",
        ),
        ({"method": lambda costs: [0, 0, 1], "payments": "none"}, "is not proportional without money"),
    ],
)
def test_a_bad_term_is_named(keywords, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.solve(TABLE, **keywords)


def test_a_mechanism_takes_copies():
    assert len(fairspec.solve(TABLE, method="anti-diagonal", copies={"wash": 2}).assignment) == 4


PARTLY = {"Ada": {"cook": 1, "wash": 1, "shop": 1}, "Ben": {"cook": inf, "wash": inf, "shop": 1}}


@pytest.mark.parametrize(
    ("table", "keywords", "conflict", "reason"),
    [
        (
            TABLE,
            {"max_jobs": [1, 1, 0]},
            "max_jobs",
            "Ada, Ben and Cleo may have at most 2 tasks together .*there are 3",
        ),
        (TABLE, {"min_jobs": 2}, "min_jobs", "must have at least . tasks together .*there are only 3"),
        (
            TABLE,
            {"min_jobs": {"Ben": 2}, "max_jobs": 1},
            "min_jobs max_jobs",
            "Ben must have at least 2 tasks .* at most 1",
        ),
        (
            TABLE,
            {"max_jobs": 1, "pinned": [0, 0, None]},
            "max_jobs pinned",
            "Ada .* the pins .*: cook and wash",
        ),
        (
            TABLE,
            {"min_jobs": {"Ben": 2}, "pinned": [0, 0, None]},
            "min_jobs pinned",
            "Ben .* the pins leave only 1: shop",
        ),
        (PARTLY, {"max_jobs": {"Ada": 1}}, "max_jobs", "the forbidden pairs leave nobody else for 2"),
        (PARTLY, {"pinned": {"cook": "Ben"}}, "pinned", "cook is pinned to Ben, but the table forbids"),
        (
            TABLE,
            {"pinned": [1, 2, 0]},
            "pinned fairness",
            "Fairness is the obstacle.* the pins can be made proportional",
        ),
        (
            [[1], [1]],
            {"payments": "none"},
            "fairness payments",
            "is proportional without money.*--payments needed",
        ),
    ],
)
def test_terms_in_conflict_are_named(table, keywords, conflict, reason):
    with pytest.raises(fairspec.NoSchedule, match=reason) as raised:
        fairspec.solve(table, **keywords)
    refusal = pickle.loads(pickle.dumps(raised.value))
    assert refusal.proved and refusal.conflict == tuple(conflict.split())


def test_limits_that_only_a_chain_of_moves_can_meet_are_met():
    table = [[1 if job in (i, i + 1) else inf for job in range(40)] for i in range(40)][::-1]
    for limit in ("min_jobs", "max_jobs"):
        assert fairspec.solve(table, work_limit=1, **{limit: 1}).assignment == tuple(range(39, -1, -1))


def test_the_command_exits_1_if_none_exists_and_3_if_that_is_unknown(path, tmp_path):
    outcome = run("solve", path, "--max-jobs", 0, "--json", "-o", tmp_path / "out.csv")
    assert json.loads(outcome.stdout)["conflict"] == ["max_jobs"] and not (tmp_path / "out.csv").exists()
    assert outcome.exit_code == 1 and "at most 0 tasks" in outcome.stderr
    np.savetxt(large := tmp_path / "large.csv", household(12, 150, 1), "%d", ",")
    outcome = run("solve", large, "--fairness", "envy-free", "--payments", "none", "--time-limit", 1e-6)
    assert outcome.exit_code == 3 and "unknown" in outcome.stderr


@pytest.mark.parametrize(
    ("change", "refuted"),
    [
        ({"portions": [1, 1, 1]}, "objective"),
        ({"busy": {"Ben": 500}}, "objective"),
        ({"max_jobs": 1}, "terms"),
        ({"pinned": {"wash (2)": "Ada"}}, "terms"),
    ],
)
def test_a_result_is_refuted_under_other_terms(change, refuted):
    report = fairspec.check(TABLE, fairspec.solve(TABLE, **KEYWORDS), **change)
    assert refuted in [claim.name for claim in report.claims if claim.holds is False]


def test_a_bound_without_money_is_no_bound_with_it():
    table = [[10, 10, 10, 10], [30, 30, 30, 30]]
    stored = fairspec.solve(table, payments="none").to_dict()
    assert stored["objective"] == "60" and fairspec.check(table, stored).ok
    assert not fairspec.check(table, stored | {"scheme": "balanced"}).ok
    assert not fairspec.check(table, stored | {"payments": [1, -1], "shares": None}).ok


def test_a_bound_within_limits_is_no_bound_without_them():
    table = [[10, 10, 10, 10], [30, 30, 30, 30]]
    stored = fairspec.solve(table, max_jobs=2).to_dict()
    assert (
        next(claim.name for claim in fairspec.check(table, stored, max_jobs=3).claims if not claim.holds)
        == "bound"
    )


def test_weights_say_nothing_of_portions():
    table = [[3] * 30] * 2
    stored = fairspec.solve(table, method="min-work").to_dict()
    claims = {"assignment": stored["assignment"], "bound": "45", "certificate": stored["certificate"]}
    assert fairspec.check(table, claims).ok and not fairspec.check(table, claims, portions=9).ok
