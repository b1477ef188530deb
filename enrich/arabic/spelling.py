"""Whether a written word, with whatever vowel marks it has, can be a given fully spelled form."""

import re
import unicodedata
from functools import lru_cache

from treebank.scripts import plain_letters

SHADDA, FATHA, FATHATAN = "\u0651", "\u064e", "\u064b"
_LETTER = re.compile("([\u0621-\u063f\u0641-\u064a\u0671\u06a9\u06cc])([\u064b-\u0652\u0670\u0640]*)")
_MARKS = re.compile("[\u064b-\u0652\u0670\u0640]+")
_VOWELS = frozenset("\u064b\u064c\u064d\u064e\u064f\u0650\u0652")
Letters = tuple[tuple[str, frozenset[str], bool], ...]  # each letter with its vowel marks, and whether it is doubled


@lru_cache(maxsize=1 << 16)
def letters(word: str) -> Letters:
    word = unicodedata.normalize("NFC", plain_letters(word))
    word = re.sub(f"([\u064e]?)([اى]){FATHATAN}", f"{FATHATAN}\\2", word)  # tanwin is written on either letter
    return tuple((letter, _VOWELS.intersection(marks), SHADDA in marks) for letter, marks in _LETTER.findall(word))


def vowels_fit(written: Letters, form: Letters) -> bool:
    """A mark fits where the form has the same one, or none."""
    for at, ((_, vowels, doubled), (_, expected, must_double)) in enumerate(zip(written, form, strict=False)):
        if not expected and form[at + 1 : at + 2] and form[at + 1][0] == "ا":
            expected = frozenset(FATHA)
        after_article = at > 0 and form[at - 1][0] == "ل" and not form[at - 1][1] - {"\u0650", "\u0652"}
        if (vowels and expected and not vowels & expected) or (
            doubled and not must_double and not after_article and at < len(form) - 1
        ):
            return False
    return True


def letters_fit(written: str, form: str) -> bool:
    """Whether letters start with those of a form.

    Bare alef may stand for any alef; a written hamza, madda or final ya means what it says.
    """
    bare = _MARKS.sub("", form)
    return written.startswith(bare) or all(
        letter == expected or letter in "اٱ" or letter > "\u064a" or (letter == "آ" and expected == "أ")
        for letter, expected in zip(written, bare, strict=False)
    )
