"""The commands of `enrich parser` that take new text."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from enrich.cli.models import (
    Format,
    Input,
    Model,
    TaggerModel,
    input_corpus,
    tagged_input,
    text_output,
)
from enrich.cli.options import Encoding, OutOrShown
from enrich.job import progress
from treebank.errors import EnrichError, InputError, log, plural
from treebank.files import atomic_text

if TYPE_CHECKING:
    from enrich.parsing import Parse

app = Typer()
Ranking = Annotated[str | None, Option(metavar="NAME", help="learned, or cooccurrence (the paper's score).")]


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
            strange += sum(not parser._knows_tag(row[1]) for row in sentence.rows)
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
