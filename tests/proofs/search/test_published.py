"""The tables of docs/research/small-sizes.md: code apart from the search confirms each witness again."""

import doctest
import json
import math
import re
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from fairspec._cli.search import _witness_name
from fairspec._searching.result import from_document
from impl.model.notions import NOTIONS
from proofs.search.price.ceilings import known_ceiling
from proofs.search.setting import SearchSetting
from tests.oracles import oracle

ROOT = Path(__file__).parents[3]
RESEARCH = ROOT / "docs/research"
PAGE = (RESEARCH / "small-sizes.md").read_text("utf-8")
TABLES = {
    path.stem: [from_document(cell) for cell in json.loads(path.read_text())["cells"]]
    for path in sorted((RESEARCH / "witnesses").glob("*.json"))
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


@pytest.mark.slow
@pytest.mark.parametrize("cell", [cell for cell in CELLS if cell.lower > 1], ids=_witness_name)
def test_a_witness_has_its_ratio(cell):
    rows = cell.instance
    assert cell.lower - Fraction(1, 1000) < cell.ratio <= cell.lower <= cell.upper
    assert ratio_at_least(cell, rows, cell.ratio)
    assert can_be_fair(cell, rows, cell.assignment)
    assert oracle.objective(rows, cell.assignment) == cell.ratio * oracle.objective(rows, cell.optimal)
    far = [[10**30 * b + n for b, n in zip(*pair, strict=True)] for pair in zip(*cell.ray, strict=True)]
    assert ratio_at_least(cell, far, cell.lower - Fraction(1, 10**20))


def bounds(other, cell):
    """The other's price is no lower: its notion is as strict, and its size as large."""
    notion = NOTIONS[other.fairness]
    as_strict = notion.implies(NOTIONS[cell.fairness], other.alpha) and other.alpha >= cell.alpha
    # A new machine can find every job too dear. That would raise the fair shares, and cut a ring.
    machines = other.machines == cell.machines or (
        other.machines > cell.machines and notion.compares_all_pairs
    )
    # Where jobs can be merged, m of them stand for any number.
    jobs = other.jobs >= cell.jobs or (other.jobs >= other.machines and not notion.sees_jobs)
    return as_strict and machines and jobs


def few_jobs_price(cell):
    m, n = cell.machines, min(cell.machines, cell.jobs)
    return 1 + Fraction(n - 1, m + n - 2)


def proved_ceiling(cell):
    searched = min(other.upper for other in CELLS if bounds(other, cell))
    return min(searched, few_jobs_price(cell)) if cell.fairness == "proportional" else searched


def ceiling_on_paper(cell):
    argued = {("ef1", 2, 1): 1, ("envy-free", 4, Fraction(1, 2)): Fraction(5, 4)}
    return argued.get((cell.fairness, cell.machines, cell.alpha), math.inf)


def entry(cell):
    ceiling = min(proved_ceiling(cell), ceiling_on_paper(cell))
    mark = " †" * (ceiling < proved_ceiling(cell))
    return (f"**{ceiling}**" if cell.lower == ceiling else f"[{cell.lower}, {ceiling}]") + mark


def printed(cells):
    """A table as the page has it. Jobs go across, or α if it varies."""
    by_alpha, by_notion = len({c.alpha for c in cells}) > 1, len({c.fairness for c in cells}) > 1
    rows = {}
    for cell in cells:
        row = f"{cell.fairness}, " * by_notion + f"m = {cell.machines}"
        rows.setdefault(row, {})[f"α = {cell.alpha}" if by_alpha else f"n = {cell.jobs}"] = entry(cell)
    [columns] = {tuple(row) for row in rows.values()}
    lines = [
        ["size", *columns],
        ["---"] * (len(columns) + 1),
        *([name, *row.values()] for name, row in rows.items()),
    ]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def test_the_page_shows_each_file_with_the_least_ceilings_that_hold():
    shown = re.findall(r"(?:^\|.*\n)+", PAGE, re.MULTILINE)
    linked = re.findall(r"\]\(witnesses/(.*?)\.json\)", PAGE)
    assert sorted(f"{name}.json" for name in linked) == sorted(
        p.name for p in (RESEARCH / "witnesses").iterdir()
    )
    assert shown == [printed(TABLES[name]) for name in linked]


def test_the_example_reads_a_witness(monkeypatch):
    monkeypatch.chdir(ROOT)
    [example] = re.findall(r"^```python\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(example, {}, "", "", 0))
    assert tried and not failed


def test_no_theorem_beats_a_saved_cell():
    for cell in CELLS:
        assert (
            cell.upper
            <= known_ceiling(SearchSetting(cell.machines, cell.jobs, cell.fairness, cell.alpha)).ratio
        )


def test_no_lower_bound_is_above_a_ceiling_that_holds_for_it():
    assert all(cell.lower <= min(proved_ceiling(cell), ceiling_on_paper(cell)) for cell in CELLS)


def test_the_closed_forms_fit():
    for cell in TABLES["proportional"]:
        assert cell.lower == few_jobs_price(cell)
    for cell in TABLES["envy-free"]:
        assert cell.lower == 1 + cell.alpha - Fraction(1, cell.machines)
    assert {cell.lower for cell in TABLES["up-to-one"] if (cell.fairness, cell.machines) == ("ef1", 2)} == {1}
