"""`enrich suspects`, `generate` and `check`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option, Typer

import enrich
from enrich.api.cleaning import DEFAULTS
from enrich.cli.console import progress_bars
from enrich.cli.options import (
    Encoding,
    Jobs,
    OutFile,
    Paths,
    SkipBad,
    guard_input,
    induction_options,
    open_input,
    save_skipped,
)
from treebank.errors import log, plural

app = Typer()
GrammarFile = Annotated[Path, Argument(metavar="GRAMMAR", help="A grammar.xml, or a run's folder.")]
FINDINGS = 3  # the exit status for findings, apart from 1 for bad input and 2 for bad usage


@app.command()
@induction_options(DEFAULTS)
def suspects(
    paths: Paths,
    output: OutFile,
    limit: Annotated[int, Option(metavar="N", min=0, help="Rows to write; 0 for all.")] = 1_000,
    accepted: Annotated[
        Path | None, Option(metavar="FILE", help="Also leave out the rows marked in this CSV file.")
    ] = None,
    fail_above: Annotated[
        float | None, Option(metavar="SCORE", help=f"Exit with status {FINDINGS} if a suspect scores higher.")
    ] = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    jobs: Jobs = None,
    **options: Any,
) -> None:
    """Rank phrases by how likely they are to be wrong.

    Writes a CSV file, and a review page beside it. To keep a phrase out of later runs, put an x in its
    accept column.
    """
    source = open_input(paths, encoding, [output], skip_bad=skip_bad)
    with progress_bars():
        table = enrich.suspects(source, output, limit=limit, accepted=accepted, jobs=jobs, **options)
    save_skipped(source, output)
    for row in table.head(3).to_dict("records"):
        print(f"{row['file']}:{row['line']}: score {row['score']:.1f}, {row['rule']}: {row['repair']}")
    print(f"Wrote {plural(len(table), 'suspect')} to {output}, and the review page {output.with_suffix('.html')}.")
    if fail_above is not None and (above := int((table["score"] > fail_above).sum())):
        log.warning("%s above %s.", plural(above, "suspect scores", "suspects score"), fail_above)
        raise Exit(FINDINGS)


@app.command()
def generate(
    grammar: GrammarFile,
    category: Annotated[str, Argument(metavar="CATEGORY")],
    max_length: Annotated[int, Option(metavar="N", help="The most children.")] = 3,
    limit: Annotated[int, Option(metavar="N", help="The most sequences.")] = 50_000,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write CSV instead.")] = None,
) -> None:
    """List the child sequences that the properties allow."""
    from reports.spreadsheet import write_frame

    table = enrich.Grammar.load(grammar).generate(category, max_length=max_length, limit=limit)
    if output:
        guard_input(output, grammar)
        write_frame(table, output)
    else:
        for row in table.to_dict("records"):
            status = "attested" if row["attested"] else "unattested"
            print(f"{status:<10} {row['count']:>7}  {category} → {row['children']}")
    log.info("%s allowed, %s attested.", plural(len(table), "sequence"), f"{table['attested'].sum():,}")


@app.command()
def check(grammar: GrammarFile) -> None:
    """Find conflicts in an edited grammar.

    Names the categories that nothing can satisfy and the children that can never occur, each with a
    minimal set of conflicting properties. Exits with status 3 if a category cannot be satisfied.
    """
    table = enrich.Grammar.load(grammar).check()
    for category, child, problem, conflict in table.itertuples(index=False, name=None):
        what = f"{child} can never occur in {category}" if child else f"{category} cannot be satisfied"
        if problem == "undecided":
            print(f"Undecided within the search limit: whether {what}.")
        else:
            print(f"{what}: {conflict or 'nothing satisfies that category'}")
    if table.empty:
        print("Every category can be satisfied, and every child can occur.")
    if (table["problem"] == "unsatisfiable").any():
        raise Exit(FINDINGS)
