"""Tell a file's format from its first lines, and refuse by name those that are not read."""

import re

from treebank.errors import FormatError
from treebank.formats.decoding import read_chunks
from treebank.formats.sources import Source
from treebank.formats.splitter import BETWEEN

_COMMENTS = r"(?:\s*+(?:#|%%)[^\n]*+)*+\s*+"
_CONLLU = re.compile(
    rf"{_COMMENTS}(?:1(?:-\d+)?|0\.1)(?:(?:\t[^\t\n]*+){{7}}|(?: ++\S++){{9}})|\s*+#\s*+global\.columns\s*+="
)
_CONLL_2012 = re.compile(rf"{_COMMENTS}\S++[ \t]++\d++[ \t]++\d++(?:[ \t]++\S++){{2}}[ \t]++\([^\s*]*+\*")
_XML = re.compile(r"\s*<[?!A-Za-z]")
_OUR_XML = re.compile(r"<(?:treebank|grammar|patterns)\s[^>]*version=")
_TREE_IN_SGML = re.compile(r">\s*+\(\s*+[^\s()<>]*+\s*+\(|>\s*+\([^()<>]*+\)\s*+</[Ss]>")
_SQUARE = re.compile(r"(?:\[\s*+)++\.?[^\W\d][^\s\[\]/]*+\s*+(?:\[|[^\[\]/]++\])")
_CROSSING = "Its branches may cross, which brackets cannot show. Convert it to plain brackets first, for instance"
_REFUSED = {
    "the NEGRA export format": (
        r"^#BOS\s+\d+",
        "with `treetools transform` and its root_attach, boyd_split and raising.",
    ),
    "TIGER-XML": (r"<terminals\b|<corpus\b.*<(?:head|graph)\b", "with `treetools transform --src-format tigerxml`."),
    "the discbracket format": (
        r"\A\s*(?:\([^\s()]+\s*)*\([^\s()]+ \d+(?:=[^\s()]+\)[^\n]*\([^\s()]+ \d+=|\)[^\n\t]*\)\t\S)",
        "with `discodop treetransforms --inputfmt=discbracket --outputfmt=bracket --splitdisc`.",
    ),
}
_CCG = re.compile(r"^\(<[TL] \S+ \S+ [^>]*>", re.M)


def head_of(source: Source, encoding: str | None = None) -> str:
    """The first lines. Formats are told by ASCII signs, so any code page will do."""
    return next(read_chunks(source.path, encoding or "latin-1", source.shown))[:200_000]


def is_our_xml(head: str) -> bool:
    return bool(_OUR_XML.search(head))


def tree_format(head: str) -> str | None:
    """`xml`, `conllu`, `conll-2012`, `square` or `brackets`; None for a text that starts with no tree."""
    if _CONLL_2012.match(head):
        return "conll-2012"
    if _CONLLU.match(head):
        return "conllu"
    if _XML.match(head) and (is_our_xml(head) or not _TREE_IN_SGML.search(head)):
        return "xml"
    between = BETWEEN.match(head)
    start = between.end() if between else 0
    if _SQUARE.match(head, start):
        return "square"
    return "brackets" if head[start : start + 1] in "(" else None


def refuse_by_name(head: str, shown: str) -> None:
    """Raise for a format of trees that would be misread."""
    if head.lstrip()[:1] == "(":  # then no long preamble hides the format
        head = head[:5_000]
    if is_our_xml(head):
        return
    if _CCG.search(head):
        cause = "this is CCGbank's format, which is not read: its derivations are no phrases in the Penn style. "
        raise FormatError(cause + r"To use them even so, rewrite <T CAT …> as CAT, with [ ] for its ( ).", shown, 1)
    for name, (pattern, way) in _REFUSED.items():
        if re.search(pattern, head, re.M | re.S):
            raise FormatError(f"this is {name}, which is not read. {_CROSSING} {way}", shown, 1)
