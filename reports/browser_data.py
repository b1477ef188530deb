"""The data behind the report's drill-down, packed small. `web/report.js` reads it."""

import base64
import gzip
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from induction.grammar import Property, Rule
from reports.examples import PER_RULE, Example, Examples
from reports.statistics import RunTables, word_order
from solvers.judge import Characterization, Judge, is_implied
from solvers.registry import SOLVERS, explain, show
from treebank.memo import Memo
from treebank.nodes import Node, read_nodes
from treebank.phrases import find_children, find_phrases
from treebank.scripts import BUCKWALTER

MAX_BYTES = 12_000_000
EXAMPLE_CHARACTERS = 6_000_000
IDLE_EXCLUSIONS = 1_500  # per category; exclusions that no phrase violates are listed up to this number


def pack(judge: Judge, rules: Mapping[Rule, int], examples: Examples, tables: RunTables) -> str:
    """Gzipped JSON in base 64, in which no corpus text can be taken for markup."""
    tally = judge.tally(rules)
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
            row = [number, " ".join(found.rule.rhs), count, quality, upheld, broken, shown[number]]
            categories[found.rule.lhs]["rules"].append(row)
        data = {"categories": list(categories.values()), "sentences": sentences, "buckwalter": BUCKWALTER}
        text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
        packed = base64.b64encode(gzip.compress(text.encode(), 4, mtime=0)).decode()
        if len(packed) <= MAX_BYTES or not listed:
            return packed
        shrink *= 2


def _categories(
    tally: Mapping[Property, tuple[int, int]], tables: RunTables, idle_limit: int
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
    for prop in sorted(tally, key=lambda prop: (is_implied(prop), -prop.weight)):
        if is_implied(prop) and not tally[prop][1]:
            idle[prop.category] += 1
            if idle[prop.category] > idle_limit and not prop.strong:
                continue
        listed = categories[prop.category]["properties"]
        places[prop] = len(listed)
        evidence = prop.support, prop.exceptions, round(prop.weight, 4), prop.strong, *tally[prop]
        listed.append([prop.type, prop.a, prop.b, show(prop), explain(prop), *evidence, is_implied(prop)])
    return categories, places


Listed = list[tuple[int, Characterization, int]]


def _by_need(listed: Listed, examples: Examples) -> Iterator[tuple[int, Characterization, Example]]:
    """One example of every rule comes before a second of any."""
    for turn in range(PER_RULE):
        for number, found, _ in listed:
            for example in examples.by_rule.get(number, [])[turn : turn + 1]:
                yield number, found, example


def _spell(node: Node) -> str:
    return f"{node.label}\t{node.kind}" + ("" if node.word is None else f"\t{node.word}\t{node.closes}")


def _examples(
    listed: Listed, examples: Examples, drop_empty: bool, budget: int
) -> tuple[list[list[Any]], dict[int, list[list[Any]]]]:
    """The sentences to carry, and for each rule its examples: sentence, phrase number, node, child nodes."""
    wanted: dict[Any, list[tuple[int, Characterization, int]]] = {}
    for number, found, example in _by_need(listed, examples):
        if example.sentence not in wanted and example.size <= budget:
            wanted[example.sentence] = []
            budget -= example.size
        if example.sentence in wanted:
            wanted[example.sentence].append((number, found, example.phrase))
    sentences: list[list[Any]] = []
    shown: dict[int, list[list[Any]]] = defaultdict(list)
    spelled = Memo(_spell)
    for sentence in sorted(wanted, key=lambda sentence: len(sentence.text)):
        nodes = read_nodes(sentence.text)
        phrases = find_phrases(nodes, drop_empty)
        marked = any(found.violated for _, found, _ in wanted[sentence])
        children = find_children(nodes, phrases, drop_empty) if marked else None
        for number, found, phrase in wanted[sentence]:
            places = children[phrase - 1] if children and found.violated else []
            shown[number].append([len(sentences), phrase, phrases.places[phrase - 1], places])
        sentences.append([sentence.file, sentence.number, sentence.line, "\n".join(map(spelled.__getitem__, nodes))])
    return sentences, shown
