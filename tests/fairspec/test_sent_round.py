"""What a group sends round: our CSV, the plans that people write, and the page."""

import csv
import json
import re
from pathlib import Path

import pytest

import fairspec
from fairspec._reading import load_document
from tests.fairspec.test_wording import text_of
from tests.running import run

HOUSE = "chore,Ida,Jo,per week\ncook,40 min,50 min,3\nmop,20 min,30 min,2\nmow,1h10,1h,1\n"
FLAT = "name,attic,loft,den\nIda,£1300,£700,£400\nJo,£900,£1000,£500\nKit,£900,£800,£700\n"
ESTATE = {"Ann": {"house": "$420,000", "car": "$9,000"}, "Bo": {"house": "$380,000", "car": "$14,000"}}
COPIES = ("--copies-from", "per week")
STORED = Path(__file__).parents[1] / "stored" / "format-2"


@pytest.fixture(autouse=True)
def tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("house.csv").write_text(HOUSE)
    Path("flat.csv").write_text(FLAT, encoding="utf-8")


def saved(result):
    result.save("plan.csv")
    return Path("plan.csv").read_text(encoding="utf-8-sig")


def checked(table, plan, *flags):
    return run("check", table, "-", *flags, "--json", input=plan.encode())


def page(result):
    result.save_report("page.html")
    return Path("page.html").read_text(encoding="utf-8")


def test_the_csv_has_the_words_and_the_unit_of_the_table():
    table = fairspec.read("house.csv", copies_from="per week")
    text = saved(
        fairspec.solve(table, pinned={"cook": "Ida"}, portions={"Ida": 1 / 3}, rate="€10", cents=True)
    )
    assert text.splitlines() == [
        "person,chore,times,cost (min),load (min),fair share (min),pays (€),receives (€),portion,exact_rate,"
        "exact_payment (min),pinned_to",
        "Ida,cook,3,120,120,57.5,,10.42,1 ÷ 3,10,receives 62.5,Ida",
        "Jo,mop,2,60,120,202.5,10.42,,1,,pays 62.5,",
        "Jo,mow,1,60,,,,,,,,",
    ]
    report = json.loads(checked("house.csv", text, *COPIES).stdout)
    assert (report["status"], report["payments"]) == ("confirmed", ["3750", "-3750"])
    assert checked("house.csv", text.replace("202.5,10.42", "202.5,"), *COPIES).exit_code == 1


@pytest.mark.parametrize(
    ("costs", "heading", "cells"),
    [
        (["2h", "1h30"], "cost (h)", ["2", "1.5"]),
        (["2h", "1h10"], "cost (min)", ["120", "70"]),
        (["68s", "2m"], "cost (s)", ["68", "120"]),
        (["$420,000.50", "$3"], "cost ($)", ["420000.5", "3"]),
        (["5 Kč", "3 Kč"], "cost (Kč)", ["5", "3"]),
        (["1/3", "0.123456"], "cost", ["0.333", "0.123456"]),
    ],
)
def test_the_unit_suits_the_costs_and_is_read_back(costs, heading, cells):
    Path("table.json").write_text(json.dumps(table := {"Ida": dict(zip(("mop", "mow"), costs, strict=True))}))
    text = saved(fairspec.solve(table, goods=False, busy=costs[0] if "$" not in costs[0] else 0))
    assert [row[heading] for row in csv.DictReader(text.splitlines())] == cells
    assert checked("table.json", text).exit_code == 0


@pytest.mark.parametrize("corner", ["load", "portion", "rent", "count", "distinct"])
def test_a_word_of_the_table_is_not_taken_for_another_column(corner):
    Path("table.csv").write_text(f"{corner},mop,mow\nIda,1,5\nJo,2,9\n")
    flags = ("--machines-in-rows", "--row-names", "--portion", "Jo=1/3", "--copies", "mop=2")
    assert run("solve", "table.csv", *flags, "-o", "plan.csv").exit_code == 0
    assert run("check", "table.csv", "plan.csv", *flags).exit_code == 0


@pytest.mark.parametrize(
    ("people", "jobs"),
    [(("2", "person"), ("mop",)), (("Ida", "x", "-"), ("mop",)), (("Ida", "1"), ("task", "Ida"))],
)
def test_no_names_make_the_csv_pass_for_a_table_of_counts(people, jobs):
    table = fairspec.read(
        {name: dict.fromkeys(jobs, 9 - i) for i, name in enumerate(people)}, jobs_in_rows=False
    )
    for copies in (1, 2):
        saved(result := fairspec.solve(table, copies=copies))
        report = fairspec.check(table, load_document("plan.csv"))
        assert report.ok and (report.loads, report.payments) == (result.loads, result.payments)


def test_the_csv_is_still_true_after_a_spreadsheet_with_decimal_commas():
    table = fairspec.read("house.csv", copies_from="per week")
    text = saved(fairspec.solve(table, payments="balanced", portions=[0.625, 1], busy=[90, 0], rate="12.5"))
    assert checked("house.csv", text.replace(",", ";").replace(".", ","), *COPIES).exit_code == 0
    retyped = text.replace("_", " ").replace("pays ", "pays\xa0")
    assert checked("house.csv", retyped, *COPIES).stdout == checked("house.csv", text, *COPIES).stdout


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Jo,mop,2,60,120", "Jo,mop,2,60,125", "the load (min) for Jo is 2h, not 2h 5m"),
        ("202.5,10.42", "202.5,11.42", "the pays (€) for Jo is ≈10.42, not 11.42"),
    ],
)
def test_a_wrong_figure_is_named_with_its_unit_and_its_sign(old, new, fault):
    table = fairspec.read("house.csv", copies_from="per week")
    result = fairspec.solve(table, pinned={"cook": "Ida"}, portions={"Ida": 1 / 3}, rate="€10", cents=True)
    report = json.loads(checked("house.csv", saved(result).replace(old, new), *COPIES).stdout)
    assert [claim["detail"] for claim in report["claims"] if not claim["holds"]] == [fault]


def test_a_row_that_took_its_holders_terms_along_is_explained():
    text = saved(fairspec.solve(fairspec.read("house.csv", copies_from="per week"), portions=[0.5, 1]))
    assert "former holder's terms" in checked("house.csv", text.replace("Ida", "Jo", 1), *COPIES).stderr


def test_the_beds_of_a_shared_room_ask_for_their_copies():
    flat = fairspec.read("flat.csv", ignore="den", jobs_in_rows=False)
    text, flags = saved(fairspec.solve(flat, rent=2400, copies={"attic": 2})), ("--ignore", "den")
    assert "a copy of 'attic', say how many there are (--copies)" in checked("flat.csv", text, *flags).stderr
    assert checked("flat.csv", text, *flags, "--copies", "attic=2").exit_code == 0


def test_a_rate_that_the_csv_does_not_name_leaves_its_figures_true():
    table = fairspec.read("house.csv", copies_from="per week")
    text = saved(fairspec.solve(table, payments="balanced", portions=[0.7, 1]))
    assert "exact_payment" in text and checked("house.csv", text, *COPIES, "--rate", 9).exit_code == 0


@pytest.mark.parametrize("column", range(2, 9))
def test_every_number_in_the_former_layout_is_still_checked(column):
    rows = [line.split(",") for line in (STORED / "terms.csv").read_text().splitlines()]
    rows[1][column] = "-500"
    assert checked(STORED / "table.csv", "\n".join(map(",".join, rows))).exit_code == 1


@pytest.mark.parametrize(
    "plan",
    [
        "chore,Ida,Jo\ncook,2,1\nmop,2,0\nmow,0,1\n",
        "Our week\n\n;mow;MOP;cook;Total\nJo;x;;1;2\nIda;-;2x;2;4\nGran;0;0;0;0\n",
        "#,Jo,notes,chore,Ida,per week\n1,1,early,cook,2,3\n2,,,mop,2,2\n3,1,,mow,,1\n",
        "who,what,times\nIda,cook,2\nJo,cook,1\nIda,mop,2\nJo,mow,\n",
        'name,does\nIda,"cook ×2, 2x mop"\nJo,cook and mow\nGran,nothing\n',
        "chore,Mon,Tue,Wed\ncook,Ida,Jo,Ida\nmop,Ida,-,Ida\nmow,,Jo,\n",
        "person,Mon,Tue,Wed\nIda,cook + mop,mop,cook\nJo,mow,cook,\n",
        "cook,Ida & Ida & Jo\nmop,Ida x2\nmow,Jo\n",
        "job,machine\ncook,Ida\ncook (1),Jo\ncook,Ida\nmop,Ida\nmop,Ida\nmow,Jo\n",
        '{"Ida": {"cook": 2, "mop": 2}, "Jo": {"cook": 1, "mow": 1}}',
    ],
)
def test_a_plan_as_people_write_one(plan):
    report = json.loads(checked("house.csv", plan, *COPIES).stdout)
    assert (report["status"], report["loads"]) == ("confirmed", ["7200", "6600"])
    flags = ("--start", "-", "--method", "anti-diagonal", "--json")
    result = json.loads(run("solve", "house.csv", *COPIES, *flags, input=plan.encode()).stdout)
    start = result["repair"]["start"]
    assert (sorted(start[:3]), start[3:]) == ([0, 0, 1], [0, 0, 1])


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (
            "chore,Ida,Jo\ncook,1,1\nmop,2,0\nmow,0,1\n",
            "'cook' has 3 copies, but the schedule lists it 2 times",
        ),
        ("chore,Ida,Jo\ncook,9999999999999999,1\nmop,2,0\nmow,0,1\n", "lists it more often"),
        ("chore,Ida,Jo\ncook,2,1\nmop,2,0\n", "leaves out the job 'mow'"),
        ("chore,Ida,Joe\ncook,2,1\nmop,2,0\nmow,0,1\n", "did you mean 'Jo'"),
        ("chore,Ida,Jo\ncook,1.5,1.5\nmop,2,0\nmow,0,1\n", "'1.5' for 'cook' on 'Ida', and not a count"),
        ("who,what,times\nIda,cook,3\nIda,mop,-2\nJo,mow,1\n", "'-2' is not a whole number"),
        ("who,what,times\nIda,cook,2\nIda,mop,2\nJo,mow,1\n", "lists it 2 times"),
        ('name,does\nIda,"cook ×3, mop ×2, dust"\nJo,mow\n', "'dust', which is neither"),
        ("who,what,pays (€)\nIda,cook ×3,5\nJo,mop ×2 and mow,-5\n", "give --rate"),
    ],
)
def test_check_mends_no_plan(plan, message):
    outcome = checked("house.csv", plan, *COPIES)
    assert outcome.exit_code == 2 and message in outcome.stderr


def test_money_in_a_plan_is_at_the_rate_that_was_asked_for():
    plan = "who,what,pays,receives\nIda,cook ×3,,€5\nJo,mop ×2 and mow,€5,\n"
    assert json.loads(checked("house.csv", plan, *COPIES, "--rate", "€10").stdout)["payments"] == [
        "1800",
        "-1800",
    ]


@pytest.mark.parametrize(
    "plan",
    [
        'Name,Room,Rent\nIda,attic,"£1,100"\nJo,loft,£800\nKit,den,£500\n',
        "Room;Tenant;Monthly rent (GBP)\nden;Kit;500\nloft;Jo;800,00\nattic;Ida;1.100\nTotal;;2400\n",
        "Name,Room,Pays\nIda,attic,1100\nJo,loft,800\nKit,den,500\n",
    ],
)
def test_a_name_a_room_and_what_is_paid(plan):
    flags = ("--goods", "--fairness", "envy-free")
    report = json.loads(checked("flat.csv", plan, *flags).stdout)
    assert (report["status"], report["payments"]) == ("confirmed", ["-1100", "-800", "-500"])
    dearer = json.loads(checked("flat.csv", plan.replace("500", "950"), *flags).stdout)
    assert dearer["verdicts"]["envy-free"]["witness"]["text"] == "Kit envies Jo by £250"
    assert "leaves out the machine 'Kit'" in checked("flat.csv", re.sub("£?500", "", plan), *flags).stderr


def test_nobody_pays_rent_for_a_chore():
    Path("flat.csv").write_text(FLAT.replace("£", ""))
    assert json.loads(checked("flat.csv", "name,room,rent\nIda,attic,3\nJo,loft,2\nKit,den,1\n").stdout)[
        "goods"
    ]


def test_the_chart_shows_what_each_heir_ends_up_with():
    result = fairspec.solve(ESTATE, goods=True, payments="balanced")
    chart = page(result).split("ends up with")[1].split("<h2>")[0]
    assert result.payments == (-194250, 194250) and "red line" not in chart
    assert "$225,750 items worth $420,000; pays $194,250" in text_of(chart)
    assert "$208,250 items worth $14,000; receives $194,250" in text_of(chart)
    assert '"taken" style="width:46.250%"' in chart and '"added" style="width:46.250%"' in chart
    assert (
        "$194,250" in str(result) and "194250" in json.dumps(result.to_dict()) and ",194250" in saved(result)
    )


def test_the_bar_of_a_half_timer_has_the_time_worked():
    table = {name: {"essays": "2h", "quiz": "1h"} for name in ("Ida", "Jo")}
    shown = page(fairspec.solve(table, portions=[1, 0.5]))
    assert re.findall('"figure">(.*?)<', shown) == ["2h", "1h"] and "portion 0.5, so it counts as 2h" in shown


def test_many_papers_are_listed_by_paper_and_their_copies_said_once():
    table = {
        name: {f"paper {k}": 1 + (k + i) % 3 for k in range(70)} for i, name in enumerate(("Al", "Bo", "Cy"))
    }
    table["Al"]["paper 7"] = 9
    result = fairspec.solve(table, method="min-work", copies=2)
    opening, mathematics = text_of(page(result)).split("The mathematics")
    assert "3 people, 70 tasks, each twice" in opening and "Copies: 2 of each task." in opening
    assert "By task Show all 70 tasks paper 0 Al ×2 paper 1 Cy ×2" in opening
    assert not re.search("Theorem|factor|OPT", opening) and "Theorem numbers" in mathematics
    mixed = fairspec.solve(table, method="min-work", copies=[3, 1] + [2] * 68)
    assert "Copies: paper 0 ×3 and paper 1 once; 2 of each other task." in str(mixed)
