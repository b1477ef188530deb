"""Writing systems: direction, Arabic vowel marks, and the Buckwalter transliteration."""

import re

_ARABIC = "ءآأؤإئابةتثجحخدذرزسشصضطظعغـفقكلمنهوىي\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670ٱپچڤگ"
_LATIN = "'|>&<}AbptvjHxd*rzs$SDTZEg_fqklmnhwYyFNKaui~o`{PJVG"
BUCKWALTER = dict(zip(_LATIN, _ARABIC, strict=True))
_TO_ARABIC = str.maketrans(BUCKWALTER | {"I": "إ", "O": "أ", "W": "ؤ"})  # the three of the XML-safe variant
_TO_BUCKWALTER = str.maketrans(_ARABIC, _LATIN)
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
    return text.translate(_TO_BUCKWALTER)


def is_right_to_left(text: str) -> bool:
    """Whether at least half of the letters are Arabic, Hebrew or the like."""
    return 2 * len(_RIGHT_TO_LEFT.findall(text)) >= max(1, sum(map(str.isalpha, text)))
