"""A finished run, as it lies on disk."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from enrich.job.folders import open_folder
from induction.grammar import Grammar, Rule, RuleMaker, Settings
from induction.grammar_xml import read_grammar, read_settings
from solvers.registry import SOLVERS
from treebank.files import PathLike
from treebank.formats.decoding import read_lines
from treebank.formats.stored_run import read_run, table_files
from treebank.formats.usage import with_dialect
from treebank.memo import Memo, lazy
from treebank.sentence import Sentence
from treebank.tagsets.heads import HeadTable, read_heads

if TYPE_CHECKING:
    import pandas as pd

HEADS = "heads.txt"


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

        files = table_files(self._files, name) or [f"tables/{name}.parquet"]
        return read_table(*(self.path / file for file in files))

    @lazy
    def grammar(self) -> Grammar:
        return read_grammar(self.path / "grammar.xml", SOLVERS)

    @lazy
    def settings(self) -> Settings:
        return read_settings(self.path / "grammar.xml")

    def rules(self) -> list[Rule]:
        """In the order of the rules table."""
        from reports.tables import read_features, read_seen

        table = self.tables["rules"]
        needs_heads = any(SOLVERS[name].needs_heads for name in self.settings.types if name in SOLVERS)
        maker = RuleMaker(self.grammar if needs_heads else Grammar(self.settings))
        rules = []
        for category, children, features in zip(
            *(table[name].tolist() for name in ("category", "children", "features")), strict=True
        ):
            rule = maker.from_categories(category, tuple(filter(None, children.split(" "))))
            rules.append(rule._replace(features=read_features(features)) if features else rule)
        if "seen" not in table:  # as in the first release
            return rules
        more = zip(rules, table["lemma"].tolist(), table["seen"].tolist(), strict=True)
        return [
            rule._replace(lemma=lemma, seen=read_seen(seen)) if lemma or seen else rule for rule, lemma, seen in more
        ]

    @lazy
    def fields(self) -> "pd.DataFrame":
        if table_files(self._files, "fields"):
            return self.tables["fields"]
        return self.tables["sentences"][["file", "sentence"]]

    @lazy
    def heads(self) -> HeadTable:
        """Empty for a run of the first release."""
        lines = list(read_lines(self.path / HEADS)) if HEADS in self._files else []
        return read_heads(lines, str(self.path / HEADS)) if len(lines) > 1 else {}

    @lazy
    def sentences(self) -> dict[tuple[str, int], Sentence]:
        """By the `file` and `sentence` columns of the tables."""
        found: dict[tuple[str, int], Sentence] = {}
        for sentence in with_dialect(read_run(self.path), of_run=True):
            found.setdefault((sentence.file, sentence.number), sentence)
        return found
