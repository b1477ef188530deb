"""What may favour a variant in dependency trees: facts about the matched words and those next to them."""

from collections.abc import Iterator, Mapping

import numpy as np

from enrich.exploring.found import Found
from treebank.arrays import Coded, Ints, ranges
from treebank.errors import plural
from treebank.query.graphs import EDGE, NODE, Feature, Graph
from treebank.query.matches import HIT, UNBOUND

LENGTHS = (1, 2, 4, 8)
_RELATION, _UPOS = Feature(EDGE, "label"), Feature(NODE, "upos")


def said(column: Coded, wording: str) -> Coded:
    return column.compact().map(lambda value: wording.replace("{}", value) if value else "")


def longer_than(length: Ints, who: str) -> Iterator[Coded]:
    for limit in LENGTHS:
        yield Coded.of(["", f"{who} has more than {plural(limit, 'word')}"])[(length > limit).astype(int)]


def word_facts(found: Found, roles: Mapping[str, str], with_hit: bool) -> Iterator[tuple[Ints, Coded]]:
    """Of the words that have a role; and `with_hit`, of the hit too."""
    graph = found.piece.graph
    named = [found.matches[name] for name in found.names]
    subjects = {who: found.matches[name] for name, who in roles.items()}
    if with_hit:
        subjects["the word"] = found.matches[HIT]
    for who, nodes in subjects.items():
        tokens = np.flatnonzero((nodes != UNBOUND) & (graph.id[nodes] > 0))
        for facts in _looks(graph, nodes[tokens], who, found.piece.view.feature_names):
            yield tokens, facts
        for facts in longer_than(graph.size[nodes[tokens]], f"the subtree of {who}"):
            yield tokens, facts
        if roles:  # else the dependents are likely to be what the patterns ask about
            yield _company(graph, tokens, nodes[tokens], named, who)


def _looks(graph: Graph, nodes: Ints, who: str, features: list[str]) -> Iterator[Coded]:
    yield said(graph.written(_UPOS)[nodes], f"{who} is tagged {{}}")
    yield said(graph.written(_RELATION)[nodes], f"{who} has the relation {{}}")
    yield said(graph.column(Feature(NODE, "lemma"))[nodes], f"{who} has the lemma “{{}}”")
    for name in features:
        yield said(graph.written(Feature(NODE, name))[nodes], f"{who} has {name}={{}}")


def _company(graph: Graph, tokens: Ints, nodes: Ints, apart: list[Ints], who: str) -> tuple[Ints, Coded]:
    """The dependents, but for punctuation and those in `apart`."""
    order, first = graph.by_head
    sizes = first[nodes + 1] - first[nodes]
    below, owners = order[ranges(first[nodes], sizes)], np.repeat(tokens, sizes)
    wanted = graph.written(_UPOS)[below].test("PUNCT".__ne__)
    for named in apart:
        wanted &= below != named[owners]
    return owners[wanted], said(graph.written(_RELATION)[below[wanted]], f"{who} has a dependent {{}}")
