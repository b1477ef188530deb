"""What a study shows, and what its design cannot, in sentences for the page and the command."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from enrich.exploring.variation.conditions import Conditions
from enrich.exploring.variation.predictors import Predictor, Scale
from enrich.exploring.variation.study import Study
from reports.figures.variation import slope_in_words
from reports.stats.shares import LEAST_TEXTS, Trend, shares_by_group
from reports.stats.slopes import GroupTrends
from reports.stats.within_texts import has_enough_texts
from treebank.errors import plural

ALPHA = 0.05
PLAINLY = 1.96  # standard errors
MOST_VALUES = 6  # in a sentence
WILD = 4  # a standard deviation of the texts' log odds


def _p(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def of_intervals(study: Study) -> str:
    texts = study.shares.groupby("group")["texts"].first()
    if study.text.nunique() == 1:
        return (
            "There is one text, so the intervals describe that text alone. If it holds several texts or speakers, "
            "name their field with --unit."
        )
    if not study.shares["over_texts"].any():
        return (
            "Each group has one text, so the intervals describe one text each. They cannot tell a difference "
            "between the groups from one between these texts."
        )
    said = "Intervals allow for the differences between texts."
    if alone := int((texts == 1).sum()):
        said += (
            f" {plural(alone, 'group has', 'groups have')} one text, which is taken to vary as those of the others do."
        )
    return said


def _of_trend(study: Study, variant: str, trend: Trend | None) -> str:
    if trend is None:
        needs = f"{LEAST_TEXTS} texts, two values of {study.by}, and tokens with and without it"
        advice = " If a file holds several texts, name their field with --unit." * (study.text.nunique() < LEAST_TEXTS)
        return f"No trend can be tested for {variant}: that takes {needs}.{advice}"
    if trend.separated:
        change = f"{variant} {'rises' if trend.slope > 0 else 'falls'} with {study.by}" if trend.p < ALPHA else variant
        verdict = "" if trend.p < ALPHA else " These texts are too few to show a trend."
        return (
            f"{change}: the change is complete, with no overlap between the variants ({trend.texts} texts, "
            f"{_p(trend.p)}). The data set no upper limit to its speed, so the slope is no estimate of that.{verdict}"
        )
    slope = slope_in_words(trend, float(study.value.max() - study.value.min()))
    verdict = " These texts show no trend." if trend.p >= ALPHA else ""
    return f"{variant}, by {study.by}, as an average over {trend.texts} texts: {slope}, {_p(trend.p)}.{verdict}"


def _of_groups(study: Study, groups: GroupTrends) -> Iterator[str]:
    span = float(study.value.max() - study.value.min())
    for group, trend in groups.trends.items():
        if trend:
            slope = "a complete change, whose speed is unknown" if trend.separated else slope_in_words(trend, span)
            yield f"Where {study.split} is {group} ({trend.texts} texts): {slope}."
    if bare := [str(group) for group, trend in groups.trends.items() if not trend]:
        some = ", ".join(bare[:10]) + " and others" * (len(bare) > 10)
        yield f"No curve for {some}: one takes {LEAST_TEXTS} texts, two values of {study.by} and both variants."
    if np.isnan(groups.p):
        yield "Whether the slopes differ cannot be tested: fewer than two groups have one."
    elif groups.p < ALPHA:
        yield f"The slopes differ by {study.split} ({_p(groups.p)})."
    else:
        yield f"The slopes are not shown to differ by {study.split} ({_p(groups.p)}), nor to be the same."


def of_trends(study: Study) -> Iterator[str]:
    for variant in study.drawn if study.is_numeric else ():
        yield _of_trend(study, variant, study.trends[variant])
        if study.split:
            yield from _of_groups(study, study.group_trends[variant])


def of_roles(conditions: Conditions) -> Iterator[str]:
    if guessed := [role.who for role in conditions.roles if role.is_guessed]:
        yield (
            f"Nodes that the patterns do not name alike were paired by their labels and words: {'; '.join(guessed)}. "
            "To pair them yourself, give them one name in all variants."
        )


def of_own_predictors(conditions: Conditions) -> Iterator[str]:
    """Those that came to nothing."""
    confirmed = {each.fact.predictor.column for each in conditions.findings}
    for own in conditions.predictors:
        if own.is_asked_for and own.column not in confirmed:
            counts = "; ".join(_counts(conditions.study, own, variant) for variant in conditions.study.drawn)
            yield f"No effect of {own.subject} is shown within texts, beside the conditions: {counts}."


def _counts(study: Study, own: Predictor, variant: str) -> str:
    names = {True: "it holds", False: "it does not hold"} if own.scale is Scale.TRUTH else {"": "it has no code"}
    cells = (study.tokens["variant"] == variant).groupby(own.values).agg(["mean", "size"])
    parts = [
        f"{share:.1%} of {total:,} where {names.get(value, f'it is {value}')}"
        for value, share, total in cells.nlargest(MOST_VALUES, "size").itertuples(name=None)
    ]
    return f"{variant} has {', '.join(parts)}" + ", and so on" * (len(cells) > MOST_VALUES)


def of_weight(conditions: Conditions) -> Iterator[str]:
    """For two phrases, over all variants. It does not depend on how they were named or paired."""
    measurer = conditions.measurer
    for a, b in measurer.rivals:
        difference = measurer.ratio(a, b)
        tokens = pd.DataFrame({"text": conditions.study.text, "count": (difference < 0) == measurer.goes_first(a, b)})
        cells = tokens[np.abs(difference) > 0].groupby("text")["count"].agg(count="sum", total="size").reset_index()
        row = shares_by_group(cells.assign(group=0)).iloc[0]
        if row["low"] > 0.5 or row["high"] < 0.5:
            which = "shorter" if row["share"] > 0.5 else "longer"
            share, *ends = (each if which == "shorter" else 1 - each for each in row[["share", "low", "high"]])
            yield (
                f"Of {a.who} and {b.who}, the {which} goes first in {share:.0%} of the {row['total']:,} tokens "
                f"where they differ (95%: {min(ends):.0%} to {max(ends):.0%})."
            )


def _listed(study: Study, terms: pd.DataFrame) -> str:
    rows = terms[["variant", "meaning", "p"]].itertuples(index=False)
    return "; ".join(
        f"{meaning} ({f'for {variant}, ' * (len(study.drawn) > 1)}{_p(p)})" for variant, meaning, p in rows
    )


def _of_model_and_search(study: Study, effects: pd.DataFrame) -> Iterator[str]:
    is_condition, is_field = (
        effects["condition"] != "",
        effects["term"].isin([study.field(name).name for name in study.by_fields]),
    )
    unsure = effects[is_condition & (effects["p"] >= ALPHA)]
    is_plain = (unsure["estimate"].abs() > PLAINLY * unsure["se"]) & (unsure["units"] > 1)
    if is_plain.any():
        yield (
            f"Confirmed as a condition, but not significant in the model: {_listed(study, unsure[is_plain])}. The "
            "search shows that a condition holds in these texts. The model also allows for an effect that differs from "
            "text to text, and the texts that have it are too few or too unequal to generalise to others."
        )
    if not is_plain.all():
        yield (
            f"Confirmed as a condition, but not significant in the model: {_listed(study, unsure[~is_plain])}. It "
            "holds in these texts, but the model cannot tell its own part from that of the other terms."
        )
    is_own = ~is_condition & ~is_field & (effects["meaning"] != "") & ~effects["term"].str.contains("=")
    if len(hints := effects[is_own & (effects["p"] < ALPHA)]):
        yield f"Significant in the model, but not confirmed by the stricter search: {_listed(study, hints)}."


def _of_model_and_trend(study: Study, effects: pd.DataFrame) -> Iterator[str]:
    for variant, trend in study.trends.items():
        terms = effects[(effects["variant"] == variant) & (effects["meaning"] != "")]
        is_field = terms["term"] == study.field(study.by or "").name
        if trend and trend.p < ALPHA and (terms.loc[is_field, "p"] >= ALPHA).any():
            others = [study.split] * bool(study.split) + ["the conditions"] * bool((terms["condition"] != "").any())
            beside = f", beside {' and '.join(map(str, others))}" * bool(others)
            why = (
                "may be due to the other terms, or the texts are too few to tell"
                if terms.shape[0] > 1
                else "depends on the method"
            )
            yield (
                f"The trend of {variant} over texts is significant ({_p(trend.p)}), but {study.by} is not "
                f"significant in the model{beside} ({_p(terms.loc[is_field, 'p'].iloc[0])}). So the trend {why}."
            )


def of_design(study: Study, effects: pd.DataFrame) -> Iterator[str]:
    if len(effects):
        yield from _of_model_and_trend(study, effects)
        yield from _of_model_and_search(study, effects)
    if not has_enough_texts(pd.factorize(study.text)[0]):
        texts = plural(study.text.nunique(), "text")
        yield f"With only {texts}, conditions are tested over stretches of text, and may not hold of other texts."
    if (effects["unit_sd"] > WILD).any():
        yield (
            "Nearly every text keeps to one variant, or has too few tokens to do otherwise. The sizes of the model's "
            "effects are therefore not to be trusted."
        )
    terms = effects[effects["meaning"] != ""].drop_duplicates("term")
    kinds = {
        "is constant or follows from the other terms, and has no estimate": terms["estimate"].isna(),
        "cannot be told from a difference between these texts": terms["estimate"].notna() & terms["low"].isna(),
        "decides some tokens without exception, so its direction is known but not its size": terms["separated"].astype(
            bool
        )
        & (terms["p"] < ALPHA),
    }
    for verdict, applies in kinds.items():
        if applies.any():
            meanings = terms.loc[applies, "meaning"].tolist()
            listed = "; ".join(meanings[:6]) + "; and others" * (len(meanings) > 6)
            yield f"In the model, {'each of these' if meanings[1:] else 'this'} {verdict}: {listed}."
