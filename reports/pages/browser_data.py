"""The data behind the report's drill-down, packed small. `web/report.js` reads it."""

import base64
import gzip
import json
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from induction.grammar import Property, Rule
from reports.examples import Examples
from reports.pages.arcs import drawn_words
from reports.pages.drawing import drawn_label
from reports.summaries import RunTables, word_order
from reports.tables import Tally
from solvers.base import is_trivial
from solvers.judge import Characterization, Judge, is_implied
from solvers.registry import SOLVERS, explain, show
from treebank.arrays import Coded, join_columns, strings
from treebank.dependency_table import DependencyTable
from treebank.formats.scanner import batches, read_table
from treebank.scripts import BUCKWALTER
from treebank.sentence import Sentence
from treebank.serializing import serialize
from treebank.shapes import Shapes
from treebank.table import Kind, NodeTable

MAX_BYTES = 12_000_000
EXAMPLE_CHARACTERS = 6_000_000
IDLE_EXCLUSIONS = 1_500  # per category; exclusions that no phrase violates are listed up to this number


def pack(
    judge: Judge,
    rules: Mapping[Rule, int],
    tally: Tally,
    examples: Examples,
    tables: RunTables,
    lexicon: list[list[Any]],
) -> str:
    """Gzipped JSON in base 64, in which no corpus text can be taken for markup."""
    orders = {name: word_order(own) for name, own in tables.rules.groupby("category")}
    numbered = [(number, judge(rule), count) for number, (rule, count) in enumerate(rules.items(), 1)]
    numbered.sort(key=lambda entry: not entry[1].violated)  # what is cut, if need be, violates nothing
    shrink = 1
    while True:
        listed = numbered[: len(numbered) // shrink]
        categories, places = _categories(tally, tables, IDLE_EXCLUSIONS // shrink)
        for name, (children, before, total) in orders.items():
            categories[str(name)]["order"] = {"children": children, "before": before.tolist(), "total": total}
        sentences, shown = _examples(listed, examples, judge.grammar.settings.drop_empty, EXAMPLE_CHARACTERS // shrink)
        for number, found, count in listed:
            broken = [[places[prop], SOLVERS[prop.type].offenders(prop, found.rule)] for prop in found.violated]
            upheld = [places[prop] for prop in found.satisfied]
            quality = None if found.quality is None else round(found.quality, 4)
            row = [number, _children(found.rule), count, quality, upheld, broken, shown[number]]
            categories[found.rule.lhs]["rules"].append(row)
        data = {
            "categories": list(categories.values()),
            "sentences": sentences,
            "buckwalter": BUCKWALTER,
            "lexicon": lexicon,
        }
        text = json.dumps(data, ensure_ascii=False, check_circular=False, separators=(",", ":"))
        packed = base64.b64encode(gzip.compress(text.encode(), 4, mtime=0)).decode()
        if len(packed) <= MAX_BYTES or not listed:
            return packed
        shrink *= 2


def _children(rule: Rule) -> str:
    """With what tells the rule from others of the same categories."""
    if not rule.seen and not rule.lemma:
        return " ".join(rule.rhs)
    seen = {child.place: ",".join(feature.partition("=")[2] for feature in child.features) for child in rule.seen}
    children = " ".join(f"{name}[{seen[place]}]" if seen.get(place) else name for place, name in enumerate(rule.rhs))
    return f"{children} “{rule.lemma}”" if rule.lemma else children


def _categories(
    tally: Tally, tables: RunTables, idle_limit: int
) -> tuple[dict[str, dict[str, Any]], dict[Property, int]]:
    distinct = tables.rules["category"].value_counts().to_dict()
    categories: dict[str, dict[str, Any]] = {
        row["category"]: {
            "name": row["category"],
            "phrases": row["phrases"],
            "violating": row["violating"],
            "known": row["known"],
            "allRules": distinct.get(row["category"], 0),
            "allProperties": row["properties"],
            "properties": [],
            "rules": [],
        }
        for row in tables.categories.to_dict("records")
    }
    places: dict[Property, int] = {}
    idle: dict[str, int] = defaultdict(int)
    of_words = tables.of_words
    for prop in sorted(tally, key=lambda prop: (is_implied(prop), is_trivial(*prop.key[1:]), -prop.weight)):
        if is_implied(prop) and not tally[prop][1]:
            idle[prop.category] += 1
            if idle[prop.category] > idle_limit and not prop.strong:
                continue
        listed = categories[prop.category]["properties"]
        places[prop] = len(listed)
        evidence = prop.support, prop.exceptions, round(prop.weight, 4), prop.strong, *tally[prop]
        said = show(prop), explain(prop, of_words)
        listed.append([prop.type, prop.a, prop.b, *said, *evidence, is_implied(prop), is_trivial(*prop.key[1:])])
    return categories, places


Listed = list[tuple[int, Characterization, int]]


def _choose(listed: Listed, examples: Examples, budget: int) -> dict[Sentence, list[tuple[int, int]]]:
    """Sentences with the rules and phrases that they show. Every rule gets one example before any gets a second."""
    need = {number - 1: place for place, (number, _, _) in enumerate(listed)}
    places = np.array([need.get(rule, -1) for rule in examples.rule.tolist()], np.int64)
    order = np.lexsort((places, examples.ranks()))
    chosen: dict[Sentence, list[tuple[int, int]]] = {}
    columns = (column.tolist() for column in examples.take(order[places[order] >= 0]))
    sizes = {}
    for rule, size, phrase, sentence in zip(*columns, strict=True):
        if shown := chosen.get(sentence):
            shown.append((rule + 1, phrase))
        elif size <= budget:
            chosen[sentence], sizes[sentence] = [(rule + 1, phrase)], size
            budget -= size
    return {sentence: chosen[sentence] for sentence in sorted(chosen, key=sizes.__getitem__)}


def _spelled(table: NodeTable) -> list[Any]:
    """A line for each node: its label and kind, and on a word its text and how many branches end with it.

    A dependency tree is the list of its words.
    """
    if isinstance(table, DependencyTable):
        return [drawn_words(table.columns, sentence) for sentence in range(len(table.sentences))]
    label = table.label.map(lambda label: f"\n{drawn_label(label)}")
    kind = Coded(table.kind, strings(f"\t{kind.value}" for kind in Kind))
    has_text = table.is_leaf | (table.kind == Kind.WORD)  # a word may have notes below it
    word = Coded(table.form.codes, join_columns("\t", table.form.values)).where(has_text, "")
    closers = Coded(table.closers, strings(["", *(f"\t{count}" for count in range(table.closers.max()))]))
    return [text[1:] for text in serialize(table, [label, kind, word], closers).to_pylist()]


def _examples(
    listed: Listed, examples: Examples, drop_empty: bool, budget: int
) -> tuple[list[list[Any]], dict[int, list[list[Any]]]]:
    """The sentences to carry, and for each rule its examples: sentence, phrase number, node, child nodes."""
    chosen = _choose(listed, examples, budget)
    violating = {number for number, found, _ in listed if found.violated}
    sentences: list[list[Any]] = []
    shown: dict[int, list[list[Any]]] = defaultdict(list)
    for table in map(read_table, batches(chosen)):
        shapes = Shapes(table, drop_empty)
        first_phrases = np.searchsorted(table.phrases, table.tops).tolist()
        columns = table.sentences, table.tops.tolist(), first_phrases, _spelled(table), table.ids.tolist()
        for sentence, top, first, spelled, name in zip(*columns, strict=True):
            for rule, phrase in chosen[sentence]:
                index = first + phrase - 1
                children = [row - top for row in shapes.children_of(index)] if rule in violating else []
                shown[rule].append([len(sentences), phrase, int(table.phrases[index]) - top, children])
            sentences.append([sentence.file, sentence.number, sentence.line, spelled, name])
    return sentences, shown
