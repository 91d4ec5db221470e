"""pandas and polars frames, without importing either."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fairspec._reading.cells.kinds import SAMPLE, all_names
from fairspec._reading.limits import limit_fields
from fairspec._reading.options import Options
from fairspec._reading.shape.assembly import cells_instance, to_instance
from fairspec._reading.shape.grid import name_text, object_array
from fairspec._reading.shape.headings import NAMED, heading, heads_names, sides
from fairspec._reading.shape.table import Table
from impl.model.instance import Instance


def frame_library(given: object) -> str | None:
    for kind in type(given).__mro__:
        library = kind.__module__.partition(".")[0]
        if kind.__name__ in ("DataFrame", "LazyFrame") and library in ("pandas", "polars"):
            return library
    return None


def frame_instance(frame: Any, options: Options) -> Instance:
    if frame_library(frame) == "polars":
        frame = frame.lazy().collect()
        limit_fields(frame.height * frame.width)
        return columns_instance(frame.columns, [_polars_cells(column) for column in frame], options)
    limit_fields(frame.size)
    if frame.index.nlevels > 1:
        frame = frame.reset_index(allow_duplicates=True)
    types = set(frame.dtypes)
    if len(types) == 1 and isinstance(dtype := types.pop(), np.dtype) and dtype.kind in "iuf":
        columns = frame.to_numpy().T
    else:
        columns = [_pandas_cells(column) for _, column in frame.items()]
    return columns_instance(list(frame.columns), columns, options, list(frame.index), frame.index.name)


def _pandas_cells(column: Any) -> Any:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
        return column.to_numpy()
    # Converting the column as a whole would print a float32 with the digits of a float64.
    cells = object_array(column.array, len(column))
    cells[column.isna().to_numpy()] = None
    return cells


def _polars_cells(column: Any) -> Any:
    if column.dtype.is_float() or (
        column.dtype.is_integer() and not column.null_count() and "128" not in str(column.dtype)
    ):
        return column.to_numpy()
    return object_array(
        column.to_numpy() if str(column.dtype).startswith("Duration") else column.to_list(), len(column)
    )


def columns_instance(
    titles: list[Any], columns: Any, options: Options, index: Sequence[Any] = (), corner: object = None
) -> Instance:
    """`corner` is the name of the index."""
    # Row numbers are no names: neither 0, 1, 2, nor what a filter left of them beside a column of names.
    is_numbering = corner is None and all(type(label) is int for label in index)
    if is_numbering and (list(index) == list(range(len(index))) or any(map(all_names, columns[:1]))):
        index = ()
    has_titles = titles != list(range(len(titles)))
    is_uniform = len({column.dtype for column in columns}) == 1 and columns[0].dtype != object
    has_names = options.wants_names or (not index and any(map(heads_names, titles[:1])))
    # A frame of numbers alone stays an array, which is read much faster.
    if is_uniform and not has_names and not {*NAMED} <= set(map(heading, titles[:SAMPLE])):
        names = list(map(name_text, index)) or None, list(map(name_text, titles)) if has_titles else None
        numbers = (np.arange(len(columns[0])), np.arange(1, len(titles) + 1)) if any(names) else None
        table = Table(np.asarray(columns).T, names, numbers=numbers, titles=(*sides(corner), ""))
        return to_instance(table, options)
    if index:
        titles, columns = [corner or "", *titles], [object_array(index, len(index)), *columns]
        options = replace(options, row_names=True, header=False)
    cells = np.empty((len(columns[0]) if titles else 0, len(titles)), dtype=object)
    for at, column in enumerate(columns):
        is_narrow = column.dtype.kind == "f" and column.dtype.itemsize != 8
        cells[:, at] = object_array(column, len(column)) if is_narrow else column
    return cells_instance(cells, options, titles if has_titles else None)
