"""A finished run, as it lies on disk."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from enrich.job.folders import open_folder
from induction.grammar import Grammar
from induction.grammar_xml import read_grammar
from solvers.registry import SOLVERS
from treebank.files import PathLike
from treebank.memo import Memo, lazy
from treebank.sentence import Sentence

if TYPE_CHECKING:
    import pandas as pd


class RunFolder:
    """`tables` are read when first used."""

    def __init__(self, path: PathLike) -> None:
        manifest = open_folder(path, "run")
        self.summary: dict[str, Any] = manifest["summary"]
        self.path = Path(path).absolute()
        self.tables: Memo[str, pd.DataFrame] = Memo(self._read)
        self._files: list[str] = manifest["files"]

    def _read(self, name: str) -> "pd.DataFrame":
        from reports.spreadsheet import read_table

        parts = [file for file in self._files if file.startswith(f"tables/{name}/") and file.endswith(".parquet")]
        return read_table(*(self.path / file for file in parts or [f"tables/{name}.parquet"]))

    @lazy
    def grammar(self) -> Grammar:
        return read_grammar(self.path / "grammar.xml", SOLVERS)


def as_sentences(rows: "pd.DataFrame") -> Iterator[Sentence]:
    """From rows of the sentences table."""
    for file, number, line, tree in rows[["file", "sentence", "line", "tree"]].itertuples(index=False, name=None):
        yield Sentence(file, number, line, 1, tree, file)
