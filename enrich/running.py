"""`enrich.run`: from its options to the job."""

import weakref
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Unpack

from enrich.cluster import on_cluster
from enrich.counting import count_corpus
from enrich.folders import output_folder
from enrich.garbage import rare_collection
from enrich.grammars import Grammar, Inducer, InductionOptions, count_jobs
from enrich.parallel import on_processes
from enrich.runs import Run
from enrich.trees import Treebank, Trees, read
from induction.properties import with_tagset
from treebank.corpus import skipped_text
from treebank.errors import EnrichError, log, plural
from treebank.sentence import Sentence
from treebank.sources import PathLike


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
    scheduler: str | None = None,
    **options: Unpack[InductionOptions],
) -> Run:
    """Enrich a treebank, as `enrich run` does, and return the result.

    The grammar is `grammar`; or it is induced, with the options of `induce`, from `train`, from the first
    `train_share` of the sentences (the rest is then enriched), or else from `source` itself.
    Without `out`, the files live in a temporary folder as long as the result does, and by default no
    report is written. `jobs=None` uses every core, and `scheduler` is the address of a Dask cluster.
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
    with ExitStack() as scratch:
        target = Path(scratch.enter_context(TemporaryDirectory(prefix="enrich-")), "run") if out is None else out
        with (
            output_folder(target, "run") as (folder, summary),
            on_cluster(scheduler) if scheduler else nullcontext() as cluster,
        ):
            mapper = cluster or on_processes(jobs)
            sentences, training = _divide(treebanks, train_share)
            counts = count_corpus(sentences, drop_empty, mapper, "Counting rules")
            trained = (
                counts if training is None else count_corpus(training, drop_empty, mapper, "Counting training rules")
            )
            if training is not None and not trained.shapes:
                raise EnrichError(f"{treebanks[-1]._name}: no phrases to induce a grammar from.")
            if not counts.sentences:
                log.warning("%s holds no trees.", treebanks[0]._name)
            skipped = [entry for treebank in treebanks for entry in treebank.skipped]
            if skipped:
                (folder / "skipped.txt").write_bytes(skipped_text(skipped).encode())
            summary |= {"skipped": len(skipped), "self_trained": training is None and given is None}
            with_report = out is not None if report is None else report
            used = replace(given, settings=with_tagset(given.settings, counts.tags())) if given else inducer(trained)
            job = Job(
                sentences, counts, used, None if given else trained, strong_only, inline, with_report, jobs, cluster
            )
            write_run(job, folder, summary)
        result = Run(target)
        weakref.finalize(result, scratch.pop_all().close)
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
