"""Small random arguments for a function with a contract."""

import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from types import CodeType
from typing import Any

from proofs.symbolic.bounding import OutOfLinesError, within_lines
from proofs.symbolic.subjects import Arguments, Subject
from proofs.trusted.logic.terms import BOOL, INT, Term
from proofs.trusted.verifier.values import Listed, Text, Value, rebuilt

TRIES, LARGEST_SIZE = 3000, 12
_LARGEST_NAMED_SIZE = 200


def size_named(name: str, like: Value, machines: int, jobs: int) -> int | None:
    """The number that an integer parameter stands for, to judge by its name."""
    sizes = {"m": machines, "machines": machines, "agents": machines, "n": jobs, "jobs": jobs}
    return sizes.get(name) if isinstance(like, Term) and like.sort == INT else None


class _Draw:
    """One style of arguments. Sizes repeat and entries tie, as preconditions and faults often need.

    A fault or a precondition may also need one of the numbers that the function names, its `landmarks`.
    """

    def __init__(self, chance: random.Random, largest: int, landmarks: Sequence[int]) -> None:
        self.chance = chance
        self.machines = chance.choice([2, chance.randint(1, largest), chance.randint(1, largest)])
        self.jobs = chance.choice([self.machines, chance.randint(1, largest), chance.randint(1, largest)])
        self.low, self.high = chance.choice(
            [(0, 1), (1, 2), (0, 3), (1, 3), (0, 9), (1, 40), (-3, 3), (-9, 0)]
        )
        self.rows = chance.choice(["any", "any", "any", "any", "reordered", "reordered", "identical"])
        self.order = chance.choice([0, 0, 0, 0, 1, -1])
        self.denominator = chance.choice([1] * 8 + [2, 3])
        self.landmarks = landmarks if chance.random() < 0.15 else ()
        if sizes := [each for each in self.landmarks if 0 < each <= _LARGEST_NAMED_SIZE]:
            self.machines = chance.choice([self.machines, self.machines, chance.choice(sizes)])
            self.jobs = chance.choice([self.jobs, self.jobs, self.machines, chance.choice(sizes)])
        if chance.random() < (0.15 if largest == 2 else 0.02):
            self.jobs = 0

    def argument(self, name: str, like: Value) -> Any:
        size = size_named(name, like, self.machines, self.jobs)
        return size if size is not None and self.chance.random() < 0.8 else self.value(like)

    def value(self, like: Value, depth: int = 0) -> Any:
        chance = self.chance
        if isinstance(like, Listed) and like.is_table:
            rows = [self.entries(like(0, 0), self.jobs, 2) for _ in range(self.machines)]
            if self.rows == "any":
                return rows
            return [
                chance.sample(rows[0], self.jobs) if self.rows == "reordered" else [*rows[0]] for _ in rows
            ]
        if isinstance(like, Listed):
            length = chance.choice([self.machines, self.jobs, chance.randint(0, self.jobs)][: 2 + depth])
            return self.entries(like.item, length, depth + 1)
        if isinstance(like, tuple):
            return "" if type(like) is Text else rebuilt(like, [self.value(part, depth) for part in like])
        if like.sort == BOOL:
            return chance.random() < 0.75
        if like.sort == INT:
            index = chance.randrange(self.machines)
            return index if depth else chance.choice([index, self.machines, self.jobs, self.integer()])
        if depth:
            return self.number()
        ratio = Fraction(chance.randint(1, 9), chance.randint(2, 10))
        return chance.choice([1, ratio, self.high, 99 * self.high, self.number(), self.number()])

    def entries(self, like: Value, length: int, depth: int) -> list[Any]:
        if isinstance(like, Listed | tuple):
            return [self.value(like, depth) for _ in range(length)]
        # Most lists of integers name machines. Some are an order of the jobs, and some are amounts.
        style = self.chance.random() if like.sort == INT else 1
        items = [self.integer() if style < 0.15 else self.value(like, depth) for _ in range(length)]
        items = self.chance.sample(range(length), length) if style < 0.05 else items
        return sorted(items, reverse=self.order < 0) if self.order else items

    def integer(self) -> int:
        if self.landmarks and self.chance.random() < 0.5:
            return self.chance.choice(self.landmarks)
        return self.chance.randint(self.low, self.high)

    def number(self) -> int | Fraction:
        return self.integer() if self.denominator == 1 else Fraction(self.integer(), self.denominator)


def _integers_in(code: CodeType) -> Iterator[int]:
    for constant in code.co_consts:
        if type(constant) is int:
            yield constant
        elif isinstance(constant, CodeType):
            yield from _integers_in(constant)


def drawn(subject: Subject, tries: int = TRIES, largest: int = LARGEST_SIZE) -> Iterator[Arguments]:
    """Seeded arguments of the right types, each once, by and large the smallest first."""
    chance, functions = random.Random(0), [subject.plain, *(each.condition for each in subject.clauses)]
    named = {n for each in functions if hasattr(each, "__code__") for n in _integers_in(each.__code__)}
    landmarks = sorted({n + step for n in named if abs(n) > 2 for step in (-1, 0, 1)})
    seen = set()
    for attempt in range(tries):
        size = 2 + (largest - 1) * attempt**2 // tries**2
        draw = _Draw(chance, size, landmarks if size > 2 else ())
        arguments = {name: draw.argument(name, like) for name, like in subject.shapes.items()}
        if (key := repr(arguments)) not in seen:
            seen.add(key)
            yield arguments


def is_allowed(subject: Subject, arguments: Mapping[str, Any]) -> bool:
    """Whether the preconditions are seen to hold."""
    try:
        return within_lines(partial(subject.allows, arguments))
    except (Exception, OutOfLinesError):
        return False


def examples(subject: Subject, tries: int = TRIES, largest: int = LARGEST_SIZE) -> Iterator[Arguments]:
    """Those that meet the preconditions."""
    return filter(partial(is_allowed, subject), drawn(subject, tries, largest))
