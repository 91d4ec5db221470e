"""What takes the place of a few of Python's own functions while a user's function runs on sealed numbers.

Each returns what the original would. But `min` forks at each item, and a comparison of tuples forks three
ways, so many paths would end alike. And `Fraction` would ask for a numerator.
"""

import builtins
import heapq
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial, update_wrapper
from numbers import Rational
from operator import gt, itemgetter, lt, truediv
from typing import Any

from impl.model.unknown import Unknown
from impl.spec.numbers import Number, Truth, every, largest, select, smallest, some
from proofs.search.faults.sealed import Sealed

_print, _sorted, _new_fraction = print, sorted, Fraction.__new__
_Key = tuple[Number, ...]
_Replacement = tuple[object, str, Callable[..., Any]]


class StandIn(partial[Any]):
    """It equals the original, which a default such as `pick=min` still holds. Only `is` tells them apart."""

    __wrapped__: object

    def __eq__(self, other: object) -> bool:
        return other is self or self.__wrapped__ == other

    def __hash__(self) -> int:
        return hash(self.__wrapped__)

    def __get__(self, *_: object) -> "StandIn":
        return self


def _is_exact(value: Any) -> bool:
    kind = type(value)
    return kind in (Sealed, int) or (kind is not bool and issubclass(kind, Rational | Unknown))


def _is_plain_tuple(kind: type) -> bool:
    return all(getattr(kind, name) is getattr(tuple, name) for name in ("__lt__", "__gt__", "__eq__"))


def _are_comparable(keys: Sequence[Any]) -> bool:
    """Whether they are numbers, or plain tuples of equally many, and not all known."""
    if all(map(_is_plain_tuple, map(type, keys))) and len(set(map(len, keys))) == 1:
        keys = [part for key in keys for part in key]
    return Sealed in map(type, keys) and all(
        _is_exact(key) or (issubclass(type(key), float) and not math.isnan(key)) for key in keys
    )


def _beats(better: Callable[[Any, Any], Truth], one: _Key, other: _Key) -> Truth:
    """`better`, of two tuples, as one formula."""
    first = better(one[0], other[0])
    if len(one) == 1:
        return first
    return some([first, every([one[0] == other[0], _beats(better, one[1:], other[1:])])])


def _first_best(better: Callable[[Any, Any], Truth], keys: list[_Key]) -> int:
    """The place of the first key that no later one beats, with one path for each answer."""
    best, is_beaten = keys[-1], list[Truth]()
    for key in reversed(keys[:-1]):
        is_beaten.append(_beats(better, best, key))
        best = tuple(select(is_beaten[-1], *both) for both in zip(best, key, strict=True))
    return next((at for at, beaten in enumerate(reversed(is_beaten)) if not beaten), len(is_beaten))


def _keyed(items: Iterable[Any], key: Callable[[Any], Any] | None) -> list[tuple[Any, Any]]:
    return [(item if key is None else key(item), item) for item in items]


def _extreme(
    original: Callable[..., Any], better: Callable[[Any, Any], Truth], word: Callable[[Any], Number]
) -> Callable[..., Any]:
    def stand_in(*given: Any, key: Any = None, **options: Any) -> Any:
        if not given or (options and (given[1:] or [*options] != ["default"])):
            return original(*given, key=key, **options)
        if not (pairs := _keyed(given if given[1:] else given[0], key)):
            return original((), **options)
        if not _are_comparable(keys := [each for each, _ in pairs]):
            return original(pairs, key=itemgetter(0), **options)[1]
        if issubclass(type(keys[0]), tuple):
            return pairs[_first_best(better, keys)][1]
        return word(keys) if key is None else pairs[_first_best(better, [(each,) for each in keys])][1]

    return stand_in


class _InOrder:
    """A tuple whose `<` forks two ways."""

    def __init__(self, key: _Key) -> None:
        self.key = key

    def __lt__(self, other: "_InOrder") -> Truth:
        return _beats(lt, self.key, other.key)


def _are_tuples(keys: Sequence[Any]) -> bool:
    return _are_comparable(keys) and issubclass(type(keys[0]), tuple)


def _sorting(items: Iterable[Any], /, *, key: Any = None, reverse: Any = False) -> list[Any]:
    pairs = _keyed(list(items), key)
    order = (lambda pair: _InOrder(pair[0])) if _are_tuples([each for each, _ in pairs]) else itemgetter(0)
    return [item for _, item in _sorted(pairs, key=order, reverse=reverse)]


def _on_a_heap(original: Callable[..., Any]) -> Callable[..., Any]:
    def stand_in(heap: Any, /, *items: Any) -> Any:
        if type(heap) is not list or not _are_tuples([*heap, *items]):
            return original(heap, *items)
        ordered = list(map(_InOrder, heap))
        taken = original(ordered, *map(_InOrder, items))
        heap[:] = [each.key for each in ordered]
        return taken and taken.key

    return stand_in


def _fraction(kind: type[Fraction], *parts: Any, **named: Any) -> Any:
    is_unknown = any(issubclass(type(part), Unknown) for part in parts)
    if is_unknown and kind is Fraction and all(map(_is_exact, parts)) and not named:
        # An unknown that selects among integers may later fork into one, whose `/` would round.
        first = parts[0] * Fraction(1)
        return truediv(first, *parts[1:]) if parts[1:] else first
    return _new_fraction(kind, *parts, **named)


def _muted(*values: object, file: Any = None, **options: Any) -> None:
    """A function may print its costs, without turning them into text that it could read back."""
    if file not in (None, sys.stdout, sys.stderr):
        _print(*values, file=file, **options)


FRACTION: _Replacement = (Fraction, "__new__", _fraction)
_ALL: list[_Replacement] = [
    (builtins, "min", _extreme(min, lt, smallest)),
    (builtins, "max", _extreme(max, gt, largest)),
    (builtins, "sorted", _sorting),
    (builtins, "print", _muted),
    FRACTION,
    *(
        (heapq, name, _on_a_heap(getattr(heapq, name)))
        for name in ("heapify", "heappop", "heappush", "heappushpop", "heapreplace")
    ),
]


@contextmanager
def standing_in(stand_ins: Sequence[_Replacement] = _ALL) -> Iterator[None]:
    originals = [(owner, name, vars(owner)[name]) for owner, name, _ in stand_ins]
    try:
        for owner, name, function in stand_ins:
            setattr(owner, name, update_wrapper(StandIn(function), getattr(owner, name), updated=()))
        yield
    finally:
        for each in originals:
            setattr(*each)
