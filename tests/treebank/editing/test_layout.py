import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from treebank.editing import operations
from treebank.editing.layout import Style, write_tree
from treebank.editing.nodes import Node, read_nodes
from treebank.errors import EnrichError
from treebank.formats.scanner import table_of_text
from treebank.query.nodes import Nodes

ONE_LINE = "( (S (NP-SBJ (DT The) (NNP Las Cruces)) (VP (VBD sat) (PP (IN on) (NP (PRP it))))) )"
PENN = """( (S
    (NP-SBJ (DT The) (NN cat) )
    (VP (VBD sat)
      (PP (IN on)
        (NP (PRP it) )))
    (. .) ))"""
ALIGNED = """( (IP-MAT (NP-SBJ (D The) (N cat))
\t  (VBD sat)
\t  (PP (P on)
\t      (NP (PRO it)))
\t  (. .))
  (ID A,1))"""
TEXTS = [ONE_LINE, PENN, ALIGNED, ALIGNED.replace("\n", "\r\n"), "( S(NP a b(N c))(X))"]


def changed(text, change):
    top = read_nodes(text).top
    change({node.label: node for node in top.walk()})
    return write_tree(top, Style.of(text))


@pytest.mark.parametrize("text", TEXTS)
def test_an_untouched_tree_keeps_its_bytes_and_is_numbered_as_queries_and_tables_are(text):
    assert changed(text, lambda _: None) == text
    top, table = read_nodes(text).top, table_of_text(text.replace("\r", ""))
    assert [node.label for node in top.walk()] == Nodes(table).label.tolist()
    assert ["" if node.is_bare else node.label for node in top.rows()] == table.label.tolist()


@pytest.mark.parametrize("text", TEXTS[:4])
def test_a_new_label_changes_nothing_else(text):
    assert changed(text, lambda at: operations.relabel(at["PP"], "PP-LOC")) == text.replace("(PP", "(PP-LOC")


def test_new_brackets_follow_the_style():
    assert changed(ALIGNED, lambda at: operations.wrap(at["VBD"], at["PP"], "VP")) == ALIGNED.replace(
        "(VBD sat)\n\t  (PP (P on)\n\t      (NP (PRO it)))", "(VP (VBD sat)\n\t      (PP (P on)\n\t\t  (NP (PRO it))))"
    )
    assert changed(ALIGNED, lambda at: operations.insert(Node.tagged("CONJ", "0"), at["IP-MAT"], 0)) == ALIGNED.replace(
        "(NP-SBJ", "(CONJ 0)\n\t  (NP-SBJ"
    )
    assert changed(PENN, lambda at: operations.unwrap(at["VP"])) == PENN.replace(
        "(VP (VBD sat)\n      (PP (IN on)\n        (NP (PRP it) )))",
        "(VBD sat)\n    (PP (IN on)\n      (NP (PRP it) ))",
    )
    assert changed(PENN, lambda at: operations.wrap(at["PP"], at["PP"], "X")) == PENN.replace(
        "(PP (IN on)\n        (NP (PRP it) ))", "(X\n        (PP (IN on)\n          (NP (PRP it) )))"
    )
    assert changed(PENN, lambda at: operations.insert(Node.tagged("JJ", "fat"), at["NP-SBJ"], 1)) == PENN.replace(
        "(NN", "(JJ fat) (NN"
    )


def test_escaped_brackets_stay_as_they_were():
    top = read_nodes(r"(P (L \() (R \)))", escapes=True).top
    assert str(top) == "(P (L -LRB-) (R -RRB-))"
    assert write_tree(top, Style()) == r"(P (L \() (R \)))"


@given(st.sampled_from(TEXTS), st.data())
def test_a_written_edit_reads_back_as_the_edited_tree(text, data):
    top = read_nodes(text).top
    for _ in range(data.draw(st.integers(1, 5))):
        one, other = (data.draw(st.sampled_from(list(top.walk()))) for _ in range(2))
        label, place = data.draw(st.sampled_from(["X", "a b", ":)", "عين"])), data.draw(st.integers(0, 2))
        edits = [
            (operations.relabel, one, label),
            (operations.insert, other.copy(), one, place),
            (operations.move, one, other, place),
            (operations.detach, one),
            (operations.replace, one, [other]),
            (operations.wrap, one, other, label),
            (operations.unwrap, one),
        ]
        edit, *arguments = data.draw(st.sampled_from(edits))
        before = str(top)
        try:
            edit(*arguments)
        except EnrichError:
            assert str(top) == before
    assert all(child.parent is node for node in top.walk() for child in node.children)
    starts_with_word = any(not node.label and node.children and node.children[0].is_bare for node in top.walk())
    with pytest.raises(EnrichError) if starts_with_word else contextlib.nullcontext():
        written = write_tree(top, Style.of(text))
        assert str(read_nodes(written).top) == str(top)
        assert ("\n" in written) <= ("\n" in text)
        assert written.count("\r") == written.count("\n") * ("\r" in text)


def test_what_ran_on_after_a_word_starts_a_line_after_a_new_phrase():
    text = "( (IP (NP (D the) (ADJ old) (N man))\n      (VBD sat)))"
    assert changed(text, lambda at: operations.wrap(at["ADJ"], at["ADJ"], "ADJP")) == text.replace(
        " (ADJ old) (N", "\n          (ADJP (ADJ old))\n          (N"
    )
