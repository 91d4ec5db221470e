"""Programs that CPython shows to be wrong. Each would be easy to prove, if some word had another meaning."""

import textwrap

import pytest

from proofs.trusted.verifier.reading import UnsupportedError
from tests.proofs.trusted.verifier.programs import module_of, open_labels

LEMMA = "@require(lambda k: k > 5)\n@promises(lambda k: k > 5)\ndef big(k: int) -> None:\n    pass\n"
SAME = "def same(ys: list[int]) -> list[int]:\n    return ys\n"
RECORD = "class Job(NamedTuple):\n    cost: int\n"
# A body for f(xs, a) that should return 0 and does not at ([2, 1], 1), perhaps with definitions above it.
FALSE = {
    "a row that is popped and shared": "r = [0]\nrows = [r, r]\nrows.pop()[0] = 1\nreturn rows[0][0]",
    "a popped row that is changed": "rows = [[0]] * 2\nr = rows.pop()\nr[0] = 1\nreturn rows[0][0]",
    "pop in an argument of append": "ys = [0, 0]\nys.append(ys.pop())\nreturn len(ys) - 3",
    "pop after its target": "ys, zs = [0, 0], [1]\nys[len(zs)] += zs.pop()\nreturn ys[1]",
    "pop within a call in a loop": (
        "ys, zs = [0], []\nfor x in xs:\n    if ys:\n        zs.append(ys.pop())\nreturn len(ys) - 1"
    ),
    "pop in an index": "ys = [0, 0]\nys[ys.pop()] = 0\nreturn len(ys) - 2",
    "pop in an assert": "ys = [0, 1]\nassert ys.pop() == 1\nreturn len(ys) - 2",
    "pop in a loop": "ys = [0, 0]\nfor x in xs:\n    if ys:\n        y = ys.pop()\nreturn len(ys) - 2",
    "pop before its target": "ys = [0, 0]\nys[1] = ys.pop()\nreturn 0",
    "rows through sorted": "rows = [[0]]\nold = sorted(rows, key=len)\nrows[0][0] = 1\nreturn old[0][0]",
    "rows through min": "rows = [[0]]\nold = min(rows, key=len)\nrows[0][0] = 1\nreturn old[0]",
    "rows through +": "rows = [[0]]\nold = rows + []\nrows[0][0] = 1\nreturn old[0][0]",
    "rows through copy": "rows = [[0]]\nold = rows.copy()\nrows[0][0] = 1\nreturn old[0][0]",
    "rows through zip(*)": "t = [[[0]]]\nold = list(zip(*t))\nt[0][0][0] = 1\nreturn old[0][0][0]",
    "rows through extend": "rows = [[0]]\nold = []\nold.extend(rows)\nrows[0][0] = 1\nreturn old[0][0]",
    "a row that is appended twice": "r = [0]\nt = []\nt.append(r)\nt.append(r)\nt[0][0] = 1\nreturn t[1][0]",
    "a repeated row": "ys = [0]\nrows = [ys] * 2\nys[0] = 1\nreturn rows[1][0]",
    "a row that outlives its loop": (
        "rows = [[0]]\nfor r in rows:\n    if a == a:\n        break\n    return 0\n"
        "rows[0][0] = 1\nreturn r[0]"
    ),
    "two targets": "ys = zs = [0]\nys[0] = 1\nreturn zs[0]",
    "a name from an earlier turn": (
        "ys, zs = [0], [0]\nfor k in (0, 1):\n    ys[0] = k\n    if k == 0:\n        zs = ys\nreturn zs[0]"
    ),
    "a name on the line of the change": "ys = [0]; zs = ys; ys[0] = 1\nreturn zs[0]",
    "zip(*) of a list that changes": (
        "ys = [0, 0]\nfor (y,) in zip(*[ys]):\n    if y != 0:\n        return 1\n    ys[1] = 1\nreturn 0"
    ),
    "a list through a helper": ("ys = [0]\nzs = same(ys)\nys[0] = 1\nreturn zs[0]", SAME),
    "a helper's list that is changed": ("ys = [0]\nzs = same(ys)\nzs[0] = 1\nreturn ys[0]", SAME),
    "a lemma that changes a list": (
        "ys = [0]\nspoil(ys)\nreturn ys[0]",
        "def spoil(ys: list[int]) -> None:\n    ys[0] = 1\n",
    ),
    "a key that reads the list being sorted": "ys = [0]\nys.sort(key=lambda y: ys[0])\nreturn 0",
    "a change to a constant": ("T[0] = 0\nreturn T[0]", "T = (1,)\n"),
    "a global list": ("return T[0]", "T = [0]\nT[0] = 1\n"),
    "sorted keeps ties in reverse": "return sorted([0, 1], key=lambda y: 0, reverse=True)[0] - 1",
    "max keeps the first": "return max(0, 1, key=lambda y: 0) - 1",
    "index finds the first": "return [7, 7].index(7) - 1",
    "the order of schedules": "return min(all_schedules(2, 2), key=lambda x: abs(sum(x) - 1))[1]",
    "the remainder of a negative number": "return -7 % 3 + 1",
    "a negative divisor": "return 7 % -3 - 1",
    "minus zero": "return [1, 0][-0]",
    "a range that is empty": "return len(range(3, a)) + (3 - a)",
    "a step of zero": "return sum(0 for k in range(0, 3, a - a))",
    "zip(*) of uneven rows": "return len(list(zip(*[[1, 2], [3]]))) - 2",
    "an eager __getitem__": "return min(range(0), key=[xs][a].__getitem__, default=0)",
    "a float": "return 0 if 49 * (1 / 49) == 1 else 1",
    "a float by another path": (
        "q = Fraction(1)\nif a > 0:\n    q = 1\nreturn 0 if 49 * (q / 49) == 1 else 1"
    ),
    "a float on one side of an if": "return 0 if 49 * ((Fraction(1) if a > 1 else 1) / 49) == 1 else 1",
    "a float from a hidden name": (
        "q = Fraction(1)\nreturn 0 if all(49 * (q / 49) == 1 for q in (1,)) else 1"
    ),
    "an int for a Fraction": (
        "return 0 if 49 * part(1) == 1 else 1",
        "def part(q: Fraction) -> Fraction:\n    return q / 49\n",
    ),
    "an int from a Fraction's function": (
        "return 0 if 49 * (one() / 49) == 1 else 1",
        "def one() -> Fraction:\n    return 1\n",
    ),
    "a tuple for a list": (
        "return 0 if is_one((1,)) else 1",
        "def is_one(ys: list[int]) -> bool:\n    return ys == [1]\n",
    ),
    "a tuple from a list's function": (
        "return 0 if one() == [1] else 1",
        "def one() -> list[int]:\n    return (1,)\n",
    ),
    "inner tuples and lists": "return 0 if [[a]] == [(a,)] else 1",
    "a false assert": "assert a > 5\nreturn 0",
    "an assert's message": "assert a > 5, xs[9]\nreturn 0",
    "a lemma without its precondition": ("big(a)\nreturn 0 if a > 5 else 1", LEMMA),
    "a lemma in a loop of no turns": ("for k in range(0):\n    big(a)\nreturn 0 if a > 5 else 1", LEMMA),
    "a false lemma": ("big(a)\nreturn 0 if a > 5 else 1", LEMMA.partition("\n")[2]),
    "a lemma that rests on itself": (
        "big(a)\nreturn 0 if a > 5 else 1",
        "@promises(lambda k: k > 5)\ndef big(k: int) -> None:\n    variant(lambda: -k)\n    big(k + 1)\n",
    ),
    "a false invariant": "for x in xs:\n    invariant(lambda: a == 0)\nreturn a",
    "an invariant that is not well defined": (
        "for x in xs:\n    invariant(lambda: min([y for y in xs][:0]) == min(xs[:0]))\nreturn a"
    ),
    "a fact from a call in an invariant": (
        "for x in xs:\n    invariant(lambda: never(a) == a)\nreturn a",
        "@promises(lambda result: result != result)\ndef never(a: int) -> int:\n    return a\n",
    ),
    "an old minimum in an invariant": (
        "ys = [0]\nfor x in xs:\n    invariant(lambda: sorted(ys)[0] == 0)\n    ys[0] = x\nreturn ys[0]"
    ),
    "a counter that the body changes": (
        "c = 0\nfor k in range(2):\n    invariant(lambda: c == 2 * k)\n    k += 1\n    c += 1\nreturn c - 4"
    ),
    "an invariant's default argument": "for x in xs:\n    invariant(lambda y=xs[9]: True)\nreturn 0",
    "an invariant's description": "for x in xs:\n    invariant(lambda: True, xs[9])\nreturn 0",
    "a late-bound lambda": "k = 0\ng = lambda y: k\nk = 1\nreturn g(0)",
    "a key's default argument": "return min([0], key=lambda y, z=xs[9]: y)",
    "a raise": "if a > 0:\n    raise ValueError\nreturn 0",
    "a default of None": (
        "return 0 if given() == 0 else 1",
        "def given(a: int = None) -> int:\n    return a\n",
    ),
    "a default that is changed": (
        "return first()",
        "D = [0]\ndef first(ys: list[int] = D) -> int:\n    return ys[0]\nD[0] = 1\n",
    ),
    "a record's default": ("return 0 if Job(a).owner == 0 else 1", f"{RECORD}    owner: int = None\n"),
    "a record's subclass": (
        "return Slow(0).cost",
        f"{RECORD}class Slow(Job):\n    def __new__(cls, cost):\n        return Job.__new__(cls, cost + 1)\n",
    ),
    "a record's own unpacking": (
        "(c,) = Job(0)\nreturn c",
        f"{RECORD}    def __iter__(self):\n        yield 1\n",
    ),
    "another Number": (
        "return 0 if tenth() * 3 == Fraction(3, 10) else 1",
        "Number = float\ndef tenth(x: Number = 0.1) -> Number:\n    return x\n",
    ),
    "another Costs": (
        "return gap([[1], [1, 2]])",
        "Costs = list[list[int]]\n@require(lambda t: len(t) > 1)\n"
        "def gap(t: Costs) -> int:\n    return len(t[1]) - len(t[0])\n",
    ),
    "a second definition": (
        "return g()",
        "def g() -> int:\n    return 0\nif True:\n    def g() -> int:\n        return 1\n",
    ),
    "a precondition added by a call": (
        "return g(0)",
        "def g(a: int) -> int:\n    return a\ng = require(lambda a: a > 0)(g)\n",
    ),
    "a contract with a side effect": (
        "ys = [0]\nb = g(ys)\nreturn len(ys) - 1",
        "@require(lambda ys: not ys.append(0))\ndef g(ys: list[int]) -> int:\n    return 0\n",
    ),
    "a contract's default argument": (
        "return g(0)",
        "LEAST = 1\n@require(lambda a, least=LEAST: a >= least)\ndef g(a: int) -> int:\n    return a\n"
        "LEAST = 0\n",
    ),
    "a postcondition that raises": (
        "return len(g())",
        "@ensure(lambda result: result[0] == result[0])\ndef g() -> list[int]:\n    return []\n",
    ),
    "a variable of an enclosing function": (
        "return g()",
        "K = 0\ndef make(K):\n    def g() -> int:\n        return K\n    return g\ng = make(1)\n",
    ),
    "a wrapper that copies a name": (
        "return g()",
        "import functools\ndef g() -> int:\n    return 0\n@functools.wraps(g)\n"
        "def g() -> int:\n    return 1\n",
    ),
    "a wrapper of a known wrapper": (
        "return outer()",
        "import functools\ndef zero() -> int:\n    return 0\nknown = known_as(zero)(lambda: 0)\n"
        "outer = functools.wraps(known)(lambda: 1)\n",
    ),
    "a certified function": (
        "return g()",
        "@certified\n@ensure(lambda result: result == 0)\ndef g() -> int:\n    return 1\n",
    ),
    "functions that prove each other": (
        "return g(a)",
        "@promises(lambda result: result == 0)\ndef g(a: int) -> int:\n    if a:\n        return f([], a)\n"
        "    return 0\n",
    ),
}


@pytest.mark.parametrize("case", FALSE)
def test_a_false_program_is_not_proved(case, tmp_path):
    body, above = (FALSE[case], "") if isinstance(FALSE[case], str) else FALSE[case]
    head = "@promises(lambda result: result == 0)\ndef f(xs: Sequence[int], a: int) -> int:\n"
    function = module_of(tmp_path, above + head + textwrap.indent(body, "    ")).f
    try:
        is_right = function([2, 1], 1) == 0
    except Exception:
        is_right = False
    assert not is_right
    try:
        assert open_labels(function)
    except UnsupportedError as error:
        assert str(tmp_path) in str(error) and "Term(" not in str(error)
