"""A plan from one week to the next: people who are away, chores that are skipped, and an earlier start."""

import json
import random
from collections import Counter
from fractions import Fraction
from math import inf
from pathlib import Path

import pytest

import fairspec
from fairspec._schedules.documents import as_start
from fairspec._solving.starting import completed
from tests.running import run

HOUSE = """chore,Ida,Jo,Gran,per week
cook,40 min,50 min,45 min,3
mop,20 min,30 min,,2
mow,1h10,1h,1h30,1
"""
FLAGS = ("--copies-from", "per week", "--missing", "forbidden")
STORED = Path(__file__).parents[1] / "stored" / "format-2"


@pytest.fixture(autouse=True)
def house(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("house.csv").write_text(HOUSE)


def solved(*flags, table="house.csv"):
    outcome = run("solve", table, *FLAGS, *flags, "--json")
    assert outcome.exit_code == 0, outcome.stderr
    return json.loads(outcome.stdout)


def test_no_portion_is_not_the_way_to_be_away():
    outcome = run("solve", "house.csv", *FLAGS, "--portion", "Gran=0")
    assert outcome.exit_code == 2 and "--ignore Gran" in outcome.stderr and "max_jobs" not in outcome.stderr


def test_someone_who_is_ignored_leaves_the_terms_and_the_payments():
    terms = ("--portion", "Gran=0", "--busy", "Gran=1h", "--min-jobs", "Gran=2", "--pin", "mow=Gran")
    result = solved("--ignore", "gran", "--payments", "balanced", *terms, "--max-jobs", "Jo=4")
    assert result["machines"] == ["Ida", "Jo"] and sum(map(Fraction, result["payments"])) == 0
    assert result["terms"] == {"max_jobs": [None, 4], "copies": [3, 2, 1]}
    assert run("solve", "house.csv", *FLAGS, "--ignore", "Gran", "--portion", "Grna=1").exit_code == 2


def test_the_terms_of_an_ignored_chore_and_pins_in_the_table_are_dropped_too():
    Path("pins.csv").write_text("chore,Ida,Jo,Gran,for\ncook,4,5,6,Gran\nmop,2,3,4,Jo\nmow,7,6,9,\n")
    table = fairspec.read("pins.csv", pinned_from="for", ignore=["Gran", "mow"])
    terms = fairspec.solve(table, copies={"mow": 2}, pinned={"mow": "Ida"}).terms
    assert (terms.pinned, terms.copies) == ((None, 1), ())


@pytest.mark.parametrize("saved", ["week.json", "week.csv"])
def test_a_chore_with_no_copies_is_skipped(saved):
    result = solved("--copies", "mow=0", "--pin", "mow=Jo", "-o", saved)
    assert result["objective"] == "4800" and not any("mow" in job for job in result["jobs"])
    checked = run("check", "house.csv", saved, "--ignore", "per week", "--missing", "forbidden")
    assert checked.exit_code == 0 and "Skipped: mow." in checked.stdout
    assert "differs in copies" in run("check", "house.csv", saved, *FLAGS).stderr


def test_skipping_the_only_cost_with_a_fraction_leaves_the_others_as_they_are():
    assert fairspec.solve([[4, 0.5], [6, 0.5]], "none", copies=[1, 0]).loads == (4, 0)


@pytest.mark.parametrize("saved", ["week.json", "week.csv"])
def test_a_start_survives_every_change_and_the_notes_name_each(saved):
    solved("-o", saved)
    Path("next.csv").write_text(
        "chore,Kit,Jo,Ida,per week\nweed,5m,5m,5m,1\nmop,1h,30 min,20 min,1\ncook,1h,50 min,40 min,4\n"
    )
    assert solved("--start", saved, table="next.csv")["notes"][:3] == [
        "New since the earlier plan: Kit and weed.",
        "Gone since the earlier plan: Gran and mow.",
        "More or less often than in the earlier plan: mop ×1 (was ×2) and cook ×4 (was ×3).",
    ]
    for flags in ([], ["--fairness", "proportional"]):
        assert run("check", "next.csv", saved, *FLAGS, *flags).exit_code == 2


@pytest.mark.parametrize("saved", ["week.json", "week.csv"])
def test_check_fills_in_nothing_for_a_new_chore(saved):
    solved("-o", saved)
    Path("next.csv").write_text(HOUSE + "weed,5 min,5 min,5 min,1\n")
    for flags in (FLAGS, ("--ignore", "per week", "--missing", "forbidden")):
        assert run("check", "next.csv", saved, *flags).exit_code == 2


@pytest.mark.parametrize("saved", ["terms.csv", "terms.json"])
def test_a_plan_that_the_last_release_wrote_is_a_start(saved):
    flags = ("--ignore", "Dev", "--ignore", "k", "--method", "anti-diagonal", "--json")
    result = json.loads(run("solve", STORED / "table.csv", "--start", STORED / saved, *flags).stdout)
    start = {
        job: result["machines"][i] for job, i in zip(result["jobs"], result["repair"]["start"], strict=True)
    }
    assert [start[job] for job in "afgdeic"] == ["Ada"] * 3 + ["Ben"] * 3 + ["Cleo"]
    assert result["notes"][:2] == [
        "Gone since the earlier plan: Dev and k.",
        "More or less often than in the earlier plan: a ×1 (was ×2).",
    ]


def test_a_result_is_carried_over_by_name_and_what_moved_is_said(tmp_path):
    before = fairspec.solve({"Ida": {"mop": 1, "mow": 9, "cook": 2}, "Jo": {"mop": 9, "mow": 1, "cook": 3}})
    table = {"Jo": {"mow": 1, "cook": 1, "mop": 9}, "Ida": {"mow": 9, "cook": 8, "mop": 1}}
    assert fairspec.solve(table, method="anti-diagonal", start=before).repair.start == (0, 1, 1)
    (result := fairspec.solve(table, start=before)).save_report("page.html")
    for shown in (str(result), result._repr_html_(), Path("page.html").read_text(encoding="utf-8")):
        assert shown.count("2 of 3 tasks stayed with the same person; cook changed hands.") == 1


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            {"Ida": {"sing": 1, "dance": 1, "mop": 1}, "Jo": {"sing": 1, "dance": 1, "mop": 1}},
            "'mow' and 'cook'",
        ),
        ({"Al": {"mop": 1, "mow": 1, "cook": 1}, "Bo": {"mop": 1, "mow": 1, "cook": 1}}, "'Ida' and 'Jo'"),
    ],
)
def test_a_plan_for_another_table_is_an_error_even_at_the_same_size(table, message):
    before = fairspec.solve({"Ida": {"mop": 1, "mow": 9, "cook": 2}, "Jo": {"mop": 9, "mow": 1, "cook": 3}})
    with pytest.raises(fairspec.InputError, match=f"another table: it has {message}"):
        fairspec.solve(table, start=before)


@pytest.mark.parametrize("jobs", [("mop", "mow", "cook"), ("101", "102", "103")])
@pytest.mark.parametrize(
    "plan", ["name,task,times\nGran,{},2\nIda,{},1\nJo,{},1\n", "task,Gran,Ida,Jo\n{},2,,\n{},,1,\n{},,,1\n"]
)
def test_the_first_in_the_plan_may_be_the_one_who_has_gone(jobs, plan):
    rows = {"Ida": (1, 1, 1), "Jo": (9, 1, 1)}
    Path("next.json").write_text(
        json.dumps({name: dict(zip(jobs, row, strict=True)) for name, row in rows.items()})
    )
    flags = ("--start", "-", "--method", "anti-diagonal", "--json")
    result = json.loads(run("solve", "next.json", *flags, input=plan.format(*jobs)).stdout)
    assert (result["repair"]["start"], result["notes"][0]) == (
        [0, 0, 1],
        "Gone since the earlier plan: Gran.",
    )


def test_a_new_copy_does_not_displace_one_that_must_be_apart_from_it():
    table = {"Ida": {"essay": 1, "quiz": 1}, "Jo": {"essay": 9, "quiz": 9}, "Kit": {"essay": 5, "quiz": 5}}
    problem = fairspec.solve(table, copies={"essay": 2}, distinct=True)._problem
    before = {"Gran": ["essay"], "Ida": ["essay"], "Jo": ["quiz"]}
    assert completed(problem, as_start(problem.instance, before)) == (0, 2, 1)


def test_without_names_a_start_goes_by_position():
    named = {"Ida": {"mop": 1, "mow": 9}, "Jo": {"mop": 9, "mow": 1}}
    plain = [[9, 1], [1, 9]]
    for table, other, start in ((named, plain, (1, 0)), (plain, named, (0, 1))):
        assert (
            fairspec.solve(table, method="anti-diagonal", start=fairspec.solve(other)).repair.start == start
        )
    with pytest.raises(fairspec.InputError, match="2 entries, but the table has 3 jobs"):
        fairspec.solve([[1, 2, 3]] * 2, start=fairspec.solve(plain))


def test_what_is_new_goes_to_whoever_has_room():
    table = {name: dict.fromkeys("abcdef", 1) for name in ("Ida", "Jo")}
    for goods in (False, True):
        problem = fairspec.solve(table, goods=goods)._problem
        assert completed(problem, as_start(problem.instance, {"Ida": ["a", "b", "c"]})) == (0, 0, 0, 1, 1, 1)


@pytest.mark.parametrize("seed", range(40))
def test_a_completed_start_keeps_to_the_terms_and_moves_nothing_without_cause(seed):
    noise = random.Random(seed)
    people, jobs = ["Ida", "Jo", "Kit", "Lu"], ["mop", "mow", "cook"]
    before = {name: noise.choices([*jobs, "gone"], k=noise.randint(0, 3)) for name in [*people[:3], "Gran"]}
    before["Ida"] += jobs[:2]
    table = {name: {job: noise.randint(1, 9) for job in jobs} for name in people}
    table[noise.choice(people[1:])]["mop"] = inf
    copies, most = {job: noise.randint(1, 2) for job in jobs}, noise.choice([None, 2])
    terms = {"copies": copies, "max_jobs": most, "pinned": noise.choice([{}, {"cook": "Jo"}])}
    terms["distinct"] = seed % 4 == 0 and not terms["pinned"]
    problem = fairspec.solve(table, "none", **terms)._problem
    start = completed(problem, as_start(problem.instance, before))
    assert fairspec.check(table, start, **terms).ok
    held = Counter((people[i], job.split()[0]) for job, i in zip(problem.instance.jobs, start, strict=True))
    for job in jobs[:2] * (most is None and not terms["distinct"]):
        had = Counter(
            {(name, job): before.get(name, []).count(job) for name in people if table[name][job] < inf}
        )
        assert (had & held).total() == min(had.total(), copies[job])
