"""The part of the report that replays a mechanism on the bundle table."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from fairspec._output.layout import html_text, shortened
from fairspec._shared.text import amount_text
from impl.mechanisms.reallocation import Step

if TYPE_CHECKING:
    from fairspec._solving.result import Result

# Beyond this many machines, the table is drawn for a step's own machines only.
_WHOLE_TABLE = 8
_STEPS_SHOWN = 200
_MOVES_SHOWN = 6
_REASONS = {
    "diagonal": "Take the cheapest anti-diagonal, which costs no more than the mean",
    "swap": "Swap, which lowers the total cost",
    "merge": "Merge, which lowers the total cost and stays within 3/2 of the starting makespan",
    "move": "Pass a bundle to the next machine, where it costs less than α times as much",
    "match": "Match bundles to machines as well as possible in total, with nobody past the start's objective",
    "round": "Match waiting bundles at least total cost, none above twice the starting makespan",
}


def steps_section(result: Result) -> str:
    if result.repair is None:
        return ""
    repair, problem = result.repair, result._problem
    table = problem.bundle_table(repair.start)
    owner = {bundle: bundle for bundle in range(len(table))}
    objective = "least value" if result.goods else "makespan"
    before = f"{objective} {amount_text(problem.in_money(problem.makespan(repair.start)))}"
    small = len(table) <= _WHOLE_TABLE
    items = [f"<li>Start, with {before}.{_grid(result, table, owner, owner, ()) if small else ''}</li>"]
    for step in repair.steps[:_STEPS_SHOWN]:
        moved = dict(step.moves)
        touched = {*moved, *moved.values(), *(owner[bundle] for bundle in moved)}
        owner.update(moved)
        shown = owner if small else sorted(touched) if len(touched) <= _WHOLE_TABLE else ()
        items.append(
            f"<li>{html_text(_sentence(result, step))}{_grid(result, table, shown, owner, moved)}</li>"
        )
    if len(repair.steps) > _STEPS_SHOWN:
        items.append(f"<li>{len(repair.steps) - _STEPS_SHOWN:,} more steps are in the JSON result.</li>")
    if not small:
        whole = (
            _grid(result, table, owner, owner, ()) if len(table) <= 100 else "<p>It is too large to draw.</p>"
        )
        items.append(
            f"<li><details><summary>The whole table after these steps</summary>{whole}</details></li>"
        )
    if repair.factor is None:
        items.append(
            "<li>That used forbidden pairs, so jobs were moved on until all was allowed and fair.</li>"
        )
    return (
        f"<h2>Steps of the {repair.mechanism} mechanism</h2>"
        '<p class="quiet">A bundle is all that one participant had at the start. A cell is the row’s figure '
        "for the column's bundle. Shaded cells are held, and outlined ones were just decided.</p>"
        f'<ol start="0">{"".join(items)}</ol>'
    )


def _sentence(result: Result, step: Step) -> str:
    names = result.machines
    moves = [f"{names[bundle]}’s bundle to {names[to]}" for bundle, to in step.moves[:_MOVES_SHOWN]]
    rest = f", and {len(step.moves) - len(moves)} more" * (len(step.moves) > len(moves))
    return f"{_REASONS[step.kind]}: {', '.join(moves)}{rest}."


def _grid(
    result: Result,
    table: list[list[int]],
    shown: Collection[int],
    owner: Mapping[int, int],
    moved: Collection[int],
) -> str:
    if not shown:
        return ""
    names = {i: html_text(shortened(result.machines[i], 20)) for i in shown}
    rows = [f"<tr><th></th>{''.join(f'<th>{name}’s</th>' for name in names.values())}</tr>"]
    for i, name in names.items():
        cells = []
        for bundle in shown:
            marks = (
                "" if owner[bundle] != i else ' class="held moved"' if bundle in moved else ' class="held"'
            )
            cells.append(f"<td{marks}>{amount_text(result._problem.in_money(table[i][bundle]))}</td>")
        rows.append(f"<tr><th>{name}</th>{''.join(cells)}</tr>")
    return f'<div class="scroll"><table class="grid">{"".join(rows)}</table></div>'
