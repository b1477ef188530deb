"""How the shares of a variable's variants differ by a field, and what favours each."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from enrich.exploring.tokens import Variable, context_facts, token_table
from enrich.exploring.view import View
from reports.stats.conditions import LEAST_TOKENS, Evidence, find_conditions
from reports.stats.shares import Trend, fit_trend, shares_by_group
from treebank.arrays import Bools, Ints
from treebank.errors import EnrichError, log, plural

LEAST_TEXTS = 12  # with fewer, stretches of them stand in as units
STRETCHES = 24
MOST_FIELD_VALUES = 50
CONDITIONS = "variant condition count total share other_count other_total other_share odds_ratio low high p"


class Study:
    """Rows of `tokens` are the variable's hits, one variant after another."""

    def __init__(self, view: View, variable: Variable, by: str | None, width: float | None) -> None:
        self.variable, self.by, self.width, self._layout = variable, by, width, view.fields
        if width is not None and (by is None or not width > 0):
            raise EnrichError("--bin is a width above 0, and needs --by with a numeric field.")
        if by not in (None, "file"):
            self._layout.check(by or "", as_number=width is not None)
        self.tokens = token_table(variable)
        if self.tokens.empty:
            raise EnrichError("no variant has a hit, so there is nothing to count.")
        self.is_numeric = by in self._layout.types and self._layout.has_numbers(by or "")
        self.text = self._texts()
        self.value: pd.Series[Any] = self._field(by) if by else pd.Series("all", index=self.tokens.index)
        self.group = self._binned()
        self.lacking = int(self.value.isna().sum())
        if self.lacking == len(self.tokens):
            raise EnrichError(f"no hit has a value for {by}.")
        if self.lacking:
            log.warning("%s without a value for %s left out of the shares.", plural(self.lacking, "hit"), by)
        self.variants = list(variable.found)
        self.drawn = self.variants[:1] if len(self.variants) == 2 else self.variants  # of two, one tells all

    def _field(self, name: str) -> "pd.Series[Any]":
        return self.tokens[f"{name}_field" if f"{name}_field" in self.tokens else name]

    def _texts(self) -> "pd.Series[Any]":
        """A text is a file, or a document in one."""
        files = self.tokens["file"]
        return files + (" " + self._field("doc").astype(str)).fillna("") if "doc" in self._layout.types else files

    def _binned(self) -> "pd.Series[Any]":
        if self.width is None:
            return self.value
        edges = (np.floor((self.value.astype(float) / self.width).round(9)) * self.width).round(9)
        return pd.Series(edges.astype("Int64") if float(self.width).is_integer() else edges)

    def _cells(self, variant: str, **keys: "pd.Series[Any]") -> pd.DataFrame:
        frame = pd.DataFrame({**keys, "count": self.tokens["variant"] == variant})
        return frame.groupby(list(keys))["count"].agg(count="sum", total="size").reset_index()

    @property
    def unit(self) -> Ints:
        """Each token's text; but in a corpus of one text, its stretch of that."""
        texts = pd.factorize(self.text, sort=True)[0]
        return texts if texts.max() else self._stretches()

    def _stretches(self) -> Ints:
        sentences = self.tokens.groupby(["file", "sentence"]).ngroup().to_numpy()
        return np.asarray(sentences * STRETCHES // (sentences.max() + 1))

    def rates(self) -> pd.DataFrame:
        unit = pd.Series(self.unit)
        parts = [
            shares_by_group(self._cells(each, group=self.group, text=unit)).assign(variant=each)
            for each in self.variants
        ]
        table = pd.concat(parts).sort_values("group", kind="stable", ignore_index=True)
        columns = ["variant", "count", "total", "share", "low", "high"]
        name = f"{self.by}_field" if self.by in columns else self.by
        if self.is_numeric and (table["group"] % 1 == 0).all():
            table["group"] = table["group"].astype(np.int64)
        return table[["group", *columns]].rename(columns={"group": name}) if name else table[columns]

    def texts(self) -> pd.DataFrame:
        """The counts of each text, for each value that the field has in it."""
        parts = [self._cells(each, value=self.value, text=self.text).assign(variant=each) for each in self.variants]
        return pd.concat(parts).sort_values(["value", "text"], kind="stable", ignore_index=True)

    def trends(self) -> dict[str, Trend | None]:
        texts = self.texts()
        return {each: fit_trend(texts[texts["variant"] == each]) for each in self.variants} if self.is_numeric else {}

    def _field_facts(self) -> Iterator[pd.DataFrame]:
        for name in self._layout.types:
            column = self._field(name).dropna()
            if self._layout.has_numbers(name) and len(column):
                for cut in column.quantile([0.2, 0.35, 0.5, 0.65, 0.8], interpolation="higher").unique():
                    yield pd.DataFrame({"token": column.index[column >= cut], "fact": f"{name} is {cut:g} or more"})
            elif column.nunique() <= MOST_FIELD_VALUES:
                yield pd.DataFrame({"token": column.index, "fact": f"{name} is " + column.astype(str).to_numpy(object)})

    def _halves(self) -> tuple[Ints, Bools]:
        """The units, and the tokens that are held out: those of every other text."""
        texts = pd.factorize(self.text, sort=True)[0]
        if texts.max() + 1 >= LEAST_TEXTS:
            return texts, texts % 2 == 1
        stretches = self._stretches()
        return stretches, (texts if texts.max() else stretches) % 2 == 1

    @property
    def has_enough_texts(self) -> bool:
        return self.text.nunique() >= LEAST_TEXTS

    def conditions(self) -> tuple[pd.DataFrame, list[Bools]]:
        """The table, and for each row the tokens that meet the condition."""
        facts = pd.concat([context_facts(self.variable), *(self._field_facts() if self.has_enough_texts else ())])
        facts = facts[facts.groupby("fact")["token"].transform("size") >= 2 * LEAST_TOKENS]
        columns, names = pd.factorize(facts["fact"])
        matrix = sparse.csc_array((np.ones(len(facts)), (facts["token"], columns)), (len(self.tokens), len(names)))
        unit, held_out = self._halves()
        rows, meeting = [], []
        for variant in self.drawn if len(names) else ():
            evidence = Evidence(matrix, (self.tokens["variant"] == variant).to_numpy(), unit)
            for found in find_conditions(evidence, held_out):
                holds, effect, favoured = evidence.holds(found.rule), [found.odds_ratio, found.low, found.high], variant
                if not found.favours and len(self.variants) > 2:
                    continue  # it is listed under the variant that it favours
                if not found.favours:
                    effect, favoured = [1 / found.odds_ratio, 1 / found.high, 1 / found.low], self.variants[1]
                chosen = (self.tokens["variant"] == favoured).to_numpy()
                counts = [(chosen[part].sum(), part.sum(), chosen[part].mean()) for part in (holds, ~holds)]
                rows.append((favoured, " and ".join(names[list(found.rule)]), *counts[0], *counts[1], *effect, found.p))
                meeting.append(holds)
        return pd.DataFrame(rows, columns=CONDITIONS.split()), meeting
