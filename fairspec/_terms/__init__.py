"""A team's terms, from keywords, flags, the table itself or a stored result."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import TypeVar

from fairspec._reading.limits import MAX_CELLS
from fairspec._schedules.names import Names
from fairspec._shared.options import few_enough_to_pair, listed
from fairspec._terms.values import as_busy, as_copies, as_least, as_most, as_portion, is_empty
from impl.errors import InputError
from impl.instance import Instance
from impl.spec.terms import originals
from impl.team import Team

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class InOrder:
    """Pairs of a name and a value, as flags give them. The name None stands for all that are not named."""

    pairs: tuple[tuple[str | None, object], ...]


def with_terms(table: Instance, *sources: Mapping[str, object]) -> tuple[Instance, Team]:
    """The table with a column for each copy, and the terms. Each source overrules those before it.

    >>> table = Instance.from_rows([[1, 2], [3, 4]], ["Ada", "Ben"], ["cook", "wash"])
    >>> copied, team = with_terms(table, {"copies": {"wash": 2}, "pinned": {"wash (2)": "Ben"}})
    >>> copied.jobs, team.pinned
    (('cook', 'wash (1)', 'wash (2)'), (None, None, 1))
    """

    def term(
        name: str, names: tuple[str, ...], read: Callable[[object, str], _Value], default: _Value
    ) -> tuple[_Value, ...]:
        values = [default] * len(names)
        for source in sources:
            for at, value in _entries(
                source.get(name), Names(names, "job" if name == "copies" else "machine", name)
            ):
                values[at] = read(value, f"{name} of {names[at]!r}")
        return () if all(value == default for value in values) else tuple(values)

    copies = term("copies", table.jobs, as_copies, 1)
    instance = _with_copies(table, copies) if copies else table
    team = Team(
        portions=term("portions", table.machines, as_portion, Fraction(1)),
        busy=term("busy", table.machines, partial(as_busy, table), Fraction(0)),
        min_jobs=term("min_jobs", table.machines, as_least, 0),
        max_jobs=term("max_jobs", table.machines, as_most, None),
        pinned=_pins(table, instance, copies, [source.get("pinned") for source in sources]),
        copies=copies,
    )
    if team.has_limits:
        few_enough_to_pair(len(table.machines), "a limit on jobs")
    return instance, team


def as_portions(machines: tuple[str, ...], given: object) -> list[Fraction]:
    """The portions alone, where there is no table of known numbers."""
    named = dict(_entries(given, Names(machines, "machine", "portions")))
    return [as_portion(named.get(at, 1), f"portions of {name!r}") for at, name in enumerate(machines)]


def _entries(given: object, names: Names) -> Iterator[tuple[int, object]]:
    """The place and the value of each entry that is not left empty."""
    everyone = range(len(names.names))
    if isinstance(given, InOrder):
        yield from ((at, value) for key, value in given.pairs if key is None for at in everyone)
        entries = [(names.index(key), value) for key, value in given.pairs if key is not None]
    elif (pairs := names.labelled(given)) is not None:
        entries = [(names.index(key), value) for key, value in pairs]
    elif isinstance(given, str) or not hasattr(given, "__iter__") or getattr(given, "ndim", 1) == 0:
        entries = [(at, given) for at in everyone]
    else:
        entries = list(enumerate(names.one_each(given)))
    if len({at for at, _ in entries}) < len(entries):
        twice = next(at for k, (at, _) in enumerate(entries) if at in dict(entries[:k]))
        raise InputError(f"{names.place} lists the {names.kind} {names.names[twice]!r} twice")
    yield from ((at, value) for at, value in entries if not is_empty(value))


def _with_copies(table: Instance, copies: Sequence[int]) -> Instance:
    if (cells := len(table.machines) * sum(copies)) > MAX_CELLS:
        raise InputError(
            f"with its copies the table would have {cells:,} cells, and the limit is {MAX_CELLS:,}"
        )
    names, taken = [], set(table.jobs)
    for job, count in zip(table.jobs, copies, strict=True):
        stem = job
        while count > 1 and any(f"{stem} ({k + 1})" in taken for k in range(count)):
            stem += " copy"
        own = [f"{stem} ({k + 1})" for k in range(count)] if count > 1 else [job]
        names += own
        taken.update(own)
    columns = originals(copies)
    copied = Instance.from_units(table.units[:, columns], table.denominator, table.allowed[:, columns])
    return replace(
        table,
        units=copied.units,
        allowed=copied.allowed,
        jobs=tuple(names),
        copy_of=tuple(table.jobs[job] for job in columns),
        listed_terms=(),
    )


def _pins(
    table: Instance, instance: Instance, copies: Sequence[int], sources: Sequence[object]
) -> tuple[int | None, ...]:
    """A job's name pins all its copies, and a copy's name that one, whichever comes first."""
    machines, jobs, every_copy = (
        Names(names, kind, "pinned")
        for names, kind in ((table.machines, "machine"), (table.jobs, "job"), (instance.jobs, "job"))
    )
    firsts = [0]
    for count in copies or [1] * len(table.jobs):
        firsts.append(firsts[-1] + count)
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
            if is_empty(machine):
                continue
            if (
                isinstance(key, str)
                and jobs.named(key) is None
                and (copy := every_copy.named(key)) is not None
            ):
                places = range(copy, copy + 1)
            else:
                places = range(*firsts[jobs.index(key) :][:2])
            pin = machines.index(machine, f", for {key!r:.60},", in_list=in_list)
            if chosen.setdefault(places, pin) != pin:
                raise InputError(f"pinned gives {key!r:.60} to two machines")
        for places in sorted(chosen, key=len, reverse=True):
            pins[places.start : places.stop] = [chosen[places]] * len(places)
    return tuple(pins) if any(pin is not None for pin in pins) else ()
