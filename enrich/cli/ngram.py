"""`enrich ngram`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from enrich.cli.console import progress_bars
from enrich.cli.models import Format, Input, Json, TaggerModel, input_corpus, show_evaluation, tagged_input, text_output
from enrich.cli.options import Encoding, OutFile, OutOrShown, Paths, open_input
from enrich.job import progress

app = Typer(help="Induce a grammar from tagged text, with no treebank.", no_args_is_help=True)
GrammarFile = Annotated[Path, Argument(metavar="FILE", help="A grammar written by `induce`.")]


@app.command()
def induce(
    paths: Paths,
    output: OutFile,
    trees: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the input's trees, for `enrich run`.")
    ] = None,
    prefixes: Annotated[
        str | None, Option(metavar="TAGS", help="Tags that no rule may end with, such as 'DEF,IV3*'.")
    ] = None,
    suffixes: Annotated[str | None, Option(metavar="TAGS", help="Tags that no rule may start with.")] = None,
    min_count: Annotated[int, Option(metavar="N", help="Stop when no n-gram is this frequent.")] = 2,
    max_rules: Annotated[int | None, Option(metavar="N", help="Stop after this many rules.")] = None,
    merge_variants: Annotated[
        bool, Option("--merge-variants", help="Merge rules that differ in gender, number or person.")
    ] = False,
    measure: Annotated[str, Option(metavar="NAME", help="frequency or association.")] = "frequency",
    full_tags: Annotated[bool, Option("--full-tags", help="Keep the features of CoNLL-U tags.")] = False,
    attach_right: Annotated[
        bool, Option("--attach-right", help="Cut at punctuation, and attach what is left to the right.")
    ] = False,
    format: Format = "auto",
    encoding: Encoding = None,
) -> None:
    """Name the most frequent tag n-gram, substitute it, and repeat."""
    from enrich.ngram import NgramGrammar

    sentences = list(tagged_input(input_corpus(paths, encoding, [output, trees], []), None, format))
    before, after = (None if tags is None else tags.replace(",", " ").split() for tags in (prefixes, suffixes))
    with progress_bars():
        progress.report("Inducing rules")
        grammar = NgramGrammar.induce(
            sentences,
            prefixes=before,
            suffixes=after,
            min_count=min_count,
            max_rules=max_rules,
            merge_variants=merge_variants,
            measure=measure,
            full_tags=full_tags,
            attach_right=attach_right,
        )
    grammar.save(output)
    if trees:
        with text_output(trees) as file:
            file.writelines(f"{grammar.parse(sentence.rows)}\n" for sentence in sentences if sentence.rows)
    print(f"Wrote {output}: {repr(grammar).partition(': ')[2][:-1]}.")


@app.command()
def parse(
    grammar: GrammarFile,
    source: Input,
    output: OutOrShown = None,
    tagger: TaggerModel = None,
    format: Format = "auto",
    encoding: Encoding = None,
) -> None:
    """Parse tagged sentences, fully or in part; one tree a line."""
    from enrich.ngram import NgramGrammar

    loaded, corpus = NgramGrammar.load(grammar), input_corpus(source, encoding, [output], [grammar, tagger])
    with text_output(output) as file:
        file.writelines(f"{loaded.parse(each.rows)}\n" for each in tagged_input(corpus, tagger, format) if each.rows)


@app.command()
def evaluate(grammar: GrammarFile, paths: Paths, json: Json = False, encoding: Encoding = None) -> None:
    """Score coverage, and on gold trees also brackets."""
    from enrich.ngram import NgramGrammar

    show_evaluation(NgramGrammar.load(grammar).evaluate(open_input(paths, encoding)), json)
