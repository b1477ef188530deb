"""`enrich.run` and `enrich.induce`: from their options to the job."""

import weakref
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Unpack

from enrich.api.grammars import Grammar
from enrich.api.runs import Run
from enrich.api.trees import Treebank, Trees, read
from enrich.job.folders import output_folder
from enrich.job.gc_tuning import rare_collection
from enrich.job.plan import Inducer, InductionOptions, Plan
from enrich.job.threads import count_jobs, on_threads
from treebank.errors import EnrichError, log
from treebank.files import PathLike
from treebank.formats.corpus import Sentences


def _sentences(treebank: Treebank, dependencies: bool) -> Sentences:
    return treebank._sentences.as_dependencies("--dependencies") if dependencies else treebank._sentences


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
    fields: str | None = None,
    metadata: PathLike | None = None,
    dependencies: bool = False,
    **options: Unpack[InductionOptions],
) -> Run:
    """Enrich a treebank, as `enrich run` does, and return the result.

    The grammar is `grammar`; or it is induced, with the options of `induce`, from `train`, from the first
    `train_share` of the sentences (the rest is then enriched), or else from `source` itself.
    Without `out`, the files live in a temporary folder as long as the result does, and by default no
    report is written. `jobs=None` uses every core, and `scheduler` is the address of a Dask cluster.
    `fields` and `metadata` are those of `read`. With `dependencies`, CoNLL-U is not converted to phrases: each word is
    judged with its dependents.
    """
    from enrich.job.steps import write_run

    if sum(given is not None for given in (train, train_share, grammar)) > 1:
        raise EnrichError("give only one of --train, --train-share and --grammar.")
    if grammar is not None and options:
        option = next(iter(options)).replace("_", "-")
        raise EnrichError(f"--{option} cannot be used with --grammar, which brings its own settings.")
    inducer = Inducer(options, dependencies)
    if grammar is not None and not isinstance(grammar, Grammar):
        grammar = Grammar.load(grammar)
    if grammar is not None:
        if dependencies and not grammar._data.settings.granularity.of_dependencies:
            raise EnrichError("this grammar is about phrases. For --dependencies, induce one with that option.")
        dependencies = grammar._data.settings.granularity.of_dependencies
    plan = Plan(
        source=_sentences(read(source, fields=fields, metadata=metadata), dependencies),
        train=None if train is None else _sentences(read(train), dependencies),
        train_share=train_share,
        grammar=None if grammar is None else grammar._data,
        inducer=inducer,
        strong_only=strong_only,
        inline=inline,
        report=out is not None if report is None else report,
        jobs=count_jobs(jobs),
        scheduler=scheduler,
    )
    with ExitStack() as scratch:
        target = Path(scratch.enter_context(TemporaryDirectory(prefix="enrich-")), "run") if out is None else out
        with output_folder(target, "run") as (folder, summary):
            summary |= write_run(plan, folder)
        result = Run(target)
        weakref.finalize(result, scratch.pop_all().close)
    if summary["self_trained"] and summary["min_confidence"] == 1 and summary["min_rule_count"] == 1:
        log.warning(
            "--min-confidence 1 gives a strict grammar, which its own training trees can never violate. "
            "To see violations, lower it, or use --train or --train-share."
        )
    return result


@rare_collection()
def induce(
    source: Trees, *, jobs: int | None = 1, dependencies: bool = False, **options: Unpack[InductionOptions]
) -> Grammar:
    """Induce the CFG and the properties of a treebank: anything that `read` takes or returns.

    The options are those of `enrich induce`: granularity, tagset, keep, mapping, heads, drop_empty, types,
    min_support, min_confidence, min_rule_count and strong_count. `jobs=None` uses every core.
    `dependencies` is as in `run`.
    """
    from enrich.job.batches import Batches
    from enrich.job.first_pass import count_corpus
    from enrich.job.inducing import induce_from

    inducer, mapper = Inducer(options, dependencies), on_threads(jobs)
    batches = Batches(_sentences(read(source), dependencies), inducer.settings.drop_empty)
    return Grammar(induce_from(batches, count_corpus(batches, mapper, "Counting rules"), inducer, mapper).grammar)
