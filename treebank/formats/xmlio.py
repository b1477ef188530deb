"""Safe XML in and out: no entities, no network, and any character survives the trip."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from lxml import etree

from treebank.errors import FormatError, check_version
from treebank.formats.decoding import read_chunks
from treebank.memo import Memo

Element = etree._Element
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-F]{4})")
_NEEDS_CARE = re.compile(r'[\x00-\x1f&<>"\ud800-\udfff\ufffe\uffff]|_x')
_IN_QUOTES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)
_ESCAPE = re.compile(r"_x([0-9A-F]{4})_")
_DECLARED = re.compile(r"\s*<\?xml[^>]*\?>")
_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w-]+)")


def protect(text: str) -> str:
    r"""Spell the control characters that XML cannot hold, in the manner of Office Open XML.

    >>> protect("a\x01"), restore(protect("_x0001_\x01")) == "_x0001_\x01"
    ('a_x0001_', True)
    """
    if text.isprintable() and "_x" not in text:
        return text
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def restore(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _quote(text: str) -> str:
    return protect(text).translate(_IN_QUOTES) if _NEEDS_CARE.search(text) else text


quoted = Memo(_quote, 20_000).__getitem__  # text as it stands between an attribute's quotes


def attributes(values: Mapping[str, object]) -> str:
    """As they stand in a start tag. None is left out, and booleans are spelled as XML Schema has them.

    >>> attributes({"a": "<&>", "b": None, "c": True, "d": 7})
    ' a="&lt;&amp;&gt;" c="true" d="7"'
    """
    parts = []
    for name, value in values.items():
        if isinstance(value, str):
            parts.append(f' {name}="{quoted(value)}"')
        elif value is not None:
            parts.append(f' {name}="{str(value).lower()}"')
    return "".join(parts)


def content(text: str) -> str:
    """Text as it stands between tags."""
    holder = etree.Element("a")
    holder.text = protect(text)
    return etree.tostring(holder, encoding="unicode")[3:-4]


def element(tag: str, values: Mapping[str, object], children: Sequence[str] = ()) -> str:
    """An element on lines of its own, with its children indented. They are elements that were made in this way."""
    if not children:
        return f"<{tag}{attributes(values)}/>\n"
    inside = "".join(children)[:-1].replace("\n", "\n  ")
    return f"<{tag}{attributes(values)}>\n  {inside}\n</{tag}>\n"


def stream(path: Path, roots: Mapping[str, int], tags: tuple[str, ...], shown: str | None = None) -> Iterator[Element]:
    """The finished elements called one of `tags`. `roots` gives the root elements allowed, with versions."""
    shown = shown or str(path)
    parser = etree.XMLPullParser(
        ("end",),
        tag=tags,
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
    )
    checked = False
    try:
        for index, chunk in enumerate(read_chunks(path, _declared_encoding(path), shown)):
            if index == 0:
                if not chunk.lstrip().startswith("<"):
                    raise FormatError(f"expected XML with the root {_either(roots)}.", shown, 1)
                if "<!DOCTYPE" in chunk[:10_000]:
                    raise FormatError("XML with a DOCTYPE or entities is not read.", shown)
                if declared := _DECLARED.match(chunk):  # the text is decoded already
                    chunk = "\n" * declared[0].count("\n") + chunk[declared.end() :]
            parser.feed(chunk)
            for _, found in parser.read_events():
                checked = checked or _check_root(found.getroottree().getroot(), roots, shown)
                yield found
        _check_root(parser.close(), roots, shown)
    except etree.XMLSyntaxError as error:
        raise FormatError(f"this XML is damaged: {error.msg}.", shown, error.lineno or 0) from None


def _declared_encoding(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            declared = _ENCODING.match(file.read(200))
    except OSError:
        return None  # reported when the file is read
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None


def _either(roots: Mapping[str, int]) -> str:
    return " or ".join(f"<{root}>" for root in roots)


def _check_root(root: Element, roots: Mapping[str, int], shown: str) -> bool:
    if root.getroottree().docinfo.internalDTD is not None:
        raise FormatError("XML with a DOCTYPE or entities is not read.", shown)
    if root.tag not in roots:
        raise FormatError(f"expected XML with the root {_either(roots)}, not <{root.tag!s}>.", shown, 1)
    check_version(root.get("version"), roots[str(root.tag)], shown)
    return True
