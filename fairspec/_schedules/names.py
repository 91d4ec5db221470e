"""Finding a machine or a job from its name or its index."""

import numbers
from collections import Counter
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cached_property
from typing import Any, TypeVar

from fairspec._reading.shape.grid import tidied
from fairspec._shared.options import listed
from impl.errors import InputError

_Value = TypeVar("_Value")

_NAMES_COMPARED = 5000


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

    def __init__(self, names: tuple[str, ...], kind: str, place: str, copy_of: tuple[str, ...] = ()) -> None:
        self.names, self.kind, self.place, self._copy_of = names, kind, place, copy_of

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
    def _has_numerals(self) -> bool:
        return any(map(str.isdecimal, self.names))

    def named(self, text: str) -> int | None:
        return self._indices[text] if text in self._indices else self._loose_indices.get(_loosely(text))

    def labelled(self, given: Any) -> list[tuple[object, Any]] | None:
        """Like `labelled`, but a series numbered like a list goes by its labels if those are the names."""
        is_by_name = getattr(given, "ndim", 0) == 1 and hasattr(given, "items") and self._has_numerals
        if is_by_name and all(str(label) in self._indices for label in given.index):
            return list(given.items())
        return labelled(given)

    def _copies(self) -> dict[str, list[int]]:
        """The copies of each job that has several, last first."""
        copies: dict[str, list[int]] = {}
        for index, original in reversed(list(enumerate(self._copy_of))):
            if original != self.names[index]:
                copies.setdefault(_loosely(original), []).append(index)
        return copies

    def index(self, key: object, where: str = "", in_list: bool = False) -> int:
        if isinstance(key, str) and key in self._indices:
            return self._indices[key]
        number = int(key) if isinstance(key, numbers.Integral) and not isinstance(key, bool) else None
        indices = f"an index from 0 to {len(self.names) - 1}"
        if number is not None and in_list:
            found, verdict = number, f"not {indices}"
        else:
            text = key if isinstance(key, str) else None if number is None else str(number)
            if text is not None and (named := self.named(text)) is not None:
                return named
            if self._has_numerals:
                found, verdict = -1, f"not a {self.kind}'s name; only a plain list may hold indices here"
            else:
                found = int(text) if text and text.strip().isdecimal() and len(text) < 20 else -1
                verdict = f"neither a {self.kind}'s name nor {indices}"
        if 0 <= found < len(self.names):
            return found
        near = get_close_matches(key[:100], self.names[:_NAMES_COMPARED], n=1) if isinstance(key, str) else []
        guess = "".join(f"; did you mean {name!r:.60}?" for name in near)
        raise InputError(f"{self.place}{where} has {key!r:.60}, which is {verdict}{guess}")

    def in_order(self, pairs: Iterable[tuple[object, _Value]]) -> list[_Value]:
        """One value for each name. The name of a job with copies stands for its next copy each time."""
        values: dict[int, _Value] = {}
        copies = self._copies()
        for key, value in pairs:
            left = (
                copies.get(_loosely(key))
                if copies and isinstance(key, str) and key not in self._indices
                else None
            )
            if left == []:
                raise InputError(f"{self.place} lists {key!r:.60} more often than it has copies")
            if (index := left.pop() if left else self.index(key)) in values:
                raise InputError(f"{self.place} lists the {self.kind} {self.names[index]!r} twice")
            values[index] = value
        if missing := [name for index, name in enumerate(self.names) if index not in values]:
            raise InputError(f"{self.place} leaves out the {self.kind} {missing[0]!r}")
        return [values[index] for index in range(len(self.names))]

    def one_each(self, given: object) -> list[object]:
        pairs = labelled(given)
        values = listed(given, self.place) if pairs is None else self.in_order(pairs)
        if len(values) != len(self.names):
            raise InputError(
                f"{self.place} has {len(values)} entries, but the table has {len(self.names)} {self.kind}s"
            )
        return values
