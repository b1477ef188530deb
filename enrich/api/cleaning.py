"""The cleaning loop: `suspects`, `apply` and `diff`."""

import gc
import os
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from enrich.api.trees import Trees, read
from enrich.job import progress
from enrich.job.gc_tuning import rare_collection
from enrich.job.plan import Inducer, InductionOptions
from enrich.job.threads import count_jobs
from treebank.errors import EnrichError, choose, log
from treebank.files import PathLike
from treebank.formats.corpus import Corpus, Listed
from treebank.sentence import Sentence

if TYPE_CHECKING:
    import pandas as pd

    from enrich.cleaning.history import Lessons
    from enrich.cleaning.ranking import Ranking

DEFAULTS: InductionOptions = {
    "granularity": "function",
    "min_confidence": 0.9,
    "min_support": 10,
    "types": "default,valency,government,agreement,coindex",
}


@rare_collection()
def suspects(
    source: Trees,
    out: PathLike | None = None,
    *,
    limit: int | None = 1_000,
    accepted: PathLike | None = None,
    jobs: int | None = 1,
    learn_from: Sequence[Trees] | None = None,
    checks: PathLike | None = None,
    **options: Unpack[InductionOptions],
) -> "pd.DataFrame":
    """The phrases most likely to be wrong, with reasons and a repair, as `enrich suspects` finds them.

    With `out`, the table is written there as CSV, and a review page beside it. Rows marked in the `accept`
    column of an earlier `out` are moved to NAME.accepted.csv and left out, as are those marked in `accepted`.
    Other marks, changed repairs and added columns are carried over, even beyond the `limit`.
    `learn_from` is an old and a corrected version of a treebank, and `checks` a file or folder of queries for errors.
    The options are those of `induce`, with defaults that suit this job.
    """
    from enrich.cleaning.listing import list_suspects
    from enrich.cleaning.ranking import Ranking
    from enrich.cleaning.review import Review
    from enrich.cleaning.survey import Survey
    from enrich.exploring.checks import failures, read_checks
    from enrich.exploring.view import View

    inducer, treebank = Inducer(DEFAULTS | options), read(source)
    count_jobs(jobs)
    if learn_from is not None and (isinstance(learn_from, str) or len(learn_from) != 2):
        raise EnrichError("learn_from takes two treebanks: the old version, and the corrected one.")
    queries = read_checks(Path(checks), getattr(treebank._sentences, "encoding", None)) if checks else []
    sentences = list(treebank._sentences)
    sources = treebank._sentences.sources if isinstance(treebank._sentences, Corpus) else []
    review = Review(None if out is None else Path(out), Path(accepted) if accepted else None, sources, sentences)
    failed = failures(View(Listed(sentences), keep=True), queries) if queries else {}
    lessons, ranking = _learn(learn_from, sentences, inducer) if learn_from else (None, None)
    gc.collect()
    ranking = ranking or Ranking(Survey(sentences, inducer))
    learned = lessons.scores(ranking, review.is_wrong) if lessons else None
    progress.report("Finding repairs")
    listed = list_suspects(ranking, learned, review.accepted, ranking.survey.phrases_at(failed), with_twins=not limit)
    chosen = list(islice(listed, max(limit, len(failed)) if limit else None))
    table = review.table(chosen, ranking)
    review.write(table, chosen, len(ranking.survey.table.phrases))
    return table


def _learn(
    versions: Sequence[Trees], sentences: list[Sentence], inducer: Inducer
) -> tuple["Lessons", "Ranking | None"]:
    """With the old version's ranking, if that is the treebank to be checked too."""
    from enrich.cleaning.diff import Diff
    from enrich.cleaning.history import Corrections, Lessons
    from enrich.cleaning.ranking import Ranking
    from enrich.cleaning.survey import Survey

    old = list(read(versions[0])._sentences)
    corrections = Corrections.of(Diff.of(old, read(versions[1])._sentences))
    ranking = Ranking(Survey(old, inducer))
    return Lessons(ranking, corrections), ranking if old == sentences else None


def apply(
    marked: PathLike, *, dry_run: bool = False, folder: PathLike | None = None, encoding: str | None = None
) -> "pd.DataFrame":
    """Make the repairs that have an x in the `apply` column of a list of suspects, in the treebank's own files.

    The result has a row for each, with its `status`: applied, or skipped for a `reason`. Its `attrs` hold the unified
    `diff`, and the folder with the `backup` of each file as it was. `folder` is where the files are now.
    If one of them cannot be written, none is changed.
    """
    import pandas as pd

    from enrich.cleaning.applying import NEEDED, Mending, backup_folder, find_file
    from enrich.cleaning.marks import read_list
    from treebank.editing.replacing import identity, obstacles, replace_files

    files: dict[tuple[int, int], Mending] = {}
    rows = []
    for row in (row for row in read_list(Path(marked), NEEDED, literal=("apply",)).rows if row.apply):
        reason, edit = "", ""
        try:
            path = find_file(row, Path(marked), Path(folder) if folder else None)
            if identity(path) not in files:
                files[identity(path)] = Mending(path, row.get("file"), encoding)
            edit = str(files[identity(path)].take(row))
        except EnrichError as error:
            reason = str(error).removesuffix(".")
            log.warning("%s: skipped (%s, sentence %s): %s.", row.place, row.get("file"), row.get("sentence"), reason)
        place = [row.get(name) for name in ("file", "sentence", "phrase", "repair")]
        rows.append((*place, "skipped" if reason else "would apply" if dry_run else "applied", reason, edit))
    table = pd.DataFrame(rows, columns=["file", "sentence", "phrase", "repair", "status", "reason", "edit"])
    table[["sentence", "phrase"]] = table[["sentence", "phrase"]].apply(pd.to_numeric, errors="coerce")
    changed = [each for each in files.values() if each.has_changes]
    replacements = [each.replacement() for each in changed]
    backup = backup_folder(Path(marked)) if changed and not dry_run else None
    if backup:
        replace_files(replacements, backup)
    else:
        for obstacle in obstacles(replacements):
            log.warning("%s Without --dry-run, no file would be changed.", obstacle)
    lines = (line for each in changed for line in each.diff(os.path.relpath(each.path)))
    table.attrs = {"diff": "".join(lines), "backup": str(backup) if backup else None}
    return table


@rare_collection()
def diff(old: Trees, new: Trees, out: PathLike | None = None) -> "pd.DataFrame":
    """What changed between two versions of a treebank, or two annotators: a row for each change.

    The table's `attrs` hold the agreement scores. With `out`, it is written there, with a summary and a page beside it.
    """
    from enrich.cleaning.diff import Diff

    if out is not None:
        choose("ending", Path(out).suffix.lower(), (".csv", ".parquet"))
    found = Diff.of(read(old)._sentences, read(new)._sentences)
    table = found.table()
    if out is not None:
        found.write(table, Path(out))
    table.attrs = dict(found.scores().items())
    return table
