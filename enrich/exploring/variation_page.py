"""variation.html, on which every count opens some of the tokens behind it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from enrich.exploring.variation import Study
from reports.figures.variation import UNSURE, slope_in_words
from reports.pages.drawing import DrawnHit
from reports.pages.report import embedded
from reports.pages.templates import render_page
from reports.stats.shares import Trend
from treebank.arrays import Bools

EXAMPLES = 4
MOST_ROWS = 80  # of a table


class _Examples:
    """Each token is drawn once, however many counts it stands for."""

    def __init__(self, study: Study) -> None:
        self._batches = [found for batches in study.variable.found.values() for found in batches]
        self._starts = np.cumsum([0, *map(len, self._batches)])
        self._length = study.tokens["length"].to_numpy()
        self._places: dict[int, int] = {}
        self.drawn: list[DrawnHit] = []

    def link(self, tokens: Any, title: str) -> dict[str, object]:
        """Some from all over the corpus, among the shorter half."""
        every = np.flatnonzero(np.asarray(tokens, np.bool_))
        short = every[self._length[every] <= np.median(self._length[every])] if len(every) > 2 * EXAMPLES else every
        chosen = short[np.unique(np.linspace(0, len(short) - 1, min(EXAMPLES, len(short))).astype(int))]
        return {"count": len(every), "title": title, "examples": ",".join(str(self._place(each)) for each in chosen)}

    def _place(self, token: int) -> int:
        if token not in self._places:
            batch = int(np.searchsorted(self._starts, token, "right")) - 1
            self._places[token] = len(self.drawn)
            self.drawn += self._batches[batch].take(np.array([token - self._starts[batch]])).drawn()
        return self._places[token]


def variation_html(
    study: Study,
    rates: pd.DataFrame,
    conditions: tuple[pd.DataFrame, list[Bools]],
    trends: Mapping[str, Trend | None],
    figures: Mapping[str, bytes],
) -> str:
    examples, titles = _Examples(study), study.variable.titles
    chose = {variant: (study.tokens["variant"] == variant).to_numpy() for variant in study.variants}

    def counted(name: str, among: Any) -> dict[str, Any]:
        among = np.asarray(pd.Series(among).fillna(False), np.bool_)
        cells = {each: examples.link(among & chose[each], f"{name}: {titles[each]}") for each in study.variants}
        return {"name": name, "total": examples.link(among, name), "cells": cells}

    groups = []
    by_group: list[tuple[Any, pd.DataFrame]] = (
        list(rates.groupby(rates.columns[0], sort=False)) if study.by else [("all", rates)]
    )
    for group, own in by_group[:MOST_ROWS]:
        name = f"from {group}" if study.width else str(group)
        groups.append(counted(name, study.group == group) | {"rates": own.set_index("variant").to_dict("index")})
    rules = []
    for row, holds in zip(conditions[0].to_dict("records"), conditions[1], strict=True):
        sides = counted(row["condition"], holds), counted(f"Elsewhere than where {row['condition']}", ~holds)
        rules.append({"row": row, "with": sides[0], "without": sides[1]})
    largest = study.text.value_counts().head(MOST_ROWS).index.sort_values()
    span = float(study.value.max() - study.value.min()) if study.is_numeric else 0
    return render_page(
        "variation.html",
        study=study,
        titles=titles,
        overall=counted("All", np.ones(len(study.tokens), np.bool_)),
        groups=groups,
        all_groups=len(rates) // len(study.variants),
        slopes={
            each: (trend, slope_in_words(trend, span) if trend else "")
            for each, trend in trends.items()
            if each in study.drawn
        },
        rules=rules,
        texts=[counted(text, study.text == text) for text in largest],
        all_texts=study.text.nunique(),
        figures=embedded(figures),
        examples=examples.drawn,
        unsure=UNSURE,
    )
