"""Write the node table as XML. Each distinct label and word is escaped once; `xml_trees` reads the result."""

from collections.abc import Callable, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from treebank.arrays import Bools, Coded, join_columns, regroup, strings, to_arrow, to_numpy
from treebank.dependency_table import DependencyTable
from treebank.formats import xmlio
from treebank.formats.xmlio import quoted
from treebank.sentence import Sentence
from treebank.serializing import serialize
from treebank.table import Kind, NodeTable

_ELEMENTS = {Kind.PHRASE: "phrase", Kind.WORD: "word", Kind.EMPTY: "word", Kind.NOTE: "note", Kind.WRAPPER: "wrapper"}
_END_TAGS = strings([*(f"</{_ELEMENTS[kind]}>" for kind in Kind), "/>"])
_NEEDS_CARE = r"[\x00-\x1f&<>\x{fffe}\x{ffff}]|_x"


class TreeWriter:
    """With `category`, words get their categories beside their labels."""

    def __init__(self, category: Callable[[str], str] | None = None) -> None:
        self._category = category

    def write(
        self, table: NodeTable, of_phrase: Coded | None = None, of_sentence: Mapping[str, pa.Array] | None = None
    ) -> pa.Array:
        """A line for each sentence.

        `of_phrase` has the end of each phrase's start tag, in the phrase's row. `of_sentence` has further attributes:
        numbers as text, which are left out where they are null.
        """
        trees = _tokens(table, of_phrase) if isinstance(table, DependencyTable) else self._nested(table, of_phrase)
        return join_columns(_sentence_tags(table, of_sentence or {}), trees, "</sentence>\n")

    def _nested(self, table: NodeTable, of_phrase: Coded | None) -> pa.Array:
        is_phrase = table.kind == Kind.PHRASE
        is_hollow = table.is_leaf & ~table.word.is_filled()
        rest = Coded(table.word.codes, join_columns(">", _escaped(table.word.values))).where(~is_hollow, "")
        if of_phrase is not None:
            rest = of_phrase.where(is_phrase, rest)
        closing = Coded(np.where(is_hollow, len(Kind), table.kind), _END_TAGS)
        names, attributes = _names(table), self._attributes(table)
        if (is_bare := _starts_word(table)).any():
            rest = table.word.map(xmlio.content).where(is_bare, rest)
            names = Coded(np.roll(is_bare, 1).astype(np.int32), strings(["", " "])).where(is_bare, names)
            attributes, closing = attributes.where(~is_bare, ""), closing.where(~is_bare, "")
        return serialize(table, [names, attributes, rest], closing)

    def _attributes(self, table: NodeTable) -> Coded:
        labels = [f' label="{quoted(label)}"' for label in table.label.names]
        with_categories = labels
        if category := self._category:
            names = table.label.names
            with_categories = [f' label="{quoted(name)}" category="{quoted(category(name))}"' for name in names]
        is_word = (table.kind == Kind.WORD) | (table.kind == Kind.EMPTY)
        return Coded(table.label.codes + is_word * len(labels), strings([*labels, *with_categories]))


def _starts_word(table: NodeTable) -> Bools:
    """The text at the start of each word that has brackets inside. It needs no element of its own."""
    is_untagged = table.is_leaf & ~table.label.is_filled() & (table.kind == Kind.NOTE)
    if not is_untagged.any():
        return np.asarray(is_untagged)
    last_other = np.maximum.accumulate(np.arange(len(table)) * ~is_untagged)
    return np.asarray(is_untagged & (last_other == table.parent) & (table.owner == table.parent))


def _tokens(table: DependencyTable, of_phrase: Coded | None) -> pa.Array:
    """Dependency trees are flat, as arcs may cross."""
    words = table.columns
    pieces: list[pa.Array | str] = ['<token n="', to_arrow(words.id).cast(pa.string())]
    pieces += ['" head="', to_arrow(words.head_id).cast(pa.string())]
    columns = {"relation": words.cells["DEPREL"], "form": words.cells["FORM"], "label": words.tag}
    for name, column in columns.items():
        pieces += [f'" {name}="', column.map(quoted).to_arrow()]
    pieces += ['"', ">" if of_phrase is None else of_phrase[table.phrases].to_arrow(), "</token>"]
    return regroup(join_columns(*pieces), words.first)


def _names(table: NodeTable) -> Coded:
    """The start of each start tag: the element's name, and a phrase's number."""
    numbered = [f'<phrase n="{number}"' for number in range(table.phrase_number.max(initial=0) + 1)]
    by_kind = Coded(table.kind, strings(f"<{_ELEMENTS[kind]}" for kind in Kind))
    return Coded(table.phrase_number, strings(numbered)).where(table.kind == Kind.PHRASE, by_kind)


def _escaped(words: pa.Array) -> pa.Array:
    special = pc.match_substring_regex(words, _NEEDS_CARE)
    if not to_numpy(special).any():
        return words
    return pc.replace_with_mask(words, special, strings(map(xmlio.content, words.filter(special).to_pylist())))


def _outside_brackets(sentence: Sentence) -> str:
    lemmas = sentence.lemmas.strip("\t") and sentence.lemmas
    values = {"id": sentence.id, "dialect": sentence.dialect, "lemmas": lemmas, "fields": sentence.fields}
    return xmlio.attributes({name: value or None for name, value in values.items()})


def _sentence_tags(table: NodeTable, more: Mapping[str, pa.Array]) -> pa.Array:
    files = table.files.map(lambda file: xmlio.attributes({"file": file}))
    numbers = {"n": to_arrow(table.numbers), "line": to_arrow(table.line[table.tops]), **more}
    attributes = []
    for name, values in numbers.items():
        spelled = join_columns(f' {name}="', values.cast(pa.string()), '"')
        attributes.append(pc.if_else(values.is_valid(), spelled, pa.nulls(len(values), pa.string())))
    if any(sentence.id or sentence.dialect or sentence.fields for sentence in table.sentences):
        attributes.append(strings(map(_outside_brackets, table.sentences)))
    return join_columns("<sentence", files.to_arrow(), *attributes, ">")
