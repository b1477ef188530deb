"""The first screen says what is true of the language, and nothing that only the annotation makes so."""

import base64
import gzip
import json

import pytest
from lxml import html

import enrich
from enrich import Tree
from reports.excerpts import Excerpt

CLAUSE = "(S (NP-SBJ (DT the) (NN cat)) (VP (VBD sat) (PP (IN on) (NP (DT a) (NN mat)))) (. .))"


@pytest.fixture
def screen(tmp_path):
    def make(texts, **options):
        run = enrich.run([Tree.parse(text) for text in texts], tmp_path / "out", **options)
        return html.fromstring((run.path / "report.html").read_text(encoding="utf-8"))

    return make


def plain(element):
    return " ".join(element.text_content().split())


def orders(page):
    """By category and dependent."""
    found = {}
    for panel in page.xpath("//div[@class='orders']/div"):
        for row in panel.xpath(".//tr"):
            found[plain(panel.find("h3/a")).removeprefix("In "), plain(row[0])] = plain(row[1])
    return found


def findings(page, title):
    return [plain(link) for link in page.xpath("//h2[.=$title]/following-sibling::ul[1]/li/a", title=title)]


def frames(page):
    data = json.loads(gzip.decompress(base64.b64decode(page.get_element_by_id("data").text)))
    return {(kind, lemma): {frame: count for frame, count, _ in own} for kind, lemma, _, _, own in data["lexicon"]}


@pytest.mark.parametrize(
    "phrase",
    [
        "(NP (NP (NN tea)) (CC and) (NP (NN milk)))",
        "(NP (JJ hot) (NNS drinks) (CC or) (NN milk))",
        "(NP (NN tea) (NNS cups))",
        "(NP (NP (NNP Ann)) (, ,) (NP-PRN (NN chair)))",
        "(NP (FW de) (NN luxe))",
        "(NP (NN maður$) (DT $inn))",
        "(NP (NN tea) (SBAR (-NONE- *ICH*)))",
        "(FRAG (NN tea) (RB too))",
        "(NP (VBN spoken) (NP (CD two)))",
    ],
)
def test_what_is_no_word_order(screen, phrase):
    assert orders(screen([phrase] * 6)) == {}


def test_a_verbless_clause_does_not_blur_the_clauses_order(screen):
    verbless = "(S (ADJP-PRD (JJ fine)) (NP-SBJ (NN weather)) (ADVP (RB today)))"
    found = orders(screen([CLAUSE] * 20 + [verbless] * 6))
    assert {pair: order for pair, order in found.items() if pair[0] == "S"} == {("S", "NP-SBJ"): "before 100% of 20"}


def test_an_example_is_a_sentence_with_head_and_dependent_marked(screen):
    page = screen(["(PP (IN in) (NP (NN fact)))"] * 3 + [CLAUSE] * 3)
    (example,) = page.xpath("//div[h3/a='In PP']//span[@class='excerpt']")
    assert (plain(example), example.findtext("b"), example.findtext("mark")) == (
        "the cat sat on a mat .",
        "on",
        "a mat",
    )


def test_a_long_sentence_is_cut_round_its_marks():
    excerpt = Excerpt("\t".join("abcdefghijklmnopqrst"), ((5, 6, "head"), (6, 15, "dependent")))
    assert [text for text, _ in excerpt.pieces()] == ["…", "c d e", "f", "g h i … n o", "p q r", "…"]


def test_both_orders_are_shown_where_both_are_common(screen):
    early, late = "(VP (ADVP (RB often)) (VBD sang))", "(VP (VBD sang) (ADVP (RB well)))"
    (item,) = screen([early] * 10 + [late] * 30).xpath("//h2[.='Where both orders are common']/following::ul[1]/li")
    assert plain(item) == "In VP phrases, ADVP comes before the head in 25% of 40 before: often sang after: sang well"


@pytest.mark.parametrize(
    ("odd", "told"),
    [
        (["(PP (IN because) (IN of) (NP (NN rain)))"], []),
        (["(PP (IN before) (CC or) (IN after) (NP (NN rain)))"], []),
        ([f"(PP (NP (NNS {unit})) (IN ago))" for unit in ("days", "weeks", "years")], []),
        (["(PP (NP (NN this)) (IN aside))", "(PP (NP (NN this)) (IN aside) (, ,))"], []),
        (["(PP (IN of) (IN of) (NP (NN rain)))"], ["In PP, IN occurs at most once, with 1 exception."]),
        (["(PP (NP (NN rain)) (IN of))"], ["In PP, IN comes before NP, with 1 exception."]),
    ],
)
def test_only_an_isolated_violation_is_telling(screen, odd, told):
    page = screen([CLAUSE] * 400 + odd, types=["linearity", "uniqueness"])
    assert " 0 phrases violate" not in plain(page.get_element_by_id("overview"))
    assert findings(page, "The most telling violations") == told


def test_regularities_own_their_exceptions_and_say_more_than_that_a_phrase_has_a_head(screen):
    page = screen(["(NP (DT a) (NN cat))"] * 400 + ["(NP (NNS cats))"] * 3, types=["obligation", "head"])
    assert findings(page, "The strongest regularities") == ["Nearly every NP has DT, with 3 exceptions."]


def test_the_place_of_a_trace_is_no_regularity(screen):
    page = screen(["(VP (VBN seen) (NP (-NONE- *)) (ADVP (RB here)))"] * 20, types=["linearity"])
    assert findings(page, "The strongest regularities") == ["In VP, VBN comes before ADVP."]


def test_a_frame_has_the_subject_wherever_the_scheme_puts_it(screen):
    assert frames(screen([CLAUSE] * 2)) == {("verb", "sat"): {"NP-SBJ PP": 2}, ("preposition", "on"): {"NP": 2}}


def test_the_lexicon_knows_verbs_by_the_parts_of_their_tags(screen):
    clause = "(IP-MAT (NP-SBJ (PRO er)) ({} zogt) (PP (P tsu) (NP (PRO mir))))"
    found = frames(screen([clause.format(tag) for tag in ("VBF", "VBD-AOR", "NEG+VBF")]))
    assert found == {("verb", "zogt"): {"NP-SBJ PP": 3}, ("preposition", "tsu"): {"NP": 3}}


def test_a_subject_that_is_attached_by_its_side_is_counted_over_clause_and_verb_phrase(screen):
    first = "(S (NP-SBJ (PRP we)) (VP (VBD sang)))"
    second = "(S (ADVP (RB then)) (VP (VBD sang) (NP-SBJ (PRP we))))"
    page = screen([first] * 30 + [second] * 10)
    assert orders(page)["S", "NP-SBJ"] == "before 100% of 30 but 10 after, in VP"
    assert "In S phrases with their VP, NP-SBJ comes before the head in 75% of 40" in plain(page)
    assert "In S, NP comes before VP." not in findings(page, "The strongest regularities")


def flat_clauses(tag, before, after):
    verb, subject, thing = f"({tag} see)", "(NP-SBJ (PRO we))", "(NP-OB1 (N snow))"
    return [f"(IP-MAT {subject} {thing} {verb})"] * before + [f"(IP-MAT {subject} {verb} {thing})"] * after


@pytest.mark.parametrize(
    ("tags", "names"), [(("VBF", "VBN"), ("finite", "non-finite")), (("VBJ", "VBX"), ("VBJ", "VBX"))]
)
def test_an_order_that_depends_on_the_form_of_the_verb_is_shown_for_each(screen, tags, names):
    found = orders(screen(flat_clauses(tags[0], 10, 40) + flat_clauses(tags[1], 45, 5)))
    assert found == {
        ("IP", "NP-SBJ"): "before 100% of 100",
        ("IP", f"NP-OB1 {names[0]} head"): "after 80% of 50",
        ("IP", f"NP-OB1 {names[1]} head"): "before 90% of 50",
    }


def test_a_difference_between_verb_forms_that_chance_would_give_is_not_shown(screen):
    found = orders(screen(flat_clauses("VBF", 10, 10) + flat_clauses("VBN", 15, 5)))
    assert found["IP", "NP-OB1"] == "before 62% of 40"
