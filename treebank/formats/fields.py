"""Fields say when, where and by whom a sentence was written: from file names, a table, or the trees' own notes."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from treebank.errors import did_you_mean, log, plural
from treebank.files import PathLike
from treebank.formats.brackets import read_brackets
from treebank.formats.field_table import FieldTable
from treebank.formats.field_template import FieldTemplate
from treebank.sentence import Sentence
from treebank.tree import Tree

_NOT_A_FIELD = re.compile(r"(?:^|_)(?:text|translit|gloss)(?:$|[_\[])|^(?:sent_id|global\.|newpar)", re.I)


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


class FieldReader:
    """Gives sentences their fields. A table overrules file names, and these overrule the trees' notes."""

    def __init__(
        self, template: str | None = None, metadata: PathLike | None = None, encoding: str | None = None
    ) -> None:
        self._template = FieldTemplate(template) if template else None
        self._table = FieldTable(Path(metadata), encoding) if metadata else None
        self.given = bool(template or metadata)
        self._warned = False

    def __call__(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        of_file: dict[str, dict[str, str]] = {}
        unnamed: list[str] = []
        unlisted: dict[str, int] = {}
        for sentence in sentences:
            has_notes = not sentence.fields and "METADATA" in sentence.text and not sentence.has_dependencies
            noted = _of_notes(sentence.text) if has_notes else {}
            if not self.given and not noted:
                yield sentence
                continue
            if sentence.file not in of_file:
                named = self._template(sentence) if self._template else {}
                unnamed += [sentence.file] if named is None else []
                listed = self._table.of_file(sentence) if self._table else {}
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
            log.warning("--fields %s does not fit %s.%s", self._template.text, _some(unnamed), self._template.advice)
        if self._table and unlisted and not self._warned:
            advice = did_you_mean(unlisted[0].rpartition(".")[0], self._table.unused_names[:5_000])
            what = f"{plural(sentences, 'sentence')} of {_some(unlisted)}"
            log.warning("%s has no row for %s.%s", self._table.file, what, advice)
        self._warned = True


def _some(files: list[str]) -> str:
    return ", ".join(files[:50]) + (f" and {len(files) - 50:,} more" if len(files) > 50 else "")
