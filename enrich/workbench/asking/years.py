"""Find the --fields template that would take a year from the file names."""

import re
from collections.abc import Sequence

from treebank.formats.field_template import FieldTemplate
from treebank.sentence import Sentence

_YEAR = re.compile(r"(?<!\d)(?:1\d|20)\d\d(?!\d)")
_TEMPLATES = ("{year}*", "*{year}*", *(f"*{mark}{{year}}{rest}" for mark in "-_." for rest in ("*", "")))


def year_template(firsts: Sequence[Sentence]) -> str:
    """Given a sentence of each file. Empty unless it reads the years of most files, and these differ."""
    dated = [(each, found[0]) for each in firsts if (found := _YEAR.search(each.file.rpartition("/")[2]))]

    def years_read(text: str) -> list[str]:
        template = FieldTemplate(text)
        return [year for sentence, year in dated if template(sentence) == {"year": year}]

    best = max(_TEMPLATES, key=lambda text: len(years_read(text)))
    years = years_read(best)
    return best if 2 * len(years) > len(firsts) and len(set(years)) > 1 else ""
