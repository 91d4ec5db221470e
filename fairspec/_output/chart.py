"""The page's chart: a bar for each machine, with its jobs and its payment."""

from fairspec._output.bars import Segment, chart_bars, shows_net
from fairspec._output.fields import ResultFields
from fairspec._output.layout import html_lines, html_text
from fairspec._output.money import receives_or_pays
from fairspec._shared.text import short_text

# No label fits a smaller part of the chart.
_NARROWEST_LABELLED = 1 / 30
_MANY = 15


def chart_title(result: ResultFields) -> str:
    words = result._words
    return (
        f"What each {words.machine} ends up with"
        if shows_net(result)
        else f"Each {words.machine}’s {words.load}"
    )


def chart(result: ResultFields) -> str:
    amount, m = result._units.amount, len(result.machines)
    bars, span = chart_bars(result)

    def block(segment: Segment) -> str:
        label, width = html_text(segment.label), float(segment.length / span)
        return (
            f'<span class="{segment.kind}" style="width:{width:.3%}" '
            f'title="{label}: {html_text(amount(segment.cost))}">'
            f"{f'<i>{label}</i>' * (width > _NARROWEST_LABELLED)}</span>"
        )

    rows = []
    for i, (bar, payment) in enumerate(zip(bars, result._shown_payments, strict=True)):
        blocks = "".join(map(block, bar))
        figure, remark = result.loads[i] + payment * shows_net(result), html_text(_remark(result, i))
        rows.append(
            f'<span class="name">{html_text(result.machines[i])}</span><div class="bar">{blocks}</div>'
            f'<span class="figure">{html_text(amount(figure))}</span>{remark and f"<small>{remark}</small>"}'
        )
    kinds = "chart" + " many" * (m > _MANY) + " bounded" * (not shows_net(result))
    return (
        f'<div class="{kinds}" style="--bound:{float(result.bound / span):.3%}">{"".join(rows)}</div>'
        + html_lines([" ".join(_key(result))], "quiet")
    )


def _remark(result: ResultFields, i: int) -> str:
    """Whatever makes the bar differ from its figure, and the payment."""
    team, amount, facts = result.terms, result._units.amount, []
    if shows_net(result):
        facts.append(f"{result._words.jobs} worth {amount(result.loads[i])}")
    if team.busy and team.busy[i]:
        facts.append(f"{amount(team.busy[i])} on top of that already")
    if team.portions and team.portions[i] != 1:
        counts = f", so it counts as {amount(result._finishes[i])}" * (not shows_net(result))
        facts.append(f"portion {short_text(team.portions[i])}{counts}")
    if money := result._shown_money[i]:
        facts.append(receives_or_pays(result, money))
    return "; ".join(facts)


def _key(result: ResultFields) -> list[str]:
    words, team, goods = result._words, result.terms, result.goods
    adds, takes = ("receive", "pay") if goods else ("pay", "receive")
    key = {
        f"The blue blocks are the {words.jobs}, by what they {'are worth to' if goods else 'cost'} "
        f"that {words.machine}.": True,
        "A pale block is what they had already.": team.busy,
        f"A green block adds what they {adds}, and stripes take off what they {takes}.": any(
            result._shown_payments
        ),
        "Each bar is divided by the portion, so half a portion is drawn twice as long.": team.portions,
        f"The red line is at {result._units.amount(result.bound)}: no {result._rivals} brings the "
        f"{words.extreme} {'above' if goods else 'below'} it.": not shows_net(result),
    }
    return [sentence for sentence, applies in key.items() if applies]
