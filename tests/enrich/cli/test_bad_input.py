"""Every command on every kind of wrong file, and the readers that we wrote on damaged text."""

import shlex
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import enrich
from enrich import EnrichError, arabic, chunking
from enrich.arabic import lexicon
from enrich.arabic import parser as chart_parser
from enrich.chunking import rules as chunk_rules
from enrich.cli import app
from enrich.ngram import NgramGrammar
from enrich.parsing import Parser
from enrich.tagging import Tagger

COMMANDS = """
run TREES -o out --train BAD
run TREES -o out --grammar BAD
run TREES -o out --mapping BAD
run TREES -o out --heads BAD
induce BAD -o out
convert BAD -o out.mrg
search BAD
compare BAD BAD -o out
suspects BAD -o out.csv
suspects TREES -o out.csv --accepted BAD
generate BAD NP
check BAD
parser train BAD -o out
parser add parser BAD -o out
parser parse BAD TREES -o out
parser parse parser BAD -o out
parser patterns BAD -o out
parser evaluate parser BAD
parser evaluate BAD TREES
chunker train BAD -o out
chunker chunk BAD TREES -o out
chunker chunk chunker BAD -o out
chunker derive BAD -o out
chunker evaluate chunker BAD
tagger train BAD -o out
tagger tag BAD TREES -o out
tagger evaluate tagger BAD
ngram induce BAD -o out
ngram parse BAD TREES -o out
ngram evaluate ngram BAD
arabic parse TREES --rules BAD -o out
arabic analyze TREES --lexicon BAD -o out
""".strip().splitlines()
ON_ANY_TEXT = ["tagger tag tagger BAD -o out"] + [
    f"arabic {name} BAD -o out" for name in ("analyze", "parse", "split", "tokenize")
]
FILES = {
    "missing": None,
    "empty": b"",
    "binary": bytes(range(256)) * 9,
    "prose": b"Dear all,\nthe files are late.\nBest, me\n",
}


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder, trees = tmp_path_factory.mktemp("models"), enrich.sample("english")
    made = {
        "parser": Parser.train,
        "chunker": chunking.Chunker.train,
        "tagger": Tagger.train,
        "ngram": NgramGrammar.induce,
    }
    for name, make in made.items():
        make(trees).save(folder / name)
    enrich.induce(list(enrich.read(trees))[:2], types="all").save(folder / "grammar")
    return folder


@pytest.mark.parametrize("kind", FILES)
def test_every_command_names_the_wrong_file(models, tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    if FILES[kind] is not None:
        (tmp_path / "BAD").write_bytes(FILES[kind])
    for command in COMMANDS + ON_ANY_TEXT * (kind != "prose"):
        words = [str(enrich.sample("english")) if word == "TREES" else word for word in shlex.split(command)]
        result = CliRunner().invoke(
            app, words[:2] + [str(models / w) if (models / w).exists() else w for w in words[2:]]
        )
        assert isinstance(result.exception, EnrichError), command
        assert "BAD" in str(result.exception), command
        assert not list(tmp_path.glob("*out*")), command


@pytest.mark.parametrize(
    ("name", "load"), [("parser", Parser.load), ("chunker", chunking.Chunker.load), ("tagger", Tagger.load)]
)
@settings(max_examples=25)
@given(st.floats(0, 0.999), st.booleans())
def test_a_damaged_model_is_refused_or_whole(models, name, load, where, cut):
    content = bytearray((models / name).read_bytes())
    at = int(where * len(content))
    content[at : len(content) if cut else at + 1] = b"" if cut else bytes([content[at] ^ 0xFF])
    (models / "damaged").write_bytes(content)
    try:
        load(models / "damaged").save(models / "again")
    except EnrichError as error:
        assert "damaged" in str(error)
    else:  # the byte was one that a zip archive does not use
        assert (models / "again").read_bytes() == (models / name).read_bytes()


def test_skip_bad_is_advised_only_where_it_exists(cli, write):
    write("(S (NP (DT a) (NN b)))\n(S (NP (NN c)\n")
    assert "--skip-bad" in cli("chunker", "train", "in.mrg", "-o", "m", status=1).stderr
    assert "m.skipped.txt" in cli("chunker", "train", "in.mrg", "-o", "m", "--skip-bad").stderr
    assert cli("chunker", "chunk", "m", "in.mrg", status=1).stderr.endswith("missing). Mend it.\n")


def damaged(data, text):
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        text = (
            text[:at]
            + data.draw(st.text('()[]{}<>"|=@?*-#:/ \n\t1aS\u064e', max_size=3))
            + text[at + data.draw(st.integers(0, 6)) :]
        )
    return text


ANALYZER = arabic.Analyzer(extra=False)
CONLLU = "# text = a b\n1-2\tab\t_\t_\t_\t_\t_\t_\t_\t_\n1\ta\ta\tADP\t_\tCase=Gen\t2\tcase\t_\t_\n2\tb\tb\tNOUN\t_\t_\t0\troot\t_\t_\n"
READERS = {
    "brackets": (
        lambda _: "( (S (NP (N a)) (VP (V b))) (ID 1))\n;; c\n(X y)",
        lambda path: enrich.induce(path, types="all"),
    ),
    "conllu": (lambda _: CONLLU, lambda path: (enrich.induce(path), Tagger.train(path, method="hmm").evaluate(path))),
    "columns": (lambda _: "a DT B-NP\nb NN I-NP\n\nc VB O\n", lambda path: chunking.evaluate(path, path)),
    "grammar": (
        lambda models: (models / "grammar").read_text(encoding="utf-8"),
        lambda path: enrich.Grammar.load(path).check(),
    ),
    "ngram": (
        lambda models: (models / "ngram").read_text(encoding="utf-8"),
        lambda path: NgramGrammar.load(path).evaluate([[("a", "DT"), ("b", "NN")]]),
    ),
    "chunk rules": (
        lambda _: chunk_rules.BUNDLED.read_text(encoding="utf-8"),
        lambda path: chunking.RuleChunker(path).tree([("في", "PREP"), ("بيت", "NOUN")]),
    ),
    "unification": (
        lambda _: chart_parser.BUNDLED.read_text(encoding="utf-8"),
        lambda path: arabic.ChartParser(path, analyzer=ANALYZER).parse("ذهب الولد"),
    ),
    "lexicon": (
        lambda _: "\n".join(lexicon.BUNDLED.read_text(encoding="utf-8").splitlines()[3::40]),
        lambda path: list(lexicon.read_lexicon(path)),
    ),
}


@pytest.mark.parametrize("name", READERS)
@given(data=st.data())
def test_damaged_text_is_read_or_refused_and_never_crashes(models, name, data):
    source, use = READERS[name]
    (models / "text").write_text(source(models), encoding="utf-8")
    assert use(models / "text") is not None
    (models / "text").write_text(damaged(data, source(models)), encoding="utf-8")
    with suppress(EnrichError):
        use(models / "text")
