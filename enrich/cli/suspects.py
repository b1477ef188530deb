"""`enrich suspects`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option, Typer

import enrich
from enrich.api.suspects import DEFAULTS
from enrich.cli.console import FINDINGS, progress_bars
from enrich.cli.options import (
    Encoding,
    Jobs,
    OutFile,
    Paths,
    SkipBad,
    induction_options,
    open_input,
    save_skipped,
)
from treebank.errors import log, plural
from treebank.tagsets.labels import HEAD

app = Typer()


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
    learn_from: Annotated[
        tuple[Path, Path] | None,
        Option(metavar="OLD NEW", help="Learn from the corrections between these."),
    ] = None,
    checks: Annotated[
        Path | None, Option(metavar="PATH", help="Your own errors: Tregex patterns, Grew requests, .q files.")
    ] = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
    jobs: Jobs = None,
    **options: Any,
) -> None:
    """Rank phrases, or dependents, by how likely they are wrong.

    Writes a CSV file, and a review page beside it. An x in a row's accept column keeps it out of later
    runs; one in its apply column marks the repair for `enrich apply`.
    """
    source = open_input(paths, encoding, [output], skip_bad=skip_bad)
    versions = [open_input(path, encoding, [output], skip_bad=skip_bad) for path in learn_from] if learn_from else None
    with progress_bars():
        table = enrich.suspects(
            source, output, limit=limit, accepted=accepted, jobs=jobs, learn_from=versions, checks=checks, **options
        )
    save_skipped(source, output)
    for row in table.head(3).to_dict("records"):
        advice = row["repair"] or row["violations"]
        what = f"“{row['text']}”" if HEAD in row["rule"].split() else row["rule"]
        print(f"{row['file']}:{row['line']}: score {row['score']:.1f}, {what}: {advice}")
    print(f"Wrote {plural(len(table), 'suspect')} to {output}, and the review page {output.with_suffix('.html')}.")
    if fail_above is not None and (above := int(((table["score"] > fail_above) | (table["check"] != "")).sum())):
        log.warning("%s above %s.", plural(above, "suspect scores", "suspects score"), fail_above)
        raise Exit(FINDINGS)
