"""The command around the rules: what it shows, and where it writes."""

import gzip
import shutil
import subprocess

import pytest

import enrich

GOOD = "( (S (NP-SBJ (DT the) (NN café))\n     (VP (VBZ sits)\n         (PP (IN on) (NP (DT a) (NN hill))))))\n;; a remark\n\n"
OTHER = "( (S (NP-SBJ (PRP it))   (VP (VBZ rains))) )\n"
SWAPPED = GOOD.replace("(DT a) (NN hill)", "(NN hill) (DT a)")
RETAG = ("IN=t", "--do", "relabel t P")


def test_by_default_it_only_shows_a_diff_that_patch_takes(cli, write, tmp_path):
    text = (OTHER * 9 + GOOD) * 3 + GOOD
    path = write(text, "bank/a.mrg")
    done = cli("rewrite", "PP=p !< X", "bank", "--do", "insert (X 0) >1 p")
    assert path.read_text(encoding="utf-8") == text
    assert "4 changes in 4 trees" in done.stderr
    assert "Nothing was written" in done.stderr
    cli("rewrite", "PP=p !< X", "bank", "--do", "insert (X 0) >1 p", "-o", "new")
    if shutil.which("patch"):
        subprocess.run(["patch", "-p0", "--fuzz=0"], input=done.stdout.encode(), cwd=tmp_path, check=True)
        assert path.read_bytes() == (tmp_path / "new/a.mrg").read_bytes()


@pytest.mark.parametrize(
    "saved", [str.encode, lambda text: text.replace("\n", "\r\n").encode("utf-16"), lambda text: text.encode("cp1252")]
)
def test_in_place_changes_nothing_else_and_keeps_a_backup(cli, write, tmp_path, saved):
    path, untouched = write(saved(OTHER + GOOD), "bank/a.mrg"), write(OTHER, "bank/b.mrg")
    stamp = untouched.stat().st_mtime_ns
    cli("rewrite", RETAG[0], "bank", *RETAG[1:], "--in-place", "--encoding", "cp1252")
    assert path.read_bytes() == saved(OTHER + GOOD.replace("(IN", "(P"))
    assert (tmp_path / "bank/rewrite.backup-1~/a.mrg").read_bytes() == saved(OTHER + GOOD)
    assert untouched.stat().st_mtime_ns == stamp
    assert len(list(enrich.read(tmp_path / "bank", encoding="cp1252"))) == 3


def test_one_file_that_cannot_be_written_stops_all(cli, write):
    first, second = write(GOOD, "bank/a.mrg"), write(GOOD, "bank/b.mrg")
    second.chmod(0o444)
    assert "read-only" in cli("rewrite", RETAG[0], "bank", *RETAG[1:], "--in-place", status=1).stderr
    assert first.read_text(encoding="utf-8") == GOOD


def test_words_and_properties_are_accounted_for(write):
    path = write(GOOD * 120 + SWAPPED)
    mended = enrich.rewrite("NP < (NN=n $+ DT=d)", path, do="move d $+ n").attrs
    assert (mended["words_moved"], mended["violated"], mended["mended"]) == (1, {}, {"NP: DT ≺ NN": 1})
    spoilt = enrich.rewrite("NP-SBJ < DT=d", path, do="delete d").attrs
    assert (spoilt["words_lost"], spoilt["words_added"], spoilt["violated"]["NP: oblig(DT)"]) == (121, 0, 121)


def test_outputs_are_a_folder_or_one_file_and_never_an_input(cli, write, tmp_path):
    write(gzip.compress(GOOD.encode()), "bank/x/a.mrg.gz")
    write(OTHER, "bank/b.mrg")
    for out in ("new", "all.mrg"):
        cli("rewrite", RETAG[0], "bank", *RETAG[1:], "-o", out)
    assert gzip.decompress((tmp_path / "new/x/a.mrg.gz").read_bytes()).decode() == GOOD.replace("(IN", "(P")
    assert (tmp_path / "all.mrg").read_text(encoding="utf-8") == OTHER + GOOD.replace("(IN", "(P")
    assert "--in-place" in cli("rewrite", RETAG[0], "bank", *RETAG[1:], "-o", "bank", status=1).stderr


def test_other_formats_are_written_as_brackets_and_never_in_place(cli, write, tmp_path):
    path = shutil.copy(enrich.sample("french"), tmp_path / "fr.conllu")
    rule = ("rewrite", "ADP=t", path, "--do", "relabel t P")
    assert "Give -o" in cli(*rule, "--in-place", status=1).stderr
    cli(*rule, "-o", "fr.mrg")
    assert len(enrich.query("P", tmp_path / "fr.mrg")) == 3


def test_scripts_of_both_languages_follow_each_other(cli, write, tmp_path):
    write("IN=t\n\nrelabel t P\n", "one.tsurgeon")
    write("node: PP\ncopy_corpus: t\nquery: ({1}PP iDoms P)\nappend_label{1}: -LOC\n", "two.q")
    cli("rewrite", "one.tsurgeon", write(GOOD), "--then", "two.q", "-o", "out.mrg")
    assert (tmp_path / "out.mrg").read_text(encoding="utf-8") == GOOD.replace("(PP (IN", "(PP-LOC (P")


def test_the_page_marks_the_change_and_keeps_text_as_text(write, page, tmp_path):
    enrich.rewrite("IN=t", write(GOOD.replace("hill", "<img/src=x>")), do="relabel t P", page=tmp_path / "p.html")
    page.goto((tmp_path / "p.html").as_uri())
    assert page.locator(".named > b").all_inner_texts() == ["IN", "P"]
    assert page.get_by_text("<img/src=x>").count() == 2
