"""Proofs that are written in the source, with invariants, variants, asserts and lemmas."""

import ast
import linecache
import subprocess
import sys
import textwrap
from contextvars import copy_context

import pytest

from proofs.hints import finding
from proofs.hints.__main__ import main
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.reading import UnsupportedError
from proofs.trusted.verifier.state import Kind
from tests.proofs.trusted.verifier.programs import HEADER, module_of, open_labels

# Each is proved, and is not once the first of the two texts that follow it is replaced with the second.
PROVED = {
    "an int that becomes a Number": (
        """
        @promises(lambda xs, result: result == sum(xs))
        def f(xs: list[Number]) -> Number:
            total = 0
            for k, x in enumerate(xs):
                invariant(lambda: total == sum(xs[:k]))
                total += x
            return total
        """,
        *("total += x", "total -= x"),
    ),
    "empty lists, and locals with the verifier's names": (
        """
        @promises(lambda xs, result: result == list(xs))
        def f(xs: Sequence[Number]) -> list[Number]:
            result, goal, loops = [], [], 0
            for _, x in enumerate(xs):
                invariant(lambda: result == goal == list(xs[:_]), description="so far")
                result.append(x)
                goal = goal + [x]
            return result
        """,
        *("append(x)", "append(0)"),
    ),
    "a range that may be empty": (
        """
        @promises(lambda a, b, result: result == max(b - a, 0))
        def f(a: int, b: int) -> int:
            c = 0
            for j in range(a, b):
                invariant(lambda: c == j - a)
                c += 1
            return c
        """,
        *("max(b - a, 0)", "b - a"),
    ),
    "counting down": (
        """
        @require(lambda n: n >= 0)
        @promises(lambda n, result: result == 2 * n)
        def f(n: int) -> int:
            c = 0
            for j in reversed(range(n)):
                invariant(lambda: c == n - 1 - j)
                c += 1
            for j in range(n, 0, -1):
                invariant(lambda: c == 2 * n - j)
                c += 1
            return c
        """,
        *("range(n, 0, -1)", "range(n, 1, -1)"),
    ),
    "a stack": (
        """
        @promises(lambda xs, result: result == len(xs))
        def f(xs: list[int]) -> int:
            todo, done = list(xs), 0
            while todo and done >= 0:
                invariant(lambda: done >= 0 and done + len(todo) == len(xs))
                variant(lambda: len(todo))
                todo.pop()
                done += 1
            return done
        """,
        *("lambda: len(todo)", "lambda: done"),
    ),
    "rows that are added and grow": (
        """
        @promises(lambda result: len(result[-1]) >= 0)
        def f(xs: list[int]) -> list[list[int]]:
            bins = [[]]
            for x in xs:
                invariant(lambda: len(bins) >= 1)
                if sum(bins[-1]) + x > 9:
                    bins.append([])
                bins[-1].append(x)
            done = bins
            return done
        """,
        *("bins.append([])", "bins.pop()"),
    ),
    "a recursive lemma": (
        """
        @require(lambda xs, k: 0 <= k < len(xs) and all(xs[i] < xs[i + 1] for i in range(len(xs) - 1)))
        @promises(lambda xs, k: xs[k] >= xs[0] + k)
        def f(xs: list[int], k: int) -> None:
            variant(lambda: k)
            if k > 0:
                f(xs, k - 1)
                assert xs[k - 1] < xs[k - 1 + 1]
        """,
        *("f(xs, k - 1)", "f(xs, k)"),
    ),
    "a postcondition that is well defined only for the real result": (
        """
        @promises(lambda a, result: result[0] + result[-1] == a)
        def f(a: int) -> list[int]:
            return [a, 0]
        """,
        *("[a, 0]", "[a, 0][:a]"),
    ),
    "division": (
        """
        HALF = Fraction(1, 2)
        def half(x: Number) -> Fraction:
            return x * HALF
        @require(lambda alpha: alpha > 0)
        @promises(lambda x, alpha, result: 6 * alpha * result == x)
        def f(x: int | Fraction, *, alpha: Fraction = HALF) -> Number:
            share = half(x) / 3
            return share / alpha
        """,
        *("alpha > 0", "alpha >= 0"),
    ),
    "a wrapper with more parameters": (
        """
        def twice(a: int, *, more: int = 0) -> int:
            return 2 * a + more
        @known_as(twice)
        def public(a, *, loudly=False, more=0):
            return twice(int(a), more=more)
        @promises(lambda a, result: result == 4 * a + 1)
        def f(a: int) -> int:
            return public(a) + public(more=1, a=a)
        """,
        *("more=1", "more=2"),
    ),
    "another module, and a local that hides nothing from the contract": (
        """
        import impl.spec.schedules
        from impl.spec.schedules import is_schedule
        if True:
            @promises(lambda costs, result: is_schedule(costs, result))
            @promises(lambda costs, result: impl.spec.schedules.is_schedule(costs, result))
            def f(costs: Costs) -> list[int]:
                is_schedule = [0] * len(costs[0])
                return is_schedule
        """,
        *("[0] *", "[1] *"),
    ),
}


@pytest.mark.parametrize("case", PROVED)
def test_a_true_program_is_proved_and_its_twin_is_not(case, tmp_path):
    text, right, wrong = PROVED[case]
    assert open_labels(module_of(tmp_path, text).f) == []
    assert open_labels(module_of(tmp_path, text.replace(right, wrong)).f)


@pytest.mark.parametrize(
    "use", ["for k in range({0}):\n        lemma(xs, k)", "[lemma(xs, k) for k in range({0})]"]
)
def test_a_lemma_serves_for_just_the_indices_that_it_is_called_on(use, tmp_path):
    text = (
        "@require(lambda xs, k: 0 <= k < len(xs))\n@promises(lambda xs, k: xs[k] > 0, 'one')\n"
        "def lemma(xs: list[int], k: int) -> None:\n    pass\n"
        f"@promises(lambda xs: all(x > 0 for x in xs), 'all')\ndef f(xs: list[int]) -> None:\n    {use}"
    )
    assert open_labels(module_of(tmp_path, text.format("len(xs)")).f) == ["one"]
    assert open_labels(module_of(tmp_path, text.format("1, len(xs)")).f) == ["one", "all"]


def test_a_condition_has_its_kind_and_its_own_line(tmp_path):
    text = """
        @require(lambda a: a >= 0)
        def g(a: int) -> None:
            pass
        @promises(lambda result: result == 0)  # postcondition
        def f(xs: list[int], a: int) -> int:
            while a > 0:
                variant(lambda: a)  # variant
                invariant(lambda: a >= 0)  # invariant at first, invariant kept
                assert a > 0  # assert
                g(a)  # callee's precondition
                a -= xs[0]  # no exception
            return a
        """
    lines = (HEADER + text).splitlines()
    conditions = Verifier(finding).conditions(module_of(tmp_path, text).f)
    assert sorted(each.kind for each in conditions) == sorted({*Kind} - {Kind.PIN})
    assert all(each.kind in lines[each.line - 1].partition("#")[2] for each in conditions)
    assert all("a" in each.head for each in conditions if "variant" in each.kind)


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        ("for x in xs:\n    invariant(lambda: x > 0)", r"enumerate\(xs\)`, and speak of xs\[:k\]"),
        ("for x in xs:\n    invariant(lambda: sorted(xs)[0] > 0)", "name it before the loop"),
        ("for x in xs:\n    a = x\n    invariant(lambda: True)", "first in its loop's body"),
        ("for x in xs:\n    invariant(a > 0)", r"write invariant\(lambda"),
        ("for x in xs:\n    invariant(lambda: a / 2 > 0)", r"write Fraction\(a, 2\)"),
        ("invariant(lambda: True)", "write `assert`"),
        ("ys = []\nfor x in xs:\n    ys.append(x > 0)", "annotate an empty list"),
        ("xs.append(1)", r"own = list\(xs\)"),
        ("best = None", "such as -1"),
        ("best = float('inf')", "start from the first item"),
        ("assert [x > 0 for x in xs]", r"wrap it in all\(...\)"),
        ("a = sum(x for x in xs) / 2", r"write Fraction\(sum\(x for x in xs\), 2\)"),
        ("seen = set()", "use a list"),
        ("ys = xs + [1]", r"write \[\*a, \*b\]"),
        ("variant(lambda: f(xs, a))", "a variant that rests on itself"),
    ],
)
def test_a_refusal_says_what_to_write(body, advice, tmp_path):
    text = f"def f(xs: Sequence[int], a: int) -> None:\n{textwrap.indent(body, '    ')}"
    with pytest.raises(UnsupportedError, match=rf"program_0.py, line \d+\).*{advice}"):
        open_labels(module_of(tmp_path, text).f)


@pytest.mark.parametrize(
    ("header", "advice"),
    [
        ("def f(a) -> int", "no annotation for a"),
        ("def f(a: int)", "no annotation for its result"),
        ("def f(a: float) -> int", "the type float; use int"),
        ("def f(a: list) -> int", "the type list; use int"),
        ("def f(a: list[int] = []) -> int", "the default of a"),
        ("@ensure(lambda result: result == a)\ndef f(a: int) -> int", "a is missing from the lambda"),
        ("@require(lambda result: True)\ndef f(a: int) -> int", "take some of a"),
        ("@require(largest)\ndef f(a: int) -> int", "as a lambda"),
    ],
)
def test_so_does_the_refusal_of_a_header(header, advice, tmp_path):
    with pytest.raises(UnsupportedError, match=advice):
        open_labels(module_of(tmp_path, f"{header}:\n    return 0").f)


@pytest.fixture
def run_cell(monkeypatch):
    """As IPython does: the text goes into `linecache`, and each statement is compiled alone."""
    names, cells = {"__name__": "__main__"}, []

    def run(text):
        cells.append(file := f"<cell {len(cells)}>")
        monkeypatch.setitem(linecache.cache, file, (len(text), None, text.splitlines(keepends=True), file))
        for statement in ast.parse(text).body:
            exec(compile(ast.Module([statement], []), file, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT), names)
        return names

    run(HEADER)
    return run


def test_a_notebook_is_read_as_it_now_stands(run_cell):
    run_cell("STEP = 1\ndef g(a: int) -> int:\n    return a + STEP\n")
    function = run_cell(
        "from impl.spec import numbers\n@promises(lambda a, result: result > a, 'more')\n"
        "def f(a: int) -> int:\n    return numbers.largest([a, g(a)])\n"
    )["f"]
    assert open_labels(function) == []
    run_cell("STEP = 0\n")
    assert open_labels(function) == ["more"]
    run_cell("def g(a: int) -> int:\n    return a + 2\n")
    assert open_labels(function) == []


def test_a_contract_that_was_edited_since_it_was_loaded_is_refused(tmp_path):
    module = module_of(tmp_path, "@ensure(lambda result: result == 1)\ndef f() -> int:\n    return 0")
    path = tmp_path / "program_0.py"
    path.write_text(path.read_text(encoding="utf-8").replace("== 1", "== 0") + "\n", encoding="utf-8")
    with pytest.raises(UnsupportedError, match="not the code that runs"):
        open_labels(module.f)


@pytest.mark.slow
def test_an_assert_is_owed_under_python_o_too(tmp_path):
    script = tmp_path / "script.py"
    text = """
        from proofs.hints import finding
        from proofs.trusted.verifier.functions import Verifier
        if __name__ == "__main__":
            def f(a: int) -> None:
                assert a > 0
            f(0)
            print(*(each.label for each in Verifier(finding).conditions(f)))
        """
    script.write_text(textwrap.dedent(text), encoding="utf-8")
    command = [
        sys.executable,
        "-O",
        "-c",
        f"import runpy; runpy.run_path({str(script)!r}, run_name='__main__')",
    ]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "a > 0\n"


def test_the_list_of_open_conditions_follows_helpers_and_refuses_a_misspelt_name(
    tmp_path, monkeypatch, capsys
):
    text = "@promises(lambda result: result > 0, 'wrong')\ndef g() -> int:\n    return 0\n"
    module = module_of(tmp_path, f"{text}def f() -> int:\n    return g()")
    monkeypatch.setitem(sys.modules, "program_0", module)
    assert copy_context().run(main, "program_0", "f") == 1 and "OPEN [wrong]" in capsys.readouterr().out
    assert copy_context().run(main, "program_0", "ff") == 2
