"""The routes that ask, and the commands that they show."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from asked_treebanks import FIELDS, SLOW, write_phrases, write_slow, write_words
from hypothesis import given, settings
from hypothesis import strategies as st
from pyarrow import parquet

from enrich.workbench.asking import stopping
from enrich.workbench.asking.typed import read_typed
from treebank.errors import EnrichError
from treebank.query.limits import PatternError


@pytest.fixture
def phrases(workbench, tmp_path):
    opened = workbench(write_phrases(tmp_path / "my trees"), fields=FIELDS)
    opened.workspace.arguments += ["--fields", FIELDS]
    return opened


@pytest.fixture
def words(workbench, tmp_path):
    return workbench(write_words(tmp_path / "a.conllu"))


@pytest.fixture
def shell(tmp_path):
    def run(command):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = os.environ | {"PATH": path, "TMPDIR": str(tmp_path)}
        done = subprocess.run(["sh", "-c", command], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def text_of(line, side="text"):
    return "".join(run for run, _ in line[side])


@pytest.mark.parametrize(
    ("q", "language", "total"),
    [
        ("VP < NP", "Tregex", 121),
        ("VP < exists", "Tregex", 0),
        ("VP iDoms NP", "CorpusSearch", 121),
        ("(NP* iDoms DT) // a remark", "CorpusSearch", 243),
        ("query: (NP* iDoms DT)", "CorpusSearch", 243),
        ("node: S\n(NP* iDoms DT)", "CorpusSearch", 122),
        ("node: S | VP NP* iDoms DT", "CorpusSearch", 243),
        ("(NP* iDoms DT)\nnode: S", "CorpusSearch", 122),
        ("node: S query: (NP* iDoms DT)", "CorpusSearch", 122),
        ("(PRP exists) AND (VBD exists)", "CorpusSearch", 1),
        ("NOT (VP iDoms NP)", "CorpusSearch", 2),
    ],
)
def test_the_language_is_told_from_the_text(phrases, q, language, total):
    hits = phrases.get("ask/hits", q=q)
    assert (hits["language"], hits["total"]) == (language, total)


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ("NP < ", ")", "expected a node"),
        ("(NP ", "iDom DT)", "Did you mean idoms"),
        ("node: S\n", "(NP iDoms DT", "never closed"),
        ("node: S\nquery: (NP iDoms DT) ", "ADN (DT exists)", "expected AND"),
        ("pattern ", "{ X [upos=NOUN]", "never closed"),
    ],
)
def test_a_fault_has_its_place_in_the_typed_text(phrases, before, after, cause):
    answer = phrases.get("ask/hits", 400, q=before + after)
    assert answer["at"] == len(before)
    assert cause in answer["cause"]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"()|<{}*\n", "NP", "iDoms", "node:", "query:", "AND", "NOT", "pattern", "//"])))
def test_any_text_is_read_or_refused_at_a_place_in_it(tokens):
    text = " ".join(tokens)
    try:
        assert read_typed(text).language
    except PatternError as error:
        assert 0 <= error.at <= len(text)
    except EnrichError as error:
        assert str(error)


def test_the_box_reads_no_file(phrases, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("VP").write_text("NP\n")
    Path("own.q").write_text("node: S\nquery: (S exists)\n")
    Path("own.def").write_text("noun: NN\n")
    Path("own.prf").write_text("add_to_ignore: NP\n")
    assert phrases.get("ask/hits", q="VP")["total"] == 123
    assert phrases.get("ask/hits", q="own.q")["total"] == 0
    assert phrases.get("ask/hits", q="VP iDoms NP")["total"] == 121
    for route in ("ask/tree", "ask/like"):
        assert "no sentence" in phrases.post(route, 400, file="own.q", sentence=1, nodes=[0])["error"]
    assert "reads no file" in phrases.get("ask/hits", 400, q="define: own.def\nquery: (NP iDoms noun)")["error"]


def test_pages_lines_and_remembered_warnings(phrases):
    first, last = (phrases.get("ask/hits", q="VP < (NP < NN=n)", page=page) for page in (1, 9))
    assert (len(first["lines"]), last["page"], last["first"], len(last["lines"])) == (50, 3, 101, 21)
    line = first["lines"][1]
    assert (line["file"], line["sentence"], line["phrase"]) == ("1200.saga.psd", 2, 3)
    assert (line["left"], line["text"]) == ([["the cat", False]], [["saw a ", False], ["fox", True]])
    for _ in range(2):
        assert "Did you mean VBD" in phrases.get("ask/hits", q="VBDD")["messages"][0]["text"]


def test_years_are_in_order_with_rates_and_zeros(phrases):
    bars = phrases.get("ask/counts", q="VP < NP", by="year")["bars"]
    assert [(bar["value"], bar["count"], bar["words"]) for bar in bars] == [
        ("900", 0, 2),
        ("1200", 2, 13),
        ("1500", 119, 595),
    ]
    assert bars[2]["low"] < bars[2]["per_million"] == 200_000 < bars[2]["high"]
    sagas = phrases.get("ask/counts", q="VP < NP", by="year", only='{"genre": "saga", "year": "900"}')["bars"]
    assert [(bar["value"], bar["count"]) for bar in sagas] == [("900", 0), ("1200", 2)]
    table = phrases.get("ask/save-counts", q="VP < NP", by="year").decode("utf-8-sig").splitlines()
    assert table[0] == "year,count,words,per_million,low,high,texts"
    assert table[3].startswith("1500,119,595,200000,")


@pytest.mark.parametrize(
    "values", [{"only": "["}, {"only": '{"year": 1}'}, {"only": '{"x": "1"}'}, {"by": "x"}, {"q": " "}]
)
def test_a_damaged_address_is_refused(phrases, values):
    for route in ("ask/counts", "ask/save-counts"):
        assert phrases.get(route, 400, **{"q": "NP", "by": "year"} | values)["error"]


@pytest.mark.parametrize("q", ["-NONE-|VP ?< NP=object", "the.cat", "(VP iDoms NP) // it's\nnode: VP"])
def test_the_command_gives_the_same_hits(phrases, shell, tmp_path, q):
    hits = phrases.get("ask/hits", q=q)
    shell(hits["command"] + " -o same.csv")
    assert hits["total"] > 100
    assert (tmp_path / "same.csv").read_bytes() == phrases.get("ask/save-hits", q=q)


@pytest.mark.parametrize("q", ["pattern { V -[obj]-> O }", "@NP"])
def test_the_command_gives_the_same_hits_among_dependencies(words, shell, tmp_path, q):
    hits = words.get("ask/hits", q=q)
    shell(hits["command"] + " -o same.csv")
    assert (hits["direction"], hits["total"] > 100) == ("rtl", True)
    assert (tmp_path / "same.csv").read_bytes() == words.get("ask/save-hits", q=q)


def test_the_commands_give_the_same_counts_and_narrowed_hits(phrases, shell):
    asked = {"q": "VP ?< NP=object", "by": "object_head"}
    counts = phrases.get("ask/counts", **asked)
    printed = [line.split() for line in shell(counts["command"]).splitlines()]
    assert printed == [[str(bar["count"]), bar["value"] or "-"] for bar in counts["bars"]]

    counts = phrases.get("ask/counts", **asked, only='{"genre": "saga"}')
    printed = [line.split() for line in shell(counts["command"]).splitlines() if "saga" in line]
    assert printed == [[str(bar["count"]), "saga", bar["value"] or "-"] for bar in counts["bars"]]
    assert [bar["count"] for bar in counts["bars"]] == [2, 1, 1]

    hits = phrases.get("ask/hits", **asked, only=json.dumps({"year": "1200", "object_head": ""}))
    printed = [row["text"] for row in csv.DictReader(io.StringIO(shell(hits["command"])))]
    assert printed == list(map(text_of, hits["lines"])) == ["slept"]


@pytest.mark.parametrize("only", [{}, {"genre": "saga", "object_head": "dog"}])
def test_the_command_gives_the_same_rates(phrases, shell, tmp_path, only):
    counts = phrases.get("ask/counts", q="VP < NP=object", by="year", only=json.dumps(only))
    shell(counts["command"] + " -o same.parquet")
    rows = [row for row in parquet.read_table(tmp_path / "same.parquet").to_pylist() if only.items() <= row.items()]
    assert len(rows) == len(counts["bars"]) > 1
    for row, bar in zip(rows, counts["bars"], strict=True):
        assert bar.pop("value") == str(row["year"])
        assert bar.items() <= row.items()


def test_a_converted_phrase_leads_to_its_head_word(words):
    lines = words.get("ask/hits", q="@NP")["lines"]
    assert [(text_of(line), line["phrase"]) for line in lines[:2]] == [("الولد", 2), ("الكتاب", 3)]


def test_every_example_has_hits_and_counts(phrases, words):
    for opened in (phrases, words):
        examples = opened.get("ask/examples")["examples"]
        assert len(examples) >= 3
        for example in examples:
            assert opened.get("ask/counts", q=example["q"], by=example["by"] or "label")["bars"]


def relabel(opened, node, label):
    place = {"file": "1200.saga.psd", "sentence": 3}
    state = opened.get("editor/sentence", **place)
    steps = [{"do": "relabel", "node": node, "label": label}]
    state = opened.post("editor/steps", **place, revision=state["revision"], steps=steps)
    opened.post("editor/save", **place, revision=state["revision"])


def test_queries_and_the_grammar_see_a_saved_edit(phrases):
    def totals():
        violations = phrases.get("grammar/hits", category="NP", property="DT ≺ NN")
        return phrases.get("ask/hits", q="NN $. DT")["total"], violations["total"], violations["about"]["violated"]

    assert totals() == (1, 1, 1)
    relabel(phrases, 4, "NN")
    assert totals() == (0, 0, 0)


def test_the_grammars_commands_give_the_same(phrases, shell, tmp_path):
    relabel(phrases, 6, "NN")  # after which a run would induce another grammar
    hits = phrases.get("grammar/hits", category="VP")
    assert hits["needs_grammar"]
    (tmp_path / "grammar.xml").write_bytes(phrases.get("grammar/save"))
    assert (hits["total"], re.findall("slept|saw", shell(hits["command"]))) == (1, ["slept"])

    def counts(table):
        rows = csv.DictReader(io.StringIO(table.decode("utf-8-sig")))
        return {(row["category"], row["property"]): (row["satisfied"], row["violated"]) for row in rows}

    assert counts(phrases.get("grammar/save-properties")) == counts(
        (tmp_path / "run/tables/properties.csv").read_bytes()
    )


def test_the_grammar_of_dependencies_and_its_command(words, shell):
    (found,) = [
        each
        for each in words.get("grammar/properties", category="VERB", find="obj linearity")["properties"]
        if each["violated"]
    ]
    hits = words.get("grammar/hits", category="VERB", property=found["property"])
    assert (found["description"], found["satisfied"], found["violated"]) == ("obj comes after its VERB.", 120, 1)
    assert [(line["sentence"], line["phrase"]) for line in hits["lines"]] == [(121, 2)]
    (printed,) = shell(hits["command"]).splitlines()[-1:]
    assert "كتب" in printed
    assert "Did you mean VERB" in words.get("grammar/hits", 400, category="VRB")["error"]


@pytest.fixture
def slow(workbench, tmp_path):
    return workbench(write_slow(tmp_path / "a.mrg"))


def test_a_costly_query_ends_at_the_limit(slow, monkeypatch):
    monkeypatch.setattr(stopping, "MOST_SECONDS", 0.05)
    assert "0.05 seconds, which is the limit" in slow.get("ask/hits", 400, q=SLOW)["error"]


def test_others_are_answered_until_a_costly_query_is_stopped(slow):
    answers = []
    asking = threading.Thread(target=lambda: answers.append(slow.get("ask/hits", 400, q=SLOW, ticket="t")))
    asking.start()
    assert slow.get("ask/hits", q="S")["total"] == 20_000
    assert asking.is_alive()
    slow.post("ask/stop", ticket="t")
    asking.join()
    assert answers[0]["error"] == "this query was stopped."


def test_a_run_is_searched_as_it_is(workbench, shell, tmp_path):
    write_phrases(tmp_path / "trees")
    shell("enrich run trees --no-report -o stored")
    opened = workbench(tmp_path / "stored")
    hits = opened.get("grammar/hits", category="NP")
    assert hits["command"].startswith("enrich search")
    printed = re.findall(r"\b(?:cat the|it)\b", shell(hits["command"]))
    assert printed == list(map(text_of, hits["lines"])) == ["cat the", "it"]
    assert opened.get("ask/hits", q="VP < NP")["total"] == 121
