"""`enrich apply` and `diff`."""

from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

import enrich
from enrich.cli.console import progress_bars
from enrich.cli.options import (
    Encoding,
    SkipBad,
    open_input,
)
from treebank.errors import log, plural

app = Typer()


@app.command()
def apply(
    marked: Annotated[Path, Argument(metavar="LIST", help="A list of suspects with an x in some rows' apply column.")],
    dry_run: Annotated[bool, Option("--dry-run", help="Change nothing, and print a unified diff.")] = False,
    folder: Annotated[
        Path | None, Option("--in", metavar="DIR", help="The treebank's folder, if the list does not lead there.")
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Make the marked repairs in the treebank's own files.

    Nothing else in them changes, and a copy of each as it was is kept beside the list. A row is skipped if its
    tree has changed since, if it clashes with another, or if it would make a cycle or a second root.
    """
    from enrich.cleaning.mending import ALREADY_MADE

    table = enrich.apply(marked, dry_run=dry_run, folder=folder, encoding=encoding)
    made = int((table["status"] != "skipped").sum())
    before = int((table["reason"] == ALREADY_MADE).sum())
    already = f"{before:,} already made; " if before else ""
    counts = f"{plural(made, 'repair')}; {already}{len(table) - made - before:,} skipped."
    if table.empty:
        log.warning("%s: no row has an x in its apply column, so nothing was changed.", marked)
    elif dry_run:
        print(table.attrs["diff"], end="")
        log.info("would make %s", counts)
    else:
        print(f"Made {counts}", *[f"The files as they were are in {table.attrs['backup']}."] * bool(made))


@app.command()
def diff(
    old: Annotated[Path, Argument(metavar="OLD", help="A treebank file or folder.")],
    new: Annotated[Path, Argument(metavar="NEW", help="A later version, or another annotator's.")],
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write all changes, a summary, a page and rules.")
    ] = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Show what changed between two versions of a treebank."""
    from enrich.cleaning.diff import SCRIPT, summarize

    versions = [open_input(path, encoding, [output], skip_bad=skip_bad) for path in (old, new)]
    with progress_bars():
        table = enrich.diff(versions[0], versions[1], output)
    scores = {name: "n/a" if value is None else f"{value:.2f}%" for name, value in table.attrs.items()}
    print(f"{plural(table.attrs['paired_sentences'], 'sentence')} in both, {scores['identical_sentences']} unchanged.")
    if "uas" in scores:
        print(f"Agreement: {scores['uas']} UAS, {scores['las']} LAS, {scores['tag_agreement']} on UPOS.")
        _print_words(table.attrs)
    else:
        print(f"Agreement: {scores['bracket_f1']} F1 on labelled brackets, {scores['tag_agreement']} on tags.")
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in table["kind"].value_counts().items())
    print(f"{plural(len(table), 'change')}{': ' if kinds else ''}{kinds}.")
    for row in summarize(table).head(8).to_dict("records"):
        print(f"{row['count']:>7,}  {row['kind']}: {row['old'] or 'nothing'} → {row['new'] or 'nothing'}")
    if output:
        print(f"Wrote {output}, {output.with_suffix(f'.summary{output.suffix}')} and {output.with_suffix('.html')}.")
    if output and (rules := table.attrs.get("rules")):
        explained = plural(table.attrs["explained_by_rules"], "correction")
        script = output.with_suffix(SCRIPT)
        print(f"{script} has {plural(rules, 'rule')} for `enrich rewrite`, which would make {explained}.")
    elif output and len(table) and "uas" not in scores:
        print("No script of rules was written: no rule explains enough of the corrections.")


def _print_words(counts: Mapping[Hashable, Any]) -> None:
    corrected = f"{counts['corrected_words']:,} of {plural(counts['scored_words'], 'word')}"
    print(f"{corrected} got another head, universal relation or UPOS.")
    if counts["unscored_words"] or counts["unscored_new_words"]:
        left_out = (
            f"{plural(counts['unscored_words'], 'old word')} and {plural(counts['unscored_new_words'], 'new one')}"
        )
        print(f"Not scored: {left_out}, in sentences that the other version lacks.")
