"""Find phrases in a finished run."""

import operator
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

import pandas as pd

from induction.grammar import Property, Rule
from reports.drawing import subtree_end
from solvers.base import Verdict
from solvers.registry import SOLVERS
from treebank.errors import EnrichError
from treebank.granularity import choose
from treebank.nodes import read_nodes, write_nodes
from treebank.phrases import find_phrases
from treebank.scripts import VOWEL_MARKS

if TYPE_CHECKING:
    from enrich.runs import Run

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


def find(run: "Run", query: Query) -> pd.DataFrame:
    """The rows of the phrases table that meet every condition."""
    phrases = run.phrases[run.phrases["rule"].isin(_rules(run, query)["rule"])]
    if query.file is not None:
        _check("file", query.file, run.sentences["file"].unique())
        phrases = phrases[phrases["file"] == query.file]
    return phrases if query.word is None else _with_word(run, phrases, query.word)


def _check(what: str, name: str, known: Iterable[str]) -> None:
    if name not in (names := set(known)):
        close = get_close_matches(name, names) or get_close_matches(name.upper(), names)
        raise EnrichError(
            f"this run has no {what} {name!r}." + (f" Did you mean {' or '.join(close)}?" if close else "")
        )


def _rules(run: "Run", query: Query) -> pd.DataFrame:
    rules = run.rules
    if query.category is not None:
        _check("category", query.category, run.categories["category"])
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


def _judged(run: "Run", rules: pd.DataFrame, name: str, verdict: str | None) -> set[int]:
    """The rules on which a property, or any of a type, has the verdict."""
    for plain, sign in _SIGNS.items():
        name = name.replace(plain, sign)
    table = run.properties
    named = (table["type"] == name) | (table["property"] == name) | table["property"].str.startswith(f"{name} [")
    named |= table["type"].isin(["adjacency", "exclusion"]) & (table["property"] == " ".join(name.split(" ")[::-1]))
    if not named.any():
        _check("property", name, [*table["property"], *run.properties["type"].unique()])
    keys = ["category", "type", "a", "b"]
    violated = set(run.violations.merge(table[named][keys])["rule"])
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


def _with_word(run: "Run", phrases: pd.DataFrame, word: str) -> pd.DataFrame:
    def fold(text: str) -> str:  # case tells Buckwalter letters apart
        return VOWEL_MARKS.sub("", text if run.summary["tagset"] == "atb" else text.casefold())

    def is_wanted(found: str) -> bool:  # also a clitic with its mark, and either side of a form-lemma pair
        return fold(word) in (found := fold(found), *found.split("-"))

    sentences = run.sentences[run.sentences["text"].map(lambda text: fold(word) in fold(text)).astype(bool)]
    places = [
        (file, number, index)
        for file, number, tree in sentences[["file", "sentence", "tree"]].itertuples(index=False, name=None)
        for index, found in enumerate(find_phrases(read_nodes(tree)).words)
        if is_wanted(found)
    ]
    if not places:
        return phrases.head(0)
    joined = phrases.merge(pd.DataFrame(places, columns=["file", "sentence", "at"]))
    return (
        joined[(joined["start"] <= joined["at"]) & (joined["at"] < joined["end"])].drop(columns="at").drop_duplicates()
    )


def in_context(run: "Run", phrases: pd.DataFrame) -> pd.DataFrame:
    """Phrases with their words, the words around them, and their brackets."""
    table = phrases.assign(violations=run.rules["violations"].to_numpy()[phrases["rule"].to_numpy() - 1])
    table = table.reset_index(drop=True)
    context = pd.DataFrame(list(_contexts(run, table)), columns=_CONTEXT)
    return pd.concat([table, context], axis=1)[[*_COLUMNS, *_CONTEXT[1:]]]


def _contexts(run: "Run", phrases: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    located = phrases.merge(run.sentences[["file", "sentence", "line", "tree"]].drop_duplicates(["file", "sentence"]))
    previous = None
    for number, start, end, line, tree in located[["phrase", "start", "end", "line", "tree"]].itertuples(index=False):
        if tree != previous:
            previous, nodes = tree, read_nodes(tree)
            found = find_phrases(nodes)
        place = found.places[number - 1]
        after, beyond = subtree_end(nodes, place)
        last = replace(nodes[after - 1], closes=nodes[after - 1].closes - beyond)
        words = (" ".join(part) for part in (found.words[:start], found.words[start:end], found.words[end:]))
        yield line, *words, write_nodes([*nodes[place : after - 1], last])
