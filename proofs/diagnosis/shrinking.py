"""Make failing arguments small."""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from operator import mul
from typing import Any

from proofs.symbolic.examples import is_allowed, size_named
from proofs.symbolic.running import mapped
from proofs.symbolic.subjects import Arguments, Subject
from proofs.trusted.logic.terms import REAL, Term
from proofs.trusted.verifier.values import Listed, Value, rebuilt

_MOST_SHRINKING_TRIES = 1500


def numbers_in(value: Any) -> list[Any]:
    found: list[Any] = []
    mapped(found.append, value)
    return [each for each in found if type(each) in (int, Fraction)]


def _retyped(like: Value, value: Any, change: Callable[[Any], Any]) -> Any:
    """The value, with each part changed whose type is `Number`."""
    if isinstance(like, Listed):
        return [_retyped(like.item, each, change) for each in value]
    if isinstance(like, Term):
        return change(value) if like.sort == REAL else value
    return (
        value
        if isinstance(value, str)
        else rebuilt(like, [*map(partial(_retyped, change=change), like, value)])
    )


def with_numbers(subject: Subject, arguments: Arguments, change: Callable[[Any], Any]) -> Arguments:
    return {name: _retyped(like, arguments[name], change) for name, like in subject.shapes.items()}


def simplest(number: Any) -> Any:
    return int(number) if number.denominator == 1 else number


def _shorter(subject: Subject, arguments: Arguments) -> Iterator[Arguments]:
    """Without one job or one machine, in every list that may have an entry for it, or in one list alone."""
    lists = {name: like.is_table for name, like in subject.shapes.items() if isinstance(like, Listed)}
    for name, is_table in lists.items():
        whole = arguments[name]
        for size in {len(whole), len(whole[0])} if is_table else {len(whole)}:
            for at in range(size):

                def cut(items: list[Any], size: int = size, at: int = at) -> list[Any]:
                    return items[:at] + items[at + 1 :] if len(items) == size else items

                flat = {each: cut(arguments[each]) for each in lists if not lists[each]}
                tables = {each: arguments[each] for each in lists if lists[each]}
                columns = {each: [*map(cut, rows)] for each, rows in tables.items()}
                rows = {each: cut(rows) or rows for each, rows in tables.items()}
                for change in ({**flat, **columns}, columns, {**flat, **rows}, rows):
                    yield {**arguments, **change}
                if not is_table:
                    yield {**arguments, name: cut(whole)}


def _with_all(arguments: Arguments, numbers: Iterable[Any]) -> Any:
    rest = iter(numbers)
    return mapped(lambda x: next(rest) if type(x) in (int, Fraction) else x, arguments)


def _lower(subject: Subject, arguments: Arguments) -> Iterator[Arguments]:
    """With all numbers scaled, or with a smaller one wherever it stands, or in one place."""
    numbers = numbers_in(arguments)
    amounts: list[Any] = []
    with_numbers(subject, arguments, amounts.append)
    most = max(map(abs, amounts), default=0) or 1
    # Many faults depend only on ratios.
    scales = [Fraction(top, most) for top in (*range(1, 13), 20, 100, 1000, 10**6)]
    for scale in (*scales, math.lcm(*(each.denominator for each in amounts))):
        yield with_numbers(subject, with_numbers(subject, arguments, partial(mul, scale)), round)
    for at, old in enumerate(numbers):
        for new in dict.fromkeys([0, 1, abs(old), int(Fraction(old, 2)), int(old), math.ceil(old), old - 1]):
            yield _with_all(arguments, (new if x == old else x for x in numbers))
            yield _with_all(arguments, [*numbers[:at], new, *numbers[at + 1 :]])


def weight(arguments: Arguments) -> tuple[Any, ...]:
    numbers = numbers_in(arguments)
    rows = sum(len(each) for each in arguments.values() if isinstance(each, list))
    odd = sum(each.denominator > 1 for each in numbers), sum(each < 0 for each in numbers)
    return len(numbers), rows, *odd, sum(abs(each.numerator) + each.denominator for each in numbers)


def shrunk(
    subject: Subject, arguments: Arguments, fails: Callable[[Arguments], object], resize: bool = True
) -> Arguments:
    """Arguments that still meet the preconditions and fail, with fewer entries and smaller numbers."""
    left = _MOST_SHRINKING_TRIES
    sizes = [name for name, like in subject.shapes.items() if not resize and size_named(name, like, 1, 1)]

    def is_better(other: Arguments) -> bool:
        nonlocal left
        if left <= 0 or weight(other) >= weight(arguments) or any(other[x] != arguments[x] for x in sizes):
            return False
        left -= 1
        return is_allowed(subject, other) and bool(fails(other))

    while True:
        ways = (each for way in [_shorter] * resize + [_lower] for each in way(subject, arguments))
        if (better := next(filter(is_better, ways), None)) is None:
            return arguments
        arguments = better
