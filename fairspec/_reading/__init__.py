"""One reader for every table that fairspec takes.

`formats` turns a file or an object into a `Grid` of cells, or straight into a `Table` with names. `shape`
finds what each row and column is, and `cells` reads the numbers. One rule holds throughout: a row or column
is left out only if it cannot be costs, and where two readings would give different problems, the user is
asked. The `Account` gathers both.
"""

import os
import re
from collections.abc import Iterable, Mapping
from typing import IO, Any, Literal

from fairspec._reading.account import Account, ReadingWarning
from fairspec._reading.cells.spelling import BadCell, Mark, Spelled, spell
from fairspec._reading.formats.delimited import delimited_grid
from fairspec._reading.formats.documents import looks_like_json, parse_json
from fairspec._reading.formats.npy import MAGIC, npy_array
from fairspec._reading.formats.objects import object_instance
from fairspec._reading.formats.published import published_table
from fairspec._reading.formats.sources import content_of, decoded, is_source, name_of, naming, shown_name
from fairspec._reading.options import TERMS, Options, shown
from fairspec._reading.shape.assembly import grid_instance, to_instance
from fairspec._reading.shape.grid import Grid, cell_text, name_text, tidied
from fairspec._reading.shape.sizes import machine_speeds
from fairspec._shared.options import NumberLike, listed
from impl.errors import InputError
from impl.model.instance import Instance

__all__ = ["ReadingWarning", "Records", "Source", "as_instance", "load_document", "read"]

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

_FOREIGN = {
    b"PAR1\x15": "Parquet",
    b"%PDF-": "PDF",
    b"\xfd7zXZ": "packed with xz",
    b"\x28\xb5\x2f\xfd": "packed with zstd",
}
_MARKUP = re.compile(r"\s*+<(?:\?xml|!doctype|!--|[a-z][^<>]{0,2000}>\s*+<[a-z!])", re.IGNORECASE)


def read(
    source: Any,
    *,
    jobs_in_rows: bool | None = None,
    header: bool | None = None,
    row_names: bool | None = None,
    layout: Literal["wide", "long"] | None = None,
    missing: Literal["error", "forbidden", "zero"] = "error",
    decimal: Literal["point", "comma"] | None = None,
    durations: Literal["h:mm", "m:ss"] | None = None,
    totals: Literal["drop", "keep"] | None = None,
    repeated: Literal["error", "number", "mean"] = "error",
    ignore: str | Iterable[str] = (),
    skip_rows: int = 0,
    sheet: str | int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    keep: str | Iterable[str] = (),
    machines_from: str | None = None,
    jobs_from: str | None = None,
    costs_from: str | Iterable[str] = (),
    machines: int | Iterable[str] | Mapping[str, NumberLike] | None = None,
    portions_from: str | None = None,
    busy_from: str | None = None,
    min_jobs_from: str | None = None,
    max_jobs_from: str | None = None,
    pinned_from: str | None = None,
    copies_from: str | None = None,
    words: Mapping[str, NumberLike] | None = None,
) -> Instance:
    """The table in a file (CSV, a workbook, JSON or .npy; "-" for standard input), a stream or an object.

    Most tables need no option. Where one could be read in two ways, an `InputError` names the options
    that settle it. `left_out` of the result lists what was not read. docs/input.md describes it all.

    >>> import io
    >>> table = read(io.StringIO("task;Ada;Ben\\ncook;1,5;2\\nwash;90;"), missing="forbidden")
    >>> table.machines, table.jobs, [[str(cost) for cost in row] for row in table.rows()]
    (('Ada', 'Ben'), ('cook', 'wash'), [['3/2', '90'], ['2', 'inf']])
    """
    options = _options(**locals())
    reading = _file_instance if is_source(source) else object_instance
    return options.account.close(lambda: reading(source, options))


def _options(source: object, machines: object, words: object, **given: Any) -> Options:
    """From the arguments of `read`. Most are options as they stand."""
    for option in ("ignore", "keep", "costs_from"):
        names = [given[option]] if isinstance(given[option], str) else listed(given[option], option)
        given[option] = tuple(map(name_text, names))
    for option in ("machines_from", "jobs_from"):
        given[option] = None if given[option] is None else name_text(given[option])
    titles = {term: given.pop(f"{term}_from") for term in TERMS}
    return Options(
        **given,
        terms={term: name_text(title) for term, title in titles.items() if title is not None},
        speeds=machine_speeds(machines),
        words={} if words is None else _meanings(words, given["durations"]),
        account=Account(shown_name(source) if is_source(source) else ""),
    )


def _meanings(words: object, durations: str | None) -> dict[str, Spelled]:
    if not isinstance(words, Mapping):
        raise InputError(f'words must be a dict such as {{"yes": 1}}, not {shown(words)}')
    meanings: dict[str, Spelled] = {}
    for word, value in words.items():
        try:
            number = spell(value, durations)
            if number.mark == Mark.UNSURE_COMMA or number.numerator < 0:
                raise BadCell("is negative" if number.numerator < 0 else "could have decimals or thousands")
        except BadCell as fault:
            raise InputError(f"the value of the word {shown(word)}, {shown(value)}, {fault}") from None
        if not (key := tidied(name_text(word)).casefold()) or key in meanings:
            raise InputError(f"the word {shown(word)} is {'given twice' if key else 'empty'}")
        meanings[key] = number._replace(mark=Mark.NONE)
    return meanings


def _file_instance(source: Source, options: Options) -> Instance:
    content = content_of(source)
    if isinstance(content, bytes) and content.startswith(MAGIC):
        return object_instance(npy_array(content), options)
    if grid := _workbook(content, options):
        return grid_instance(grid, options)
    content = decoded(content, options.encoding)
    if _MARKUP.match(content):
        raise InputError("this file is XML or HTML, which is not read; save the table as CSV, xlsx or JSON")
    if _is_json(source, content):
        return object_instance(parse_json(content, options.repeated), options)
    if not (options.skip_rows or options.delimiter) and (table := published_table(content)):
        return to_instance(table, options)
    return grid_instance(delimited_grid(content, options), options)


def _is_json(source: Source, text: str) -> bool:
    return looks_like_json(text) or name_of(source).lower().endswith((".json", ".json.gz"))


def _workbook(content: bytes | str, options: Options, first_sheet: bool = False) -> Grid | None:
    if isinstance(content, str):
        return None
    for magic, what in _FOREIGN.items():
        if content.startswith(magic):
            raise InputError(f"this file is {what}; save it as xlsx or CSV")
    if not content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return None
    from fairspec._reading.formats.workbook import workbook_grid

    return workbook_grid(content, options, first_sheet)


def as_instance(costs: object) -> Instance:
    """The `costs` argument of any public function."""
    if is_source(costs):
        raise InputError(
            f"the costs must be a table, not {shown(costs)}; for a file, use fairspec.read(path)"
        )
    return read(costs)


class Records(list[list[str]]):
    """The rows of a CSV file or of a workbook's first sheet, as text, without the empty ones."""

    delimiter = ""


def load_document(source: Source) -> Any:
    """A file that is not a cost table: its `Records`, or its JSON with `Decimal` in place of `float`."""
    with naming(source):
        content, options = content_of(source), Options()
        if not (grid := _workbook(content, options, first_sheet=True)):
            if _is_json(source, text := decoded(content)):
                return parse_json(text)
            grid = delimited_grid(text, options)
    rows = (list(map(cell_text, row[:length])) for row, length in zip(grid.cells, grid.lengths, strict=True))
    records = Records(row for row in rows if any(row))
    records.delimiter = grid.delimiter
    return records
