"""A finished run, and its tables."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from enrich.api.grammars import Grammar
from enrich.api.trees import Tree, Treebank, read
from enrich.job.run_folder import RunFolder
from treebank.errors import EnrichError, choose, plural
from treebank.files import PathLike

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from reports.summaries import RunTables


class Run:
    """A finished run. Its tables are DataFrames, read when first used; docs/formats.md has their columns."""

    def __init__(self, path: PathLike) -> None:
        self._folder = RunFolder(path)
        self.summary: dict[str, Any] = self._folder.summary
        self.path = self._folder.path

    @cached_property
    def properties(self) -> "pd.DataFrame":
        return self._folder.tables["properties"]

    @cached_property
    def rules(self) -> "pd.DataFrame":
        return self._folder.tables["rules"]

    @cached_property
    def categories(self) -> "pd.DataFrame":
        return self._folder.tables["categories"]

    @cached_property
    def phrases(self) -> "pd.DataFrame":
        return self._folder.tables["phrases"]

    @cached_property
    def violations(self) -> "pd.DataFrame":
        return self._folder.tables["violations"]

    @cached_property
    def sentences(self) -> "pd.DataFrame":
        return self._folder.tables["sentences"]

    @cached_property
    def fields(self) -> "pd.DataFrame":
        """A row for each sentence. `table.merge(run.fields, on=["file", "sentence"])` joins them to any table."""
        return self._folder.fields

    @cached_property
    def grammar(self) -> Grammar:
        return Grammar(self._folder.grammar)

    def tree(self, file: str, sentence: int) -> Tree:
        """The tree that a table's `file` and `sentence` columns point to."""
        if (file, sentence) not in self._folder.sentences:
            raise EnrichError(f"this run has no sentence {sentence} in {file}.")
        return Tree._read(self._folder.sentences[file, sentence])

    def search(
        self,
        *,
        category: str | None = None,
        property: str | None = None,
        verdict: str | None = None,
        rule: str | int | None = None,
        word: str | Iterable[str] | None = None,
        score: str | None = None,
        file: str | None = None,
        limit: int | None = None,
    ) -> "pd.DataFrame":
        """The phrases that meet every condition, in their context. The conditions are those of `enrich search`."""
        from enrich.exploring.concordance import in_context
        from enrich.exploring.search import Query, find

        words = (word,) if isinstance(word, str) else tuple(word or ())
        found = find(self._folder, Query(category, property, verdict, rule, words, score, file))
        return in_context(self._folder, found.head(limit) if limit else found)

    @cached_property
    def _treebank(self) -> Treebank:
        return read(self.path)

    def query(
        self,
        pattern: PathLike,
        *,
        every_binding: bool = False,
        whole_sentence: bool = False,
        by: str | Iterable[str] | None = None,
        rates: bool = False,
        association: bool = False,
        unit: str | None = None,
        out: PathLike | None = None,
    ) -> "pd.DataFrame":
        """As `Treebank.query`. Categories, heads and verdicts are this run's."""
        return self._treebank.query(
            pattern,
            every_binding=every_binding,
            whole_sentence=whole_sentence,
            by=by,
            rates=rates,
            association=association,
            unit=unit,
            out=out,
        )

    def _tables(self) -> "RunTables":
        from reports.summaries import RunTables

        return RunTables(self.properties, self.rules, self.categories)

    def table(self, name: str) -> "pd.DataFrame":
        """One of: phrases-by-category, properties-by-category, totals, satisfaction, strong-properties."""
        from reports.summaries import SUMMARIES

        choose("table", name, tuple(SUMMARIES))
        return SUMMARIES[name][1](self._tables())

    def latex(self, table: "str | pd.DataFrame") -> str:
        """A table of the report, by name, or any DataFrame, as a LaTeX tabular."""
        from reports.latex import to_latex

        return to_latex(self.table(table) if isinstance(table, str) else table)

    def figure(self, name: str, category: str | None = None) -> "Figure":
        """A matplotlib figure: categories, types; or, for a category, properties, word-order."""
        from reports.figures.run import FIGURES, draw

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
