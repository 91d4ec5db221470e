"""`fairspec prove FILE.py` and `fairspec.prove(function)`: naming, loading, the report, and one size."""

import json
import linecache
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import fairspec
from proofs.diagnosis.tutoring import Tutor
from proofs.symbolic.running import Findings
from tests.running import run

HEAD = "from fractions import Fraction\nfrom fairspec import spec\nfrom fairspec.contracts import *\n"
GROWS = """
@require(lambda x: x >= 0)
@promises(lambda x, result: result >= x)
def grows(x: Number) -> Number:
    return scaled(x)
"""
SCALED = "def scaled(x: Number) -> Number:\n    return {}\n"
# No random input finds this fault, so only a proof that reads the helper does.
RARELY_ZERO = "0 if 7 * x == 22 * 1009 else x"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(HEAD + text, encoding="utf-8")
    return name


def test_the_words_load_neither_z3_nor_numpy():
    script = "import sys, fairspec.contracts as c; print(*c.__all__, {'z3', 'numpy'} & {*sys.modules})"
    root = Path(fairspec.__file__).parents[1]
    outcome = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert outcome.stdout == "Costs Number ensure invariant promises require variant set()\n"


@pytest.mark.slow
def test_a_file_is_reported_exported_and_confirmed_like_a_claim():
    write("lib/helpers.py", SCALED.format("2 * x") + GROWS.replace("grows", "imported"))
    write("lib/mine.py", "from helpers import imported, scaled\nprint('loading')\n" + GROWS)
    names = "lib/mine.py", "lib/mine.py:grows", "lib/helpers.py:imported"
    outcome = run("prove", *names, "--json", "--solver", "cvc5", "--export", "out")
    claim, other = json.loads(outcome.stdout)["claims"]
    assert outcome.exit_code == 0 and "loading" in outcome.stderr
    assert (claim["id"], claim["status"], claim["scope"], other["id"]) == (
        names[1],
        "proved",
        "all",
        names[2],
    )
    assert [(each["function"], each["how"]) for each in claim["code"]] == [
        ("grows", "verified"),
        ("scaled", "verified"),
    ]
    assert claim["contract"]["clauses"] == [["require", "x >= 0"], ["promises", "result >= x"]]
    assert Fraction(claim["contract"]["example"].removeprefix("x = ")) >= 0
    assert len(list(Path("out/grows").iterdir())) == claim["obligations"] > 0


@pytest.mark.slow
def test_files_do_not_share_the_modules_beside_them_or_a_folder_of_the_export():
    for folder, body in {"good": "x", "bad": RARELY_ZERO}.items():
        write(f"{folder}/helpers.py", SCALED.format(body))
        write(f"{folder}/mine.py", "from helpers import scaled\n" + GROWS)
    report = fairspec.prove("good/mine.py", Path("bad/mine.py"), export="out")
    assert [claim.status for claim in report.claims] == ["proved", "refuted"]
    assert sorted(path.name for path in Path("out").iterdir()) == ["grows", "grows.2"]
    assert "require   x >= 0" in str(report) and "Floats, which round, are not covered" in str(report)
    assert "result &gt;= x" in report._repr_html_()


@pytest.mark.slow
def test_a_notebook_that_rebinds_a_helper_has_the_new_one_read(monkeypatch):
    names = {"__name__": "__main__"}

    def run_cell(text):
        # As IPython keeps a cell's text.
        file = f"<cell-{len(linecache.cache)}>"
        monkeypatch.setitem(linecache.cache, file, (len(text), None, text.splitlines(True), file))
        exec(compile(text, file, "exec"), names)

    run_cell(HEAD + SCALED.format("x"))
    run_cell(GROWS)
    assert fairspec.prove(names["grows"]).claims[0].status == "proved"
    run_cell(SCALED.format(RARELY_ZERO))
    assert fairspec.prove(names["grows"]).claims[0].counterexample.inputs == (("x", "22198/7"),)


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (GROWS, ["mine.py:grow"], "mine.py has no function 'grow'; it defines grows"),
        (GROWS, ["other.py"], "cannot read other.py"),
        (GROWS, ["mine"], "or your own FILE.py"),
        (
            GROWS,
            ["mine.py", "--instance", Path(__file__).parents[2] / "examples/tight.csv"],
            "not on an instance",
        ),
        (SCALED.format("x"), ["mine.py"], "nothing to prove"),
        (SCALED.format("x"), ["mine.py:scaled"], "nothing to prove"),
        ("from fairspec.mechanisms import *", ["mine.py"], "nothing to prove"),
        ("def f(:", ["mine.py"], "cannot load mine.py: SyntaxError"),
        ("raise SystemExit(0)", ["mine.py"], "cannot load mine.py, line 4: SystemExit"),
        (GROWS.replace("x: Number", "x"), ["mine.py", "--machines", 1, "--jobs", 1], "x needs a type"),
        (GROWS.replace("x, result", "y, result"), ["mine.py", "--machines", 1, "--jobs", 1], "takes y, but"),
    ],
)
def test_what_cannot_be_proved_is_an_error(text, arguments, message):
    write("mine.py", text)
    outcome = run("prove", *arguments)
    assert (outcome.exit_code, outcome.stdout) == (2, "") and message in outcome.stderr


def test_ctrl_c_while_a_file_loads_is_no_fault_of_the_file():
    assert run("prove", write("mine.py", "raise KeyboardInterrupt")).exit_code == 130


def test_a_method_or_a_decorated_function_is_not_passed_over():
    method = "class Rule:\n    @staticmethod" + GROWS.replace("\n", "\n    ")
    write("mine.py", f"import functools\n{SCALED.format('x - 1')}{method}\n@functools.cache{GROWS}")
    report = fairspec.prove("mine.py")
    assert [(claim.id, claim.status) for claim in report.claims] == [
        ("mine.py:Rule.grows", "refuted"),
        ("mine.py:grows", "refuted"),
    ]


AT_ONE_SIZE = """
@require(lambda sizes: all(size >= 0 for size in sizes))
@promises(lambda sizes, m, result: result <= (2 - Fraction(1, m) - LESS) * spec.optimal_makespan([sizes] * m))
def graham(sizes: list[Number], m: int) -> Number:
    load = [0] * m
    for size in sizes:
        load[min(range(m), key=lambda i: load[i])] += Fraction(size)
    return max(load)

@ensure(lambda costs, result: spec.is_schedule(costs, result))
def with_a_dict(costs: Costs, first: int) -> list[int]:
    print(costs)
    owner = {j: min(range(len(costs)), key=lambda i: costs[i][j]) for j in range(len(costs[0]))}
    return list(owner.values())

@ensure(lambda result: result)
def peeking(x: Number) -> bool:
    return not isinstance(x, int) or x != 5

@require(lambda x: x != x)
@ensure(lambda result: result)
def vacuous(x: Number) -> bool:
    return False

@promises(lambda result: (x > 0 for x in result))
def without_all(x: Number) -> list[Number]:
    return [x]

@ensure(lambda result: result)
def endless(x: Number) -> bool:
    while x == 5:
        pass
    return True
"""


@pytest.mark.slow
def test_one_size_needs_no_invariant_and_says_what_the_size_means(monkeypatch):
    monkeypatch.setattr("proofs.one_size._LINES", 100_000)
    write("mine.py", "LESS = 0" + AT_ONE_SIZE)
    report = fairspec.prove("mine.py", "anti-diagonal", machines=2, jobs=3)
    assert [(claim.status, claim.scope) for claim in report.claims] == [
        ("proved", "2×3, len(sizes) = 2 or 3, m = 2"),
        ("proved", "2×3, -3 ≤ first ≤ 3"),
        *[("unknown", "2×3")] * 4,
        ("proved", "2×3"),
    ]
    assert "for all sizes" not in str(report)
    write("mine.py", "LESS = Fraction(1, 10**9)" + AT_ONE_SIZE)
    found = fairspec.prove("mine.py:graham", machines=2, jobs=3).claims[0].counterexample
    assert found.inputs == (("sizes", "[1, 1, 2]"), ("m", "2"))


@pytest.mark.slow
def test_a_tutor_cannot_turn_a_doubt_into_a_proof(monkeypatch):
    monkeypatch.setattr(Tutor, "quick_look", lambda _: None)
    monkeypatch.setattr(Tutor, "explain", lambda *_: Findings())
    monkeypatch.setattr(Tutor, "retell", lambda *_: Findings())
    monkeypatch.setattr(Tutor, "example", lambda _: {"x": 1})
    never = GROWS.replace("grows", "never").replace("x >= 0", "x < 0 < x")
    write("mine.py", SCALED.format("x - 1") + GROWS + never)
    assert [claim.status for claim in fairspec.prove("mine.py", resource_limit=300_000).claims] == [
        "unknown"
    ] * 2
    assert fairspec.prove("mine.py:grows", machines=1, jobs=1).status == "refuted"
