"""Whatever nodes are picked, the pattern that is written for them finds their tree."""

from asked_treebanks import conllu
from hypothesis import given, settings
from hypothesis import strategies as st

from enrich.exploring.query import find
from enrich.exploring.view import View
from enrich.workbench.asking.likeness import pattern_like
from enrich.workbench.asking.typed import read_typed
from treebank.formats.corpus import Listed
from treebank.sentence import DEPENDENCIES, Sentence

ODD_TEXTS = st.sampled_from(
    ["a", "PRP$", ",", "-LRB-", '"', "a\\/b", "$", "<b>", "*T*-1", "1", "é", "و", "a|b", "__", "re", "%"]
)
LABELS = st.sampled_from(["NP", "NP-SBJ", "NP-SBJ-1", "NP=2", "VP", "S+VP", "CP-THT-PRN"])
LEAVES = st.builds("({} {})".format, ODD_TEXTS | st.just("-NONE-"), ODD_TEXTS | st.just("two words"))
TREES = st.recursive(
    LEAVES,
    lambda below: st.builds("({} {})".format, LABELS, st.lists(below, min_size=1, max_size=3).map(" ".join)),
    max_leaves=6,
)


def finds_its_source(sentence, data, nodes_of):
    view = View(Listed([sentence]), keep=True)
    (piece,) = view
    picked = data.draw(st.dictionaries(st.sampled_from(nodes_of(piece.table)), st.booleans(), min_size=1))
    pattern = pattern_like(piece.table, picked)
    assert sum(map(len, find(view, read_typed(pattern).pattern))), pattern


@settings(max_examples=120, derandomize=True, deadline=None)
@given(TREES, st.data())
def test_the_pattern_of_picked_nodes_finds_their_tree(tree, data):
    finds_its_source(Sentence("a", 1, 1, 1, f"( (S {tree}))", "a"), data, lambda table: range(len(table)))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(
        st.tuples(ODD_TEXTS, st.sampled_from(["NOUN", "_"]), st.sampled_from(["obj", "nmod:poss", "a-b"])),
        min_size=1,
        max_size=5,
    ),
    st.data(),
)
def test_the_request_of_picked_words_finds_their_tree(cells, data):
    rows = [
        f"{form} {tag} {data.draw(st.integers(min(1, place), place))} {relation}"
        for place, (form, tag, relation) in enumerate(cells)
    ]
    sentence = Sentence("a", 1, 1, 1, conllu("; ".join(rows)).strip(), "a", dialect=DEPENDENCIES)
    finds_its_source(sentence, data, lambda _: range(1, len(cells) + 1))
