"""Where a pattern could be read in two ways, it is read as Tregex's grammar has it."""

import pytest

import enrich
from enrich import EnrichError, Tree

TREE = Tree.parse("""(S (NP (PRP$ my) (NN tea)) (VP (VBZ is) (PP (IN in) (NP (CD 2) (NNS pots)))) (X ") (Y (Z)))""")


def labels(pattern):
    return " ".join(enrich.query(pattern, [TREE])["label"])


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ("NP < NN | VP < PP", "NP VP"),
        ("NP < /^NN$/|VP < PP", "NP VP"),
        ("NP !< NN | VP < PP", "VP NP"),
        ("PP < IN | !/^[^V]/ < VBZ", "VP PP"),
        ("NP < NN | < CD | VP", "NP VP NP"),
        ("NP < NN|NNS", "NP NP"),
        ("NP < (NN | NNS)", "NP NP"),
        ("NP < (/^NN$/|/^CD$/) > PP", "NP"),
        ("NP=my-np < (NN > =my-np)", "NP"),
        ("/^(N)P/#1%first-letter < /^(.)N$/#1%first-letter", "NP"),
        ("NP$VP", "NP"),
        ("NP$++VP", "NP"),
        ("VP$,NP", "VP"),
        ("NP$ (VP < VBZ)", "NP"),
        ("PRP$ $+ NN", "PRP$"),
        ("PRP$ . NN", "PRP$"),
        ("PRP$ !< your", "PRP$"),
        ("PRP$=x|CD", "PRP$ CD"),
        ("S <+[VP] PP", "S"),
        ("S <+/P$/ CD", "S"),
        ("S <+!/^PP/ CD", ""),
        ("NP < 2 NN", "NP"),
        ("NP <- 2 CD", "NP"),
        ("CD < 2", "CD"),
        ("CD < 2 > NP", "CD"),
        ("CD < 22 | NN", "NN"),
        ('X < "', "X"),
        ("Y|Z <... { }", "Z"),
    ],
)
def test_readings(pattern, found):
    assert labels(pattern) == found


@pytest.mark.parametrize(
    ("pattern", "doubt"),
    [("NP < NN | NNS", "two whole patterns"), ("NP$-VP", "this $ is a relation"), ("/[[:upper:]]/", "p{Alpha}")],
)
def test_a_reading_that_may_surprise_is_pointed_out(pattern, doubt, caplog):
    labels(pattern)
    assert doubt in caplog.text


@pytest.mark.parametrize("pattern", ["(NP < NN | VP < PP)", "S < (NP < NN | (VP < PP))"])
def test_whole_patterns_cannot_be_alternatives_in_brackets(pattern):
    with pytest.raises(EnrichError, match="only outside"):
        labels(pattern)
