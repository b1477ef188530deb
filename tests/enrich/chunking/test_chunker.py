import json
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from places import STORED
from strategies import sentences

import enrich
from enrich import EnrichError, Tree, chunking
from enrich.chunking import Chunker, RuleChunker
from enrich.chunking.chunks import from_labels, to_labels, to_tree
from enrich.chunking.gold import read_chunked
from enrich.chunking.notation import read_rules


def pairs(text):
    return [tuple(token.rsplit("/", 1)) for token in text.split()]


def shown(tagged, chunks):
    return " ".join(f"[{label} {' '.join(word for word, _ in tagged[start:end])}]" for label, start, end in chunks)


@pytest.mark.parametrize(
    ("tree", "first", "second"),
    [
        (
            "(S (NP (NP (NNP Ann) (POS 's)) (ADJP (RB very) (JJ old)) (NN cat)) (VP (MD may) (ADVP (RB not)) (VP (VB want)"
            " (S (NP (-NONE- *)) (VP (TO to) (VP (VB eat) (NP (NP (DT a) (NN bit)) (PP (IN of) (NP (NN fish))))))))) (. .))",
            "[NP Ann] [NP 's very old cat] [VP may not want to eat] [NP a bit] [PP of] [NP fish]",
            "[NP Ann 's very old cat] [VP may not want to eat a bit of fish]",
        ),
        (
            "(S (SBAR (IN if) (S (NP (PRP it)) (VP (VBZ is) (ADJP (JJ hot))))) (, ,) (NP (NP (NN a)) (CC and) (NP (NN b))))",
            "[SBAR if] [NP it] [VP is] [ADJP hot] [NP a] [NP b]",
            "[SBAR if] [NP it] [VP is] [ADJP hot] [NP a and b]",
        ),
        (
            "(VP (PRT (NEG_PART lm)) (IV yqr>) (NP-SBJ (NOUN {bn) (NP (DET+NOUN Aljyrn))) (NP-OBJ (NOUN ktAb) (NP (POSS_PRON h))))",
            "[VP lm yqr>] [NP {bn Aljyrn] [NP ktAb h]",
            "[VP lm yqr> {bn Aljyrn] [NP ktAb h]",
        ),
    ],
)
def test_chunks_from_trees(tree, first, second):
    (gold,) = read_chunked([Tree.parse(tree)])
    assert [shown(gold.sentence.pairs, level) for level in gold.levels] == [first, second]


@given(sentences | st.sampled_from(list(enrich.read(enrich.sample()))))
def test_derived_chunks_are_flat_and_survive_iob(tree):
    assume(tree.leaves())
    (gold,) = read_chunked([tree])
    for level in gold.levels:
        assert from_labels(to_labels(level, len(gold.sentence.rows))) == level
        assert from_labels(to_labels(level, len(gold.sentence.rows), mark_ends=True)) == level
    assert to_tree(gold.sentence.pairs, *gold.levels).leaves() == tree.leaves()


_expressions = st.recursive(
    st.sampled_from(["<A>", "<B>", "<A|C>"]),
    lambda inner: (
        st.builds("({}){}".format, inner, st.sampled_from("?*+"))
        | st.builds("({}{}{})".format, inner, st.sampled_from([" ", "|"]), inner)
    ),
    max_leaves=6,
)


@given(_expressions, st.text("ABC", max_size=7))
def test_matching_equals_regular_expressions(expression, tags):
    (rule,) = read_rules([f"X: {{{expression}}}"], "f").levels[0]
    pattern = re.compile(expression.replace("<", "(").replace(">", ")").replace(" ", ""))
    ends = rule.body.ends([0], len(tags), lambda test, at: tags[at] in test.tags)
    assert ends == {end for end in range(len(tags) + 1) if pattern.fullmatch(tags[:end])}


def test_a_rule_that_would_make_backtracking_explode(write):
    chunker = RuleChunker(write("X: {((((<A>*)*)+ <A>?)*)* <B>}", "r"))
    assert chunker.chunk([("a", "A")] * 200) == []


def test_contexts_and_conditions(write):
    chunker = RuleChunker(write('X: ^ {<A>}\nY: <B "of"> {<A>} !<C>\nZ: {<NN.* def>} $', "r"))
    tagged = pairs("1/A of/B 2/A of/B 3/A c/C to/B 4/A الكتب/NNS")
    assert shown(tagged, chunker.chunk(tagged)) == "[X 1] [Y 2] [Z الكتب]"


@pytest.mark.parametrize(
    ("rule", "fault"),
    [
        ("NP: {<A> <B}", "2:10: this `<` is never closed"),
        ("NP: {(<A>}", "2:10: expected `\\)`"),
        ("NP: {@X}", "2:6: @X is not"),
        ("NP: {<A big>}", "2:6: unknown condition"),
    ],
)
def test_a_faulty_rule_gets_its_line_and_column(write, rule, fault):
    with pytest.raises(EnrichError, match=f"r:{fault}"):
        RuleChunker(write(f"# mine\n{rule}", "r"))


@pytest.mark.parametrize(
    "tags",
    [
        "PV SN SN ADJ SN PREP SN SN",
        "PV+PVSUFF_SUBJ:3MS NOUN DET+NOUN DET+ADJ DET+NOUN PREP NOUN DET+NOUN",
        "VERB NOUN NOUN ADJ NOUN ADP NOUN NOUN",
    ],
)
def test_the_arabic_rules_in_three_tagsets(tags):
    tagged = list(zip("فتح مدير المدرسة الجديد الباب في وقت الدرس".split(), tags.split(), strict=True))  # noqa: SIM905
    assert (
        shown(tagged, RuleChunker().chunk(tagged))
        == "[VP فتح] [NP مدير المدرسة الجديد] [NP الباب] [PP في] [NP وقت الدرس]"
    )
    assert shown(tagged, RuleChunker().chunk(tagged, 2)) == "[VP فتح مدير المدرسة الجديد] [NP الباب] [PP في وقت الدرس]"


def test_verdicts_choose_among_matches(write):
    rules, tagged = write("NP: {<D|N>+}", "r"), pairs("a/D b/N c/D d/N")
    assert shown(tagged, RuleChunker(rules).chunk(tagged)) == "[NP a b c d]"
    grammar = enrich.induce([Tree.parse("(NP (D a) (N b))")])
    assert shown(tagged, RuleChunker(rules, grammar=grammar).chunk(tagged)) == "[NP a b] [NP c d]"


def test_conlleval_scores(write):
    found = chunking.evaluate(write("a X B-NP B-NP\nb X I-NP B-NP\nc X O O\nd X B-VP I-VP\n", "both.txt")).overall
    assert (found["accuracy"], found["precision"], found["recall"], found["f1"]) == (50, pytest.approx(100 / 3), 50, 40)


def test_the_learned_chunker_generalises():
    assert chunking.cross_validate(enrich.sample(), 3).overall["f1"] > 80


def test_commands_on_columns(cli, write, tmp_path):
    cli("chunker", "derive", enrich.sample("english"), "-o", "gold.txt")
    cli("chunker", "train", "gold.txt", "-o", "m")
    assert cli("chunker", "chunk", "m", "-", stdin="a DT x\ndog NN y").stdout == "a\tDT\tx\tB-NP\ndog\tNN\ty\tI-NP\n\n"
    assert "no second level" in cli("chunker", "chunk", "m", "gold.txt", "--level", "2", status=1).stderr
    cli("chunker", "chunk", "m", "gold.txt", "-o", "out.txt")
    results = [
        cli("chunker", "evaluate", *paths, "--json").stdout
        for paths in (["m", "gold.txt"], ["gold.txt", "out.txt"], ["out.txt"])
    ]
    assert len(set(results)) == 1
    assert json.loads(results[0])["f1"] > 95


def test_raw_arabic_straight_after_install(cli):
    said = cli("chunker", "chunk", "sample", "-", "--brackets", stdin="ذهب الطالب الجديد إلى مدرسته.").stdout
    assert (
        said
        == "(S (VP (PV ذهب)) (NP (NOUN الطالب) (ADJ الجديد)) (PP (PREP إلى)) (NP (NOUN مدرست) (POSS_PRON ه)) (PUNC .))\n"
    )


def test_version_1_of_a_model_chunks_as_it_did():
    chunker, tagged = (
        Chunker.load(STORED / "chunker-1.model"),
        pairs("a/DT dog/NN ran/VBD in/IN the/DT hall/NN"),
    )
    assert shown(tagged, chunker.chunk(tagged)) == "[NP a dog] [VP ran] [PP in] [NP the hall]"
    assert shown(tagged, chunker.chunk(tagged, 2)) == "[NP a dog] [VP ran in the hall]"
