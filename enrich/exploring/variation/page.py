"""variation.html, on which every count opens some of the tokens behind it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from enrich.exploring.variation import wording
from enrich.exploring.variation.conditions import Conditions
from enrich.exploring.variation.study import Study
from reports.figures.variation import UNSURE
from reports.pages.drawing import DrawnHit
from reports.pages.report import embedded
from reports.pages.templates import render_page
from reports.stats.conditions import NEAR_PERFECT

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


def variation_html(conditions: Conditions, effects: pd.DataFrame, figures: Mapping[str, bytes]) -> str:
    study = conditions.study
    examples, titles = _Examples(study), study.variable.titles
    chose = {variant: (study.tokens["variant"] == variant).to_numpy() for variant in study.variants}

    def counted(name: str, among: Any) -> dict[str, Any]:
        among = np.asarray(pd.Series(among).fillna(False), np.bool_)
        cells = {each: examples.link(among & chose[each], f"{name}: {titles[each]}") for each in study.variants}
        return {"name": name, "total": examples.link(among, name), "cells": cells}

    groups = []
    for number, values in study.row_names.head(MOST_ROWS).items():
        name = f"from {values}" if study.width else values
        rates = study.shares[study.shares["group"] == number].set_index("variant").to_dict("index")
        groups.append(counted(name, study.row == number) | {"rates": rates})
    rules: list[dict[str, Any]] = []
    for row, finding in zip(conditions.table().to_dict("records"), conditions.findings, strict=True):
        holds, where = finding.holds, finding.fact.wording
        sides = counted(where, holds), counted(f"Elsewhere than where {where}", ~holds)
        rules.append({"row": row, "with": sides[0], "without": sides[1]})
    largest = study.text.value_counts().head(MOST_ROWS).index.sort_values()
    return render_page(
        "variation.html",
        study=study,
        titles=titles,
        overall=counted("All", np.ones(len(study.tokens), np.bool_)),
        groups=groups,
        all_groups=len(study.row_names),
        intervals=wording.of_intervals(study),
        slopes=list(wording.of_trends(study)),
        weight=[*wording.of_roles(conditions), *wording.of_weight(conditions), *wording.of_own_predictors(conditions)],
        limits=list(wording.of_design(study, effects)),
        rules=[rule for rule in rules if rule["row"]["kind"] != NEAR_PERFECT],
        apart=[rule for rule in rules if rule["row"]["kind"] == NEAR_PERFECT],
        texts=[counted(text, study.text == text) for text in largest],
        all_texts=study.text.nunique(),
        figures=embedded(figures),
        examples=examples.drawn,
        unsure=UNSURE,
    )
