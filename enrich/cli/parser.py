"""`enrich parser`."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from enrich.cli.console import progress_bars
from enrich.cli.models import (
    Evaluated,
    Folds,
    Format,
    GrammarFile,
    Input,
    Json,
    Model,
    TaggerModel,
    input_corpus,
    show_evaluation,
    split_arguments,
    tagged_input,
    text_output,
)
from enrich.cli.options import Encoding, OutFile, OutOrShown, Paths, SkipBad, guard_input, open_input, save_skipped
from enrich.job import progress
from treebank.errors import EnrichError, InputError, log, plural
from treebank.files import atomic_text

if TYPE_CHECKING:
    from enrich.parsing import Parse

app = Typer(help="Train and run the pattern parser.", no_args_is_help=True)
Ranking = Annotated[str | None, Option(metavar="NAME", help="learned, or cooccurrence (the paper's score).")]


@app.command()
def train(
    paths: Paths,
    output: OutFile,
    granularity: Annotated[
        str, Option(metavar="LEVEL", help="coarse, or function to predict function tags.")
    ] = "coarse",
    ranking: Ranking = "learned",
    no_properties: Annotated[bool, Option("--no-properties", help="Leave the properties out, for comparison.")] = False,
    epochs: Annotated[int, Option(metavar="N", help="Passes over the trees.")] = 10,
    grammar: GrammarFile = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Learn a parser from trees or CoNLL-U."""
    from enrich.parsing import Parser

    source = open_input(paths, encoding, [output], [grammar], skip_bad=skip_bad)
    with progress_bars():
        parser = Parser.train(
            source,
            granularity=granularity,
            ranking=ranking or "learned",
            properties=not no_properties,
            epochs=epochs,
            grammar=grammar,
        )
    parser.save(output)
    save_skipped(source, output)
    print(f"Wrote {output}: {repr(parser)[9:-1]}.")


@app.command()
def add(model: Model, paths: Paths, output: OutFile, encoding: Encoding = None) -> None:
    """Add corrected trees to a model, without training anew."""
    from enrich.parsing import Parser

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


@app.command()
def parse(
    model: Model,
    source: Input,
    output: OutOrShown = None,
    k_best: Annotated[
        int | None, Option(metavar="K", help="Write up to K trees a sentence, each under a comment with its score.")
    ] = None,
    explain: Annotated[
        bool, Option("--explain", help="Put each tree's patterns and properties in comments above it.")
    ] = False,
    deadlocks: Annotated[
        Path | None, Option(metavar="FILE", help="Also list here the trees with joined fragments.")
    ] = None,
    ranking: Ranking = None,
    beam: Annotated[int, Option(metavar="N", help="Rival analyses to keep.")] = 24,
    tagger: TaggerModel = None,
    format: Format = "auto",
    encoding: Encoding = None,
) -> None:
    """Parse tagged sentences, or raw text with --tagger; one tree a line."""
    from enrich.parsing import Parser

    parser = Parser.load(model)
    parser.k_best([("word", "TAG")], 1 if k_best is None else k_best, ranking=ranking, beam=beam)  # checks the options
    sentences = tagged_input(input_corpus(source, encoding, [output, deadlocks], [model, tagger]), tagger, format)
    number = stuck = words = strange = 0
    with ExitStack() as stack:
        file = stack.enter_context(text_output(output))
        listed = stack.enter_context(atomic_text(deadlocks)) if deadlocks else None
        for number, sentence in enumerate(sentences, 1):
            progress.report("Parsing", number)
            try:
                parses = parser.k_best(sentence.rows, k_best or 1, ranking=ranking, beam=beam) if sentence.rows else []
            except EnrichError as error:
                raise InputError(str(error), sentence.shown, sentence.line) from None
            file.writelines(_lines(number, parses, k_best is not None, explain))
            words += len(sentence.rows)
            strange += sum(
                parser._model.extractor.category[row[1]] not in parser._model.symbols for row in sentence.rows
            )
            if parses and parses[0].deadlock:
                stuck += 1
                if listed:
                    listed.write(f";; sentence {number}, {sentence.shown}:{sentence.line}\n{parses[0].tree}\n")
    if strange > words / 10:
        log.warning("%d of %d words have a tag that the model has never seen. Is the tagset the same?", strange, words)
    log.info("parsed %s, %d with joined fragments.", plural(number, "sentence"), stuck)


def _lines(number: int, parses: list["Parse"], ranked: bool, explain: bool) -> Iterator[str]:
    if not parses:  # a tree of empty elements keeps its line
        yield "( (-NONE- *))\n"
    for rank, found in enumerate(parses, 1):
        if ranked or explain:
            yield f";; sentence {number}, rank {rank}, score {found.score:.2f}\n"
        for row in found.explain().to_dict("records") if explain else ():
            verdicts = "".join(f"; {kind}: {row[kind]}" for kind in ("violated", "satisfied") if row[kind])
            yield f";; {row['phrase']}. {row['pattern']} ({row['operation']}, seen {row['frequency']:,}){verdicts}\n"
        yield f"{found.tree}\n"


@app.command()
def evaluate(
    paths: Evaluated,
    folds: Folds = None,
    max_length: Annotated[int | None, Option(metavar="N", min=1, help="Score only sentences of up to N words.")] = None,
    ranking: Ranking = None,
    json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Score parses as EVALB does, by length and by label."""
    from enrich import parsing

    model, gold, parsed = split_arguments(paths, folds)
    trees = open_input(gold, encoding)
    with progress_bars():
        if model:
            result = parsing.Parser.load(model).evaluate(trees, max_length=max_length, ranking=ranking)
        elif parsed:
            result = parsing.evaluate(trees, open_input(parsed, encoding), max_length=max_length)
        else:
            result = parsing.cross_validate(trees, folds or 0, max_length=max_length, ranking=ranking or "learned")
    show_evaluation(result, json)
