"""Values that meet all that a proof knows at some moment, and from which the function goes wrong."""

import random
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from proofs.diagnosis.faults import Cause, Fault, fault_of
from proofs.diagnosis.rehearsing import Loop, Rehearsal, Values
from proofs.diagnosis.shrinking import numbers_in
from proofs.diagnosis.takes import Pause, Take
from proofs.symbolic.subjects import Arguments, Subject, copied

_JUMPS_FOR_EACH_RUN = 12


class Weakness(NamedTuple):
    """On these arguments, a run that goes on from the pause meets the fault, after so many other pauses."""

    arguments: Arguments
    pause: Pause
    fault: Fault
    later: list[Pause]


def _altered(chance: random.Random, pool: list[Any], value: Any, kept: int) -> Any:
    """The value with one entry changed. Below the `kept` outer levels, a list may change its length."""
    if isinstance(value, bool):
        return not value
    if isinstance(value, int | Fraction):
        # A fraction would not do for an integer.
        others = pool if isinstance(value, Fraction) else [each for each in pool if type(each) is int]
        other = chance.choice(others)
        return type(value)(chance.choice([value + 1, value - 1, 0, -1, other, value + other]))
    if not isinstance(value, list | tuple) or not value:
        return value
    parts, at = list(value), chance.randrange(len(value))
    if kept <= 0 and isinstance(value, list) and chance.random() < 0.3:
        parts[at : at + 1] = chance.choice([[], [parts[at], copied(parts[at])]])
    else:
        parts[at] = _altered(chance, pool, parts[at], kept - 1)
    return type(value)(*parts) if hasattr(value, "_fields") else type(value)(parts)


def _elsewhere(chance: random.Random, arguments: Arguments, pauses: list[Pause], pause: Pause) -> Values:
    """Other values for a pause: its own or those of another turn, with a few entries changed."""
    pool = numbers_in([1, arguments, pause.values])
    values = copied(pause.values)
    if isinstance(pause.place, Loop) and chance.random() < 0.2:
        alike = [each.values for each in pauses if each.place is pause.place]
        values = copied(
            chance.choice([each for each in alike if _shape(each, pause) == _shape(values, pause)])
        )
    for _ in range(chance.choice([1, 1, 2, 3, 5])):
        name = chance.choice(list(values))
        kept = pause.place.changed[name] if isinstance(pause.place, Loop) else 0
        values[name] = _altered(chance, pool, values[name], kept)
    new: Values = values
    return new


def _shape(values: Values, pause: Pause) -> Any:
    """The lengths that a loop leaves as they are."""

    def lengths(value: Any, kept: int) -> Any:
        return [lengths(each, kept - 1) for each in value] if kept > 0 else None

    assert isinstance(pause.place, Loop)
    return {name: lengths(value, pause.place.changed[name]) for name, value in values.items()}


def weaknesses(subject: Subject, rehearsal: Rehearsal, candidates: Iterable[Arguments]) -> Iterator[Weakness]:
    """Each is confirmed by really running the function from its values."""
    chance = random.Random(0)
    for arguments in candidates:
        if fault_of(subject, arguments, real := Take(rehearsal)):
            continue
        places = [at for at, pause in enumerate(real.pauses) if pause.values]
        for at in chance.choices(places, k=_JUMPS_FOR_EACH_RUN) if places else ():
            take = Take(rehearsal, at, partial(_elsewhere, chance, arguments, real.pauses))
            fault = fault_of(subject, arguments, take)
            if fault and fault.cause is not Cause.ENDLESS and len(take.pauses) > at:
                yield Weakness(arguments, take.pauses[at], fault, take.pauses[at + 1 :])
