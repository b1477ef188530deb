"""Find phrases in a finished run."""

import operator
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from enrich.job.run_folder import RunFolder, as_sentences
from induction.grammar import Property, Rule
from solvers.base import Verdict
from solvers.registry import SOLVERS
from treebank.arrays import Ints, offsets
from treebank.errors import EnrichError
from treebank.formats.scanner import batches, read_table
from treebank.scripts import VOWEL_MARKS
from treebank.spelling import bracket_text
from treebank.table import NodeTable
from treebank.tagsets.granularity import choose

_SIGNS = {" < ": " ≺ ", " => ": " ⇒ ", " +- ": " ± ", " x ": " ⊗ ", " ~> ": " ↝ "}
_SCORE = re.compile(r"\s*(satisfaction|completeness|quality|satisfied|violated)\s*(<=|>=|<|>|==?)\s*(-?\d*\.?\d+)\s*")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "==": operator.eq,
}
_CONTEXT = ["line", "left", "text", "right", "tree"]
_COLUMNS = ["file", "sentence", "phrase", "line", "label", "category", "children", "status", "violations", "quality"]


@dataclass(frozen=True)
class Query:
    category: str | None = None
    property: str | None = None
    verdict: str | None = None
    rule: str | int | None = None
    word: str | None = None
    score: str | None = None
    file: str | None = None


def find(run: RunFolder, query: Query) -> pd.DataFrame:
    """The rows of the phrases table that meet every condition."""
    phrases = run.tables["phrases"][run.tables["phrases"]["rule"].isin(_rules(run, query)["rule"])]
    if query.file is not None:
        _check("file", query.file, run.tables["sentences"]["file"].unique())
        phrases = phrases[phrases["file"] == query.file]
    return phrases if query.word is None else _with_word(run, phrases, query.word)


def _check(what: str, name: str, known: Iterable[str]) -> None:
    if name not in (names := set(known)):
        close = get_close_matches(name, names) or get_close_matches(name.upper(), names)
        raise EnrichError(
            f"this run has no {what} {name!r}." + (f" Did you mean {' or '.join(close)}?" if close else "")
        )


def _rules(run: RunFolder, query: Query) -> pd.DataFrame:
    rules = run.tables["rules"]
    if query.category is not None:
        _check("category", query.category, run.tables["categories"]["category"])
        rules = rules[rules["category"] == query.category]
    if query.rule is not None:
        rules = rules[_matches_rule(rules, str(query.rule))]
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
        return rules[rules["rule"].isin(_judged(run, rules, query.property, query.verdict))]
    return rules if query.verdict is None else rules[rules["status"] == query.verdict]


def _matches_rule(rules: pd.DataFrame, pattern: str) -> "pd.Series[bool]":
    if pattern.isdecimal():
        return rules["rule"] == int(pattern)
    *lhs, rhs = re.split(r"\s*(?:->|→)\s*", pattern.strip(), maxsplit=1)
    parts = ("(?:[^ ]+ )*" if child == "..." else re.escape(child) + " " for child in rhs.split(" ") if child)
    children = re.compile("".join(parts))
    matches = rules["children"].map(lambda text: bool(children.fullmatch(f"{text} ".lstrip(" ")))).astype(bool)
    return matches & (rules["category"] == lhs[0]) if lhs else matches


def _judged(run: RunFolder, rules: pd.DataFrame, name: str, verdict: str | None) -> set[int]:
    """The rules on which a property, or any of a type, has the verdict."""
    for plain, sign in _SIGNS.items():
        name = name.replace(plain, sign)
    table = run.tables["properties"]
    named = (table["type"] == name) | (table["property"] == name) | table["property"].str.startswith(f"{name} [")
    named |= table["type"].isin(["adjacency", "exclusion"]) & (table["property"] == " ".join(name.split(" ")[::-1]))
    if not named.any():
        _check("property", name, [*table["property"], *run.tables["properties"]["type"].unique()])
    keys = ["category", "type", "a", "b"]
    violated = set(run.tables["violations"].merge(table[named][keys])["rule"])
    if verdict in ("violated", "unknown"):
        return violated if verdict == "violated" else set()
    properties: dict[str, list[Property]] = {}
    for key in table[named][keys].itertuples(index=False, name=None):
        properties.setdefault(key[0], []).append(Property(*key))
    judged = set()
    for number, category, children in rules[["rule", "category", "children"]].itertuples(index=False, name=None):
        rule = Rule(category, tuple(children.split(" ")))
        if any(SOLVERS[p.type].solve(p, rule) is not Verdict.IRRELEVANT for p in properties.get(category, ())):
            judged.add(number)
    return judged - violated if verdict else judged


def _with_word(run: RunFolder, phrases: pd.DataFrame, word: str) -> pd.DataFrame:
    def fold(text: str) -> str:  # case tells Buckwalter letters apart
        return VOWEL_MARKS.sub("", text if run.summary["tagset"] == "atb" else text.casefold())

    def is_wanted(found: str) -> bool:  # also a clitic with its mark, and either side of a form-lemma pair
        return fold(word) in (found := fold(found), *found.split("-"))

    sentences = run.tables["sentences"]
    likely = sentences[sentences["text"].map(lambda text: fold(word) in fold(text)).astype(bool)]
    holding = []
    for table, rows, places in _locate(phrases, likely):
        wanted_before = offsets(table.word[table.words].test(is_wanted))
        start, end = table.span(rows)
        holding += places[wanted_before[end] > wanted_before[start]].tolist()
    return phrases.iloc[holding]


def _locate(phrases: pd.DataFrame, sentences: pd.DataFrame) -> Iterator[tuple[NodeTable, Ints, Ints]]:
    """The phrases that stand in these sentences, a batch at a time: their rows there, and their places in `phrases`."""
    keys = ["file", "sentence"]
    needed = sentences.drop_duplicates(keys).merge(phrases[keys].drop_duplicates())
    indices = pd.MultiIndex.from_frame(needed[keys]).get_indexer(pd.MultiIndex.from_frame(phrases[keys]))
    numbers = phrases["phrase"].to_numpy()
    for table in map(read_table, batches(as_sentences(needed))):
        places = np.flatnonzero((indices >= 0) & (indices < len(table.sentences)))
        yield table, table.phrase_rows(indices[places], numbers[places]), places
        indices = indices - len(table.sentences)


def in_context(run: RunFolder, phrases: pd.DataFrame) -> pd.DataFrame:
    """Phrases with their words, the words around them, and their brackets."""
    context: list[tuple[Any, ...]] = [()] * len(phrases)
    for table, rows, places in _locate(phrases, run.tables["sentences"]):
        texts = [column.to_pylist() for column in (*table.in_context(rows), bracket_text(table, rows))]
        for place, *values in zip(places, table.line[table.top_of(rows)].tolist(), *texts, strict=True):
            context[place] = tuple(values)
    violations = run.tables["rules"]["violations"].to_numpy()[phrases["rule"].to_numpy() - 1]
    found = phrases.assign(violations=violations).reset_index(drop=True)
    return pd.concat([found, pd.DataFrame(context, columns=_CONTEXT)], axis=1)[[*_COLUMNS, *_CONTEXT[1:]]]
