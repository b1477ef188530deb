import pytest

import enrich
from enrich import EnrichError

TREES = """
( (IP-MAT (CODE x) (NP-SBJ (PRO-N hann) (CP-REL *ICH*-2)) (, ,) (VBDI sá) (NP-OB1 (NP (N-A mann)) (CONJP (CONJ og) (NP (N-A hest))))
    (CP-REL-2 (WNP-1 0) (IP-SUB (NP-SBJ *T*-1) (VBDI kom))) (. .)) (ID A.1))
( (IP-IMP (CODING-IP a:b) (VBI far) (ADVP (ADV nú))) (ID B.2))
"""


@pytest.fixture
def labels(write):
    def ask(query, head="node: IP*\n"):
        hits = enrich.query(write(f"{head}query: {query}\n", "a.q"), write(TREES))
        return " ".join(label[3:] for label in hits["label"])

    return ask


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("NP-SBJ IPRES VBD*", "MAT SUB"),
        ("(IP* idomsfirst NP-SBJ) and (IP* iDomsLast CP*-#)", "MAT"),
        ("NP-OB1 iDomsMod NP|CONJP CONJ", "MAT"),
        ("NP-OB1 iDomsMod NP CONJ", ""),
        ("NP-OB1 iDomsMod NP !CONJ", "MAT"),
        ("IP* iDomsNum 2 VB[DI]", "IMP"),
        ("(IP* iDoms !NP-SBJ)", "IMP"),
        ("(!IP-MAT doms VB*)", "IMP"),
        ("(VB* hasSister !NP-OB1)", "SUB IMP"),
        ("(VB* precedes !NP*)", "SUB IMP"),
        ("(!NP* iPrecedes VB*)", "IMP"),
        ("NOT (IP* iDoms NP-SBJ)", "IMP"),
        ("(IP* iDoms VB*) AND NOT ((IP* iDoms ADVP) OR (IP* iDoms NP-OB1))", "SUB"),
        ("(IP* iDoms VB*) AND ((VB* precedes ADVP) OR (NP-OB1 hasSister VB*))", "MAT IMP"),
        ("(IP* iDoms [1]{1}NP*) AND (IP* iDoms {2}[2]NP*)", "MAT"),
        ("(NP* iDoms N-A) AND (NP* iDoms CONJ)", ""),
        (r"(CP-REL iDomsViaTrace \*ICH* IP-SUB)", "MAT"),
        (r"(WNP* sameIndex \*T*)", "MAT"),
        ("(NP-SBJ domsWords 1) AND (NP-OB1 domswords> 2)", "MAT"),
        ("(NP-SBJ domsWords< 2)", "MAT"),
        ("(IP* iDomsTotal< 3)", "SUB"),
        ("(B.* inID)", "IMP"),
        ("(CODING* col 2 b|c)", "IMP"),
        ("(!ADV exists)", "MAT SUB"),
    ],
)
def test_functions(labels, query, found):
    assert labels(query) == found


def test_files_as_people_save_them(write, labels, caplog):
    caplog.set_level("INFO", "enrich")
    write("// sagnir, þátíð\r\npast: VBD* |\r\n  BED*\r\nverb: $past|VBI\r\n".encode("cp1252"), "def/v.def")
    write("node: $ROOT\nprint_indices: t\n", "team.prf")
    head = (
        "\ufeff/* query: (old\n one) */\r\nbegin_remark:\n note: this\nend_remark\ndefine: def/v.def\ncopy_corpus:t\n"
    )
    assert labels("({1}verb exists) // all\n\nadd_leaf_before{1}: (CODE *ZZZ*)", head) == "MAT IMP"
    assert "revision commands are passed over (copy_corpus, add_leaf_before)" in caplog.text


def test_ignore_lists(labels, caplog):
    assert labels("IP* iDomsFirst CODE") == ""
    assert "CODE is on the ignore list" in caplog.text
    assert labels("IP* iDomsFirst CODE", "node: IP*\nignore_nodes: null\n") == "MAT"
    assert labels("IP* iDomsFirst VB*", "node: IP*\nadd_to_ignore: CODING*\n") == "IMP"


@pytest.mark.parametrize(
    ("query", "head", "cause"),
    [
        ("(NP idom N)", "node: IP*\n", r"a.q:2:12: expected a search function. Did you mean idoms.*\n.*\n {13}\^"),
        ("(NP iDoms N) AND (", "node: IP*\n", "expected a label"),
        ("((NP iDoms N)", "node: IP*\n", "2:8: this bracket is never closed"),
        ("(NP iDomsNumber N)", "node: IP*\n", "expected a number"),
        ("(N[PX exists)", "node: IP*\n", "never closed"),
        ("(NP exists)", "", "lacks a line such as `node: IP"),
        ("(NP exists)", "nodes: IP*\n", "Did you mean node"),
        ("(NP exists)", "node: IP*\ndefine: none.def\n", "no such file"),
    ],
)
def test_faults(labels, query, head, cause):
    with pytest.raises(EnrichError, match=cause):
        labels(query, head)
