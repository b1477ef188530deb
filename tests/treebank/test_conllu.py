import pytest
from hypothesis import given
from hypothesis import strategies as st

import enrich
from enrich import EnrichError
from treebank.formats.conversion import to_phrases
from treebank.formats.corpus import Corpus
from treebank.formats.dependencies import read_dependency_tree
from treebank.formats.tagged import read_tagged
from treebank.sentence import Sentence


def conllu(*rows):
    return "".join(
        f"{n}\t{w}\t_\t{tag}\t_\t_\t{head}\t{rel}\t_\t_\n"
        for n, (w, tag, head, rel) in enumerate(map(str.split, rows), 1)
    )


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            [
                "he PRON 3 nsubj",
                "has AUX 3 aux",
                "slept VERB 0 root",
                "in ADP 6 case",
                "a DET 6 det",
                "bed NOUN 3 obl:arg",
            ],
            "(S (NP-NSUBJ (PRON he)) (VP (AUX has) (VERB slept)) (PP-OBL (ADP in) (NP (DET a) (NOUN bed))))",
        ),
        (
            ["of ADP 2 case", "tea NOUN 0 root", "or CCONJ 4 cc", ":) SYM 2 conj"],
            "(PP (ADP of) (NP (NP (NOUN tea)) (CCONJ or) (NP-CONJ (SYM :-RRB-))))",
        ),
        (
            ["if SCONJ 4 mark", "it PRON 4 nsubj", "is AUX 4 cop", "hot ADJ 0 root"],
            "(SBAR (SCONJ if) (S (NP-NSUBJ (PRON it)) (VP-COP (AUX is)) (ADJP (ADJ hot))))",
        ),
    ],
)
def test_conversion(write, rows, expected):
    assert [str(tree) for tree in enrich.read(write(conllu(*rows)))] == [f"( {expected})"]


@given(st.data(), st.integers(1, 9).flatmap(lambda n: st.permutations(range(1, n + 1))))
def test_any_dependency_tree_keeps_its_words_in_order(data, order):
    heads = {word: data.draw(st.sampled_from(order[:at] or [0])) for at, word in enumerate(order)}
    tags, relations = (
        st.sampled_from(["NOUN", "VERB", "ADP"]),
        st.sampled_from(["conj", "cc", "case", "nsubj", "mark", "aux", "x"]),
    )
    text = conllu(*(f"w{n} {data.draw(tags)} {heads[n]} {data.draw(relations)}" for n in sorted(order)))
    tree, _ = to_phrases(read_dependency_tree(Sentence("f", 1, 1, 1, text, "f")), "f")
    assert tree.leaves() == [f"w{n}" for n in sorted(order)]


def test_arabic_pud(data, caplog):
    caplog.set_level("INFO", "enrich")
    result = enrich.run(data / "arabic-pud", keep="case", types="all")
    assert (result.summary["sentences"], result.summary["tagset"]) == (1000, "ud")
    assert "lifted in 58 sentences" in caplog.text
    assert "NOUN[case=gen]" in set(result.properties["a"])


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (conllu("a X 2 x", "b X 1 x"), "3: .* cycle"),
        (conllu("a X 7 x"), "3: a HEAD"),
        ("1\ta\tb\n", "3: .* 10 columns"),
    ],
)
def test_faults_are_located_or_skipped(write, bad, cause):
    path = write("\n".join([conllu("a NOUN 0 root"), bad, conllu("b NOUN 0 root")]))
    with pytest.raises(EnrichError, match=f"in.mrg:{cause}"):
        list(enrich.read(path))
    assert [tree.origin[1] for tree in enrich.read(path, skip_bad=True)] == [1, 3]


@pytest.mark.parametrize(
    "text",
    [
        "#\tSYM\n(\tPUNCT\n",
        "\ufeff# SYM O\r\n(  PUNCT O\r\n\r\n\r\n",
        "#/SYM (/PUNCT",
        "# text = # (\n" + conllu("# SYM 0 root", "( PUNCT 1 punct"),
        "( (X (SYM #) (-NONE- *) (PUNCT -LRB-)))",
    ],
)
def test_tagged_input_in_every_form(write, text):
    (sentence,) = read_tagged(Corpus([write(text)]))
    assert [(word.replace("-LRB-", "("), tag) for word, tag in sentence.pairs] == [("#", "SYM"), ("(", "PUNCT")]
