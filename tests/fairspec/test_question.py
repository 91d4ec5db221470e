"""In `check` the flags are the question, and the file is only an answer, to be checked in full."""

import json
import re
import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import fairspec
from fairspec import _terms
from impl.model.instance import LeftOut
from tests.running import run

SWAPPED = {"Ida": {"mop": 7, "iron": 2}, "Jo": {"mop": 2, "iron": 7}}
EQUAL = {"Ida": {"mop": 4, "iron": 4, "dust": 4}, "Jo": {"mop": 4, "iron": 4, "dust": 4}}
ROTA = "machine,job{}\nIda,mop{}\nIda,iron{}\nJo,dust{}\n"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def checked(table, answer, *flags):
    Path("table.json").write_text(json.dumps(table))
    return run(
        "check", "table.json", "-", *flags, input=answer if isinstance(answer, str) else json.dumps(answer)
    )


def advice(outcome):
    assert outcome.exit_code == 2 and not outcome.stdout
    return shlex.split(re.search(r"give (.*) \(in Python", outcome.stderr)[1])


@pytest.mark.parametrize(
    ("table", "easier", "flags"),
    [
        (SWAPPED, {"alpha": "2/7"}, ["--alpha", "2/7"]),
        (SWAPPED, {"goods": True}, ["--goods"]),
        (EQUAL, {"terms": {"portions": [2, 1]}}, ["--portion", "Ida=2"]),
        (EQUAL, {"terms": {"copies": {"dust": 2}}, "assignment": [0, 0, 1, 1]}, ["--copies", "dust=2"]),
    ],
)
@pytest.mark.parametrize("asked", [{"fairness": "envy-free"}, {"payments": "none"}])
def test_a_file_cannot_make_the_question_easier(table, easier, flags, asked):
    plain = {"assignment": [0, 0, 1][-len(table["Jo"]) :], "payments": [0, 0], "fairness": "envy-free"}
    question = [word for name, value in asked.items() for word in (f"--{name}", value)]
    assert (checked(table, plain, *question).exit_code, checked(table, plain | easier).exit_code) == (1, 0)
    assert advice(checked(table, plain | easier, *question)) == flags
    assert checked(table, plain | easier, *question, *flags).exit_code == 0
    with pytest.raises(fairspec.InputError, match="another question"):
        fairspec.check(table, plain | easier, **asked)


@pytest.mark.parametrize("ending", ["json", "csv"])
def test_one_message_names_every_flag_that_is_missing(ending):
    table = {"Ida O'Neil": {"mop up": "1 h", "a=b": "20 min"}, "Jo": {"mop up": "2 h", "a=b": "5 min"}}
    terms = {"portions": [1 / 3, 1], "busy": ["1.25", 0], "min_jobs": 1, "max_jobs": {"Jo": 3}}
    terms |= {"copies": {"a=b": 3}, "pinned": {"a=b (2)": "Jo"}}
    fairspec.solve(table, "ef1", goods=True, **terms).save(saved := Path(f"saved.{ending}"))
    flags = advice(checked(table, saved.read_text(), "--fairness", "ef1"))
    assert len(flags) == 13 and checked(table, saved.read_text(), "--fairness", "ef1", *flags).exit_code == 0


def test_a_flag_never_loses_to_the_file_in_silence():
    relaxed = {"assignment": [0, 1], "payments": [0, 0], "fairness": "envy-free", "alpha": "2/7"}
    assert checked(SWAPPED, relaxed, "--alpha", 1).exit_code == 1
    assert fairspec.check(SWAPPED, relaxed, fairness="proportional").alpha == 1
    for flag, other in (("--chores", "--goods"), ("--goods", "--chores")):
        outcome = checked(SWAPPED, {"assignment": [0, 1], "goods": other == "--goods"}, flag)
        assert outcome.exit_code == 2 and f"give {other}" in outcome.stderr
    limited = {"assignment": [0, 0, 1], "terms": {"max_jobs": [1, 3], "pinned": {"dust": "Jo"}}}
    report = fairspec.check(EQUAL, limited, max_jobs={"Ida": 2}, pinned={"mop": "Ida"})
    assert (report.terms.max_jobs, report.terms.pinned) == ((2, 3), (0, None, 1))
    assert [each.detail.split("give ")[1] for each in report.claims if not each.holds] == ["--max-jobs Ida=1"]
    copied = fairspec.solve(EQUAL, copies={"mop": 2}, pinned={"dust": "Jo"}).to_dict()
    assert advice(checked(EQUAL, copied, "--copies", "mop=3"))[-2:] == ["--copies", "mop=2"]


@pytest.mark.parametrize(
    "claim",
    [
        {"needs_money": False},
        {"rounded": {"payments": ["0.67", "-0.33", "-0.34"], "fair": True, "shortfall": 0}},
    ],
)
def test_a_file_that_names_no_notion_speaks_of_the_one_that_is_asked(claim):
    answer = {"assignment": [0], "payments": ["2/3", "-1/3", "-1/3"], **claim}
    report = fairspec.check([[1]] * 3, answer, fairness="envy-free")
    assert [each.name for each in report.claims if not each.holds] == list(claim)
    assert "no fairness is claimed" in " ".join(str(fairspec.check([[1]] * 3, answer)).split())


def test_a_table_of_money_is_not_made_chores_by_the_file():
    bids = {"Ida": {"boat": "$900"}, "Jo": {"boat": "$400"}}
    assert advice(checked(bids, {"assignment": [1], "goods": False}, "--fairness", "ef1")) == ["--chores"]


@pytest.mark.parametrize("key", ["payments", "shares", "transfers", "rounded"])
def test_other_payments_excuse_nothing_in_the_file(key):
    table = {"Ida": {"mop": 1, "iron": 9}, "Jo": {"mop": 9, "iron": 3}}
    true, other = (
        fairspec.solve(each, payments="balanced", cents=True).to_dict() for each in (table, SWAPPED)
    )
    assert checked(table, true, "--payments", "none").exit_code == 0
    assert checked(table, true | {key: other[key]}, "--payments", "none").exit_code == 1


@pytest.mark.parametrize(
    ("columns", "status", "message"),
    [
        ((",load", ",8", ",", ",4"), 0, "decimals agree"),
        ((",load,exact_payment", ",3,", ",,", ",4,"), 1, "load for Ida is 8, not 3"),
        ((",share", ",5", ",", ",6"), 1, "share for Ida is 6, not 5"),
        ((",cost,payment", ",4,2", ",3,", ",4,-2"), 1, "cost for Ida is 4, not 3"),
        ((",payment,rounded_payment", ",1/3,0.34", ",,", ",-1/3,-0.33"), 1, "changed the sum"),
        ((",payment,payment", ",2,1", ",,", ",-2,-2"), 1, "is 2, not 1"),
        ((",payment", ",2 min", ",", ",-2 min"), 2, "not in the unit of the table"),
        ((",load,load", ",8,3", ",,", ",4,4"), 1, "load (column 4) for Ida is 8, not 3"),
        ((",minutes,payment", ",1,0", ",1,", ",1,0"), 2, "'minutes' would be ignored"),
        (("", ",7", "", ""), 2, "'column 3' would be ignored"),
        ((",portion", ",2", ",1", ",1"), 2, "two values for 'Ida'"),
        ((",copy_of", ",iron", ",mop", ",dust"), 2, "'mop' is not a copy of 'iron'"),
        ((",pinned_to", ",Jo\n,,Ida", ",", ","), 2, "on a row without a job"),
        ((",time,load", ",18:00,heavy", ",7:30,", ",,light"), 0, "the column 'time' and the column 'load'."),
        ((",load", ",eight", ",", ",4"), 2, "'eight' is not a number"),
        ((",day,ID", ",Mon,1", ",Tue,2", ",,3"), 0, "own word: the column 'day' and the column 'id'."),
    ],
)
@pytest.mark.parametrize("flags", [[], ["--payments", "none"]])
def test_every_column_is_checked_refused_or_named(columns, status, message, flags):
    outcome = checked(EQUAL, ROTA.format(*columns), *flags)
    assert outcome.exit_code == status and message in " ".join(outcome.output.split())


@pytest.mark.parametrize(("load", "status"), [("123456789", 0), ("1.2345679E+8", 0), ("123456788", 1)])
def test_a_long_figure_must_be_right_to_its_last_digit(load, status):
    assert checked({"Ida": {"mop": 123456789}}, f"machine,job,load\nIda,mop,{load}\n").exit_code == status


@pytest.mark.parametrize(
    ("claims", "status"),
    [
        ({"objective": 8, "makespan": 1}, 1),
        ({"share": [1, 1]}, 2),
        ({"table": "week 12"}, 0),
        ({"table": [[1, 1, 1]] * 2}, 2),
        ({"figures": []}, 2),
        ({"rate": 0}, 2),
        ({"payments": [0, 0], "transfers": 0}, 2),
        ({"certificate": {"kind": "weights", "weights": [0, 0]}}, 1),
        ({"bound": 8, "certificate": {"kind": "exact-search", "target": 99}}, 2),
        ({"repair": {"start": [0, 0, 1], "factor": 1}}, 2),
        ({"repair": {"mechanism": "anti-diagonal", "start": [0, 0, 1]}}, 0),
        ({"repair": {"mechanism": "anti-diagonal", "start": [0, 0, 1], "factor": 50}}, 1),
        ({"repair": {"mechanism": "anti-diagonal", "start": [0, 1, 1]}}, 1),
        ({"repair": {"mechanism": "anti-diagonal", "start": [0, 0, 1], "steps": []}}, 1),
        ({"repair": {"mechanism": "anti-diagonal", "start": [0, 0, 1]}, "method": "normalized"}, 1),
        ({"repair": {"mechanism": "anti-diagonal", "start": [0, 0, 1]}, "goods": True}, 1),
        ({"machines": ["machine 1", "machine 0"]}, 1),
    ],
)
def test_every_key_is_checked_or_refused(claims, status):
    assert checked(EQUAL, {"assignment": [0, 0, 1], **claims}).exit_code == status


def test_what_cannot_be_recomputed_is_never_called_confirmed():
    document = fairspec.solve(EQUAL, method="anti-diagonal").to_dict()
    report = fairspec.check(EQUAL, document | {"status": "solver-optimal", "notes": ["It is the only one."]})
    assert report.ok and set(report.not_checked) == {"method", "guarantee", "notes", "audited", "status"}
    assert not set(report.not_checked) & {each.name for each in report.claims}
    assert report.to_dict()["not_checked"] == list(report.not_checked)
    for shown in (str(report), report._repr_html_()):
        assert "Not checked" in shown and "Every other claim" in shown


def test_what_was_left_out_is_confirmed_only_of_the_same_file():
    table = replace(fairspec.read(EQUAL), left_out=(LeftOut("column", "Badge", "it is an ID"),))
    result = fairspec.solve(table)
    assert "left_out" in {each.name for each in fairspec.check(table, result).claims if each.holds}
    assert "left_out" in fairspec.check(table, result.to_dict() | {"left_out": []}).not_checked


@pytest.mark.parametrize(
    ("unit", "heading", "amount", "status"),
    [
        (" €", "Payment (EUR)", 2, 0),
        (" €", "payment ($)", 2, 2),
        (" €", "payment (cents)", 2, 2),
        (" €", "payment (min)", 2, 2),
        ("", "payment (paid by the person)", 2, 2),
        ("", "payment in minutes", 2, 0),
        (" min", "payment in minutes", 2, 0),
        (" min", "payment [h]", 2, 1),
        (" min", "payment (min)", 120, 1),
        (" min", "payment (€)", 120, 2),
    ],
)
def test_a_unit_in_the_heading_of_the_payments_is_read_or_refused(unit, heading, amount, status):
    table = {name: {job: f"{cost}{unit}" for job, cost in row.items()} for name, row in EQUAL.items()}
    rota = ROTA.format(f",{heading}", f",{amount}", ",", f",-{amount}")
    assert checked(table, rota, "--chores", "--fairness", "proportional").exit_code == status


def test_a_file_cannot_choose_the_rate_at_which_it_pays():
    transfers = [{"payer": "jo", "receiver": "ida", "amount": "0.02"}]
    cheap = {"assignment": [0, 0, 1], "payments": [2, -2], "rate": "1/100", "transfers": transfers}
    assert "rate" in fairspec.check(EQUAL, cheap).not_checked
    for flags in (["--fairness", "ef1"], ["--rate", "€1"]):
        assert advice(checked(EQUAL, cheap, *flags)) == ["--rate", "0.01"]
    agreed = fairspec.check(EQUAL, cheap, fairness="ef1", rate="0.01")
    assert agreed.ok and not agreed.not_checked
    assert fairspec.check(EQUAL, cheap | {"rate": None}, rate=3).status == "refuted"


def test_each_row_of_a_copied_job_must_keep_to_its_pin():
    rota = "machine,job,pinned_to,copy_of\nIda,mop,Jo,mop\nIda,mop,Ida,mop\nJo,iron,,iron\nJo,dust,,dust\n"
    assert "two values for 'mop'" in checked(EQUAL, rota).stderr


def coprime(count):
    return [f"1/{10**900 + k}" for k in range(count)]


@pytest.mark.parametrize(
    "claims",
    [
        {"payments": coprime(400)},
        {"bound": 1, "certificate": {"kind": "weights", "weights": coprime(400)}},
        {
            "payments": [0] * 400,
            "transfers": [{"payer": "machine 0", "receiver": "machine 1", "amount": x} for x in coprime(399)],
        },
    ],
    ids=["payments", "weights", "transfers"],
)
def test_a_huge_common_denominator_is_refused(claims):
    with pytest.raises(fairspec.InputError, match=r"common denominator of .* 4,000 digits more"):
        fairspec.check([[1]] * 400, {"assignment": [0], **claims})


@pytest.mark.parametrize("scheme", ["needed", "balanced", "subsidy", "paper"])
@pytest.mark.parametrize("fairness", ["proportional", "envy-free"])
def test_no_scheme_needs_any_of_the_digits_that_the_limit_allows(scheme, fairness, monkeypatch):
    monkeypatch.setattr("fairspec._shared.options._MAX_DIGITS_IN_ALL", 0)
    table = [[Fraction(7**40 + 11**38 * ((i * j) % 5), 3**50) for j in range(2)] for i in range(7)]
    portions = [Fraction(10**12 + k, 13**11) for k in range(7)]
    result = fairspec.solve(table, fairness, payments=scheme, portions=portions, rate="1/17")
    assert any(result.payments) and fairspec.check(table, result).ok


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["json", "csv"])
def test_payments_may_be_as_long_as_the_portions_make_them(ending):
    table = [[3 + (i * j + i) % 7 for j in range(4)] for i in range(5)]
    portions = [Fraction(10**900 + k, 10**900 + 7 * k + 1) for k in range(5)]
    result = fairspec.solve(table, "envy-free", portions=portions, cents=True, work_limit=1)
    result.save(saved := Path(f"saved.{ending}"))
    assert max(map(len, result.to_dict()["payments"])) > 5000
    assert checked(table, saved.read_text()).exit_code == 0
    with pytest.raises(fairspec.InputError, match=r"has more than 4,0.. digits"):
        fairspec.check(table, result.assignment, result.to_dict()["payments"])


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"copies": [9_000_000]}, "more jobs, and the limit is"),
        ({"portions": coprime(12)}, "portions have too many digits"),
        ({"busy": coprime(12)}, "busy loads have too many digits"),
    ],
)
def test_huge_terms_in_a_file_are_refused(terms, message):
    with pytest.raises(fairspec.InputError, match=message):
        fairspec.check([[1]] * 12, {"assignment": [0], "terms": terms})


@pytest.mark.parametrize("ending", ["json", "csv"])
def test_copies_that_a_file_lists_are_never_too_many(ending, monkeypatch):
    fairspec.solve(EQUAL, copies={"mop": 6}).save(saved := Path(f"saved.{ending}"))
    monkeypatch.setattr(_terms, "MAX_COPIED_JOBS", 2)
    assert checked(EQUAL, saved.read_text(), "--fairness", "none", "--copies", "mop=6").exit_code == 0


def test_the_command_copies_the_table_once(monkeypatch):
    document, built, copy = fairspec.solve(EQUAL, copies={"mop": 2}).to_dict(), [], _terms._with_copies
    monkeypatch.setattr(_terms, "_with_copies", lambda *given: built.append(given) or copy(*given))
    assert checked(EQUAL, document).exit_code == 0 and len(built) == 1
