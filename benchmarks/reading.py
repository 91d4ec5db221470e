"""Time and memory of reading two million cells against a tenth of that, in every format.

    python benchmarks/reading.py [--cells N] [--repeats N] [FORMAT ...]

Each reading runs in a fresh process. Time is the least CPU time of the repeats, and memory is how far the
reading raised the peak resident size (Linux only).
"""

import argparse
import gzip
import io
import json
import re
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import fairspec

MACHINES = 100

Cents = NDArray[Any]


def spelled(cents: Cents, spell: Callable[[int], str] = lambda c: f"{c / 100:.2f}") -> list[list[str]]:
    return [[spell(c) for c in row] for row in cents.tolist()]


def wide(cells: list[list[str]], delimiter: str = ",") -> bytes:
    lines = [["machine", *(f"j{j}" for j in range(len(cells[0])))]]
    lines += [[f"m{i}", *row] for i, row in enumerate(cells)]
    return "".join(delimiter.join(line) + "\n" for line in lines).encode()


def long(cents: Cents) -> bytes:
    lines = (f"m{i},j{j},{cell}\n" for i, row in enumerate(spelled(cents)) for j, cell in enumerate(row))
    return ("machine,job,cost\n" + "".join(lines)).encode()


def braun(cents: Cents) -> bytes:
    return "\n".join([f"{cents.shape[1]} {len(cents)}", *map("\n".join, spelled(cents.T))]).encode()


def npy(array: NDArray[Any]) -> bytes:
    np.save(saved := io.BytesIO(), array)
    return saved.getvalue()


def xlsx(cents: Cents) -> bytes:
    """openpyxl writes only the empty workbook, since it is slow over the cells."""
    import openpyxl

    letters = [openpyxl.utils.get_column_letter(at + 1) for at in range(len(cents))]
    rows = "".join(
        f'<row r="{r}">'
        + "".join(f'<c r="{letter}{r}"><v>{cell}</v></c>' for letter, cell in zip(letters, row, strict=True))
        + "</row>"
        for r, row in enumerate(spelled(cents.T), 1)
    )
    filled, empty, saved = f"<sheetData>{rows}</sheetData>".encode(), io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(empty)
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"<sheetData ?/>|<sheetData></sheetData>", filled, old.read(name)))
    return saved.getvalue()


FORMATS: dict[str, Callable[[Cents], bytes]] = {
    "csv": lambda cents: wide(spelled(cents)),
    "csv.gz": lambda cents: gzip.compress(wide(spelled(cents)), 1),
    "csv-floats": lambda cents: wide(spelled(cents, lambda c: repr(c / 7777))),
    "csv-prices": lambda cents: wide(spelled(cents, lambda c: f"{c // 100},{c % 100:02} €"), ";"),
    "csv-long": long,
    "json": lambda cents: json.dumps((cents / 100).tolist()).encode(),
    "xlsx": xlsx,
    "npy-integers": npy,
    "npy-floats": lambda cents: npy(cents / 7777),
    "braun": braun,
}


def peak_bytes() -> int:
    # Unlike getrusage, this figure is not inherited from the parent.
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def read_once(path: str) -> None:
    read = fairspec.read
    before, start = peak_bytes(), time.process_time()
    instance = read(path)
    print(json.dumps([time.process_time() - start, peak_bytes() - before, instance.units.size]))


def measure(name: str, cells: int, repeats: int, folder: str) -> tuple[float, float]:
    cents = np.random.default_rng(0).integers(1, 10**6, (MACHINES, cells // MACHINES))
    (path := Path(folder, "table")).write_bytes(FORMATS[name](cents))
    command = [sys.executable, __file__, "--read", str(path)]
    seconds, memory, count = min(json.loads(subprocess.check_output(command)) for _ in range(repeats))
    assert count == cents.size
    return seconds, memory / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("formats", nargs="*", metavar="FORMAT", help=", ".join(FORMATS))
    parser.add_argument("--cells", type=int, default=2_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--read", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.read:
        read_once(arguments.read)
        return
    if unknown := set(arguments.formats) - set(FORMATS):
        parser.error(f"unknown format {min(unknown)}")
    small, large = sizes = arguments.cells // 10, arguments.cells
    print(f"| format | s, {small:,} | s, {large:,} | ratio | MiB, {small:,} | MiB, {large:,} | ratio |")
    print("| --- |" + " ---: |" * 6)
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.formats or FORMATS:
            (t, m), (big_t, big_m) = (measure(name, cells, arguments.repeats, folder) for cells in sizes)
            figures = f"{t:.3f} | {big_t:.3f} | {big_t / t:.1f} | {m:.0f} | {big_m:.0f} | {big_m / m:.1f}"
            print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
