"""The report: one self-contained HTML page, with no script, that explains a result."""

import os
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from heapq import nlargest
from pathlib import Path

from fairspec._output.bars import chart_span, stacked_bars
from fairspec._output.fields import ResultFields
from fairspec._output.layout import html_table, html_text, nouns
from fairspec._output.steps import steps_section
from fairspec._output.summary import accounts, findings, heading, net
from fairspec._shared.options import MAX_PAIRED_MACHINES
from fairspec._shared.text import amount_text, counted, notion_text, short_text
from fairspec._shared.writing import require_writable
from fairspec._version import __version__
from impl.errors import InputError
from impl.notions import ENVY_FREE

_ENVIED_SHOWN = 3
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def require_page(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in ("", ".html", ".htm"):
        raise InputError(f"cannot write {path}: the report is a web page, so end its name in .html")
    require_writable(path)


def report_page(result: ResultFields) -> str:
    style = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    title = html_text(heading(result))
    sections = [
        f"<h1>{title}</h1>",
        *(f"<p>{html_text(line)}</p>" for line in findings(result)),
        _chart(result),
        _accounts(result),
        _envy(result),
        steps_section(result),
        _bundles(result),
        f"<footer>Made by fairspec {__version__} and checked in exact arithmetic. A number marked ≈ "
        "is rounded for display. Theorem numbers are those of Feldman, Garg, Narayan and Ponitka, "
        "<i>Proportionally Fair Makespan Approximation</i>.</footer>",
    ]
    head = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{title}</title><style>{style}</style></head><body>",
    ]
    return "\n".join([*head, *sections, "</body></html>\n"])


def _chart(result: ResultFields) -> str:
    span, rows = chart_span(result), []
    for name, load, bar in zip(result.machines, result.loads, stacked_bars(result), strict=True):
        segments = "".join(
            f'<span class="{"pooled" if pooled else "job"}" style="width:{float(cost / span):.3%}" '
            f'title="{html_text(label)}: {amount_text(cost)}">{html_text(label) * (16 * cost > span)}</span>'
            for label, cost, pooled in bar
        )
        rows.append(
            f'<span>{html_text(name)}</span><div class="bar">{segments}</div><span>{amount_text(load)}</span>'
        )
    return (
        f"<h2>{'Values' if result.goods else 'Loads'}</h2>"
        f'<p class="quiet">Each block is a {nouns(result.goods)[1]}. The red line is the bound, '
        f"{amount_text(result.bound)}.</p>"
        f'<div class="chart{" many" * (len(rows) > 15)}" style="--bound:{float(result.bound / span):.3%}">'
        f"{''.join(rows)}</div>"
    )


def _accounts(result: ResultFields) -> str:
    header, rows = accounts(result)
    m, item = len(result.machines), nouns(result.goods)[1]
    worth = f"all the {item}s are worth to them" if result.goods else f"all the {item}s would cost them"
    payments = f", {'plus' if result.goods else 'less'} all the payments" if sum(result.payments) else ""
    explained = html_table([*header, "why"], [[*row, _why(result, i)] for i, row in enumerate(rows)])
    return (
        "<h2>Payments and fair shares</h2>"
        f'<p class="quiet">A participant\'s fair share is 1/{m} of what {worth}{payments}.</p>'
        f'<div class="scroll accounts">{explained}</div>'
    )


def _why(result: ResultFields, machine: int) -> str:
    payment, share = result.payments[machine], result.shares[machine]
    work, outcome = ("gets goods worth", "has") if result.goods else ("does work that costs", "bears")
    money = (
        f"{'receives' if payment > 0 else 'pays'} {amount_text(abs(payment))}" if payment else "gets no money"
    )
    margin = net(result, machine) - share
    comparison = (
        f"{amount_text(abs(margin))} {'more' if margin > 0 else 'less'} than" if margin else "exactly"
    )
    sentence = (
        f"{result.machines[machine]} {work} {amount_text(result.loads[machine])} and {money}, "
        f"and so {outcome} {comparison} a fair share."
    )
    if result._notion.is_envy:
        other = result.machines[machine - 1] if result._notion.on_ring else "anyone"
        discount = f", counting their own work at {short_text(result.alpha)} of its cost" * (result.alpha < 1)
        sentence += f" They would not gain by trading places with {other}{discount}."
    return sentence


def _envy(result: ResultFields) -> str:
    title, names, item = "<h2>Who would envy whom</h2>", result.machines, nouns(result.goods)[1]
    if len(names) > MAX_PAIRED_MACHINES:
        return f"{title}<p>Not worked out for more than {MAX_PAIRED_MACHINES:,} participants.</p>"
    plain = replace(result._problem, fairness=ENVY_FREE.name, alpha=Fraction(1))
    envied: dict[int, list[tuple[Fraction, int]]] = defaultdict(list)
    for (i, j), amount in plain.envy_amounts(result.assignment, result.payments).items():
        envied[i].append((amount, j))
    if not envied:
        return f"{title}<p>Nobody would gain by trading {item}s and payment with another.</p>"
    lines = []
    for i, others in envied.items():
        most = [f"{names[j]} by {amount_text(amount)}" for amount, j in nlargest(_ENVIED_SHOWN, others)]
        rest = f", and {counted(len(others) - len(most), 'other')}" * (len(others) > len(most))
        lines.append(f"{names[i]} envies {', '.join(most)}{rest}.")
    allowance = f"The outcome is {notion_text(result.fairness, result.alpha)}, which allows some envy"
    if result._notion.asks_nothing:
        allowance = "No fairness was asked for"
    return (
        f'{title}<p class="quiet">{allowance}. '
        f"Envy is what one would gain by taking another’s {item}s and payment in place of one’s own.</p>"
        f"<ul>{''.join(f'<li>{html_text(line)}</li>' for line in lines)}</ul>"
    )


def _bundles(result: ResultFields) -> str:
    unfolded, item = " open" * (len(result.jobs) <= 60), nouns(result.goods)[1]
    entries = (
        f"<details{unfolded}><summary>{html_text(name)}: {counted(len(jobs), item)}</summary>"
        f"<p>{html_text(', '.join(jobs))}</p></details>"
        for name, jobs in result.bundles.items()
    )
    return f"<h2>Who {'gets' if result.goods else 'does'} what</h2>{''.join(entries)}"
