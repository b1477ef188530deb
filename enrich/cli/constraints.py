"""`enrich generate` and `check`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

import enrich
from enrich.cli.console import FINDINGS
from enrich.cli.options import guard_input
from treebank.errors import log, plural

app = Typer()
GrammarFile = Annotated[Path, Argument(metavar="GRAMMAR", help="A grammar.xml, or a run's folder.")]


@app.command()
def generate(
    grammar: GrammarFile,
    category: Annotated[str, Argument(metavar="CATEGORY")],
    max_length: Annotated[int, Option(metavar="N", help="The most children.")] = 3,
    limit: Annotated[int, Option(metavar="N", help="The most sequences.")] = 50_000,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write CSV instead.")] = None,
) -> None:
    """List the child sequences that the properties allow."""
    from reports.spreadsheet import write_dataframe

    table = enrich.Grammar.load(grammar).generate(category, max_length=max_length, limit=limit)
    if output:
        guard_input(output, grammar)
        write_dataframe(table, output)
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
