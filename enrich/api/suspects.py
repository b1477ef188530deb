"""`enrich.suspects`."""

import gc
from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from enrich.api.trees import Trees, read
from enrich.job import progress
from enrich.job.gc_tuning import rare_collection
from enrich.job.plan import Inducer, InductionOptions
from enrich.job.threads import count_jobs
from treebank.errors import EnrichError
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
