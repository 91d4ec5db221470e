"""A team's terms, from keywords, flags, the table itself or a stored result."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import TypeVar

from fairspec._reading.limits import MAX_CELLS
from fairspec._reading.shape.grid import positions
from fairspec._schedules.names import NameIndex
from fairspec._shared.options import few_enough_to_pair, listed, true_or_false
from fairspec._terms.values import Entry, as_busy, as_count, as_most, as_portion, is_empty
from impl.errors import InputError
from impl.model.instance import Instance
from impl.model.team import Team
from impl.spec.terms import originals

_Value = TypeVar("_Value")

# The most jobs that copies may add, and the most characters in all their names.
MAX_COPIED_JOBS, MAX_COPIED_CHARACTERS = 1_000_000, 100_000_000
# Terms are brought to a common multiple, which has the digits of all unrounded numbers together.
MAX_COMMON_DIGITS = 10_000


@dataclass(frozen=True)
class InOrder:
    """Pairs of a name and a value, as flags give them. The name None stands for all that are not named."""

    pairs: tuple[tuple[str | None, object], ...]


def with_terms(
    table: Instance, *sources: Mapping[str, object], jobs_listed: int = 0
) -> tuple[Instance, Team]:
    """The table with a column for each copy, and the terms. Each source overrules those before it.

    A term that names a machine or a job which the user ignores is dropped with it.
    As many jobs as a file lists one by one, `jobs_listed`, are never too many copies.

    >>> table = Instance.from_rows([[1, 2], [3, 4]], ["Ada", "Ben"], ["cook", "wash"])
    >>> copied, team = with_terms(table, {"copies": {"wash": 2}, "pinned": {"wash (2)": "Ben"}})
    >>> copied.jobs, team.pinned
    (('cook', 'wash (1)', 'wash (2)'), (None, None, 1))
    """

    def term(
        name: str, names: tuple[str, ...], read: Callable[[object, Entry], _Value], default: _Value
    ) -> tuple[_Value, ...]:
        values = [default] * len(names)
        for given in (source[name] for source in sources if source.get(name) is not None):
            index = NameIndex(names, "job" if name == "copies" else "machine", name)
            for at, value in _entries(given, index, partial(_is_ignored, table, index)):
                values[at] = read(value, Entry(name, names[at]))
        return () if values.count(default) == len(values) else tuple(values)

    copies = term("copies", table.jobs, as_count, 1)
    instance = _with_copies(table, copies, jobs_listed) if copies else table
    said = [
        true_or_false(each["distinct"], "distinct") for each in sources if each.get("distinct") is not None
    ]
    team = Team(
        portions=term("portions", table.machines, as_portion, Fraction(1)),
        busy=term("busy", table.machines, partial(as_busy, table), Fraction(0)),
        min_jobs=term("min_jobs", table.machines, as_count, 0),
        max_jobs=term("max_jobs", table.machines, as_most, None),
        pinned=_pins(table, instance, copies, [source.get("pinned") for source in sources]),
        copies=copies,
        distinct=bool(said and said[-1]) and max(copies, default=1) > 1,
    )
    _require_few_digits("portions", (part for each in team.portions for part in each.as_integer_ratio()))
    _require_few_digits("busy loads", (each.denominator for each in team.busy))
    if team.has_limits:
        few_enough_to_pair(len(table.machines), "a limit on jobs")
    return instance, team


def _require_few_digits(name: str, integers: Iterable[int]) -> None:
    multiple, limit = 1, 10**MAX_COMMON_DIGITS
    for integer in set(integers):
        if (multiple := math.lcm(multiple, integer)) >= limit:
            raise InputError(
                f"the {name} have too many digits: their common multiple is past the limit of "
                f"{MAX_COMMON_DIGITS:,}; round each to three or four digits"
            )


def as_portions(machines: tuple[str, ...], given: object) -> list[Fraction]:
    """The portions alone, where there is no table of known numbers."""
    named = dict(_entries(given, NameIndex(machines, "machine", "portions")))
    return [as_portion(named.get(at, 1), Entry("portions", name)) for at, name in enumerate(machines)]


def _is_ignored(table: Instance, names: NameIndex, key: object) -> bool:
    if not isinstance(key, str) or names.named(key) is not None:
        return False
    return bool(positions([each.name for each in table.left_out if each.reason == "--ignore"], key))


def _entries(
    given: object, names: NameIndex, is_dropped: Callable[[object], bool] = lambda _: False
) -> Iterator[tuple[int, object]]:
    """The place and the value of each entry that is not left empty."""
    everyone = range(len(names.names))
    if isinstance(given, InOrder):
        yield from ((at, value) for key, value in given.pairs if key is None for at in everyone)
        entries = [
            (names.index(key), value) for key, value in given.pairs if key is not None and not is_dropped(key)
        ]
    elif (pairs := names.labelled(given)) is not None:
        entries = [(names.index(key), value) for key, value in pairs if not is_dropped(key)]
    elif isinstance(given, str) or not hasattr(given, "__iter__") or getattr(given, "ndim", 1) == 0:
        entries = [(at, given) for at in everyone]
    else:
        entries = list(enumerate(names.one_each(given)))
    if len({at for at, _ in entries}) < len(entries):
        ((twice, _),) = Counter(at for at, _ in entries).most_common(1)
        raise InputError(f"{names.place} lists the {names.kind} {names.names[twice]!r} twice")
    yield from ((at, value) for at, value in entries if not is_empty(value))


def _with_copies(table: Instance, copies: Sequence[int], jobs_listed: int) -> Instance:
    if not any(copies):
        raise InputError("every job has 0 copies, so there is nothing to share")
    characters = sum(len(job) * count for job, count in zip(table.jobs, copies, strict=True) if count > 1)
    for amount, kind, limit in (
        (sum(copies) - len(copies), "more jobs", max(MAX_COPIED_JOBS, jobs_listed)),
        (sum(copies) * len(table.machines), "cells", MAX_CELLS),
        (characters, "characters in its names", MAX_COPIED_CHARACTERS),
    ):
        if amount > limit:
            raise InputError(
                f"with its copies the table would have {amount:,} {kind}, and the limit is {limit:,}"
            )
    names, taken = list[str](), set(table.jobs)
    for job, count in zip(table.jobs, copies, strict=True):
        stem, own = job, [job] * min(count, 1)
        while count > 1 and not taken.isdisjoint(own := [f"{stem} ({k + 1})" for k in range(count)]):
            stem += " copy"
        names += own
        taken.update(own)
    columns = originals(copies)
    copied = Instance.from_units(table.units[:, columns], table.denominator, table.allowed[:, columns])
    return replace(
        table,
        units=copied.units,
        denominator=copied.denominator,
        allowed=copied.allowed,
        jobs=tuple(names),
        copy_of=tuple(table.jobs[job] for job in columns),
        skipped=tuple(job for job, count in zip(table.jobs, copies, strict=True) if not count),
        listed_terms=(),
    )


def _pins(
    table: Instance, instance: Instance, copies: Sequence[int], sources: Sequence[object]
) -> tuple[int | None, ...]:
    """A job's name pins all its copies, and a copy's name that one, whichever comes first."""
    if all(given is None for given in sources):
        return ()
    machines, jobs, every_copy = (
        NameIndex(names, kind, "pinned")
        for names, kind in ((table.machines, "machine"), (table.jobs, "job"), (instance.jobs, "job"))
    )
    firsts = [0, *accumulate(copies or [1] * len(table.jobs))]
    pins: list[int | None] = [None] * len(instance.jobs)
    for given in sources:
        if given is None:
            continue
        pairs = given.pairs if isinstance(given, InOrder) else jobs.labelled(given)
        in_list = pairs is None
        if pairs is None:
            values = listed(given, "pinned")
            names = every_copy if len(values) == len(instance.jobs) else jobs
            pairs = list(zip(names.names, names.one_each(values), strict=True))
        chosen: dict[range, int] = {}
        for key, machine in pairs:
            if is_empty(machine) or _is_ignored(table, machines, machine) or _is_ignored(table, jobs, key):
                continue
            if (
                isinstance(key, str)
                and jobs.named(key) is None
                and (copy := every_copy.named(key)) is not None
            ):
                places = range(copy, copy + 1)
            else:
                job = jobs.index(key)
                places = range(firsts[job], firsts[job + 1])
            pin = machines.index(machine, f", for {key!r:.60},", in_list=in_list)
            if chosen.setdefault(places, pin) != pin:
                raise InputError(f"pinned gives {key!r:.60} to two machines")
        for places in sorted(chosen, key=len, reverse=True):
            pins[places.start : places.stop] = [chosen[places]] * len(places)
    return tuple(pins) if any(pin is not None for pin in pins) else ()
