"""Assignments and payments as people give them: by index or by name, in Python or in a file."""

import numbers
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from fairspec._options import exact_number, listed
from fairspec._reading import Records, load_document, parse_number
from fairspec._reading.grid import tidied
from fairspec._reading.headings import heading
from fairspec._reading.sources import name_of
from fairspec._tables import uninert
from impl.errors import InputError
from impl.instance import Instance


def _loosely(name: str) -> str:
    return tidied(name).casefold()


class _Names:
    """Finds a machine or a job from its index or its name."""

    def __init__(self, names: tuple[str, ...], kind: str, place: str) -> None:
        self.names, self.kind, self.place = names, kind, place
        self._indices = {name: index for index, name in enumerate(names)}

    @cached_property
    def _loose_indices(self) -> dict[str, int]:
        """Files differ in spaces, letter case and the spelling of accents. A unique match makes up for it."""
        loose = list(map(_loosely, self.names))
        counts = Counter(loose)
        return {name: index for index, name in enumerate(loose) if counts[name] == 1}

    def index(self, key: object, where: str = "") -> int:
        if isinstance(key, str):
            if key in self._indices:
                return self._indices[key]
            if _loosely(key) in self._loose_indices:
                return self._loose_indices[_loosely(key)]
            if key.strip().isdecimal() and len(key) < 20:
                key = int(key)
        if (
            isinstance(key, numbers.Integral)
            and not isinstance(key, bool)
            and 0 <= int(key) < len(self.names)
        ):
            return int(key)
        raise InputError(
            f"{self.place}{where} has {key!r:.60}, which is neither a {self.kind}'s name "
            f"nor an index from 0 to {len(self.names) - 1}"
        )

    def in_order(self, pairs: Iterable[tuple[object, object]]) -> list[object]:
        """One value for each name."""
        values: dict[int, object] = {}
        for key, value in pairs:
            if (index := self.index(key)) in values:
                raise InputError(f"{self.place} lists the {self.kind} {self.names[index]!r} twice")
            values[index] = value
        if missing := [name for index, name in enumerate(self.names) if index not in values]:
            raise InputError(f"{self.place} leaves out the {self.kind} {missing[0]!r}")
        return [values[index] for index in range(len(self.names))]

    def one_each(self, given: object) -> list[object]:
        values = self.in_order(given.items()) if isinstance(given, Mapping) else listed(given, self.place)
        if len(values) != len(self.names):
            raise InputError(
                f"{self.place} has {len(values)} entries, but the table has {len(self.names)} {self.kind}s"
            )
        return values


def as_assignment(instance: Instance, given: object, place: str = "the assignment") -> tuple[int, ...]:
    """A machine index for each job, from a list of machines, {job: machine} or {machine: [jobs]}."""
    machines, jobs = _Names(instance.machines, "machine", place), _Names(instance.jobs, "job", place)
    if isinstance(given, Mapping) and all(isinstance(held, list | tuple | set) for held in given.values()):
        chosen = jobs.in_order((job, machine) for machine, held in given.items() for job in held)
    else:
        chosen = jobs.one_each(given)
    return tuple(
        machines.index(key, f", for {job!r},") for job, key in zip(instance.jobs, chosen, strict=True)
    )


def as_payments(
    instance: Instance, given: object, place: str = "the list of payments"
) -> tuple[Fraction, ...]:
    """A payment for each machine, from a list or {machine: payment}."""
    amounts = _Names(instance.machines, "machine", place).one_each(given)
    return tuple(
        exact_number(amount, f"the payment of {machine!r}")
        for machine, amount in zip(instance.machines, amounts, strict=True)
    )


def forbidden_use(instance: Instance, assignment: tuple[int, ...]) -> str | None:
    """The first forbidden pair that the assignment uses, in words."""
    allowed = instance.allowed[list(assignment), range(len(assignment))]
    if allowed.all():
        return None
    job = int(allowed.argmin())
    return f"{instance.jobs[job]!r} is on {instance.machines[assignment[job]]!r}, which may not run it"


def is_document(given: object) -> bool:
    """Whether this is a result with an "assignment", and not an assignment that has a job of that name."""
    return isinstance(given, Mapping) and isinstance(given.get("assignment"), list | tuple | Mapping)


def read_schedule(instance: Instance, path: str | os.PathLike[str]) -> Mapping[str, Any]:
    """A result or start file as a document with at least an "assignment"."""
    content = load_document(path)
    if isinstance(content, Records):
        return _from_records(instance, content, name_of(path))
    return content if is_document(content) else {"assignment": content}


def _from_records(instance: Instance, records: list[list[str]], place: str) -> dict[str, Any]:
    for at, record in enumerate(records):
        header = [cell.strip().lower() for cell in record]
        job = next((name for name in header if heading(name) == "job"), None)
        machine = next((name for name in header if heading(name) == "machine"), None)
        if job and machine:
            cells = (zip(header, row, strict=False) for row in records[at + 1 :])
            rows = [{column: uninert(cell) for column, cell in row if cell.strip()} for row in cells]
            break
    else:
        raise InputError(
            f"{place} needs a header row with the columns job and machine, and optionally payment"
        )
    pairs = [(row[job], row.get(machine, "")) for row in rows if row.get(job)]
    document: dict[str, Any] = {"assignment": _Names(instance.jobs, "job", place).in_order(pairs)}
    machines = _Names(instance.machines, "machine", f"the payment column of {place}")
    paid = {
        (machines.index(row.get(machine, "")), _payment(row, f"{place}, payment of {row.get(machine)!r}"))
        for row in rows
        if row.get("payment") or row.get("exact_payment")
    }
    if paid:
        document["payments"] = machines.in_order(sorted(paid))
    return document


def _payment(row: Mapping[str, str], place: str) -> Fraction:
    """The exact payment. If a decimal stands beside it, an edit to just one must not pass unseen."""
    try:
        cells = filter(None, (row.get("exact_payment"), row.get("payment")))
        exact, *shown = (parse_number(cell.strip().removeprefix("'"), signed=True) for cell in cells)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    if shown and abs(shown[0] - exact) * 10**9 > abs(exact):
        raise InputError(f"{place}: payment and exact_payment disagree; empty one of them")
    return exact
