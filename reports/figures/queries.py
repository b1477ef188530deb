"""Figures of a query's tables: counts, rates with their intervals, and the words that a pattern attracts."""

from collections.abc import Sequence
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from reports.figures.style import BLUE, GREY, ORANGE, NotebookFigure, styled
from treebank.errors import EnrichError

MOST_ROWS = 70
MOST_PANELS, ABREAST = 24, 4
ATTRACTED, REPELLED = 20, 10
_WIDTH, _ROW = 6.3, 0.17  # inches


def frequencies(
    table: pd.DataFrame, by: Sequence[str], patterns: Sequence[str], has_rates: bool, title: str, note: str
) -> Figure:
    """Bars of counts, or dots of rates; a panel for each of `patterns`. Rates by a number run along it."""
    if len(patterns) > MOST_PANELS:
        raise EnrichError(f"a figure has room for {MOST_PANELS} patterns, not {len(patterns)}. Save a table instead.")
    labels = [_label(row) for row in table.iloc[:, : len(by)].to_numpy(object)]
    along = has_rates and len(by) == 1 and len(table) > 2 and pd.api.types.is_any_real_numeric_dtype(table[by[0]])
    along = along and not table[by[0]].hasnans
    if not along and len(table) > MOST_ROWS:
        note = f"The first {MOST_ROWS} of {len(table):,} rows. {note}"
        table, labels = table.head(MOST_ROWS), labels[:MOST_ROWS]
    names = list(patterns) or [""]
    if has_rates and any(_reach(table, name) for name in names):
        note += " The longest intervals run beyond the axis."
    abreast = 1 if along else min(ABREAST, len(names))
    tiers = -(-len(names) // abreast)
    with styled():
        figure = _framed(tiers * (2.2 if along else 0.7 + _ROW * len(table)), title, note)
        panels = figure.subplots(tiers, abreast, squeeze=False, sharey=not along).ravel()
        for axes, name in zip(panels, names, strict=False):
            axes.set_title(fill(name, 80 // abreast))
            if along:
                _rates(axes, table, name, table[by[0]].to_numpy(float), upright=True)
                axes.set(xlabel=by[0], ylabel="Hits per million words")
                axes.xaxis.set_major_locator(MaxNLocator(integer=pd.api.types.is_integer_dtype(table[by[0]])))
                continue
            if has_rates:
                _rates(axes, table, name, np.arange(len(table), dtype=float), upright=False)
            else:
                axes.barh(range(len(table)), table[name] if name else table.iloc[:, -1], color=BLUE)
            _name_rows(axes, labels)
            axes.set_xlabel("Per million words" if has_rates else "Hits")
            axes.set_xlim(0, max(1, axes.get_xlim()[1]))
            axes.xaxis.set_major_locator(MaxNLocator(6 if abreast == 1 else 2, integer=True))
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        if not along:
            panels[0].set_ylabel(", ".join(by))
        for axes in panels[len(names) :]:
            axes.remove()
    return figure


def _rates_of(table: pd.DataFrame, pattern: str) -> list[np.ndarray]:
    prefix = f"{pattern}_" if pattern else ""
    return [np.asarray(table[prefix + name], float) for name in ("per_million", "low", "high")]


def _reach(table: pd.DataFrame, pattern: str) -> float | None:
    """Where the axis must end if whole intervals would press all dots against zero."""
    rate, _, high = (np.nanmax(column, initial=0) for column in _rates_of(table, pattern))
    return 2 * rate if high > 4 * rate > 0 else None


def _rates(axes: Axes, table: pd.DataFrame, pattern: str, places: np.ndarray, upright: bool) -> None:
    rate, low, high = _rates_of(table, pattern)
    faces = np.where(table["texts"] > 1, BLUE, "white").tolist()
    (axes.vlines if upright else axes.hlines)(places, low, high, color=BLUE, linewidth=0.9)
    x, y = (places, rate) if upright else (rate, places)
    axes.scatter(x, y, 16, facecolors=faces, edgecolors=BLUE, zorder=3, clip_on=False)
    axes.grid(axis="y", color="#eeeeee")
    axes.set_axisbelow(True)
    (axes.set_ylim if upright else axes.set_xlim)(0, _reach(table, pattern))
    if upright:
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def attractions(table: pd.DataFrame, title: str, note: str) -> Figure:
    """The two ends of the ranking."""
    attracted, repelled = (table[table["direction"] == each] for each in ("attracted", "repelled"))
    shown = pd.concat([attracted.head(ATTRACTED), repelled.tail(REPELLED)])
    signs = np.where(shown["direction"] == "attracted", 1, -1)
    counts = [f"{seen:,} / {due:,.2f}" for seen, due in zip(shown["observed"], shown["expected"], strict=True)]
    if len(shown) < len(table):
        note = f"The strongest {len(shown)} of {len(table):,} words; none that is unclear. {note}"
    with styled():
        figure = _framed(0.7 + _ROW * max(4, len(shown)), title, note)
        axes = figure.subplots()
        axes.barh(range(len(shown)), signs * shown["g2"], color=np.where(signs > 0, BLUE, ORANGE).tolist())
        axes.axvline(0, color="black", linewidth=0.6)
        _name_rows(axes, [_label([word]) for word in shown.iloc[:, 0]])
        axes.set(xlabel="G²: repelled to the left, attracted to the right", ylabel=table.columns[0])
        axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):,g}")
        right = axes.secondary_yaxis("right")
        right.set_yticks(range(len(shown)), counts, color=GREY)
        right.set_ylabel("observed / expected", color=GREY)
    return figure


def _framed(height: float, title: str, note: str) -> Figure:
    title, note = fill(title, 85, max_lines=3), fill(note, 115)
    lines = len(title.splitlines()) + len(note.splitlines())
    figure = NotebookFigure(figsize=(_WIDTH, height + 0.2 + 0.15 * lines), layout="constrained")
    figure.suptitle(title, x=0.01, ha="left", fontsize=9)
    if note:
        figure.supxlabel(note, x=0.01, ha="left", fontsize=7, color=GREY)
    return figure


def _name_rows(axes: Axes, labels: list[str]) -> None:
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(max(1, len(labels)) - 0.4, -0.6)


def _label(values: Sequence[object]) -> str:
    label = ", ".join("(none)" if value is None or value != value else str(value) for value in values) or "all"
    return label if len(label) <= 40 else f"{label[:19]}…{label[-20:]}"
