import pytest

import enrich
from enrich import EnrichError, Tree
from enrich.arabic import Analyzer, ChartParser, parser
from treebank.tagsets.atb import stem_tag
from treebank.tagsets.labels import bare

ANALYZER = Analyzer(extra=False)
PARSER = ChartParser(analyzer=ANALYZER)


def labels(sentence, parser=PARSER):
    return {node.label for node in parser.parse(sentence).readings[0].tree.subtrees()}


@pytest.mark.parametrize(
    ("constraint", "good", "bad"),
    [
        ("agreement", "ذهبت البنت", "ذهبت الولد"),
        ("agreement", "ذهب المعلمون", "ذهبوا المعلمون"),
        ("agreement", "المعلمون ذهبوا", "المعلمون ذهبت"),
        ("agreement", "السيارة جديدة", "السيارة جديد"),
        ("agreement", "الكتب جديدة", "الكتب نشيطون"),
        ("agreement", "ذهبَ الولدُ الصغيرُ", "ذهبَ الولدُ صغيرٌ"),
        ("agreement", "ذهبت البنت التي نجحت", "ذهبت البنت الذي نجحت"),
        ("case", "ذهب المعلمون", "ذهب المعلمين"),
        ("case", "ذهبتُ إلى المعلمين", "ذهبتُ إلى المعلمون"),
        ("case", "كان المعلمون نشيطين", "كان المعلمون نشيطون"),
        ("case", "إنّ المعلمين نشيطون", "إنّ المعلمون نشيطون"),
        ("case", "قرأتُ كتابَ المعلمين", "قرأتُ كتابَ المعلمون"),
        ("case", "لم يذهبوا", "لم يذهبون"),
        ("transitivity", "فَتَحَ الولدُ البابَ", "جَلَسَ الولدُ البابَ"),
        ("transitivity", "أعطى المعلمُ الولدَ كتاباً", "فَتَحَ المعلمُ البابَ كتاباً"),
        ("rationality", "كَتَبَ الولدُ الدرسَ", "كَتَبَ البابُ الدرسَ"),
        ("rationality", "شَرِبَ الولدُ الماءَ", "شَرِبَ الولدُ المعلمَ"),
    ],
)
def test_minimal_pairs(constraint, good, bad):
    assert PARSER.parse(good).readings
    refused = PARSER.parse(bad)
    assert not refused.readings
    assert constraint in refused.blocked
    assert refused.pieces
    assert ChartParser(analyzer=ANALYZER, relax=[constraint]).parse(bad).readings


@pytest.mark.parametrize(
    ("sentence", "label"),
    [
        ("كتبناه", "PVSUFF_DO:3MS"),
        ("عاد الولد مسرعا", "S-ADV"),
        ("في الحديقة شجرة", "PP-PRD"),
        ("ذهب الدكتور محمد", "NOUN_PROP"),
        ("دخل المعلم وخرج الطالب", "CONJ"),
        ("الكتاب الذي قرأته مفيد", "WHNP"),
        ("يريد الولد أن يلعب", "SBAR"),
        ("قال الوزير إن المشروع مهم", "SUB_CONJ"),
        ("إن المشروع مهم", "PSEUDO_VERB"),
        ("هل ذهب الولد؟", "SQ"),
        ("من الممكن أن يذهب الولد", "SBAR-SBJ"),
        ("الفلاحون يزرعون القمح والقطن", "NP-TPC"),
    ],
)
def test_breadth(sentence, label):
    assert label in labels(sentence)
    assert not PARSER.parse(sentence).unknown


def test_an_unvowelled_verb_is_passive_when_its_noun_cannot_be_the_agent():
    assert "PV_PASS+PVSUFF_SUBJ:3MS" in labels("زرع القمح")
    assert "PV+PVSUFF_SUBJ:3MS" in labels("زرع الفلاح القمح")
    for reading in PARSER.parse("زرع القمح").readings:
        assert "(PV+PVSUFF_SUBJ:3MS زرع) (NP-SBJ (DET" not in str(reading.tree)


def test_a_property_grammar_ranks_the_readings():
    nested = "(S (VP (PV a) (NP-SBJ (NOUN b)) (NP-OBJ (NP (NOUN c)) (PP (PREP d) (NP (NOUN e))))))"
    ranked = ChartParser(analyzer=ANALYZER, grammar=enrich.induce([Tree.parse(nested)]))
    sentence = "قرأ الولد الكتاب في المدرسة"
    assert [len(each.parse(sentence).readings[0].tree.children[0].children) for each in (PARSER, ranked)] == [4, 3]


def test_the_forest_is_packed_and_limits_are_stated(monkeypatch):
    sentence = "ذهب الولد" + " إلى بيت في المدينة" * 8
    assert PARSER.parse(sentence).count > 10**6
    assert "limit is 40" in PARSER.parse(sentence * 2).problem
    monkeypatch.setattr(parser, "MAX_STEPS", 1000)
    assert "too ambiguous" in PARSER.parse(sentence).problem


def test_brackets_go_into_a_run_and_failures_are_explained(cli, write, tmp_path):
    write('وذهب الولد، ثم كتب "الدرس". ذهبت الولد.', "in.txt")
    assert "the agreement constraint blocks it" in cli("arabic", "parse", "in.txt", "--no-extra").stdout
    cli("arabic", "parse", "in.txt", "-o", "out.mrg", "--no-extra")
    result = enrich.run(tmp_path / "out.mrg")
    assert (result.summary["tagset"], result.sentences["text"].tolist()) == (
        "atb",
        ['و- ذهب الولد ، ثم كتب " الدرس " .'],
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("S -> NOUN[case]", "feature=value"),
        ("S -> NUON", "no word has"),
        ("S -> S", "itself alone"),
        ("S -> __import__('os')", "expected a category"),
    ],
)
def test_faulty_grammars_are_located(write, line, cause):
    with pytest.raises(EnrichError, match=f"g.txt:2: .*{cause}"):
        ChartParser(write(f"start S\n{line}", "g.txt"), analyzer=ANALYZER)


def test_trees_have_the_tags_and_categories_of_the_sample():
    def kinds(tree):
        return {bare(node.label) if node.children else stem_tag(node.label) for node in tree.subtrees()}

    sample = list(enrich.read(enrich.sample()))
    known = set().union(*map(kinds, sample)) | {"IVSUFF_DO"}
    texts = (" ".join(tree.leaves()).replace("- ", "").replace(" -", "") for tree in sample[:60])
    trees = [reading.tree for text in texts for reading in PARSER.parse(text, limit=1).readings]
    assert len(trees) > 50
    assert set().union(*map(kinds, trees)) <= known


def test_a_budget_refuses_unlikely_readings(write):
    rules = "start S\nbudget 1 0.5\nS -> VERB NOUN : {}".format
    assert [
        bool(ChartParser(write(rules(cost), "g.txt"), analyzer=ANALYZER).parse("ذهب الولد").count) for cost in (2, 2.5)
    ] == [True, False]
