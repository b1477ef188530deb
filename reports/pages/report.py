"""report.html: the overview and the summary tables. The drill-down is drawn by `web/report.js`."""

import base64
from collections.abc import Mapping
from typing import Any

import pandas as pd

from reports.pages.overview import Overview
from reports.pages.templates import render_page
from reports.summaries import SUMMARIES, RunTables
from treebank.sentence import DEPENDENCIES


def embedded(files: Mapping[str, bytes]) -> dict[str, str]:
    """The SVG files as addresses for an `<img>`, by their names without the ending."""
    vectors = {name.removesuffix(".svg"): content for name, content in files.items() if name.endswith(".svg")}
    return {name: "data:image/svg+xml;base64," + base64.b64encode(svg).decode() for name, svg in vectors.items()}


def report_html(
    tables: RunTables,
    overview: Overview,
    summaries: Mapping[str, pd.DataFrame],
    granularity: pd.DataFrame,
    summary: Mapping[str, Any],
    figures: Mapping[str, bytes],
    data: str,
) -> str:
    properties = tables.properties
    strong = properties[properties["strong"]]
    of_words = summary["tagset"] == DEPENDENCIES
    titles = {name: title for name, (title, _) in SUMMARIES.items()}
    if of_words:
        titles["phrases-by-category"] = "Words, relations and rules by UPOS"
    return render_page(
        "report.html",
        summary=summary,
        of_words=of_words,
        unit="word" if of_words else "phrase",
        types=tables.types,
        overview=overview,
        tables={name: (title, summaries[name]) for name, title in titles.items()},
        strong={(row["category"], row["property"]): row for row in strong.to_dict("records")},
        granularity=granularity,
        figures=embedded(figures),
        data=data,
    )
