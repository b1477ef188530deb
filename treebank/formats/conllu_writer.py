"""Write CoNLL-U as it was read, with more in MISC."""

from collections.abc import Mapping

from treebank.formats.dependencies import columns_of, split_cells
from treebank.sentence import Sentence

_RESERVED = str.maketrans({" ": "_", "\t": "_", "=": ":", "|": "/"})


def misc_value(text: str) -> str:
    """Without what would end an entry.

    >>> misc_value("in governs [case=acc|dat]")
    'in_governs_[case:acc/dat]'
    """
    return text.translate(_RESERVED)


def with_misc(sentence: Sentence, name: str, values: Mapping[int, str]) -> str:
    """The sentence's text, in which the MISC entry `name` has these values, by line, and stands nowhere else."""
    if not values and f"{name}=" not in sentence.text:
        return sentence.text
    lines = sentence.text.split("\n")
    columns = columns_of(sentence)
    for place, line in enumerate(lines):
        value = values.get(sentence.line + place)
        if value is None and (f"{name}=" not in line or line.lstrip().startswith("#")):
            continue
        cells = split_cells(line)
        at = columns.index("MISC") if "MISC" in columns else len(columns)
        cells += ["_"] * (at + 1 - len(cells))
        entries = [entry for entry in cells[at].split("|") if entry != "_" and not entry.startswith(f"{name}=")]
        cells[at] = "|".join(entries if value is None else [*entries, f"{name}={value}"]) or "_"
        lines[place] = "\t".join(cells)
    return "\n".join(lines)
