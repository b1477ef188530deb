"""`enrich arabic`."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from enrich.cli.models import Input, input_corpus, load_tagger, some, text_output
from enrich.cli.options import Encoding, OutOrShown
from treebank.corpus import Corpus
from treebank.decoding import read_lines

app = Typer(help="Prepare, analyse and parse Arabic text.", no_args_is_help=True)


def _lines(corpus: Corpus) -> Iterator[str]:
    return some(
        (line for file in corpus.sources for line in read_lines(file.path, corpus.encoding, file.shown)), corpus
    )


def _rewrite(source: Path, output: Path | None, encoding: str | None, change: Callable[[str], Iterable[str]]) -> None:
    corpus = input_corpus(source, encoding, [output], [])
    with text_output(output) as file:
        file.writelines(f"{written}\n" for line in _lines(corpus) for written in change(line))


@app.command()
def normalize(source: Input, output: OutOrShown = None, encoding: Encoding = None) -> None:
    """Remove vowel marks, and unify letter forms."""
    from enrich import arabic

    _rewrite(source, output, encoding, lambda line: [arabic.normalize(line).text])


@app.command()
def buckwalter(
    source: Input,
    output: OutOrShown = None,
    reverse: Annotated[bool, Option("--reverse", help="From Buckwalter to Arabic script.")] = False,
    encoding: Encoding = None,
) -> None:
    """Transliterate Arabic script, or back."""
    from enrich import arabic

    _rewrite(
        source, output, encoding, lambda line: [(arabic.from_buckwalter if reverse else arabic.to_buckwalter)(line)]
    )


@app.command()
def split(source: Input, output: OutOrShown = None, encoding: Encoding = None) -> None:
    """Put each sentence on its own line."""
    from enrich import arabic

    _rewrite(source, output, encoding, lambda line: [sentence.text for sentence in arabic.split_sentences(line)])


@app.command()
def tokenize(
    source: Input,
    output: OutOrShown = None,
    tagger: Annotated[Path, Option(metavar="MODEL", help="The tagger whose tokeniser is used.")] = Path("sample"),
    encoding: Encoding = None,
) -> None:
    """Split off clitics and punctuation, line by line."""
    model = load_tagger(tagger)
    _rewrite(source, output, encoding, lambda line: [" ".join(token.text for token in model.tokenize(line))])
