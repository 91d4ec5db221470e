"""A result in a few lines, for a terminal or a notebook: who does what, who pays whom, and the figures."""

import math
from collections.abc import Sequence
from fractions import Fraction

from fairspec._output.accounts import accounts
from fairspec._output.fields import ResultFields
from fairspec._output.holdings import holdings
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
from fairspec._output.money import money_remarks, need_for_money, payment_lines, scheme_lines
from fairspec._output.terms import terms_sentences
from fairspec._shared.text import amount_text, notion_text, plural
from impl.spec.schedules import bundles

ROWS_SHOWN = 60
_JOB_CHARACTERS_SHOWN = 200


def percent_text(gap: Fraction) -> str:
    """Rounded up, as it stands behind the words "at most".

    >>> percent_text(Fraction(1, 3)), percent_text(Fraction(1, 10**9))
    ('33.34%', '0.001%')
    """
    steps = 1000 if gap < Fraction(1, 100) else 100
    return f"{amount_text(Fraction(math.ceil(gap * 100 * steps), steps))}%"


def heading(result: ResultFields) -> str:
    fairness = "no fairness" if result._notion.asks_nothing else notion_text(result.fairness, result.alpha)
    return f"{result._words.size}; {fairness}"


def findings(result: ResultFields) -> list[str]:
    """How to read the figures, the objective and how good it is, and any notes."""
    key = [*scheme_lines(result), *result._words.finish_meaning]
    return [*key, _quality(result), *(note for note in result.notes if note not in result._changes)]


def _mathematics(result: ResultFields) -> str:
    return f"The mathematics: {result.guarantee}"


def _quality(result: ResultFields) -> str:
    words, amount = result._words, result._units.amount
    better = "is shorter" if words.objective == "makespan" else "does better"
    before = ""
    if result.goods and result._problem.money and (any(result.payments) or not result._notion.asks_nothing):
        # After payments, another allocation may leave everyone better off.
        before, better = " before payments", "makes it higher"
    opening = f"{words.objective.capitalize()}{before} {amount(result.objective)}"
    if result.status == "optimal":
        return f"{opening}, optimal: no {result._rivals} {better}."
    limit = f"no {result._rivals} {better} than {amount(result.bound)}"
    distance = "" if result.gap is None else f", at most {percent_text(result.gap)} from optimal"
    hearsay = " A floating-point solver found none better." if result.status == "solver-optimal" else ""
    return f"{opening}{distance}: {limit}.{hearsay}"


def _job_list(result: ResultFields, machine: int, jobs: Sequence[int]) -> str:
    instance, shown, rest = result._problem.instance, [], len(jobs)
    # No more names than this can fit, unless they are copies.
    for held in holdings(instance, machine, jobs if instance.copy_of else jobs[:_JOB_CHARACTERS_SHOWN]):
        shown.append(shortened(held.label, 60))
        rest -= held.copies
        if len(", ".join(shown)) > _JOB_CHARACTERS_SHOWN:
            break
    return ", ".join(shown) + (f" and {rest:,} more" if rest else "") if jobs else "nothing"


def _job_lists(result: ResultFields, most: int | None) -> list[str]:
    held = bundles(len(result.machines), result.assignment)[:most]
    return [_job_list(result, machine, jobs) for machine, jobs in enumerate(held)]


def _money(result: ResultFields) -> list[str]:
    return [*need_for_money(result), *payment_lines(result, ROWS_SHOWN), *money_remarks(result)]


def summary_text(result: ResultFields) -> str:
    header, rows = accounts(result, ROWS_SHOWN)
    rows = [[shortened(name, 30), *numbers] for name, *numbers in rows]
    lists = _job_lists(result, ROWS_SHOWN)
    work = [paragraph(jobs, lead=f"{row[0]}: ") for row, jobs in zip(rows, lists, strict=True)]
    if len(rows) < len(result.machines):
        work.append(paragraph(f"Only the first {len(rows)} {plural(header[0])} are shown."))
    if len(rows) < len(result.machines) or any(jobs.endswith(" more") for jobs in lists):
        work.append(paragraph("Save the result to see all of it (-o FILE.csv or --report FILE.html)."))
    blocks = [
        paragraphs([heading(result), *left_out_sentences(result.left_out)]),
        "\n".join(work),
        paragraphs(result._changes),
        paragraphs(_money(result)),
        paragraphs(terms_sentences(result._words)),
        text_table(header, rows),
        paragraphs(findings(result)),
        paragraph(_mathematics(result)),
    ]
    return "\n\n".join(filter(None, blocks))


def summary_html(result: ResultFields) -> str:
    words = result._words
    work = zip(result.machines, _job_lists(result, None), strict=True)
    return notebook_block(
        f"<p><b>{html_text(heading(result))}</b></p>",
        html_lines(left_out_sentences(result.left_out)),
        html_table([words.machine, words.jobs], work),
        html_lines([*result._changes, *_money(result)]),
        html_lines(terms_sentences(words)),
        html_table(*accounts(result)),
        html_lines([*findings(result), _mathematics(result)]),
    )
