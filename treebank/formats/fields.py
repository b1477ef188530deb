"""Fields say when, where and by whom a sentence was written: from file names, a table, or the trees' own notes."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path, PurePosixPath
from unicodedata import normalize

from treebank.errors import EnrichError, FormatError, did_you_mean, log, plural
from treebank.files import PathLike
from treebank.formats.brackets import read_brackets
from treebank.formats.sheets import read_sheet
from treebank.sentence import Sentence
from treebank.tree import Tree

_ID_NOTE = re.compile(r"\(ID\s+([^()]*?)\s*\)")
_NOT_A_FIELD = re.compile(r"(?:^|_)(?:text|translit|gloss)(?:$|[_\[])|^(?:sent_id|global\.|newpar)", re.I)
_MISSING = ("", "na", "n/a", "nan", "#n/a")


def spell_fields(values: Mapping[str, str]) -> str:
    """As a `Sentence` holds them."""
    return json.dumps(values, ensure_ascii=False) if values else ""


def read_fields(spelled: str) -> dict[str, str]:
    return json.loads(spelled) if spelled else {}


def of_comments(comments: Mapping[str, str], before: Mapping[str, str]) -> dict[str, str]:
    """From a CoNLL-U sentence. What is said where a document starts, or with `meta::`, holds until the next."""
    own = {name: value for name, value in comments.items() if value and not _NOT_A_FIELD.search(name)}
    starts = any(name.startswith("newdoc") for name in comments)
    own = {"doc" if name == "newdoc id" else name.removeprefix("meta::"): value for name, value in own.items()}
    return own if starts else {**before, **own}


def _of_notes(text: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for node in read_brackets(text, Tree)[0].subtrees():
        if node.label == "METADATA":
            found |= {leaf.label: leaf.word for child in node.children for leaf in child.subtrees() if leaf.word}
    return {name: value for name, value in found.items() if name not in ("", "ID")}


def _key(name: str) -> str:
    return normalize("NFC", name).replace("\\", "/").casefold()


def _spellings(file: str) -> Iterator[str]:
    """A file's name with and without its folders and its ending."""
    for name in (_key(file), PurePosixPath(_key(file)).name):
        yield from (name, name.removesuffix(".gz").rpartition(".")[0] or name)


class _Template:
    """Such as `{year}.{text}.{genre}.psd`, in which `*` is anything."""

    def __init__(self, text: str) -> None:
        self.text = text
        pieces = re.split(r"\{([^{}]*)\}", text)
        self.names = [name.strip() for name in pieces[1::2]]
        if not self.names or not all(self.names) or len(set(self.names)) < len(self.names) or "{" in "".join(pieces):
            raise EnrichError(
                f"--fields needs different names in braces, as in '{{year}}.{{genre}}.psd'; not {text!r}."
            )
        literals = (re.escape(piece).replace(r"\*", "[^/]*") for piece in pieces[::2])
        self._pattern = re.compile("(?:^|/)" + "([^/]+?)".join(literals) + r"(?:\.[A-Za-z]\w{1,5})?(?:\.gz)?$")

    def __call__(self, sentence: Sentence) -> dict[str, str] | None:
        found = self._pattern.search(sentence.file) or self._pattern.search(sentence.shown.replace("\\", "/"))
        return dict(zip(self.names, found.groups(), strict=True)) if found else None


class _Table:
    """Its first column names a file, with or without its ending, or a sentence ID."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.file = str(path)
        (_, heading), *rows = read_sheet(path, encoding)
        if len(heading) < 2 or not rows:
            raise FormatError("expected a row of headings, then a file or a sentence ID and its fields.", self.file, 1)
        if repeated := [name for name in heading[1:] if name and heading[1:].count(name) > 1]:
            raise FormatError(f"two columns are called {repeated[0]!r}.", self.file, 1)
        self.rows: dict[str, dict[str, str]] = {}
        for line, cells in rows:
            if any(cells[len(heading) :]):
                raise FormatError(f"this row has more cells than there are headings ({len(heading)}).", self.file, line)
            pairs = zip(heading[1:], cells[1:], strict=False)
            values = {name: value for name, value in pairs if name and value.lower() not in _MISSING}
            if cells[0] and self.rows.setdefault(_key(cells[0]), values) != values:
                raise FormatError(f"{cells[0]} is listed twice, with different fields.", self.file, line)
        self._bare = {spelling: values for name, values in self.rows.items() for spelling in _spellings(name)}

    def of_file(self, file: str) -> dict[str, str] | None:
        fitting = (rows[name] for rows in (self.rows, self._bare) for name in _spellings(file) if name in rows)
        return next(fitting, None)

    def of_sentence(self, sentence: Sentence) -> dict[str, str] | None:
        note = _ID_NOTE.search(sentence.text)
        return self.rows.get(_key(note[1] if note else sentence.id))


class FieldReader:
    """Gives sentences their fields. A table overrules file names, and these overrule the trees' notes."""

    def __init__(
        self, template: str | None = None, metadata: PathLike | None = None, encoding: str | None = None
    ) -> None:
        self._template = _Template(template) if template else None
        self._table = _Table(Path(metadata), encoding) if metadata else None
        self.given = bool(template or metadata)
        self._warned = False

    def __call__(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        of_file: dict[str, dict[str, str]] = {}
        unnamed: list[str] = []
        unlisted: dict[str, int] = {}
        for sentence in sentences:
            noted = _of_notes(sentence.text) if not sentence.fields and "METADATA" in sentence.text else {}
            if not self.given and not noted:
                yield sentence
                continue
            if sentence.file not in of_file:
                named = self._template(sentence) if self._template else {}
                unnamed += [sentence.file] if named is None else []
                listed = self._table.of_file(sentence.file) if self._table else {}
                unlisted |= {sentence.file: 0} if listed is None else {}
                of_file[sentence.file] = (named or {}) | (listed or {})
            own = self._table.of_sentence(sentence) if self._table else None
            if own is None and sentence.file in unlisted:
                unlisted[sentence.file] += 1
            values = read_fields(sentence.fields) | noted | of_file[sentence.file] | (own or {})
            yield sentence._replace(fields=spell_fields(values))
        self._warn(unnamed, [file for file, count in unlisted.items() if count], sum(unlisted.values()))

    def _warn(self, unnamed: list[str], unlisted: list[str], sentences: int) -> None:
        if self._template and unnamed and not self._warned:
            log.warning("--fields %s does not fit %s.", self._template.text, _some(unnamed))
        if self._table and unlisted and not self._warned:
            advice = did_you_mean(unlisted[0].rpartition(".")[0], list(self._table.rows)[:5_000])
            what = f"{plural(sentences, 'sentence')} of {_some(unlisted)}"
            log.warning("%s has no row for %s.%s", self._table.file, what, advice)
        self._warned = True


def _some(files: list[str]) -> str:
    return ", ".join(files[:50]) + (f" and {len(files) - 50:,} more" if len(files) > 50 else "")
