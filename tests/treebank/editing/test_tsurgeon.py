"""Tsurgeon's operations, the order of its matches, its scripts, and rules that never end."""

import gzip
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from places import DATA

import enrich
from treebank.editing.tsurgeon import read_tsurgeon, tsurgeon_rule
from treebank.errors import EnrichError

EXPECTED = DATA.parent / "expected" / "tsurgeon"
ROW = "(S (A 1) (B 2) (C 3))"


def tokens(text):
    return re.findall(r"[()]|[^\s()]+", text)


@pytest.fixture
def rewritten(tmp_path):
    def run(trees, script, *do):
        source, out = tmp_path / "in.mrg", tmp_path / "out.mrg"
        source.write_text(f"{trees}\n", encoding="utf-8")
        out.unlink(missing_ok=True)
        if not do:
            (tmp_path / "rules.tsurgeon").write_text(script, encoding="utf-8")
        enrich.rewrite(script if do else tmp_path / "rules.tsurgeon", source, out, do=do)
        return " ".join(out.read_text(encoding="utf-8").split())

    return run


@pytest.mark.parametrize("script", sorted(EXPECTED.glob("*.tsurgeon")), ids=lambda path: path.stem)
def test_the_results_of_stanford_tsurgeon(script, data, tmp_path):
    enrich.rewrite(script, data / "craft" / "dev" / "15040800.tree", tmp_path / "out.mrg")
    expected = gzip.decompress(script.with_suffix(".mrg.gz").read_bytes()).decode()
    assert tokens((tmp_path / "out.mrg").read_text(encoding="utf-8")) == tokens(expected)


@pytest.mark.parametrize(
    ("pattern", "operation", "result"),
    [
        ("A=a $ C=c", "delete a c", "(S (B 2))"),
        ("/2/=w", "prune w", "(S (A 1) (C 3))"),
        ("S < (B=b < 1|2| )", "delete b", "(S (A 1) (C 3))"),
        ("B=b", "excise b b", "(S (A 1) 2 (C 3))"),
        ("B=b", r"relabel b /\//", "(S (A 1) (/ 2) (C 3))"),
        ("B=b", "relabel b PRP$", "(S (A 1) (PRP$ 2) (C 3))"),
        ("B=b", "relabel b اسم", "(S (A 1) (اسم 2) (C 3))"),
        ("B=b", "relabel b /.*/X/", "(S (A 1) (XX 2) (C 3))"),
        ("B=b", r"relabel b /(B)(x)?/$12$2\$\=/", "(S (A 1) (B2$= 2) (C 3))"),
        ("B=b", "relabel b /(?<all>B)/${all}${all}/", "(S (A 1) (BB 2) (C 3))"),
        ("B=b $+ C=c < /(.)/#1%n", "relabel b /^/={c}%{n}/", "(S (A 1) (C2B 2) (C 3))"),
        ("B=b !$ X", "insert (X (Y y)) $- b", "(S (A 1) (B 2) (X (Y y)) (C 3))"),
        ("S=s !< X", "insert (X x) >0 s", "(S (X x) (A 1) (B 2) (C 3))"),
        ("S=s !< X", "insert (X x) >-2 s", "(S (A 1) (B 2) (X x) (C 3))"),
        ("S=s !< /X/", r"insert (X\=1 a\@) >4 s", "(S (A 1) (B 2) (C 3) (X=1 a@))"),
        ("A=a $ B=b", "[insert (T *=t) $- b] [coindex a t]", "(S (A-1 1) (B 2) (T *-1) (C 3))"),
        ("S=s <1 A=a", "move a >2 s", "(S (B 2) (A 1) (C 3))"),
        ("A < __=w $ C=c", "moveprune w >1 c", "(S (B 2) (C 1 3))"),
        ("B=b $ C=c", "replace b c", "(S (A 1) (C 3) (C 3))"),
        ("B=b", "replace b (X x) (Y y)", "(S (A 1) (X x) (Y y) (C 3))"),
        ("S < A=a < C=c", "createSubtree X c a", "(S (X (A 1) (B 2) (C 3)))"),
        ("S < B=b", "[createSubtree (X (Y=y@) (Z z)) b] [relabel y W]", "(S (A 1) (X (W (B 2)) (Z z)) (C 3))"),
        ("B=b", "adjoin (X Y@) b", "(S (A 1) (X (Y 2)) (C 3))"),
        ("B=b $ C=c", "[adjoin (X Y@) b] [replace c b]", "(S (A 1) (X (Y 2)) (B 2))"),
        ("B=b !< Y", "adjoinH (X Y@) b", "(S (A 1) (B (Y 2)) (C 3))"),
        ("S < B=b", "adjoinF (X @) b", "(S (A 1) (X (B 2)) (C 3))"),
        ("B=b ?$ X=x", "[if exists x delete b] [if not exists x [relabel b /Y/]]", "(S (A 1) (Y 2) (C 3))"),
        ("S=s", "replace s (X x)", "(X x)"),
        ("S=s < B=b", "[replace s b] [relabel b X]", "(X 2)"),
        ("S=s !> __", "adjoinF (ROOT @) s", f"(ROOT {ROW})"),
        ("S=s", "adjoin (X Y@) s", "(X (Y (A 1) (B 2) (C 3)))"),
        ("S=s", "excise s s", ""),
        ("S=s", "[delete s] [relabel s X]", ""),
        ("A|B|C=x", "prune x", ""),
    ],
)
def test_operations(rewritten, pattern, operation, result):
    assert rewritten(ROW, pattern, operation) == result


def test_a_replacement_that_tsurgeon_drops_gets_a_warning(rewritten, caplog):
    assert rewritten(ROW, "B=b\n\nrelabel b /^(.*)$/$1$/") == "(S (A 1) (B$ 2) (C 3))"
    assert rewritten(ROW, "B=b", r"relabel b /^(.*)$/$1\$/") == "(S (A 1) (B$ 2) (C 3))"
    assert "Tsurgeon drops" not in caplog.text
    rewritten(ROW, "B=b\n\nrelabel b /^(.*)$/$1\\$/")
    assert "rules.tsurgeon:3:21: Tsurgeon drops" in caplog.text


def test_an_emptied_node_is_a_word_and_gets_a_warning(rewritten, caplog):
    assert rewritten("(S (A (X x)) (B b))", "X=x", "prune x") == "(S (B b))"
    assert "nothing in it" not in caplog.text
    assert rewritten("(S (A (X x)) (B b))\n( (A (X x)))", "X=x", "delete x") == "(S A (B b)) ( (A))"
    assert caplog.text.count("leaves A with nothing in it") == 1


def test_the_wrapper_is_a_node(rewritten):
    assert rewritten(f"( {ROW})", "/^$/=top", "relabel top ROOT") == f"(ROOT {ROW})"
    assert rewritten(f"( {ROW})", "/^$/=top", "excise top top") == ROW


def test_a_new_index_is_above_all_others(rewritten):
    assert rewritten("(S (A IL-4) (A b) (B-2 c))", "A=a", "coindex a") == "(S (A-5 IL-4) (A-6 b) (B-2 c))"


def test_patterns_may_ask_for_verdicts_and_lemmas(rewritten):
    trees = "(S (NP (NN Cat) (DT the)) (NP (DT a) (NN dog)))"
    mended = rewritten(trees, 'NP{violates="DT < NN"}=n < DT=d', "move d >1 n")
    assert mended == "(S (NP (DT the) (NN Cat)) (NP (DT a) (NN dog)))"
    assert "(NNP Cat)" in rewritten(trees, "NN{lemma=cat}=n", "relabel n NNP")


@pytest.mark.parametrize(
    ("condition", "first"),
    [
        ("$ /^[A-Z]/=x", "C"),
        ("$-- __=x", "C"),
        ("$++ __=x", "G"),
        (".. __=x", "H"),
        (",, __=x", "B"),
        (", __=x", "D"),
        (". __=x", "F"),
        (">> __=x", "P"),
        (".+(F) /^[a-z]/=x", "f"),
        (".+(__) /[GH]/=x", "H"),
        (",+(__) /[CD]/=x", "C"),
        ("[ $+ __=x | $- __=x ]", "F"),
        ("$ (__=x [ < g | < d ]) $ (__ !== =x)", "D"),
        ("$ (__=y ?< d=z) $ (__=x !== =y) ?$ =z", "D"),
    ],
)
def test_partners_are_tried_in_the_order_of_tregex(rewritten, condition, first):
    tree = "(S (A a) (B b) (P (C c) (D d) (E e) (F f) (G g)) (H h) (I i))"
    assert f"(saw{first} e)" in rewritten(tree, f"E=e {condition}", "relabel e /E/saw={x}/")


def test_the_highest_and_leftmost_match_is_first(rewritten):
    numbered = rewritten("(S (B (A a)) (A (B b)))", "A=x | B=x", "coindex x")
    assert numbered == "(S (B-1 (A-2 a)) (A-3 (B-4 b)))"


def test_a_script(rewritten, tmp_path):
    (tmp_path / "tags.macros").write_text("# tags\nLAST\t/^C\\$/\n", encoding="utf-8")
    script = r"""% Three rules.
macro EARLY A|B
macros tags.macros

S   % the clause
% and its child
  < EARLY=x

relabel x /^/x/  % marked
% nothing more


LAST=c < /(\d)/#1\%n

relabel c /C/\%{n}\%/

/^(xA|
xC)$/=a

delete a
"""
    assert rewritten(ROW, script) == "(S (xB 2) (3% 3))"
    assert [rule.name for rule in read_tsurgeon(tmp_path / "rules.tsurgeon")] == [
        f"rules.tsurgeon:{line}" for line in (5, 13, 17)
    ]


@pytest.mark.parametrize(
    ("script", "place", "cause"),
    [
        ("% note\nNP=n\n  < (DT\n\ndelete n", "3:5", "never closed"),
        ("NP=noun\n\ndelete nuon", "3:8", "Did you mean noun"),
        ("NP=n !< DT=d\n\nrelabl n X", "3:1", "Did you mean relabel"),
        ("NP=n\n\nrelabel n X\nmove n > n", "4:8", "a position"),
        ("NP=n\n\nrelabel n /N/$1/", "3:14", "no such group"),
        ("NP=n\n\nrelabel n /N/={m}/", "3:14", "no node is named m"),
        ("NP=n\n\nrelabel n /N/%{m}/", "3:14", "no variable"),
        ("NP=n\n\nrelabel n /(/x/", "3:11", "regular expression"),
        ("NP=n\n\ninsert (A (B b) >1 n", "3:8", "never closed"),
        ("NP=n\n\nadjoin (A (B b)) n", "3:8", "needs a foot"),
        ("NP=n\n\nadjoin (A B@ C@) n", "3:14", "second foot"),
        ("NP=n\n\n[delete n", "3:1", "never closed"),
        ("NP=n\n\nexcise n", "3:9", "name of a node"),
        ("NP=n\n\nrelabel n A B", "3:13", "end of the line"),
        ("NP=n\ndelete n", "2:1", "one empty line"),
        ("NP=n\n\ndelete n\n\nVP=v\n", "5:1", "no operations"),
        ("macros none.txt\n", "1:1", "no file"),
    ],
)
def test_a_fault_gets_a_caret(tmp_path, script, place, cause):
    path = tmp_path / "bad.tsurgeon"
    path.write_text(script, encoding="utf-8")
    with pytest.raises(EnrichError, match=rf"bad.tsurgeon:{place}: .*{cause}") as error:
        read_tsurgeon(path)
    assert str(error.value).endswith(f"\n  {' ' * (int(place.split(':')[1]) - 1)}^")


PIECES = [*"()[]/|@=\\$ n", "n ", " n", ">1", "$+", "={n}", "$1", "(A ", "if exists n "]


@given(
    st.sampled_from(["", "relabel n ", "insert ", "adjoin ", "createSubtree ", "replace n ", "[move "]),
    st.lists(st.sampled_from(PIECES), max_size=8).map("".join),
)
@settings(max_examples=300)
def test_any_text_is_an_operation_or_a_clear_error(start, rest):
    try:
        tsurgeon_rule("A=n", [start + rest])
    except EnrichError as error:
        assert str(error).endswith("^")


@pytest.mark.parametrize(
    ("pattern", "operation", "cause"),
    [
        ("A=a", "relabel a A", "never end.*leave the tree as it is"),
        ("S=s <1 __=x", "move x >-1 s", "never end.*every 3 changes"),
        ("S=s", "insert (X x) >1 s", "never end.*still grows"),
        ("S=s", "insert s >1 s", "never end.*still grows"),
        ("A=a", "adjoinF (X @) a", "never end.*still grows"),
        ("/A/=a", "relabel a /A/AA/", "never end.*still grows"),
        ("A=a ?< X=x", "delete x", "fails.*if exists x"),
        ("S=s < A=a", "move s >1 a", "fails.*below it"),
        ("A=a $ B=b", "excise a b", "fails.*does not dominate"),
        ("S=s < A=a", "createSubtree X s a", "fails.*not sisters"),
        ("S=s", "replace s (A a) (B b)", "fails.*cannot have a sister"),
        ("A=a", "insert (X x) >5 a", "fails.*no place 5"),
    ],
)
def test_a_rule_that_cannot_finish_is_named_with_its_tree(tmp_path, pattern, operation, cause):
    source = tmp_path / "in.mrg"
    source.write_text(f"(Q (R r))\n{ROW}\n", encoding="utf-8")
    with pytest.raises(EnrichError, match=cause) as error:
        enrich.rewrite(pattern, source, do=operation, in_place=True)
    assert all(part in str(error.value) for part in (pattern, "in.mrg:2", ROW))
    assert list(tmp_path.iterdir()) == [source]
    assert source.read_text(encoding="utf-8") == f"(Q (R r))\n{ROW}\n"


def test_a_rule_may_fire_hundreds_of_times_in_one_tree(rewritten):
    assert rewritten(f"(S{' (A a)' * 300})", "S < A=a", "adjoinF (X @) a") == f"(S{' (X (A a))' * 300})"
    swapped = rewritten(f"(S{' (B b)' * 18}{' (A a)' * 18})", "B=b $+ A=a", "move b $- a")
    assert swapped == f"(S{' (A a)' * 18}{' (B b)' * 18})"
