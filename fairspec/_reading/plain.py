"""The usual cells, such as 12 and 0.75, read thousands at a time. The rest is left to `spelling`."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.spelling import Mark

MAX_PLAIN_LENGTH = 24


class Plain(NamedTuple):
    """Where `done` is true, the cell is digits / 10**places. Elsewhere the other arrays hold 0."""

    done: NDArray[np.bool_]
    digits: NDArray[np.int64]
    places: NDArray[Any]
    marks: NDArray[Any]


def read_plain(cells: NDArray[Any]) -> Plain:
    if cells.dtype.kind == "f":
        return _from_floats(cells)
    items = list(cells) if cells.dtype.kind == "m" else cells.tolist()
    kinds = set(map(type, items))
    if kinds == {str}:
        return _from_texts(items)
    if kinds == {float}:
        return _from_floats(np.array(items))
    if kinds == {int} and min(items) >= 0 and max(items) < 2**63:
        return _whole(np.array(items, dtype=np.int64))
    plain = _from_texts([_printed(item) for item in items])
    # A stored number says nothing of how the text around it is spelled.
    plain.marks[[type(item) is not str for item in items]] = Mark.NONE
    return plain


def _printed(item: object) -> str:
    if type(item) is int:
        return str(item) if item.bit_length() < 64 else ""
    return str(item) if type(item).__name__ in ("str", "float", "Decimal", "int64", "float64") else ""


def _whole(digits: NDArray[np.int64]) -> Plain:
    count = len(digits)
    return Plain(np.ones(count, dtype=np.bool_), digits, np.zeros(count, np.int8), np.zeros(count, np.int8))


def _from_floats(values: NDArray[Any]) -> Plain:
    if values.dtype.itemsize == 8:
        for places in range(10):
            if _have_places(values[:20], places) and _have_places(values, places):
                plain = _whole(np.rint(values * 10.0**places).astype(np.int64))
                plain.places[:] = places
                return plain
    plain = _from_texts(list(map(str, values.tolist() if values.dtype.itemsize == 8 else values)))
    plain.marks[:] = Mark.NONE
    return plain


def _have_places(values: NDArray[Any], places: int) -> bool:
    """Two decimals of 15 digits never share a float, so one that gives the float back is how it prints."""
    with np.errstate(all="ignore"):
        digits = np.rint(values * 10.0**places)
        return bool(((digits >= 0) & (digits < 1e15) & (digits / 10.0**places == values)).all())


def _from_texts(texts: list[str]) -> Plain:
    """Horner's rule on all the cells at once, a character at a time."""
    lengths = np.fromiter(map(len, texts), dtype=np.int64, count=len(texts))
    width = min(max(int(lengths.max()), 1), MAX_PLAIN_LENGTH)
    codes = np.array(texts, dtype=f"U{width}").view(np.uint32).reshape(-1, width)
    characters = np.minimum(codes, 255).astype(np.uint8).T.copy()
    done, digits, places, marks = _whole(np.zeros(len(texts), dtype=np.int64))
    figures = np.zeros_like(places)
    for character in characters:
        figure = character - np.uint8(ord("0"))
        is_figure = figure < 10
        done &= ~is_figure | (digits < 9 * 10**17)
        digits = np.where(is_figure, digits * 10 + figure, digits)
        figures += is_figure
        places += is_figure & (marks > 0)
        marks[character == ord(".")] = Mark.POINT
        marks[character == ord(",")] = Mark.COMMA
    done &= (figures > 0) & (figures + (marks > 0) == lengths)
    unsure = (places == 3) & (figures > 3) & (figures <= 6) & (characters[0] != ord("0"))
    marks[unsure] += Mark.UNSURE_POINT - Mark.POINT
    return Plain(done, digits * done, places * done, marks * done)
