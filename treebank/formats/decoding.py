"""Bytes to text: the one place that deals with gzip, byte-order marks, code pages and line ends."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from pathlib import Path

from treebank.errors import EncodingError, EnrichError, FormatError, InputError

CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, shown: str) -> Iterator[bytes]:
    """A file's bytes in chunks, unpacked if they are gzipped, whatever the file is called."""
    try:
        with path.open("rb") as raw:
            stream = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
            while chunk := stream.read(CHUNK):
                yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FormatError(f"this gzip file is damaged or cut short ({error}).", shown) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}.", shown) from None


def read_chunks(path: Path, encoding: str | None = None, shown: str | None = None) -> Iterator[str]:
    """A file's text in chunks, with every line end as `\\n`.

    `encoding` serves only where the file does not show its own, so one option suits a mixed folder.
    """
    shown = shown or str(path)
    _check_encoding(encoding)
    chunks = read_bytes(path, shown)
    chunk = next(chunks, b"")
    name = detect_encoding(chunk, encoding)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(name)(), translate=True)
    line = 1
    while True:
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError as error:
            raise _undecodable(error, name, shown, line) from None
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise EncodingError("this is a binary file, not text.", shown, line)
        yield text
        if not chunk:
            return
        chunk = next(chunks, b"")
        line += text.count("\n")


def read_lines(path: Path, encoding: str | None = None, shown: str | None = None) -> Iterator[str]:
    """A file's lines without their ends. Only ASCII line ends count."""
    rest = ""
    for chunk in read_chunks(path, encoding, shown):
        *lines, rest = (rest + chunk).split("\n")
        yield from lines
    if rest:
        yield rest


def _check_encoding(encoding: str | None) -> None:
    try:
        "a".encode(encoding or "utf-8")
    except LookupError:
        raise EnrichError(f"unknown encoding {encoding!r}. Try cp1256, latin-1 or shift_jis.") from None


def detect_encoding(head: bytes, given: str | None) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0:4000:2].count(0), head[1:4000:2].count(0)
    if max(even, odd) > 10 * min(even, odd) + min(len(head), 4000) // 40 + 1:
        return "utf-16-be" if even > odd else "utf-16-le"
    if given is None or (not head.isascii() and _is_utf8(head)):
        return "utf-8"
    return given


def _is_utf8(head: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return False
    return True


def _undecodable(error: UnicodeError, name: str, shown: str, line: int) -> EncodingError:
    byte = ""
    if isinstance(error, UnicodeDecodeError):
        if name.startswith("utf-8") and b"\0" in error.object:
            return EncodingError("this is a binary file, not text.", shown, line)
        line += error.object[: error.start].decode(error.encoding, "replace").count("\n")
        byte = f" (byte 0x{error.object[error.start]:02X})"
    return EncodingError(
        f"this is not {name.upper().removesuffix('-SIG')} text{byte}. Save it as UTF-8; or, if it is a corpus in a "
        "legacy code page, name its encoding: --encoding cp1256 for Windows Arabic, cp1252 for Western European.",
        shown,
        line,
    )
