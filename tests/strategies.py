from hypothesis import strategies as st

from enrich import Tree

children = st.lists(st.sampled_from("ABCD"), min_size=1, max_size=5).map(tuple)
corpora = st.lists(st.tuples(st.sampled_from(["X", "Y"]), children), min_size=1, max_size=25)

_tokens = st.text("aب\\<>&*$;\"'_x01\xa0\u2009\x01\x85-=", min_size=1, max_size=6)
_words = st.builds(
    lambda label, parts: Tree(label, word=" ".join(parts)),
    st.sampled_from(["NN", "PRP$", ",", "-NONE-", "DET+NOUN", "ID", "NP-SBJ-1", "<&"]),
    st.lists(_tokens, max_size=2),
)
trees = st.recursive(
    _words,
    lambda inner: st.builds(
        Tree, st.sampled_from(["S", "NP-1", "VP=2", "CODE", "ROOT"]), st.lists(inner, min_size=1, max_size=3)
    ),
    max_leaves=10,
)
sentences = trees | st.builds(Tree, st.sampled_from(["", "TOP"]), st.lists(trees, min_size=1, max_size=2))


def flat_trees(rules):
    return [Tree(lhs, [Tree(child, word="w") for child in rhs]) for lhs, rhs in rules]
