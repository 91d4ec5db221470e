"""Tables as CSV and JSON, written so that a spreadsheet keeps names as text."""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from fairspec._shared.text import exact_text
from fairspec._shared.writing import require_writable, write_atomically
from impl.errors import InputError
from impl.model.instance import Instance

_FORMULA_STARTS = ("=", "+", "-", "@")
# What steers a terminal, or reverses the text after it. Tabs and line ends are harmless.
_CONTROL = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\r(?!\n)"
_HAS_CONTROL, _TO_SPELL_OUT = re.compile(_CONTROL), re.compile(rf"{_CONTROL}|\\")
_SPELLED_OUT = re.compile(r"\\(x[0-9a-f]{2}|u[0-9a-f]{4})")


def json_text(document: Mapping[str, Any]) -> str:
    """A document with one top-level key on each line."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def inert(name: str) -> str:
    r"""The name behind an apostrophe, if a spreadsheet would take it for a formula or a terminal obey it.

    >>> print(inert("=1+1"), inert("Ada"), inert("\x1b[31mAda"))
    '=1+1 Ada '\x1b[31mAda
    """
    is_formula = _is_formula(name)
    # No name may pass for another one that was spelled out.
    looks_spelled_out = (is_formula or name.startswith("'")) and _SPELLED_OUT.search(name)
    if looks_spelled_out or _HAS_CONTROL.search(name):
        return "'" + _TO_SPELL_OUT.sub(lambda found: _spelled_out(ord(found[0])), name)
    return f"'{name}" if is_formula else name


def _is_formula(name: str) -> bool:
    return name.lstrip("'").lstrip().startswith(_FORMULA_STARTS)


def _spelled_out(code: int) -> str:
    return f"\\x{code:02x}" if code < 256 else f"\\u{code:04x}"


def uninert(cell: str) -> str:
    """The name that `inert` was given."""
    if not cell.startswith("'"):
        return cell
    name = _SPELLED_OUT.sub(lambda found: chr(int(found[1][1:], 16)), cell[1:])
    return name if inert(name) == cell else cell[1:] if _is_formula(cell) else cell


def exact_cell(number: Fraction) -> str:
    """A number that is not negative, such that a spreadsheet neither cuts it nor takes it for a date.

    >>> exact_cell(Fraction(1, 2)), exact_cell(Fraction(1, 3))
    ('0.5', '1 ÷ 3')
    """
    text = exact_text(number)
    return (
        text if "/" not in text and len(text) < 16 else " ÷ ".join(map(exact_text, number.as_integer_ratio()))
    )


def exact_in(cell: str) -> str:
    """The number in a cell that was kept from a spreadsheet.

    >>> [exact_in(cell) for cell in ("1 ÷ 3", "pays 70/9", "receives 2", "'-1/2")]
    ['1/3', '-70/9', '2', '-1/2']
    """
    text = " ".join(cell.split()).removeprefix("'").removeprefix("receives ")
    return text.replace("pays ", "-", 1).replace(" ÷ ", "/")


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    """Rows as CSV. Names must have passed through `inert`."""
    text = io.StringIO()
    plain = csv.writer(text, lineterminator="\n")
    # Where a spreadsheet splits at semicolons or tabs, an unquoted name could start a new cell or row.
    quoted = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows:
        (quoted if any(mark in cell for cell in row for mark in ";\t\r") else plain).writerow(row)
    return text.getvalue()


def marked(text: str) -> str:
    """CSV for a file. Excel reads UTF-8 only behind a byte-order mark, which plain ASCII can do without."""
    return text if text.isascii() else f"\ufeff{text}"


def output_format(path: str | os.PathLike[str]) -> str:
    """The format that the ending asks for, if the path can be written."""
    ending = Path(path).suffix.lower()
    if ending not in (".json", ".csv"):
        raise InputError(f"cannot write {path}: the name must end in .json or .csv")
    require_writable(path)
    return ending[1:]


def instance_document(instance: Instance) -> dict[str, Any]:
    rows = [[exact_text(c) if isinstance(c, Fraction) else "inf" for c in row] for row in instance.rows()]
    return {"format": 1, "machines": list(instance.machines), "jobs": list(instance.jobs), "costs": rows}


def instance_csv(instance: Instance) -> str:
    rows = zip(instance.machines, instance_document(instance)["costs"], strict=True)
    return csv_text([["machine", *map(inert, instance.jobs)], *([inert(name), *row] for name, row in rows)])


def write_instance(path: str | os.PathLike[str], instance: Instance) -> None:
    """Save a table as a file that every command reads."""
    as_json = output_format(path) == "json"
    write_atomically(
        path, json_text(instance_document(instance)) if as_json else marked(instance_csv(instance))
    )
