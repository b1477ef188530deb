import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import sentences

import enrich
from enrich import EnrichError, Tree
from treebank.formats.splitter import split_trees

ARABIC = "(S (VP (PV كتب) (NP (NOUN الولد))))"


def texts(source, **options):
    return [str(tree) for tree in enrich.read(source, **options)]


@given(
    st.lists(sentences, max_size=4),
    st.sampled_from([" ", "\n", "\n\t  "]),
    st.sampled_from(["", "\n", "\n;; ((\n"]),
    st.integers(1, 50),
)
def test_layout_means_nothing(trees, space, between, size):
    text = between.join(str(tree).replace(" ", space) for tree in trees)
    chunks = [text[start : start + size] for start in range(0, len(text), size)]
    assert [Tree.parse(raw.text) for raw in split_trees(chunks, "f")] == trees


@given(st.text("() \nab;", max_size=40))
def test_any_text_is_read_or_skipped_and_no_letter_is_lost(text):
    skipped = []
    trees = list(split_trees([text.replace(";", "c")], "f", skipped.append))
    kept = "".join(str(Tree.parse(tree.text)) for tree in trees) + "".join(entry.text for entry in skipped)
    assert (kept.count("a"), kept.count("b")) == (text.count("a"), text.count("b"))


@pytest.mark.parametrize("word", ["Las Cruces", "\\", "<>&*$", "5\xa0mg", "1\u2009000", "a\u2028b"])
def test_odd_words(write, word):
    (tree,) = enrich.read(write(f"(NP (NNP {word}))"))
    assert tree.leaves() == [word]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(write, encoding, end):
    content = f";; note{end}{ARABIC}{end}".encode(encoding)
    assert texts(write(content)) == texts(write(gzip.compress(content), "in.gz")) == [ARABIC]


def test_code_page_needs_the_option_which_leaves_utf8_alone(write):
    path = write(f"(A a)\n{ARABIC}".encode("cp1256"))
    with pytest.raises(EnrichError, match=r"in.mrg:2: this is not UTF-8.*--encoding"):
        texts(path)
    assert texts([path, write(ARABIC, "utf8.mrg")], encoding="cp1256")[1:] == [ARABIC, ARABIC]


def test_missing_tag_or_word_is_kept_with_a_located_warning(write, caplog):
    assert texts(write("(A a)\n(NP (DT the) dog\n  (NN))")) == ["(A a)", "(NP (DT the) dog (NN))"]
    assert "in.mrg:2:14: the word 'dog' has no tag" in caplog.text
    assert "in.mrg:3:3: (NN) is a tag without a word" in caplog.text


@pytest.mark.parametrize(
    ("text", "place", "kept"),
    [
        ("(S (N a))\n(S (NP (N b)\n(S (N c))\n(X (N d))", "2:1: this tree is never closed .2 brackets", "acd"),
        ("( (S (N a))) ( (S (N b)) ( (S (N c))) ( (S (N d)))", "1:14: this tree is never closed", "acd"),
        ("(S (N a)) (S (N b) (S (N c)) (S (N d))", "1:11: this tree is never closed", "acd"),
        ("( (S (N a))\n( (S (N b)))\n( (S (N c))))\n( (S (N d)))", "1:1: this tree is never closed", "bcd"),
        ("(S\n(N a)\n(N x\n)\n\n(S\n(N b)\n)", "1:1: this tree is never closed", "b"),
        ("  (S (N a)\n    (N x)\n  (S (N b))", "1:3: this tree is never closed", "b"),
        ("(S (N a)))\n(S (N b))", "1:10: this closing bracket", "ab"),
        ("(S (NP (N x)))\n   (VP (V y)))\n(S (N b))", "2:14: this closing bracket", "b"),
        ("(S (N a))\nhello\n(S (N b))", "2:1: text outside any tree", "ab"),
    ],
)
def test_broken_brackets(write, text, place, kept):
    with pytest.raises(EnrichError, match=f"in.mrg:{place}"):
        texts(write(text))
    treebank = enrich.read(write(text), skip_bad=True)
    assert "".join(word for tree in treebank for word in tree.leaves()) == kept
    assert treebank.skipped


def test_skipped_trees_keep_their_numbers_even_in_a_long_file(write):
    treebank = enrich.read(write("(S (NP (N a)\n(S (N b))\n" * 3000), skip_bad=True)
    assert [tree.origin[1] for tree in treebank] == list(range(2, 6001, 2))


def test_limits(write, tmp_path):
    deep = "(X " * 1990 + "(N a)" + ")" * 1990
    result = enrich.run(write(deep), tmp_path / "out")
    assert texts(result.path / "enriched.xml") == [deep]
    assert str(Tree.from_nltk(Tree.parse(deep).to_nltk())) == deep
    with pytest.raises(EnrichError, match=r"1:1: .* 2,000 levels"):
        texts(write("(X " * 100_000 + "(N a)" + ")" * 100_000))
    with pytest.raises(EnrichError, match="longer than 2,000,000"):
        texts(write(f"(N {'a' * 5_000_000})"))


def test_folders_are_read_in_name_order_without_their_readme(write, tmp_path):
    for name in ("b.psd", "a/x.tree", "README.md", "LICENSE", ".DS_Store"):
        write("(A a)" if name.islower() else "prose", f"corpus/{name}")
    assert [tree.origin[0] for tree in enrich.read(tmp_path / "corpus")] == ["a/x.tree", "b.psd"]


def test_files_of_one_name_are_told_apart(write):
    paths = [write("(A a)", "one/x.mrg"), write("(A a)", "two/x.mrg")]
    assert [tree.origin[0] for tree in enrich.read(paths)] == ["one/x.mrg", "two/x.mrg"]


@pytest.mark.parametrize(
    ("content", "cause"), [(b"\x89PNG\0\0\x01", "binary"), (gzip.compress(b"(A a)" * 99, mtime=0)[:-9], "gzip")]
)
def test_files_that_are_no_text(write, content, cause):
    with pytest.raises(EnrichError, match=cause):
        texts(write(content))


@given(sentences)
def test_nltk_round_trip(tree):
    assert Tree.from_nltk(tree.to_nltk()) == tree
