"""Find phrases in a finished run."""

import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase

import pandas as pd

from enrich.exploring.concordance import with_words
from enrich.job.run_folder import RunFolder
from induction.grammar import Property
from solvers.base import Verdict
from solvers.notation import in_notation
from solvers.registry import SOLVERS
from treebank.errors import EnrichError, choose, did_you_mean

_SCORE = re.compile(r"\s*(satisfaction|completeness|quality|satisfied|violated)\s*(<=|>=|<|>|==?)\s*(-?\d*\.?\d+)\s*")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "==": operator.eq,
}


@dataclass(frozen=True)
class Query:
    category: str | None = None
    property: str | None = None
    verdict: str | None = None
    rule: str | int | None = None
    words: tuple[str, ...] = ()
    score: str | None = None
    file: str | None = None


def find(run: RunFolder, query: Query) -> pd.DataFrame:
    """The rows of the phrases table that meet every condition."""
    phrases = run.tables["phrases"]
    phrases = phrases[phrases["rule"].isin(_rules(run, query)["rule"])]
    if query.file is not None:
        _check("file", query.file, run.tables["sentences"]["file"].unique())
        phrases = phrases[phrases["file"] == query.file]
    for words in query.words:
        phrases = with_words(run, phrases, words)
    return phrases


def _check(what: str, name: str, known: Iterable[str], why: str = "") -> None:
    if name not in (names := set(known)):
        raise EnrichError(f"this run has no {what} {name!r}.{why}{did_you_mean(name, names)}")


def _check_category(run: RunFolder, name: str, known: Iterable[str]) -> None:
    granularity = run.settings.granularity
    merged = granularity.category(name) != name
    why = f" It was made with --granularity {granularity.level}, which merges such labels." if merged else ""
    _check("category", name, known, why)


def _rules(run: RunFolder, query: Query) -> pd.DataFrame:
    rules = run.tables["rules"]
    if query.category is not None:
        _check_category(run, query.category, run.tables["categories"]["category"])
        rules = rules[rules["category"] == query.category]
    if query.rule is not None:
        rules = rules[_matches_rule(run, rules, str(query.rule))]
    if query.score is not None:
        for condition in query.score.split(","):
            if not (match := _SCORE.fullmatch(condition)):
                raise EnrichError(
                    f"cannot read the score {condition!r}. Write, for instance, 'quality<0.9' or 'violated>=2'."
                )
            rules = rules[_COMPARISONS[match[2]](rules[match[1]], float(match[3]))]
    if query.verdict is not None:
        choose("verdict", query.verdict, ("satisfied", "violated", "unknown"))
    if query.property is not None:
        return rules[rules["rule"].isin(_judged(run, rules, query))]
    return rules if query.verdict is None else rules[rules["status"] == query.verdict]


def _matches_rule(run: RunFolder, rules: pd.DataFrame, pattern: str) -> "pd.Series[bool]":
    every = run.tables["rules"]
    if pattern.isdecimal():
        if not 1 <= int(pattern) <= len(every):
            raise EnrichError(f"this run's rules are numbered from 1 to {len(every):,}.")
        return rules["rule"] == int(pattern)
    *lhs, rhs = re.split(r"\s*(?:-+>|→)\s*", pattern.strip(), maxsplit=1)
    known = {child for children in every["children"] for child in children.split(" ")}
    parts = []
    for child in rhs.split():
        named = () if child in ("...", "…") else _named(run, child, known)
        parts.append(f"(?:{'|'.join(map(re.escape, named))}) " if named else "(?:[^ ]+ )*")
    children = re.compile("".join(parts))
    matches = rules["children"].map(lambda text: bool(children.fullmatch(f"{text} ".lstrip(" ")))).astype(bool)
    return matches & rules["category"].isin(_named(run, lhs[0], set(every["category"]))) if lhs else matches


def _named(run: RunFolder, name: str, known: set[str]) -> list[str]:
    """The categories that a name stands for, in which `*` is a wildcard."""
    fitting = [each for each in known if each and fnmatchcase(each, name)] if "*" in name else []
    if not fitting:
        _check_category(run, name, known)
    return [name] if name in known else fitting


def _judged(run: RunFolder, rules: pd.DataFrame, query: Query) -> set[int]:
    """The rules on which a property, or any of a type, has the verdict."""
    name, verdict = in_notation(query.property or ""), query.verdict
    table = run.tables["properties"]
    named = (table["type"] == name) | (table["property"] == name) | table["property"].str.startswith(f"{name} [")
    named |= table["type"].isin(["adjacency", "exclusion"]) & (table["property"] == " ".join(name.split(" ")[::-1]))
    if not named.any():
        _check("property", name, [*table["property"], *run.tables["properties"]["type"].unique()])
    owners = table["category"][named].unique()
    if not rules.empty and not rules["category"].isin(owners).any():
        asked = " or ".join(rules["category"].unique()[:5])
        raise EnrichError(
            f"the grammar has no {name} for {asked}, so no such phrase was judged on it. "
            f"It has it for: {', '.join(owners[:10])}."
        )
    keys = ["category", "type", "a", "b"]
    violated = set(run.tables["violations"].merge(table[named][keys])["rule"])
    if verdict in ("violated", "unknown"):
        return violated if verdict == "violated" else set()
    properties: dict[str, list[Property]] = {}
    for category, kind, a, b, values in table[named][[*keys, "values"]].itertuples(index=False, name=None):
        properties.setdefault(category, []).append(Property(category, kind, a, b, tuple(values.split())))
    judged = set()
    for number, rule in enumerate(run.rules(), 1):
        if any(SOLVERS[p.type].solve(p, rule) is not Verdict.IRRELEVANT for p in properties.get(rule.lhs, ())):
            judged.add(number)
    return judged - violated if verdict else judged
