"""A result in a few lines: for a terminal, for a notebook, and at the head of the report."""

import math
from fractions import Fraction

from fairspec._output.fields import ResultFields
from fairspec._output.layout import html_table, html_text, nouns, paragraph, shortened, size_text, text_table
from fairspec._shared.text import amount_text, exact_text, notion_text
from impl.mechanisms.catalogue import MECHANISMS
from impl.payment_schemes import OWN_SCHEME

_MACHINES_SHOWN = 60
_JOB_CHARACTERS_SHOWN = 200
_SCHEMES = {
    "balanced": "they sum to zero",
    "needed": "they sum to zero",
    "none": "no money changes hands",
    "subsidy": "nobody pays",
    "paper": "by the paper's formula",
    OWN_SCHEME: "as the function returned them",
}


def percent_text(gap: Fraction) -> str:
    """Rounded up, as it stands behind the words "at most".

    >>> percent_text(Fraction(1, 3)), percent_text(Fraction(1, 10**9))
    ('33.34%', '0.001%')
    """
    steps = 1000 if gap < Fraction(1, 100) else 100
    return f"{amount_text(Fraction(math.ceil(gap * 100 * steps), steps))}%"


def cents_text(amount: Fraction) -> str:
    whole, _, cents = exact_text(amount).partition(".")
    return f"{whole}.{cents:0<2}"


def net(result: ResultFields, machine: int) -> Fraction:
    """What the machine bears after its payment. For goods, what the agent has."""
    return result.loads[machine] + result.payments[machine] * (1 if result.goods else -1)


def heading(result: ResultFields) -> str:
    fairness = "no fairness" if result._notion.asks_nothing else notion_text(result.fairness, result.alpha)
    return f"{size_text(len(result.machines), len(result.jobs), result.goods)}; {fairness}"


def _scheme(result: ResultFields) -> str:
    mechanism = MECHANISMS.get(result.method)
    if result.scheme == "paper" and mechanism and mechanism.carries_payments:
        return (
            f"by the {mechanism.name}'s own formula"
            if result.repair and result.repair.factor
            else "they remove envy"
        )
    return _SCHEMES[result.scheme]


def findings(result: ResultFields) -> list[str]:
    """The objective and how good it is, the payments, the guarantee, and any notes."""
    lines = [_quality(result), result.guarantee]
    if not result._notion.asks_nothing or any(result.payments):
        lines.append(f"Payments are received, or paid if negative; {_scheme(result)}.")
    if result._problem.instance.in_seconds:
        lines.append("The table holds durations, so all amounts are in seconds.")
    if result.rounded and result.rounded.fair:
        lines.append("Rounded to cents, they are still fair.")
    elif result.rounded:
        lines.append(f"Rounded to cents, they miss fairness by {amount_text(result.rounded.shortfall)}.")
    return [*lines, *result.notes]


def _quality(result: ResultFields) -> str:
    name, better = ("Least value", "higher") if result.goods else ("Makespan", "shorter")
    rivals = ("" if result._notion.asks_nothing else "fair ") + ("allocation" if result.goods else "schedule")
    opening = f"{name} {amount_text(result.objective)}"
    if result.status == "optimal":
        return f"{opening}, optimal: no {rivals} is {better}."
    limit = f"no {rivals} is {better} than {amount_text(result.bound)}"
    distance = "" if result.gap is None else f", at most {percent_text(result.gap)} from optimal"
    hearsay = " A floating-point solver found none better." if result.status == "solver-optimal" else ""
    return f"{opening}{distance}: {limit}.{hearsay}"


def accounts(result: ResultFields) -> tuple[list[str], list[list[str]]]:
    """The header and the rows of the table of loads, payments and shares."""
    load = "value" if result.goods else "load"
    header = [nouns(result.goods)[0], load, "payment", "net", "fair share"]
    rows = [
        [name, *map(amount_text, (result.loads[i], result.payments[i], net(result, i), result.shares[i]))]
        for i, name in enumerate(result.machines)
    ]
    if result.rounded:
        header.append("rounded")
        for row, payment in zip(rows, result.rounded.payments, strict=True):
            row.append(cents_text(payment))
    return header, rows


def _job_list(jobs: tuple[str, ...]) -> str:
    shown: list[str] = []
    for job in jobs:
        shown.append(shortened(job, 60))
        if len(", ".join(shown)) > _JOB_CHARACTERS_SHOWN:
            break
    rest = len(jobs) - len(shown)
    return ", ".join(shown) + (f" and {rest:,} more" if rest else "") if jobs else "nothing"


def summary_text(result: ResultFields) -> str:
    header, rows = accounts(result)
    rows = [[shortened(name, 30), *numbers] for name, *numbers in rows[:_MACHINES_SHOWN]]
    lists = [_job_list(jobs) for jobs in list(result.bundles.values())[:_MACHINES_SHOWN]]
    work = [paragraph(jobs, lead=f"{row[0]}: ") for row, jobs in zip(rows, lists, strict=True)]
    if len(rows) < len(result.machines):
        work.append(paragraph(f"Only the first {len(rows)} {header[0]}s are shown."))
    if len(rows) < len(result.machines) or any(jobs.endswith(" more") for jobs in lists):
        work.append(paragraph("Save the result to see all of it (-o FILE.csv)."))
    closing = "\n".join(map(paragraph, findings(result)))
    return "\n\n".join([paragraph(heading(result)), "\n".join(work), text_table(header, rows), closing])


def summary_html(result: ResultFields) -> str:
    header, rows = accounts(result)
    lists = map(_job_list, result.bundles.values())
    table = html_table(
        [*header, f"{nouns(result.goods)[1]}s"], [[*row, jobs] for row, jobs in zip(rows, lists, strict=True)]
    )
    closing = "".join(f"<p>{html_text(line)}</p>" for line in findings(result))
    title = f"<p><b>{html_text(heading(result))}</b></p>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{title}{table}{closing}</div>'
