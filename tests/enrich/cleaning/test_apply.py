import gzip

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import sentences

import enrich
from enrich import EnrichError, Tree
from treebank.editing.repairs import ACTIONS, Edit, edited, fingerprint

GOOD = "( (S (NP-SBJ (DT the) (NN café))\n\t(VP (VBZ sits)\n\t    (PP (IN on) (NP (DT a) (NN hill))))))\n;; a remark\n"
SLIPS = [
    GOOD.replace("(DT a)", "(VBZ a)"),
    GOOD.replace("NP-SBJ", "NP-SJB"),
    GOOD.replace("(PP (IN on) (NP (DT a) (NN hill)))", "(IN on) (NP (DT a) (NN hill))"),
    GOOD.replace("(NP (DT a) (NN hill))", "(NP (DT a)) (NN hill)"),
]


def mark(path, rows, **options):
    table = pd.read_csv(path, keep_default_na=False)
    table.loc[rows, "apply"] = "x"
    table.to_csv(path, index=False, **options)


@pytest.mark.parametrize(
    ("encoding", "end", "pack"),
    [("utf-8", "\n", bytes), ("utf-8-sig", "\r\n", bytes), ("utf-16", "\r", bytes), ("cp1252", "\n", gzip.compress)],
)
def test_repairs_restore_the_file_byte_for_byte(cli, write, tmp_path, encoding, end, pack):
    def saved(text):
        return text.replace("\n", end).encode(encoding)

    faulty = pack(saved("".join(slip + GOOD * 60 for slip in SLIPS)))
    path = write(faulty, "bank/a.mrg")
    cli("suspects", "bank", "-o", "lists/s.csv", "--encoding", "cp1252")
    mark(tmp_path / "lists/s.csv", range(4), sep=";", encoding="utf-16")
    shown = cli("apply", "lists/s.csv", "--dry-run", "--encoding", "cp1252").stdout
    assert shown.startswith("--- bank/a.mrg\n+++ bank/a.mrg\n@@")
    assert path.read_bytes() == faulty
    assert "Made 4 repairs" in cli("apply", "lists/s.csv", "--encoding", "cp1252").stdout
    assert (gzip.decompress if pack is gzip.compress else bytes)(path.read_bytes()) == saved(GOOD * 244)
    assert (tmp_path / "lists/s.backup-1~/a.mrg").read_bytes() == faulty
    assert cli("apply", "lists/s.csv", "--encoding", "cp1252").stderr.count("already made") == 4


def listed(tmp_path, tree, *edits, sentence=1):
    rows = [
        {"file": "in.mrg", "sentence": sentence, "apply": "x", "edit": edit, "tree": fingerprint(tree)}
        for edit in edits
    ]
    pd.DataFrame(rows).to_csv(tmp_path / "list.csv", index=False)
    return enrich.apply(tmp_path / "list.csv")


def test_a_row_that_clashes_or_does_not_fit_is_skipped_and_named(write, tmp_path):
    tree = "(S (NP-1 (DT a) (NN cat)) (VP (VB go) (RB now)))"
    path = write(f"(X (Y new))\n{tree}")
    done = listed(
        tmp_path,
        tree,
        "relabel 2 NP-SBJ",
        "remove 2",
        "relabel 7 NN",
        "remove 3",
        "relabel 6 a) (b",
        "relabel 70 X",
        "",
    )
    assert path.read_text() == "(X (Y new))\n(S (NP-SBJ-1 (DT a) (NN cat)) (VP (VB go) (NN now)))"
    assert done["status"].tolist() == ["applied", "skipped", "applied", *["skipped"] * 4]
    assert done["reason"][1].endswith("list.csv:2")


def test_a_twin_of_a_mended_tree_is_left_alone(write, tmp_path):
    tree = "(S (NN cat) (VB go))"
    path = write(f"{tree}\n{tree}")
    for _ in range(2):
        listed(tmp_path, tree, "relabel 2 NNP")
    assert path.read_text() == f"(S (NNP cat) (VB go))\n{tree}"


def test_other_formats_are_not_edited(write, tmp_path):
    path = write("[S [NN cat] [VB go]]")
    assert "round brackets" in listed(tmp_path, "(S (NN cat) (VB go))", "relabel 2 X")["reason"][0]
    assert path.read_text() == "[S [NN cat] [VB go]]"


@given(sentences, st.sampled_from(ACTIONS[:4]), st.data())
def test_no_edit_adds_drops_or_reorders_words(tree, action, data):
    def words(of):
        return [node.word for node in of.subtrees() if not node.children]

    text, numbers = str(tree), st.integers(1, len(list(tree.subtrees())))
    other = data.draw(numbers) if action in ("add", "attach") else 0
    try:
        mended = edited(text, Edit(action, data.draw(numbers), other, "Z"))
    except EnrichError:
        return
    assert words(Tree.parse(mended)) == words(Tree.parse(text))


def test_only_what_apply_made_is_called_already_made(write, tmp_path):
    tree = "(S (NN cat) (VB go) (RB now))"
    path = write(tree)
    listed(tmp_path, tree, "relabel 2 NNP", "relabel 3 VBZ")
    again = listed(tmp_path, tree, "relabel 2 NNP", "relabel 3 VBZ", "relabel 4 JJ")
    assert again["reason"].str.contains("already made").tolist() == [True, True, False]
    write(path.read_text().replace("NNP", "NNS"))
    assert "has changed" in listed(tmp_path, tree, "relabel 2 NNP")["reason"][0]


@pytest.mark.parametrize(
    "edit",
    [
        "delete 2",
        "replace 2 (NP *pro*)",
        "insert 2 (NN dog)",
        "insert 2 (NP)",
        "insert 2 (NP (-NONE- *) dog)",
        "insert 2 (NP *pro*) (NP *pro*)",
        "insert 1 (NP *pro*)",
        "prepend 2 (NP *pro*)",
        "delete 4",
        "relabel 2 NNP; delete 3; relabel 4 X",
    ],
)
def test_edits_of_empty_elements_touch_no_word_and_are_made_whole_or_not_at_all(write, tmp_path, edit):
    tree = "(S (NN cat) (NP (-NONE- *)))"
    path = write(tree)
    assert listed(tmp_path, tree, edit)["status"].tolist() == ["skipped"]
    assert path.read_text() == tree
