"""A result as CSV to send round: a row for each machine and job, in the table's words and unit."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np

from fairspec._output.fields import ResultFields
from fairspec._schedules.columns import COPY_OF, DISTINCT, FAIR_SHARE, MACHINE_TERMS, PINNED_TO
from fairspec._shared.options import MAX_DIGITS
from fairspec._shared.tables import csv_text, exact_cell, inert
from fairspec._shared.text import exact_text
from fairspec._shared.units import rounded_for_reading
from impl.model.instance import Instance, common_divisor
from impl.spec.schedules import bundles

_SECONDS_IN = {"h": 3600, "min": 60}


def schedule_csv(result: ResultFields) -> str:
    """A machine's totals stand on its first row only, so that each column sums correctly."""
    instance, pins = result._problem.instance, result.terms.pinned
    unit, scale = _unit(instance)
    of_machines, labels = _machine_columns(result, unit, scale), _labels(instance, pins)
    originals = instance.copy_of or instance.jobs
    of_jobs = {
        PINNED_TO: ["" if pin is None else inert(result.machines[pin]) for pin in pins],
        COPY_OF: [inert(job) * (job != label) for job, label in zip(originals, labels, strict=True)],
    }
    of_jobs = {title: cells for title, cells in of_jobs.items() if any(cells)}
    cost = _titled("value" if result.goods else "cost", unit)
    titles = [*["times"] * bool(instance.copy_of), cost, *of_machines, *of_jobs]
    names = [result._words.machine, result._words.job]
    if len({*names} - {title.partition(" (")[0] for title in (*titles, DISTINCT)}) < 2:
        names = ["machine", "job"]

    rows, (machine, job) = [], names
    cost_text = cache(lambda units: _figure(Fraction(units, instance.denominator * scale), whole=True))
    for i, jobs in enumerate(bundles(len(result.machines), result.assignment)):
        one_of, work = {labels[j]: j for j in jobs}, []
        for label, times in Counter(labels[j] for j in jobs).items():
            j = one_of[label]
            work.append(
                {job: inert(label), "times": str(times), cost: cost_text(times * instance.units.item(i, j))}
            )
            work[-1].update((title, cells[j]) for title, cells in of_jobs.items())
        first, *others = work or [{}]
        first.update((title, cells[i]) for title, cells in of_machines.items())
        rows += [{machine: inert(result.machines[i]), **row} for row in (first, *others)]
    rows += [{job: inert(name), "times": "0"} for name in instance.skipped]
    header = [*names, *titles]
    return csv_text([header, *([row.get(title, "") for title in header] for row in rows)])


def _unit(instance: Instance) -> tuple[str, int]:
    """For durations, the largest that the usual cost reaches, and in which each has two decimals at most."""
    if not instance.in_seconds:
        return instance.currency, 1
    costs = np.sort(instance.units[instance.units > 0])
    usual, step = int(costs[(len(costs) - 1) // 2]) if len(costs) else 0, common_divisor(instance.units)
    for name, seconds in _SECONDS_IN.items():
        if usual >= (size := seconds * instance.denominator) and 100 * step % size == 0:
            return name, seconds
    return "s", 1


def _titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _figure(number: Fraction, whole: bool = False) -> str:
    """A number that a spreadsheet can sum. With `whole`, a decimal that ends keeps all its places."""
    text = exact_text(number)
    return text if whole and "/" not in text else exact_text(rounded_for_reading(number))


def _labels(instance: Instance, pins: Sequence[int | None]) -> Sequence[str]:
    """A copy has its job's name, unless it is pinned otherwise than the other copies."""
    if not (instance.copy_of and pins):
        return instance.copy_of or instance.jobs
    kinds = defaultdict(set)
    for job, pin in zip(instance.copy_of, pins, strict=True):
        kinds[job].add(pin)
    rows = zip(instance.jobs, instance.copy_of, pins, strict=True)
    return [copy if pin is not None and len(kinds[job]) > 1 else job for copy, job, pin in rows]


def _machine_columns(result: ResultFields, unit: str, scale: int) -> dict[str, list[str]]:
    team, others = result.terms, [""] * (len(result.machines) - 1)
    load = "total_value" if result.goods else "load"
    columns = {
        _titled(load, unit): [_figure(each / scale, whole=True) for each in result.loads],
        _titled(FAIR_SHARE, unit): [_figure(each / scale) for each in result.shares],
    }
    currency, worth = (unit, scale) if result.rate is None else (result.currency, 1)
    handed = [
        each / worth if result._cents else rounded_for_reading(each / worth) for each in result._shown_money
    ]
    if any(result.payments):
        show = (lambda cents: f"{Decimal(exact_text(cents)):.2f}") if result._cents else exact_text
        for title, sign in (("pays", -1), ("receives", 1)):
            columns[_titled(title, currency)] = [show(abs(each)) * (sign * each > 0) for each in handed]
    for name, title in MACHINE_TERMS.items():
        title, size = (_titled(title, unit), scale) if name == "busy" else (title, 1)
        columns[title] = ["" if x is None else exact_cell(Fraction(x, size)) for x in getattr(team, name)]
    columns[DISTINCT] = ["yes", *others] * team.distinct
    columns["exact_rate"] = [] if result.rate is None else [exact_cell(result.rate), *others]
    # Past two decimals, a spreadsheet may cut a number, or take its mark for that of thousands.
    is_plain = all(100 % each.denominator == 0 and abs(each) < 10**12 for each in handed)
    if not is_plain or [each * worth for each in handed] != list(result._units.in_money(result.payments)):
        exact = [exact_text(abs(each) / scale) for each in result.payments]
        if max(map(len, exact)) > MAX_DIGITS - len("receives "):
            # A number this long is read back only in the table's own unit.
            unit, exact = "", [exact_text(abs(each)) for each in result.payments]
        columns[_titled("exact_payment", unit)] = [
            f"{'receives' if each > 0 else 'pays'} {text}" if each else "0"
            for each, text in zip(result.payments, exact, strict=True)
        ]
    return {title: cells for title, cells in columns.items() if cells}
