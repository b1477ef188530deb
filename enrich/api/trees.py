"""Trees and treebanks as users meet them."""

from collections.abc import Iterable, Iterator
from copy import copy
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeAlias, TypeVar

import treebank.tree
from reports.pages.drawing import tree_html, with_style
from treebank.errors import EnrichError, choose
from treebank.files import PathLike
from treebank.formats.brackets import parse_tree, read_tree
from treebank.formats.corpus import Corpus, Listed, Sentences
from treebank.formats.fields import FieldReader
from treebank.formats.splitter import Skipped
from treebank.formats.usage import find_dialect
from treebank.sentence import Sentence
from treebank.tagsets.lemmas import split_lemma

if TYPE_CHECKING:
    import pandas as pd

    from enrich.exploring.view import View

T = TypeVar("T", bound="Tree")


class Tree(treebank.tree.Tree):
    """A tree: `label`, and either `children` or, on a word, `word`.

    One that was read from a treebank has `origin`: its file, sentence number and line.
    """

    origin: tuple[str, int, int] | None = None
    _source: Sentence | None = None  # on every node, where the sentence has more than its brackets say

    @classmethod
    def _read(cls, sentence: Sentence) -> Self:
        tree = _nested(sentence, cls) if sentence.has_dependencies else read_tree(sentence, cls)
        tree.origin = sentence.file, sentence.number, sentence.line
        for node in tree.subtrees() if sentence.id or sentence.dialect or sentence.fields else ():
            node._source = sentence
        return tree

    def _drawn(self) -> Self:
        """A copy with plain words."""
        drawn = self.parse(str(self)) if self.children else type(self)(self.label, (), self.word)
        drawn._set_dialect(self._dialect)
        for node in drawn._overt() if self._dialect.dashed else ():
            node.word = split_lemma(node.word or "")[0]
        return drawn

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read one tree from bracket text.

        >>> Tree.parse("(NP (DT the)  (NN tea))").leaves()
        ['the', 'tea']
        """
        tree = parse_tree(text, cls)
        tree._set_dialect(find_dialect([text]))
        return tree

    @classmethod
    def from_nltk(cls, tree: Any) -> Self:
        """From an `nltk.Tree`. Leaves are words, or (word, tag) pairs."""
        root = cls("")
        pending = [(tree, root)]
        while pending:
            source, parent = pending.pop()
            if isinstance(source, str | tuple):
                word, tag = (source, "") if isinstance(source, str) else source
                parent.children.append(cls(tag, word=word))
            elif all(isinstance(child, str) for child in source):
                parent.children.append(cls(str(source.label()), word=" ".join(source)))
            else:
                parent.children.append(cls(str(source.label())))
                pending.extend((child, parent.children[-1]) for child in reversed(source))
        return root.children[0]

    def to_nltk(self) -> Any:
        """As an `nltk.Tree`, wrapper and notes included."""
        nltk = import_nltk()
        root: list[Any] = []
        pending: list[tuple[Tree, Any]] = [(self, root)]
        while pending:
            tree, parent = pending.pop()
            untagged = tree.word and not tree.label
            parent.append(tree.word if untagged else nltk.Tree(tree.label, [tree.word] if tree.word else []))
            pending.extend((child, parent[-1]) for child in reversed(tree.children))
        return root[0]

    def _repr_html_(self) -> str:
        return with_style(tree_html(self._drawn()))


def _nested(sentence: Sentence, make: type[T]) -> T:
    """A dependency tree, with each word's relation over its dependents and itself."""
    from treebank.formats.scanner import read_table

    table = read_table([sentence])
    return table.trees(table.tops, make)[0]


def import_nltk() -> Any:
    try:
        import nltk
    except ImportError:
        raise EnrichError("this needs NLTK. Install it with `pip install nltk`.") from None
    return nltk


def as_tree(tree: Any) -> Tree:
    if isinstance(tree, Tree):
        return tree
    if isinstance(tree, str):
        return Tree.parse(tree)
    if callable(getattr(tree, "label", None)):
        return Tree.from_nltk(tree)
    raise EnrichError(f"expected a tree, not {type(tree).__name__}.")


class Treebank:
    """Trees that are read as they are needed, any number of times. Made by `read`."""

    def __init__(self, sentences: Sentences) -> None:
        self._sentences = sentences
        self._loaded: dict[bool, tuple[object, View]] = {}

    def __iter__(self) -> Iterator[Tree]:
        return map(Tree._read, self._sentences)

    @property
    def skipped(self) -> list[Skipped]:
        """With `skip_bad`: the (error, text) pairs that the last reading left out."""
        return self._sentences.skipped

    def _view(self, dependencies_for: str = "") -> "View":
        """The trees in memory, read again if a file has changed. Dependency trees stay such if something needs them."""
        from enrich.exploring.view import View

        sources = self._sentences.sources if isinstance(self._sentences, Corpus) else []
        stamps = [(stat.st_mtime_ns, stat.st_size) for stat in (source.path.stat() for source in sources)]
        as_they_are = bool(dependencies_for)
        if as_they_are not in self._loaded or self._loaded[as_they_are][0] != stamps:
            sentences = self._sentences.as_dependencies(dependencies_for) if as_they_are else self._sentences
            self._loaded[as_they_are] = stamps, View(sentences, keep=True)
        return self._loaded[as_they_are][1]

    def query(
        self,
        pattern: PathLike,
        *,
        every_binding: bool = False,
        whole_sentence: bool = False,
        by: str | Iterable[str] | None = None,
        rates: bool = False,
        association: bool = False,
        unit: str | None = None,
        out: PathLike | None = None,
    ) -> "pd.DataFrame":
        """The hits of a Tregex pattern or a Grew request, of a file of such, or of a CorpusSearch file, a row each.

        A coding query's codes, and those of CODING nodes, are in `column_1`, `column_2`, ... and `coding`.
        `make_lexicon: t` gives a row for each word and tag instead.
        With `every_binding`, a hit has a row for each way to choose its named nodes.
        `whole_sentence` adds the column `sentence_tree`, with the sentence in brackets, or for Grew in CoNLL-U.
        The first query loads the trees into memory, so that later ones are quick.

        With `by`, a column or several, the hits are counted instead; a file's patterns get a column each.
        `rates` adds hits per million words, with intervals over texts: files, documents, or values of the field `unit`.
        `association` ranks the words in the column `by` by how strongly the pattern attracts them.
        `out` also saves such a table as .csv or .parquet, or its figure as .png, .svg or .pdf.
        """
        from enrich.exploring.hits_dataframe import hits_dataframe
        from enrich.exploring.lexicon import lexicon_table
        from enrich.exploring.patterns import is_lexicon, needs_dependencies, read_pattern
        from enrich.exploring.query import find
        from enrich.exploring.tables.wanted import ENDINGS, Wanted

        wanted = Wanted.of(by, rates, association, unit)
        if wanted and whole_sentence:
            raise EnrichError("whole_sentence is for hits, not for a table of counts.")
        if out is not None:
            if not wanted:
                raise EnrichError("out saves a table of counts, so it needs by or rates. Save hits with to_csv.")
            choose("ending", Path(out).suffix.lower(), ENDINGS)
        asked = read_pattern(pattern, getattr(self._sentences, "encoding", None))
        view = self._view(needs_dependencies(asked))
        if wanted:
            made = wanted.make(find(view, asked, every_binding=every_binding))
            if out is not None:
                made.save(Path(out), str(pattern))
            table: pd.DataFrame = made.table.to_pandas()
            return table
        if is_lexicon(asked):
            lexicon: pd.DataFrame = lexicon_table(find(view, asked)).to_pandas()
            return lexicon
        return hits_dataframe(find(view, asked, every_binding=every_binding), whole_sentence)

    def save(self, path: PathLike) -> int:
        """Write the trees as XML if `path` ends in .xml, else as brackets, one tree a line. Returns their number."""
        from treebank.formats.saving import save_trees

        return save_trees(self._sentences, path)

    def __repr__(self) -> str:
        if isinstance(self._sentences, Corpus):
            return f"<Treebank of {len(self._sentences.sources)} file(s)>"
        return f"<Treebank of {len(self._sentences.sentences)} tree(s)>"


Trees: TypeAlias = Treebank | PathLike | Iterable[PathLike] | Iterable[Any]


def read(
    source: Trees,
    *,
    encoding: str | None = None,
    skip_bad: bool = False,
    fields: str | None = None,
    metadata: PathLike | None = None,
) -> Treebank:
    """A treebank from a file, a folder, a list of these, or a list of trees (ours or NLTK's).

    `encoding` names a legacy code page. With `skip_bad`, broken trees are left out instead of raising.
    Sentences get fields from a template for file names, such as `{year}.{genre}.psd`, and from a table of `metadata`.
    """
    reader = FieldReader(fields, metadata, encoding)
    if isinstance(source, Treebank) and not reader.given:
        return source
    if isinstance(source, Treebank):
        if not isinstance(source._sentences, Corpus):
            return Treebank(Listed(source._sentences, reader))
        corpus = copy(source._sentences)
        corpus.fields = reader
        return Treebank(corpus)
    single = isinstance(source, str | Tree) or hasattr(source, "__fspath__") or hasattr(source, "label")
    items: list[Any] = [source] if single else list(source)  # type: ignore[arg-type]
    if all(isinstance(item, str) or hasattr(item, "__fspath__") for item in items):
        return Treebank(Corpus(items, encoding, skip_bad, reader))
    return Treebank(Listed((_as_sentence(as_tree(item), number) for number, item in enumerate(items, 1)), reader))


def _as_sentence(tree: Tree, place: int) -> Sentence:
    file, number, line = tree.origin or ("trees", place, place)
    text = str(tree)
    sentence = Sentence(file, number, line, 1, text if text.startswith("(") else f"( {text})", file)
    if source := tree._source:
        if source.has_dependencies:
            return sentence
        is_unchanged = bool(source.lemmas) and tree.leaves() == Tree.parse(source.text).leaves()
        lemmas = source.lemmas if is_unchanged else ""
        return sentence._replace(
            id=source.id, lemmas=lemmas, dialect=source.dialect, fields=source.fields, lifted=source.lifted
        )
    return sentence


def sample(language: str = "arabic") -> Path:
    """The path of a bundled, model-labelled sample treebank: `arabic`, `english`, or in CoNLL-U `french`."""
    choose("sample", language, ("arabic", "english", "french"))
    ending = "conllu" if language == "french" else "mrg"
    return Path(str(files("enrich") / "data" / f"sample-{language}.{ending}"))
