"""The tokens of a variable with their texts and fields, and how the shares of its variants differ by those."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from enrich.exploring.variation.tokens import Variable, token_table
from enrich.exploring.view import View
from reports.stats.shares import Trend, fit_trend, shares_by_group
from reports.stats.slopes import GroupTrends, trends_by_group
from reports.stats.within_texts import STRETCHES
from treebank.arrays import Ints
from treebank.errors import EnrichError, log, plural
from treebank.memo import lazy

_OF_RATES = ["variant", "count", "total", "share", "low", "high"]


class Study:
    """Rows of `tokens` are the variable's hits, one variant after another. `split` is the second field of `by`."""

    def __init__(
        self, view: View, variable: Variable, by: Sequence[str], width: float | None, unit: str | None = None
    ) -> None:
        self.view, self.variable, self.width, self.unit_field = view, variable, width, unit
        self.by_fields = self._checked(by)
        self.by, self.split = [*self.by_fields, None, None][:2]
        self.tokens = token_table(variable)
        if self.tokens.empty:
            raise EnrichError("no variant has a hit, so there is nothing to count.")
        self.is_numeric = self.has_numbers(self.by)
        self.text = self._texts()
        self.value: pd.Series[Any] = self.field(self.by) if self.by else pd.Series("all", index=self.tokens.index)
        if self.split:
            self.value = self.value.where(self.field(self.split).notna())
        self.group = self._binned()
        self.lacking = int(self.value.isna().sum())
        self.lacked = " or ".join(name for name in self.by_fields if self.field(name).isna().any())
        if self.lacking == len(self.tokens):
            raise EnrichError(f"no hit has a value for {' and '.join(self.by_fields)}.")
        if self.lacking:
            log.warning("%s without a value for %s left out of the shares.", plural(self.lacking, "hit"), self.lacked)
        self.variants = list(variable.found)
        self.drawn = self.variants[:1] if len(self.variants) == 2 else self.variants  # of two, one tells all

    def has_numbers(self, name: str | None) -> bool:
        return name in self.view.fields.types and self.view.fields.has_numbers(name or "")

    def _checked(self, by: Sequence[str]) -> list[str]:
        """A numeric field comes first, since curves run along it."""
        if len(by) > 2 or len(set(by)) < len(by):
            raise EnrichError("--by takes one field, or two different ones: the second splits the tokens into groups.")
        if self.width is not None and (not by or not self.width > 0):
            raise EnrichError("--bin is a width above 0, and needs --by with a numeric field.")
        ordered = sorted(by, key=lambda name: not self.has_numbers(name))
        for name in ordered:
            if name != "file":
                self.view.fields.check(name, as_number=self.width is not None and name == ordered[0])
            elif self.width is not None and name == ordered[0]:
                raise EnrichError("--bin needs --by with a numeric field, and file is none.")
        if self.unit_field not in (None, "file", *self.view.fields.types):
            self.view.fields.check(self.unit_field or "")
        return ordered

    def field(self, name: str) -> "pd.Series[Any]":
        is_renamed = f"{name}_field" in self.tokens and name in self.view.fields.types
        return self.tokens[f"{name}_field" if is_renamed else name]

    def _texts(self) -> "pd.Series[Any]":
        """A text is a file, or a document in one; or a value of the unit's field."""
        texts = self.tokens["file"]
        if "doc" in self.view.fields.types:
            texts = texts + (" " + self.field("doc").astype("string")).fillna("")
        if not self.unit_field:
            return texts
        units = self.field(self.unit_field)
        if units.isna().all():
            raise EnrichError(f"no hit has a value for {self.unit_field}.")
        if lacking := int(units.isna().sum()):
            log.warning("%s no %s, so the file serves.", plural(lacking, "hit has", "hits have"), self.unit_field)
        return units.convert_dtypes().astype("string").fillna(texts)

    def _binned(self) -> "pd.Series[Any]":
        if self.width is None:
            return self.value
        edges = (np.floor((self.value.astype(float) / self.width).round(9)) * self.width).round(9)
        return pd.Series(edges.astype("Int64") if float(self.width).is_integer() else edges)

    @lazy
    def in_order(self) -> Ints:
        """The tokens as they follow each other in their files."""
        hits = np.concatenate([found.rows for own in self.variable.found.values() for found in own])
        files = pd.factorize(self.tokens["file"], sort=True)[0]
        return np.lexsort([hits, self.tokens["sentence"].to_numpy(), files])

    def _cells(self, variant: str, **keys: "pd.Series[Any]") -> pd.DataFrame:
        frame = pd.DataFrame({**keys, "count": self.tokens["variant"] == variant})
        return frame.groupby(list(keys))["count"].agg(count="sum", total="size").reset_index()

    def _texts_or_stretches(self) -> "pd.Series[Any]":
        if self.text.nunique() > 1:
            return self.text
        sentences = self.tokens.groupby(["file", "sentence"]).ngroup()
        return pd.Series(sentences * STRETCHES // (sentences.max() + 1))

    @lazy
    def keys(self) -> pd.DataFrame:
        """Each token's values for the rows of `rates`."""
        keys = {self.by or "all": self.group} | ({self.split: self.field(self.split)} if self.split else {})
        return pd.DataFrame(keys).convert_dtypes()

    @lazy
    def row(self) -> "pd.Series[Any]":
        """The number of each token's group, in the order of `rates`; missing if it has none."""
        numbers = self.keys.groupby(list(self.keys)).ngroup()
        return numbers.where(numbers >= 0)

    @lazy
    def row_names(self) -> "pd.Series[str]":
        return self.keys.groupby(self.row).first().astype(str).agg(", ".join, axis=1)

    @lazy
    def shares(self) -> pd.DataFrame:
        """`rates`, with the number of each `group` in place of its fields."""
        texts = self._texts_or_stretches()
        parts = [
            shares_by_group(self._cells(each, group=self.row, text=texts)).assign(variant=each)
            for each in self.variants
        ]
        table = pd.concat(parts).sort_values("group", kind="stable", ignore_index=True)
        return table.assign(texts=1, over_texts=False) if self.text.nunique() == 1 else table

    def rates(self) -> pd.DataFrame:
        columns = [*_OF_RATES, "texts"]
        keys = self.keys.groupby(self.row).first().loc[self.shares["group"], self.by_fields]
        named = {f"{name}_field" if name in columns else name: keys[name].tolist() for name in keys}
        return pd.concat([pd.DataFrame(named), self.shares[columns]], axis=1)

    def texts(self) -> pd.DataFrame:
        """The counts of each text, for each value that the fields have in it."""
        keys = {"value": self.value, "text": self.text} | ({"group": self.keys[self.split]} if self.split else {})
        parts = [self._cells(each, **keys).assign(variant=each) for each in self.variants]
        return pd.concat(parts).sort_values(["value", "text"], kind="stable", ignore_index=True)

    @lazy
    def trends(self) -> dict[str, Trend | None]:
        texts = self.texts()
        return {each: fit_trend(texts[texts["variant"] == each]) for each in self.variants} if self.is_numeric else {}

    @lazy
    def group_trends(self) -> dict[str, GroupTrends]:
        if not (self.is_numeric and self.split):
            return {}
        texts = self.texts()
        return {each: trends_by_group(texts[texts["variant"] == each]) for each in self.variants}

    def trend_table(self) -> pd.DataFrame:
        """With a second field, the rows for all tokens are followed by those for each of its values."""
        rows: list[tuple[object, ...]] = []
        for variant, fit in self.trends.items():
            rows += [(variant, fit.slope, *fit.interval, fit.p, fit.texts, fit.separated, None, np.nan)] if fit else []
        for variant, groups in self.group_trends.items():
            for group, fit in groups.trends.items():
                if fit:
                    rows.append(
                        (variant, fit.slope, *fit.interval, fit.p, fit.texts, fit.separated, str(group), groups.p)
                    )
        columns = ["variant", "slope", "low", "high", "p", "texts", "separated", "group", "p_slopes_differ"]
        return pd.DataFrame(rows, columns=columns)[columns if self.split else columns[:-2]]
