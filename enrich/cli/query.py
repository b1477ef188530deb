"""`enrich query`."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from enrich.cli.console import concordance_lines, place_of
from enrich.cli.options import Encoding, Fields, Jobs, Metadata, Paths, SkipBad, open_input, save_skipped
from treebank.errors import EnrichError, choose, log, plural

if TYPE_CHECKING:
    from enrich.exploring.query import Found

app = Typer()
SHOWN = 25


@app.command()
def query(
    pattern: Annotated[str, Argument(metavar="PATTERN", help="Tregex text, or a CorpusSearch .q file.")],
    paths: Paths,
    count: Annotated[bool, Option("--count", help="Print only the number of hits.")] = False,
    by: Annotated[
        list[str] | None, Option(metavar="COLUMN", help="Count the hits by a column. May be repeated.")
    ] = None,
    trees: Annotated[bool, Option("--trees", help="Show trees instead of a concordance.")] = False,
    limit: Annotated[
        int | None,
        Option(metavar="N", min=0, help=f"At most this many; 0 for all.  [default: {SHOWN} shown, 500 on a page]"),
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write .csv, .parquet, .mrg or .html instead.")
    ] = None,
    fields: Fields = None,
    metadata: Metadata = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    jobs: Jobs = None,
) -> None:
    """Find trees by a Tregex pattern or a CorpusSearch query.

    For instance: enrich query '@NP < (@PP=pp < IN)' corpus/ --by pp_head
    """
    from enrich.exploring import hits
    from enrich.exploring.query import find, read_pattern
    from enrich.exploring.view import View

    columns = list(dict.fromkeys(name for each in by or () for name in each.split(",")))
    ending = output.suffix.lower() if output else ""
    if output:
        choose("ending", ending, (".csv", ".parquet") if columns else (".csv", ".parquet", ".mrg", ".html"))
    if count and columns:
        raise EnrichError("give --count or --by, not both.")
    asked = read_pattern(pattern, encoding)
    source = open_input(paths, encoding, [output], skip_bad=skip_bad, fields=fields, metadata=metadata)
    most = {"": SHOWN, ".html": hits.ON_PAGE}.get(ending) if limit is None else limit
    found = hits.Counted(find(View(source._sentences, keep=False), asked, jobs), None if columns else most)
    if columns:
        counts = hits.count_by(found, columns).slice(0, limit or None)
        if output:
            hits.write_tables([counts], output)
        else:
            _print_counts(counts.to_pylist())
    elif output:
        hits.write_hits(found, output, pattern)
    elif count:
        for _ in found:
            pass
    else:
        _print_hits(found, trees)
    save_skipped(source, output or Path())
    if count:
        print(found.total)
    else:
        cut = f"; the first {found.given:,} given (--limit 0 gives all)" if found.given < found.total else ""
        log.info("%s%s.", plural(found.total, "hit"), cut)


def _print_counts(rows: list[dict[str, object]]) -> None:
    for row in rows:
        *values, count = row.values()
        print(f"{count:>8}  {'  '.join('-' if value is None else str(value) for value in values)}")


def _print_hits(hits: Iterable["Found"], as_trees: bool) -> None:
    from reports.pages.drawing import tree_text
    from treebank.tree import Tree

    for found in filter(len, hits):
        table, rows = found.piece.table, found.table().to_pylist()
        if as_trees:
            for row, tree in zip(rows, table.trees(found.rows, Tree, plain=True), strict=True):
                print(f"{place_of(row)}\n{tree_text(tree)}\n")
        else:
            left, _, right = (column.to_pylist() for column in table.in_context(found.rows))
            contexts = zip(rows, left, right, strict=True)
            print(
                *concordance_lines([row | {"left": before, "right": after} for row, before, after in contexts]),
                sep="\n",
            )
