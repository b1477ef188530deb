"""Dependency trees as they are: the two readers, the table, and the run."""

import gzip
from importlib.resources import files

import conllu
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from places import STORED

import enrich
from treebank.dependency_table import DependencyTable
from treebank.formats.conllu import split_conllu
from treebank.formats.conllu_scanner import read_carefully, read_plainly
from treebank.formats.dependencies import COLUMNS
from treebank.formats.sources import Source
from treebank.shapes import Shapes

CROSSING = """# newdoc
# sent_id = a
1\tWhat\twhat\tPRON\t_\t_\t5\tobj\t_\t_
2\tdid\tdo\tAUX\t_\tTense=Past\t4\taux\t_\t_
3\tshe\tshe\tPRON\t_\tCase=Nom|Number=Sing\t4\tnsubj:x\t_\t_
4\ttry\ttry\tVERB\t_\t_\t0\troot\t_\t_
4.1\tto\tto\tPART\t_\t_\t_\t_\t5:mark\t_
5-6\teating?\t_\t_\t_\t_\t_\t_\t_\t_
5\teating\teat\tVERB\t_\t_\t4\txcomp\t_\tSpaceAfter=No
6\t?\t?\tPUNCT\t_\t_\t4\tpunct\t_\t_

"""
cells = st.text(st.sampled_from("ab_é#|=<ع 1"), min_size=1, max_size=3).filter(lambda cell: cell == cell.strip())


@st.composite
def sentences(draw):
    order = draw(st.permutations(range(1, draw(st.integers(1, 12)) + 1)))
    heads = {word: draw(st.sampled_from(order[:at] or [0])) for at, word in enumerate(order)}
    lines = draw(st.lists(st.sampled_from(["# sent_id = x", "# text = a\tb", "# newdoc", "#"]), max_size=2))
    for word in sorted(order):
        lines += draw(
            st.lists(st.sampled_from([f"{word}-{word + 1}", f"{word}.1"]).map(lambda id: id + "\t_" * 9), max_size=1)
        )
        lines.append(
            "\t".join([str(word), *(draw(cells) for _ in range(5)), str(heads[word]), *(draw(cells) for _ in range(3))])
        )
    return "\n".join(lines)


def split(text, size=10**6):
    return list(split_conllu([text[at : at + size] for at in range(0, len(text), size)], Source(None, "f", "f")))


@given(st.lists(sentences(), min_size=1, max_size=3), st.sampled_from(["\n\n", "\n\n\n", "\n \n"]), st.integers(1, 40))
def test_the_quick_reader_equals_the_careful_one(texts, gap, size):
    text = gap.join(texts)
    read = split(text, size)
    assert [sentence.text for sentence in read] == texts
    quick, careful = read_plainly(read), read_carefully(read)
    for name in ("first", "head", "line"):
        assert getattr(quick, name).tolist() == getattr(careful, name).tolist()
    written = [text.split("\n")[line - 1].split("\t") for line in quick.line]
    for place, name in enumerate(COLUMNS):
        assert quick.cells[name].tolist() == careful.cells[name].tolist() == [row[place] for row in written]


@given(st.lists(sentences(), min_size=1, max_size=3))
def test_a_subtree_has_the_words_below_it(texts):
    table = DependencyTable(read_plainly(split("\n\n".join(texts))))
    words = table.columns
    below = [[] for _ in range(len(words))]
    for word in range(len(words)):
        above = word
        while above >= 0:
            below[above].append(word)
            above = words.head[above]
    forms = words.cells["FORM"].tolist()
    assert table.text(table.phrases).to_pylist() == [" ".join(forms[word] for word in own) for own in below]
    assert np.column_stack(table.span(table.phrases)).tolist() == [[own[0], own[-1] + 1] for own in below]
    assert Shapes(table).widths.tolist() == [1 + (words.head == word).sum() for word in range(len(words))]


@pytest.mark.parametrize(
    ("granularity", "children"),
    [
        ("coarse", "aux nsubj HEAD xcomp punct"),
        ("function", "aux nsubj:x HEAD xcomp punct"),
        ("full", "aux/AUX nsubj:x/PRON HEAD xcomp/VERB punct/PUNCT"),
    ],
)
def test_each_word_has_a_rule_and_no_arc_is_lifted(write, granularity, children):
    phrases = enrich.run(write(CROSSING, "a.conllu"), dependencies=True, granularity=granularity).phrases
    assert phrases[["phrase", "parent", "head", "label"]].values.tolist()[0] == [1, 5, "What", "obj"]
    assert phrases["category"].tolist() == ["PRON", "AUX", "PRON", "VERB", "VERB", "PUNCT"]
    assert phrases["children"].tolist()[2:4] == ["HEAD", children]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: gzip.compress(text.replace("\t", "  ").encode()),
        lambda text: "\n".join("\t".join(line.split("\t")[:8]) for line in text.split("\n")).encode(),
        lambda text: (
            "# global.columns = FORM ID UPOS HEAD DEPREL\n"
            + "\n".join(
                "\t".join(line.split("\t")[at] for at in (1, 0, 3, 6, 7)) if "\t" in line else line
                for line in text.split("\n")
            )
        ).encode(),
    ],
)
def test_other_layouts_give_the_same(write, saved):
    plain, other = (
        enrich.run(write(each, "a.conllu"), dependencies=True).phrases for each in (CROSSING * 2, saved(CROSSING * 2))
    )
    pd.testing.assert_frame_equal(plain, other)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("\t0\troot", "\t5\troot", "a.conllu:20: the HEAD column has a cycle"),
        ("\t4\taux", "\t9\taux", "a.conllu:15: the HEAD of this word"),
        ("3\tshe", "4\tshe", "a.conllu:16: expected word 3"),
        ("\taux\t_\t_", "\taux\t_", "a.conllu:15: a CoNLL-U line"),
    ],
)
def test_a_fault_is_located_or_skipped(write, cli, old, new, said):
    path = write(CROSSING + CROSSING.replace(old, new), "a.conllu")
    assert said in cli("run", path, "--dependencies", "-o", "out", status=1).stderr
    assert "Skipped 1 stretch" in cli("run", path, "--dependencies", "-o", "out", "--skip-bad", "--no-report").stdout


def without_violations(text):
    return [
        [
            line.split("\t")[:9],
            [entry for entry in line.split("\t")[-1].split("|") if entry != "_" and not entry.startswith("Violates=")],
        ]
        for line in text.split("\n")
    ]


def test_enriched_conllu_differs_only_in_misc(write, tmp_path):
    odd = (
        CROSSING.replace("\taux\t", "\tswap\t")
        .replace("\tnsubj:x\t", "\taux\t")
        .replace("\tswap\t", "\tnsubj\t")
        .replace("\tobj\t", "\tiobj\t")
    )
    result = enrich.run(write(odd, "a.conllu"), train=write(CROSSING, "b.conllu"), dependencies=True)
    written = (result.path / "enriched.conllu").read_text(encoding="utf-8")
    assert without_violations(written) == without_violations(odd)
    (sentence,) = conllu.parse(written)
    marked = {token["id"]: token["misc"] for token in sentence if token["misc"]}
    assert set(marked) == set(result.violations["phrase"]) == {4, 5}
    assert "aux_≺_nsubj" in marked[4]["Violates"].split(";")
    assert marked[5]["SpaceAfter"] == "No"
    again = enrich.run(result.path / "enriched.conllu", dependencies=True)
    assert (again.path / "enriched.conllu").read_text(encoding="utf-8") == odd
    etree.XMLSchema(etree.parse(str(files("enrich") / "data" / "treebank.xsd"))).assertValid(
        etree.parse(result.path / "enriched.xml")
    )


def test_the_lexical_types_see_relations_and_adpositions(write):
    def phrase(adposition, case, of_adjective=None):
        rows = [
            (adposition, "ADP", "_", 3, "case"),
            ("nov", "ADJ", f"Case={of_adjective or case}", 3, "amod"),
            ("dům", "NOUN", f"Case={case}", 0, "root"),
        ]
        return (
            "".join(
                f"{n}\t{form}\t{form}\t{tag}\t_\t{feats}\t{head}\t{relation}\t_\t_\n"
                for n, (form, tag, feats, head, relation) in enumerate(rows, 1)
            )
            + "\n"
        )

    train = write(phrase("do", "Gen") * 30 + phrase("k", "Dat") * 30, "train.conllu")
    result = enrich.run(
        write(phrase("do", "Dat") + phrase("k", "Dat", "Gen") + phrase("k", "Dat"), "a.conllu"),
        train=train,
        dependencies=True,
        types="all",
    )
    assert result.violations[["sentence", "property"]].values.tolist() == [
        [1, "“do” governs HEAD[case=gen]"],
        [2, "amod ≈ NOUN [case]"],
    ]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--sample", "--dependencies needs dependency trees"),
        ("a.conllu --keep case", "--keep is for trees with phrases"),
        ("a.conllu --types coindex", "the type coindex is for phrases"),
        (f"a.conllu --grammar {STORED}/run-1", "this grammar is about phrases"),
    ],
)
def test_what_cannot_apply_is_refused(write, cli, arguments, said):
    write(CROSSING, "a.conllu")
    assert said in cli("run", "--dependencies", "-o", "out", *arguments.split(), status=1).stderr


def test_without_the_option_the_run_mentions_it(write, cli):
    assert "--dependencies" in cli("run", write(CROSSING, "a.conllu"), "-o", "out", "--no-report").stdout


def test_a_bare_newdoc_starts_a_text(write):
    assert enrich.run(write(CROSSING * 3, "a.conllu")).fields["doc"].nunique() == 3


@pytest.mark.parametrize(
    ("pattern", "hits"),
    [
        ("/^PUNCT/ !. __", 1),
        ("@NP{number=Sing}", 1),
        ("@NP{number=sg}", 1),
        ("@NP{Case=Nom}", 1),
        ("/^AUX/{tense=past}", 1),
        ("/^AUX/{Tense=/^Pa/}", 1),
    ],
)
def test_tregex_sees_the_words_and_features_of_the_file(write, pattern, hits):
    assert len(enrich.query(pattern, write(CROSSING, "a.conllu"))) == hits


def test_czech_comes_out_exactly(data):
    expected = pd.read_csv(data.parent / "expected" / "czech-dependencies.csv", keep_default_na=False)
    found = enrich.run(data / "pud" / "cs.conllu.gz", dependencies=True).properties
    assert found[expected.columns].values.tolist() == expected.values.tolist()
