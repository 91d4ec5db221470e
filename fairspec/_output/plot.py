"""The chart in Matplotlib."""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from fairspec._output.bars import chart_bars, shows_net
from fairspec._output.fields import ResultFields
from fairspec._output.layout import shortened
from fairspec._shared.extras import import_extra
from fairspec._shared.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MONEY = "#2e7d4f"
_SHADES = {
    "job": ("#2b6a99", "#5b93bd"),
    "pooled": ("#66737d",) * 2,
    "busy": ("#8a949c",) * 2,
    "added": (_MONEY,) * 2,
    "taken": ("white",) * 2,
}
_CHARACTERS_ACROSS = 70
_TIME_UNITS = {"hours": 3600, "minutes": 60}


def plot_chart(result: ResultFields, ax: Axes | None) -> Axes:
    if ax is None:
        pyplot = import_extra("matplotlib.pyplot", "plot", "plotting")
        height = min(1.2 + 0.4 * len(result.machines), 16)
        ax = pyplot.figure(figsize=(7.5, height), layout="constrained").add_subplot()
    bars, span = chart_bars(result)
    unit, unit_name = _axis_unit(result, span)
    for row, bar in enumerate(bars):
        widths = [float(segment.length / unit) for segment in bar]
        lefts = list(accumulate(widths, initial=0.0))[:-1]
        shades = [_SHADES[segment.kind][at % 2] for at, segment in enumerate(bar)]
        blocks = ax.barh(
            [row] * len(bar), widths, left=lefts, color=shades or None, edgecolor="white", linewidth=0.5
        )
        for segment, block in zip(bar, blocks, strict=True):
            label, style = printable(segment.label), dict[str, Any](color="white")
            if segment.kind == "taken":
                block.set(hatch="///", edgecolor=_MONEY)
                style = {"color": "black", "backgroundcolor": "white"}
            if len(result.machines) <= 20 and len(label) <= _CHARACTERS_ACROSS * segment.length / span:
                middle = block.get_x() + block.get_width() / 2
                ax.text(middle, row, label, ha="center", va="center", parse_math=False, **style)
    key = ["stripes: taken off by a payment"] * any(each.kind == "taken" for bar in bars for each in bar)
    if not shows_net(result):
        ax.axvline(float(result.bound / unit), color="#b3261e", linestyle="--")
        key.append(f"dashed: the bound, {result._units.amount(result.bound)}")
    names = [shortened(printable(name), 30) for name in result.machines]
    ax.set_yticks(range(len(names)), names, parse_math=False)
    ax.set_ylim(len(names) - 0.5, -0.5)
    scale, meaning = unit_name and f", in {unit_name}", f" ({'; '.join(key)})" * bool(key)
    ax.set_xlabel(f"{result._words.finish}{scale}{meaning}", parse_math=False)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _axis_unit(result: ResultFields, span: Fraction) -> tuple[Fraction | int, str]:
    # Exact costs may lie beyond the range of floats.
    if not 1e-100 < span < 1e100:
        return span, f"units of {result._units.amount(span)}"
    instance = result._problem.instance
    if instance.in_seconds:
        return next(((size, name) for name, size in _TIME_UNITS.items() if span >= 2 * size), (1, "seconds"))
    return 1, instance.currency
