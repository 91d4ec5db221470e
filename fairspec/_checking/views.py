"""A check's report for a terminal and for a notebook."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from fairspec._checking.verdicts import Verdict, Violation
from fairspec._output.accounts import as_rows, load_columns
from fairspec._output.fields import transfers_for
from fairspec._output.layout import (
    html_lines,
    html_table,
    html_text,
    notebook_block,
    paragraph,
    paragraphs,
    shortened,
    text_table,
)
from fairspec._output.left_out import left_out_sentences
from fairspec._output.money import transfer_text
from fairspec._output.summary import ROWS_SHOWN
from fairspec._output.terms import terms_sentences
from fairspec._output.words import TableWords
from fairspec._shared.text import notion_text, plural, some_names
from fairspec._shared.units import Units

if TYPE_CHECKING:
    from fairspec._checking.report import CheckReport

_MARKS = {True: "yes", False: "NO", None: "unknown"}
_TRANSFERS_SHOWN = 12
_NAMES_SHOWN = 16
_AS_IT_STANDS = "Is it fair as it stands, with no money?"


def report_text(report: CheckReport) -> str:
    words = _words(report)
    header, rows = _figures(report)
    blocks = [paragraphs(_opening(report))]
    if terms := terms_sentences(words, ROWS_SHOWN):
        blocks.append(f"{paragraph(_terms_title(report))}\n{paragraphs(terms, lead='  ')}")
    table = text_table(header, [[shortened(name, 30), *numbers] for name, *numbers in rows])
    blocks.append(f"{table}\n{paragraphs(_remarks(report))}".rstrip())
    for title, answers in _questions(report).items():
        width = max(len(name) for name, _, _ in answers)
        lines = [paragraph(why, lead=f"  {name:{width}}  {mark:3}  ") for name, mark, why in answers]
        blocks.append("\n".join([paragraph(title), *lines]))
    return "\n\n".join([*blocks, paragraphs([*_not_checked(report), _conclusion(report)])])


def report_html(report: CheckReport) -> str:
    terms = html_lines(terms_sentences(_words(report), ROWS_SHOWN))
    return notebook_block(
        html_lines(_opening(report)),
        terms and f"<p><b>{html_text(_terms_title(report))}</b></p>{terms}",
        html_table(*_figures(report)),
        html_lines(_remarks(report)),
        *(html_table([title, "", ""], answers) for title, answers in _questions(report).items()),
        html_lines([*_not_checked(report), _conclusion(report)]),
    )


def _words(report: CheckReport) -> TableWords:
    return TableWords(report._instance, report.goods, report.terms)


def _opening(report: CheckReport) -> list[str]:
    words = _words(report)
    objective = f"{words.objective.capitalize()} {Units(words.instance).amount(report.objective)}"
    return [f"{words.size}. {objective}.", *left_out_sentences(report.left_out)]


def _terms_title(report: CheckReport) -> str:
    own = "The result brings terms of its own; see that they are what you agreed. " * report._brings_terms
    return f"{own}Judged under these terms:"


def _figures(report: CheckReport) -> tuple[list[str], list[list[str]]]:
    columns = load_columns(_words(report), report.loads, report._finishes)
    if report.payments and any(report.payments):
        columns["payment"] = (report.payments, Units(report._instance).amount)
    if report._dues:
        columns["rent"] = (report._dues, Units(report._instance).amount)
    return as_rows(_words(report), columns, ROWS_SHOWN)


def _remarks(report: CheckReport) -> list[str]:
    words = _words(report)
    cut = f"Only the first {ROWS_SHOWN} {plural(words.machine)} are shown; --json has all."
    return [cut] * (len(report.machines) > ROWS_SHOWN) + words.finish_meaning + _about_money(report)


def _about_money(report: CheckReport) -> list[str]:
    """Rents that are all too low leave no envy, so the reader needs their sum."""
    if report._dues:
        return ["A payment is an equal part of the whole rent, less one's own before rounding."]
    total = sum(report.payments or (), Fraction(0))
    amount = Units(report._instance).amount(abs(total))
    return [f"Together they {'receive' if total > 0 else 'pay'} {amount}."] * bool(total)


def _questions(report: CheckReport) -> dict[str, list[tuple[str, str, str]]]:
    """Under each question, rows of a name, an answer and the reason."""
    verdicts = {notion_text(notion, report.alpha): verdict for notion, verdict in report.verdicts.items()}
    answers: dict[str, list[tuple[str, bool | None, str]]] = {}
    if report.payments is None:
        answers[_AS_IT_STANDS] = [
            (
                name,
                each.holds_without_money,
                each.witness_without_money.text if each.witness_without_money else "",
            )
            for name, each in verdicts.items()
        ]
        answers["Can payments make it fair?"] = [
            (name, each.payments_exist, _remedy(report, each)) for name, each in verdicts.items()
        ]
    else:
        answers["Is it fair with these payments?" if any(report.payments) else _AS_IT_STANDS] = [
            (name, each.holds, _failure(report, each)) for name, each in verdicts.items()
        ]
    answers["Is what was claimed true?"] = [(each.name, each.holds, each.detail) for each in report.claims]
    return {
        title: [(name, _MARKS[holds], why) for name, holds, why in rows] for title, rows in answers.items()
    }


def _obstacle(report: CheckReport, obstacle: Violation) -> str:
    if obstacle.kind != "excess":
        return obstacle.text
    amount, side = Units(report._instance).amount(obstacle.amount), "less" if report.goods else "more"
    return f"the {_words(report).load}s add up to {amount} {side} than the fair shares"


def _remedy(report: CheckReport, verdict: Verdict) -> str:
    if verdict.obstacle:
        return _obstacle(report, verdict.obstacle)
    transfers = transfers_for(report.machines, verdict.needed_payments or ()) or ()
    shown = [transfer_text(transfer, Units(report._instance)) for transfer in transfers[:_TRANSFERS_SHOWN]]
    rest = len(transfers) - len(shown)
    return "; ".join(shown) + f"; and {rest:,} more (--json has all)" * bool(rest) or "none are needed"


def _failure(report: CheckReport, verdict: Verdict) -> str:
    if verdict.witness is None:
        return ""
    if verdict.obstacle:
        return f"{verdict.witness.text}; no payments help: {_obstacle(report, verdict.obstacle)}"
    return f"{verdict.witness.text}; {'other ' * any(report.payments or ())}payments would do"


def _not_checked(report: CheckReport) -> list[str]:
    if not report.not_checked:
        return []
    return [
        f"Not checked, and so only the result's own word: {some_names(report.not_checked, _NAMES_SHOWN)}."
    ]


def _conclusion(report: CheckReport) -> str:
    terms = ", under the terms above" * bool(report.terms.given)
    other = "other " * bool(report.not_checked)
    if not report.ok:
        wanted = False if report.status == "refuted" else None
        names = ", ".join(dict.fromkeys(each.name for each in report.claims if each.holds is wanted))
        return f"{'Refuted' if wanted is False else 'Undecided'}{terms}: {names}."
    if any(assertion.name == "fairness" for assertion in report.claims):
        return f"Every {other}claim is confirmed in exact arithmetic{terms}."
    return (
        f"Nothing {'that was checked' if other else 'claimed'} is false{terms}. "
        "No fairness was claimed; name a notion to require it (--fairness)."
    )
