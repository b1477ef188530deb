"""Cut CoNLL-U into sentences, each with its text as written, its ID and its fields."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from treebank.formats.dependencies import declared_columns, read_comments
from treebank.formats.fields import of_comments, spell_fields
from treebank.formats.sources import Source
from treebank.sentence import Sentence

_GAP = re.compile(r"(\n(?:[ \t\ufeff\x1a]*+\n)++)")
_PLAIN_COMMENTS = re.compile(r"(?:# (?:text(?:_[a-z]+)? =|newpar\b)[^\n]*+\n|# sent_id = (\S++)\n)*+(?=\d)")
_WORD_LINE = re.compile(r"^[ \t\ufeff]*+[^#\s\x1a]", re.M)


def _blocks(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    """The text between blank lines, with the number of its first line. Comments that stand alone join what follows."""
    rest, line, comments = "\n\n", -1, ""
    for chunk in chain(chunks, [None]):
        *parts, rest = _GAP.split(rest + ("\n\n" if chunk is None else chunk))
        if parts and chunk is not None:  # the last gap may go on in the next chunk
            rest = parts.pop(-2) + parts.pop() + rest
        for block, gap in zip(parts[::2], parts[1::2], strict=True):
            if _WORD_LINE.match(block, block.rfind("\n") + 1) or _WORD_LINE.search(block):
                yield line - comments.count("\n"), comments + block
                comments = ""
            elif block:
                comments += block + gap
            line += block.count("\n") + gap.count("\n")


def split_conllu(chunks: Iterable[str], source: Source) -> Iterator[Sentence]:
    """Nothing is checked yet but the comments."""
    dialect = ""
    lasting: dict[str, str] = {}
    spelled = ""
    for number, (line, text) in enumerate(_blocks(chunks), 1):
        dialect = dialect or declared_columns(text, source.shown)
        if plain := _PLAIN_COMMENTS.match(text):
            yield Sentence(source.name, number, line, 1, text, source.shown, plain[1] or "", "", dialect, spelled)
            continue
        comments = read_comments(text)
        if "newdoc" in comments and not comments.get("newdoc id"):
            comments["newdoc id"] = f"{source.name}:{number}"
        own = of_comments(comments, lasting)
        if any(name.startswith(("newdoc", "meta::")) for name in comments):
            lasting, spelled = own, spell_fields(own)
        name = comments.get("sent_id", "")
        yield Sentence(source.name, number, line, 1, text, source.shown, name, "", dialect, spell_fields(own))
