"""`enrich parser`."""

from typing import Annotated

from typer import Option, Typer

from enrich.cli import parse
from enrich.cli.console import progress_bars
from enrich.cli.models import (
    Evaluated,
    Folds,
    GrammarFile,
    Json,
    Model,
    show_evaluation,
    split_arguments,
)
from enrich.cli.options import Encoding, OutFile, Paths, SkipBad, guard_input, open_input, save_skipped
from enrich.cli.parse import Ranking
from treebank.errors import EnrichError
from treebank.files import check_writable

app = Typer(help="Train a parser, and parse or draft trees with it.", no_args_is_help=True)
Encoder = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Build on a pretrained encoder, to parse words without tags: `default` (chosen for the language), "
        "a Hugging Face name, or a folder. It needs the `encoder` extra.",
    ),
]


@app.command()
def train(
    paths: Paths,
    output: OutFile,
    granularity: Annotated[
        str, Option(metavar="LEVEL", help="coarse, or function to predict function tags; an encoder always does.")
    ] = "coarse",
    ranking: Ranking = "learned",
    no_properties: Annotated[bool, Option("--no-properties", help="Leave the properties out, for comparison.")] = False,
    epochs: Annotated[
        int | None, Option(metavar="N", help="Passes over the trees: 10, or with an encoder 4 to 30, by their number.")
    ] = None,
    grammar: GrammarFile = None,
    encoder: Encoder = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Learn a parser from trees or CoNLL-U."""
    from enrich.parsing import Parser

    check_writable(output)
    source = open_input(paths, encoding, [output], [grammar], skip_bad=skip_bad)
    with progress_bars():
        parser = Parser.train(
            source,
            granularity=granularity,
            ranking=ranking or "learned",
            properties=not no_properties,
            epochs=epochs,
            grammar=grammar,
            encoder=encoder,
        )
    parser.save(output)
    save_skipped(source, output)
    print(f"Wrote {output}: {repr(parser)[9:-1]}.")


@app.command()
def add(model: Model, paths: Paths, output: OutFile, encoding: Encoding = None) -> None:
    """Add corrected trees to a model, without training anew. Unsure drafts that are unchanged are left out."""
    from enrich.parsing import Parser

    check_writable(output)
    source = open_input(paths, encoding, [output])
    with progress_bars():
        parser = Parser.load(model).with_trees(source)
    parser.save(output)
    print(f"Wrote {output}: {repr(parser)[9:-1]}.")


@app.command()
def patterns(model: Model, output: OutFile) -> None:
    """Write a model's pattern base as XML."""
    from enrich.parsing import Parser

    guard_input(output, model)
    Parser.load(model).save_patterns(output)


app.add_typer(parse.app)


@app.command()
def evaluate(
    paths: Evaluated,
    folds: Folds = None,
    max_length: Annotated[int | None, Option(metavar="N", min=1, help="Score only sentences of up to N words.")] = None,
    ranking: Ranking = None,
    encoder: Encoder = None,
    json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Score parses as EVALB does, by length and by label. A model gets the gold tags, unless it has an encoder."""
    from enrich import parsing

    model, gold, parsed = split_arguments(paths, folds)
    if encoder is not None and folds is None:
        raise EnrichError("--encoder says what --folds is to train. A model already has its own.")
    trees = open_input(gold, encoding)
    with progress_bars():
        if model:
            result = parsing.Parser.load(model).evaluate(trees, max_length=max_length, ranking=ranking)
        elif parsed:
            result = parsing.evaluate(trees, open_input(parsed, encoding), max_length=max_length)
        else:
            options = {"ranking": ranking or "learned", "encoder": encoder}
            result = parsing.cross_validate(trees, folds or 0, max_length=max_length, **options)
    show_evaluation(result, json)
