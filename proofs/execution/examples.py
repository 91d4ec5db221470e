"""Small random arguments for a verified function, to turn an open condition into an instance that fails."""

import ast
import random
import sys
from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import FrameType
from typing import Any

from impl import contracts
from proofs.execution.running import Failure, reason_of
from proofs.logic.terms import BOOL, INT
from proofs.source.contracts import Code, contract
from proofs.source.reading import Clause, Source
from proofs.source.values import Listed, Text, Value, blank, rebuilt

_TRIES, _LARGEST_SIZE = 3000, 12
_MAX_LINES = 300_000


class OutOfLinesError(Exception):
    """The call ran for more lines than a small input should need. That does not show that it never ends."""


class _Draw:
    """One style of arguments. Sizes repeat and entries tie, as preconditions and faults often need."""

    def __init__(self, chance: random.Random, largest: int) -> None:
        self.chance = chance
        self.machines = chance.randint(1, largest)
        self.jobs = chance.choice([self.machines, chance.randint(1, largest)])
        self.low, self.high = chance.choice([(0, 1), (0, 3), (0, 3), (0, 9), (1, 40), (-3, 3), (-9, 0)])
        self.equal_rows = chance.random() < 0.25

    def value(self, like: Value, depth: int = 0) -> Any:
        chance = self.chance
        if isinstance(like, Listed) and like.is_table:
            rows = [[self.entry(like(0, 0).sort) for _ in range(self.jobs)] for _ in range(self.machines)]
            return [chance.sample(rows[0], self.jobs) for _ in rows] if self.equal_rows else rows
        if isinstance(like, Listed):
            length = chance.choice([self.machines, self.jobs, chance.randint(0, self.jobs)][: 2 + depth])
            return [self.value(like.item, depth + 1) for _ in range(length)]
        if isinstance(like, tuple):
            return "" if type(like) is Text else rebuilt(like, [self.value(part, depth) for part in like])
        if like.sort == INT:
            index = chance.randrange(self.machines)
            return index if depth else chance.choice([index, self.machines, self.jobs, self.entry(INT)])
        if depth or like.sort == BOOL:
            return self.entry(like.sort)
        return chance.choice(
            [1, Fraction(chance.randint(1, 9), chance.randint(2, 10)), self.high, 99 * self.high]
        )

    def entry(self, sort: str) -> Any:
        return self.chance.random() < 0.75 if sort == BOOL else self.chance.randint(self.low, self.high)


def _evaluate(source: Source, clause: Clause, values: Mapping[str, Any]) -> Any:
    condition = eval(compile(ast.Expression(clause.condition), source.place, "eval"), source.globals)
    return condition(*(values[each.arg] for each in clause.condition.args.args))


def within_lines(function: Code, /, *arguments: Any, **named: Any) -> Any:
    """The call's result, unless it takes too long. Lines are counted so that the answer is repeatable."""
    left = _MAX_LINES

    def count(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal left
        if (left := left - 1) < 0:
            raise OutOfLinesError
        return count

    before = sys.gettrace()
    sys.settrace(count)
    try:
        return function(*arguments, **named)
    finally:
        sys.settrace(before)


def examples(function: Code, tries: int = _TRIES) -> Iterator[dict[str, Any]]:
    """Seeded arguments that meet the preconditions, the smallest first."""
    source, chance = contract(function).source, random.Random(0)
    shapes = {name: blank(source.types[name]) for name in source.signature.parameters}
    needed = [clause for clause in source.clauses if clause.kind in (contracts.require, contracts.assumes)]
    for attempt in range(tries):
        draw = _Draw(chance, 2 + (_LARGEST_SIZE - 1) * attempt**4 // tries**4)
        arguments = {name: draw.value(shape) for name, shape in shapes.items()}
        try:
            allowed = all(_evaluate(source, clause, arguments) for clause in needed)
        except Exception:
            continue
        if allowed:
            yield arguments


def _plain(value: Any) -> Any:
    return [*map(_plain, value)] if isinstance(value, list | tuple | range) else value


def _fault(source: Source, arguments: dict[str, Any]) -> str | None:
    values = {**arguments, "result": source.function(**arguments)}
    for clause in source.clauses:
        if clause.kind is contracts.promises and not _evaluate(source, clause, values):
            return f"a contract is broken: {clause.label}"
        if clause.kind is contracts.equals and _plain(_evaluate(source, clause, values)) != _plain(
            values["result"]
        ):
            return "the result differs from its definition"
    return None


def failing_example(function: Code) -> Failure | None:
    """Arguments on which the function raises an exception, or breaks a contract in its source."""
    source, too_long = contract(function).source, 0
    for arguments in examples(function):
        try:
            reason = within_lines(_fault, source, arguments)
        except OutOfLinesError:
            if (too_long := too_long + 1) == 5:
                break
            continue
        except Exception as error:
            reason = reason_of(error)
        if reason:
            inputs = {"costs" if name == "table" else name: value for name, value in arguments.items()}
            return Failure(source.name, reason, inputs, None, 0)
    return None
