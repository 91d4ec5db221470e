"""One reader for every table that fairspec takes."""

import csv
import gzip
import io
import json
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from impl.errors import InputError
from impl.instance import Instance

__all__ = ["as_instance", "load_json", "parse_number", "read", "read_records"]


def _text(source: Any) -> str:
    try:
        if hasattr(source, "read"):
            data = source.read()
        else:
            data = sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror}") from None
    if isinstance(data, str):
        return data
    return str((gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode("utf-8-sig"))


def parse_number(text: str, signed: bool = True) -> Fraction:
    try:
        number = Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{text!r} is not a number") from None
    if number < 0 and not signed:
        raise InputError(f"{text!r} is negative")
    return number


def load_json(source: Any) -> Any:
    try:
        return json.loads(_text(source), parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error}") from None


def read_records(source: Any) -> list[list[str]]:
    return [row for row in csv.reader(io.StringIO(_text(source))) if row]


def _build(rows: Any, machines: Any = None, jobs: Any = None) -> Instance:
    if len({len(row) for row in rows}) > 1:
        raise InputError("the rows differ in length")
    exact = [[None if str(c) == "inf" else parse_number(str(c)) for c in row] for row in rows]
    return Instance.from_rows(exact, machines, jobs)


def as_instance(costs: Any) -> Instance:
    if isinstance(costs, Instance):
        return costs
    if isinstance(costs, np.ndarray) and costs.dtype.kind == "i":
        return Instance.from_units(costs)
    if isinstance(costs, dict):
        jobs = list(next(iter(costs.values())))
        return _build([[row[job] for job in jobs] for row in costs.values()], list(costs), jobs)
    return _build(costs)


def read(source: Any, *, jobs_in_rows: bool | None = None, missing: str = "error") -> Instance:
    text = _text(source).strip()
    if text[:1] in "[{":
        document = json.loads(text, parse_float=Decimal)
        if isinstance(document, dict) and (keys := {"costs", "values", "instance"} & set(document)):
            return _build(document[keys.pop()], document.get("machines"), document.get("jobs"))
        return as_instance(document)
    if "," not in text and len(words := text.split()) > 3:
        n, m = int(words[0]), int(words[1])
        if len(words) == 4 + 2 * n * m:
            return Instance.from_units(np.array(words[5::2], dtype=np.int64).reshape(n, m).T)
        return _build([words[-n * m :][i::m] for i in range(m)])
    rows = read_records(io.StringIO(text))
    if rows[0][0][:1].isdigit():
        return _build(rows)
    top, side, body = rows[0][1:], [row[0] for row in rows[1:]], [row[1:] for row in rows[1:]]
    if jobs_in_rows or rows[0][0] in ("job", "task", "test", "chore", "item", "good"):
        return _build(list(zip(*body, strict=True)), top, side)
    return _build(body, side, top)
