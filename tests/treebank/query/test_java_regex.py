"""The expected matches are those of Java 17."""

import pyarrow as pa
import pytest
import regex
from hypothesis import given, settings
from hypothesis import strategies as st

from treebank.query.descriptions import Text
from treebank.query.java_regex import from_java

WORDS = ["a", "b", "B", "é", "É", "ب", "7", "٧", "$", "«", "_", "&", "]", "-", "\xa0", "aa", "a.b", "éa", "😀"]
CASES = [
    (r"^\p{Punct}$", "$ _ & ] -"),
    (r"^\p{IsPunct}$", "« _ & ] -"),
    (r"(?U)^\p{Punct}$", "« _ & ] -"),
    (r"^\p{Alpha}$", "a b B"),
    (r"^\p{IsAlphabetic}$", "a b B é É ب"),
    (r"^\p{Lower}$", "a b"),
    (r"^\p{javaLowerCase}$", "a b é"),
    (r"^\p{javaLetterOrDigit}$", "a b B é É ب 7 ٧"),
    (r"\p{javaWhitespace}|\s", ""),
    (r"\h", "\xa0"),
    (r"\p{InArabic}", "ب ٧"),
    (r"[\p{IsArabic}&&\pL]", "ب"),
    (r"\p{Lu}", "B É"),
    (r"^\w$", "a b B 7 _"),
    (r"^\w(?<!_)$", "a b B 7"),
    (r"(?U)^\d$", "7 ٧"),
    (r"^[a-z&&[^aeiou]]$", "b"),
    (r"^[a[7$]]$", "a 7 $"),
    (r"^[^\W\d_]$", "a b B"),
    (r"^[]&-]$", "& ] -"),
    (r"\Qa.\E", "a.b"),
    (r"^[\Q]-\E]$", "] -"),
    (r"(?i)^[bé]$", "b B é"),
    (r"(?iu)^é$", "é É"),
    (r"^(?i:b)$|^A$", "b B"),
    (r"(?x) ^ a \. b  # why", "a.b"),
    (r"(?<one>a)\k<one>", "aa"),
    (r"(a)\1", "aa"),
    (r"\Aa++\z", "a aa"),
    (r"\ba$", "a"),
    (r"^(\u0628|\x42|\0142|\x{1F600})$", "b B ب 😀"),
    (r"\uD83D\uDE00", "😀"),
]


@pytest.mark.parametrize(("expression", "found"), CASES)
def test_both_engines_match_as_java_does(expression, found):
    text = Text(from_java(expression), True)
    assert " ".join(word for word, fits in zip(WORDS, text.among(pa.array(WORDS)), strict=True) if fits) == found
    assert " ".join(filter(text.search, WORDS)) == found


@pytest.mark.parametrize("expression", [r"\p{Nonsense}", "[a", "[z-a]", r"\y", "a{,2}", "(?#a)", r"\x{110000}", "*"])
def test_what_java_refuses(expression):
    with pytest.raises(regex.error):
        from_java(expression)


PARTS = [*"ab[]^-()|*?.$", "&&", r"\w", r"\D", r"\p{Punct}", r"\Q", r"\E", "(?i)", "{2}", r"\b", r"\1"]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PARTS), max_size=7).map("".join))
def test_the_engines_agree(expression):
    try:
        text = Text(from_java(expression), True)
    except regex.error:
        return
    assert text.among(pa.array(WORDS)).tolist() == [bool(text.search(word)) for word in WORDS]
