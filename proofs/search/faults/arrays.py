"""How much of NumPy a proof covers.

Unknown costs make an array of objects, as fractions do, but whole costs make one of 64-bit integers. Only
what gives the same numbers on both is let through. Overflow and rounding are not covered.
"""

from typing import Any

import numpy as np

from proofs.search.faults.sealed import Sealed, unsealed
from proofs.symbolic.numbers import is_whole

_BOTH = """all any argmax argmin copy cumsum diagonal dot max mean min nonzero prod ravel repeat
reshape sort squeeze sum take trace transpose"""
_FUNCTIONS = f"""{_BOTH} abs absolute add amax amin append arange argwhere array array_equal asarray bool_
column_stack concatenate count_nonzero delete diag diff divide eye flatnonzero flip float64 full hstack int64
integer isin ix_ matmul maximum minimum multiply ndarray negative ones ones_like outer roll stack subtract
take_along_axis tile vstack where zeros zeros_like"""
_METHODS = f"{_BOTH} T argsort astype flatten item ndim shape size swapaxes tolist"

_COVERED = {id(getattr(np, name)) for name in _FUNCTIONS.split()}
_OTHER_ATTRIBUTES = {name for name in dir(np.ndarray) if name[0] != "_"} - {*_METHODS.split()}
# These write into an array unseen, or convert to its type.
NOT_COVERED = _OTHER_ATTRIBUTES | {"at", "setitem", "__setitem__"}
KEYWORDS = {"casting", "initial", "out"}
ARGSORT, SORT = np.argsort, np.sort
STABLE = ("stable", "mergesort")

UNSTABLE = 'uses argsort, whose order of equal integers depends on the processor: pass kind="stable"'
TRUNCATES = (
    "stores what may be no whole number in an array, which an array of integers would cut off: use a list"
)


def is_covered(value: object) -> bool:
    return id(value) in _COVERED


def is_plain_data(value: object) -> bool:
    return type(value) is np.ndarray or issubclass(type(value), np.number | np.bool_)


def objection_to(value: object) -> str:
    name = getattr(value, "__name__", type(value).__name__)
    return f"uses {name} of NumPy, which is not known to act alike on integers and on unknown numbers"


def holds_objects(value: Any) -> bool:
    return type(value) is np.ndarray and value.dtype == object


def has_taken_a_fraction(array: Any, before: list[Any]) -> bool:
    """Whether an entry that is new since `before` may be no integer when the costs are whole."""
    new = (now for now, old in zip(array.flat, before, strict=True) if now is not old)
    return not all(
        is_whole(unsealed(each)) if type(each) is Sealed else type(each) in (int, np.int64) for each in new
    )
