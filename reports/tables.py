"""The tidy tables of a run. docs/formats.md describes their columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

import pyarrow as pa

from induction.counts import ShapeCounts
from induction.grammar import AGREEMENT, Child, Grammar, Property, Rule
from induction.properties import induce_grammar
from reports.spreadsheet import from_rows, schema
from solvers.judge import Characterization, Judge, ratio
from solvers.registry import SOLVERS, are_about_words, explain, show
from treebank.arrays import Coded, Ints
from treebank.errors import EnrichError
from treebank.table import NodeTable
from treebank.tagsets.granularity import LEVELS

_SCORES = "satisfied:int violated:int satisfaction:float completeness:float quality:float"
_PLACE = "file sentence:int phrase:int"

PROPERTIES = schema(
    "category type a b support:int exceptions:int satisfied:int violated:int confidence:float weight:float "
    "strong:bool values property description"
)
RULES = schema(
    f"rule:int category children count:int train_count:int probability:float status {_SCORES} violations "
    "features lemma seen"
)
CATEGORIES = schema(
    "category phrases:int constituents:int rules:int properties:int violating:int violating_share:float "
    "known:bool train_phrases:int"
)
PHRASES = schema(f"{_PLACE} label start:int end:int rule:int category children status {_SCORES} id parent:int head")
VIOLATIONS = schema(
    f"{_PLACE} line:int category type a b property support:int exceptions:int weight:float rule:int children text id"
)
SENTENCES = schema(f"file sentence:int line:int words:int phrases:int unknown:int {_SCORES} text tree id")
SOURCES = schema(
    "file sentence:int line:int tree id lemmas dialect fields lifted:int"
)  # read by treebank/formats/stored_run.py
PHRASE_COLUMNS_OF_RULE = [name for name in PHRASES.names if name in RULES.names]
GRANULARITY = schema("granularity categories:int rules:int properties:int")
Tally = Mapping[Property, tuple[int, int]]  # how many phrases satisfy and violate each property


def place_columns(table: NodeTable, rows: Ints) -> dict[str, Coded | Ints]:
    """How every table points to a node."""
    sentence = table.sentence[rows]
    place: dict[str, Coded | Ints] = {"file": table.files[sentence], "id": table.ids[sentence].or_null()}
    return place | {"sentence": table.numbers[sentence], "phrase": table.phrase_number[rows]}


def violations_by_rule(rules: Iterable[Characterization]) -> pa.Table:
    """The columns of the violations table that a phrase takes from its rule."""
    rows = []
    for number, found in enumerate(rules, 1):
        for prop in found.violated:
            evidence = prop.support, prop.exceptions, prop.weight
            rows.append((*prop.key, show(prop), *evidence, number, " ".join(found.rule.rhs)))
    return from_rows(
        schema("category type a b property support:int exceptions:int weight:float rule:int children"), rows
    )


def properties_table(tally: Tally) -> pa.Table:
    rows = []
    of_words = are_about_words(tally)
    for prop in sorted(tally):
        counts = prop.support, prop.exceptions, *tally[prop]
        merit = prop.confidence, prop.weight, prop.strong
        rows.append((*prop.key, *counts, *merit, " ".join(prop.values), show(prop), explain(prop, of_words)))
    return from_rows(PROPERTIES, rows)


def cfg_table(grammar: Grammar) -> pa.Table:
    rows = []
    for name, category in grammar.categories.items():
        total = sum(category.rules.values())
        rows += [(name, " ".join(rhs), count, count / total) for rhs, count in category.rules.items()]
    return from_rows(schema("category children count:int probability:float"), rows)


def rules_table(judge: Judge, rules: Mapping[Rule, int]) -> pa.Table:
    """One row for each distinct rule of the enriched trees; rules are numbered from 1 in the order given."""
    rows = []
    for number, (rule, count) in enumerate(rules.items(), 1):
        found = judge(rule)
        category = judge.grammar.categories.get(rule.lhs)
        trained = category.rules.get(rule.rhs, 0) if category else 0
        probability = ratio(trained, category.phrases) if category else None
        verdicts = found.status, found.satisfied_count, len(found.violated)
        scores = found.satisfaction, found.completeness, found.quality
        said = "; ".join(map(show, found.violated)), spell_features(rule), rule.lemma, spell_seen(rule)
        rows.append((number, rule.lhs, " ".join(rule.rhs), count, trained, probability, *verdicts, *scores, *said))
    return from_rows(RULES, rows)


def spell_features(rule: Rule) -> str:
    """Each child's agreement features, such as `gender=fem,case=gen _`."""
    if not rule.features:
        return ""
    return " ".join(
        ",".join(f"{name}={value}" for name, value in zip(AGREEMENT, values, strict=True) if value) or "_"
        for values in rule.features
    )


def spell_seen(rule: Rule) -> str:
    """The children that lexical properties look at, by number, such as `2:NP[case=gen]`. `^` marks the head."""
    if not rule.seen:
        return ""
    spelled = (f"{child.place + 1}{':^'[child.is_head]}{child.role}[{';'.join(child.features)}]" for child in rule.seen)
    return " ".join(spelled)


def read_seen(text: str) -> tuple[Child, ...]:
    found = re.findall(r"(\d+)([:^])(\S*?)\[([^ ]*)\](?: |$)", text)
    return tuple(
        Child(int(n) - 1, role, tuple(filter(None, said.split(";"))), mark == "^") for n, mark, role, said in found
    )


def read_features(text: str) -> tuple[tuple[str, ...], ...]:
    """The inverse of `spell_features`."""
    children = (dict(pair.split("=") for pair in child.split(",") if pair != "_") for child in text.split())
    return tuple(tuple(child.get(name, "") for name in AGREEMENT) for child in children)


def categories_table(judge: Judge, rules: Mapping[Rule, int]) -> pa.Table:
    by_category: dict[str, dict[Rule, int]] = defaultdict(dict)
    for rule, count in rules.items():
        by_category[rule.lhs][rule] = count
    checked = Counter(prop.category for prop in judge.properties())
    rows = []
    for name in sorted({*by_category, *judge.grammar.categories}):
        own, trained = by_category[name], judge.grammar.categories.get(name)
        phrases = sum(own.values())
        violating = sum(count for rule, count in own.items() if judge(rule).violated)
        sizes = (
            len({child for rule in own for child in rule.rhs}),
            len({rule.rhs for rule in own}),
            checked[name],
        )
        share = ratio(violating, phrases) if trained else None
        rows.append((name, phrases, *sizes, violating, share, bool(trained), trained.phrases if trained else 0))
    return from_rows(CATEGORIES, sorted(rows, key=lambda row: -row[1]))


def granularity_table(counts: ShapeCounts, grammar: Grammar, induced: bool) -> pa.Table:
    """The size of the grammar that `counts` give at each level. `induced` says that `grammar` is one of them."""
    settings = grammar.settings
    labels = sorted({label for shape in counts.shapes for label in shape})
    grammars: dict[tuple[str, ...], Grammar | None] = {}
    if induced:
        grammars[tuple(map(settings.granularity.category, labels))] = grammar
    rows = []
    for level in LEVELS:
        granularity = replace(settings.granularity, level=level)
        key = tuple(map(granularity.category, labels))
        if key not in grammars:
            try:
                types = [SOLVERS[name] for name in settings.types if not SOLVERS[name].lexical]
                grammars[key] = induce_grammar(counts, replace(settings, granularity=granularity), types)
            except EnrichError:  # too many categories at this level
                grammars[key] = None
        found = grammars[key]
        rules = found and sum(len(category.rules) for category in found.categories.values())
        rows.append(
            (level, len(set(key)), rules, found and sum(not SOLVERS[prop.type].lexical for prop in found.properties()))
        )
    return from_rows(GRANULARITY, rows)
