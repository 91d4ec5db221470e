"""The geometry of the load chart, which the page and the plot share. A bar is as long as its finish."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple

from fairspec._output.fields import ResultFields
from fairspec._output.holdings import holdings
from fairspec._shared.text import counted
from impl.spec.schedules import bundles

_THINNEST = Fraction(1, 250)


class Segment(NamedTuple):
    """One job with its copies, all the jobs too thin to see, what the machine had already, or a payment."""

    kind: Literal["job", "pooled", "busy", "added", "taken"]
    label: str
    cost: Fraction
    length: Fraction


def chart_span(result: ResultFields) -> Fraction:
    return max(*result._finishes, result.bound) or Fraction(1)


def stacked_bars(result: ResultFields) -> list[list[Segment]]:
    """Each machine's jobs, dearest first."""
    instance, team, thinnest = result._problem.instance, result.terms, chart_span(result) * _THINNEST
    bars = []
    for i, jobs in enumerate(bundles(len(result.machines), result.assignment)):
        portion, bar = team.portions[i] if team.portions else 1, []
        if team.busy and team.busy[i]:
            label = "has already" if result.goods else "already busy"
            bar.append(Segment("busy", label, team.busy[i], team.busy[i] / portion))
        bars.append(bar)
        if not jobs:
            continue
        least_units = math.ceil(thinnest * portion * instance.denominator)
        visible = [held for held in holdings(instance, i, jobs) if held.units >= least_units]
        for held in sorted(visible, key=lambda held: held.units, reverse=True):
            cost = Fraction(held.units, instance.denominator)
            bar.append(Segment("job", held.label, cost, cost / portion))
        if rest := result.loads[i] - Fraction(sum(held.units for held in visible), instance.denominator):
            label = counted(len(jobs) - sum(held.copies for held in visible), f"small {result._words.job}")
            bar.append(Segment("pooled", label, rest, rest / portion))
    return bars
