"""What the terminal, a notebook and the report say, in the table's own words."""

import html
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import fairspec
from impl.model.instance import LeftOut
from tests.oracles import oracle
from tests.running import run

PATH = Path(__file__).parents[2] / "examples" / "chores.csv"
CHORES = fairspec.read(PATH)


def words(shown):
    return " ".join(str(shown).split())


def text_of(markup):
    return words(html.unescape(re.sub("<[^>]*>", " ", markup.split("</head>")[-1])))


@pytest.fixture
def views(tmp_path):
    """The terminal's text, a notebook's and the report's."""

    def of(result):
        result.save_report(tmp_path / "report.html")
        page = (tmp_path / "report.html").read_text(encoding="utf-8")
        return words(result), text_of(result._repr_html_()), text_of(page)

    return of


@pytest.mark.parametrize("scheme", ["balanced", "needed", "none", "subsidy", "paper"])
def test_every_view_says_when_no_money_is_needed(views, scheme):
    result = fairspec.solve(CHORES, payments=scheme, cents=True)
    assert any(result.payments) == (scheme in ("balanced", "paper"))
    for shown in views(result):
        assert "No money is needed" in shown
        for money in ("--payments needed", "pay", "cents"):
            assert (money in shown) == any(result.payments)


def test_by_default_nobody_pays_unless_fairness_takes_it():
    uneven = {"Ada": {"cook": 2}, "Ben": {"cook": 3}}
    assert fairspec.solve(CHORES).payments == (0, 0, 0) and "pays" not in run("solve", PATH).stdout
    assert (fairspec.solve(uneven).payments, fairspec.solve(uneven, "none").payments) == ((1, -1), (0, 0))


def test_every_view_says_what_was_left_out_briefly_and_as_text(views):
    name = "<b>Badge</b>\x1b[2J"
    notes = [LeftOut("row", f"note {k}", f"reason {k // 100}") for k in range(5000)]
    table = replace(CHORES, left_out=(LeftOut("column", name, "it is an ID"), *notes))
    result = fairspec.solve(table, copies={"dishes": 2})
    report = fairspec.check(table, result)
    for shown in (*views(result), words(report), text_of(report._repr_html_())):
        assert r"1 column of the table was left out: <b>Badge</b>\x1b[2J (it is an ID)." in shown
        assert "5,000 rows of the table were left out: note 0, note 1," in shown and len(shown) < 5000
    for stored in (result.to_dict()["left_out"], report.to_dict()["left_out"]):
        assert stored[0] == {"kind": "column", "name": name, "reason": "it is an ID"} and len(stored) == 5001
    assert not any("left out" in shown for shown in views(fairspec.solve(CHORES)))


def test_no_view_says_so_when_money_is_needed(views):
    for shown in views(fairspec.solve({"Ada": {"cook": 2}, "Ben": {"cook": 3}}, payments="needed")):
        assert "No money" not in shown and "Ben pays Ada 1." in shown


def test_the_report_speaks_to_the_participants_before_the_mathematics(views):
    opening, rest = views(fairspec.solve(CHORES, payments="balanced", cents=True))[2].split("The mathematics")
    assert opening.startswith("Who does what 3 people, 6 tasks Ada cooking, dishes Ben")
    assert "Cleo pays Ben 7.78." in opening and "costs 70 and receives 14.44, and" in opening
    assert not re.search("machine|makespan|Theorem|OPT|≈14.44", opening) and "Theorem 1" in rest


@pytest.mark.parametrize(
    ("corner", "size"),
    [("grader \\ duty", "2 graders, 2 duties"), ("TA", "2 TAs, 2 tasks"), ("", "2 people, 2 tasks")],
)
def test_the_headings_give_the_words(corner, size):
    assert run("solve", "-", input=f"{corner},essay,quiz\nAda,1,2\nBen,2,1\n").stdout.startswith(size)


def test_every_view_shows_the_terms_and_the_objective_under_them(views):
    table = {"Ada": {"dishes": 10, "bins": 5}, "Ben": {"dishes": 10, "bins": 5}}
    terms = {"portions": {"Ben": 0.5}, "busy": {"Ben": 2}, "copies": {"dishes": 4}, "pinned": {"bins": "Ben"}}
    result = fairspec.solve(table, **terms)
    shown = views(result)
    for each in (*shown, words(fairspec.check(table, result))):
        assert "Portions: 0.5 for Ben; 1 for the rest. Already busy: 2 for Ben." in each
        assert "Pinned: bins to Ben." in each and "Largest total per portion (makespan) 34" in each
        assert "Ben 15 2 0.5 34" in each and "dishes (1)" not in each
    assert all("dishes ×3" in each for each in shown)
    assert (
        "Ben does work that costs 15, and so bears exactly a fair share of 15 (1/3 of the whole)." in shown[2]
    )


def test_the_report_promises_only_what_the_notion_gives(views):
    page = views(fairspec.solve({"Ada": {"cook": 2}, "Ben": {"cook": 3}}, "ef1", payments="none"))[2]
    assert "once the costliest of their own tasks is set aside" in page and "Ada envies Ben by 2." in page
    assert "fair share" not in page


def test_check_cannot_hide_the_terms_that_a_result_brings(tmp_path):
    for name in ("out.json", "out.csv"):
        run("solve", PATH, "--portion", "Cleo=1/100", "-o", tmp_path / name)
        shown = words(run("check", PATH, tmp_path / name).stdout)
        assert "brings terms of its own" in shown and "0.01 for Cleo" in shown and "the terms above" in shown
    assert "terms" not in str(fairspec.check(CHORES, fairspec.solve(CHORES)))
    assert "brings" not in str(fairspec.check(CHORES, [0] * 6, portions=[1, 1, 2]))


def test_check_answers_both_questions_when_ada_does_everything():
    outcome = run("check", PATH, "-", "--fairness", "efx", input="[0, 0, 0, 0, 0, 0]")
    loads, as_it_stands, with_money, _ = re.split(r"\n\w.*\?\n", outcome.stdout)
    assert outcome.exit_code == 0 and "Ada 220 Ben 0 Cleo 0" in words(loads)
    assert as_it_stands.count(" NO ") == with_money.count(" yes ") == 5
    assert "efx yes Ben pays Ada 70; Cleo pays Ada 70" in words(with_money)


@pytest.mark.parametrize("goods", [False, True])
def test_both_answers_agree_with_brute_force(goods):
    noise, seen = np.random.default_rng(0), set()
    for _ in range(40):
        table, assignment = noise.integers(0, 9, (3, 5)).tolist(), noise.integers(0, 3, 5).tolist()
        report = fairspec.check(table, assignment, goods=goods)
        for notion, verdict in report.verdicts.items():
            as_it_stands = oracle.is_fair(table, assignment, [0] * 3, notion, 1, goods)
            needed, stored = verdict.needed_payments, report.to_dict()["verdicts"][notion]
            assert verdict.holds_without_money is stored["holds_without_money"] is as_it_stands
            assert (verdict.witness_without_money is None) == as_it_stands
            assert (needed is not None) == oracle.can_be_fair(table, assignment, notion, 1, goods)
            if needed:
                assert oracle.is_fair(table, assignment, needed, notion, 1, goods)
                assert sum(needed) == 0 and any(needed) != as_it_stands
                assert tuple(map(Fraction, stored["needed_payments"])) == needed
            seen.add((as_it_stands, verdict.holds))
    assert len(seen) == 3
