"""The world's treebanks: each file in tests/cases stands for a kind."""

import pandas as pd
import pytest
from places import CASES, STORED

import enrich
from enrich import EnrichError
from treebank.formats import decoding
from treebank.formats.corpus import Corpus
from treebank.formats.scanner import read_table
from treebank.formats.tagged import read_tagged
from treebank.tagsets.granularity import Granularity


def texts(source, **options):
    return [str(tree) for tree in enrich.read(source, **options)]


def rules(result):
    return set(result.rules["category"] + " > " + result.rules["children"])


def table(source):
    return read_table(list(enrich.read(source)._sentences))


@pytest.mark.parametrize(
    ("name", "tagset", "sentences", "words", "rule"),
    [
        ("ctb.fid", "other", 2, 6, "IP > NP VP PU"),
        ("tueba.penn", "tueba", 2, 12, "NX > ART NN"),
        ("sejong.txt", "sejong", 1, 3, "S > NP VP"),
        ("spmrl.ptb", "spmrl", 2, 8, "NP > DET NC"),
        ("ycoe.psd", "ycoe", 3, 18, "NP > D N"),
        ("escaped.mrg", "penn", 1, 5, "PRN > -LRB- NN -RRB-"),
        ("failed-parsed.mrg", "penn", 2, 2, "S > NP VP"),
        ("annotald-version.psd", "historical", 1, 3, "IP > NP VBDI ."),
        ("corpussearch-indices.out", "historical", 2, 7, "NP > D N"),
        ("square.txt", "other", 1, 3, "NP > D N"),
        ("conll2012.conll", "penn", 1, 2, "S > NP VP"),
        ("conllx.conll", "penn", 1, 5, "S > NP VP PP"),
        ("xpos-only.conllu", "penn", 1, 3, "S > NP VP"),
        ("conjunction-root.conllu", "ud", 1, 3, "S > CCONJ S"),
        ("empty-node-first.conllu", "ud", 1, 2, "S > NP VP"),
        ("plus7.conllup", "ud", 1, 2, "S > NP VP"),
        ("space-token.conllu", "ud", 1, 2, "S > NP VP"),
        ("atb-tags.mrg", "atb", 7, 15, "PRT > PART"),
    ],
)
def test_each_kind_is_read_however_it_is_saved(write, name, tagset, sentences, words, rule):
    result = enrich.run(CASES / name)
    assert [result.summary[key] for key in ("tagset", "sentences", "words")] == [tagset, sentences, words]
    assert rule in rules(result)
    assert not {"VROOT", "S1", "VERSION"} & set(result.rules["category"])
    on_windows = write((CASES / name).read_text(encoding="utf-8").replace("\n", "\r\n").encode("utf-16"), name)
    for source in (on_windows, result.path, result.path / "enriched.xml"):
        pd.testing.assert_frame_equal(enrich.run(source).phrases, result.phrases)
        assert table(source).lemma.tolist() == table(CASES / name).lemma.tolist()


@pytest.mark.parametrize(
    ("tagset", "label", "levels"),
    [
        ("tueba", "NX=PER:ON", ("NX", "NX=PER:ON", "NX=PER:ON")),
        ("tueba", "$.:--", ("$.", "$.", "$.")),
        ("tueba", ":", (":", ":", ":")),
        ("starred", "NP*SB", ("NP", "NP*SB", "NP*SB")),
        ("spmrl", "NC-OBJ##lem=grand-mère|g=f##", ("NC", "NC-OBJ", "NC-OBJ##g=f##")),
        ("atb", "JUS+IV3MS+IV+IVSUFF_MOOD:J", ("IV", "IV", "JUS+IV3MS+IV+IVSUFF_MOOD:J")),
        ("atb", "PV+PVSUFF_3MS", ("PV", "PV", "PV+PVSUFF_3MS")),
        ("atb", "IV3MS+VERB_PASSIVE", ("IV", "IV", "IV3MS+VERB_PASSIVE")),
        ("atb", "VERB_PASSIVE+PVSUFF_SUBJ:3MS", ("PV", "PV", "VERB_PASSIVE+PVSUFF_SUBJ:3MS")),
    ],
)
def test_categories(tagset, label, levels):
    assert tuple(Granularity(level, tagset).category(label) for level in ("coarse", "function", "full")) == levels


def test_a_stored_grammar_keeps_the_categories_that_it_was_made_with():
    for name in ("atb-tags", "tueba"):
        path = next(CASES.glob(f"{name}.*"))
        result = enrich.run(path, grammar=STORED / f"grammar-1-{name}.xml")
        assert (result.summary["violated"], result.summary["unknown_phrases"]) == (0, 0)
        assert rules(result) != rules(enrich.run(path))


def test_features_of_any_scheme_can_be_kept():
    assert "NP > D[case=nom] N[case=nom]" in rules(enrich.run(CASES / "ycoe.psd", keep="case"))
    assert "NP > DET[gender=fem] NC[gender=fem]" in rules(enrich.run(CASES / "spmrl.ptb", keep="gender"))


def test_an_unknown_separator_is_pointed_out_and_the_advice_works(write, caplog):
    path = write("(S (NP|SBJ (N a)) (VP (V b) (NP|OBJ (N c))))")
    enrich.run(path)
    assert "--mapping FILE with lines like `NP|* NP`" in caplog.text
    caplog.clear()
    assert "S > NP VP" in rules(enrich.run(path, mapping=write("NP|* NP", "map")))
    assert not caplog.text


@pytest.mark.parametrize(
    ("text", "trees"),
    [
        ("(A (SYM \\))\n(B (SYM \\) (C c))", ["(A (SYM \\))", "(B (SYM \\) (C c))"]),
        ("(A (SYM :\\)) (B b))", ["(A (SYM :-RRB-) (B b))"]),
        ("(A (F f\\(x\\)) (SYM \\\\))", ["(A (F f-LRB-x-RRB-) (SYM \\\\))"]),
        ("[.S [.NP (tea)] [.VP is]]", ["(S (NP -LRB-tea-RRB-) (VP is))"]),
        ("% one\n<!-- (x\n -->\n<s id='a'>(S (A a))</s>", ["(S (A a))"]),
        ("(CD 1)\n(NP (CD 2) (CD 3 000))", ["(CD 1)", "(NP (CD 2) (CD 3 000))"]),
    ],
)
@pytest.mark.parametrize("chunk", [200, 1 << 20])
def test_spellings_of_brackets(write, monkeypatch, text, trees, chunk):
    monkeypatch.setattr(decoding, "CHUNK", chunk)
    assert texts(write(f"{text}\n" * 40)) == trees * 40


def test_ids(write):
    assert enrich.run(CASES / "ctb.fid").sentences["id"].tolist() == ["1", "2"]
    assert enrich.run(CASES / "plus7.conllup").phrases["id"].tolist() == ["1"] * 3
    assert enrich.run(CASES / "ycoe.psd").search(word="cyning")["id"].tolist() == ["cotest,1.1"] * 2
    assert table(write("# sent_id = x\n(A (B b))\n(A (B b))\n<S ID=7>\n(A a) (A a)\n</S>\n(A a)")).ids.tolist() == [
        "x",
        "",
        "7",
        "7",
        "",
    ]


def test_lemmas_are_a_column_and_only_drawings_and_concordances_lose_them(cli, tmp_path):
    for name, lemmas in [
        ("annotald-version.psd", "hann koma ."),
        ("spmrl.ptb", "le chat dormir . un grand-mère lire ."),
        ("conllx.conll", "the dog sleep in bed"),
        ("small.mrg", " " * 8),
    ]:
        found = table(CASES / name)
        assert " ".join(found.lemma[found.words].tolist()) == lemmas
    result = enrich.run(CASES / "annotald-version.psd", tmp_path / "out", report=False)
    assert result.search(word="koma")["text"].tolist() == ["Hann kom ."]
    assert "PRO-N Hann\n" in cli("search", "out", "--category", "NP", "--trees").stdout
    tree = result.tree("annotald-version.psd", 2)
    assert "(VBDI kom-koma)" in str(tree)
    assert ">kom<" in tree._repr_html_()
    assert ">Hann<" in tree.phrases()[1]._repr_html_()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("disc.dbr", "discbracket"),
        ("negra.export", "NEGRA"),
        ("ccg.auto", "CCGbank"),
        ('<corpus id="x"><body><s><graph><terminals/></graph></s></body></corpus>', "TIGER-XML"),
        ("(S (VP (A 0) (B 2)) (C 1))\ta c b", "discbracket"),
    ],
)
@pytest.mark.parametrize("skip_bad", [False, True])
def test_other_formats_are_refused_by_name(write, content, name, skip_bad):
    with pytest.raises(EnrichError, match=name) as refusal:
        texts(write(content) if " " in content else CASES / content, skip_bad=skip_bad)
    assert "--skip-bad" not in str(refusal.value)


@pytest.mark.parametrize("content", ["", ";; nothing\n", "Dear all (and you),\nhello", "(S (NP (N a)"])
@pytest.mark.parametrize(
    "command",
    [
        "run in.mrg -o out",
        "induce in.mrg -o out",
        "convert in.mrg -o out",
        "suspects in.mrg -o out.csv",
        "parser train in.mrg -o out",
    ],
)
def test_an_input_without_trees_is_an_error(cli, write, tmp_path, content, command):
    write(content)
    assert "--skip-bad" not in cli(*command.split(), status=1).stderr
    assert "in.mrg" in cli(*command.split(), "--skip-bad", status=1).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["in.mrg"]


def test_a_barren_file_among_others_is_named(write, caplog):
    assert texts([write("", "a.mrg"), write("(A a)")]) == ["(A a)"]
    assert "a.mrg: no tree was read" in caplog.text


def conllu(*rows):
    return "".join(
        f"{n}\tw\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n"
        for n, (tag, head, relation) in enumerate(map(str.split, rows), 1)
    )


def test_ud_1(write, caplog):
    (tree,) = texts(write(conllu("NOUN 4 nsubjpass", "CONJ 1 cc", "NOUN 1 conj", "VERB 0 root")))
    assert tree == "( (S (NP-NSUBJPASS (NP (NOUN w)) (CONJ w) (NP-CONJ (NOUN w))) (VP (VERB w))))"
    assert texts(write(conllu("CONJ 0 root", "VERB 1 parataxis")))[0].startswith("( (S (CONJ w) (S")
    assert "does not know" not in caplog.text


def test_unknown_tags_and_relations_get_a_warning(write, caplog):
    texts(write(conllu("Nc 2 Sb", "Vp 0 root")))
    assert "these tags, so each heads an NP: Nc (1), Vp (1)" in caplog.text
    assert "plain dependent: Sb (1)" in caplog.text


def test_a_report_on_converted_trees_says_so(page, tmp_path):
    page.goto((enrich.run(CASES / "conllx.conll", tmp_path / "out").path / "report.html").as_uri())
    notice = page.get_by_text("converted from dependencies")
    assert notice.is_visible()
    assert notice.bounding_box()["y"] < 300


def test_no_space_after_a_multiword_token():
    (sentence,) = read_tagged(Corpus([CASES / "mwt-spaceafter.conllu"]))
    assert sentence.attached == [True, True, False]


@pytest.mark.parametrize(
    "text",
    [
        "1\tThe\tDT\n2\t#\t#\n\n1\t7\tCD\n",
        "word\ttag\nThe\tDT\n#\t#\n\t\n7\tCD\n",
        "ID;POS;Token\n1;DT;The\n2;#;#\n;;\n1;CD;7\n",
        '"The","DT"\n"#","#"\n,\n"7","CD"\n',
        '# sent_id = 1\n"The"\t"DT"\n#\t#\n\n# a comment\n7\tCD\n',
        "-DOCSTART- -X-\n\nThe DT\n# #\n\n7 CD\n",
        "The_DT #_#\n7_CD\n",
        "=======\n\n[ The/DT|NN ]\n\n#/#\n=======\n[ 7/CD ]\n",
    ],
)
def test_tagged_text_as_people_save_it(write, text):
    assert [each.rows for each in read_tagged(Corpus([write(text)]))] == [[("The", "DT"), ("#", "#")], [("7", "CD")]]
