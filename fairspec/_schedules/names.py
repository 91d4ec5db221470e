"""Finding a machine or a job from its name or its index."""

import numbers
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeVar

from fairspec._reading.shape.grid import tidied
from fairspec._shared.options import listed
from fairspec._shared.text import counted
from impl.errors import InputError
from impl.model.instance import Instance

_Value = TypeVar("_Value")

_NAMES_COMPARED = 5000
_COPY = re.compile(r"(?: copy){0,9} \(\d+\)$")
_SEPARATOR = re.compile(r"[,;&+/\n]| and ")
_REPEATED = re.compile(r"(\d{1,9}) ?[x×] (.+)|(.+?)(?: ?×| x) ?(\d{1,9})")
_NOTHING = {"nothing", "nobody", "none", "-", "–", "—"}


class Placement(NamedTuple):
    """A plan gives this job to this machine so many times. The names are as it writes them."""

    job: str
    machine: str
    times: int = 1


def copied_name(name: str) -> str:
    """The job that this would be a copy of.

    >>> copied_name("dishes (2)"), copied_name("dishes")
    ('dishes', 'dishes')
    """
    return _COPY.sub("", name)


def _loosely(name: str) -> str:
    return tidied(name).casefold()


def labelled(given: Any) -> list[tuple[object, Any]] | None:
    """The entries of a dict or a pandas series. None for a list, or a series numbered like one."""
    if isinstance(given, Mapping):
        return list(given.items())
    is_series = getattr(given, "ndim", 0) == 1 and hasattr(given, "items")
    return list(given.items()) if is_series and list(given.index) != list(range(len(given))) else None


class NameIndex:
    """In a plain list a number is an index. Elsewhere it is one only if no name is a number."""

    def __init__(
        self, names: tuple[str, ...], kind: str, place: str, copy_of: tuple[str, ...] = (), word: str = ""
    ) -> None:
        """`word` is what the table calls one of them."""
        self.names, self.kind, self.place, self._copy_of, self.word = names, kind, place, copy_of, word

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @cached_property
    def _loose_indices(self) -> dict[str, int]:
        """Files differ in spaces, letter case and the spelling of accents. A unique match makes up for it."""
        loose = list(map(_loosely, self.names))
        counts = Counter(loose)
        return {name: index for index, name in enumerate(loose) if counts[name] == 1}

    @cached_property
    def has_numerals(self) -> bool:
        return any(map(str.isdecimal, self._copy_of or self.names))

    def named(self, text: str) -> int | None:
        return self._indices[text] if text in self._indices else self._loose_indices.get(_loosely(text))

    def labelled(self, given: Any) -> list[tuple[object, Any]] | None:
        """Like `labelled`, but a series numbered like a list goes by its labels if those are the names."""
        is_by_name = getattr(given, "ndim", 0) == 1 and hasattr(given, "items") and self.has_numerals
        if is_by_name and all(str(label) in self._indices for label in given.index):
            return list(given.items())
        return labelled(given)

    @cached_property
    def originals(self) -> "NameIndex":
        """The names without their copies."""
        return (
            NameIndex(tuple(dict.fromkeys(self._copy_of)), self.kind, self.place) if self._copy_of else self
        )

    @cached_property
    def _copies(self) -> list[range]:
        ends = accumulate(Counter(self._copy_of).values(), initial=0)
        return [range(*pair) for pair in pairwise(ends)]

    def knows(self, text: str) -> bool:
        """Whether this is a name, or that of a copy, however many there are."""
        return self.originals.named(text) is not None or self.originals.named(copied_name(text)) is not None

    def listed_in(self, cell: str) -> list[tuple[str, int]]:
        """The names in a cell, and how often each is meant.

        >>> NameIndex(("cook", "wash, dry"), "job", "").listed_in("cook ×2 and shop")
        [('cook', 2), ('shop', 1)]
        """

        def repeated(text: str) -> tuple[str, int]:
            match = None if self.knows(text) else _REPEATED.fullmatch(text)
            return (match[2] or match[3], int(match[1] or match[4])) if match else (text, 1)

        if cell in self._indices or self.knows(cell):
            return [(cell, 1)]
        if cell.strip().lower() in _NOTHING:
            return []
        parts = [repeated(part) for part in map(str.strip, _SEPARATOR.split(cell)) if part]
        is_list = not self.knows(repeated(cell)[0]) and any(self.knows(name) for name, _ in parts)
        return parts if is_list else [repeated(cell)]

    def find(self, text: str) -> int | None:
        """By its name, or else by its index."""
        if (named := self.named(text)) is not None or self.has_numerals:
            return named
        is_index = text.strip().isdecimal() and len(text) < 20 and int(text) < len(self.names)
        return int(text) if is_index else None

    def find_copies(self, text: str) -> range:
        """All the copies for a job's name, and that one for a copy's. None at all for a stranger."""
        if self._copy_of and text not in self._indices and (job := self.originals.named(text)) is not None:
            return self._copies[job]
        return range(0) if (at := self.find(text)) is None else range(at, at + 1)

    def copies(self, key: object) -> range:
        return (isinstance(key, str) and self.find_copies(key)) or range(at := self.index(key), at + 1)

    def index(self, key: object, where: str = "", in_list: bool = False) -> int:
        number = int(key) if isinstance(key, numbers.Integral) and not isinstance(key, bool) else None
        if number is not None and in_list:
            found = number if 0 <= number < len(self.names) else None
        else:
            found = self.find(str(key)) if isinstance(key, str) or number is not None else None
        if found is not None:
            return found
        indices = f"an index from 0 to {len(self.names) - 1}"
        if number is not None and in_list:
            verdict = f"not {indices}"
        elif self.has_numerals:
            verdict = f"not a {self.kind}'s name; only a plain list may hold indices here"
        else:
            verdict = f"neither a {self.kind}'s name nor {indices}"
        compared = self.originals.names[:_NAMES_COMPARED]
        near = get_close_matches(key[:100], compared, n=1) if isinstance(key, str) else []
        guess = "".join(f"; did you mean {name!r:.60}?" for name in near)
        if self.kind == "job" and not self._copy_of and isinstance(key, str) and self.knows(key):
            guess = f"; if it is a copy of {copied_name(key)!r:.60}, say how many there are (--copies)"
        raise InputError(f"{self.place}{where} has {key!r:.60}, which is {verdict}{guess}")

    def in_order(self, pairs: Iterable[tuple[object, _Value]]) -> list[_Value]:
        """One value for each name. The name of a job with copies stands for one that is not named itself."""
        values: dict[int, _Value] = {}
        shared: dict[range, list[_Value]] = defaultdict(list)
        for key, value in pairs:
            if len(copies := self.copies(key)) > 1:
                shared[copies].append(value)
                if len(shared[copies]) > len(copies):
                    raise self._miscounted(copies, "more often")
            elif copies[0] in values:
                raise InputError(f"{self.place} lists the {self.kind} {self.names[copies[0]]!r} twice")
            else:
                values[copies[0]] = value
        for copies, given in shared.items():
            if len(free := [at for at in copies if at not in values]) != len(given):
                raise self._miscounted(copies, counted(len(given) + len(copies) - len(free), "time"))
            values.update(zip(free, given, strict=True))
        if missing := [name for at, name in enumerate(self._copy_of or self.names) if at not in values]:
            raise InputError(f"{self.place} leaves out the {self.kind} {missing[0]!r}")
        return [values[index] for index in range(len(self.names))]

    def _miscounted(self, copies: range, listed: str) -> InputError:
        job = self._copy_of[copies[0]]
        return InputError(f"{job!r:.60} has {len(copies):,} copies, but {self.place} lists it {listed}")

    def one_each(self, given: object) -> list[object]:
        pairs = labelled(given)
        values = listed(given, self.place) if pairs is None else self.in_order(pairs)
        if len(values) != len(self.names):
            raise InputError(
                f"{self.place} has {len(values)} entries, but the table has {len(self.names)} {self.kind}s"
            )
        return values


def name_indices(instance: Instance, place: str) -> tuple[NameIndex, NameIndex]:
    """For the machines, and for the jobs."""
    return (
        NameIndex(instance.machines, "machine", place, word=instance.machine_word),
        NameIndex(instance.jobs, "job", place, instance.copy_of, instance.job_word),
    )


def placed(placements: Iterable[Placement], machines: NameIndex, jobs: NameIndex) -> tuple[int, ...]:
    """The assignment, if the plan places each job as often as it occurs."""
    owners = (
        (job, machines.index(machine, f", for {job!r:.60},"))
        for job, machine, times in placements
        for _ in range(times)
    )
    return tuple(jobs.in_order(owners))
