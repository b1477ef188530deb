"""Grammars as users meet them: save, load, and judge a tree."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import induction.grammar
from enrich.api.characterization import Characterization
from enrich.api.trees import Tree, as_tree, import_nltk
from induction.grammar_xml import grammar_text, read_grammar
from induction.pcfg import pcfg_lines
from solvers.judge import Judge
from solvers.registry import SOLVERS
from treebank.errors import EnrichError, plural
from treebank.files import PathLike, atomic_text

if TYPE_CHECKING:
    import pandas as pd

    from enrich.job.phrase_rules import PhraseRules


class Grammar:
    """A CFG and its properties. Made by `induce` or `Grammar.load`."""

    def __init__(self, data: induction.grammar.Grammar) -> None:
        self._data = data

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read a grammar.xml, or that of a run's folder."""
        file = Path(path)
        return cls(read_grammar(file / "grammar.xml" if file.is_dir() else file, SOLVERS))

    def save(self, path: PathLike) -> None:
        """Write grammar XML; or, if `path` ends in .pcfg, the CFG alone as `nltk.PCFG.fromstring` reads it."""
        as_cfg = Path(path).suffix.lower() == ".pcfg"
        if as_cfg:
            self._need_phrases("a CFG")
        with atomic_text(path) as file:
            file.write("\n".join([*pcfg_lines(self._data), ""]) if as_cfg else grammar_text(self._data))

    def _need_phrases(self, purpose: str) -> None:
        if self._data.settings.granularity.of_dependencies:
            raise EnrichError(f"this grammar is about dependency trees, and {purpose} needs one about phrases.")

    def to_nltk(self) -> Any:
        """The CFG as an `nltk.PCFG` whose terminals are tags."""
        self._need_phrases("a CFG")
        return import_nltk().PCFG.fromstring(list(pcfg_lines(self._data)))

    @property
    def properties(self) -> "pd.DataFrame":
        """One row per property, with its evidence."""
        from reports.tables import properties_table

        frame: pd.DataFrame = properties_table(dict.fromkeys(self._data.properties(), (0, 0))).to_pandas()
        return frame.drop(columns=["satisfied", "violated"])

    @property
    def rules(self) -> "pd.DataFrame":
        """The CFG: one row per rule, with its count and probability."""
        from reports.tables import cfg_table

        frame: pd.DataFrame = cfg_table(self._data).to_pandas()
        return frame

    @cached_property
    def _judge(self) -> Judge:
        return Judge(self._data)

    @cached_property
    def _reader(self) -> "PhraseRules":
        from enrich.job.phrase_rules import PhraseRules

        return PhraseRules(self._data)

    def characterize(self, tree: Tree | str | Any) -> Characterization:
        """Judge every phrase of one tree: ours, NLTK's, or bracket text."""
        self._need_phrases("judging a bracketed tree")
        return Characterization(as_tree(tree), self._judge, self._reader)

    def repair(self, category: str, children: str | Iterable[str], *, max_edits: int = 3) -> "pd.DataFrame":
        """The ways to make a rule satisfy the grammar with the fewest edits, the likeliest first."""
        from enrich.api import constraints

        rhs = list(filter(None, children.split(" ") if isinstance(children, str) else children))
        return constraints.repair(self._data, category, rhs, max_edits)

    def generate(self, category: str, *, max_length: int = 3, limit: int = 50_000) -> "pd.DataFrame":
        """The child sequences that a category's properties allow, marked attested or not."""
        from enrich.api import constraints

        return constraints.generate(self._data, category, max_length, limit)

    def check(self) -> "pd.DataFrame":
        """Categories that cannot be satisfied and children that cannot occur, each with a minimal conflict."""
        from enrich.api import constraints

        return constraints.check(self._data)

    def __repr__(self) -> str:
        categories = self._data.categories.values()
        sizes = (
            plural(len(categories), "category", "categories"),
            plural(sum(len(category.rules) for category in categories), "rule"),
            plural(sum(len(category.properties) for category in categories), "property", "properties"),
        )
        return f"<Grammar: {', '.join(sizes)}>"

    def _repr_html_(self) -> str:
        from reports.pages.templates import render_page

        return render_page("notebook-grammar.html", title=repr(self)[1:-1], categories=self._data.categories)
