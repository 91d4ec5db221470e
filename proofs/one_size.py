"""A user's function on every argument of one size: unknown numbers, and each small integer in turn."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from proofs.search.faults.purity import watched
from proofs.search.faults.sealed import Sealed
from proofs.search.faults.stand_ins import FRACTION, standing_in
from proofs.symbolic.bounding import OutOfLinesError, within_lines
from proofs.symbolic.examples import size_named
from proofs.symbolic.numbers import NotSymbolicError, Symbolic
from proofs.symbolic.running import Check, TooLongError, UnmetError, mapped
from proofs.symbolic.scopes import Scope
from proofs.symbolic.subjects import Arguments, Subject
from proofs.trusted.logic.terms import BOOL, INT
from proofs.trusted.verifier.functions import Verifier
from proofs.trusted.verifier.values import Listed, Text, Value, rebuilt

# For one path. A contract may go through every schedule.
_LINES, _SECONDS, _COMPARISONS = 5_000_000, 20, 5000


def _lengths(scope: Scope) -> list[int]:
    return sorted({scope.machines, scope.jobs})


def _integers(name: str, like: Value, scope: Scope, in_list: bool) -> range:
    if size := size_named(name, like, scope.machines, scope.jobs):
        return range(size, size + 1)
    most = max(scope.machines, scope.jobs)
    return range(scope.machines) if in_list else range(-most, most + 1)


def _each_of(choices: Sequence[Callable[[], Iterator[Any]]]) -> Iterator[list[Any]]:
    """Like `product`, which would list each factor first."""
    if not choices:
        yield []
        return
    for first in choices[0]():
        for rest in _each_of(choices[1:]):
            yield [first, *rest]


def _values(name: str, like: Value, scope: Scope, in_list: bool = False) -> Iterator[Any]:
    if isinstance(like, Listed) and like.is_table:
        yield [[Symbolic.named(f"{name}.{i}.{j}") for j in range(scope.jobs)] for i in range(scope.machines)]
    elif isinstance(like, Listed):
        for length in _lengths(scope):
            yield from _each_of(
                [partial(_values, f"{name}.{i}", like.item, scope, True) for i in range(length)]
            )
    elif type(like) is Text:
        yield ""
    elif isinstance(like, tuple):
        parts = [partial(_values, f"{name}.{at}", part, scope, in_list) for at, part in enumerate(like)]
        yield from map(partial(rebuilt, like), _each_of(parts))
    elif like.sort in (BOOL, INT):
        yield from (False, True) if like.sort == BOOL else _integers(name, like, scope, in_list)
    else:
        yield Symbolic.named(name)


def _limits(name: str, like: Value, scope: Scope, in_list: bool = False) -> Iterator[str]:
    if isinstance(like, Listed):
        if not like.is_table:
            yield f"len({name}) = {' or '.join(map(str, _lengths(scope)))}"
            yield from _limits(f"{name}[i]", like.item, scope, True)
    elif type(like) is Text:
        yield f"{name} = ''"
    elif isinstance(like, tuple):
        for at, part in enumerate(like):
            yield from _limits(f"{name}[{at}]", part, scope, in_list)
    elif like.sort == INT:
        values = _integers(name, like, scope, in_list)
        yield f"{values[0]} ≤ {name} ≤ {values[-1]}" if values[1:] else f"{name} = {values[0]}"


def limits_at(subject: Subject, scope: Scope) -> str:
    """What the size means for each parameter that is no table and no number."""
    return ", ".join(text for name, like in subject.shapes.items() for text in _limits(name, like, scope))


def _read(subject: Subject, verifier: Verifier) -> list[Callable[..., Any]]:
    """The function and all that it calls, or nothing if one of them is outside the subset."""
    try:
        return list(verifier.needed(subject.function))
    except Exception:
        return []


def _run(subject: Subject, body: Callable[..., Any] | None, arguments: Arguments) -> None:
    if not subject.allows(arguments):
        raise UnmetError
    subject.run(arguments, body)


def _run_watched(subject: Subject, arguments: Arguments) -> None:
    """Code outside the subset could tell an unknown number from a real one, or depend on something else."""
    misuses, signs = list[str](), list[str]()
    sealed = mapped(lambda x: Sealed(x, misuses) if isinstance(x, Symbolic) else x, arguments)
    try:
        watched(subject.plain, partial(_run, subject, None, sealed), signs)
    finally:
        if misuses or signs:
            raise NotSymbolicError(f"it {[*misuses, *signs][0]}")


def checks_at(
    subject: Subject,
    verifier: Verifier,
    scope: Scope,
    body: Callable[..., Any] | None = None,
    seconds: float = _SECONDS,
) -> Iterator[Check]:
    """That the function, or `body` in its place, keeps its contract. One path may take `seconds`."""
    read = _read(subject, verifier)

    def run(**arguments: Any) -> None:
        leaves: list[Any] = []
        mapped(leaves.append, arguments)
        # A failing path is run again on known numbers, and then nothing may differ from a real call.
        with standing_in([FRACTION] if Symbolic in map(type, leaves) else []):
            try:
                within_lines(partial(_run, subject, body, arguments), _LINES, seconds)
            except OutOfLinesError:
                raise TooLongError("a path takes too long, and may never end") from None
            except UnmetError:
                if read:
                    raise
            except SystemExit as error:
                raise RuntimeError from error
            if not read:
                within_lines(partial(_run_watched, subject, arguments), seconds=math.inf)

    for values in _each_of([partial(_values, name, like, scope) for name, like in subject.shapes.items()]):
        inputs = dict(zip(subject.shapes, values, strict=True))
        yield Check(subject.name, scope.size, run, inputs, replay=subject.call_text, comparisons=_COMPARISONS)
