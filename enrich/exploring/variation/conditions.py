"""What favours each variant in a study: its predictors, and the conditions that are found among them."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from enrich.exploring.patterns import AnyPattern
from enrich.exploring.variation.facts import Fact, Sieve, as_matrix
from enrich.exploring.variation.own_predictors import own_predictors
from enrich.exploring.variation.predictors import Measurer, Predictor, Scale
from enrich.exploring.variation.roles import batches_of, find_roles
from enrich.exploring.variation.study import Study
from reports.stats.conditions import (
    ALPHA_LEXICAL,
    AS_WHOLE,
    NEAR_PERFECT,
    PREVIOUS,
    Condition,
    Evidence,
    find_conditions,
)
from reports.stats.lexical import shuffle_within
from reports.stats.within_texts import clusters_of, strata_of
from treebank.arrays import Array, Bools, Floats, Ints
from treebank.errors import EnrichError

MOST_FIELD_VALUES = 50
LEAST_FOR_LEMMAS = 20  # tokens of the rarer variant
_AGAINST_COUNTS = "only with the text and the other conditions held equal, for the plain counts point the other way"
_OF_ORDER = "this may follow from their order, in which the variants differ"
_COLUMNS = "variant condition count total share other_count other_total other_share odds_ratio low high p kind column"


class Finding(NamedTuple):
    """`sought` is the variant that was set against the rest, and `favoured` the one that the fact favours."""

    sought: str
    favoured: str
    fact: Fact
    holds: Bools
    condition: Condition
    column: str


class Conditions:
    def __init__(self, study: Study, patterns: Mapping[str, AnyPattern]) -> None:
        self.study, batches = study, batches_of(study.variable)
        self.roles = find_roles(study.variable, batches)
        self.measurer = Measurer(batches, self.roles)
        own = list(own_predictors(study.view, batches, patterns))
        self.predictors = [*own, *self.measurer.predictors()]
        self._name_columns()
        self.previous = self._previous()
        self.findings = self.find()

    def _name_columns(self) -> None:
        """A field keeps its column. The table of hits has those of CODING nodes only for the hit itself."""
        taken = {name for name in self.study.tokens.columns if not name.startswith("column_")} | {
            "unit",
            "previous_variant",
        }
        for predictor in self.predictors:
            if predictor.is_asked_for and predictor.column in taken:
                raise EnrichError(
                    f"tokens.csv has a column {predictor.column} already. Give the predictor another name."
                )
            if predictor.column in self.study.view.fields.types:
                predictor.column += "_predictor"
            taken.add(predictor.column)

    def _previous(self) -> "pd.Series[str]":
        in_order = self.study.tokens["variant"].iloc[self.study.in_order]
        return in_order.groupby(self.study.text).shift().sort_index()

    def _of_fields(self) -> Iterator[Predictor]:
        study = self.study
        for name in study.view.fields.types:
            column, wording = study.field(name), f"{name} is {{}}"
            if name in (*study.by_fields, study.unit_field, "doc") or column.isna().all():
                continue
            if study.has_numbers(name):
                yield Predictor(str(column.name), column.to_numpy(float), Scale.NUMBER, wording, name)
            elif column.nunique() <= MOST_FIELD_VALUES:
                yield Predictor(str(column.name), column.fillna("").to_numpy(object), Scale.CATEGORY, wording, name)

    def _given(self) -> Floats:
        """The fields of `--by`. That a number is missing is a column of its own."""
        columns: list[Array] = [np.empty((len(self.study.tokens), 0))]
        for name in self.study.by_fields:
            field = self.study.field(name)
            if self.study.has_numbers(name):
                columns.append(np.column_stack([field.fillna(field.mean()), field.isna()]))
            else:
                columns += [
                    field.isin([value]).to_numpy()[:, None] for value in field.value_counts().index[1:MOST_FIELD_VALUES]
                ]
        return np.hstack(columns).astype(float)

    def _units(self) -> Ints:
        """Numbered along the fields, since small neighbours are pooled."""
        study = self.study
        keys = [study.text, study.value, *([study.field(study.split)] if study.split else [])]
        order = np.lexsort([pd.factorize(key, sort=True)[0] for key in keys])
        units = np.empty(len(order), np.int64)
        units[order] = pd.factorize(study.text.iloc[order])[0]
        return units

    def find(self) -> list[Finding]:
        study, order = self.study, self.study.in_order
        variants = study.tokens["variant"]
        sieve = Sieve(pd.factorize(variants)[0], study.variable)
        facts = sieve.facts([*self.predictors, *self._of_fields()])
        evidence = Evidence(
            as_matrix(facts, len(order))[order],
            np.zeros(len(order), np.bool_),
            self._units()[order],
            self._given()[order],
            pd.factorize(np.array([fact.predictor.column for fact in facts], object))[0],
            pd.factorize(np.array([fact.predictor.subject for fact in facts], object))[0],
            np.array([fact.predictor.is_planned for fact in facts], np.bool_),
            np.array([fact.predictor.is_usual for fact in facts], np.bool_),
            searches=len(study.drawn),
        )
        findings: list[Finding] = []
        for sought in study.drawn:
            for found in find_conditions(evidence._replace(outcome=(variants == sought).to_numpy()[order])):
                if not found.favours and len(study.variants) > 2:
                    continue  # it is listed under the variant that it favours
                fact = self._after(sought) if found.fact == PREVIOUS else facts[found.fact]
                favoured = sought if found.favours else study.variants[1]
                holds = np.isin(np.arange(len(order)), fact.tokens)
                findings.append(Finding(sought, favoured, fact, holds, found, f"condition_{len(findings) + 1}"))
        if len(study.variants) == 2 and variants.value_counts().min() >= LEAST_FOR_LEMMAS:
            lemmas = {
                fact.predictor.column: fact.predictor for fact in facts if fact.predictor.column.endswith("_lemma")
            }
            findings += self._lexical(list(lemmas.values()), findings, evidence.unit)
        return findings

    def _lexical(self, lemmas: list[Predictor], findings: list[Finding], unit: Ints) -> Iterator[Finding]:
        """A lemma that matters though none of its values is confirmed. The best examples are named."""
        study, by_text = self.study, np.argsort(unit, kind="stable")
        order = study.in_order[by_text]
        given = [strata_of(clusters_of(unit[by_text])), *(each.holds[order] for each in findings)]
        given += [pd.factorize(study.field(name))[0][order] for name in study.by_fields]
        cell = np.unique(np.column_stack(given), axis=0, return_inverse=True)[1].ravel()
        rarer = str(study.tokens["variant"].value_counts().index[-1])
        told = {each.fact.predictor.column for each in findings}
        settled = {each.fact.predictor.subject for each in findings if each.condition.kind == NEAR_PERFECT}
        for lemma in (each for each in lemmas if each.column not in told and each.subject not in settled):
            codes, values = pd.factorize(lemma.values[order])
            whole = shuffle_within(codes, (study.tokens["variant"] == rarer).to_numpy()[order], cell)
            if whole.p < ALPHA_LEXICAL / len(lemmas):
                best = [values[code] for code in np.argsort(-whole.excess)[:3] if whole.excess[code] > 0]
                wording = lemma.wording.replace("the lemma “{}”", f"a lemma such as “{'”, “'.join(best)}”")
                holds = np.isin(lemma.values, best)
                found = Condition(0, True, np.nan, np.nan, np.nan, whole.p, AS_WHOLE)
                fact = Fact(lemma, "", wording, np.flatnonzero(holds))
                yield Finding(study.drawn[0], rarer, fact, holds, found, f"condition_{len(findings) + 1}")
                return

    def _after(self, variant: str) -> Fact:
        holds = self.previous.isin([variant]).to_numpy()
        predictor = Predictor("previous_variant", holds, Scale.TRUTH, "", "")
        return Fact(predictor, "", f"the previous token in the text is {variant}", np.flatnonzero(holds))

    def table(self) -> pd.DataFrame:
        rows = []
        for sought, favoured, fact, holds, found, column in self.findings:
            chosen = (self.study.tokens["variant"] == favoured).to_numpy()
            there, elsewhere = ((chosen[part].sum(), part.sum(), chosen[part].mean()) for part in (holds, ~holds))
            effect = [found.odds_ratio, found.low, found.high]
            if favoured != sought:
                effect = [1 / found.odds_ratio, 1 / found.high, 1 / found.low]
            cautions = [_AGAINST_COUNTS] * bool(there[2] <= elsewhere[2]) + [_OF_ORDER] * fact.predictor.goes_with_order
            wording = f"{fact.wording} ({'; '.join(cautions)})" if cautions else fact.wording
            rows.append((favoured, wording, *there, *elsewhere, *effect, found.p, found.kind, column))
        return pd.DataFrame(rows, columns=_COLUMNS.split())

    def tokens(self) -> pd.DataFrame:
        """The study's, with the unit, every predictor, and 0 or 1 for each condition."""
        tokens = self.study.tokens
        added = {"unit": self.study.text, "previous_variant": self.previous}
        for each in self.predictors:
            values: pd.Series[Any] = pd.Series(each.values)
            if each.scale in (Scale.CATEGORY, Scale.LABELS):
                values = values.where(values != "").astype("string")
            added[each.column] = (
                values if each.scale in (Scale.CATEGORY, Scale.LABELS, Scale.RATIO) else values.astype("Int64")
            )
        added |= {finding.column: pd.Series(finding.holds.astype(np.int64)) for finding in self.findings}
        kept = tokens.rename(columns={"unit": "unit_field"})
        kept = kept.drop(columns=[name for name in added if name in kept and name.startswith("column_")])
        return pd.concat([kept, pd.DataFrame({name: added[name] for name in added if name not in kept})], axis=1)
