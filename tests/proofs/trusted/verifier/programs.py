"""Small programs for the verifier: written by hand in a test, or drawn at random."""

import importlib.util
import textwrap
from types import SimpleNamespace

from proofs.hints import finding
from proofs.trusted.logic import kernel
from proofs.trusted.verifier.functions import Verifier

HEADER = """
from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from math import prod
from typing import NamedTuple
from impl.contracts import *
from impl.spec.numbers import *
"""


def module_of(folder, text, package=""):
    path = folder / f"program_{len(list(folder.iterdir()))}.py"
    path.write_text(HEADER + textwrap.dedent(text), encoding="utf-8")
    found = importlib.util.spec_from_file_location(package + path.stem, path)
    module = importlib.util.module_from_spec(found)
    found.loader.exec_module(module)
    return module


def assistant(**changed):
    return SimpleNamespace(**{**vars(finding), **changed})


def open_labels(function, **changed):
    verifier, labels = Verifier(assistant(**changed)), []
    for each in verifier.needed(function):
        for condition in verifier.conditions(each):
            try:
                verifier.theorem(each, condition)
            except kernel.UnprovedError:
                labels.append(condition.label)
    return labels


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
        *(
            "{L}[-1]",
            "{L}[-2]",
            "{L}.index({I})",
            "{L}.count({I})",
            "(7 * a % {I})",
            "TRIPLE[b]",
            "TRIPLE[-1]",
        ),
        *("sum(x > {I} for x in {L})", "len([{X} for x in {L} if x > a if x != b])", "(int({C}) + ({C}))"),
        *("min({I}, {I}, key=abs)", "max({I}, {I}, {I}, key=lambda x: x % 2)", "min(zip(xs, {L}))[1]"),
        *("max(range(len(xs)), key=xs.__getitem__)", "max((-x, k) for k, x in enumerate({L}, a))[1]"),
        *("sum(x - 2 * y for x, y in zip({L}, {L}))", "sum(k * x for k, x in enumerate({L}, start=b))"),
        *("sum({X} for x in {R})", "max({R}, default=9)", "sum(k * x for k, x in enumerate({R}))"),
        *("sum(k * x for k, x in enumerate({L}))", "smallest({X} for x in {L})", "helper({I}, {L})"),
        "largest(a * x[0] - x[1] * max(xs, key=abs) for x in all_schedules(b, 2))",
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
        *(
            "{L}[-2:]",
            "{L}[:-1]",
            "{L}[-2:b]",
            "{L}[::-1]",
            "list({R})",
            "(list({L}) + list({L}))",
            "(b * [a])",
        ),
        *("[x - 2 * y for x, y in zip(*[xs, {L}])]", "[sum(x) for x in zip(*[{L} for _ in range(b)])]"),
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
        *("(list({L}) == list({L}))", "(list({L}) != [a, b])", "(({I}, b) <= (b, {I}))", "bool({I} and {L})"),
        *("(Fraction({I}) / {I} < b)", "({I} / Fraction(b, 2) == 2)"),
    ],
    "R": [
        *("range(a, b)", "range(b, a, -1)", "range(a, 4, b)", "range(b, a, -2)", "range(a)"),
        *("reversed(range(a, b))", "reversed(range(a, 5, 2))"),
    ],
    "X": ["x", "(x + {I})", "xs[x]", "(x % 3)", "(1 if x > a else -x)"],
}
DIGITS = "sum((k + 1) * (k + 1) * y for k, y in enumerate(ys))"
BODIES = [
    "return {I}",
    "return {I}",
    "if {C}:\n    return {I}\nreturn {I}",
    "a, b = b, a\nreturn {I}",
    "ys = list({L})\nys[a] = {I}\nys.append({I})\nys[b] += 1\nreturn sum(x * y for x, y in enumerate(ys))",
    "ys = [x for x in xs if x > a]\nreturn len(ys) + (10 * ys[0] + 100 * ys[len(ys) - 1] if ys else 0)",
    "c = 0\nfor x in (a, b, 1):\n    if {C}:\n        continue\n    c = 2 * c + x\n"
    "    if c > 2:\n        break\nreturn c + x",
    "ys = list({L})\nc = ys.pop()\nd = ys.pop(a)\nreturn 100 * c + 10 * d + " + DIGITS,
    "ys = list({L})\nys.remove({I})\nys.extend({L})\nys.pop(-2)\nreturn " + DIGITS,
    "ys = list({L})\nys[a], ys[-1] = ys[-1], ys[a]\nreturn " + DIGITS,
    "ys, zs = [a], list({L})\nys.append(zs.pop())\nys[0] += zs.pop(b)\nreturn 50 * len(zs) + " + DIGITS,
    "c, d = {L}[a:]\nassert {C}\nif c > d + 1:\n    raise ValueError\nreturn c - 2 * d",
]
# As the body of a helper with no contract, each `min` is a term.
TERMS = ["return {I}"]
SORTING = [
    f"ys = sorted({what}{how})\nreturn {DIGITS}"
    for what in ("xs", "(x + a for x in xs)", "[b, a, b, 1]")
    for how in ("", ", reverse=True", ", key=abs", ", key=lambda x: x % 2, reverse=True")
] + [
    "ys = sorted(range(len(xs)), key=lambda k: (abs(xs[k]), -xs[k]))\nreturn " + DIGITS,
    "ys = list(range(len(xs)))\nys.sort(key=xs.__getitem__, reverse=True)\nreturn " + DIGITS,
]
LOOPS = [
    "c = 0\nfor x in {R}:\n    if x > 1:\n        return x\n    c = 1\nreturn 7",
    "ys = [a, b]\nfor x in {L}:\n    if ys:\n        ys.pop()\nreturn len(ys)",
    "c = a\nfor x in {L}:\n    if x > b:\n        break\n    c += x\nreturn c",
    "ys = [a]\nfor x in {L}:\n    ys.append(x)\nreturn len(ys)",
    "ys = [a, b]\nfor x in {L}:\n    ys[0] = x\nreturn 10 * len(ys) + ys[0]",
    "c = 0\nfor x in {L}:\n    for y in {L}:\n        if x == y:\n            return 9\n"
    "        c = y\nreturn c",
]


SIGNATURE = "(xs: Sequence[int], a: int, b: int) -> int:\n"
ABOVE = """
TRIPLE = (4, -5, 6)
def helper(a: int, ys: Sequence[int], b: int = 2) -> int:
    if a > 0 and ys:
        return max(ys, key=abs)
    return a - b
"""


def expanded(chance, form, depth):
    while "{" in form:
        kind = form[form.index("{") + 1]
        options = FORMS[kind] if kind in "XR" or (depth and chance.random() < 0.8) else LEAVES[kind]
        form = form.replace(f"{{{kind}}}", expanded(chance, chance.choice(options), max(depth - 1, 0)), 1)
    return form


def random_function(chance, bodies):
    body = textwrap.indent(expanded(chance, chance.choice(bodies), chance.choice([1, 1, 2])), "    ")
    if bodies is TERMS:
        return f"{ABOVE}def g{SIGNATURE}{body}\ndef f{SIGNATURE}    return g(xs, a, b)\n"
    return f"{ABOVE}def f{SIGNATURE}{body}\n"
