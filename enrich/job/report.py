"""The last step of a run: its report, figures and LaTeX tables."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from enrich.job.judging import JudgedRules
from enrich.job.second_pass import Part
from enrich.job.second_process import SecondProcess
from induction.counts import ShapeCounts
from induction.grammar import Grammar
from reports.examples import Examples
from reports.fields import FieldLayout
from reports.frames import Frames, lexicon
from reports.orders import Orders
from reports.spreadsheet import write_table
from reports.tables import granularity_table


def _draw(
    tables: Mapping[str, pa.Table], counts: ShapeCounts, grammar: Grammar, induced: bool
) -> tuple[pa.Table, dict[str, bytes]]:
    """The table of grammar sizes, and the figures."""
    from reports.figures.run import figure_files
    from reports.summaries import RunTables

    granularity = granularity_table(counts, grammar, induced)
    return granularity, figure_files(RunTables.of(tables), granularity.to_pandas())


class Reporter:
    """The figures need no sentence, so `painter` draws them while the second pass runs.

    `counts` are those that the grammar was induced from if `induced`, else those of the enriched trees.
    """

    def __init__(self, rules: JudgedRules, counts: ShapeCounts, induced: bool, painter: SecondProcess) -> None:
        self._rules = rules
        self._drawn = painter.begin(_draw, rules.tables, counts, rules.judge.grammar, induced)

    def write(self, folder: Path, summary: Mapping[str, Any], gathered: Part, fields: FieldLayout) -> None:
        from reports.latex import to_latex
        from reports.pages.browser_data import pack
        from reports.pages.overview import Overview
        from reports.pages.report import report_html
        from reports.summaries import SUMMARIES, RunTables

        rules, tables = self._rules, RunTables.of(self._rules.tables)
        summaries = {name: make(tables) for name, (_, make) in SUMMARIES.items()}
        examples, frames = gathered.examples or Examples.none(), gathered.frames or Frames()
        data = pack(rules.judge, rules.frequencies, rules.tally, examples, tables, lexicon(frames))
        overview = Overview(tables, gathered.orders or Orders(), fields, rules.judge.grammar)
        sizes, figures = self._drawn()
        write_table(folder / "tables", "granularity", sizes)
        granularity = sizes.to_pandas()
        for name, table in (summaries | {"granularity": granularity}).items():
            (folder / "tables" / f"{name}.tex").write_bytes(to_latex(table).encode())
        (folder / "figures").mkdir()
        for name, content in figures.items():
            (folder / "figures" / name).write_bytes(content)
        page = report_html(tables, overview, summaries, granularity, summary, figures, data)
        (folder / "report.html").write_bytes(page.encode())
