"""What each row and column is taken for, what the user is told of it, and whether the hints work."""

import json
import random
import re
import shlex
import warnings
from fractions import Fraction as F
from math import inf

import pandas as pd
import pytest

import fairspec
from tests.fairspec.reading.tables import csv_of, heard, parts, read, refusal, workbook
from tests.running import run

PEOPLE, CHORES, COSTS = ["Ines", "Olaf"], ["mop", "iron", "weed"], [[40, 15, 65], [55, 30, 25]]
TABLE = PEOPLE, CHORES, COSTS
PLAIN = "person,mop,iron,weed\nInes,40,15,65\nOlaf,55,30,25\n"
TURNED = "{},Ines,Olaf\nmop,40,55\niron,15,30\nweed,65,25\n"
PAIRS = [(person, chore, COSTS[i][j]) for j, chore in enumerate(CHORES) for i, person in enumerate(PEOPLE)]


def beside(text, at, *cells):
    """The text with one more column."""
    rows = [line.split(",") for line in text.splitlines()]
    return csv_of([*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True))


def long(header, line):
    return "\n".join([header, *(line.format(*pair, row) for row, pair in enumerate(PAIRS))])


# Each is TABLE, and the words are in what is said of it.
READ_RIGHTLY = [
    (beside(PLAIN, 0, "", 0, 1), "row numbers"),
    (beside(PLAIN, 0, "Lp.", 1, 2), "row numbers"),
    (beside(PLAIN, 0, "Unnamed: 0", 4, 17), "identifiers"),
    (beside(PLAIN, 0, "Tidsstempel", "02.05.2031 09:14", "02.05.2031 10:01"), "dates"),
    (beside(PLAIN.replace("person", "Kdo"), 0, "E-post", "i@example.org", "o@example.org"), "'E-post'"),
    (beside(PLAIN, 0, "Floor", "upper", "lower"), "'Floor', which holds text"),
    (beside(PLAIN, 1, "Rollnummer", 5120, 5121), "'Rollnummer', which holds identifiers"),
    (beside(PLAIN, 1, "Staff no", 3, 8), "--keep 'Staff no'"),
    (beside(PLAIN, 4, "Lokero", "007", "012"), "identifiers"),
    (beside(PLAIN, 2, "Remarks", "", "away in May"), "--ignore Remarks"),
    (beside(TURNED.format("job"), 1, "Vorgang", 771204, 130977, 502318), "identifiers"),
    (beside(TURNED.format("job"), 1, "person", "Ines", "", "Olaf"), "--pin-from person"),
    (beside(TURNED.format("Title"), 0, "Task ID", 7, 3, 9), "'Task ID'"),
    (PLAIN + "\nPetra,,,\n", "line 5: left out 'Petra'"),
    (long("build,box,suite,took,ok", "7,{0},{1},{2},yes"), "left out 'build', 'ok'"),
    (long(",wer,was,wieviel", "{3},{0},{1},{2}"), "--costs-from wieviel"),
    (long("when,wer,was,wieviel", "2031-05-02 09:1{3},{0},{1},{2}"), "left out 'when'"),
]
CLEAN = [
    PLAIN,
    PLAIN.replace("person", ""),
    PLAIN.replace("person", "Name"),
    PLAIN.replace("person", "Asukas"),
    "Our chores\n" + PLAIN + "\nSource: the diary\n",
    TURNED.format("task"),
    "| person | mop | iron | weed |\n|---|--:|:-:|---|\n| Ines | 40 | 15 | 65 |\n| Olaf | 55 | 30 | 25 |\n",
    TURNED.format("Chore to be done"),
    TURNED.format("Tâche"),
    long("machine,job,cost", "{0},{1},{2}"),
    long("Aika,Kuka,Mikä", "{2},{0},{1}"),
    long("errand,tutor,hours", "{1},{0},{2}"),
]
# Each may be right as it is read, and is read as it always was.
IN_DOUBT = [
    (beside(PLAIN, 1, "Andel", 1, 0.6), "--portion-from Andel"),
    (beside(PLAIN, 4, "Taux", "100%", "80%"), "--portion-from Taux"),
    (beside(PLAIN, 2, "Max tasks", 20, 30), "--max-jobs-from 'Max tasks'"),
    (beside(TURNED.format("job"), 1, "kertaa", 1, 7, 2), "--copies-from kertaa"),
    (beside(TURNED.format("job"), 1, "Pos", 1, 2, 3), "may hold identifiers"),
    (PLAIN + "Snitt,47.5,22.5,45\n", "the mean of the others"),
    (PLAIN + "Petra,40,10,20\nMin,40,10,20\n", "the least of the others"),
    (PLAIN + "Std dev,1,2,3\n", "may sum up the others"),
    ("Kämppis,12,14,21\nInes,510,420,380\nOlaf,480,450,370\n", "--header"),
    ("Vecka,1,2,3\nInes,5,2,1\nOlaf,3,3,2\n", "--header"),
    (beside(TURNED.format("job"), 1, "por semana", 20, 30, 10), "--copies-from 'por semana'"),
    (beside(PLAIN, 4, "Rocznik", 1988, 1993), "may hold identifiers"),
    ("run,i,j,c\n7,1,1,5\n7,2,1,2\n7,1,2,8\n7,2,2,3\n", "--layout long"),
    ("0,1,2\n5,2,1\n3,3,4\n", "--header"),
    ("Syssla,Ines,Olaf\nDiska,1,5\nHandla,4,2\n", "--jobs-in-rows"),
    (TURNED.format("Home upkeep"), "guessed 3 machines in the rows"),
    ("Cluster,Build,Lint\nalpha,4,5\nbeta,1,3\ngamma,6,2\n", "guessed 3 machines in the rows"),
    (long("Co,Kto,Ile", "{1},{0},{2}"), "guessed"),
    ("person,mop [h],iron [min]\nInes,1.5,20\nOlaf,1,25\n", "name different units"),
    (beside(TURNED.format("job"), 1, "Students", 620, 618, 621), "--ignore Students"),
    (beside(PLAIN, 1, "Duration [in seconds]", 84, 32), "may not hold costs"),
    (TURNED.format(""), "--jobs-in-rows"),
    ("mop,40\niron,15\n", "--machines N"),
    ('[["mop", 40], ["iron", 15]]', "--machines N"),
]
REFUSED = [
    "chore,Ines,Olaf,weekly\nmop,40 min,1 h,2\niron,15 min,30 min,3\n",
    PLAIN + "Petra,40,45,30\nAvg,45,30,40\n",
    PLAIN + "Min,40,15,25\nMax,55,30,65\n",
    PLAIN + "Petra,,,\n",
    "Kello,Ines,Olaf\n8:00,40,55\n12:00,15,30\nTotal,55,85\n",
    PLAIN + ",1,2,4\n",
    PLAIN + "Petra,soon,soon,soon\n",
    PLAIN + "Olaf,45,30,35\n",
    PLAIN.replace("\n", "\n,min,min,min\n", 1),
    "who,easy,dull,outside\n" + PLAIN.replace("person", "who"),
    beside(PLAIN, 1, "Height", "170 cm", "181 cm"),
    "mop,iron,weed\n1,40,15,65\n2,55,30,25\n",
    "Huone,1,2,3\nInes,510,420,380\nOlaf,480,450,370\n",
    "job,seconds\nmop,40\niron,15\n",
    ",a,b,c\n0,1,1,5\n1,2,1,2\n2,1,2,8\n3,2,2,3\n",
    long("box,suite,wall,cpu", "{0},{1},{2},{3}"),
    long("run,box,test,time", "1,{0},{1},{2}") + long("", "2,{0},{1},{3}"),
    long("machine,job,cost", "{0},{1},{2}").rpartition("\n")[0],
]


@pytest.mark.parametrize(("text", "words"), READ_RIGHTLY)
def test_what_is_left_out_or_guessed_is_said(text, words):
    instance, said = heard(text)
    assert parts(instance) == TABLE and words in said


@pytest.mark.parametrize("text", CLEAN)
def test_a_clean_table_raises_no_warning(text):
    instance, said = heard(text)
    assert (parts(instance), said) == (TABLE, "")


@pytest.mark.parametrize(("text", "words"), IN_DOUBT)
def test_a_doubt_changes_nothing_and_is_said(text, words):
    instance, said = heard(text)
    assert words in said and "left out" not in said and "read as names" not in said
    assert instance.units.size == len(re.findall(r"\d[\d.]*", text))


@pytest.mark.parametrize(
    "header",
    [
        "Hoitaja,5/1,5/2,5/3",
        "Hoitaja,01.05,02.05,03.05",
        "Hoitaja,7:00,15:00,23:00",
        "Hoitaja,7h,15h,23h",
        "Hoitaja,0700,1500,2300",
        "Hoitaja,102,211,304",
        "Tenant,1,2,3",
        "Hoitaja,4s,5s,flat",
    ],
)
def test_a_header_of_numbers(header):
    assert parts(read(header + PLAIN[PLAIN.index("\n") :])) == (PEOPLE, header.split(",")[1:], COSTS)


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("Nurse,10,20,30\nDoctor,30,15,5\n", (2, 3)),
        ("x,a::b,c::d\nInes,1:00:00,2:00:00\n", (1, 2)),
        ("person,code,phone\nInes,20,5\nOlaf,30,15\n", (2, 2)),
        ('[{"a": 1, "host": "x", "z": 5}, {"a": 2, "host": "y", "z": 3}]', (2, 2)),
        ("gpu,1,2,4\ncpu,10,20,40\n", (2, 3)),
        ("Ines,1 h,90 min\nOlaf,2 h,1h05\n", (2, 2)),
        ("person,paint,mop\nInes,480,15\nOlaf,520,20\nPetra,600,10\n", (3, 2)),
        ("item,Ines,Olaf\nhouse,250000,280000\nclock,150,400\n", (2, 2)),
        ("person,a,b,c\nInes,1,2,3\nOlaf,3,1,2\nMax,2,3,1\n", (3, 3)),
        ("machine,job 0,job 1\nx,1001,5\ny,1002,9\n", (2, 2)),
    ],
)
def test_costs_that_only_resemble_something_else(text, shape):
    instance, said = heard(text)
    assert (instance.shape, said) == (shape, "")


def hints(message):
    """Each flag in a message, with the keyword that is given for it."""
    for flags, first, others in re.findall(
        r"(--(?:(?!\(in P).)*) \(in Python, read\(\.\.\., (.*?)\)(.*?)\)", message
    ):
        keyword, value = first.split("=", 1)
        for flag, each in zip(flags.split(" or "), [value, *others.split(" or ")[1:]], strict=True):
            each = {"True": "true", "False": "false", "N": "2"}.get(each, each)
            yield shlex.split(re.sub(" N$", " 2", flag)), {keyword: json.loads(each)}


@pytest.mark.parametrize("text", [*REFUSED, *(text for text, _ in READ_RIGHTLY + IN_DOUBT)])
def test_every_hint_works(text):
    message = refusal(text) if text in REFUSED else heard(text)[1]
    found = list(hints(message))
    assert len(found) == len(re.findall(" --[a-z]", message)) > 0
    for flags, options in found:
        instance, said = heard(text, **options)
        assert message not in said or " and --costs-from" in message
        outcome = run("check", "-", "absent.json", *flags, input=text)
        assert instance.units.size and "absent.json: cannot be read" in outcome.stderr


def test_any_row_or_column_can_be_ignored():
    text = "ticket,person,mop,iron,weed,\n9,Petra,1,2,3,4\n7,Ines,40,15,65,1\n8,Olaf,55,30,25,1\n"
    for ignored in (["ticket", "Petra", "column 6"], ["Column 1", "row 2", "column 6"]):
        instance, said = heard(text, ignore=ignored)
        assert (parts(instance), said) == (TABLE, "")
    assert read("1,2,3\n4,5,6\n7,8,8\n", ignore=["row 1", "column 1"]).rows() == [[5, 6], [8, 8]]
    assert parts(read([[1, 2], [3, 4]], ignore=["machine 0", "job 0"])) == (["machine 1"], ["job 1"], [[4]])
    assert read("Ines,1,2\nOlaf,3,4\n", ignore="Ines").rows() == [[3, 4]]
    assert read("who,row 2,b\nInes,1,2\n", ignore="row 2").rows() == [[2]]


def test_the_user_names_the_columns():
    wide = beside(beside(PLAIN, 0, "job", "a", "b"), 5, "Age", 31, 44)
    for table in (
        wide,
        pd.DataFrame([line.split(",") for line in wide.split()[1:]], columns=wide.split()[0].split(",")),
    ):
        instance, said = heard(table, machines_from="person", costs_from=CHORES)
        assert (parts(instance), said) == (TABLE, "")
    assert parts(read(TURNED.format("person"), jobs_from="person")) == TABLE
    instance, said = heard(
        long("job,machine,time,n", "{0},{1},{3},{2}"),
        machines_from="job",
        jobs_from="machine",
        costs_from="n",
    )
    assert (parts(instance), said) == (TABLE, "")
    assert read("test,wall,cpu\na,3,1\nb,5,2\n", machines=1, costs_from="cpu").rows() == [[1, 2]]
    for option in ("machines_from", "jobs_from", "costs_from", "keep", "ignore"):
        for table in (PLAIN, long("machine,job,cost", "{0},{1},{2}"), {"Ines": {"mop": 1}}):
            assert "column 'Zed'" in refusal(table, **{option: "Zed"})


def test_a_warning_points_at_the_caller_and_leaves_json_valid():
    frame = pd.DataFrame({"who": PEOPLE, "ID": [7, 9], "mop": [40, 55]})
    with pytest.warns(fairspec.ReadingWarning, match="'ID'") as caught:
        assert fairspec.solve(frame).objective == 40
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="ignore"):
        outcome = run("solve", "-", "--json", input=beside(PLAIN, 1, "\x1b[2J", "x", "y"))
    assert len(json.loads(outcome.stdout)["assignment"]) == 3
    assert outcome.stderr.startswith("warning: standard input: left out") and "\x1b" not in outcome.stderr


def test_repeated_measurements_are_averaged():
    text = "box,test,time\nx,a,1\nx,a,2\nx,a,\ny,a,4\nx,b,1\nx,b,1\nx,b,2\ny,b,3\ny,b,inf\n"
    assert parts(read(text, repeated="mean")) == (["x", "y"], ["a", "b"], [[1.5, F(4, 3)], [4, inf]])
    assert read("who,a,a\nx,1,2\nx,6,\n", repeated="mean").rows() == [[3]]
    assert read("test,time\na,1 s\nb,5 s\na,2 s\n", repeated="mean", machines=1).rows() == [[1.5, 5]]
    assert read([[2**62 - 1]], repeated="mean").rows() == [[2**62 - 1]]
    assert "'c' on 'y' is empty" in refusal(text + "x,c,1\n", repeated="mean")
    assert read(text + "x,c,1\n", repeated="mean", missing="zero").rows()[1] == [4, inf, 0]


def test_a_missing_bid_can_be_zero():
    assert read("who,a,b\nx,1,\ny,n/a,inf\nz,2,2\n", missing="zero").rows() == [[1, 0], [0, inf], [2, 2]]
    assert read("machine,job,value\nx,a,1\ny,b,2\n", missing="zero").rows() == [[1, 0], [0, 2]]


@pytest.mark.parametrize(
    "text", ['<?xml version="1.0"?>\n<a b="1"/>', "<table>\n<tr><td>1,2</td></tr></table>"]
)
def test_markup_is_named(text):
    assert "XML or HTML" in refusal(text)


NAMES = [
    ["Ines", "Olaf", "Petra", "Quim", "Rui"],
    ["Иван", "Ольга", "Пётр", "Яна", "Лев"],
    ["健", "葵", "蓮", "凛", "陽"],
]
JOBS = [
    ["mop", "iron", "weed", "shop", "dust", "cook"],
    ["Wischen", "Bügeln", "Jäten", "Einkaufen", "Saugen", "Kochen"],
    [f"{day}/6" for day in range(2, 8)],
    [f"{hour}:00" for hour in range(8, 20, 2)],
    ["102", "117", "203", "211", "304", "326"],
]
EXTRAS = [
    lambda rng, k: k,
    lambda rng, k: 7300 + k,
    lambda rng, k: rng.randrange(10**5, 10**6),
    lambda rng, k: f"2031-05-{k + 1:02} 09:30",
    lambda rng, k: rng.choice(["north", "south"]),
]


def dressed(rng, people, jobs, costs):
    """The table in one of the shapes that forms, spreadsheets and programs give it, in unknown words."""
    words = rng.sample(["Kuka", "Zadatak", "Wat", "Ποιος", "누구", "Hvað", "Quoi"], 5)
    shape = rng.choice(["wide", "wide", "turned", "long"])
    if shape == "long":
        order = rng.choice([(0, 1, 2), (1, 0, 2)])
        rows = [
            words[:3],
            *(
                [p, j, c]
                for p, row in zip(people, costs, strict=True)
                for j, c in zip(jobs, row, strict=True)
            ),
        ]
        rows = [[row[at] for at in order] for row in rows]
    else:
        rows = [[words[0], *jobs], *([name, *row] for name, row in zip(people, costs, strict=True))]
        rows = [list(column) for column in zip(*rows, strict=True)] if shape == "turned" else rows
        if rng.random() < 0.3:
            summary = rng.choice([sum, lambda column: round(sum(column) / len(column), 2)])
            rows.append([words[3], *map(summary, zip(*(row[1:] for row in rows[1:]), strict=True))])
    if rng.random() < 0.6:
        extra, at = rng.choice(EXTRAS), rng.choice([0, 1])
        cells = [words[4], *(extra(rng, k) for k in range(len(rows) - 1))]
        rows = [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]
    rows = [["Spring rota"], []] * rng.randint(0, 1) + rows
    return workbook(S=rows) if rng.random() < 0.05 else csv_of(rows, rng.choice(",;\t"))


def test_a_known_table_in_any_shape_comes_back_or_raises_a_message():
    rng, returned = random.Random(0), 0
    for _ in range(300):
        people, jobs = rng.choice(NAMES)[: rng.randint(3, 5)], rng.choice(JOBS)[: rng.randint(3, 6)]
        costs = [[5 * rng.randint(1, 18) for _ in jobs] for _ in people]
        content = dressed(rng, people, jobs, costs)
        try:
            instance, said = heard(content)
        except fairspec.InputError:
            continue
        if parts(instance) == (people, jobs, costs):
            returned += 1
        elif (instance.machines, instance.jobs) == (tuple(jobs), tuple(people)):
            assert "guessed" in said, content
        else:
            # A warning about the orientation does not excuse another fault.
            assert re.search("was read as|were read as|left out", said), content
    assert returned > 100
