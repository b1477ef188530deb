"""The figures of a run's report."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from reports.figures.style import BLUE, GREY, ORANGE, NotebookFigure, rendered, styled
from reports.summaries import RunTables, totals, without_trivial, word_order

SURE = 100  # phrases, from which a share gets its full colour


def _bars(axes: Axes, labels: Sequence[str], values: Sequence[float], title: str, colour: str = BLUE) -> None:
    """Bars with their numbers written out, so that the smallest can be read beside the largest."""
    bars = axes.barh(range(len(labels)), values, color=colour, height=0.7)
    axes.bar_label(bars, [f"{value:,.0f}" for value in values], padding=2, fontsize=7)
    axes.set(title=title, xticks=[], xlim=(0, 1.35 * max([*values, 1])), ylim=(max(len(labels), 1) - 0.4, -0.6))
    axes.set_yticks(range(len(labels)), labels)
    axes.tick_params(length=0)
    axes.spines["bottom"].set_visible(False)
    if not labels:
        axes.text(0.5, 0.5, "n/a", transform=axes.transAxes, ha="center", color=GREY)


def _panels(rows: int, columns: int, bars: int, width: float = 6.8) -> tuple[Figure, list[Axes]]:
    figure = NotebookFigure(figsize=(width, rows * (0.45 + 0.16 * max(bars, 3)) + 0.25), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def categories(run: RunTables, _: str) -> Figure:
    """Phrases by category, in as many columns as keep the labels readable."""
    shown = run.categories[run.categories["phrases"] > 0]
    most = 120
    title = "Words by UPOS, log scale" if run.of_words else "Phrases by category, log scale"
    title += f" (the commonest {most} of {len(shown)})" if len(shown) > most else ""
    names, counts = shown["category"].tolist()[:most], shown["phrases"].tolist()[:most]
    columns = 1 + (len(names) > 16) + (len(names) > 70)
    height = -(-len(names) // columns)
    figure, panels = _panels(1, columns, height)
    for number, axes in enumerate(panels):
        part = slice(number * height, (number + 1) * height)
        _bars(axes, names[part], counts[part], "")
        axes.set(xscale="log", xlim=(0.7, 2 * max([*counts, 1]) ** 1.25), xticks=[], ylim=(max(height, 1) - 0.4, -0.6))
        axes.minorticks_off()
    figure.suptitle(title, x=0.01, ha="left", fontsize=9)
    return figure


def types(run: RunTables, _: str) -> Figure:
    """The paper's figure 4. Satisfied exclusions would dwarf the rest, so they get a number and no bar."""
    table = totals(run)
    figure, (left, middle, right) = _panels(1, 3, len(table))
    names = table["type"].tolist()
    for axes, column, title in ((left, "properties", "Properties"), (middle, "satisfied", "Satisfied verdicts")):
        _bars(axes, names, table[column].where(table["type"] != "exclusion", 0).tolist(), title)
        if "exclusion" in names:
            row = names.index("exclusion")
            axes.texts[row].set(text=f"{table[column][row]:,} (not drawn)", color=GREY)
    _bars(right, names, table["violated"].tolist(), "Violated verdicts", ORANGE)
    for axes in (middle, right):
        axes.tick_params(labelleft=False)
    return figure


def properties(run: RunTables, category: str) -> Figure:
    """The paper's figure 5: a category's most often satisfied properties. Strong ones are filled."""
    own = run.properties[(run.properties["category"] == category) & (run.properties["satisfied"] > 0)]
    own = without_trivial(own)
    most = 12
    figure, panels = _panels(1, 3, most + 1)
    for axes, kind in zip(panels, ("uniqueness", "linearity", "requirement"), strict=True):
        ranked = own[own["type"] == kind].sort_values("satisfied", ascending=False, kind="stable")
        top = ranked.head(most)
        labels = [
            text if len(text) < 26 else f"{text[:24]}…" for text in top["a" if kind == "uniqueness" else "property"]
        ]
        cut = f"\n{len(top)} of {len(ranked)}"
        _bars(axes, labels, top["satisfied"].tolist(), kind.capitalize() + cut)
        axes.set_ylim(most - 0.4, -0.6)
        for bar, strong in zip(axes.patches, top["strong"], strict=True):
            bar.set(facecolor=BLUE if strong else "white", edgecolor=BLUE, linewidth=0.6)
    title = f"{category or 'No category'}: {run.unit}s that satisfy each property (filled bars are strong)"
    figure.suptitle(title, x=0.01, ha="left", fontsize=9)
    return figure


def order(run: RunTables, category: str) -> Figure:
    names, before, total = word_order(run.rules[run.rules["category"] == category])
    figure = NotebookFigure(figsize=(5.6, 4.8), layout="constrained")
    axes = figure.subplots()
    place, children = ("around", "relations") if run.of_words else ("in", "children")
    cut = f" (the commonest {len(names)} of {total} {children})" if total > len(names) else ""
    figure.suptitle(f"Word order {place} {category or 'n/a'}{cut}", x=0.01, ha="left", fontsize=9)
    both = before + before.T
    share = np.ma.masked_where(both == 0, 100 * before / np.maximum(both, 1))  # type: ignore[no-untyped-call, unused-ignore]
    if not both.any():
        axes.text(0.5, 0.5, f"n/a: no two different {children} occur together", ha="center", color=GREY)
        axes.set_axis_off()
        return figure
    sure = np.clip(np.log(np.maximum(both, 1)) / np.log(SURE), 0.15, 1)
    mesh = axes.pcolormesh(share, cmap="cividis", vmin=0, vmax=100, edgecolors="white", linewidth=0.5, alpha=sure)
    for a, b in zip(*np.nonzero(both), strict=True):
        colour = "black" if share[a, b] > 55 or sure[a, b] < 0.6 else "white"
        count = f"{both[a, b]}" if both[a, b] < 1000 else f"{both[a, b] / 1000:.0f}k"
        cell = f"{share[a, b]:.0f}\n({count})"
        axes.text(b + 0.5, a + 0.5, cell, ha="center", va="center", size=5, color=colour, in_layout=False)
    axes.set_xticks(np.arange(len(names)) + 0.5, names, rotation=90)
    axes.set_yticks(np.arange(len(names)) + 0.5, names)
    axes.invert_yaxis()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    label = (
        f"% of the {run.unit}s with both (in brackets) in which\nthe row comes first; faded below {SURE} {run.unit}s"
    )
    figure.colorbar(ScalarMappable(mesh.norm, "cividis"), ax=axes, shrink=0.7, label=label)
    return figure


def granularity(table: pd.DataFrame) -> Figure:
    with styled():
        figure, panels = _panels(1, 3, 3)
        for axes, column in zip(panels, ("categories", "rules", "properties"), strict=True):
            known = table.dropna(subset=[column])
            _bars(axes, known["granularity"].tolist(), known[column].tolist(), column.capitalize())
    return figure


FIGURES: dict[str, Callable[[RunTables, str], Figure]] = {
    "categories": categories,
    "types": types,
    "properties": properties,
    "word-order": order,
}


def default_category(run: RunTables) -> str:
    """VP, as in the paper, or VERB, if it is common; else the commonest category."""
    names = run.categories["category"].tolist()
    verbal, common = ("VERB", names) if run.of_words else ("VP", names[:5])
    return verbal if verbal in common else str(names[0]) if names else ""


def draw(name: str, run: RunTables, category: str | None = None) -> Figure:
    with styled():
        return FIGURES[name](run, category or default_category(run))


def figure_files(run: RunTables, levels: pd.DataFrame) -> dict[str, bytes]:
    """Every figure of the report, by the name of its file."""
    return rendered({name: draw(name, run) for name in FIGURES} | {"granularity": granularity(levels)}, ("png", "svg"))
