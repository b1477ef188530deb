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
from treebank.errors import EnrichError, log
from treebank.files import PathLike
from treebank.formats.corpus import Corpus
from treebank.sentence import Sentence

if TYPE_CHECKING:
    import pandas as pd

    from enrich.cleaning.finder import Finder
    from enrich.cleaning.history import Lessons

TYPES_FOR_WORDS = "default,valency,government,agreement"
DEFAULTS: InductionOptions = {
    "granularity": "function",
    "min_confidence": 0.9,
    "min_support": 10,
    "types": f"{TYPES_FOR_WORDS},coindex",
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

    In dependency trees they are words, and the repair is another head, relation or tag.
    With `out`, the table is written there as CSV, and a review page beside it. Rows marked in the `accept`
    column of an earlier `out` are moved to NAME.accepted.csv and left out, as are those marked in `accepted`.
    Other marks, changed repairs and added columns are carried over, even beyond the `limit`.
    `learn_from` is an old and a corrected version of a treebank, and `checks` a file or folder of queries for errors.
    With `learn_from`, repairs follow the corrections, and `repair_group` names rows with one and the same change.
    The options are those of `induce`, with defaults that suit this job.
    """
    from enrich.api.team_checks import failed_phrases, failed_words
    from enrich.cleaning.listing import list_suspects
    from enrich.cleaning.phrase_finder import PhraseFinder
    from enrich.cleaning.review import Review
    from enrich.cleaning.words.converted import Converted
    from enrich.cleaning.words.survey import WordSurvey
    from enrich.exploring.checks import read_checks

    inducer, corpus = Inducer(DEFAULTS | options), read(source)._sentences
    count_jobs(jobs)
    if learn_from is not None and (isinstance(learn_from, str) or len(learn_from) != 2):
        raise EnrichError("learn_from takes two treebanks: the old version, and the corrected one.")
    queries = read_checks(Path(checks), getattr(corpus, "encoding", None)) if checks else []
    of_words = _inducer_for_words(options) if corpus.has_dependencies else None
    sentences = list(corpus.as_dependencies("suspects") if of_words else corpus)
    sources = corpus.sources if isinstance(corpus, Corpus) else []
    review = Review(None if out is None else Path(out), Path(accepted) if accepted else None, sources, sentences)
    failed = {} if of_words else failed_phrases(sentences, queries)
    lessons, finder = _learn(learn_from, sentences, of_words or inducer) if learn_from else (None, None)
    gc.collect()
    finder = finder or _finder(sentences, of_words or inducer)
    checked = finder.survey.phrases_at(failed)
    if isinstance(finder.survey, WordSurvey):
        converted = Converted(corpus, finder.survey)
        checked = failed_words(converted, finder.survey, queries)
        if review.names_phrases and not corpus.keeps_dependencies:
            review.take_over(converted, finder.survey)
    learned = lessons.scores(finder, review.is_wrong) if lessons else None
    progress.report("Finding repairs")
    if lessons and isinstance(finder, PhraseFinder):
        finder.follow(lessons.rules)
    listed = list_suspects(finder, learned, review.accepted, checked, with_twins=not limit)
    chosen = list(islice(listed, max(limit, len(checked)) if limit else None))
    table = review.table(chosen, finder)
    review.write(table, chosen, finder)
    return table


def _inducer_for_words(options: InductionOptions) -> Inducer | None:
    """None if an option has a meaning only for phrases."""
    try:
        return Inducer(DEFAULTS | InductionOptions(types=TYPES_FOR_WORDS) | options, dependencies=True)
    except EnrichError as error:
        log.warning("%s So the trees are converted to phrases, and `apply` cannot make the repairs.", error)
        return None


def _finder(sentences: list[Sentence], inducer: Inducer) -> "Finder":
    from enrich.cleaning.phrase_finder import PhraseFinder
    from enrich.cleaning.words.finder import WordFinder

    return (WordFinder if inducer.settings.granularity.of_dependencies else PhraseFinder)(sentences, inducer)


def _learn(versions: Sequence[Trees], sentences: list[Sentence], inducer: Inducer) -> tuple["Lessons", "Finder | None"]:
    """With the old version's finder, if that is the treebank to be checked too."""
    from enrich.cleaning.diff import Diff
    from enrich.cleaning.history import Corrections, Lessons

    corpora = [read(version)._sentences for version in versions]
    if inducer.settings.granularity.of_dependencies:
        corpora = [corpus.as_dependencies("--learn-from, for a dependency treebank,") for corpus in corpora]
    old = list(corpora[0])
    corrections = Corrections.of(Diff.of(old, corpora[1]))
    finder = _finder(old, inducer)
    return Lessons(finder, corrections), finder if old == sentences else None
