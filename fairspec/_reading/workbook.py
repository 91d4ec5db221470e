"""xlsx workbooks, as a grid.

Calamine does the reading. It allocates a sheet's whole rectangle, ends the process if it cannot, and returns
errors and uncalculated formulas as empty cells. So the XML is looked over first.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import PurePosixPath
from typing import Any
from xml.etree import ElementTree

import numpy as np

from fairspec._reading.grid import SAMPLE, Grid, object_array
from fairspec._reading.limits import MAX_FIELDS, SPARSE_SHEET_CELLS, limit_bytes, limit_fields
from fairspec._reading.options import Options, listing, settle, shown
from fairspec._reading.spelling import UNCALCULATED, is_number
from impl.errors import InputError

_TAG = rb"<(?:\w+:)?"
_REFERENCE = rb"""\sr\s*=\s*["']"""
_FILLED = re.compile(_TAG + rb"c(?=\s)[^<>]*?" + _REFERENCE + rb"([A-Za-z]+)(\d+)[^<>]*+(?<!/)>")
_UNPLACED = re.compile(_TAG + rb"c(?=[\s>/])(?![^<>]*?" + _REFERENCE + rb"[A-Za-z]+\d)")
_ROW = re.compile(_TAG + rb"row\b(?:[^<>]*?" + _REFERENCE + rb"(\d+))?")
_ERROR = re.compile(rb"""\st=["']e["'][^<>]*>(?:<f\b[^<>]*>(?:[^<]*</f>)?)?<v>([^<]*)""")
_UNCALCULATED = re.compile(rb"<f\b[^<>]*+(?:(?<=/)>|>[^<]*+</f>)(?:<v ?/>|<v></v>)?</c>")
_SHARED = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,9})<""")


@contextmanager
def _unless_damaged() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in Rust is no Exception.
        raise InputError("this is a damaged workbook, or a zip file that is not xlsx") from None


def workbook_grid(data: bytes, options: Options, first_sheet: bool = False) -> Grid:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _unless_damaged():
        archive = _Archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        if options.sheet is not None:
            names = [_chosen([sheet.name for sheet in sheets], options.sheet)]
        else:
            names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        found: dict[str, Grid] = {}
        for name in names:
            faults = archive.look_over(name)
            grid = _grid(book.get_sheet_by_name(name), faults)
            if len(names) == 1 or first_sheet or _holds_numbers(grid):
                found[name] = grid
            if len(found) > (0 if first_sheet else 1):
                break
    if len(found) != 1:
        raise InputError(
            f"{'more than one' if found else 'no'} sheet holds numbers; choose among "
            f"{listing(names)} with {settle('sheet', 'NAME')}"
        )
    [grid] = found.values()
    return grid.rows_at(grid.lines > options.skip_rows) if options.skip_rows else grid


def _holds_numbers(grid: Grid) -> bool:
    return any(map(is_number, grid.cells[grid.cells != ""][: SAMPLE**2]))


def _chosen(names: list[str], sheet: str | int) -> str:
    by_name = {name.casefold(): name for name in names} if isinstance(sheet, str) else {}
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if not (name := by_name.get(str(sheet).casefold()) or by_number.get(str(sheet))):
        raise InputError(f"there is no sheet {shown(sheet)}; the sheets are {listing(names)}")
    return name


def _grid(sheet: Any, faults: dict[tuple[int, int], str]) -> Grid:
    rows, (top, left) = sheet.to_python(), sheet.start or (0, 0)
    height, width = len(rows), len(rows[0]) if rows else 0
    bottom, right = map(max, zip((top + height, left + width), *faults, strict=True))
    limit_fields(bottom * right)
    cells = np.full((bottom, right), "", dtype=object)
    stripped = (cell.strip() if type(cell) is str else cell for cell in chain.from_iterable(rows))
    cells[top : top + height, left : left + width] = object_array(stripped, height * width).reshape(
        height, width
    )
    for (row, column), text in faults.items():
        cells[row - 1, column - 1] = text
    return Grid(cells, np.arange(1, bottom + 1), np.arange(1, right + 1), np.full(bottom, right), "row")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1][:9]))


class _Archive:
    def __init__(self, data: bytes) -> None:
        self.zip = zipfile.ZipFile(io.BytesIO(data))
        limit_bytes(sum(member.file_size for member in self.zip.infolist()))
        self.members = {member.filename.lower().replace("\\", "/"): member for member in self.zip.infolist()}
        if "xl/workbook.xml" not in self.members:
            raise InputError("this zip file is not an xlsx workbook; unpack it, or save it as xlsx or CSV")
        # Python stops at the size that a member states, and then finds its checksum wrong.
        if self.zip.testzip():
            raise zipfile.BadZipFile
        links = ElementTree.fromstring(self.part("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): str(PurePosixPath("/xl", link.get("Target", "")))[1:] for link in links}
        self.paths = {
            sheet.get("name"): next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
            for sheet in ElementTree.fromstring(self.part("xl/workbook.xml")).iterfind(".//{*}sheet")
        }
        strings = self.part("xl/sharedstrings.xml") if "xl/sharedstrings.xml" in self.members else b""
        limit_fields(
            max(map(int, re.findall(rb"""[cC]ount\s*=\s*["']\+?(\d+)""", strings[:4096])), default=0)
        )
        self.string_sizes = [len(item) for item in re.split(_TAG + rb"si\b", strings)[1:]]

    def part(self, path: str) -> bytes:
        return self.zip.read(self.members[path.lower()])

    def look_over(self, name: str) -> dict[tuple[int, int], str]:
        """Enforce the limits on a sheet, and give the text of its cells that have no value."""
        xml = self.part(self.paths[name])
        height, width = _extent(xml)
        limit = min(MAX_FIELDS, max(SPARSE_SHEET_CELLS, 100 * xml.count(b"c>")))
        if height * width > limit:
            raise InputError(
                f"the sheet {shown(name)} reaches row {height:,} and column {width:,}, past the limit of "
                f"{limit:,} cells for what it holds; delete any stray cell far from the table"
            )
        if max(sizes := self.string_sizes, default=0) > 200:
            limit_bytes(sum(sizes[int(match[1])] for match in _SHARED.finditer(xml)))
        faults = {}
        for match in chain(_ERROR.finditer(xml), _UNCALCULATED.finditer(xml)):
            cell = _FILLED.match(xml, xml.rfind(b"<c ", 0, match.start() + 1))
            # A formula whose result is the empty text has been calculated.
            if cell and b't="str"' not in cell[0]:
                text = match[1].decode() if match.re is _ERROR else UNCALCULATED
                faults[int(cell[2]), _column_number(cell[1])] = text
        return faults


def _extent(xml: bytes) -> tuple[int, int]:
    """At least the last row and the last column that hold anything."""
    height = width = start = 0
    while start < len(xml):
        end = xml.find(b"<", start + 2**20)
        end = len(xml) if end < 0 else end
        if cells := _FILLED.findall(xml, start, end):
            columns, rows = map(set, zip(*cells, strict=True))
            height, width = max(height, *map(int, rows)), max(width, *map(_column_number, columns))
        start = end
    # A cell that does not say where it is follows the one before it.
    if _UNPLACED.search(xml):
        pieces = _ROW.split(xml)
        height = max(height, *(int(number or 0) for number in pieces[1::2]), 0) + pieces.count(None)
        width += max(len(_UNPLACED.findall(piece)) for piece in pieces[::2])
    return height, width
