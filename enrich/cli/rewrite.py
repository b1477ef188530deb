"""`enrich rewrite`."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

from enrich.api.rewriting import Row, run_rewrite
from enrich.cli.console import progress_bars
from enrich.cli.options import Encoding, Paths, SkipBad, guard_input, open_input
from treebank.errors import plural

app = Typer()
PROPERTIES_SHOWN = 8


@app.command()
def rewrite(
    script: Annotated[
        str,
        Argument(
            metavar="SCRIPT",
            help="A Tsurgeon script, a CorpusSearch revision or coding query; or, with --do, a Tregex pattern.",
        ),
    ],
    paths: Paths,
    do: Annotated[
        list[str] | None, Option(metavar="OPERATION", help="A Tsurgeon operation for the pattern. May be repeated.")
    ] = None,
    then: Annotated[list[Path] | None, Option(metavar="SCRIPT", help="Run this afterwards. May be repeated.")] = None,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE_OR_DIR", help="Write the trees here, and leave yours alone.")
    ] = None,
    in_place: Annotated[bool, Option("--in-place", help="Change your own files, after a backup.")] = False,
    page: Annotated[Path | None, Option(metavar="FILE", help="Draw the trees side by side in this HTML file.")] = None,
    grammar: Annotated[
        Path | None, Option(metavar="FILE", help="Judge the change by this grammar.xml.  [default: the treebank's own]")
    ] = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Change trees by rule: Tsurgeon, or CorpusSearch revisions.

    Without -o or --in-place nothing is written: it prints a diff, and the effects on words and properties.
    For instance: enrich rewrite 'IN=t > @SBAR' corpus/ --do 'relabel t COMP'
    """
    source = open_input(paths, encoding, [page], skip_bad=skip_bad)
    for written in (page, Path(output) if output else None):
        guard_input(written, Path(script) if not do else None, grammar, *then or ())
    is_trial = output is None and not in_place
    with progress_bars():
        rows, summary = run_rewrite(script, source, output, then or (), do or (), in_place, page, grammar, is_trial)
    sys.stdout.write(summary["diff"])
    lines = [*_rules(rows), *_effects(summary), _outcome(summary, output, is_trial)]
    print("\n".join(lines), file=sys.stderr if is_trial else sys.stdout)  # so that a diff can be piped


def _rules(rows: list[Row]) -> list[str]:
    lines = []
    for name, changes, trees, refused in rows:
        more = f"; {refused:,} refused" if refused else ""
        lines.append(f"{name}: {plural(changes, 'change')} in {plural(trees, 'tree')}{more}")
    return lines


def _effects(summary: dict[str, Any]) -> list[str]:
    words = ", ".join(f"{summary[f'words_{what}']:,} {what}" for what in ("added", "lost", "moved"))
    lines = [f"Changed: {summary['changed_trees']:,} of {plural(summary['trees'], 'tree')}. Words: {words}."]
    titles = {"violated": "Newly violated", "mended": "Mended", "new_categories": "Categories that the grammar lacks"}
    for key, title in titles.items():
        listed = [f"{count:>8,}  {name}" for name, count in summary[key].items()]
        rest = [f"{'':10}and {len(listed) - PROPERTIES_SHOWN:,} more"] if len(listed) > PROPERTIES_SHOWN else []
        lines += [f"{title}:", *listed[:PROPERTIES_SHOWN], *rest] if listed else []
    if summary["changed_trees"] and not summary["violated"]:
        lines.append("No property is newly violated.")
    if summary["left_out"]:
        trees = plural(summary["left_out"], "tree")
        lines.append(f"Left out of what -o writes: {trees} without a hit. To keep them, add `copy_corpus: t`.")
    return lines


def _outcome(summary: dict[str, Any], output: str | None, is_trial: bool) -> str:
    if is_trial:
        return "Nothing was written. To make the change, give -o or --in-place."
    if output:
        return f"Wrote {plural(len(summary['written']), 'file')} to {output}."
    backup = f" The old versions are in {summary['backup']}." if summary["backup"] else ""
    return f"Changed {plural(len(summary['written']), 'file')}.{backup}"
