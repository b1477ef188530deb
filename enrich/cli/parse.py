"""The commands of `enrich parser` that take new text."""

import shlex
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from enrich.cli.console import progress_bars
from enrich.cli.models import (
    Format,
    Input,
    Model,
    NoSplit,
    TaggerModel,
    Tokenized,
    input_corpus,
    load_tagger,
    text_output,
)
from enrich.cli.options import Encoding, OutOrShown
from treebank.errors import log, plural
from treebank.files import atomic_text
from treebank.pruning import leaves

if TYPE_CHECKING:
    from enrich.parsing import Parse
    from enrich.tagging.tokeniser import Word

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
        Path | None, Option(metavar="FILE", help="Also list here the trees with a deadlock, to correct.")
    ] = None,
    ranking: Ranking = None,
    beam: Annotated[int, Option(metavar="N", help="Rival analyses to keep.")] = 24,
    tagger: TaggerModel = None,
    no_split: NoSplit = False,
    tokenized: Tokenized = False,
    format: Format = "auto",
    encoding: Encoding = None,
) -> None:
    """Parse tagged sentences, or raw text with an encoder or --tagger; one tree a line.

    For trees to correct, with IDs and in the layout of the training corpus, use `enrich parser draft`.
    """
    from enrich.parsing import Parser
    from enrich.parsing.drafts.feeding import Feeder
    from enrich.tagging.streams import Reading

    reading = Reading(format, not no_split, tokenized)
    parser = Parser.load(model)
    parse_all = partial(parser._parse_all, k=1 if k_best is None else k_best, ranking=ranking, beam=beam)
    list(parse_all([]))  # checks the options
    corpus = input_corpus(source, encoding, [output, deadlocks], [model, tagger])
    feeder = Feeder(parser, load_tagger(tagger) if tagger else None, reading, for_drafts=False)
    number = stuck = 0
    with ExitStack() as stack:
        file = stack.enter_context(text_output(output))
        listed = stack.enter_context(atomic_text(deadlocks)) if deadlocks else None
        for number, (sentence, parses) in enumerate(feeder.analysed(corpus, parse_all), 1):
            file.writelines(_lines(number, parses, sentence.words, k_best is not None, explain))
            if parses and parses[0].deadlock:
                stuck += 1
                if listed:
                    tree = _as_written(parses[0], sentence.words)
                    listed.write(f";; sentence {number}, {sentence.source.shown}:{sentence.line}\n{tree}\n")
    log.info("parsed %s, %d with a deadlock.", plural(number, "sentence"), stuck)
    if any(reading.format_of(each, corpus.encoding) == "text" for each in corpus.sources):
        log.info("for trees to correct, with IDs and in the training corpus's layout, use `enrich parser draft`.")


def _as_written(found: "Parse", words: list["Word"]) -> str:
    """The parser saw the words as its corpus spells them."""
    if all(word.spelled == word.token.text and not word.tag for word in words):
        return str(found.tree)
    tree = found.tree.parse(str(found.tree))
    for leaf, word in zip(leaves([tree]), words, strict=True):
        leaf.label, leaf.word = word.tag or leaf.label, word.token.text
    return str(tree)


def _lines(number: int, parses: list["Parse"], words: list["Word"], ranked: bool, explain: bool) -> Iterator[str]:
    if not parses:  # a tree of empty elements keeps its line
        yield "( (-NONE- *))\n"
    for rank, found in enumerate(parses, 1):
        if ranked or explain:
            yield f";; sentence {number}, rank {rank}, score {found.score:.2f}\n"
        for row in found.explain().to_dict("records") if explain else ():
            verdicts = "".join(f"; {kind}: {row[kind]}" for kind in ("violated", "satisfied") if row[kind])
            yield f";; {row['phrase']}. {row['pattern']} ({row['operation']}, seen {row['frequency']:,}){verdicts}\n"
        yield f"{_as_written(found, words)}\n"


@app.command()
def draft(
    model: Model,
    texts: Annotated[
        list[Path], Argument(metavar="TEXT", help="Files or folders of raw or tagged text; - for standard input.")
    ],
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="PATH", help="A file; or a folder (no ending), for a file for each text."),
    ],
    tagger: TaggerModel = None,
    no_split: NoSplit = False,
    tokenized: Tokenized = False,
    format: Format = "auto",
    encoding: Encoding = None,
) -> None:
    """Make trees to correct, in the training corpus's own style.

    Each tree has an ID, and each bracket a confidence. `enrich open` then shows the least sure brackets first.
    """
    from enrich.cleaning.confidences import SURE
    from enrich.parsing import Parser

    parser, loaded = Parser.load(model), load_tagger(tagger) if tagger else None
    with progress_bars():
        brackets = parser.draft(
            texts, output, tagger=loaded, split=not no_split, tokenized=tokenized, format=format, encoding=encoding
        )
    unsure = int((brackets["confidence"] < SURE).sum())
    print(f"Wrote {output}: {plural(len(brackets), 'bracket')}, {unsure:,} with a confidence below {SURE}.")
    print(f"Correct them with: enrich open {shlex.quote(str(output))}")
