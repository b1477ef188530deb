"""`enrich tagger`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from enrich.cli.console import progress_bars
from enrich.cli.models import (
    Evaluated,
    Folds,
    Format,
    Input,
    Json,
    NoSplit,
    Tokenized,
    input_corpus,
    load_tagger,
    show_evaluation,
    some,
    split_arguments,
    text_output,
)
from enrich.cli.options import Encoding, OutFile, OutOrShown, Paths, SkipBad, open_input, save_skipped
from treebank.files import check_writable
from treebank.formats.tagged import column_text

app = Typer(help="Train and run the tagger, with its tokeniser.", no_args_is_help=True)
Method = Annotated[str, Option(metavar="NAME", help="crf, or hmm (the paper's trigram model).")]
Lexicon = Annotated[
    str, Option(metavar="NAME", help="For Arabic: none, bundled or extra; auto is the largest installed.")
]
FullTags = Annotated[bool, Option("--full-tags", help="Learn ATB and UD tags with their inflection. Slow.")]


@app.command()
def train(
    paths: Paths,
    output: OutFile,
    method: Method = "crf",
    full_tags: FullTags = False,
    lexicon: Lexicon = "auto",
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Learn a tagger from tagged text, trees or CoNLL-U."""
    from enrich.tagging import Tagger

    check_writable(output)
    source = open_input(paths, encoding, [output], skip_bad=skip_bad)
    with progress_bars():
        Tagger.train(source, method=method, full_tags=full_tags, lexicon=lexicon).save(output)
    save_skipped(source, output)
    print(f"Wrote {output}.")


@app.command()
def tag(
    model: Annotated[
        Path, Argument(metavar="MODEL", help="A file written by `train`, or `sample` for a small Arabic one.")
    ],
    source: Input,
    output: OutOrShown = None,
    no_split: NoSplit = False,
    tokenized: Tokenized = False,
    no_clitics: Annotated[bool, Option("--no-clitics", help="Leave clitics attached.")] = False,
    offsets: Annotated[bool, Option("--offsets", help="Add the line, start and end of each raw token.")] = False,
    format: Format = "auto",
    encoding: Encoding = None,
) -> None:
    """Tag raw text or tokens; one token a line, with its tag last."""
    from enrich.tagging.streams import Reading, tag_corpus

    reading = Reading(format, not no_split, tokenized)
    tagger, corpus = load_tagger(model), input_corpus(source, encoding, [output], [model])
    with text_output(output) as file:
        for sentence in some(tag_corpus(tagger, corpus, reading, not no_clitics, offsets), corpus):
            file.write(column_text(sentence.rows))


@app.command()
def evaluate(
    paths: Evaluated,
    folds: Folds = None,
    method: Method = "crf",
    full_tags: FullTags = False,
    lexicon: Lexicon = "auto",
    json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Score tags and tokenisation, by tag and by length."""
    from enrich import tagging

    model, gold, tagged = split_arguments(paths, folds)
    right = open_input(gold, encoding)
    with progress_bars():
        if model:
            result = load_tagger(model).evaluate(right, encoding=encoding)
        elif tagged:
            result = tagging.evaluate(right, tagged, encoding=encoding)
        else:
            result = tagging.cross_validate(
                right, folds or 0, encoding=encoding, method=method, full_tags=full_tags, lexicon=lexicon
            )
    show_evaluation(result, json)
