import pandas as pd
import pytest
from distributed import LocalCluster
from places import CASES

import enrich
from enrich.exploring.checks import failures, read_checks

CROSSING = CASES / "crossing.conllu"
OBJECTS = "pattern { e: V -[obj]-> O }"
NAMED = """# Two requests
object: pattern { V -[obj]-> O }   % with a comment
  without { O [lemma=es] }

subject, any kind:
  pattern { V -[1=nsubj]-> S }
"""
LAST = "1\tGo\tgo\tVERB\t_\tMood=Imp\t0\troot\t_\t_\n2\tit\tit\tPRON\t_\tCase=Acc\t1\tobj\t_\t_\n\n"


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Three batches, of which only the last has features."""
    path = tmp_path_factory.mktemp("grew") / "large.conllu"
    path.write_text((CROSSING.read_text().strip() + "\n\n") * 3500 + LAST)
    return path


def test_a_crossing_object_has_its_own_verb():
    hits = enrich.query(OBJECTS, CROSSING)
    columns = ["phrase", "V_form", "O_lemma", "O_upos", "O_deprel", "O_id", "V_length", "e_label", "text"]
    assert hits[columns].values.tolist()[0] == [5, "eating", "what", "PRON", "obj", 1, 2, "obj", "What eating"]
    assert "token focus" in hits._repr_html_()


def test_tregex_hits_in_a_tree_with_a_lifted_arc_are_flagged(cli, write, tmp_path):
    path = write(CROSSING.read_text().strip() + "\n\n" + LAST, "in.conllu")
    said = cli("query", "/-OBJ/", path, "-o", "hits.csv").stderr
    assert pd.read_csv(tmp_path / "hits.csv")["lifted"].tolist() == [True, True, False]
    assert said.count("Grew") == 1 and "2 hits are" in said
    assert "Grew" not in cli("query", "/-OBJ/", write(LAST, "plain.conllu")).stderr


def test_every_batch_has_the_same_columns(cli, large, tmp_path):
    cli("query", OBJECTS, large, "-o", "hits.parquet")
    hits = pd.read_parquet(tmp_path / "hits.parquet")
    assert len(hits) == 7001 and hits["O_Case"].dropna().tolist() == ["Acc"]
    counts = cli("query", OBJECTS, large, "--by", "O.Case,delta(V,O)", "--by", "e.label").stdout
    assert counts.split() == ["7000", "-", "-4", "obj", "1", "Acc", "1", "obj"]
    assert "Did you mean O_Case" in cli("query", OBJECTS, large, "--by", "O_Cas", status=1).stderr


def test_the_terminal_and_conllu(cli, tmp_path):
    assert "[VERB eating]" in cli("query", OBJECTS, CROSSING).stdout
    assert "xcomp 5 eating VERB  ← V\n└─ obj 1 What PRON  ← O" in cli("query", OBJECTS, CROSSING, "--trees").stdout
    cli("query", "pattern { X [upos=PRON]; meta.sent_id = 2 }", CROSSING, "-o", "hits.conllu")
    assert (tmp_path / "hits.conllu").read_text() == CROSSING.read_text().strip().split("\n\n")[1] + "\n\n"
    assert ".conllu" in cli("query", OBJECTS, CROSSING, "-o", "hits.mrg", status=1).stderr
    assert "needs dependency trees" in cli("query", OBJECTS, enrich.sample(), status=1).stderr


def test_what_the_corpus_never_has_gets_a_warning(cli, large):
    said = cli("query", "pattern { V [upos=VREB, Mod]; V -[ob]-> O; O [Case=Acc] }", large, "--count").stderr
    assert [line.rpartition("mean ")[2] for line in said.splitlines()] == ["VERB?", "Mood?", "obj?"]


def test_a_file_of_named_requests_and_checks(write):
    path = write(NAMED, "requests.txt")
    assert enrich.query(path, CROSSING)["pattern"].tolist() == ["subject, any kind", "object", "subject, any kind"]
    write("pattern { A -[root]-> R } global { is_not_projective }", "checks/crossing.grew")
    folder = write(NAMED, "checks/named.grew").parent
    failed = failures(enrich.read(CROSSING)._view("the test"), read_checks(folder))
    assert failed["crossing.conllu", 1, 4] == "crossing, subject, any kind"
    assert failed["crossing.conllu", 1, 5] == "object"


def test_a_run_of_dependencies(tmp_path):
    run = enrich.run(CROSSING, tmp_path / "out", dependencies=True, report=False)
    assert run.query(OBJECTS)["V_form"].tolist() == ["eating", "lesen"]


def test_variation_by_requests_and_by_a_property(cli, write, tmp_path):
    path = write(CROSSING.read_text().strip() + "\n\n" + LAST, "in.conllu")
    variants = {"VO": "pattern { V -[obj]-> O; V << O }", "OV": "pattern { V -[obj]-> O; O << V }"}
    assert enrich.variation(path, variants=variants).rates["count"].tolist() == [1, 2]
    cli("variation", path, "--dependencies", "--category", "VERB", "--property", "HEAD < obj", "-o", "out")
    assert pd.read_csv(tmp_path / "out" / "tokens.csv")["b_form"].tolist() == ["it", "What", "es"]
    with pytest.raises(enrich.EnrichError, match="one kind"):
        enrich.variation(path, variants=variants | {"other": "VP"})


def test_variation_speaks_of_dependents_and_gives_its_findings_first(cli, write, tmp_path):
    subject = "3\tyou\tyou\tPRON\t_\t_\t1\tnsubj\t_\t_\n\n"
    path = write(LAST.rstrip() + "\n" + subject, "in.conllu")
    done = cli("variation", path, "--dependencies", "--category", "VERB", "--property", "nsubj < obj", "-o", "out")
    page = (tmp_path / "out" / "variation.html").read_text(encoding="utf-8")
    assert "Among the dependents of one VERB, nsubj comes before obj" in page
    assert "In VERB" not in page
    notes = enrich.variation(path, dependencies=True, category="VERB", property="nsubj < obj").notes
    assert done.stdout.index("No condition was confirmed") < done.stdout.index(notes[0])


def test_a_cluster_gives_the_same_hits_and_warnings(cli, large, large_file, tmp_path):
    questions = [
        ("pattern { V -[obj|ojb]-> O; O [Case=Acc]|[lemma=es] }", large, "--by", "O_form"),
        ("@PP|QQ <# __{length>0} > __{status=satisfied}", large_file, "--by", "label"),
    ]
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        for question in questions:
            here, there = cli("query", *question), cli("query", *question, "--scheduler", cluster.scheduler_address)
            assert here.stdout and "matches nothing" in here.stderr
            assert (there.stdout, there.stderr) == (here.stdout, here.stderr)
