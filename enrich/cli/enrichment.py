"""`enrich run`, `induce` and `convert`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

import enrich
from enrich.cli.console import progress_bars
from enrich.cli.options import (
    Encoding,
    Fields,
    Jobs,
    Metadata,
    OutFile,
    OutFolder,
    Paths,
    SkipBad,
    induction_options,
    open_input,
    save_skipped,
)
from treebank.errors import EnrichError, log, plural
from treebank.sentence import DEPENDENCIES

app = Typer()
Dependencies = Annotated[
    bool,
    Option("--dependencies", help="Take CoNLL-U as it is: judge each word with its dependents, and convert nothing."),
]
_OUTPUTS = {
    "report.html": "the statistics report: open this first",
    "enriched.xml": "every tree, with the properties that it satisfies and violates",
    "enriched.conllu": "the input, with each word's violations in MISC",
    "grammar.xml": "the CFG and the properties, which you may edit",
    "tables": "tidy tables, as CSV and Parquet",
    "figures": "the figures, as SVG and PNG",
    "skipped.txt": "the text that was skipped",
}


@app.command()
@induction_options()
def run(
    output: OutFolder,
    paths: Annotated[
        list[Path] | None,
        Argument(metavar="PATH", help="Treebank files or folders; - for standard input."),
    ] = None,
    sample: Annotated[bool, Option("--sample", help="Enrich the bundled Arabic sample.")] = False,
    train: Annotated[
        list[Path] | None,
        Option(metavar="PATH", help="Induce the grammar from these trees. May be repeated."),
    ] = None,
    train_share: Annotated[
        float | None,
        Option(
            metavar="SHARE",
            help="Induce from this first share of the sentences, such as 0.5, and enrich the rest.",
        ),
    ] = None,
    grammar: Annotated[Path | None, Option(metavar="FILE", help="Use this grammar.xml, with its settings.")] = None,
    dependencies: Dependencies = False,
    strong_only: Annotated[bool, Option("--strong-only", help="Check only the strong properties.")] = False,
    inline: Annotated[bool, Option("--inline", help="List every verdict under its phrase. Very large.")] = False,
    no_report: Annotated[bool, Option("--no-report", help="Write no report and no figures.")] = False,
    fields: Fields = None,
    metadata: Metadata = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Work on this Dask cluster, and write the large outputs in parts.")
    ] = None,
    **options: Any,
) -> None:
    """Enrich a treebank; write its grammar, tables and report.

    Without --train, --train-share or --grammar, the grammar is induced from the trees that are enriched.
    """
    if sample == bool(paths):
        raise EnrichError("give either treebank files or folders, or --sample to try the bundled one.")
    source = enrich.read(
        paths or enrich.sample(), encoding=encoding, skip_bad=skip_bad, fields=fields, metadata=metadata
    )
    training = enrich.read(train, encoding=encoding, skip_bad=skip_bad) if train else None
    with progress_bars():
        result = enrich.run(
            source,
            output,
            train=training,
            train_share=train_share,
            grammar=grammar,
            strong_only=strong_only,
            inline=inline,
            report=not no_report,
            jobs=jobs,
            scheduler=scheduler,
            dependencies=dependencies,
            **options,
        )
    if sample:
        log.info("the sample is model-labelled, and has a few planted errors.")
    _print_summary(result.summary)
    for name, what in _OUTPUTS.items():
        if (output / name).exists():
            print(f"  {output / name!s:<{len(str(output)) + 18}}{what}")


def _print_summary(found: dict[str, Any]) -> None:
    unit = "word" if found["tagset"] == DEPENDENCIES else "phrase"
    sizes = {"word": found["words"], unit: found["phrases"], "distinct rule": found["rules"]}
    listed = ", ".join(plural(count, name) for name, count in sizes.items())
    print(f"Enriched {plural(found['sentences'], 'sentence')}: {listed}.")
    print(
        f"Checked {plural(found['properties'], 'property', 'properties')} from "
        f"{plural(found['train_sentences'], 'training sentence')} "
        f"({found['granularity']} categories, tagset {found['tagset']})."
    )
    if found["converted"]:
        print("The phrases were converted from dependencies. To judge the relations as they are, give --dependencies.")
    share = f" ({found['violating_phrases'] / found['phrases']:.2%})" if found["phrases"] else ""
    print(f"Found {plural(found['violated'], 'violation')} in {plural(found['violating_phrases'], unit)}{share}.")
    if found["unknown_phrases"]:
        print(f"Marked {plural(found['unknown_phrases'], unit)} unknown: the grammar lacks the category.")
    if found["skipped"]:
        print(f"Skipped {plural(found['skipped'], 'stretch', 'stretches')} of broken text.")


@app.command()
@induction_options()
def induce(
    paths: Paths,
    output: OutFile,
    dependencies: Dependencies = False,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    jobs: Jobs = None,
    **options: Any,
) -> None:
    """Induce a grammar: the CFG and its properties.

    Writes grammar XML; or, if FILE ends in .pcfg, the CFG alone for nltk.PCFG.fromstring.
    """
    source = open_input(paths, encoding, [output], skip_bad=skip_bad)
    with progress_bars():
        grammar = enrich.induce(source, jobs=jobs, dependencies=dependencies, **options)
    if not grammar._data.categories:
        raise EnrichError(f"{paths[0]}: no phrases to induce a grammar from.")
    grammar.save(output)
    save_skipped(source, output)
    if options.get("min_confidence") == 1:
        log.info("this is a strict grammar, which its own training trees can never violate.")
    print(f"Wrote {output}: {repr(grammar).removeprefix('<Grammar: ').removesuffix('>')}.")


@app.command()
def convert(paths: Paths, output: OutFile, encoding: Encoding = None, skip_bad: SkipBad = False) -> None:
    """Convert trees to .mrg (one tree a line) or .xml."""
    if output.suffix.lower() not in ("", ".mrg", ".ptb", ".psd", ".tree", ".txt", ".xml"):
        raise EnrichError(f"{output}: cannot tell the format from this ending. Use .mrg or .xml.")
    source = open_input(paths, encoding, [output], skip_bad=skip_bad)
    count = source.save(output)
    save_skipped(source, output)
    log.info("wrote %s to %s.", plural(count, "tree"), output)
