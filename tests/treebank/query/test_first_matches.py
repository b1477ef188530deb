"""The first match of each tree, beside a search that backtracks as Tregex does."""

from hypothesis import given, settings
from hypothesis import strategies as st

from treebank.editing.nodes import read_nodes
from treebank.formats.scanner import read_table
from treebank.query.first_matches import first_matches
from treebank.query.nodes import Nodes
from treebank.query.tregex import read_tregex
from treebank.sentence import Sentence


def before(node):
    return node.parent.children[: node.place] if node.parent else []


def after(node):
    return node.parent.children[node.place + 1 :] if node.parent else []


def edge(node, side):
    return [node, *(edge(node.children[side], side) if node.children else [])]


def from_the_top(node, sisters):
    path = [node, *node.ancestors()][::-1]
    return [below for each in path for sister in sisters(each) for below in sister.walk()]


def neighbours(node, sisters, side):
    nearest = [sisters(each)[side] for each in (node, *node.ancestors()) if sisters(each)]
    return edge(nearest[0], side) if nearest else []


PARTNERS = {
    "<": lambda node: node.children,
    "<<": lambda node: list(node.walk())[1:],
    ">>": lambda node: list(node.ancestors()),
    "<<,": lambda node: edge(node, 0)[1:],
    "<<-": lambda node: edge(node, -1)[1:],
    ">>,": lambda node: [each for each in node.ancestors() if node in edge(each, 0)],
    ">>-": lambda node: [each for each in node.ancestors() if node in edge(each, -1)],
    "$": lambda node: before(node) + after(node),
    "$++": lambda node: after(node)[::-1],
    "$--": before,
    "..": lambda node: from_the_top(node, after),
    ",,": lambda node: from_the_top(node, lambda each: before(each)[::-1]),
    ".": lambda node: neighbours(node, after, 0),
    ",": lambda node: neighbours(node, before, -1),
}


class NoAnnotation:
    def seen(self, text, found, nodes):
        pass


labels, signs = st.sampled_from("AB"), st.sampled_from(sorted(PARTNERS))
trees = st.recursive(
    labels.map("({} w)".format),
    lambda below: st.builds("({} {})".format, labels, st.lists(below, min_size=1, max_size=4).map(" ".join)),
    max_leaves=12,
)


@given(trees, labels, signs, labels, signs, labels, st.booleans(), st.booleans())
@settings(max_examples=400)
def test_the_first_match_is_that_of_backtracking(tree, a, first, b, second, c, is_nested, are_apart):
    tree = f"(S (A w) {tree} (B (A w) (B w)))"
    last = f"{second} ({c}=c !== =b)" if are_apart else f"{second} {c}=c"
    pattern = f"{a}=a {first} ({b}=b {last})" if is_nested else f"{a}=a {first} {b}=b {last}"
    walk = list(read_nodes(tree).top.walk())
    expected = [
        {"a": walk.index(x), "b": walk.index(y), "c": walk.index(z)}
        for x in walk
        for y in PARTNERS[first](x)
        if (x.label, y.label) == (a, b)
        for z in PARTNERS[second](y if is_nested else x)
        if z.label == c and not (are_apart and z is y)
    ]
    nodes = Nodes(read_table([Sentence("f", 1, 1, 1, tree, "f")]))
    found = first_matches(read_tregex(pattern), nodes, NoAnnotation())
    assert [match.nodes for match in found] == expected[:1]
