"""The geometry of the chart, which the page and the plot share: each machine's finish, and its payment."""

import math
from collections.abc import Iterator, Sequence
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


def shows_net(result: ResultFields) -> bool:
    """Goods count for what is left after the payments. Of chores, people first want the work itself."""
    return result.goods and any(_payments(result))


def chart_bars(result: ResultFields) -> tuple[list[list[Segment]], Fraction]:
    """A bar for each machine, and a span that holds them all and the bound."""
    span, bars = max(*result._finishes, result.bound) or Fraction(1), []
    portions = result.terms.portions or [Fraction(1)] * len(result.machines)
    rows = zip(_work(result, span * _THINNEST), result._finishes, _payments(result), portions, strict=True)
    for bar, end, payment, portion in rows:
        more = (payment if result.goods else -payment) / portion
        bars.append(list(_with_payment(bar, end, more, payment)))
        span = max(span, end + more)
    return bars, span


def _payments(result: ResultFields) -> Sequence[Fraction]:
    """A flatmate pays the whole due, and not just its difference from an equal part."""
    return [-due for due in result.dues] if result.dues else result._shown_payments


def _with_payment(bar: list[Segment], end: Fraction, more: Fraction, payment: Fraction) -> Iterator[Segment]:
    """The payment lengthens the bar by `more`. If that is negative, it takes the place of the bar's end."""
    room, label = min(end, end + more), "receives" if payment > 0 else "pays"
    for segment in bar:
        if room > 0:
            yield segment._replace(length=min(segment.length, room))
        room -= segment.length
    if length := more if more > 0 else min(-more, end):
        yield Segment("added" if more > 0 else "taken", label, abs(payment), length)


def _work(result: ResultFields, thinnest: Fraction) -> list[list[Segment]]:
    """Each machine's jobs, dearest first."""
    instance, team = result._problem.instance, result.terms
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
