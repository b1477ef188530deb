import json
from collections import Counter

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich import EnrichError, Tree
from enrich.ngram import NgramGrammar


def tagged(*sentences):
    return [[("w", tag) for tag in (each.split() if isinstance(each, str) else each)] for each in sentences]


def corpora(*tags):
    return st.lists(st.lists(st.sampled_from(tags), min_size=1, max_size=8), min_size=1, max_size=8)


def plain_loop(sentences, association):
    """The paper's loop: every n-gram of every length, counted anew for each rule."""
    rules = []
    while True:
        every = (tuple(s[i:j]) for s in sentences for i in range(len(s)) for j in range(i + 2, len(s) + 1))
        lawful = Counter(gram for gram in every if gram[0] != "SUFF_X" and gram[-1] != "DEF")
        alone = Counter(symbol for sentence in sentences for symbol in sentence)
        parts = {g: {g[i:j] for i in range(len(g)) for j in range(i + 2, len(g) + 1)} - {g} for g in lawful}
        ready = [gram for gram, count in lawful.items() if count > 1 and not parts[gram] & set(lawful)]
        if not ready:
            return rules, Counter(map(tuple, sentences))
        merit = {g: lawful[g] ** 3 / (alone[g[0]] * alone[g[1]]) if association else lawful[g] for g in ready}
        best = min(ready, key=lambda gram: (-merit[gram], [(isinstance(symbol, int), symbol) for symbol in gram]))
        rules.append((best, lawful[best]))
        for sentence in sentences:
            for at in range(len(sentence)):
                if tuple(sentence[at : at + len(best)]) == best:
                    sentence[at : at + len(best)] = [len(rules)]


@given(corpora("A", "A", "B", "DEF", "SUFF_X"), st.sampled_from(["frequency", "association"]))
def test_incremental_counts_equal_the_plain_loop(sentences, measure):
    grammar = NgramGrammar.induce(tagged(*sentences), measure=measure)
    assert all(grammar.parse(each).label == "S" for each in tagged(*sentences))
    expected = plain_loop([list(each) for each in sentences], measure == "association")
    assert (list(grammar._data.rules.values()), grammar._data.starts) == expected


@given(corpora("#", "S", "NT1", '"', "''", "->", "a b", "NN", "NNS"), st.booleans())
def test_the_file_loads_back_and_nltk_parses_with_it(tmp_path_factory, sentences, merge):
    grammar, path = NgramGrammar.induce(tagged(*sentences), merge_variants=merge), tmp_path_factory.getbasetemp() / "g"
    grammar.save(path)
    assert NgramGrammar.load(path)._data == grammar._data
    assert next(nltk.ChartParser(grammar.to_nltk()).parse(sentences[0])).leaves() == sentences[0]


def test_variants_merge():
    corpus = tagged(*["DEF NOUN SUFF_F_P", "DEF NOUN SUFF_M_S"] * 2)
    assert NgramGrammar.induce(corpus).rules["rhs"].tolist()[:3] == ["DEF NOUN", "NT1 SUFF_F_P", "NT1 SUFF_M_S"]
    merged = NgramGrammar.induce(corpus, merge_variants=True).rules
    assert merged.values.tolist()[1:3] == [["NT2", "NT1 SUFF_X", 4], ["S", "NT2", 4]]


def test_scores():
    grammar = NgramGrammar.induce(tagged("A B", "A B"))
    result = grammar.evaluate(tagged("A B", "A B B", "B " * 2000))
    assert result.tables["reward_factor"]["sentences"].tolist() == [1, 1, 1]
    # P(B | B) is 1/3, so the second sentence weighs a third of the first; the long one, nothing.
    assert result.overall["weighted_precision"] == pytest.approx(100 * (1 + 2 / 9) / (4 / 3))
    brackets = grammar.evaluate([Tree.parse("(S (X (A a) (B b)) (C c) (. .))")]).tables["unlabelled_brackets"]
    assert brackets["f1"].tolist() == [100, 100, 0]


def test_from_tags_to_a_property_grammar(cli, tmp_path):
    cli("ngram", "induce", enrich.sample("english"), "-o", "g.txt", "--trees", "trees.mrg")
    assert (tmp_path / "g.txt").read_text().startswith("NT1 -> DT NN  # ")
    assert cli("ngram", "parse", "g.txt", enrich.sample("english")).stdout == (tmp_path / "trees.mrg").read_text()
    assert (
        json.loads(cli("ngram", "evaluate", "g.txt", enrich.sample("english"), "--json").stdout)["mean_reward"] == 100
    )
    assert "Every DTP" in " ".join(enrich.run(tmp_path / "trees.mrg").properties["description"])


def test_version_1_opens_and_damage_is_told(write):
    path = STORED / "ngram-1.txt"
    assert (
        str(NgramGrammar.load(path).parse(tagged("DEF NOUN SUFF_M_S")[0]))
        == "(S (NOUNP-NT2 (NOUNP-NT1 (DEF w) (NOUN w)) (SUFF_M_S w)))"
    )
    with pytest.raises(EnrichError, match="no whole"):
        NgramGrammar.load(write(path.read_text().partition("SUFF_X ->")[0]))
    with pytest.raises(EnrichError, match=r"in.mrg:1: NT7 is not defined"):
        NgramGrammar.load(write("NT1 -> NT7 A"))


def test_attaching_right_is_stored_and_gives_nested_phrases(tmp_path):
    tagged = [(tag.lower(), tag) for tag in ("VERB", "ADP", "NOUN", "ADJ", "PUNCT", "ADP", "NOUN", "PUNCT")]
    NgramGrammar.induce([tagged] * 2, attach_right=True).save(tmp_path / "g.txt")
    expected = "(S (VERBP (VERB verb) (ADPP (ADP adp) (NOUNP-NT1 (NOUN noun) (ADJ adj)))) (PUNCT punct) (ADPP (ADP adp) (NOUN noun)) (PUNCT punct))"
    for path in (tmp_path / "g.txt", STORED / "ngram-2.txt"):
        assert str(NgramGrammar.load(path).parse(tagged)) == expected
