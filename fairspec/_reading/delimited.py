"""CSV and its relatives, as a grid."""

import csv
import re
from array import array
from collections.abc import Iterator
from itertools import islice

from fairspec._reading.grid import Grid
from fairspec._reading.limits import limit_fields
from fairspec._reading.options import Options, shown
from fairspec._reading.spelling import is_number
from impl.errors import InputError

# The comma comes late because it also stands inside numbers and names.
_DELIMITERS = "\t;|,"
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_HINT = re.compile(r'\s*"?sep=([^"\n])"?[,;\t ]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\n,;\t| ])"((?:[^"]++|"")*+)"')


def delimited_grid(text: str, options: Options) -> Grid:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    hint = _HINT.match(text)
    start = hint.end() if hint else 0
    skipped = text.count("\n", 0, start)
    for line in islice(_LINE.finditer(text, start), min(max(options.skip_rows - skipped, 0), len(text))):
        start, skipped = line.end(), skipped + 1
    delimiter = _chosen(options.delimiter) or (hint[1] if hint else _evident(_lines(text, start)))
    limit_fields(text.count("\n") + (0 if delimiter == " " else text.count(delimiter)))
    lines = _lines(text, start)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    flat: list[str] = []
    lengths, numbers, number = array("q"), array("q"), skipped + 1
    try:
        for row in reader:
            if any(row):
                flat += map(str.strip, row)
                limit_fields(len(flat))
                lengths.append(len(row))
                numbers.append(number)
            number = skipped + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {number}: a cell is past the limit of {csv.field_size_limit():,} characters; "
            "is a quotation mark left open?"
        ) from None
    if number - 1 > (numbers[-1] if numbers else number) and _left_open(text, flat[-1]):
        raise InputError(f"line {numbers[-1]}: a quotation mark is never closed")
    return Grid.of(flat, lengths, numbers, semicolons=delimiter == ";")


def _left_open(text: str, last_cell: str) -> bool:
    return "\n" in last_cell and text.rstrip().endswith(last_cell.replace('"', '""'))


def _lines(text: str, start: int) -> Iterator[str]:
    for match in _LINE.finditer(text, start):
        line = match[0]
        # A lone quotation mark in a comment must not swallow the table.
        yield line.replace('"', "") if line[:2] == "# " and line.count('"') % 2 else line


def _chosen(delimiter: str | None) -> str | None:
    if delimiter is None:
        return None
    character = _DELIMITER_NAMES.get(delimiter.lower(), delimiter)
    if len(character) != 1 or character in '"\r\n\0':
        raise InputError(f"the delimiter must be one character, tab or space, not {shown(delimiter)}")
    return character


def _evident(lines: Iterator[str]) -> str:
    """The delimiter that leaves numbers standing alone, or failing that, the one on most lines."""
    opening = "".join(islice((line for line in lines if line.strip() and line[:2] != "# "), 60))
    unquoted = _QUOTED.sub(lambda match: "0" if is_number(match[1][:50]) else "x", opening[: 2**23])
    sample = [line[:2000] for line in unquoted.split("\n")[:-1] or [unquoted]]
    sample += [unquoted.rpartition("\n")[2][:2000]] * ("\n" in unquoted and unquoted[-1] != "\n")

    def lines_with_numbers(delimiter: str | None) -> int:
        rows = (line.split(delimiter)[:20] for line in sample)
        return sum(any(map(is_number, row[1:])) and not row[0].endswith((",", ";")) for row in rows)

    scores = [lines_with_numbers(delimiter) for delimiter in _DELIMITERS]
    if not any(scores):
        scores = [sum(delimiter in line for line in sample) for delimiter in _DELIMITERS]
        if lines_with_numbers(None) > max(scores) and 2 * lines_with_numbers(None) >= len(sample):
            return " "
    return next(
        (d for d, score in zip(_DELIMITERS, scores, strict=True) if 2 * score >= max(scores) > 0), ","
    )
