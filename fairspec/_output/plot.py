"""The load chart in Matplotlib."""

from __future__ import annotations

from itertools import accumulate
from typing import TYPE_CHECKING

from fairspec._output.bars import chart_span, stacked_bars
from fairspec._output.fields import ResultFields
from fairspec._output.layout import shortened
from fairspec._shared.extras import import_extra
from fairspec._shared.text import amount_text, printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHADES = ("#2b6a99", "#5b93bd")


def plot_loads(result: ResultFields, ax: Axes | None) -> Axes:
    if ax is None:
        pyplot = import_extra("matplotlib.pyplot", "plot", "plotting")
        height = min(1.2 + 0.4 * len(result.machines), 16)
        ax = pyplot.figure(figsize=(7.5, height), layout="constrained").add_subplot()
    span = chart_span(result)
    # Exact costs may lie beyond the range of floats.
    unit = 1 if 1e-100 < span < 1e100 else span
    for row, bar in enumerate(stacked_bars(result)):
        widths = [float(segment.cost / unit) for segment in bar]
        lefts = list(accumulate(widths, initial=0.0))[:-1]
        ax.barh([row] * len(bar), widths, left=lefts, color=_SHADES, edgecolor="white", linewidth=0.5)
        for segment, left, width in zip(bar, lefts, widths, strict=True):
            if len(result.machines) <= 20 and (room := int(70 * segment.cost / span)) >= 4:
                label = shortened(printable(segment.label), room)
                ax.text(
                    left + width / 2, row, label, color="white", ha="center", va="center", parse_math=False
                )
    ax.axvline(float(result.bound / unit), color="#b3261e", linestyle="--")
    names = [shortened(printable(name), 30) for name in result.machines]
    ax.set_yticks(range(len(names)), names, parse_math=False)
    ax.set_ylim(len(names) - 0.5, -0.5)
    scale = "" if unit == 1 else f", in units of {amount_text(unit)}"
    ax.set_xlabel(
        f"{'value' if result.goods else 'load'}{scale} (dashed: the bound, {amount_text(result.bound)})"
    )
    ax.spines[["top", "right"]].set_visible(False)
    return ax
