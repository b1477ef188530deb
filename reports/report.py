"""report.html: the overview and the summary tables. The drill-down is drawn by `web/report.js`."""

import base64
from collections.abc import Mapping
from typing import Any

import pandas as pd

from reports.pages import render_page
from reports.statistics import SUMMARIES, RunTables

HIGHLIGHTS = 7


def _highlights(ranked: pd.DataFrame) -> pd.DataFrame:
    """The top of a ranking, with at most one property on any pair of children and two on a category."""
    pairs = [" ".join(sorted(pair)) for pair in zip(ranked["a"], ranked["b"], strict=True)]
    distinct = ranked.assign(pair=pairs).drop_duplicates(["category", "pair"])
    return distinct.groupby("category", sort=False).head(2).head(HIGHLIGHTS)


def embedded(files: Mapping[str, bytes]) -> dict[str, str]:
    """The SVG files as addresses for an `<img>`, by their names without the ending."""
    vectors = {name.removesuffix(".svg"): content for name, content in files.items() if name.endswith(".svg")}
    return {name: "data:image/svg+xml;base64," + base64.b64encode(svg).decode() for name, svg in vectors.items()}


def report_html(
    tables: RunTables,
    summaries: Mapping[str, pd.DataFrame],
    granularity: pd.DataFrame,
    summary: Mapping[str, Any],
    figures: Mapping[str, bytes],
    data: str,
) -> str:
    properties = tables.properties
    ranked = properties.assign(upheld=properties["support"] - properties["exceptions"])
    ranked = ranked.sort_values("upheld", ascending=False, kind="stable")
    telling = ranked[~ranked["type"].isin(["constituency", "exclusion", "uniqueness"]) & (ranked["satisfied"] > 0)]
    strong = properties[properties["strong"]]
    return render_page(
        "report.html",
        summary=summary,
        types=tables.types,
        strongest=_highlights(telling),
        broken=_highlights(ranked[ranked["violated"] > 0]),
        tables={name: (title, summaries[name]) for name, (title, _) in SUMMARIES.items()},
        strong={(row["category"], row["property"]): row for row in strong.to_dict("records")},
        granularity=granularity,
        figures=embedded(figures),
        data=data,
    )
