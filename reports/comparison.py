"""Two corpora side by side: which properties hold in which, and whether the difference is chance."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from induction.counts import CategoryCounts
from induction.grammar import Category, Grammar, Property, Rule
from solvers.judge import Judge
from solvers.registry import SOLVERS, explain, show

ALPHA = 0.05
_COLUMNS = "category type a b property change support_a exceptions_a support_b exceptions_b description"


class Side(NamedTuple):
    """A run's grammar, whose settings say what counts as holding, and the rules of its enriched trees."""

    grammar: Grammar
    rules: Mapping[Rule, int]


def _counts(side: Side) -> dict[str, CategoryCounts]:
    grouped: dict[str, dict[Rule, int]] = defaultdict(dict)
    for rule, count in side.rules.items():
        grouped[rule.lhs][rule] = count
    return {name: CategoryCounts(rules) for name, rules in grouped.items()}


def _candidates(sides: tuple[Side, Side], counts: list[dict[str, CategoryCounts]]) -> Grammar:
    """Every property of either grammar, and every one that either run's trees bear out."""
    types = [
        kind for kind in SOLVERS if kind != "constituency" and all(kind in s.grammar.settings.types for s in sides)
    ]
    found: dict[tuple[str, ...], Property] = {}
    for (grammar, _), own in zip(sides, counts, strict=True):
        measured = (
            Property(name, kind, each.a, each.b, each.values)
            for name in own
            for kind in types
            for each in SOLVERS[kind].measure(own[name], grammar.settings)
            if grammar.settings.admits(each.support, each.exceptions)
        )
        for prop in (*grammar.properties(), *measured):
            if prop.type in types:
                found.setdefault(prop.key, prop)
    union = replace(sides[0].grammar, categories={})
    for prop in sorted(found.values()):
        union.categories.setdefault(prop.category, Category()).properties.append(prop)
    return union


def compare_sides(a: Side, b: Side) -> pd.DataFrame:
    """One row per property whose standing differs, the significant first, each group by size of effect."""
    counts = [_counts(a), _counts(b)]
    judge = Judge(_candidates((a, b), counts))
    tallies = judge.tally(a.rules), judge.tally(b.rules)
    nothing = CategoryCounts({})
    rows = []
    for prop in judge.properties():
        first, second = (
            (SOLVERS[prop.type].support(prop, own.get(prop.category, nothing), sum(tally[prop])), tally[prop][1])
            for own, tally in zip(counts, tallies, strict=True)
        )
        if not first[0] or not second[0]:
            change = "only in A" if first[0] else "only in B" if second[0] else ""
        else:
            holds = a.grammar.settings.admits(*first), b.grammar.settings.admits(*second)
            shifted = "shifted" if first[1] * second[0] != second[1] * first[0] else ""
            change = {(True, False): "lost", (False, True): "gained"}.get(holds, shifted)
        rows.append((*prop.key, show(prop), change, *first, *second, explain(prop)))
    table = _with_tests(pd.DataFrame(rows, columns=_COLUMNS.split()))
    table = table.assign(size=table["effect"].abs(), evidence=table["support_a"] + table["support_b"])
    table = table[table["change"] != ""]
    ranked = table.sort_values(["significant", "size", "evidence"], ascending=False, kind="stable", ignore_index=True)
    ranked = ranked.drop(columns=["size", "evidence"])
    return ranked[[*ranked.columns.drop("description"), "description"]]


def _with_tests(table: pd.DataFrame) -> pd.DataFrame:
    """Cohen's h; Fisher's exact test as twice the smaller tail; Benjamini and Hochberg's correction."""
    n_a, x_a, n_b, x_b = (table[name].to_numpy(np.int64) for name in _COLUMNS.split()[6:10])
    held_a, held_b = (1 - x / np.where(n > 0, n, np.nan) for x, n in ((x_a, n_a), (x_b, n_b)))
    tested = (n_a > 0) & (n_b > 0)
    p, q = np.where(tested, 1.0, np.nan), np.where(tested, 1.0, np.nan)
    if (varied := np.flatnonzero(tested & (x_a + x_b > 0))).size:
        chance = stats.hypergeom((n_a + n_b)[varied], (x_a + x_b)[varied], n_a[varied])
        p[varied] = np.minimum(1, 2 * np.minimum(chance.cdf(x_a[varied]), chance.sf(x_a[varied] - 1)))
        # As in Tarone's method, a property too rare to be significant under any outcome is not counted as a test.
        least = 2 * np.minimum(*map(chance.pmf, chance.support()))
        if (counted := varied[least < ALPHA]).size:
            q[counted] = stats.false_discovery_control(p[counted])
    effect = 2 * (np.arcsin(np.sqrt(held_b)) - np.arcsin(np.sqrt(held_a)))
    return table.assign(confidence_a=held_a, confidence_b=held_b, effect=effect, p=p, q=q, significant=q < ALPHA)
