import gzip

import pandas as pd
import pytest
from places import CASES

import enrich
from enrich.cleaning.marks import seal
from treebank.editing.repairs import fingerprint
from treebank.editing.word_edits import WordEdit

TREE = """1 Dogs dog NOUN _ _ 2 nsubj 2:nsubj _
2 chase chase VERB _ _ 0 root 0:root _
3 cats cat NOUN _ _ 2 obj 2:obj _
4 in in ADP _ _ 5 case 5:case _
5 cafés café NOUN _ _ 2 obl 2:obl:in _""".replace(" ", "\t")
FORMS = ["Dogs", "chase", "cats", "in", "cafés"]


def row(proposed, tree=TREE, sentence=1, **typed):
    cells = {
        "file": "in.conllu",
        "sentence": sentence,
        "phrase": proposed.word,
        "apply": "x",
        "tree": fingerprint(tree),
    }
    cells |= {"repair": proposed.wording(FORMS), "edit": str(proposed) if proposed.cells() else ""}
    return cells | {"seal": seal(cells)} | typed


@pytest.fixture
def apply(tmp_path):
    def call(*rows, **options):
        pd.DataFrame(rows).to_csv(tmp_path / "list.csv", index=False)
        return enrich.apply(tmp_path / "list.csv", **options)

    return call


@pytest.mark.parametrize(
    ("encoding", "end", "pack"),
    [("utf-8", "\n", bytes), ("utf-8-sig", "\r\n", bytes), ("utf-16", "\r", bytes), ("cp1252", "\n", gzip.compress)],
)
def test_repairs_restore_the_file_byte_for_byte(apply, write, tmp_path, encoding, end, pack):
    def saved(*trees):
        return "\n\n \n".join(trees).replace("\n", end).encode(encoding)

    first, last = TREE.replace("dog\tNOUN", "dog\tVERB"), "# alone\n\n" + TREE.replace("2\tobl\t2", "3\tobl\t3")
    faulty = pack(saved(first, TREE, last))
    path = write(faulty, "in.conllu")
    rows = row(WordEdit(1, upos="NOUN"), first), row(WordEdit(5, 2), last, 3)
    assert "+1\tDogs\tdog\tNOUN" in apply(*rows, encoding="cp1252", dry_run=True).attrs["diff"].replace("\ufeff", "")
    assert path.read_bytes() == faulty
    assert apply(*rows, encoding="cp1252")["note"].tolist() == ["", ""]
    assert (gzip.decompress if pack is gzip.compress else bytes)(path.read_bytes()) == saved(
        TREE, TREE, f"# alone\n\n{TREE}"
    )
    assert (tmp_path / "list.backup-1~/in.conllu").read_bytes() == faulty
    assert apply(*rows, encoding="cp1252")["reason"].eq("it was already made").all()


def test_conllu_plus_keeps_its_columns(apply, write):
    text = (CASES / "plus7.conllup").read_text()
    path = write(text, "in.conllu")
    apply(row(WordEdit(1, relation="vocative", upos="PROPN"), text))
    assert path.read_text() == text.replace("NOUN\t2\tnsubj", "PROPN\t2\tvocative")


@pytest.mark.parametrize(
    ("typed", "made"),
    [
        ({"edit": "word 3 head 5"}, "word 3 head 5"),
        ({"edit": "word 3 head 5", "repair": "attach to word 1 (????)"}, "word 3 head 5"),
        ({"repair": "attach to word 5 (Dogs); relabel as nmod"}, "word 3 head 5 relation nmod"),
        ({"repair": "retag as X", "edit": ""}, "word 3 upos X"),
        ({"repair": ""}, "word 3 head 1"),
        ({"edit": ""}, ""),
        ({"repair": "attach to word 1 (cafés)"}, ""),
        ({"repair": "make it better"}, ""),
        ({"repair": "retag as X", "edit": "word 3 upos SYM"}, ""),
        ({"edit": "word 3 head 2"}, ""),
    ],
)
def test_the_cell_that_the_user_changed_is_made(apply, write, typed, made):
    path = write(TREE, "in.conllu")
    assert apply(row(WordEdit(3, 1), **typed))["edit"].tolist() == [made]
    assert (path.read_text() != TREE) == bool(made)


def test_the_rows_of_a_sentence_are_checked_together(apply, write):
    path = write(TREE, "in.conllu")
    done = apply(row(WordEdit(1, 3)), row(WordEdit(3, 1)), row(WordEdit(1, upos="X")), row(WordEdit(5, 0, "root")))
    assert done["status"].tolist() == ["applied", "skipped", "skipped", "skipped"]
    assert "list.csv:2, it would make a cycle" in done["reason"][1]
    assert "clashes" in done["reason"][2]
    assert "second root" in done["reason"][3]
    assert path.read_text() == TREE.replace("2\tnsubj\t2", "3\tnsubj\t3")


def test_two_rows_move_the_root_beside_one_that_fails(apply, write):
    write(TREE, "in.conllu")
    done = apply(row(WordEdit(1, 0, "root")), row(WordEdit(5, 4)), row(WordEdit(2, 1, "acl")))
    assert done["status"].tolist() == ["applied", "skipped", "applied"]


def test_enhanced_arcs_and_slips_are_named(apply, write, caplog):
    write(TREE, "in.conllu")
    done = apply(row(WordEdit(5, 3, "nmod")), row(WordEdit(1, upos="noun")))
    assert done["note"][0].startswith("check DEPS")
    assert (done["status"][1], done["reason"][1][-18:]) == ("skipped", "Did you mean NOUN?")
    assert "check DEPS" in caplog.text


@pytest.mark.parametrize("edit", ["relabel 3 VERB", ""])
def test_a_row_for_converted_trees_is_skipped(apply, write, edit):
    path = write(TREE, "in.conllu")
    assert "converted" in apply(row(WordEdit(3), edit=edit, repair="relabel child 1 (NOUN) as VERB"))["reason"][0]
    assert path.read_text() == TREE
