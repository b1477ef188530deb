"""Figures of variation. Each variant has its own marker and line, so that they read in grey."""

from collections.abc import Mapping
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from reports.figures.style import BLUE, GREY, ORANGE, NotebookFigure, styled
from reports.stats.shares import Trend
from reports.stats.slopes import GroupTrends

_LOOKS = [(BLUE, "o", "-"), (ORANGE, "s", "--"), ("#009E73", "^", ":"), ("#CC79A7", "D", "-."), ("black", "v", "-")]
_LOOKS += [("#E69F00", "P", "--"), ("#56B4E9", "X", ":")]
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
        said = "a complete change, of unknown speed" if trend.separated else slope_in_words(trend, np.ptp(value))
        axes.plot(values, fitted, color="black", linewidth=1.2, label=said)
    if trend and not trend.separated:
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


def curves_by_group(
    texts: pd.DataFrame, trends: Mapping[str, GroupTrends], field: str, titles: Mapping[str, str]
) -> Figure:
    """A panel for each of `titles`, with a curve for each group over the values that it has."""
    with styled():
        figure = NotebookFigure(figsize=(6.3, 4.2 * len(titles)), layout="constrained")
        for axes, variant in zip(figure.subplots(len(titles), squeeze=False)[:, 0], titles, strict=True):
            _curves(axes, texts[texts["variant"] == variant], trends[variant])
            axes.set(
                xlabel=field, ylabel="Share of the tokens", title=titles[variant], ylim=(0, min(1, axes.get_ylim()[1]))
            )
            axes.yaxis.set_major_formatter(PercentFormatter(1))
    return figure


def _curves(axes: Axes, texts: pd.DataFrame, groups: GroupTrends) -> None:
    area, span = 260 / texts["total"].max(), np.ptp(texts["value"].to_numpy(float))

    def dots(own: pd.DataFrame, colour: str, marker: str) -> None:
        share, size = own["count"] / own["total"], 3 + area * own["total"]
        axes.scatter(
            own["value"].to_numpy(float), share, size, colour, marker=marker, alpha=0.4, linewidth=0, clip_on=False
        )

    fitted = {group: trend for group, trend in groups.trends.items() if trend}
    for place, (group, trend) in enumerate(fitted.items()):
        (colour, marker, line), own = _LOOKS[place % len(_LOOKS)], texts[texts["group"] == group]
        dots(own, colour, marker)
        values = np.linspace(own["value"].min(), own["value"].max(), 100)
        said = "a complete change" if trend.separated else slope_in_words(trend, span)
        axes.plot(values, trend.curve(values)[0], color=colour, linestyle=line, linewidth=1.4)
        axes.plot([], [], color=colour, linestyle=line, marker=marker, markersize=4, label=f"{str(group)[:30]}: {said}")
    others = texts[~texts["group"].isin(list(fitted))]
    if len(others):
        dots(others, GREY, "h")
        axes.plot([], [], "h", color=GREY, markersize=4, label="groups with too few texts for a curve")
    test = "" if np.isnan(groups.p) else f" Test of equal slopes: p = {groups.p:.2g}."
    title = f"A mark is a text, and its area its tokens.{test}"
    axes.legend(
        loc="upper left", bbox_to_anchor=(-0.08, -0.16), frameon=False, fontsize=7, title=title, alignment="left"
    )


def effects_figure(effects: pd.DataFrame, titles: Mapping[str, str]) -> Figure:
    """A panel for each variant, with a row for each term."""
    panels = {variant: own.head(MOST_ROWS) for variant, own in effects.groupby("variant", sort=False)}
    heights = [0.9 + 0.27 * len(own) for own in panels.values()]
    with styled():
        figure = NotebookFigure(figsize=(6.3, 0.3 + sum(heights)), layout="constrained")
        every = figure.subplots(len(panels), squeeze=False, height_ratios=heights)[:, 0]
        for axes, (variant, own) in zip(every, panels.items(), strict=True):
            estimate, low, high = (own[name] * own["step"] for name in ("estimate", "low", "high"))
            rows = np.arange(len(own))
            axes.axvline(0, color=GREY, linewidth=0.6)
            for kind, (colour, marker, _) in zip(("within texts", "between texts"), _LOOKS, strict=False):
                shown = (own["compares"] == kind).to_numpy()
                faces = np.where(own["separated"][shown], "white", colour)
                axes.hlines(rows[shown], low[shown], high[shown], color=colour, linewidth=1)
                axes.scatter(estimate[shown], rows[shown], 22, faces, marker=marker, edgecolor=colour, zorder=3)
                if axes is every[0] and (effects["compares"] == kind).any():
                    axes.plot([], [], marker=marker, color=colour, markersize=4, label=kind)
            axes.set_yticks(rows, [fill(meaning, 52, max_lines=2) for meaning in own["meaning"]])
            hollow = "\nHollow: no exception, so the size is unknown" * bool(own["separated"].any())
            axes.set(ylim=(len(own) - 0.4, -0.6), xlabel=f"Log odds, with 95% interval{hollow}")
            reach = np.abs(estimate).max() + 4  # an interval without a useful end runs off the figure
            axes.set_xlim(max(-reach, min(0, low.min()) - 0.2), min(reach, max(0, high.max()) + 0.2))
            _arrows_at_cuts(axes, low, high, np.where(own["compares"] == "within texts", BLUE, ORANGE).tolist())
            axes.set_title(fill(f"In favour of: {titles[str(variant)]}", 48))
        figure.legend(loc="outside lower right", frameon=False, ncols=2)
    return figure


def _arrows_at_cuts(axes: Axes, low: "pd.Series[float]", high: "pd.Series[float]", colours: list[str]) -> None:
    left, right = axes.get_xlim()
    for is_cut, edge, arrow in ((low < left, left, "<"), (high > right, right, ">")):
        for row in np.flatnonzero(is_cut).tolist():
            axes.plot(edge, row, marker=arrow, color=colours[row], markersize=5, clip_on=False, scalex=False)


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
