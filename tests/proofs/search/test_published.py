"""The tables of docs/prices.md: each witness is confirmed again, by code apart from the search."""

import json
import math
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import fairspec
from fairspec._cli.search import _witness_name
from fairspec._searching.result import from_document
from fairspec._searching.sweep_result import cell_text
from tests import oracle

DOCS = Path(__file__).parents[3] / "docs"
TABLES = {
    path.stem: [from_document(cell) for cell in json.loads(path.read_text())["cells"]]
    for path in sorted((DOCS / "witnesses").glob("*.json"))
}
CELLS = [cell for cells in TABLES.values() for cell in cells]


def shorter_than(table, length, jobs, begun=()):
    if max(oracle.loads([row[: len(begun)] for row in table], begun)) >= length:
        return
    if len(begun) == jobs:
        yield begun
        return
    for machine in range(len(table)):
        if table[machine][len(begun)] < length:
            yield from shorter_than(table, length, jobs, (*begun, machine))


def can_be_fair(cell, table, schedule):
    """As the oracle, but by Floyd and Warshall, since eight machines have too many cycles."""
    machines = range(cell.machines)
    if cell.fairness == "proportional":
        return cell.machines * sum(oracle.loads(table, schedule)) <= sum(map(sum, table))
    walk = [
        [oracle.envy(table, schedule, i, j, cell.fairness, cell.alpha) * (i != j) for j in machines]
        for i in machines
    ]
    for k, i, j in product(machines, repeat=3):
        walk[i][j] = max(walk[i][j], walk[i][k] + walk[k][j])
    return all(walk[i][i] <= 0 for i in machines)


def ratio_at_least(cell, rows, ratio):
    """No fair schedule is shorter than `ratio` times the cell's best one."""
    # Jobs of no cost matter to EFX alone. Taking the last job first prunes the most.
    jobs = [j for j in reversed(range(cell.jobs)) if cell.fairness == "efx" or any(row[j] for row in rows)]
    length = math.ceil(ratio * oracle.objective(rows, cell.optimal))
    table = [[int(row[j]) for j in jobs] for row in rows]
    return not any(can_be_fair(cell, table, each) for each in shorter_than(table, length, len(jobs)))


@pytest.mark.parametrize("cell", [cell for cell in CELLS if cell.lower > 1], ids=_witness_name)
def test_a_witness_has_its_ratio(cell):
    rows = fairspec.read(DOCS / "witnesses" / _witness_name(cell)).rows()
    assert tuple(map(tuple, rows)) == cell.instance
    assert cell.lower - Fraction(1, 1000) < cell.ratio <= cell.lower <= cell.upper
    assert ratio_at_least(cell, rows, cell.ratio)
    assert can_be_fair(cell, rows, cell.assignment)
    assert oracle.objective(rows, cell.assignment) == cell.ratio * oracle.objective(rows, cell.optimal)
    far = [[10**30 * b + n for b, n in zip(*pair, strict=True)] for pair in zip(*cell.ray, strict=True)]
    assert ratio_at_least(cell, far, cell.lower - Fraction(1, 10**20))


def test_the_page_shows_the_saved_cells():
    rows = [
        line.strip("| ").split(" | ")
        for line in (DOCS / "prices.md").read_text("utf-8").splitlines()
        if line.startswith("| ")
    ]
    shown = [entry for first, *entries in rows if first.isdigit() for entry in entries]
    by_machines = sorted(TABLES["envy-free"], key=lambda cell: cell.machines)
    cells = [*TABLES["proportional"], *by_machines, *TABLES["up-to-one"]]
    assert shown == [f"**{cell_text(cell)}**" if cell.decided else cell_text(cell) for cell in cells]


def test_the_closed_forms_fit():
    for cell in TABLES["proportional"]:
        m, n = cell.machines, min(cell.machines, cell.jobs)
        assert cell.lower == 1 + Fraction(n - 1, m + n - 2)
    for cell in TABLES["envy-free"]:
        assert cell.lower == 1 + cell.alpha - Fraction(1, cell.machines)
    assert {cell.lower for cell in TABLES["up-to-one"] if (cell.fairness, cell.machines) == ("ef1", 2)} == {1}
