"""The report: a self-contained page with no script, first for the participants, then the mathematics."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from fairspec._output.accounts import accounts
from fairspec._output.chart import chart, chart_title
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
from fairspec._shared.text import counted, plural, repeated
from fairspec._shared.writing import require_writable
from fairspec._version import __version__
from impl.errors import InputError
from impl.spec.schedules import bundles

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
# With more than so many, a phone folds the lists away, so that the payments are within reach.
_JOBS_UNFOLDED, _MACHINES_UNFOLDED = 60, 8
_LEFT_OUT_SHOWN = 12
_CITATION = (
    '<p class="quiet">Theorem numbers are those of Feldman, Garg, Narayan and Ponitka, '
    "<i>Proportionally Fair Makespan Approximation</i>.</p>"
)
# On a phone, a longer name gets a line of its own.
_LONGEST_NAME_BESIDE = 24


def require_page(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in ("", ".html", ".htm"):
        raise InputError(f"cannot write {path}: the report is a web page, so end its name in .html")
    require_writable(path)


def report_page(result: ResultFields) -> str:
    style = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    if result.dues:
        flat = Flat(result)
        title, size, sections = "Who lives where", html_text(flat.heading), flat.page_sections()
    else:
        title = f"Who {'gets' if result.goods else 'does'} what"
        size, sections = html_text(_size(result)), _sections(result)
    head = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{title}: {size}</title><style>{style}</style></head>",
        '<body class="long-names">' if max(map(len, result.machines)) > _LONGEST_NAME_BESIDE else "<body>",
        f'<h1>{title}</h1><p class="quiet">{size}</p>',
    ]
    return "\n".join([*head, *sections, "</body></html>\n"])


def _sections(result: ResultFields) -> list[str]:
    return [
        html_lines(left_out_sentences(result.left_out, _LEFT_OUT_SHOWN), "quiet"),
        _work(result),
        _money(result),
        _section("What changed", _list(result._changes)),
        _section("The terms", _list(terms_sentences(result._words, most=None))),
        _section(chart_title(result), chart(result)),
        _by_job(result),
        _section(
            "Why it is fair", html_lines(promise(result)) + _for_each(result, _list(personal_reasons(result)))
        ),
        _envy(result),
        _mathematics(result),
        f"<footer>Made by fairspec {__version__} and checked in exact arithmetic. A number marked ≈ "
        "is rounded for display.</footer>",
    ]


def _section(title: str, body: str) -> str:
    return body and f"<h2>{html_text(title)}</h2>{body}"


def _list(lines: Iterable[str], kind: str = "plain") -> str:
    items = "".join(f"<li>{html_text(line)}</li>" for line in lines)
    return items and f'<ul class="{kind}">{items}</ul>'


def _pairs(rows: Iterable[tuple[str, str]]) -> str:
    """Names, each beside its markup."""
    items = "".join(f"<div><dt>{html_text(name)}</dt><dd>{markup}</dd></div>" for name, markup in rows)
    return f'<dl class="work">{items}</dl>'


def _spans(names: Iterable[str]) -> str:
    return f"<span>{',</span> <span>'.join(map(html_text, names)) or 'nothing'}</span>"


def _folded(summary: str, markup: str, entries: int) -> str:
    """A short list is folded on a phone only."""
    kind = "long" if entries > _JOBS_UNFOLDED else "short"
    return f'<details class="{kind}"><summary>{html_text(summary)}</summary>{markup}</details>'


def _for_each(result: ResultFields, markup: str) -> str:
    """Something with an entry for each machine."""
    if not markup or (m := len(result.machines)) <= _MACHINES_UNFOLDED:
        return markup
    return _folded(f"Show the figures of all {counted(m, result._words.machine)}", markup, 0)


def _work(result: ResultFields) -> str:
    rows, held = [], bundles(len(result.machines), result.assignment)
    lists = [holdings(result._problem.instance, i, jobs) for i, jobs in enumerate(held)]
    is_crowded = sum(map(len, lists)) > _JOBS_UNFOLDED
    for name, jobs, own in zip(result.machines, held, lists, strict=True):
        listed = _spans(each.label for each in own)
        if is_crowded and len(own) > 1:
            listed = _folded(counted(len(jobs), result._words.job), listed, len(own))
        rows.append((name, listed))
    return _pairs(rows)


def _by_job(result: ResultFields) -> str:
    """Where nobody has two jobs, the list by machine already is one by job."""
    instance, words = result._problem.instance, result._words
    if len(set(result.assignment)) == len(result.assignment) and not instance.copy_of:
        return ""
    takers: dict[str, Counter[int]] = defaultdict(Counter)
    for job, i in zip(instance.copy_of or instance.jobs, result.assignment, strict=True):
        takers[job][i] += 1
    listed = _pairs(
        (job, _spans(repeated(result.machines[i], times) for i, times in sorted(counts.items())))
        for job, counts in takers.items()
    )
    if len(takers) > _JOBS_UNFOLDED:
        listed = _folded(f"Show all {counted(len(takers), words.job)}", listed, len(takers))
    return _section(f"By {words.job}", f'<div class="by-job">{listed}</div>')


def _size(result: ResultFields) -> str:
    """Copies are not counted as jobs of their own, if every job has as many."""
    words, copies = result._words, set(result.terms.copies)
    if len(copies) != 1:
        return words.size
    jobs, times = counted(len(result.terms.copies), words.job), min(copies)
    often = "twice" if times == 2 else counted(times, "time")
    return f"{counted(len(result.machines), words.machine)}, {jobs}, each {often}"


def _money(result: ResultFields) -> str:
    need = html_lines(need_for_money(result))
    need = need and f'<div class="news">{need}</div>'
    if not any(result.payments):
        return need
    payments = _list(payment_lines(result), "payments")
    return _section("Who pays whom", need + payments + html_lines(money_remarks(result), "quiet"))


def _envy(result: ResultFields) -> str:
    if len(result.machines) > MAX_PAIRED_MACHINES:
        opening = f"Not worked out for more than {MAX_PAIRED_MACHINES:,} {plural(result._words.machine)}."
        return _section("Who would envy whom", html_lines([opening]))
    opening, lines = envy(result)
    if not lines and rules_out_envy(result):
        return ""
    return _section("Who would envy whom", html_lines([opening]) + _list(lines))


def _mathematics(result: ResultFields) -> str:
    body = html_lines([f"{heading(result)}."]) + _for_each(result, folding_table(*accounts(result)))
    body += html_lines([*findings(result), result.guarantee]) + _CITATION
    return _section("The mathematics", body + steps_section(result))
