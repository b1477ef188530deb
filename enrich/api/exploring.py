"""Questions to a treebank or to finished runs."""

from dataclasses import replace
from typing import TYPE_CHECKING

from enrich.api.runs import Run
from enrich.api.trees import Trees, read
from enrich.job.folders import output_folder
from induction.grammar import RuleMaker
from treebank.errors import EnrichError
from treebank.files import PathLike

if TYPE_CHECKING:
    import pandas as pd

    from reports.comparison import Side


def query(pattern: PathLike, source: Trees) -> "pd.DataFrame":
    """The hits of a Tregex pattern or a CorpusSearch file. For several queries, `read(source).query` is quicker."""
    return read(source).query(pattern)


def compare(
    a: Run | PathLike, b: Run | PathLike, out: PathLike | None = None, *, min_confidence: float | None = None
) -> "pd.DataFrame":
    """The properties gained, lost or shifted from run `a`'s trees to run `b`'s, the largest effects first.

    `min_confidence` replaces the runs' own, so that tendencies can be compared as well as rules.
    With `out`, the table and a page are written to that folder.
    """
    import pyarrow as pa

    from reports.comparison import compare_sides
    from reports.latex import to_latex
    from reports.pages import render_page
    from reports.spreadsheet import versioned, write_table

    runs = [run if isinstance(run, Run) else Run(run) for run in (a, b)]
    sides = [_side(run, min_confidence) for run in runs]
    settings = [side.grammar.settings for side in sides]
    if len({(each.granularity.level, frozenset(each.granularity.keep), each.drop_empty) for each in settings}) > 1:
        raise EnrichError("these runs differ in --granularity, --keep or --drop-empty. Repeat one with the other's.")
    table = compare_sides(*sides)
    if out is not None:
        with output_folder(out, "comparison") as (folder, summary):
            names = [run.path.resolve().name for run in runs]
            summary |= {"a": names[0], "b": names[1], "significant": int(table["significant"].sum())}
            write_table(folder, "comparison", versioned(pa.Table.from_pandas(table, preserve_index=False)))
            columns = ["category", "property", "change", "confidence_a", "confidence_b", "effect", "q"]
            (folder / "comparison.tex").write_bytes(to_latex(table[table["significant"]][columns]).encode())
            page = render_page(
                "comparison.html",
                frame=table,
                names=names,
                summaries=[run.summary for run in runs],
                thresholds=[each.min_confidence for each in settings],
            )
            (folder / "comparison.html").write_bytes(page.encode())
    return table


def _side(run: Run, min_confidence: float | None) -> "Side":
    from reports.comparison import Side
    from reports.tables import read_features

    grammar = run.grammar._data
    if min_confidence is not None:
        grammar = replace(grammar, settings=replace(grammar.settings, min_confidence=min_confidence))
    maker = RuleMaker(grammar)
    rules = {}
    for category, children, features, count in run.rules[["category", "children", "features", "count"]].itertuples(
        index=False, name=None
    ):
        rule = maker.from_categories(category, tuple(filter(None, children.split(" "))))
        rules[rule._replace(features=read_features(features))] = count
    return Side(grammar, rules)
