import gzip
import re

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import enrich
from treebank.editing import operations
from treebank.editing.nodes import read_nodes
from treebank.editing.revisions import brackets, read_revision
from treebank.errors import EnrichError

TREE = "(S (A (a 1) (b 2) (c 3)) (d 4) (B (C (e 5) (f 6)) (g 7)))"
HEAD = "node: $ROOT\ncopy_corpus: t\n"


def trees(text):
    return [str(read_nodes(text, start.start()).top) for start in re.finditer(r"^\(", text, re.M)]


@pytest.fixture
def revise(write, tmp_path):
    def run(query, text=TREE, head=HEAD):
        table = enrich.rewrite(write(f"{head}query: {query}\n", "a.q"), write(text + "\n"), tmp_path / "out.psd")
        return "\n".join(trees((tmp_path / "out.psd").read_text("utf-8"))), table["refused"].sum()

    return run


@pytest.mark.parametrize(("folder", "count"), [("revision", 19), ("coding", 2)])
def test_results_are_those_of_corpussearch(data, tmp_path, folder, count):
    queries = sorted((data.parent / "expected" / folder).glob("*.[qc]"))
    assert len(queries) == count
    for query in queries:
        enrich.rewrite(query, data / "icepahc/trees/1883.voggur.nar-fic.psd", tmp_path / "out.psd")
        expected = trees(gzip.decompress(query.with_suffix(".psd.gz").read_bytes()).decode())
        assert len(expected) == 130
        assert trees((tmp_path / "out.psd").read_text("utf-8")) == expected, query.name


@pytest.mark.parametrize(
    ("query", "old", "new"),
    [
        ("(a iDoms {1}1)\nreplace_label{1}:x:y", "(a 1)", "(a x:y)"),
        ("(a iDoms {1}1)\nadd_leaf_after{1}: (X (Y 0))", "(a 1)", "(a 1) (X (Y 0))"),
        ("(b iDoms {1}.*)\ndelete_leaf{1}:", " (b 2)", ""),
        ("({1}d exists)\npre_crop_label{1}: d\nprepend_label{1}: Q", "(d 4)", "(Q 4)"),
        ("({1}d exists)\nadd_leaf_before{1}: (X 0)\nadd_internal_node{1}: P", "(d 4)", "(P (X 0)) (d 4)"),
        (
            "({1}d exists)\nadd_internal_node{1,1}: P\nadd_leaf_after{1}: (CODE to:do)",
            "(d 4)",
            "(P (d 4) (CODE to:do))",
        ),
        ("({1}A iDoms a|b|c)\nappend_label{1}: -X", "(A ", "(A-X "),
        ("(!{1}B iDoms b)\nappend_label{1}: -X", "(A ", "(A-X "),
        ("(A iDoms !{1}z)\nappend_label{1}: -X", "(c ", "(c-X "),
        ("(B doms !{1}z)\nappend_label{1}: x", "7", "7x"),
        ("({1}z exists) OR ({1}d exists)\nappend_label{1}: -X", "(d ", "(d-X "),
        ("({1}d iPrecedes {2}C)\nmove_to{1, 2}:", "(d 4) (B (C ", "(B (C (d 4) "),
        ("({1}e exists) AND ({2}S exists)\nmove_to{1, 2}:", "(B (C (e 5) ", "(e 5) (B (C "),
        ("({1}a iPrecedes {2}b)\nmove_up_nodes{2, 1}:", "(A (a 1) (b 2) ", "(a 1) (b 2) (A "),
        (
            "({1}A precedes {2}B)\nextend_span{2, 1}:",
            "(A (a 1) (b 2) (c 3)) (d 4) (B",
            "(B (A (a 1) (b 2) (c 3)) (d 4)",
        ),
        ("({1}a iPrecedes {2}b)\nconcat{1, 2}: +", "(b ", "(b+a "),
        ("({1}c iPrecedes {2}d)\ntrace_after{1, 2}: (c *T*)", "(c 3)) (d 4)", "(c-1 3)) (d 4) (c *T*-1)"),
    ],
)
def test_commands(revise, query, old, new):
    assert revise(query) == (TREE.replace(old, new), 0)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("({1}c iPrecedes {2}d)\nadd_internal_node{1, 2}: X", "c and d: brackets would cross"),
        ("({1}b exists)\nmove_up_node{1}:", "brackets would cross"),
        ("({1}a precedes {2}c)\nmove_up_nodes{1, 2}:", "A would be left empty"),
        ("({1}A precedes {2}B)\nmove_to{1, 2}:", "brackets would cross"),
        ("({1}A precedes {2}e)\nextend_span{1, 2}:", "not sisters"),
        ("({1}d exists)\ndelete_node{1}:", "a leaf"),
        ("({1}A exists)\ndelete_leaf{1}:", "a phrase"),
        ("({1}A exists)\npost_crop_label{1}: -", "it has no -"),
        ("({1}A exists)\npre_crop_label{1}: A", "nothing would be left"),
    ],
)
def test_refusals(revise, caplog, query, cause):
    assert revise(query) == (TREE, 1)
    assert re.search(rf"in.mrg:1 \(sentence 1\): .*{cause}", caplog.text)


def test_several_matches_in_a_tree(revise):
    assert revise("(A iDoms {1}.*)\ndelete_leaf{1}:") == (TREE.replace("(a 1) (b 2) ", ""), 1)
    assert revise("({1}B|C exists)\ndelete_subtree{1}:") == ("(S (A (a 1) (b 2) (c 3)) (d 4))", 1)
    assert revise("({1}A|B|C exists)\ndelete_node{1}:") == ("(S (a 1) (b 2) (c 3) (d 4) (e 5) (f 6) (g 7))", 0)


def test_indices_are_renumbered_only_where_that_is_safe(revise):
    tree = "(S (A (a 1)) (B-1 (b *T*-2)) (C-2 (c *T*-1) (n 2-2)))"
    expected = "(S (A-1 (a-1 1)) (B-2 (b *T*-3)) (C-3 (c *T*-2) (n 2-2)))"
    assert revise("({1}A iDoms {2}a)\nco_index{1, 2}:", tree) == (expected, 0)
    assert revise("({1}B* exists)\nappend_label{1}: -X", tree) == (tree.replace("B-1", "B-1-X"), 0)


def test_without_copy_corpus_a_new_file_has_only_the_hits(revise, write):
    query, both = "({1}x exists)\nreplace_label{1}: y", f"{TREE}\n(S (x 1))"
    assert revise(query, both, "node: S\n") == ("(S (y 1))", 0)
    path = write(both)
    enrich.rewrite(write(f"node: S\nquery: {query}", "b.q"), path, in_place=True)
    assert path.read_text() == both.replace("x", "y")


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("", "changes nothing"),
        ("append_label{2}: X", r"a.q:4:13: no node of the query has the flag \{2\}.*\n.*\n {14}\^"),
        ("append_label: X", "4:13: expected a flag"),
        ("move_to{1}:", "expected two flags"),
        ("apend_label{1}: X", "4:1: unknown command. Did you mean append_label"),
        ("replace_label{1}:", "expected one label"),
        ("replace_label{1}: A\nappend_label{1} -B", "5:16: expected a colon"),
        ("replace_label{1}: A B", "4:19: expected one label"),
        ("add_leaf_after{1}: (C 0", "4:20: expected a tag and a word"),
        ("AND NOT (A iDoms {2}b)\ndelete_leaf{2}:", "under NOT"),
        ("delete_node{1}:\ncopy_corpus: yes", "5:14: expected t or f"),
    ],
)
def test_faults(write, rest, cause):
    with pytest.raises(EnrichError, match=cause):
        read_revision(write(f"{HEAD}query: ({{1}}A exists)\n{rest}", "a.q"))


BRANCHES = st.recursive(
    st.just("(t w)"), lambda parts: st.lists(parts, min_size=1, max_size=3).map(" ".join).map("(P {})".format)
)


@seed(1)
@settings(max_examples=400, deadline=None)
@given(BRANCHES, BRANCHES, st.data())
def test_moving_brackets_keeps_the_words_in_order_or_changes_nothing(left, right, data):
    top = read_nodes(f"(S {left} {right})").top
    words, before = operations.words(top), str(top)
    one, other = sorted(data.draw(st.lists(st.integers(0, len(list(top.walk())) - 1), min_size=2, max_size=2)))
    pair = [list(top.walk())[place] for place in (one, other)]
    edits = [
        lambda: brackets.add_internal_node(*pair, "X"),
        lambda: brackets.move_up_nodes(*pair),
        *(lambda edit=edit: edit(*pair) for edit in (brackets.move_to, brackets.extend_span)),
        *(lambda edit=edit: edit(*pair[::-1]) for edit in (brackets.move_to, brackets.extend_span)),
    ]
    try:
        data.draw(st.sampled_from(edits))()
    except EnrichError:
        assert str(top) == before
    else:
        assert str(top) != before
    assert operations.words(top) == words
    assert all(node.is_word or node.children for node in top.walk())
