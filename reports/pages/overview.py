"""What the report's first screen shows a linguist who meets the corpus for the first time."""

import pandas as pd

from induction.grammar import Grammar
from reports.fields import FieldLayout
from reports.orders import Order, Orders, listed, shifts
from reports.pages.templates import is_about_marks
from reports.summaries import RunTables

CATEGORIES, DEPENDENTS, HIGHLIGHTS = 3, 6, 5
FREE = 0.15  # an order is free if the rarer side has this share
UNSURE = 20


class Overview:
    def __init__(self, tables: RunTables, orders: Orders, fields: FieldLayout, grammar: Grammar) -> None:
        self.untried = _untried(grammar)
        self._orders, self.unsure = orders, UNSURE
        every = listed(orders)
        by_category: dict[str, list[Order]] = {}
        for order in every:
            by_category.setdefault(order.category, []).append(order)
        ranked = sorted(by_category.items(), key=lambda item: -sum(order.total for order in item[1]))
        self.main = [(name, own[:DEPENDENTS]) for name, own in ranked[: 2 * CATEGORIES]]
        free = (order for order in every if FREE <= order.share <= 1 - FREE and order.total >= UNSURE)
        self.free = list(free)[:HIGHLIGHTS]
        self.has_fields = bool(orders.by_text)
        self.shifts = shifts(orders, fields)[: 2 * HIGHLIGHTS] if self.has_fields else []

        properties = tables.properties
        properties = properties.assign(upheld=properties["support"] - properties["exceptions"])
        properties = properties.sort_values("upheld", ascending=False, kind="stable")
        marks, broken = is_about_marks(properties), properties["violated"] > 0
        telling = ~properties["type"].isin(["constituency", "exclusion", "uniqueness"]) & (properties["satisfied"] > 0)
        self.strongest = _highlights(properties[telling & ~marks])
        self.broken, self.broken_marks = (
            _highlights(properties[broken & ~marks]),
            _highlights(properties[broken & marks]),
        )

    def heads(self, category: str) -> list[str]:
        """Its commonest head categories."""
        return [head for (name, head), _ in self._orders.heads.most_common() if name == category][:4]


def _untried(grammar: Grammar) -> list[str]:
    """The lexical types that this corpus would support, and that were not asked for."""
    scheme = grammar.settings.granularity.scheme
    features = set(scheme.feature_names)
    supported = {
        "valency": grammar.words >= 10_000,
        "government": bool(features & {"case", "mood"}),
        "agreement": bool(features),
        "coindex": "-NONE-" in grammar.tags or scheme.heads == "historical",
    }
    return [name for name, is_supported in supported.items() if is_supported and name not in grammar.settings.types]


def _highlights(ranked: pd.DataFrame) -> pd.DataFrame:
    """The top of a ranking, with at most one property on any pair of children and two on a category."""
    pairs = [" ".join(sorted(pair)) for pair in zip(ranked["a"], ranked["b"], strict=True)]
    distinct = ranked.assign(pair=pairs).drop_duplicates(["category", "pair"])
    return distinct.groupby("category", sort=False).head(2).head(HIGHLIGHTS)
