"""Small programs for the verifier: written by hand in a test, or drawn at random."""

import importlib.util
import textwrap

HEADER = """
from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple
from impl.contracts import *
from impl.spec.numbers import *
"""


def module_of(folder, text):
    path = folder / f"program_{len(list(folder.iterdir()))}.py"
    path.write_text(HEADER + textwrap.dedent(text), encoding="utf-8")
    found = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(found)
    found.loader.exec_module(module)
    return module


# I is an integer, L a list of integers and C a condition. X is an integer that may use the variable x.
LEAVES = {
    "I": ["a", "b", "0", "1", "2", "-1", "len(xs)"],
    "L": ["xs", "[a, b]", "[b, a, b]"],
    "C": ["a < b", "a == b"],
}
FORMS = {
    "I": [
        *(
            "({I} + {I})",
            "({I} - {I})",
            "(2 * {I})",
            "(-{I})",
            "({I} % 3)",
            "({I} % {I})",
            "(a // {I})",
            "abs({I})",
        ),
        *("{L}[{I}]", "xs[a]", "len({L})", "min({I}, {I})", "max({I}, {I})", "({I} if {C} else {I})"),
        *("sum({L})", "sum({X} for x in {L} if x > {I})", "sum(x - y for x in {L} for y in {L})"),
        *("min({L})", "max({L})", "min((x for x in {L} if x > {I}), default={I})"),
        *(
            "min(range(len(xs)), key=lambda x: xs[x])",
            "max(range(len(xs)), key=lambda x: (abs(xs[x]), -xs[x]))",
        ),
        *("min({L}, key=lambda x: {X})", "max({L}, key=lambda x: abs(x))"),
        *("sum(x * y for x, y in enumerate({L}))", "sum(x - 2 * y for x, y in zip({L}, {L}, strict=True))"),
    ],
    "L": [
        *(
            "[{X} for x in {L}]",
            "[*{L}, {I}]",
            "[{I}, *{L}, *{L}]",
            "([{I}] * b)",
            "{L}[a:]",
            "{L}[:b]",
            "{L}[a:b]",
        ),
        *("list(range(b))", "list(range(a, b))", "list(reversed({L}))", "({L} if {C} else {L})"),
    ],
    "C": [
        *(
            "({I} <= {I})",
            "({I} != {I})",
            "({I} < {I} <= {I})",
            "({I} in {L})",
            "({I} not in {L})",
            "(not {L})",
        ),
        *(
            "({C} and {C})",
            "({C} or {C})",
            "(not {C})",
            "all({X} > 0 for x in {L})",
            "any({X} > 0 for x in {L} if x != a)",
        ),
        "any(sum(x) == {I} for x in all_schedules(2, 2))",
        "all(x[0] + x[1] != {I} for x in permutations(range(2)))",
    ],
    "X": ["x", "(x + {I})", "xs[x]", "(x % 3)", "(1 if x > a else -x)"],
}
BODIES = [
    "return {I}",
    "return {I}",
    "if {C}:\n    return {I}\nreturn {I}",
    "a, b = b, a\nreturn {I}",
    "ys = list({L})\nys[a] = {I}\nys.append({I})\nys[b] += 1\nreturn sum(x * y for x, y in enumerate(ys))",
    "ys = [x for x in xs if x > a]\nreturn len(ys) + (10 * ys[0] + 100 * ys[len(ys) - 1] if ys else 0)",
    "c = 0\nfor x in (a, b, 1):\n    if {C}:\n        continue\n    c = 2 * c + x\n"
    "    if c > 2:\n        break\nreturn c + x",
]
LOOPS = [
    "c = a\nfor x in {L}:\n    if x > b:\n        break\n    c += x\nreturn c",
    "ys = [a]\nfor x in {L}:\n    ys.append(x)\nreturn len(ys)",
    "ys = [a, b]\nfor x in {L}:\n    ys[0] = x\nreturn 10 * len(ys) + ys[0]",
    "c = 0\nfor x in {L}:\n    for y in {L}:\n        if x == y:\n            return 9\n"
    "        c = y\nreturn c",
]


def expanded(chance, form, depth):
    while "{" in form:
        kind = form[form.index("{") + 1]
        options = FORMS[kind] if kind == "X" or (depth and chance.random() < 0.8) else LEAVES[kind]
        form = form.replace(f"{{{kind}}}", expanded(chance, chance.choice(options), max(depth - 1, 0)), 1)
    return form


def random_function(chance, bodies):
    body = textwrap.indent(expanded(chance, chance.choice(bodies), chance.choice([1, 1, 2])), "    ")
    return f"def f(xs: Sequence[int], a: int, b: int) -> int:\n{body}\n"
