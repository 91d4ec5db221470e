"""The part of the report that replays a mechanism on the bundle table."""

from collections.abc import Collection, Mapping
from itertools import groupby

from fairspec._output.fields import ResultFields
from fairspec._output.layout import folding_table, html_text
from impl.mechanisms.catalogue import MECHANISMS
from impl.mechanisms.reallocation import Step

# Beyond this many machines, the table is drawn for a step's own machines only.
_WHOLE_TABLE = 8
_STEPS_SHOWN = 200
_MOVES_SHOWN = 6
# With a longer name than this, the columns are numbered.
_LONGEST_HEADING = 20


def steps_section(result: ResultFields) -> str:
    if result.repair is None:
        return ""
    repair, problem = result.repair, result._problem
    mechanism = MECHANISMS[repair.mechanism]
    table = problem.bundle_table(repair.start)
    owner = {bundle: bundle for bundle in range(len(table))}
    objective = result._units.amount(problem.as_objective(problem.makespan(repair.start)))
    before = html_text(f"{result._words.objective} {objective}")
    small = len(table) <= _WHOLE_TABLE
    items = [f"<li>Start, with {before}.{_grid(result, table, owner, owner, ()) if small else ''}</li>"]
    runs = [(step, len(list(repeats))) for step, repeats in groupby(repair.steps)]
    for place, (step, times) in enumerate(runs[:_STEPS_SHOWN]):
        reason = mechanism.steps[step.kind].format_map(mechanism.step_fields(len(table), place))
        sentence = _sentence(result, reason, step, owner) + f" This is done {times:,} times." * (times > 1)
        moved = dict(step.moves)
        touched = {*moved, *moved.values(), *(owner[bundle] for bundle in moved)}
        owner.update(moved)
        shown = owner if small else sorted(touched) if len(touched) <= _WHOLE_TABLE else ()
        items.append(f"<li>{html_text(sentence)}{_grid(result, table, shown, owner, moved)}</li>")
    if more := sum(times for _, times in runs[_STEPS_SHOWN:]):
        items.append(f"<li>{more:,} more steps are in the JSON result.</li>")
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
        f"<h3>Steps of the {repair.mechanism} mechanism</h3>"
        '<p class="quiet">A bundle is all that one participant had at the start. A cell is the row’s figure '
        "for the column's bundle. Shaded cells are held, and outlined ones were just decided.</p>"
        f'<ol start="0">{"".join(items)}</ol>'
    )


def _sentence(result: ResultFields, reason: str, step: Step, owner: Mapping[int, int]) -> str:
    names = result.machines
    moves = [
        f"{names[bundle]}’s bundle {'stays with' if owner[bundle] == to else 'to'} {names[to]}"
        for bundle, to in step.moves[:_MOVES_SHOWN]
    ]
    rest = f", and {len(step.moves) - len(moves)} more" * (len(step.moves) > len(moves))
    return f"{reason}: {', '.join(moves)}{rest}."


def _grid(
    result: ResultFields,
    table: list[list[int]],
    shown: Collection[int],
    owner: Mapping[int, int],
    moved: Collection[int],
) -> str:
    if not shown:
        return ""
    labels = [f"{result.machines[i]}’s" for i in shown]
    names = [result.machines[i] for i in shown]
    if max(map(len, names)) > _LONGEST_HEADING:
        labels = [f"#{i + 1}" for i in shown]
        names = [f"{label} {name}" for label, name in zip(labels, names, strict=True)]
    amount, in_money = result._units.amount, result._problem.in_money
    rows = [
        [name, *(amount(in_money(table[i][bundle])) for bundle in shown)]
        for i, name in zip(shown, names, strict=True)
    ]
    row_of = {i: at for at, i in enumerate(shown)}
    kinds = {
        (row_of[owner[bundle]], at): "held moved" if bundle in moved else "held"
        for at, bundle in enumerate(shown)
        if owner[bundle] in row_of
    }
    return f'<div class="grid">{folding_table(["", *labels], rows, kinds)}</div>'
