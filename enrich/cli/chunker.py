"""`enrich chunker`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from enrich.cli.console import progress_bars
from enrich.cli.models import (
    Folds,
    Format,
    GrammarFile,
    Input,
    Json,
    TaggerModel,
    input_corpus,
    is_keyword,
    load_tagger,
    show_evaluation,
    some,
    split_arguments,
    tagged_input,
    text_output,
)
from enrich.cli.options import Encoding, OutFile, OutOrShown, Paths, SkipBad, open_input, save_skipped
from treebank.errors import EnrichError, choose, log
from treebank.formats.tagged import Tagged, column_text, detect_format

if TYPE_CHECKING:
    from enrich.chunking import Chunk
    from enrich.chunking.base import BaseChunker
from treebank.files import check_writable

app = Typer(help="Chunk by rules, or train and run a learned chunker.", no_args_is_help=True)
Level = Annotated[str, Option(metavar="N", help="1, 2 or both.")]
Brackets = Annotated[bool, Option("--brackets", help="Write one bracketed sentence a line, instead of IOB columns.")]
RuleGrammar = Annotated[Path | None, Option(metavar="FILE", help="For rules: choose among matches by this grammar.")]
NoProperties = Annotated[bool, Option("--no-properties", help="Leave the properties out, for comparison.")]


def _load(model: Path, grammar: Path | None) -> "BaseChunker":
    from enrich.chunking import Chunker, RuleChunker
    from enrich.learning.archive import is_model

    if not is_model(model) and not is_keyword(model, "sample"):
        return RuleChunker(None if is_keyword(model, "rules") else model, grammar=grammar)
    if grammar:
        raise EnrichError("--grammar is for rules. A learned chunker has its own.")
    if is_model(model):
        return Chunker.load(model)
    log.info("this chunker knows only the small, model-labelled sample. Train one on your treebank for real work.")
    return Chunker.sample()


def _written(sentence: Tagged, levels: Sequence[list["Chunk"]], level: str, brackets: bool) -> str:
    from enrich.chunking.chunks import to_labels, to_tree

    if len(levels) < (1 if level == "1" else 2):
        raise EnrichError(f"{sentence.shown}: this has no second level.")
    shown = levels[:2] if level == "both" else [levels[int(level) - 1]]
    if brackets:
        return f"{to_tree(sentence.pairs, *shown)}\n"
    columns = (to_labels(chunks, len(sentence.rows)) for chunks in shown)
    return column_text((*row, *labels) for row, *labels in zip(sentence.rows, *columns, strict=True))


@app.command()
def train(
    paths: Paths,
    output: OutFile,
    no_properties: NoProperties = False,
    grammar: GrammarFile = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Learn a chunker from trees, CoNLL-U or CoNLL-2000 columns."""
    from enrich.chunking import Chunker

    check_writable(output)
    source = open_input(paths, encoding, [output], [grammar], skip_bad=skip_bad)
    with progress_bars():
        Chunker.train(source, properties=not no_properties, grammar=grammar).save(output)
    save_skipped(source, output)
    print(f"Wrote {output}.")


@app.command()
def chunk(
    model: Annotated[
        Path,
        Argument(metavar="MODEL", help="A trained model or a rule file; or, for Arabic, `conll`, `rules` or `sample`."),
    ],
    source: Input,
    output: OutOrShown = None,
    level: Level = "1",
    brackets: Brackets = False,
    grammar: RuleGrammar = None,
    tagger: TaggerModel = None,
    format: Format = "auto",
    encoding: Encoding = None,
) -> None:
    """Chunk tagged sentences, or raw text with --tagger.

    With a bundled MODEL, raw Arabic text needs no --tagger.
    """
    from enrich.chunking import RuleChunker

    choose("level", level, ("1", "2", "both"))
    chunker, corpus = _load(model, grammar), input_corpus(source, encoding, [output], [model, tagger, grammar])
    is_raw = detect_format(corpus.sources[0], encoding, format) in ("text", "tokens")
    if tagger is None and is_raw and is_keyword(model, "sample", "rules", "conll"):
        tagger = Path("sample")
    chunks = 0
    with text_output(output) as file:
        for sentence in tagged_input(corpus, tagger, format):
            levels = chunker._up_to(sentence.pairs, 1 if level == "1" else 2)
            chunks += len(levels[0])
            file.write(_written(sentence, levels, level, brackets))
    if not chunks:
        log.warning("no chunk was found.")
    if isinstance(chunker, RuleChunker) and (not chunks or model.is_file()):
        chunker._doubt(str(model))


@app.command()
def derive(
    paths: Paths, output: OutOrShown = None, level: Level = "1", brackets: Brackets = False, encoding: Encoding = None
) -> None:
    """Write the gold chunks of trees or CoNLL-U."""
    from enrich.api.trees import Treebank
    from enrich.chunking.gold import read_chunked

    choose("level", level, ("1", "2", "both"))
    corpus = input_corpus(paths, encoding, [output], [])
    with text_output(output) as file:
        for gold in some(read_chunked(Treebank(corpus)), corpus):
            file.write(_written(gold.sentence, gold.levels, level, brackets))


@app.command()
def rules(
    output: OutOrShown = None, conll: Annotated[bool, Option("--conll", help="Those that `conll` names.")] = False
) -> None:
    """Write the bundled Arabic rules, for editing."""
    from enrich.chunking.rules import BUNDLED, CONLL

    with text_output(output) as file:
        file.write((CONLL if conll else BUNDLED).read_text(encoding="utf-8"))


@app.command()
def evaluate(
    paths: Annotated[
        list[Path],
        Argument(
            metavar="PATH",
            help="MODEL GOLD...; GOLD OUTPUT; one file with gold and guess; or, with --folds, GOLD...",
        ),
    ],
    folds: Folds = None,
    no_properties: NoProperties = False,
    grammar: RuleGrammar = None,
    tagger: TaggerModel = None,
    json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Score chunks as conlleval does, by level, type and length.

    A rule file is taken for a MODEL if its name ends in .rules.
    """
    from enrich import chunking

    model, gold, chunked = (None, paths, None) if len(paths) == 1 else split_arguments(paths, folds)
    right = open_input(gold, encoding)
    if (tagger or grammar) and not model:
        raise EnrichError("--tagger and --grammar need a MODEL.")
    with progress_bars():
        if model:
            result = _load(model, grammar).evaluate(
                right, tagger=load_tagger(tagger) if tagger else None, encoding=encoding
            )
        elif folds is None:
            result = chunking.evaluate(right, chunked, encoding=encoding)
        else:
            result = chunking.cross_validate(right, folds, encoding=encoding, properties=not no_properties)
    show_evaluation(result, json)
