"""Tables in memory, from Python or from JSON: arrays, lists, dicts and records."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairspec._reading.account import LINES
from fairspec._reading.cells.kinds import SAMPLE, all_names
from fairspec._reading.cells.spelling import is_name, is_number
from fairspec._reading.formats.frames import columns_instance, frame_instance, frame_library
from fairspec._reading.limits import MAX_FIELDS, limit_cells, limit_fields
from fairspec._reading.options import Options, settle, shown
from fairspec._reading.shape.assembly import cells_instance, to_instance
from fairspec._reading.shape.grid import name_text, object_array
from fairspec._reading.shape.headings import heading, heads_names
from fairspec._reading.shape.table import Table
from fairspec._shared.text import counted
from impl.errors import InputError
from impl.model.instance import Instance

_TABLE_KEYS = ("costs", "values", "instance")
_IF_SIZES = f"if these are the sizes of jobs, give the number of machines with {settle('machines', 'N')}"


def object_instance(given: object, options: Options) -> Instance:
    if isinstance(given, Instance):
        if options.speeds or options.terms or options.words:
            raise InputError("this table has been read already; give the options when it is first read")
        return given
    if options.speeds and getattr(given, "ndim", 0) == 1 and hasattr(given, "to_frame"):
        given = given.to_frame()
    if frame_library(given):
        return frame_instance(given, options)
    if isinstance(given, Mapping):
        return _from_mapping(given, options)
    if isinstance(given, np.ndarray) and given.dtype != object:
        return _from_cells(given[:, None] if options.speeds and given.ndim == 1 else given, options)
    rows = _items(given, "the table", "rows of numbers, an array, a dict of dicts or a frame")
    if rows and isinstance(rows[0], Mapping):
        return _from_records(rows, options)
    if rows and not any(map(_is_list, rows[:SAMPLE])):
        if options.speeds:
            return to_instance(Table(object_array(rows, len(rows))[:, None]), options)
        if is_number(rows[0]):
            raise InputError(f"row 0 must be a list of numbers, not {shown(rows[0])}; {_IF_SIZES}")
    return _from_cells(rows, options)


def _is_list(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | bytearray | Mapping | Set)


def _items(given: Any, what: str, wanted: str = "a list of numbers") -> Sequence[Any]:
    if isinstance(given, list | tuple):
        return given
    try:
        if _is_list(given):
            limit_fields(len(given) if hasattr(given, "__len__") else 0)
            # A series would hand out its float32 as float64.
            is_narrow = str(getattr(given, "dtype", "")).lower() == "float32" and hasattr(given, "to_numpy")
            items = list(islice(given.to_numpy() if is_narrow else given, MAX_FIELDS + 1))
            limit_fields(len(items))
            return items
    except (TypeError, OverflowError):
        pass
    raise InputError(f"{what} must be {wanted}, not {shown(given)}")


def _array_cells(array: NDArray[Any]) -> NDArray[Any]:
    if array.ndim != 2:
        raise InputError(f"the array must have 2 dimensions, machines and jobs, not {array.ndim}")
    limit_cells(*array.shape)
    if array.dtype.kind not in "iufmUT":
        raise InputError(f"the array holds {array.dtype.name}, not real numbers")
    cells = np.asarray(array)
    mask = getattr(array, "mask", False)
    if np.any(mask):
        cells = object_array(cells.flat, cells.size).reshape(cells.shape)
        cells[mask] = None
    return cells.astype(object) if cells.dtype.kind in "UT" else cells


def _rectangle(given: Any, names: Sequence[str] | None = None) -> NDArray[Any]:
    if isinstance(given, np.ndarray) and given.dtype != object:
        return _array_cells(given)

    def label(at: int) -> str:
        return f"the row {shown(names[at])}" if names and at < len(names) else f"row {at}"

    rows: list[Sequence[Any]] = []
    for at, row in enumerate(given):
        rows.append(row if type(row) is list else _items(row, label(at)))
        if not at:
            limit_cells(max(len(given) - 1, 1), len(rows[0]) - 1)
        if len(rows[at]) != len(rows[0]):
            raise InputError(
                f"the rows differ in length: {label(0)} has {counted(len(rows[0]), 'cell')}, "
                f"and {label(at)} has {len(rows[at])}"
            )
    width = len(rows[0]) if rows else 0
    return object_array(chain.from_iterable(rows), len(rows) * width).reshape(len(rows), width)


def _from_cells(rows: Any, options: Options) -> Instance:
    """Rows are all costs, unless they start with text or an option says otherwise."""
    cells = _rectangle(rows)
    has_names = options.header or options.wants_names
    if cells.size and isinstance(corner := cells[0, 0], str) and (not corner or is_name(corner)):
        edges = [*cells[0, 1:SAMPLE], *cells[1:SAMPLE, 0]]
        has_names = has_names or bool(options.speeds) or (len(cells) > 1 and any(map(is_name, edges)))
    return cells_instance(cells, options) if has_names else to_instance(Table(cells), options)


def _by_key(records: Sequence[Any], labels: Iterable[str]) -> tuple[list[Any], NDArray[Any]]:
    """All the keys in the order of their first use, and the values under them."""
    for record, label in zip(records, labels, strict=True):
        if not isinstance(record, Mapping):
            raise InputError(f"{label} must be a dict like the first, not {shown(record)}")
    limit_fields(len(records) * len(records[0]))
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    limit_fields(len(records) * len(keys))
    values = chain.from_iterable(map(record.get, keys) for record in records)
    return keys, object_array(values, len(records) * len(keys)).reshape(len(records), len(keys))


def _from_records(records: Sequence[Any], options: Options) -> Instance:
    keys, cells = _by_key(records, (f"record {at}" for at in range(len(records))))
    return cells_instance(cells, options, keys, "record")


def _holds_rows(value: object) -> bool:
    if isinstance(value, Mapping):
        value = list(islice(value.values(), 1))
    if isinstance(value, list | tuple):
        return not value or _is_list(value[0]) or isinstance(value[0], Mapping)
    return bool(frame_library(value)) or getattr(value, "ndim", 0) == 2


def _from_mapping(given: Mapping[Any, Any], options: Options) -> Instance:
    keys = [key for key in _TABLE_KEYS if _holds_rows(given.get(key))]
    if len(keys) > 1:
        raise InputError(f'there are two tables, under "{keys[0]}" and "{keys[1]}"; keep one')
    if keys:
        return _from_document(given, given[keys[0]], options)
    if {*given} - {"index"} == {"columns", "data"} and _holds_rows(given["data"]):
        return _from_split(given, options)
    # A report may hold its records under a key of any name.
    lists = [
        key for key, rows in given.items() if isinstance(rows, list) and rows and isinstance(rows[0], Mapping)
    ]
    if len(lists) == 1:
        for key in (key for key in given if key is not lists[0]):
            options.account.leave_out(0, name_text(key), f"the records are under {shown(lists[0])}")
        return _from_records(given[lists[0]], options)
    names, rows = list(map(name_text, given)), list(given.values())
    if rows and all(isinstance(key, tuple) and len(key) == 2 for key in given):
        cells = _rectangle([[*pair, cost] for pair, cost in given.items()])
        titles = ["job", "machine", "cost"] if options.jobs_in_rows else ["machine", "job", "cost"]
        return cells_instance(cells, options, titles, "entry")
    if rows and not isinstance(rows[0], Mapping) and not _is_list(rows[0]):
        if options.speeds:
            return to_instance(Table(object_array(rows, len(rows))[:, None], (names, None)), options)
        raise InputError(
            'there is no table: give rows under "costs", "values" or "instance", or a dict of dicts'
            + f"; {_IF_SIZES}" * all(map(is_number, rows[:SAMPLE]))
        )
    if rows and isinstance(rows[0], Mapping):
        inner, cells = _by_key(rows, (f"the row {shown(name)}" for name in names))
        return to_instance(Table(cells, (names, list(map(name_text, inner)))), options)
    cells = _rectangle(rows, names)
    are_columns = any(heads_names(name) and all_names(row) for name, row in zip(names, cells, strict=True))
    are_columns |= options.machines_from is not None or options.jobs_from is not None
    if are_columns or {"machine", "job", "cost"} <= set(map(heading, names[:SAMPLE])):
        return cells_instance(cells.T, options, names, "entry")
    return to_instance(Table(cells, (names, None)), options)


def _from_document(document: Mapping[Any, Any], table: Any, options: Options) -> Instance:
    if document.get("format", 1) != 1:
        raise InputError(f"the document has format {shown(document['format'])}, and this version reads 1")
    keys = ("jobs", "machines") if options.jobs_in_rows else ("machines", "jobs")
    # The result of a search has the numbers of machines and jobs under these keys.
    is_unnamed = all(isinstance(document.get(key), int | None) for key in keys)
    first = table[0] if isinstance(table, list) and table else table
    if is_unnamed or isinstance(first, Mapping) or frame_library(table):
        return object_instance(table, options)
    cells = _rectangle(table)
    rows, columns = (_names(document, key, cells, axis) for axis, key in enumerate(keys))
    names = rows and list(map(name_text, rows)), columns and list(map(name_text, columns))
    return to_instance(Table(cells, names, bool(options.jobs_in_rows), may_transpose=False), options)


def _from_split(document: Mapping[Any, Any], options: Options) -> Instance:
    """A frame, as pandas writes it with orient="split"."""
    cells = _rectangle(document["data"])
    index, titles = (_names(document, key, cells, axis) for axis, key in enumerate(("index", "columns")))
    return columns_instance(list(titles or range(cells.shape[1])), cells.T, options, index or ())


def _names(document: Mapping[Any, Any], key: str, cells: NDArray[Any], axis: int) -> Sequence[Any] | None:
    if isinstance(document.get(key), int | None):
        return None
    names = _items(document[key], f'"{key}"', "a list of names")
    for name in names:
        if name is None or isinstance(name, list | Mapping):
            raise InputError(f"{shown(name)} cannot be a name")
    if len(names) != cells.shape[axis]:
        size = counted(cells.shape[axis], LINES[axis])
        raise InputError(f'"{key}" has {counted(len(names), "name")}, but the table has {size}')
    return names
