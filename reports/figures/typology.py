"""The figures of a comparison by a field: groups against word orders, and their dendrogram."""

import numpy as np
from matplotlib.figure import Figure
from scipy.cluster import hierarchy

from reports.figures.style import BLUE, GREY, NotebookFigure, rendered, styled
from reports.stats.typology import LEAST_CASES, Typology


def orders(found: Typology, field: str) -> Figure:
    shares = 100 * found.shares().T
    values = shares.to_numpy(np.float64)
    figure = NotebookFigure(figsize=(6.8, 1.9 + 0.24 * len(shares)), layout="constrained")
    axes = figure.subplots()
    mesh = axes.pcolormesh(values, cmap="cividis", vmin=0, vmax=100, edgecolors="white", linewidth=0.5)
    for (row, column), share in np.ndenumerate(values):
        text, colour = ("–", GREY) if np.isnan(share) else (f"{share:.0f}", "black" if share > 55 else "white")
        axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", size=7, color=colour, in_layout=False)
    names = [f"{order[1]} of {order[0]}" for order in shares.columns]
    axes.set_xticks(np.arange(len(names)) + 0.5, names, rotation=40, ha="right", rotation_mode="anchor")
    axes.set_yticks(np.arange(len(shares)) + 0.5, shares.index)
    axes.invert_yaxis()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    figure.colorbar(mesh, ax=axes, label="% before the head")
    title = f"The orders that differ most by {field}{_caveat(found)}; – is under {LEAST_CASES} cases"
    figure.suptitle(title, x=0.01, ha="left", fontsize=9)
    return figure


def dendrogram(found: Typology, field: str) -> Figure:
    figure = NotebookFigure(figsize=(5.6, 1.0 + 0.24 * len(found.clustered)), layout="constrained")
    axes = figure.subplots()
    tree = hierarchy.dendrogram(found.linkage, labels=found.clustered, no_plot=True)
    for distances, places in zip(tree["dcoord"], tree["icoord"], strict=True):
        axes.plot(distances, places, color=BLUE, linewidth=1)
    axes.set_yticks(5 + 10 * np.arange(len(found.clustered)), tree["ivl"])  # where SciPy puts the leaves
    axes.set(xlim=(0, None), ylim=(10 * len(found.clustered), 0))
    axes.set_xlabel("Difference of the shares, in percentage points (root mean square)")
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    count = len(found.table.drop_duplicates(["category", "dependent"]))
    figure.suptitle(f"Likeness in {count} word orders, by {field}{_caveat(found)}", x=0.01, ha="left", fontsize=9)
    return figure


def _caveat(found: Typology) -> str:
    return "" if found.table["significant"].any() else " (no difference is significant)"


def figure_files(found: Typology, field: str) -> dict[str, bytes]:
    with styled():
        figures = {"orders": orders(found, field)}
        if found.linkage is not None:
            figures["dendrogram"] = dendrogram(found, field)
    return rendered(figures, ("png", "svg", "pdf"))
