"""The last step of a run: its report, figures and LaTeX tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from enrich.parallel import map_in_order
from induction.counts import ShapeCounts
from induction.grammar import Rule
from reports.browser_data import pack
from reports.examples import Examples
from reports.latex import to_latex
from reports.report import report_html
from reports.spreadsheet import read_table, schema, write_table
from reports.statistics import SUMMARIES, RunTables, granularity_effect
from solvers.judge import Judge

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Reporter:
    """`counts` are those that the grammar was induced from if `induced`, else those of the enriched trees."""

    folder: Path
    judge: Judge
    rules: Mapping[Rule, int]
    examples: Examples
    counts: ShapeCounts
    induced: bool

    def write(self, summary: Mapping[str, Any], jobs: int) -> None:
        (self.folder / "figures").mkdir()
        data, _ = map_in_order(self._task, ("data", "figures"), jobs)
        tables, granularity = self._tables(), read_table(self.folder / "tables" / "granularity.parquet")
        summaries = {name: make(tables) for name, (_, make) in SUMMARIES.items()}
        for name, table in (summaries | {"granularity": granularity}).items():
            (self.folder / "tables" / f"{name}.tex").write_bytes(to_latex(table).encode())
        figures = {path.stem: path.read_bytes() for path in (self.folder / "figures").glob("*.svg")}
        (self.folder / "report.html").write_bytes(report_html(tables, granularity, summary, figures, data).encode())

    def _tables(self) -> RunTables:
        names = ("properties", "rules", "categories")
        return RunTables(*(read_table(self.folder / "tables" / f"{name}.parquet") for name in names))

    def _task(self, task: str) -> str:
        """The work in two halves of about equal length."""
        from reports import figures

        tables = self._tables()
        if task == "figures":
            for name in figures.FIGURES:
                self._save(name, figures.draw(name, tables))
            return ""
        effect = granularity_effect(self.counts, self.judge.grammar, self.induced)
        layout = schema("granularity categories:int rules:int properties:int")
        write_table(
            self.folder / "tables", "granularity", pa.Table.from_pandas(effect, preserve_index=False).cast(layout)
        )
        self._save("granularity", figures.granularity(effect))
        return pack(self.judge, self.rules, self.examples, tables)

    def _save(self, name: str, figure: "Figure") -> None:
        from reports.figures import render

        for kind in ("png", "svg"):
            (self.folder / "figures" / f"{name}.{kind}").write_bytes(render(figure, kind))
            figure.set_layout_engine("none")  # laid out once, for both
