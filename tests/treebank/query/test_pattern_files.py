import pytest

import enrich
from enrich import EnrichError

TREE = "(S (NP-1 (NN a:b)) (VP (VBZ %) (NP-1 (NN c))))"


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("clause:S < VP", ["clause"]),
        ("clause, finite: S < VP", ["clause, finite"]),
        ("clause : S < VP", ["clause"]),
        ("VO/OV (rule #3): S < VP", ["VO/OV (rule #3)"]),
        ("جملة: S < VP", ["جملة"]),
        ("clause\tS < VP", ["clause"]),
        ("clause:\tS < VP", ["clause"]),
        ("clause = S < VP", ["clause"]),
        ("query: S < VP", ["query"]),
        ("S : VP", ["p:1"]),
        ("S\t< VP", ["p:1"]),
        ("VBZ <: /%/", ["p:1"]),
        ("NN < /a:b/", ["p:1"]),
        ("% one\n# two\n;; three\n// four\nS < VP", ["p:5"]),
        ("a: S < VP % why: so\nb: S # it's\nc: S // a/b\nd: S ;; (", ["a", "b", "c", "d"]),
        ("a: S <# VP < /-(1)/#1%i << /-(1)/ #1 %i % the same index", ["a"]),
        ("a: VBZ < / %|%/", ["a"]),
        ("a: S\n  < VP % first\n  !< PP\nb: S\n  < PP", ["a"]),
        ("a:\n\tS < (VP <\n% between\n\tVBZ)\nVP", ["a", "p:5"]),
        ("a: S < PP\n | VP", ["a"]),
        ("a: S < VP\na: S < NP-1\na: VP", ["a", "a"]),
    ],
)
def test_layouts(write, text, found):
    assert enrich.query(write(text, "p"), write(TREE))["pattern"].tolist() == found


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: S\nb: S < (VP\nc: S", r"p:2:8: this bracket is never closed"),
        ("a: S <\n\nVP", r"p:1:7: expected a node"),
        ("a: S\n  < VP VP", r"p:2:8: expected a relation"),
        ("% nothing\n", "holds no pattern"),
    ],
)
def test_a_fault_is_placed_in_the_file(write, text, cause):
    with pytest.raises(EnrichError, match=cause):
        enrich.query(write(text, "p"), write(TREE))


def test_the_content_tells_the_language(write):
    assert enrich.query(write("node: S\nquery: (VP iDoms VBZ)", "a.txt"), write(TREE))["label"].tolist() == ["S"]
    assert enrich.query(write("verb: VP < VBZ", "a.q"), write(TREE))["label"].tolist() == ["VP"]


def test_checks_are_read_alike(write):
    checks = write("clause:S < VP % one\nclause, finite: S\n  < (VP < VBZ)\n", "checks.tregex")
    assert enrich.suspects(write(TREE), checks=checks)["check"][0] == "clause, clause, finite"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_other_encodings_and_line_ends(write, encoding, line_end):
    text = "% é\nsetning á: S\n  < VP\nb: VP\n".replace("\n", line_end)
    assert enrich.query(write(text.encode(encoding), "p"), write(TREE))["pattern"].tolist() == ["setning á", "b"]
