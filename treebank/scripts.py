"""Writing systems: direction, Arabic vowel marks, and the Buckwalter transliteration."""

import re
import unicodedata

_ARABIC = "ءآأؤإئابةتثجحخدذرزسشصضطظعغـفقكلمنهوىي\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670ٱپچڤگ"
_LATIN = "'|>&<}AbptvjHxd*rzs$SDTZEg_fqklmnhwYyFNKaui~o`{PJVG"
_XML_SAFE = {"I": "إ", "O": "أ", "W": "ؤ"}
BUCKWALTER = dict(zip(_LATIN, _ARABIC, strict=True)) | _XML_SAFE
_TO_ARABIC = str.maketrans(BUCKWALTER)
_TO_BUCKWALTER = str.maketrans(_ARABIC + "یک", _LATIN + "yk")  # with the Persian forms of two letters
_PRESENTATION_FORM = re.compile("[\ufb50-\ufdff\ufe70-\ufefc]")
_HAMZA_APART = re.compile("([اوي\u0649\u06cc])([\u064b-\u0652]*)([\u0653-\u0655])")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
VOWEL_MARKS = re.compile("[\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e8\u06ea-\u06ed]")


def from_buckwalter(text: str) -> str:
    """
    >>> from_buckwalter("h*A >kl")
    'هذا أكل'
    """
    return text.translate(_TO_ARABIC)


def to_buckwalter(text: str) -> str:
    """
    >>> to_buckwalter("شَمْس")
    '$amos'
    """
    return _HAMZA_APART.sub(_with_hamza, plain_letters(text)).translate(_TO_BUCKWALTER)


def plain_letters(text: str) -> str:
    """With each presentation form as the ordinary letters and marks that it shows."""
    return _PRESENTATION_FORM.sub(lambda form: unicodedata.normalize("NFKC", form[0]).lstrip(" "), text)


def _with_hamza(apart: re.Match[str]) -> str:
    seat, vowels, hamza = apart.groups()
    composed = unicodedata.normalize("NFC", (seat if seat in "او" else "ي") + hamza)
    return composed + vowels if len(composed) == 1 else apart[0]


def is_right_to_left(text: str) -> bool:
    """Whether at least half of the letters are Arabic, Hebrew or the like."""
    return 2 * len(_RIGHT_TO_LEFT.findall(text)) >= max(1, sum(map(str.isalpha, text)))
