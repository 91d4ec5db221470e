"""Each kind of mistake in a user's function gets its own message, whose values really show it."""

import re
import runpy
import sys
from contextlib import closing, nullcontext
from fractions import Fraction

import pytest

import fairspec
from proofs.diagnosis import trying
from proofs.symbolic.bounding import OutOfLinesError, within_lines
from proofs.symbolic.examples import examples
from proofs.symbolic.subjects import Subject
from proofs.trusted.logic import asking

HEAD = "from fractions import Fraction\nfrom fairspec import spec\nfrom fairspec.contracts import *\n"
TOP = """
@promises(lambda xs, result: all(x <= result for x in xs))
def f(xs: list[Number]) -> Number:
    best = 0
    for i in range(len(xs)):
        invariant(lambda: all(xs[k] <= best for k in range(i)))
        best = max(best, xs[i])
    return best
"""
INVARIANT = "invariant(lambda: all(xs[k] <= best for k in range(i)))"
COUNTDOWN = """
@require(lambda k: k >= 0)
@ensure(lambda result: result == 0)
def f(k: int) -> int:
    while k != 0:
        invariant(lambda: k >= 0)
        variant(lambda: k)
        k -= 1
    return k
"""
SQUARES = """
@require(lambda k: k >= 0)
@ensure(lambda result: result >= 0)
def f(k: int) -> int:
    total, step = 0, 1
    for i in reversed(range(k)):
        invariant(lambda: total >= 0 and i >= -1)
        total, step = total + step, step + 2
    return total
"""
TIED = """
@promises(lambda result: result == 0)
def f(xs: list[Number]) -> Number:
    taken, total = [False] * len(xs), 0
    for i, _ in enumerate(xs):
        invariant(lambda: total == sum(1000 for k in range(i) if taken[k]))
        taken[i], total = False, total + 0
    return total
"""
CALLER = """
@promises(lambda result: result >= 0)
def size(x: Number) -> Number:
    while True:
        return abs(x)

@ensure(lambda x, result: result >= x)
def f(x: Number) -> Number:
    return size(x)
"""
RECURSIVE = """
@require(lambda k: k >= 0)
@ensure(lambda result: result == 0)
def f(k: int) -> int:
    variant(lambda: 9 - k)
    return f(k - 1) if k else 0
"""
ONE_LINE = "\n{}\ndef f(x: Number, xs: list[Number]) -> Number:\n    {}\n"
POSITIVE = "@promises(lambda result: result > 0)"

REFUTED = {
    "a promise": (
        TOP.replace("x <= result", "x < result"),
        "its contract is false.\n  mine.py, line 5: all(x < result for x in xs)\n"
        "  on xs = [0]\n  it returns 0\n  there x = 0\n",
        AssertionError,
    ),
    "an index": (
        TOP.replace("xs[i])", "xs[i + 1])"),
        "mine.py, line 10: best = max(best, xs[i + 1])\n  on xs = [0]\n  at that line best = 0; i = 0\n",
        IndexError,
    ),
    "an empty list": (ONE_LINE.format(POSITIVE, "return 1 + abs(max(xs))"), "on x = 0; xs = []", ValueError),
    "an assert that no random input breaks": (
        ONE_LINE.format(POSITIVE, "assert 7 * x != 22 * 1009; return 1"),
        "an assert is false.\n  mine.py, line 7: assert 7 * x != 22 * 1009\n  on x = 22198/7; xs = []",
        AssertionError,
    ),
    "a helper's precondition": (
        CALLER.replace("@promises", "@require(lambda x: x >= 0)\n@promises"),
        "a call breaks a contract: x >= 0.\n  mine.py, line 13: return size(x)\n  on x = -1",
        AssertionError,
    ),
    "only a fraction": (
        ONE_LINE.format(POSITIVE, "return x * (x - 1) + Fraction(1, 9)"),
        "replay: from fractions import Fraction; x = Fraction(",
        AssertionError,
    ),
    "code outside the subset": (
        ONE_LINE.format(POSITIVE, "print(x); return len({*xs}) - len(xs) + 1"),
        "on x = 0; xs = [0, 0]",
        AssertionError,
    ),
}
UNKNOWN = {
    "false at first": (
        TOP.replace(INVARIANT, f"{INVARIANT}; invariant(lambda: best > 0)").replace("; ", "\n        "),
        "an invariant is false on a real run. mine.py, line 10: best > 0 on xs = [] "
        "before the first turn i = 0; best = 0",
    ),
    "false after a turn": (
        TOP.replace("xs[k] <= best", "xs[k] < best"),
        "on xs = [0] before the turn i = 0; best = 0 after the turn i = 1; best = 0 there k = 0; xs[k] is 0",
    ),
    "too weak for the contract": (
        TOP.replace(INVARIANT, "invariant(lambda: best >= 0)"),
        "the invariants of a loop say too little. mine.py, line 8: for i in range(len(xs)): on xs = [",
    ),
    "too weak, with an equation": (
        TIED,
        "after the last turn they allow i = 1; taken = [True]; total = 1000 and then its contract is false",
    ),
    "no invariant": (
        TOP.replace(INVARIANT, "pass"),
        "a loop has no invariant, so only small sizes were checked. "
        "mine.py, line 8: for i in range(len(xs)): "
        "Its contract holds on every path at 1×1, 2×2, where 2×2 means len(xs) = 2.",
    ),
    "no variant": (COUNTDOWN.replace("variant(lambda: k)", "pass"), "a loop has no variant. mine.py, line 8"),
    "a variant that rises": (
        COUNTDOWN.replace("variant(lambda: k)", "variant(lambda: 9 - k)"),
        "a variant does not fall on a real run. mine.py, line 10: 9 - k on k = 1 "
        "before the turn k = 1 after the turn k = 0 the variant goes from 8 to 9",
    ),
    "a recursion": (
        RECURSIVE,
        "on k = 1 the call with k = 1 makes one with k = 0 the variant goes from 8 to 9",
    ),
    "a helper that says too little": (CALLER, "the contract of size says too little. on x = "),
    "a helper that lies": (
        CALLER.replace("result >= 0", "result > 0").replace("result >= x", "result >= 0"),
        "it relies on size, which fails on its own: its contract is false. "
        "mine.py, line 5: result > 0 on x = 0",
    ),
    "false only when large": (
        ONE_LINE.format(POSITIVE, "return 0 if len(xs) == 17 * 19 * 23 else 1"),
        "nothing false was found, but no proof that this clause of the contract holds. "
        "mine.py, line 5: result > 0 Its contract holds on every path at 1×1, 2×2",
    ),
    "outside the subset": (
        ONE_LINE.format(POSITIVE, "return len({1: x})"),
        "(mine.py, line 7) is outside the verified subset",
    ),
    "a precondition that nothing meets": (
        ONE_LINE.format(f"@require(lambda x: x < 0 < x)\n{POSITIVE}", "return 0"),
        "no input was found that meets its precondition, so the proof may say nothing. "
        "mine.py, line 5: x < 0 < x",
    ),
    "a precondition that raises": (
        ONE_LINE.format(f"@require(lambda xs: xs[0] > 0)\n{POSITIVE}", "return xs[0]"),
        "its precondition raises IndexError",
    ),
    "a float's rounding": (
        ONE_LINE.format("@promises(lambda x, result: result == x)", "return (x + 1) / 49 * 49 - 1"),
        "is outside the verified subset",
    ),
}


@pytest.fixture(autouse=True, scope="module")
def one_process_for_z3():
    with closing(asking.PROCESS), pytest.MonkeyPatch.context() as patch:
        patch.setattr("fairspec._proving.closing", nullcontext)
        yield


@pytest.fixture(autouse=True)
def brief(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(trying, "FIRST_SIZES", [(1, 1)])
    monkeypatch.setattr(trying, "SIZES", [(1, 1), (2, 2)])
    monkeypatch.setattr(trying.Trials, "drawn", briefly(trying.Trials.drawn))


def briefly(drawn):
    return lambda self, effort: drawn(self, (60, min(effort[1], 150), min(effort[2], 4)))


def load(text):
    with open("mine.py", "w", encoding="utf-8") as file:
        file.write(HEAD + text)
    return runpy.run_path("mine.py")


def prove(text):
    names = load(text)
    report = fairspec.prove("mine.py:f", resource_limit=300_000)
    assert not re.search(r"Z3 answered|\(assert|proofs\.(?!md)|impl\.|\b_\w", str(report))
    return report, names


@pytest.mark.slow
@pytest.mark.parametrize("mistake", REFUTED)
def test_a_false_contract_is_refuted_by_a_small_input_that_replays(mistake, capsys):
    text, message, error = REFUTED[mistake]
    report, names = prove(text)
    assert report.status == "refuted" and message in str(report), report
    assert capsys.readouterr() == ("", "")
    with pytest.raises(error):
        exec(report.claims[0].counterexample.replay, names)


@pytest.mark.slow
@pytest.mark.parametrize("mistake", UNKNOWN)
def test_any_other_mistake_is_unknown_with_its_own_reason(mistake):
    text, message = UNKNOWN[mistake]
    report, _ = prove(text)
    assert report.status == "unknown" and message in " ".join(str(report).split()), report
    assert "f" not in [each.function for each in report.claims[0].code if each.how == "verified"]


@pytest.mark.slow
def test_an_invariant_that_is_not_kept_comes_with_values_that_show_it():
    (doubt,) = prove(SQUARES)[0].claims[0].undecided
    headline, place, _, *turn, advice = doubt.split("\n")
    before, after = ([int(each) for each in re.findall(r"-?\d+", line)] for line in turn)
    (i, total, step), quote = before, "mine.py, line 10: total >= 0 and i >= -1"
    assert total >= 0 > total + step and after == [i - 1, total + step, step + 2]
    assert headline.startswith("an invariant is not kept") and place == quote and "unreachable" in advice


@pytest.mark.slow
@pytest.mark.parametrize(
    "body",
    [
        "while True:\n        try: x += 1\n        except Exception: pass",
        "f(x, xs)",
    ],
)
def test_code_that_never_ends_is_survived_and_not_refuted(body, monkeypatch):
    monkeypatch.setattr(trying.Trials, "drawn", lambda *_: iter([{"x": 1, "xs": []}]))
    monkeypatch.setattr(trying.Trials, "on_unknowns", lambda *_: iter(()))
    report, _ = prove(ONE_LINE.format(POSITIVE, body))
    assert report.status == "unknown" and "on x = 1; xs = [] it had not ended" in str(report)


def test_a_few_lines_that_take_ever_longer_are_stopped():
    def squaring():
        x = 3
        for _ in range(24):
            x *= x

    with pytest.raises(OutOfLinesError):
        within_lines(squaring, seconds=0.01)


def gives_a_fallback():
    try:
        for _ in range(10**6):
            pass
    except BaseException:
        return "a wrong result"


def tries_again():
    turns = 0
    while turns < 10**6:
        try:
            while turns < 10**6:
                turns += 1
        except BaseException:
            continue
    pytest.fail("it ran to its end")


class SlowToGo:
    def __del__(self):
        for _ in range(10**6):
            pass


def is_stopped_in_a_finaliser():
    SlowToGo()
    for _ in range(10**6):
        pass
    pytest.fail("it ran to its end")


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("work", [gives_a_fallback, tries_again, is_stopped_in_a_finaliser])
def test_code_that_swallows_the_stop_is_still_stopped(work):
    before = sys.gettrace()
    with pytest.raises(OutOfLinesError) as stop:
        within_lines(work, lines=100)
    assert not isinstance(stop.value.__context__, pytest.fail.Exception)
    assert sys.gettrace() is before


@pytest.mark.parametrize(
    ("parameters", "condition"),
    [
        ("costs: Costs", "len(costs) > 2 < len({*costs[0]}) and all(row == costs[0] for row in costs)"),
        ("xs: list[Number]", "len({*xs}) > 4 and xs == sorted(xs, reverse=True)"),
        ("order: list[int]", "sorted(order) == [0, 1, 2, 3]"),
        ("costs: Costs, owner: list[int]", "len({*owner}) > 2 and spec.is_mean_efficient(costs, owner)"),
        ("costs: Costs", "len(costs) >= 40"),
        ("costs: Costs", "not costs[0]"),
        ("k: int", "k > 1000"),
    ],
)
def test_the_inputs_meet_the_usual_preconditions(parameters, condition):
    names = re.findall(r"(\w+):", parameters)
    text = f"@require(lambda {', '.join(names)}: {condition})\ndef f({parameters}) -> None: pass"
    function = load(text)["f"]
    function(**next(examples(Subject(function), 1000)))


def test_a_fraction_and_a_tuple_are_passed_as_such():
    text = "@ensure(lambda result: result)\ndef f(x: Fraction, ks: tuple[int, ...]) -> bool: return False"
    subject, seen = Subject(load(text)["f"]), []
    subject.run({"x": 1, "ks": [2]}, lambda *arguments: not seen.extend(arguments))
    assert [(type(each), each) for each in seen] == [(Fraction, 1), (tuple, (2,))]
