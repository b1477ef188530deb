"""Fields from file names."""

import re

from treebank.errors import EnrichError
from treebank.sentence import Sentence

_SLOT = re.compile(r"(\{[^{}]*\}|\*)")
_FIELD = re.compile(r"\{\s*(.*?)\s*(?::\s*([1-9]\d?)\s*)?\}", re.S)
_DIGITS = r"(?>\d\d[xX]{2}|\d{3}[xX]|\d+)"  # of which a year may lack the last
_ENDING = r"(?:\.[A-Za-z]\w{1,5})?(?:\.gz)?$"


class FieldTemplate:
    """Such as `{year}.{text}.{genre}.psd`, in which `*` is anything and `{year:4}` is four characters.

    Where nothing stands between two fields, they part where digits and letters meet.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        pieces = _SLOT.split(text)
        literals, slots = pieces[::2], pieces[1::2]
        self.names = [field[1] for field in map(_FIELD.fullmatch, slots) if field]
        if not self.names or not all(self.names) or len(set(self.names)) < len(self.names) or "{" in "".join(literals):
            raise EnrichError(
                f"--fields needs different names in braces, as in '{{year}}.{{genre}}.psd'; not {text!r}."
            )
        self.advice = ""  # for a name that does not fit
        pattern = ""
        following = ""  # the next slot without a width, unless a literal comes first
        for slot, literal in zip(reversed(slots), reversed(literals[1:]), strict=True):
            following = "" if literal else following
            field = _FIELD.fullmatch(slot)
            if field and field[2]:
                own = f"[^/]{{{field[2]}}}"
            elif following:
                own = _up_to_a_change(bool(field), following != "*")
                self.advice = " Where digits and letters do not part two fields, give a width, as in {year:4}."
                following = slot
            else:
                own = "[^/]+?" if field else "[^/]*"
                following = slot
            pattern = (f"({own})" if field else f"(?:{own})") + re.escape(literal) + pattern
        self._pattern = re.compile("(?:^|/)" + re.escape(literals[0]) + pattern + _ENDING)

    def __call__(self, sentence: Sentence) -> dict[str, str] | None:
        found = self._pattern.search(sentence.file) or self._pattern.search(sentence.shown.replace("\\", "/"))
        return dict(zip(self.names, found.groups(), strict=True)) if found else None


def _up_to_a_change(is_field: bool, before_a_field: bool) -> str:
    """The pattern of a slot that another follows at once: digits, or all up to a digit."""
    if not is_field:
        return rf"[^\d/]*(?=\d)|{_DIGITS}"
    return rf"[^\d/]+(?=\d)|{_DIGITS}" + (r"(?=[^\W\d_])" if before_a_field else "")
