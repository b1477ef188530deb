"""The node table, held equal to the careful reader and to plain walks over its trees."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import sentences

from enrich import Tree
from treebank.formats import splitter
from treebank.formats.brackets import locate, read_brackets
from treebank.formats.oddities import warnings_about
from treebank.formats.scanner import read_table, table_of_text
from treebank.pruning import overt_roots
from treebank.sentence import Sentence
from treebank.serializing import bracket_text
from treebank.shapes import Shapes
from treebank.tagsets.labels import is_note, without_indices

forests = st.lists(sentences, max_size=4)
_filler = st.lists(st.sampled_from([" ", "\n", "\t ", "a", "é ", "ID ", "NP ", "*", "-NONE- ", "TOP"]), max_size=4).map(
    "".join
)
any_balanced = st.recursive(
    _filler.map("({})".format),
    lambda inner: st.lists(inner | _filler, max_size=4).map(lambda parts: f"({''.join(parts)})"),
    max_leaves=12,
)


@settings(max_examples=300)
@given(st.lists(any_balanced, max_size=3))
def test_the_quick_reader_equals_the_careful_one(texts):
    given = [Sentence("f", number, 10 * number, 3, text, "f") for number, text in enumerate(texts, 1)]
    table = read_table(given)
    careful = [read_brackets(text, Tree) for text in texts]
    assert table.trees(table.tops, Tree) == [tree for tree, _ in careful]
    assert warnings_about(table) == [
        said for each, (_, odd) in zip(given, careful, strict=True) for said in locate(each, odd)
    ]
    nodes = [node for tree, _ in careful for node in tree.subtrees()]
    assert bracket_text(table, np.arange(len(table))).to_pylist() == list(map(str, nodes))


@given(forests)
def test_columns_say_what_the_trees_say(trees):
    table = table_of_text(*map(str, trees))
    nodes = [node for tree in trees for node in tree.subtrees()]
    row_of = {id(node): row for row, node in enumerate(nodes)}
    parents = {id(child): row for row, node in enumerate(nodes) for child in node.children}
    assert table.parent.tolist() == [parents.get(id(node), -1) for node in nodes]
    assert table.last.tolist() == [row + len(list(node.subtrees())) - 1 for row, node in enumerate(nodes)]
    assert table.text(table.tops).to_pylist() == [" ".join(tree.leaves()) for tree in trees]
    numbered = [(row_of[id(node)], number) for tree in trees for number, node in enumerate(tree.phrases(), 1)]
    assert list(zip(table.phrases, table.phrase_number[table.phrases], strict=True)) == numbered
    assert bracket_text(table).to_pylist() == list(map(str, trees))


def test_a_node_knows_its_line():
    table = read_table(
        [Sentence("f", 1, 5, 1, "(S\n (A a)\n\n b)", "f"), Sentence("f", 2, 20, 1, "(S (C\nc) (D d))", "f")]
    )
    assert table.line.tolist() == [5, 6, 8, 20, 20, 21]


@given(forests, st.booleans())
def test_shapes_list_the_children(trees, drop_empty):
    table = table_of_text(*map(str, trees))
    shapes = Shapes(table, drop_empty)
    found = [shapes.distinct[code] for code in shapes.codes]
    if drop_empty:
        phrases = [node for tree in trees for root in overt_roots(tree) for node in root.subtrees() if node.children]
    else:
        phrases = [node for tree in trees for node in tree.phrases()]
    labels = [[each.label for each in (node, *node.children) if not is_note(each.label)] for node in phrases]
    assert [shape for shape in found if shape] == [tuple(map(without_indices, each)) for each in labels]
    for index, shape in enumerate(found):
        assert tuple(table.tag.at(row) for row in shapes.children_of(index)) == shape[1:]


def split(text, plain_from, stretch):
    """The trees and the skipped text, with plain stretches of the given size."""
    before = splitter._WORTH_A_TRY, splitter._PLAIN_STRETCH
    splitter._WORTH_A_TRY, splitter._PLAIN_STRETCH = plain_from, stretch
    skipped = []
    try:
        return list(splitter.split_trees([text], "f", skipped.append)), [(str(error), text) for error, text in skipped]
    finally:
        splitter._WORTH_A_TRY, splitter._PLAIN_STRETCH = before


_lines = [
    "(A é)\n",
    "( (S (B b)))\n\n",
    "( (S\n  (B b)))\n",
    "(S\n(B b))\n",
    "(A a) ",
    "  (C c)",
    ")\n",
    "( (S (B b)\n",
    ";; (\n",
    "x\n",
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(_lines[:3] * 4 + _lines), max_size=12), st.integers(5, 200))
def test_plain_stretches_are_cut_as_the_careful_splitter_cuts_them(lines, stretch):
    assert split("".join(lines), 0, stretch) == split("".join(lines), 10**9, stretch)
