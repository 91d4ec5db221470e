"""A result as CSV: a row for each job, grouped by machine."""

from decimal import Context, Decimal
from fractions import Fraction
from functools import cache

from fairspec._output.fields import ResultFields
from fairspec._shared.tables import csv_text, inert
from fairspec._shared.text import exact_text
from fairspec._terms.stored import job_columns, machine_columns
from impl.spec.schedules import bundles


def _decimal(number: Fraction) -> str:
    """A number that a spreadsheet can sum. It would take 1/3 for a date."""
    text = exact_text(number)
    if "/" not in text:
        return text
    return f"{Context(prec=15).divide(Decimal(number.numerator), Decimal(number.denominator)):f}"


def _money_columns(result: ResultFields) -> dict[str, list[str]]:
    columns = {}
    if result.rounded:
        columns["rounded_payment"] = [f"{Decimal(exact_text(each)):.2f}" for each in result.rounded.payments]
    if result.rate is not None:
        columns["payment_at_rate"] = list(map(_decimal, result._units.in_money(result.payments)))
        columns["exact_rate"] = [f"'{exact_text(result.rate)}"] + [""] * (len(result.machines) - 1)
    return columns


def schedule_csv(result: ResultFields) -> str:
    """A machine's totals stand on its first row only, so that each column sums correctly."""
    instance = result._problem.instance
    cost, load = ("value", "total_value") if result.goods else ("cost", "load")
    header = ["machine", "job", cost, load, "share", "payment", "exact_payment"]
    of_machines = {**_money_columns(result), **machine_columns(result.terms)}
    of_jobs = job_columns(instance, result.terms)
    rows = [[*header, *of_machines, *of_jobs]]
    cost_text = cache(lambda units: _decimal(Fraction(units, instance.denominator)))
    for i, jobs in enumerate(bundles(len(result.machines), result.assignment)):
        exact_payment = exact_text(result.payments[i])
        totals = [_decimal(column[i]) for column in (result.loads, result.shares, result.payments)]
        # As text, or a spreadsheet would keep only 15 digits of it.
        totals.append(f"'{exact_payment}")
        totals += [cells[i] for cells in of_machines.values()]
        for at, j in enumerate(jobs or [-1]):
            work = [inert(result.jobs[j]), cost_text(instance.units.item(i, j))]
            terms = [cells[j] for cells in of_jobs.values()]
            shown = [(work, bool(jobs)), (totals, at == 0), (terms, bool(jobs))]
            rows.append(
                [inert(result.machines[i]), *(x if is_due else "" for part, is_due in shown for x in part)]
            )
    return csv_text(rows)
