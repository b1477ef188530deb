"""effects.csv: one mixed-effects model of the `--by` fields, the user's predictors and the conditions."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from enrich.exploring.variation.conditions import MOST_FIELD_VALUES, Conditions
from enrich.exploring.variation.predictors import Scale
from reports.stats.conditions import AS_WHOLE, NEAR_PERFECT
from reports.stats.mixed import fit_mixed
from treebank.arrays import Array
from treebank.errors import log

INTERCEPT = "(Intercept)"
_COLUMNS = (
    "variant term estimate se low high p odds_ratio compares separated meaning step unit_sd units tokens condition"
)


class Term(NamedTuple):
    name: str  # a column of tokens.csv, or `column=value`
    meaning: str
    values: Array
    step: float = 1.0  # by which figures and sentences show it
    condition: str = ""  # its `column` in conditions.csv, if it is one


def round_step(span: float) -> float:
    """
    >>> round_step(858)
    100.0
    """
    return float(10.0 ** np.floor(np.log10(span))) if span > 0 else 1.0


def _levels(name: str, column: "pd.Series[Any]") -> Iterator[Term]:
    """Each value against the commonest."""
    usual, *others = column.value_counts().sort_index().sort_values(ascending=False, kind="stable").index
    if len(others) >= MOST_FIELD_VALUES:
        log.info("%s has over %s values, so effects.csv leaves it out.", name, MOST_FIELD_VALUES)
        return
    for value in sorted(others):
        yield Term(f"{column.name}={value}", f"{name} is {value}, not {usual}", column.isin([value]).to_numpy())


def _terms(conditions: Conditions, variant: str) -> Iterator[Term]:
    study = conditions.study
    for name in study.by_fields:
        field = study.field(name)
        if name == study.by and study.is_numeric:
            step = round_step(float(field.max() - field.min()))
            yield Term(str(field.name), f"{name}, per {step:g}", field.to_numpy(float), step)
        else:
            yield from _levels(name, field[study.value.notna()].reindex(field.index))
    findings = [each for each in conditions.findings if each.sought == variant and each.condition.kind != AS_WHOLE]
    perfect = {each.fact.predictor.column for each in findings if each.condition.kind == NEAR_PERFECT}
    for own in (each for each in conditions.predictors if each.is_asked_for):
        confirmed = {each.fact.value: each.column for each in findings if each.fact.predictor is own}
        if own.scale is Scale.TRUTH:
            yield Term(own.column, own.wording, own.values, condition=confirmed.get("", ""))
        elif own.column not in perfect:  # else the query codes the variable itself
            for term in _levels(own.column, pd.Series(np.where(own.values == "", "_", own.values), name=own.column)):
                yield term._replace(condition=confirmed.get(term.name.partition("=")[2], ""))
    others = [each for each in findings if not each.fact.predictor.is_asked_for]
    for finding in [each for each in others if each.condition.kind != NEAR_PERFECT] or others[:1]:
        predictor = finding.fact.predictor
        if predictor.scale is Scale.RATIO:
            meaning = predictor.wording.replace("is {} than", "doubles in length against")
            yield Term(predictor.column, meaning, predictor.values, condition=finding.column)
        else:
            yield Term(finding.column, finding.fact.wording, finding.holds, condition=finding.column)


def effects_table(conditions: Conditions) -> pd.DataFrame:
    """A term that the earlier ones determine has no numbers."""
    study, tables = conditions.study, []
    used = study.value.notna().to_numpy()
    for variant in study.drawn:
        outcome = (study.tokens["variant"] == variant).to_numpy()[used]
        if outcome.all() or not outcome.any():
            continue
        terms = [Term(INTERCEPT, "", np.ones(len(used)))]
        terms += {term.name: term for term in _terms(conditions, variant)}.values()
        design = np.column_stack([term.values for term in terms]).astype(float)[used]
        fit = fit_mixed(design, outcome, np.ones(len(outcome)), study.text.to_numpy(object)[used])
        columns = {
            "variant": variant,
            "term": [term.name for term in terms],
            "estimate": fit.estimates,
            "se": fit.errors,
            "low": fit.low,
            "high": fit.high,
            "p": fit.p,
            "odds_ratio": np.exp(fit.estimates.clip(-700, 700)),
            "compares": np.where(fit.within, "within texts", "between texts"),
            "separated": fit.separated,
            "meaning": [term.meaning for term in terms],
            "step": [term.step for term in terms],
            "unit_sd": fit.unit_sd,
            "units": fit.units,
            "tokens": len(outcome),
            "condition": [term.condition for term in terms],
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=_COLUMNS.split())
