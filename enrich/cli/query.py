"""`enrich query`."""

import sys
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from enrich.cli.console import concordance_lines, place_of
from enrich.cli.options import Encoding, Fields, Jobs, Metadata, Paths, SkipBad, open_input, save_skipped
from treebank.errors import EnrichError, choose, log, plural

if TYPE_CHECKING:
    from enrich.exploring.found import Found
    from enrich.exploring.tables.tabled import Tabled

app = Typer()
SHOWN = 25


@app.command()
def query(
    pattern: Annotated[
        str, Argument(metavar="PATTERN", help="Tregex or Grew text, or a file of such or of CorpusSearch.")
    ],
    paths: Paths,
    count: Annotated[bool, Option("--count", help="Print only the number of hits.")] = False,
    by: Annotated[
        list[str] | None, Option(metavar="COLUMN", help="Count the hits by a column. May be repeated.")
    ] = None,
    rates: Annotated[bool, Option("--rates", help="Add hits per million words, with intervals over texts.")] = False,
    unit: Annotated[
        str | None, Option(metavar="FIELD", help="With --rates, what counts as one text. Else a file or document.")
    ] = None,
    association: Annotated[
        bool, Option("--association", help="Rank the words of the --by column by how the pattern attracts them.")
    ] = False,
    trees: Annotated[bool, Option("--trees", help="Show trees instead of a concordance.")] = False,
    every_binding: Annotated[
        bool, Option("--every-binding", help="Give a hit once for each way to choose its named nodes.")
    ] = False,
    whole_sentence: Annotated[
        bool, Option("--whole-sentence", help="With -o or --trees, give the sentence that a hit is in.")
    ] = False,
    limit: Annotated[
        int | None,
        Option(metavar="N", min=0, help=f"At most this many; 0 for all.  [default: {SHOWN} shown, 500 on a page]"),
    ] = None,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write .csv, .parquet, .html, .mrg or .conllu instead; of counts and rates, also .png, .svg or .pdf.",
        ),
    ] = None,
    fields: Fields = None,
    metadata: Metadata = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    jobs: Jobs = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Match on this Dask cluster.")] = None,
) -> None:
    """Find trees by a Tregex, Grew or CorpusSearch query.

    For instance: enrich query '@NP < (@PP=pp < IN)' corpus/ --by pp_head

    On dependencies: enrich query 'pattern { V -[obj]-> O }' corpus.conllu --by O.upos
    """
    from enrich.exploring import hits
    from enrich.exploring.patterns import is_lexicon, needs_dependencies, read_pattern
    from enrich.exploring.query import find
    from enrich.exploring.tables.wanted import ENDINGS, Wanted
    from enrich.exploring.view import View

    wanted = Wanted.of(by, rates, association, unit)
    ending = output.suffix.lower() if output else ""
    if output:
        choose("ending", ending, ENDINGS if wanted else (".csv", ".parquet", ".mrg", ".html", ".conllu"))
    if count and wanted:
        raise EnrichError(f"give --count or {'--by' if by else '--rates'}, not both.")
    if trees and (rates or association):
        raise EnrichError("--trees shows hits, and --rates and --association give a table. Give one of them.")
    if whole_sentence and (wanted or not (output or (trees and not count))):
        raise EnrichError("--whole-sentence needs hits to be written with -o, or shown with --trees.")
    asked = read_pattern(pattern, encoding)
    needed_by = needs_dependencies(asked)
    if ending == (".mrg" if needed_by else ".conllu"):
        raise EnrichError("the hits of a Grew request are written as .conllu, and those among phrases as .mrg.")
    source = open_input(paths, encoding, [output], skip_bad=skip_bad, fields=fields, metadata=metadata)
    most = {"": SHOWN, ".html": hits.ON_PAGE}.get(ending) if limit is None else limit
    view = View(source._sentences.as_dependencies(needed_by) if needed_by else source._sentences, keep=False)
    as_lexicon = is_lexicon(asked) and not (wanted or count or trees or whole_sentence or ending in (".mrg", ".html"))
    found = hits.Counted(find(view, asked, jobs, every_binding, scheduler), None if wanted or as_lexicon else most)
    if as_lexicon:
        _give_lexicon(found, output, limit)
    elif wanted:
        made = wanted.make(found, limit)
        by_names = any(column.rpartition("_")[0] in asked.names for column in wanted.by)
        if by_names and not (every_binding or needed_by):
            log.info("each hit counts once, by the first nodes that fit its names. --every-binding counts them all.")
        if output:
            made.save(output, pattern)
        else:
            _print_table(made)
    elif output:
        hits.write_hits(found, output, pattern, whole_sentence)
    elif count:
        for _ in found:
            pass
    elif trees:
        _print_trees(found, whole_sentence)
    else:
        _print_concordance(found)
    save_skipped(source, output or Path())
    if count:
        print(found.total)
    else:
        cut = f"; the first {found.given:,} given (--limit 0 gives all)" if found.given < found.total else ""
        log.info("%s%s.", plural(found.total, "binding" if every_binding else "hit"), cut)


def _give_lexicon(found: Iterable["Found"], output: Path | None, limit: int | None) -> None:
    from enrich.exploring.hits import write_tables
    from enrich.exploring.lexicon import lexicon_lines, lexicon_table

    table = lexicon_table(found)
    if output:
        write_tables([table.slice(0, limit or None)], output)
    else:
        for line in islice(lexicon_lines(table), limit or None):
            print(line)


def _print_table(made: "Tabled") -> None:
    """The heading of plain counts goes to standard error, so that programs read only counts."""
    from enrich.exploring.tables.printing import lines_of

    heading, *rows = lines_of(made)
    print(heading, file=sys.stderr if made.is_plain else sys.stdout, flush=True)
    for row in rows:
        print(row)
    sys.stdout.flush()


def _places(found: "Found") -> list[dict[str, object]]:
    columns = {name: column.to_pylist() for name, column in (found.places() | {"label": found.labels()}).items()}
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _print_trees(hits: Iterable["Found"], whole_sentence: bool) -> None:
    for found in filter(len, hits):
        for row, remark, tree in zip(_places(found), found.remarks(), found.as_text(whole_sentence), strict=True):
            print(f"{place_of(row)}{remark}\n{tree}\n")


def _print_concordance(hits: Iterable["Found"]) -> None:
    for found in filter(len, hits):
        rows = _places(found)
        for row, (left, text, right) in zip(rows, found.in_context(), strict=True):
            row.update(left=left, text=text, right=right)
        for line, remark in zip(concordance_lines(rows), found.remarks(), strict=True):
            print(f"{line}{remark}")
