"""A finished run, and its tables."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from enrich.folders import open_folder
from enrich.grammars import Grammar
from enrich.trees import Tree
from treebank.errors import EnrichError, plural
from treebank.granularity import choose
from treebank.sources import PathLike

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from reports.statistics import RunTables


class Run:
    """A finished run. Its tables are DataFrames, read when first used; docs/formats.md has their columns."""

    def __init__(self, path: PathLike) -> None:
        manifest = open_folder(path, "run")
        self.summary: dict[str, Any] = manifest["summary"]
        self._files: list[str] = manifest["files"]
        self.path = Path(path).absolute()

    def _table(self, name: str) -> "pd.DataFrame":
        from reports.spreadsheet import read_table

        parts = [file for file in self._files if file.startswith(f"tables/{name}/") and file.endswith(".parquet")]
        return read_table(*(self.path / file for file in parts or [f"tables/{name}.parquet"]))

    @cached_property
    def properties(self) -> "pd.DataFrame":
        return self._table("properties")

    @cached_property
    def rules(self) -> "pd.DataFrame":
        return self._table("rules")

    @cached_property
    def categories(self) -> "pd.DataFrame":
        return self._table("categories")

    @cached_property
    def phrases(self) -> "pd.DataFrame":
        return self._table("phrases")

    @cached_property
    def violations(self) -> "pd.DataFrame":
        return self._table("violations")

    @cached_property
    def sentences(self) -> "pd.DataFrame":
        return self._table("sentences")

    @cached_property
    def grammar(self) -> Grammar:
        return Grammar.load(self.path)

    def tree(self, file: str, sentence: int) -> Tree:
        """The tree that a table's `file` and `sentence` columns point to."""
        rows = self.sentences[(self.sentences["file"] == file) & (self.sentences["sentence"] == sentence)]
        if rows.empty:
            raise EnrichError(f"this run has no sentence {sentence} in {file}.")
        tree = Tree.parse(rows["tree"].iloc[0])
        tree.origin = file, int(sentence), int(rows["line"].iloc[0])
        return tree

    def search(
        self,
        *,
        category: str | None = None,
        property: str | None = None,
        verdict: str | None = None,
        rule: str | int | None = None,
        word: str | None = None,
        score: str | None = None,
        file: str | None = None,
        limit: int | None = None,
    ) -> "pd.DataFrame":
        """The phrases that meet every condition, in their context. The conditions are those of `enrich search`."""
        from enrich.searching import Query, find, in_context

        found = find(self, Query(category, property, verdict, rule, word, score, file))
        return in_context(self, found.head(limit) if limit else found)

    def _tables(self) -> "RunTables":
        from reports.statistics import RunTables

        return RunTables(self.properties, self.rules, self.categories)

    def table(self, name: str) -> "pd.DataFrame":
        """One of: phrases-by-category, properties-by-category, totals, satisfaction, strong-properties."""
        from reports.statistics import SUMMARIES

        choose("table", name, tuple(SUMMARIES))
        return SUMMARIES[name][1](self._tables())

    def latex(self, table: "str | pd.DataFrame") -> str:
        """A table of the report, by name, or any DataFrame, as a LaTeX tabular."""
        from reports.latex import to_latex

        return to_latex(self.table(table) if isinstance(table, str) else table)

    def figure(self, name: str, category: str | None = None) -> "Figure":
        """A matplotlib figure: categories, types; or, for a category, properties, word-order."""
        from reports.figures import FIGURES, draw

        choose("figure", name, tuple(FIGURES))
        if category is not None:
            choose("category", category, tuple(self.categories["category"]))
        return draw(name, self._tables(), category)

    def __repr__(self) -> str:
        sizes = plural(self.summary["sentences"], "sentence"), plural(self.summary["phrases"], "phrase")
        return f"<Run: {', '.join(sizes)}, {self.summary['violating_phrases']:,} with violations>"


def load(path: PathLike) -> Run:
    """Open the folder that `run` or `enrich run` wrote."""
    return Run(path)
