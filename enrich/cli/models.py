"""What the commands of the parser, the chunker and the tagger share."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TextIO, TypeVar, cast

from typer import Argument, Option

from enrich.cli.console import progress_bars
from enrich.cli.options import open_input
from treebank.errors import EnrichError, InputError, log
from treebank.files import atomic_text
from treebank.formats.corpus import Corpus
from treebank.formats.tagged import Tagged, read_tagged

if TYPE_CHECKING:
    from enrich.learning.evaluation import Evaluation
    from enrich.tagging import Tagger

T = TypeVar("T")
Model = Annotated[Path, Argument(metavar="MODEL", help="A file written by `train`.")]
Input = Annotated[Path, Argument(metavar="INPUT", help="A file or folder; - for standard input.")]
Format = Annotated[str, Option(metavar="NAME", help="Of the input: columns, slashes, conllu, trees, tokens or text.")]
NoSplit = Annotated[bool, Option("--no-split", help="Take each line of raw text as one sentence.")]
Tokenized = Annotated[
    bool, Option("--tokenized", help="The text is cut already: a sentence a line, with spaces between all tokens.")
]
TaggerModel = Annotated[
    Path | None, Option(metavar="MODEL", help="Tag the input with this tagger, so that it may be raw text.")
]
Evaluated = Annotated[
    list[Path], Argument(metavar="PATH", help="MODEL GOLD...; or GOLD OUTPUT; or, with --folds, GOLD...")
]
GrammarFile = Annotated[
    Path | None, Option(metavar="FILE", help="Judge by this grammar, such as that of a larger treebank.")
]
Folds = Annotated[int | None, Option(metavar="K", help="Cross-validate: train and test K times.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]


def split_arguments(paths: list[Path], folds: int | None) -> tuple[Path | None, list[Path], Path | None]:
    """The model, the gold data, and the output to score, among the arguments of an `evaluate` command."""
    from enrich.learning.archive import is_model

    if folds is not None:
        return None, paths, None
    if len(paths) > 1 and (
        is_model(paths[0]) or is_keyword(paths[0], "sample", "rules", "conll") or paths[0].suffix == ".rules"
    ):
        return paths[0], paths[1:], None
    if len(paths) != 2:
        raise EnrichError("give MODEL GOLD..., or GOLD OUTPUT, or GOLD... with --folds.")
    return None, paths[:1], paths[1]


def show_evaluation(result: "Evaluation", json: bool) -> None:
    print(result.to_json() if json else result)


@contextmanager
def text_output(path: Path | None) -> Iterator[TextIO]:
    """A file that appears whole, written under a progress bar; or else standard output."""
    if path is None:
        yield sys.stdout
        return
    with atomic_text(path) as file, progress_bars():
        yield file


def is_keyword(path: Path, *keywords: str) -> bool:
    """Whether a MODEL argument names a bundled model. A file of that name comes first."""
    return str(path) in keywords and not path.is_file()


def load_tagger(path: Path) -> "Tagger":
    from enrich.arabic.buckwalter import ADVICE, stem_file
    from enrich.tagging import Tagger

    if not is_keyword(path, "sample"):
        return Tagger.load(path)
    if not stem_file():
        log.info("words outside the small bundled lexicon are cut and tagged by guess. %s", ADVICE)
    return Tagger.sample()


def input_corpus(
    source: Path | list[Path], encoding: str | None, outputs: list[Path | None], models: list[Path | None]
) -> Corpus:
    return cast(Corpus, open_input(source, encoding, outputs, models)._sentences)


def some(items: Iterator[T], corpus: Corpus) -> Iterator[T]:
    """The items, of which there must be one at least."""
    first = next(items, None)
    if first is None:
        raise InputError("this holds no sentences.", corpus.sources[0].shown)
    yield first
    yield from items


def tagged_input(corpus: Corpus, tagger: Path | None, format: str) -> Iterator[Tagged]:
    """With a tagger, its tags take the place of any that the input has."""
    if tagger is None:
        return some(read_tagged(corpus, format), corpus)
    from enrich.tagging.streams import Reading, tag_corpus

    tagged = some(tag_corpus(load_tagger(tagger), corpus, Reading(format)), corpus)
    return (sentence._replace(rows=[(row[0], row[-1], *row[2:-1]) for row in sentence.rows]) for sentence in tagged)
