"""Runs as users meet them: enrich a treebank, and open the result."""

import shutil
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from enrich.counting import count_corpus
from enrich.folders import open_folder, output_folder
from enrich.grammars import Grammar, Inducer, InductionOptions, count_jobs
from enrich.parallel import rare_collection
from enrich.trees import Tree, Treebank, Trees, read
from treebank.corpus import skipped_text
from treebank.errors import EnrichError, log, plural
from treebank.granularity import choose
from treebank.sentence import Sentence
from treebank.sources import PathLike

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from reports.statistics import RunTables


class Run:
    """A finished run. Its tables are DataFrames, read when first used; docs/formats.md has their columns."""

    def __init__(self, path: PathLike) -> None:
        self.summary: dict[str, Any] = open_folder(path, "run")["summary"]
        self.path = Path(path).absolute()

    def _table(self, name: str) -> "pd.DataFrame":
        from reports.spreadsheet import read_table

        return read_table(self.path / "tables" / f"{name}.parquet")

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


@dataclass(frozen=True)
class _Stretch:
    """Part of a corpus that, like the whole, can be read more than once."""

    sentences: Iterable[Sentence]
    start: int
    stop: int | None

    def __iter__(self) -> Iterator[Sentence]:
        return islice(self.sentences, self.start, self.stop)


@rare_collection()
def run(
    source: Trees,
    out: PathLike | None = None,
    *,
    train: Trees | None = None,
    train_share: float | None = None,
    grammar: Grammar | PathLike | None = None,
    strong_only: bool = False,
    inline: bool = False,
    report: bool | None = None,
    jobs: int | None = 1,
    **options: Unpack[InductionOptions],
) -> Run:
    """Enrich a treebank, as `enrich run` does, and return the result.

    The grammar is `grammar`; or it is induced, with the options of `induce`, from `train`, from the first
    `train_share` of the sentences (the rest is then enriched), or else from `source` itself.
    Without `out`, the files live in a temporary folder as long as the result does, and by default no
    report is written. `jobs=None` uses every core.
    """
    from enrich.job import Job, write_run

    if sum(given is not None for given in (train, train_share, grammar)) > 1:
        raise EnrichError("give only one of --train, --train-share and --grammar.")
    if grammar is not None and options:
        option = next(iter(options)).replace("_", "-")
        raise EnrichError(f"--{option} cannot be used with --grammar, which brings its own settings.")
    inducer, jobs = Inducer(options), count_jobs(jobs)
    given = None if grammar is None else (grammar if isinstance(grammar, Grammar) else Grammar.load(grammar))._data
    drop_empty = (given.settings if given else inducer.settings).drop_empty
    treebanks = [read(source), *([] if train is None else [read(train)])]
    scratch = Path(tempfile.mkdtemp(prefix="enrich-")) if out is None else None
    target = scratch / "run" if scratch else Path(out or "")
    try:
        with output_folder(target, "run") as (folder, summary):
            sentences, training = _divide(treebanks, train_share)
            counts = count_corpus(sentences, drop_empty, jobs, "Counting rules")
            trained = (
                counts if training is None else count_corpus(training, drop_empty, jobs, "Counting training rules")
            )
            if not counts.sentences:
                log.warning("the input holds no trees.")
            elif not trained.shapes:
                log.warning("the training trees hold no phrases, so the grammar is empty.")
            skipped = [entry for treebank in treebanks for entry in treebank.skipped]
            if skipped:
                (folder / "skipped.txt").write_bytes(skipped_text(skipped).encode())
            summary |= {"skipped": len(skipped), "self_trained": training is None and given is None}
            with_report = out is not None if report is None else report
            job = Job(
                sentences,
                counts,
                given or inducer(trained),
                None if given else trained,
                strong_only,
                inline,
                with_report,
                jobs,
            )
            write_run(job, folder, summary)
        result = Run(target)
    except BaseException:
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
        raise
    if scratch:
        weakref.finalize(result, shutil.rmtree, scratch, ignore_errors=True)
    if summary["self_trained"] and summary["min_confidence"] == 1 and summary["min_rule_count"] == 1:
        log.warning(
            "--min-confidence 1 gives a strict grammar, which its own training trees can never violate. "
            "To see violations, lower it, or use --train or --train-share."
        )
    return result


def _divide(treebanks: list[Treebank], share: float | None) -> tuple[Iterable[Sentence], Iterable[Sentence] | None]:
    """The sentences to enrich, and those to train on if they are others."""
    sentences = treebanks[0]._sentences
    if share is None:
        return sentences, treebanks[1]._sentences if len(treebanks) > 1 else None
    if not 0 < share < 1:
        raise EnrichError(f"--train-share lies between 0 and 1, such as 0.5; not {share}.")
    total = sum(1 for _ in sentences)
    cut = int(total * Fraction(str(share)))
    if not cut:
        raise EnrichError(f"--train-share {share} of {plural(total, 'sentence')} leaves nothing to train on.")
    return _Stretch(sentences, cut, None), _Stretch(sentences, 0, cut)
