"""`enrich search` and `compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

import enrich
from enrich.cli.console import concordance_lines, place_of
from enrich.cli.options import Fields, Metadata, OutFolder
from treebank.errors import choose, log, plural
from treebank.files import atomic_text

if TYPE_CHECKING:
    import pandas as pd

app = Typer()
RunFolder = Annotated[Path, Argument(metavar="DIR", help="A folder written by `enrich run`.")]
SHOWN = 25


@app.command()
def search(
    folder: RunFolder,
    category: Annotated[str | None, Option(metavar="NAME", help="Phrases of this category.")] = None,
    prop: Annotated[
        str | None,
        Option(
            "--property",
            metavar="TEXT",
            help="A type, or a property: 'unique(DT)', 'DT < NN', 'A => B', 'A +- B', 'A x B'.",
        ),
    ] = None,
    verdict: Annotated[
        str | None,
        Option(metavar="NAME", help="satisfied, violated or unknown: on --property, else on the whole phrase."),
    ] = None,
    rule: Annotated[
        str | None, Option(metavar="TEXT", help="'NP -> DT ... NN', where ... is any children; or a rule's number.")
    ] = None,
    word: Annotated[
        list[str] | None, Option(metavar="TEXT", help="Phrases that hold this word or these words. May be repeated.")
    ] = None,
    score: Annotated[str | None, Option(metavar="TEST", help="Such as 'quality<0.9' or 'violated>=2'.")] = None,
    file: Annotated[str | None, Option(metavar="NAME", help="Phrases from this file.")] = None,
    trees: Annotated[bool, Option("--trees", help="Show trees instead of a concordance.")] = False,
    limit: Annotated[
        int | None,
        Option(metavar="N", min=0, help=f"At most this many; 0 for all.  [default: {SHOWN} shown, all written]"),
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write .csv, .parquet, .mrg or .conllu instead.")
    ] = None,
) -> None:
    """Find a run's phrases, or its words, by any mix of conditions."""
    from enrich.exploring.concordance import in_context, subtree_text
    from enrich.exploring.search import Query, find
    from reports.pages.drawing import tree_text
    from reports.spreadsheet import write_dataframe

    result = enrich.load(folder)
    run = result._folder
    of_words = run.settings.granularity.of_dependencies
    if output is not None:
        choose("ending", output.suffix.lower(), (".csv", ".parquet", ".conllu" if of_words else ".mrg"))
    found = find(run, Query(category, prop, verdict, rule, tuple(word or ()), score, file))
    limit = SHOWN if limit is None and output is None else limit
    table = in_context(run, found.head(limit) if limit else found)
    if output is None and trees:
        for row in table.to_dict("records"):
            violations = f" violates {row['violations']}" if row["violations"] else ""
            if of_words:
                drawn = subtree_text(run, row["file"], row["sentence"], row["phrase"])
            else:
                drawn = tree_text(result.tree(row["file"], row["sentence"]).phrases()[row["phrase"] - 1]._drawn())
            print(f"{place_of(row)}{violations}\n{drawn}\n")
    elif output is None:
        for line in concordance_lines(table.to_dict("records")):
            print(line)
    elif output.suffix.lower() in (".csv", ".parquet"):
        write_dataframe(table, output)
    elif of_words:
        with atomic_text(output) as conllu:
            conllu.writelines(text.strip("\n") + "\n\n" for text in table.drop_duplicates(["file", "sentence"])["tree"])
    else:
        with atomic_text(output) as brackets:
            brackets.writelines(f"{tree}\n" for tree in table["tree"])
    cut = f"; the first {len(table):,} given (--limit 0 gives all)" if len(table) < len(found) else ""
    log.info("%s found%s.", plural(len(found), "word" if of_words else "phrase"), cut)


@app.command()
def compare(
    a: Annotated[Path, Argument(metavar="A", help="A folder written by `enrich run`.")],
    output: OutFolder,
    b: Annotated[Path | None, Argument(metavar="B", help="Another, with the same granularity.")] = None,
    by: Annotated[str | None, Option(metavar="FIELD", help="Compare the parts of A by this field.")] = None,
    group: Annotated[
        list[str] | None, Option(metavar="VALUES", help="With --by, twice: such as '<1500', 1500..1699 or saga,law.")
    ] = None,
    fields: Fields = None,
    metadata: Metadata = None,
    min_confidence: Annotated[
        float | None, Option(metavar="C", help="Lower it to compare tendencies too.  [default: as in the runs]")
    ] = None,
    unit: Annotated[
        str | None, Option(metavar="FIELD", help="The unit of evidence, such as a speaker.  [default: the text]")
    ] = None,
) -> None:
    """Compare two runs, or the parts of one.

    Lists the properties gained, lost or shifted. With --by, also draws the groups by their word orders."""
    table = enrich.compare(
        a,
        b,
        output,
        min_confidence=min_confidence,
        by=by,
        groups=group or (),
        fields=fields,
        metadata=metadata,
        unit=unit,
    )
    if table.attrs["test"]:
        _print_differences(table)
    written = [
        output / name for name in ("comparison.html", "comparison.csv", "orders.csv", "orders.png", "dendrogram.png")
    ]
    *others, last = (str(path) for path in written if path.exists())
    print(f"Wrote {', '.join(others)} and {last}.")


def _print_differences(table: "pd.DataFrame") -> None:
    sides = "the other groups with each group" if "group" in table else f"{table.attrs['a']} with {table.attrs['b']}"
    print(f"Compared {sides}, by {table.attrs['test']}.")
    if table.attrs["caveat"]:
        print(table.attrs["caveat"])
    significant = table[table["significant"]]
    print(f"Found {plural(int(table['p'].count()), 'difference')}, {len(significant):,} significant.")
    for row in significant.head(5).to_dict("records"):
        shift = (
            f"{row['confidence_a']:.1%} → {row['confidence_b']:.1%} (of {row['support_a']:,} and {row['support_b']:,})"
        )
        shift += f" in {row['group']}" if "group" in row else ""
        print(f"  {row['change']:<8}{row['category']}: {row['property']}  {shift}")
