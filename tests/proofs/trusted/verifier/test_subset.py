"""What the verifier must refuse, and wrong programs and notes that it must not prove."""

import functools
import textwrap

import pytest

from proofs.trusted.logic import kernel
from proofs.trusted.logic.notation import implies
from proofs.trusted.logic.terms import INT, Symbol, Term, parts_of
from proofs.trusted.verifier.calling import calling
from proofs.trusted.verifier.contracts import table
from proofs.trusted.verifier.reading import UnsupportedError
from proofs.trusted.words.variables import m, p
from tests.proofs.trusted.verifier.programs import HEADER, module_of, open_labels

SIGNATURE = "def f(xs: Sequence[int], a: int) -> int:\n"


def function_of(folder, body, above="", ours=False):
    package = "impl." * (ours or "@certified" in above or "@ghost" in above)
    return module_of(folder, f"{above}\n{SIGNATURE}{textwrap.indent(body, '    ')}", package).f


# In each, the fault is on the line marked with a comment.
REFUSED = {
    "a dict": "d = {}  #\nreturn 0",
    "a star that may leave max one number": "return max(a, *xs, key=abs)  #",
    "reversing an iterator": "return sum(reversed(reversed(range(3))))  #",
    "a float": "return a + 0.5  #",
    "true division": "b = a / 2  #\nreturn 0",
    "try": "try:  #\n    return 0\nexcept ValueError:\n    return 1",
    "the walrus": "return (b := a) + b  #",
    "an unknown builtin": "return hash(a)  #",
    "a loop variable after its loop": "for x in xs:\n    a = 0\nreturn x  #",
    "an earlier value of a loop variable": "x = 0\nfor x in xs:\n    a = 0\nreturn x  #",
    "a variable that a loop may not set": "for x in xs:\n    b = x\nreturn b  #",
    "a loop with else": "for x in xs:  #\n    a = x\nelse:\n    a = 0\nreturn a",
    "a path without a result": "if a > 0:  #\n    return 1",
    "changing an argument": "xs[0] = 1  #\nreturn 0",
    "changing a list by another name": "ys = xs  #\nys[0] = 1\nreturn 0",
    "a second name": "ys = [0]\nzs = ys  #\nys[0] = 1\nreturn zs[0]",
    "a name inside a tuple": "ys = [0]\nzs = (ys, 1)  #\nys[0] = 1\nreturn zs[0][0]",
    "a shared row": "rows = [[0]] * 2  #\nrows[0][0] = 1\nreturn rows[1][0]",
    "a row by name": "rows = [[0], [0]]\nrow = rows[0]  #\nrows[0][0] = 1\nreturn row[0]",
    "a shallow copy": "rows = [[0], [0]]\nold = tuple(rows)  #\nrows[0][0] = 1\nreturn old[0][0]",
    "one row twice": "row = [0]\nrows = [row, row]  #\nrows[0][0] = 1\nreturn rows[1][0]",
    "growing what is looped over": "ys = [0]\nfor y in ys:  #\n    ys.append(y)\nreturn 0",
    "adding to a list in place": "ys = xs\nys += [1]  #\nreturn len(xs)",
    "another method": "ys = [0]\nys.clear()  #\nreturn len(ys)",
    "a kept iterator": "ys = enumerate(xs)  #\nreturn 0",
    "a lazy loop": "for y in (x + a for x in xs):  #\n    a = y\nreturn a",
    "comparing a list with a tuple": "return 1 if [a] == (a,) else 0  #",
    "adding strings": "b = 'a' + 'b'  #\nreturn 0",
    "a number as the value of or": "return a or 1  #",
    "a hidden builtin": "len = 3\nreturn len(xs)  #",
    "a builtin hidden in a comprehension": "return sum(len(xs) for len in xs)  #",
    "a variable of a later for": "return sum(a for x in xs for a in range(a))  #",
    "a default for the best schedule": (
        "return min((x[0] for x in all_schedules(2, 1) if a > 0), default=7)  #"
    ),
    "recursion without a variant": "return f(xs, a)  #",
    "extending a list lazily by itself": "ys = [0]\nys.extend(y for y in ys)  #\nreturn 0",
    "extending a list lazily by its length": "ys = [0]\nys.extend(len(ys) for x in xs)  #\nreturn 0",
    "a lazy later for": "return sum(x for x in (0,) for x in (x + k for k in (1, 1)))  #",
    "a yield that is never reached": "return 0\nyield  #",
    "an import that is never reached": "return len(xs)  #\nimport len",
    "a global that is never reached": "for x in ():\n    global b  #\nb = a\nreturn b",
    "an asynchronous for": "return sum(x async for x in xs)  #",
    "ordering a list and a tuple": "return min((0, 1), key=lambda x: [x] if x > 0 else (x,))  #",
}


@pytest.mark.parametrize("case", REFUSED)
def test_source_outside_the_subset_is_refused_with_its_line(case, tmp_path):
    lines = f"{HEADER}\n{SIGNATURE}{REFUSED[case]}".splitlines()
    (line,) = (number for number, text in enumerate(lines, 1) if text.endswith("#"))
    with pytest.raises(UnsupportedError, match=f"line {line}\\)"):
        open_labels(function_of(tmp_path, REFUSED[case]))


@pytest.mark.parametrize(
    ("above", "body", "label"),
    [
        ("", "return xs[-2] if xs else 0", "xs[-2] is in range"),
        ("", "return min(xs)", "min has something to choose from"),
        ("", "return 1 // a", "the divisor in 1 // a is positive"),
        ("", "return 3 % a", "the divisor in 3 % a is positive"),
        ("", "while a != 0:\n    a -= 1\nreturn a", "the loop ends"),
        ("@ensure(lambda result: result == -3, 'it truncates')", "return -7 // 2", "it truncates"),
        ("@equals(lambda a: a + 1)", "return a", "the result equals its definition"),
        ("@promises(lambda a, result: result == a, 'it is a')", "a = 0\nreturn a", "it is a"),
        (
            "@ensure(lambda result: result == 0, 'it is 0')",
            "c = 0\nfor x in xs:\n    c = x\nreturn c",
            "it is 0",
        ),
        (
            "@assumes(lambda b: b > 0, 'b > 0')\ndef g(b: int) -> int:\n    return b",
            "return g(a)",
            "g requires b > 0",
        ),
        ("def g(t: Costs) -> int:\n    return 0", "return g([xs, [a]])", "the table's rows are equally long"),
        ("def g(t: Costs) -> int:\n    return 0", "return g([[x] for x in xs])", "the table has a row"),
    ],
)
def test_a_wrong_program_leaves_its_condition_open(above, body, label, tmp_path):
    assert open_labels(function_of(tmp_path, body, above)) == [label]


def test_division_rounds_down(tmp_path):
    assert open_labels(function_of(tmp_path, "return -7 // 2", "@ensure(lambda result: result == -4)")) == []


SUMMING = (
    "c = 0\nfor x in xs:\n    c += x\nreturn c",
    "@ensure(lambda xs, result: result == sum(xs), 'the sum')",
)


def test_an_invariant_is_shown_before_it_is_used(tmp_path):
    def with_invariant(claim):
        body = (
            f"c = 0\nfor t, x in enumerate(xs):\n    invariant(lambda: {claim}, 'it')\n    c += x\nreturn c"
        )
        return open_labels(function_of(tmp_path, body, SUMMING[1]))

    assert with_invariant("c == sum(xs[:t])") == []
    assert with_invariant("False") == ["it, at first"]
    assert with_invariant("c == sum(xs[:t]) and t == 0") == ["it"]


def test_a_hint_cannot_suppose_its_goal(tmp_path):
    with pytest.raises(kernel.RuleError, match="something else"):
        open_labels(
            function_of(tmp_path, *SUMMING), prove=lambda _, condition: kernel.suppose(condition.goal)
        )


def test_a_hint_cannot_prove_another_goal(tmp_path):
    with pytest.raises(kernel.RuleError, match="something else"):
        open_labels(function_of(tmp_path, *SUMMING), prove=lambda *_: kernel.prove("", Term(True), []))


def test_a_pin_is_never_assumed(tmp_path):
    labels = open_labels(function_of(tmp_path, *SUMMING), pins=lambda _, loop, s: {f"at {loop}": Term(False)})
    assert labels == ["at x", "the sum", "at None"]


def test_one_symbol_cannot_stand_for_two_arguments(tmp_path):
    text = "@promises(lambda a, b: a == b, 'equal')\ndef f(a: int, b: int) -> int:\n    return 0"
    one = Symbol("one", INT)
    assert open_labels(module_of(tmp_path, text).f, symbols=lambda _: {"a": one, "b": one}) == ["equal"]


@pytest.mark.parametrize(("test", "labels"), [("a > 0", []), ("a != 0", ["the loop ends"])])
def test_a_variant_must_be_bounded(test, labels, tmp_path):
    function = function_of(tmp_path, f"while {test}:\n    variant(lambda: a)\n    a -= 1\nreturn a")
    assert open_labels(function) == labels


@pytest.mark.parametrize(("argument", "labels"), [("a - 1", []), ("a", ["the recursion ends"])])
def test_a_recursion_must_descend(argument, labels, tmp_path):
    function = function_of(tmp_path, f"variant(lambda: a)\nreturn f(xs, {argument}) if a > 0 else 0")
    assert open_labels(function) == labels


@pytest.mark.parametrize(("bound", "labels"), [(0, []), (1, ["it, at first"])])
def test_an_invariant_may_stand_where_python_skips_it(bound, labels, tmp_path):
    opening = f"    if TYPE_CHECKING:\n        invariant(lambda: b >= {bound}, 'it')\n"
    body = f"b = 0\nfor x in xs:\n{opening}    b += 1\nreturn 1 // (b + 1)"
    assert open_labels(function_of(tmp_path, body, "from typing import TYPE_CHECKING")) == labels


TURNS = "from impl.contracts import turns"


@pytest.mark.parametrize(("step", "labels"), [(1, []), (2, ["it"])])
def test_an_invariant_may_count_the_turns(step, labels, tmp_path):
    body = f"b = 0\nfor x in xs:\n    invariant(lambda: b == turns(), 'it')\n    b += {step}\nreturn b"
    assert open_labels(function_of(tmp_path, body, TURNS)) == labels


def test_code_that_runs_may_not_count_the_turns(tmp_path):
    with pytest.raises(UnsupportedError, match="turns"):
        open_labels(function_of(tmp_path, "for x in xs:\n    a = turns()\nreturn a", TURNS))


ENDLESS = "all(p[0] == p[0] for p in all_payments(1))"
GHOST = f"@ghost\ndef g(a: int) -> bool:\n    return {ENDLESS}\n"


@pytest.mark.parametrize(
    ("body", "above"),
    [
        (f"return 1 if {ENDLESS} else 0", ""),
        (f"assert {ENDLESS}\nreturn 0", ""),
        ("return 0", f"@ensure(lambda a: {ENDLESS})"),
        ("return 0", f"@assumes(lambda a: a > 0)\n@require(lambda a: {ENDLESS})"),
        ("return 0", "@promises(lambda a: sum(p[0] for p in all_payments(1)) == 0)"),
        ("return 1 if g(a) else 0", GHOST),
        ("return 0", f"{GHOST}@require(lambda a: g(a))"),
        ("return 0", f"{GHOST}def h(a: int) -> bool:\n    return g(a)\n@promises(lambda a: h(a))"),
        ("return 0", "@ghost\ndef g(a: int) -> bool:\n    return g(a)\n@promises(lambda a: g(a))"),
    ],
)
def test_what_cannot_be_run_is_refused_where_it_would_be(body, above, tmp_path):
    with pytest.raises(UnsupportedError, match=r"all_payments|ghost"):
        open_labels(function_of(tmp_path, body, above))


@pytest.mark.parametrize(("promise", "labels"), [("g(a)", []), ("not g(a)", ["it"])])
def test_a_promise_may_speak_of_all_payments(promise, labels, tmp_path):
    def prove(_, condition):
        (universal,) = (each for each in parts_of(condition.goal) if each.head == "forall")
        shown = kernel.prove("a payment", universal.arguments[0](p), [])
        return kernel.prove("all", condition.goal, [kernel.generalise(shown, p)])

    function = function_of(tmp_path, "return 0", f"{GHOST}@promises(lambda a: {promise}, 'it')")
    assert open_labels(function, prove=prove) == labels


def test_only_our_code_has_ghosts_and_they_have_no_contract(tmp_path):
    text = "def f(a: int) -> int:\n    return a"
    for above, package in ("@ghost", ""), ("@ghost\n@equals(lambda a: a + 1)", "impl."):
        with pytest.raises(UnsupportedError, match="`ghost`"):
            open_labels(module_of(tmp_path, f"{above}\n{text}", package).f)


def test_a_theorem_cannot_call_a_ghost(tmp_path):
    with pytest.raises(UnsupportedError, match="never verified"):
        calling(module_of(tmp_path, GHOST, "impl.").g, 0)


def test_a_call_in_a_theorem_requires_what_the_types_say(tmp_path):
    function = module_of(tmp_path, "def f(rows: Costs) -> int:\n    return 0").f
    requires = calling(function, table(m, 2, lambda i, j: 0)).requires
    kernel.prove("with a row", implies(m >= 1, requires), [])
    with pytest.raises(kernel.UnprovedError):
        kernel.prove("without", implies(m >= 0, requires), [])


def test_our_code_cannot_pass_one_function_off_as_another(tmp_path):
    above = """
def g(a: int) -> int:
    return 0
@known_as(g)
def h(a: int) -> int:
    return 1
@promises(lambda result: result == 0, "zero")"""
    with pytest.raises(UnsupportedError, match="no contract"):
        open_labels(function_of(tmp_path, "return h(a)", above, ours=True))


def test_only_a_symbol_can_stand_for_an_argument(tmp_path):
    class Zero:
        sort, domain = INT, ()

        def __call__(self):
            return Term(0)

    function = function_of(tmp_path, "return 0", "@promises(lambda a: a == 0, 'zero')")
    assert open_labels(function, symbols=lambda _: {"a": Zero()}) == ["zero"]


def test_functions_that_call_each_other_are_refused(tmp_path):
    other = "def g(a: int) -> int:\n    if a > 0:\n        return f([], a)\n    return 0"
    with pytest.raises(UnsupportedError, match=r"call each other|in terms of itself"):
        open_labels(function_of(tmp_path, "if a > 0:\n    return g(a)\nreturn 0", other))


NEVER = "@certified\n@ensure(lambda result: result != result)\ndef g(a: int) -> int:\n    return {}[a]\n"


def test_a_certified_function_is_known_only_by_what_is_checked(tmp_path):
    assert open_labels(function_of(tmp_path, "return g(a)", NEVER)) == []
    with pytest.raises(UnsupportedError, match="this decorator"):
        open_labels(function_of(tmp_path, "return g(a)", NEVER.replace("ensure", "promises")))
    # `any` stops before the call, so the contract that could never be met is not checked.
    with pytest.raises(UnsupportedError, match="in a comprehension"):
        open_labels(
            function_of(tmp_path, "return 1 if any(x == 0 or g(x) > 0 for x in (0, 1)) else 0", NEVER)
        )


def test_a_skipped_recursion_gains_nothing_from_a_certified_call_further_down(tmp_path):
    above = f"{NEVER}def h(a: int) -> int:\n    return g(a)\n@promises(lambda result: result != result)"
    body = "variant(lambda: a)\nif a <= 0:\n    return h(a)\n"
    body += "return 1 if any(x == 0 or f(xs, 0) > 0 for x in (0, 1)) else 0"
    function = function_of(tmp_path, body, above)
    assert function([], 1) == 1
    with pytest.raises(UnsupportedError, match="in a comprehension"):
        open_labels(function)


def test_a_variant_cannot_speak_of_the_result(tmp_path):
    function = function_of(
        tmp_path, "variant(lambda: result - a)\nreturn f(xs, a + 1) - 1", "@equals(lambda a: a)"
    )
    with pytest.raises(UnsupportedError, match="result"):
        open_labels(function)


def test_an_empty_list_does_not_make_later_items_tables(tmp_path):
    above = (
        "def g() -> list[tuple[Costs, int]]:\n    return []\n@promises(lambda result: result > 0, 'a row')"
    )
    body = "ys = g()\nfor x in xs:\n    ys = [([], x)]\nreturn len(ys[0][0]) if ys else 1"
    function = function_of(tmp_path, body, above)
    assert function([1], 0) == 0
    assert open_labels(function) == ["a row"]


def test_a_function_has_one_definition(tmp_path):
    with pytest.raises(UnsupportedError, match="second `equals`"):
        open_labels(function_of(tmp_path, "return a", "@equals(lambda a: a + 1)\n@equals(lambda a: a)"))


@pytest.mark.parametrize(
    "header",
    [
        "@ensure(lambda result: result == 0)\ndef f(result: int)",
        "@require(lambda a, /: True)\ndef f(a: int)",
        "@require(lambda *, b: True)\ndef f(a: int)",
    ],
)
def test_a_contract_that_cannot_be_called_is_refused(header, tmp_path):
    function = module_of(tmp_path, f"{header} -> int:\n    return 0").f
    with pytest.raises(TypeError):
        function(0)
    with pytest.raises(UnsupportedError):
        open_labels(function)


def test_the_text_must_be_the_code_that_runs(tmp_path):
    function = function_of(tmp_path, "return 0")
    with pytest.raises(UnsupportedError, match="not the code that runs"):
        open_labels(functools.wraps(function)(lambda xs, a: 1))
    function.__code__ = function.__code__.replace(co_consts=(None, 1))
    with pytest.raises(UnsupportedError, match="not the code that runs"):
        open_labels(function)
