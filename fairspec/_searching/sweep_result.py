"""What `sweep` returns."""

import json
import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fairspec._output.layout import html_table, html_text, nouns, paragraph, size_text, text_table
from fairspec._searching.result import SearchResult
from fairspec._searching.wording import money_text, property_text
from fairspec._shared.tables import csv_text, inert, output_format
from fairspec._shared.text import counted
from fairspec._shared.writing import write_atomically

_QUESTION = ("machines", "jobs", "fairness", "alpha", "goods", "normalized", "exceeds")
_COLUMNS = (*_QUESTION, "status", "price", "lower", "upper", "proof", "seconds")
_IF_GIVEN = ("where", "mechanism", "conjecture", "maximize", "truthful")


def cell_name(cell: SearchResult) -> str:
    return f"{size_text(cell.machines, cell.jobs, cell.goods)}; {property_text(cell)}"


def reasons(cell: SearchResult) -> tuple[str, ...]:
    """What is known of why the cell is undecided."""
    return () if cell.decided else cell.notes


def cell_text(cell: SearchResult) -> str:
    """A proved price as a bare number, and mere bounds in brackets."""
    if cell.status == "exact":
        return "unbounded" if cell.price == math.inf else str(cell.price)
    return f"[{cell.lower}, {cell.upper}]" if cell.status == "bounds" else cell.status


@dataclass(frozen=True, repr=False)
class SweepResult:
    """A `SearchResult` for every combination of notion, α and size, in that order."""

    cells: tuple[SearchResult, ...]

    def __iter__(self) -> Iterator[SearchResult]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def decided(self) -> bool:
        """Every cell is decided."""
        return all(cell.decided for cell in self.cells)

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "cells": [cell.to_dict() for cell in self.cells]}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a line for each cell: in full as .json, or without its witness as .csv."""
        cells = self.to_dict()["cells"]
        columns = _COLUMNS + tuple(key for key in _IF_GIVEN if any(cell[key] for cell in cells))
        columns += ("money",) * any(money_text(cell) or cell.truthful for cell in self.cells)
        rows = (["" if cell[key] is None else inert(str(cell[key])) for key in columns] for cell in cells)
        lines = ",\n".join(map(json.dumps, cells))
        as_json = f'{{"format": 1, "cells": [\n{lines}\n]}}\n'
        write_atomically(path, as_json if output_format(path) == "json" else csv_text([columns, *rows]))

    def _tables(self) -> Iterator[tuple[str, list[str], list[list[str]]]]:
        """Machines go down. Jobs go across, or the notions if each row has one number of jobs."""
        first = self.cells[0]
        row_noun, column_noun = nouns(first.goods)
        sizes = {(cell.machines, cell.jobs) for cell in self.cells}
        by_notion = len(sizes) == len({m for m, _ in sizes})
        asked = first.mechanism or (
            "Counterexample" if first.conjecture else "Supremum" if first.maximize else "Price of fairness"
        )
        asked += ", worst ratio" * (first.maximize == "ratio")
        asked += f" above {first.exceeds}" * bool(first.exceeds) + ", normalized" * first.normalized
        asked += f", where {first.where}" * bool(first.where)
        grids: dict[str, dict[str, dict[str, str]]] = {}
        for cell in self.cells:
            notion, jobs = property_text(cell), counted(cell.jobs, column_noun)
            machines = counted(cell.machines, row_noun)
            title, row, column = (
                (asked, f"{machines}, {jobs}", notion)
                if by_notion
                else (f"{asked}: {notion}", machines, jobs)
            )
            grids.setdefault(title, {}).setdefault(row, {})[column] = cell_text(cell)
        for title, grid in grids.items():
            columns = list(dict.fromkeys(column for row in grid.values() for column in row))
            yield (
                title,
                ["", *columns],
                [[name, *(row.get(c, "") for c in columns)] for name, row in grid.items()],
            )

    def _legend(self) -> list[str]:
        bounds = any(cell.status == "bounds" for cell in self.cells)
        lines = ["A number is proved. [a, b] is undecided: the value is at least a and at most b."] * bounds
        if any(cell.maximize and cell.fault for cell in self.cells):
            lines.append("Where the mechanism has a fault, the cell says found. Search it alone to see why.")
        alike: dict[tuple[str, ...], list[SearchResult]] = {}
        for cell in filter(reasons, self.cells):
            alike.setdefault(reasons(cell), []).append(cell)
        for notes, (first, *others) in alike.items():
            more = f", and {counted(len(others), 'other cell')}" * bool(others)
            lines.append(" ".join([f"{cell_name(first)}{more}:", *notes]))
        return lines

    def __repr__(self) -> str:
        tables = (f"{paragraph(title)}\n{text_table(header, rows)}" for title, header, rows in self._tables())
        return "\n\n".join([*tables, *map(paragraph, self._legend())])

    def _repr_html_(self) -> str:
        tables = (
            f"<p>{html_text(title)}</p>{html_table(header, rows)}" for title, header, rows in self._tables()
        )
        return "".join([*tables, *(f"<p>{html_text(line)}</p>" for line in self._legend())])
