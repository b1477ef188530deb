"""Figures of variation. Each variant has its own marker and line, so that they read in grey."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from reports.figures.style import BLUE, GREY, ORANGE, NotebookFigure, styled
from reports.stats.shares import Trend

_LOOKS = [(BLUE, "o", "-"), (ORANGE, "s", "--"), ("#009E73", "^", ":"), ("#CC79A7", "D", "-."), ("black", "v", "-")]
MOST_ROWS = 40
UNSURE = 20  # tokens, below which a share is drawn hollow


def slope_in_words(trend: Trend, span: float) -> str:
    """Per a round step of the field, such as 100 years."""
    step = 10.0 ** np.floor(np.log10(span))
    low, high = trend.interval
    return f"{trend.slope * step:+.2f} log odds per {step:g} (95%: {low * step:+.2f} to {high * step:+.2f})"


def over_values(
    texts: pd.DataFrame, trends: Mapping[str, Trend | None], field: str, titles: Mapping[str, str]
) -> Figure:
    """A panel for each of `trends`, with a dot for each text, whose area is its count."""
    with styled():
        figure = NotebookFigure(figsize=(6.3, 3.7 * len(trends)), layout="constrained")
        panels = figure.subplots(len(trends), squeeze=False)[:, 0]
        for axes, (variant, trend) in zip(panels, trends.items(), strict=True):
            _dots_and_curve(axes, texts[texts["variant"] == variant], trend)
            axes.set(xlabel=field, ylabel="Share of the tokens", title=titles[variant])
    return figure


def _dots_and_curve(axes: Axes, texts: pd.DataFrame, trend: Trend | None) -> None:
    value, total = texts["value"].to_numpy(float), texts["total"].to_numpy()
    share, area = texts["count"] / total, 260 / total.max()
    axes.scatter(value, share, area * total, facecolor="#0072B255", edgecolor=BLUE, linewidth=0.6, clip_on=False)
    top = share.max()
    if trend:
        values = np.linspace(value.min(), value.max(), 100)
        fitted, low, high = trend.curve(values)
        axes.plot(values, fitted, color="black", linewidth=1.2, label=slope_in_words(trend, np.ptp(value)))
        axes.fill_between(values, low, high, color="black", alpha=0.1, linewidth=0, label="95% interval of the curve")
        top = max(top, high.max())
    largest = 10 ** int(np.log10(total.max()))
    for size in sorted({max(1, largest // 10), largest}):
        axes.scatter(
            [],
            [],
            area * size,
            facecolor="#0072B255",
            edgecolor=BLUE,
            linewidth=0.6,
            label=f"a text with {size:,} tokens",
        )
    axes.set_ylim(0, min(1, max(0.02, 1.08 * top)))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="upper left", bbox_to_anchor=(-0.08, -0.16), ncols=2, frameon=False, fontsize=7, labelspacing=0.9)


def by_group(rates: pd.DataFrame, field: str, titles: Mapping[str, str]) -> Figure:
    """Shares with their intervals, for the variants in `titles`. The first column of `rates` is the group."""
    totals = rates.groupby(rates.columns[0], sort=False)["total"].first()
    shown = totals[totals.index.isin(totals.nlargest(MOST_ROWS).index)]
    with styled():
        figure = NotebookFigure(figsize=(6.3, 1.2 + len(shown) * (0.12 + 0.1 * len(titles))), layout="constrained")
        axes = figure.subplots()
        for place, (variant, title) in enumerate(titles.items()):
            colour, marker, _ = _LOOKS[place % len(_LOOKS)]
            own = rates[rates["variant"] == variant].set_index(rates.columns[0]).loc[shown.index]
            rows = np.arange(len(own)) + 0.7 * ((place + 0.5) / len(titles) - 0.5)
            axes.hlines(rows, own["low"], own["high"], color=colour, linewidth=1)
            faces = [colour if total >= UNSURE else "white" for total in own["total"]]
            axes.scatter(own["share"], rows, 22, faces, marker=marker, edgecolor=colour, zorder=3, clip_on=False)
            axes.plot([], [], marker=marker, color=colour, markersize=4, label=title)
        axes.set_yticks(range(len(shown)), [f"{str(group)[:30]}  (n = {total:,})" for group, total in shown.items()])
        axes.set(ylim=(len(shown) - 0.4, -0.6), xlim=(0, None), ylabel=field)
        axes.set_xlim(right=min(1, axes.get_xlim()[1]))
        cut = f"; the largest {len(shown)} of {len(totals)} groups" if len(shown) < len(totals) else ""
        axes.set_xlabel(f"Share, with 95% interval; hollow below {UNSURE} tokens{cut}")
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.grid(axis="x", color=GREY, alpha=0.2)
        figure.legend(loc="outside upper left", frameon=False, ncols=min(3, len(titles)))
    return figure
