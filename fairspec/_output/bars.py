"""The geometry of the load chart, which the page and the plot share."""

from fractions import Fraction
from typing import NamedTuple

from fairspec._output.fields import ResultFields
from fairspec._output.layout import nouns
from fairspec._shared.text import counted
from impl.spec.schedules import bundles

_THINNEST = Fraction(1, 250)


class Segment(NamedTuple):
    """One job, or all those too thin to see."""

    label: str
    cost: Fraction
    pooled: bool = False


def chart_span(result: ResultFields) -> Fraction:
    return max(*result.loads, result.bound) or Fraction(1)


def stacked_bars(result: ResultFields) -> list[list[Segment]]:
    """Each machine's jobs, dearest first."""
    instance, thinnest = result._problem.instance, chart_span(result) * _THINNEST
    bars = []
    for i, jobs in enumerate(bundles(len(result.machines), result.assignment)):
        costs = {j: Fraction(int(instance.units[i, j]), instance.denominator) for j in jobs}
        visible = sorted((j for j in jobs if costs[j] >= thinnest), key=costs.__getitem__, reverse=True)
        bar = [Segment(result.jobs[j], costs[j]) for j in visible]
        if rest := result.loads[i] - sum(segment.cost for segment in bar):
            bar.append(
                Segment(counted(len(jobs) - len(visible), f"small {nouns(result.goods)[1]}"), rest, True)
            )
        bars.append(bar)
    return bars
