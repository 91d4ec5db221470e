"""The report: a self-contained page with no script, first for the participants, then the mathematics."""

import os
from collections.abc import Iterable
from pathlib import Path

from fairspec._output.accounts import accounts
from fairspec._output.bars import Segment, chart_span, stacked_bars
from fairspec._output.fields import ResultFields
from fairspec._output.holdings import holdings
from fairspec._output.layout import folding_table, html_lines, html_text
from fairspec._output.left_out import left_out_sentences
from fairspec._output.money import money_remarks, need_for_money, payment_lines
from fairspec._output.reasons import envy, personal_reasons, promise, rules_out_envy
from fairspec._output.rent import Flat
from fairspec._output.steps import steps_section
from fairspec._output.summary import findings, heading
from fairspec._output.terms import terms_sentences
from fairspec._shared.options import MAX_PAIRED_MACHINES
from fairspec._shared.text import counted, plural
from fairspec._shared.writing import require_writable
from fairspec._version import __version__
from impl.errors import InputError
from impl.spec.schedules import bundles

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
# With more jobs than this, a phone folds the lists away, so that the payments are within reach.
_JOBS_UNFOLDED = 60
_LEFT_OUT_SHOWN = 12
# On a phone, a longer name gets a line of its own.
_LONGEST_NAME_BESIDE = 24
# No label fits a smaller part of the chart.
_NARROWEST_LABELLED = 1 / 30


def require_page(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in ("", ".html", ".htm"):
        raise InputError(f"cannot write {path}: the report is a web page, so end its name in .html")
    require_writable(path)


def report_page(result: ResultFields) -> str:
    style = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    title, size = f"Who {'gets' if result.goods else 'does'} what", html_text(result._words.size)
    sections = [
        f'<h1>{title}</h1><p class="quiet">{size}</p>',
        html_lines(left_out_sentences(result.left_out, _LEFT_OUT_SHOWN), "quiet"),
        _work(result),
        _money(result),
        _section("The terms", _list(terms_sentences(result._words, most=None))),
        _chart(result),
        _section("Why it is fair", html_lines(promise(result)) + _list(personal_reasons(result))),
        _envy(result),
        _mathematics(result),
        f"<footer>Made by fairspec {__version__} and checked in exact arithmetic. A number marked ≈ "
        "is rounded for display. Theorem numbers are those of Feldman, Garg, Narayan and Ponitka, "
        "<i>Proportionally Fair Makespan Approximation</i>.</footer>",
    ]
    if result.dues:
        title, size = "Who lives where", html_text((flat := Flat(result)).heading)
        sections = [f'<h1>{title}</h1><p class="quiet">{size}</p>', *flat.page_sections()]
    head = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{title}: {size}</title><style>{style}</style></head>",
        '<body class="long-names">' if max(map(len, result.machines)) > _LONGEST_NAME_BESIDE else "<body>",
    ]
    return "\n".join([*head, *sections, "</body></html>\n"])


def _section(title: str, body: str) -> str:
    return body and f"<h2>{html_text(title)}</h2>{body}"


def _list(lines: Iterable[str], kind: str = "plain") -> str:
    items = "".join(f"<li>{html_text(line)}</li>" for line in lines)
    return items and f'<ul class="{kind}">{items}</ul>'


def _work(result: ResultFields) -> str:
    rows, held = [], bundles(len(result.machines), result.assignment)
    lists = [holdings(result._problem.instance, i, jobs) for i, jobs in enumerate(held)]
    is_crowded = sum(map(len, lists)) > _JOBS_UNFOLDED
    for i, (jobs, own) in enumerate(zip(held, lists, strict=True)):
        listed = f"<span>{',</span> <span>'.join(html_text(each.label) for each in own) or 'nothing'}</span>"
        if is_crowded and len(own) > 1:
            count = html_text(counted(len(jobs), result._words.job))
            kind = "long" if len(own) > _JOBS_UNFOLDED else "short"
            listed = f'<details class="{kind}"><summary>{count}</summary>{listed}</details>'
        rows.append(f"<div><dt>{html_text(result.machines[i])}</dt><dd>{listed}</dd></div>")
    return f'<dl class="work">{"".join(rows)}</dl>'


def _money(result: ResultFields) -> str:
    need = html_lines(need_for_money(result))
    need = need and f'<div class="news">{need}</div>'
    if not any(result.payments):
        return need
    payments = _list(payment_lines(result), "payments")
    return _section("Who pays whom", need + payments + html_lines(money_remarks(result), "quiet"))


def _chart(result: ResultFields) -> str:
    words, amount, span = result._words, result._units.amount, chart_span(result)

    def block(segment: Segment) -> str:
        label, width = html_text(segment.label), float(segment.length / span)
        return (
            f'<span class="{segment.kind}" style="width:{width:.3%}" '
            f'title="{label}: {html_text(amount(segment.cost))}">'
            f"{f'<i>{label}</i>' * (width > _NARROWEST_LABELLED)}</span>"
        )

    rows = [
        f'<span>{html_text(name)}</span><div class="bar">{"".join(map(block, bar))}</div>'
        f"<span>{html_text(amount(finish))}</span>"
        for name, finish, bar in zip(result.machines, result._finishes, stacked_bars(result), strict=True)
    ]
    key = [
        *words.finish_meaning,
        f"The blue blocks are the {words.jobs}, by what they {'are worth to' if result.goods else 'cost'} "
        f"that {words.machine}.",
        *["A pale block is what they had already."] * bool(result.terms.busy),
        f"The red line is at {amount(result.bound)}: no {result._rivals} brings the {words.extreme} "
        f"{'above' if result.goods else 'below'} it.",
    ]
    return _section(
        f"Each {words.machine}’s {words.finish}",
        f'<div class="chart{" many" * (len(rows) > 15)}" style="--bound:{float(result.bound / span):.3%}">'
        f"{''.join(rows)}</div>{html_lines([' '.join(key)], 'quiet')}",
    )


def _envy(result: ResultFields) -> str:
    if len(result.machines) > MAX_PAIRED_MACHINES:
        opening = f"Not worked out for more than {MAX_PAIRED_MACHINES:,} {plural(result._words.machine)}."
        return _section("Who would envy whom", html_lines([opening]))
    opening, lines = envy(result)
    if not lines and rules_out_envy(result):
        return ""
    return _section("Who would envy whom", html_lines([opening]) + _list(lines))


def _mathematics(result: ResultFields) -> str:
    body = html_lines([f"{heading(result)}."]) + folding_table(*accounts(result))
    return _section(
        "The mathematics", body + html_lines([*findings(result), result.guarantee]) + steps_section(result)
    )
