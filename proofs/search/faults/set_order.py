"""Notice a set whose order can differ from run to run.

Strings hash by a seed, and most other objects by their address, so a set of them is in another order each
time that Python starts. Numbers, and tuples and dataclasses of them, always hash alike. Python does not show
how a set is used, so one of the first kind counts wherever it appears.
"""

import gc
import weakref
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from proofs.search.faults.sealed import Sealed, SealedTruth

ORDER = (
    "has a set of something other than numbers, whose order can differ from run to run: "
    "keep such things in a list or a dict"
)
SETS = (set, frozenset)
_MOST_YOUNG = 10


def _hashes_alike(value: Any) -> bool:
    rule: Any = type(value).__hash__
    if rule is tuple.__hash__ or rule is frozenset.__hash__:
        return all(map(_hashes_alike, value))
    if is_dataclass(value) and getattr(rule, "__code__", None) and rule.__code__.co_filename == "<string>":
        return all(
            _hashes_alike(getattr(value, each.name)) for each in fields(value) if each.compare or each.hash
        )
    # A sealed value that lets itself be hashed does so as the number that it stands for.
    numbers = (int, Fraction, np.int64, Sealed, SealedTruth)
    return any(rule is kind.__hash__ for kind in numbers) or (type(value) is float and value == value)


class Sets:
    """The sets of one run. The garbage collector must be off, so that it can list the new objects."""

    def __init__(self, note: Callable[[str], None]) -> None:
        self.note = note
        self._sizes: list[tuple[weakref.ref[Any], int]] = []

    def follow(self, value: Any) -> None:
        # Weak references are in the caches of `isinstance`. A function may not make any itself.
        if not all(_hashes_alike(member) or type(member) is weakref.ref for member in value):
            self.note(ORDER)
        else:  # Even a frozenset may be seen while it is being filled.
            self._sizes.append((weakref.ref(value), len(value)))

    def look(self) -> None:
        """Between two instructions: at the new sets, and at those that have grown or shrunk."""
        new, count = [], 0
        for each in gc.get_objects(0):
            count += 1
            if issubclass(type(each), SETS):
                new.append(weakref.ref(each))
        each = None
        if new or count > _MOST_YOUNG:
            gc.collect(0)  # Now none is new any longer, and those that a library has dropped are gone.
        elif not self._sizes:
            return
        known, self._sizes = [*self._sizes, *((each, -1) for each in new)], []
        for reference, size in known:
            if (value := reference()) is not None and len(value) == size:
                self._sizes.append((reference, size))
            elif value is not None:
                self.follow(value)
