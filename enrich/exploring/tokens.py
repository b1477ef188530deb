"""The tokens of a variable: each place where one of the variants was chosen, with its fields and its context."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from enrich.exploring.annotation import Misses
from enrich.exploring.found import Found
from enrich.exploring.found_words import FoundWords
from enrich.exploring.patterns import AnyPattern
from enrich.exploring.query import find
from enrich.exploring.view import Piece, View
from enrich.exploring.word_facts import longer_than, said, word_facts
from induction.grammar import Property, Rule
from solvers.notation import answers_to, as_operands, read_property
from solvers.registry import SOLVERS, explain
from treebank.arrays import Coded, Ints, ranges
from treebank.dependency_table import DependencyTable
from treebank.errors import EnrichError, log, plural
from treebank.query.descriptions import Text
from treebank.query.matches import HIT, UNBOUND
from treebank.shapes import Shapes
from treebank.table import Kind
from treebank.tagsets.labels import HEAD, is_punctuation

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
    names_hit: bool = False  # whether the hit is one of the words in `roles`


def of_patterns(view: View, patterns: Mapping[str, AnyPattern]) -> Variable:
    if len(patterns) < 2:
        raise EnrichError("a share needs at least two variants. Give --variant NAME=PATTERN for each.")
    found = {name: list(find(view, pattern)) for name, pattern in patterns.items()}
    first, *others = patterns.values()
    shared = [name for name in first.names if all(name in other.names for other in others)]
    of_words = view.sentences.keeps_dependencies
    identity = shared if of_words and shared else [HIT]
    note = ""
    if twice := sum(_repeats(batch, identity) for batch in zip(*found.values(), strict=True)):
        note = f"The variants overlap: {plural(twice, 'hit')} fit more than one, and count for each."
        log.warning("%s", note)
    roles = {name: f"“{name}”" for name in shared}
    return Variable(found, {name: name for name in patterns}, roles, note, names_hit=bool(shared))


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
    claim = explain(prop).removesuffix(".")
    titles = {"satisfied": claim, "violated": f"Not so: {claim[0].lower()}{claim[1:]}"}
    if prop.type == "linearity":
        titles["violated"] = explain(prop._replace(a=prop.b, b=prop.a)).removesuffix(".")
    if solver.about_order:
        roles = {"a": f"the {prop.a}", "b": f"the {prop.b}"}
        if view.sentences.keeps_dependencies:
            return Variable(found, titles, roles, names_hit=HEAD in (prop.a, prop.b))
        return Variable(found, titles, roles, _TRACES[keep_empty])
    # Where the question is whether a child is there, that child's looks would only restate the verdict.
    return Variable(found, titles, {"a": f"the {prop.a}"} if prop.type == "requirement" else {})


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


def context_facts(variable: Variable) -> pd.DataFrame:
    """What is true of each token, in plain words: rows of `token`, its place in the token table, and `fact`."""
    parts = []
    done = 0
    for found in (each for batches in variable.found.values() for each in batches):
        of_words = isinstance(found, FoundWords)
        known = word_facts(found, variable.roles, not variable.names_hit) if of_words else _facts(found, variable.roles)
        for tokens, facts in known:
            parts.append(pd.DataFrame({"token": tokens + done, "fact": facts.to_arrow().to_pandas()}))
        done += len(found)
    every = pd.concat(parts, ignore_index=True)
    return every[every["fact"] != ""].drop_duplicates()


def _facts(found: Found, roles: Mapping[str, str]) -> Iterator[tuple[Ints, Coded]]:
    piece, table = found.piece, found.piece.table
    labels = table.tag.map(replace(piece.view.conventions.granularity, level="function").category)
    tokens, mothers = np.arange(len(found)), table.parent[found.rows]
    yield from _looks(piece, labels, tokens, found.rows, "the phrase")
    yield tokens, said(labels[mothers].where(mothers >= 0, ""), "the phrase is under {}")
    yield from _company(
        piece,
        labels,
        tokens[mothers >= 0],
        mothers[mothers >= 0],
        [found.rows[mothers >= 0]],
        "the phrase has a sister {}",
    )
    named = [np.where(found.matches[name] == UNBOUND, -1, piece.nodes.row[found.matches[name]]) for name in found.names]
    if roles:  # else the children are likely to be what the patterns ask about
        yield from _company(piece, labels, tokens, found.rows, named, "the phrase also has {}")
    for name, rows in zip(found.names, named, strict=True):
        if name in roles:
            yield from _looks(piece, labels, tokens[rows >= 0], rows[rows >= 0], roles[name])


def _looks(piece: Piece, labels: Coded, tokens: Ints, rows: Ints, who: str) -> Iterator[tuple[Ints, Coded]]:
    headed = piece.headed
    heads = piece.table.tag.map(headed.conventions.base.__getitem__).where(piece.table.kind == Kind.WORD, "")[
        headed.head_leaf[rows]
    ]
    start, end = piece.table.span(rows)
    wordings = {"pronoun": f"{who} is a pronoun", "noun": f"{who} is headed by a noun"}
    yield tokens, heads.map(lambda tag: wordings.get(headed.conventions.granularity.scheme.word_class(tag), ""))
    yield tokens, said(labels[rows], f"{who} is labelled {{}}")
    yield tokens, said(heads, f"{who} has a head tagged {{}}")
    yield tokens, said(headed.lemma[rows], f"{who} has the head lemma “{{}}”")
    for facts in longer_than(end - start, who):
        yield tokens, facts


def _company(
    piece: Piece, labels: Coded, tokens: Ints, mothers: Ints, apart: list[Ints], wording: str
) -> Iterator[tuple[Ints, Coded]]:
    """The children of `mothers`, but for those in `apart`, notes and punctuation."""
    table = piece.table
    sizes = table.last[mothers] - mothers
    below, places = ranges(mothers + 1, sizes), np.repeat(np.arange(len(mothers)), sizes)
    wanted = (
        (table.parent[below] == mothers[places])
        & (table.kind[below] <= Kind.EMPTY)
        & ~labels[below].test(is_punctuation)
    )
    for rows in apart:
        wanted &= below != rows[places]
    yield tokens[places[wanted]], said(labels[below[wanted]], wording)
