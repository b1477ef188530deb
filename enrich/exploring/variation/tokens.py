"""The tokens of a variable: each place where one of the variants was chosen, with its fields."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from enrich.exploring.annotation import Misses
from enrich.exploring.found import Found
from enrich.exploring.found_words import FoundWords
from enrich.exploring.patterns import AnyPattern
from enrich.exploring.query import find
from enrich.exploring.variation.mentions import UNNAMED, name_every_node, telling_tests
from enrich.exploring.view import Piece, View
from induction.grammar import Property, Rule
from solvers.notation import answers_to, as_operands, read_property
from solvers.registry import SOLVERS, explain
from treebank.arrays import Coded, Ints
from treebank.dependency_table import DependencyTable
from treebank.errors import EnrichError, log, plural
from treebank.query.descriptions import Text
from treebank.query.matches import HIT, UNBOUND
from treebank.shapes import Shapes

_TRACES = {
    False: "Traces and other empty elements are left out, since their place is the annotators' convention.",
    True: "Traces and other empty elements are counted, as --keep-empty asks.",
}


@dataclass
class Variable:
    """`found` has each variant's hits, `titles` say what the variants are, and `roles` what to call the named nodes."""

    found: dict[str, list[Found]]
    titles: dict[str, str]
    roles: dict[str, str]
    note: str = ""
    tests: Sequence[Text] = ()  # the labels and words by which the variants are told apart
    are_patterns: bool = False


def of_patterns(view: View, patterns: Mapping[str, AnyPattern]) -> Variable:
    if len(patterns) < 2:
        raise EnrichError("a share needs at least two variants. Give --variant NAME=PATTERN for each.")
    first, *others = patterns.values()
    shared = [name for name in first.names if all(name in other.names for other in others)]
    tests = telling_tests(list(patterns.values()))
    for pattern in patterns.values():
        name_every_node(pattern)
    found = {name: list(find(view, pattern)) for name, pattern in patterns.items()}
    of_words = view.sentences.keeps_dependencies
    identity = shared if of_words and shared else [HIT]
    notes = list(_of_wordless(found)) if not of_words else []
    if twice := sum(_repeats(batch, identity) for batch in zip(*found.values(), strict=True)):
        notes.append(f"The variants overlap: {plural(twice, 'hit')} fit more than one, and count for each.")
    for note in notes:
        log.warning("%s", note)
    roles = {name: f"“{name}”" for name in shared}
    return Variable(found, {name: name for name in patterns}, roles, " ".join(notes), tests, are_patterns=True)


def _of_wordless(found: Mapping[str, Sequence[Found]]) -> Iterator[str]:
    """Named nodes without words. A variant whose node never has any is taken to ask for that."""
    wordless: Counter[str] = Counter()
    for batches in found.values():
        for name in (each for each in batches[0].names if not each.startswith(UNNAMED)) if batches else ():
            lengths = np.concatenate([_lengths(batch, name) for batch in batches])
            if lengths.any():
                wordless[name] += int((lengths == 0).sum())
    for name, count in (+wordless).items():
        yield (
            f"In {plural(count, 'token')}, “{name}” has no words, only a trace or another empty element. They are "
            f"counted. To leave them out, write {{length>0}} after its label in Tregex, as in NP{{length>0}}={name}."
        )


def _lengths(found: Found, name: str) -> Ints:
    nodes, table = found.matches[name], found.piece.table
    return table.length(table.owner[found.piece.nodes.row[nodes[nodes != UNBOUND]]])


def _repeats(variants: Sequence[Found], identity: list[str]) -> int:
    """How often, in one batch, a variant binds these names to the same nodes as an earlier one."""
    own = [np.unique(np.column_stack([each.matches[name] for name in identity]), axis=0) for each in variants]
    return sum(map(len, own)) - len(np.unique(np.concatenate(own), axis=0))


def of_property(view: View, category: str, text: str, keep_empty: bool) -> Variable:
    prop = read_property(text)
    if prop is None:
        examples = "'a < b', 'a => b', 'a +- b', 'a x b', 'unique(a)' or 'oblig(a)'"
        raise EnrichError(f"cannot read the property {text!r}. Write {examples}.")
    prop, solver = prop._replace(category=category), SOLVERS[prop.type]
    misses = Misses()
    judged = [_judged(piece, prop, solver.about_order and not keep_empty, misses) for piece in view]
    misses.warn()
    found = {variant: [each[variant] for each in judged] for variant in ("satisfied", "violated")}
    of_words = view.sentences.keeps_dependencies
    claim = explain(prop, of_words).removesuffix(".")
    titles = {"satisfied": claim, "violated": f"Not so: {claim[0].lower()}{claim[1:]}"}
    if prop.type == "linearity":
        titles["violated"] = explain(prop._replace(a=prop.b, b=prop.a), of_words).removesuffix(".")
    operands = filter(None, f"{prop.a}|{prop.b}".split("|"))
    tests = [Text("^" + ".*".join(map(re.escape, name.split("*"))) + r"(?!\w)", is_regex=True) for name in operands]
    if solver.about_order:
        roles = {"a": f"the {prop.a}", "b": f"the {prop.b}"}
        return Variable(found, titles, roles, "" if of_words else _TRACES[keep_empty], tests)
    # Where the question is whether a child is there, that child's looks would only restate the verdict.
    return Variable(found, titles, {"a": f"the {prop.a}"} if prop.type == "requirement" else {}, tests=tests)


def _judged(piece: Piece, prop: Property, drop_empty: bool, misses: Misses) -> dict[str, Found]:
    """The phrases with each verdict. The first children that are the property's operands are named `a` and `b`."""
    table, granularity = piece.table, piece.view.conventions.granularity
    shapes, labels = Shapes(table, drop_empty), list(dict.fromkeys([*table.tag.names, *table.as_child.names]))
    of_words = piece.view.sentences.keeps_dependencies
    node_of = piece.graph.of_word[table.word_index] if isinstance(table, DependencyTable) else piece.nodes.of_row
    for name in filter(None, f"{prop.category}|{prop.a}|{prop.b}".split("|")):
        misses.note(Text(name), any(answers_to(label, name, granularity) for label in labels), lambda: labels)
    operand_of = as_operands(prop, labels, granularity)
    wanted = {label for label in labels if answers_to(label, prop.category, granularity)}
    verdicts = []
    for shape in shapes.distinct:
        rule = Rule("", tuple(map(operand_of.__getitem__, shape[1:])))
        verdicts.append(SOLVERS[prop.type].solve(prop, rule).value if shape and shape[0] in wanted else "")
    verdict = Coded.of(verdicts)[shapes.codes]
    operand = table.as_child.map(operand_of.__getitem__)[shapes.children]
    names = {name: category for name, category in (("a", prop.a), ("b", prop.b)) if category}
    matches = {HIT: node_of[table.phrases]}
    for name, category in names.items():
        last_first = shapes.children[operand.test(category.__eq__)][::-1]
        child = np.full(len(table), UNBOUND)
        child[table.parent[last_first]] = node_of[last_first]
        matches[name] = child[table.phrases]
    every = (FoundWords if of_words else Found)(piece, matches, list(names))
    return {name: every.take(np.flatnonzero(verdict.test(name.__eq__))) for name in ("satisfied", "violated")}


def token_table(variable: Variable) -> pd.DataFrame:
    """The hits of one variant after another."""
    tables = []
    for variant, batches in variable.found.items():
        for found in batches:
            table = type(found)(found.piece, found.matches, list(variable.roles)).table()
            tables.append(table.add_column(0, "variant", pa.array([variant] * len(table), pa.string())))
    frame: pd.DataFrame = pa.concat_tables(tables).to_pandas()
    return frame
