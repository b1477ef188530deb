"""The main job, step by step: count, induce, judge, enrich, report."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from enrich.job import progress
from enrich.job.batches import Batches
from enrich.job.cluster import on_cluster
from enrich.job.enriched_xml import INLINE_BYTES_PER_VERDICT
from enrich.job.first_pass import count_corpus, count_rules
from enrich.job.inducing import induce_from
from enrich.job.judging import JudgedRules
from enrich.job.outputs import write_in_parts, write_whole
from enrich.job.phrase_rules import PhraseRules
from enrich.job.plan import Plan
from enrich.job.report import Reporter
from enrich.job.run_folder import HEADS
from enrich.job.second_pass import Enricher
from enrich.job.second_process import second_process
from enrich.job.threads import Mapper, on_threads
from induction.corpus_checks import check_grammar_fit, tell_of_heads
from induction.counts import ShapeCounts
from induction.heads import FittedHeads, fit_heads
from induction.properties import with_tagset
from reports.fields import FieldLayout
from solvers.registry import LEXICAL_TYPES
from treebank.conventions import Conventions
from treebank.errors import EnrichError, log
from treebank.formats.corpus import skipped_text
from treebank.formats.scanner import BATCH_SIZE
from treebank.tagsets.heads import heads_text

INLINE_BATCH_SIZE = 4_000  # inline verdicts multiply the size some 500 times


def write_run(plan: Plan, folder: Path) -> dict[str, Any]:
    """Fill a run's folder, and return its summary."""
    with (
        second_process("reports.figures.run", wanted=plan.report and plan.jobs > 1) as painter,
        on_cluster(plan.scheduler) if plan.scheduler else nullcontext(on_threads(plan.jobs)) as mapper,
    ):
        sentences, training = plan.divide()
        size = INLINE_BATCH_SIZE if plan.inline else BATCH_SIZE
        batches = Batches(sentences, plan.drop_empty, size, keep=not plan.inline)
        fields = FieldLayout()
        counts = count_corpus(batches, mapper, "Counting rules", fields=fields)
        if not counts.sentences:
            log.warning("%s holds no trees.", plan.source.name)
        if training is None:
            trained, reader = counts, _grammar(plan, batches, counts, mapper)
        else:
            training_batches = Batches(training, plan.drop_empty, keep=True)
            trained = _count_training(plan, training_batches, mapper)
            reader = _grammar(plan, training_batches, trained, mapper)

        progress.report("Judging rules")
        rules = JudgedRules(count_rules(batches, mapper, reader, counts), reader, plan.strong_only)
        conventions, fitted = _conventions(plan, reader, trained if reader.grammar.heads else counts)
        summary = _note_skipped(plan, folder) | _summarize(plan, counts, rules)
        summary["induced_heads"] = sorted([*fitted.added, *fitted.induced])
        if plan.inline:
            _warn_of_size(summary["satisfied"] + summary["violated"])
        reporter = Reporter(rules, trained, plan.grammar is None, painter) if plan.report else None

        if not conventions.granularity.of_dependencies:
            (folder / HEADS).write_bytes(heads_text(conventions.heads).encode())
        enricher = Enricher(rules, conventions, fields, plan.inline, plan.report)
        write = write_in_parts if plan.scheduler else write_whole
        gathered = write(enricher, batches.for_the_last_time(), counts.sentences, folder, mapper)
        if reporter:
            progress.report("Writing the report")
            reporter.write(folder, summary, gathered, fields)
    return summary


def _count_training(plan: Plan, training: Batches, mapper: Mapper) -> ShapeCounts:
    counts = count_corpus(training, mapper, "Counting training rules")
    if not counts.shapes:
        raise EnrichError(f"{(plan.train or plan.source).name}: no phrases to induce a grammar from.")
    return counts


def _grammar(plan: Plan, batches: Batches, counts: ShapeCounts, mapper: Mapper) -> PhraseRules:
    if plan.grammar is None:
        return induce_from(batches, counts, plan.inducer, mapper)
    names = plan.grammar.names(but=LEXICAL_TYPES)
    grammar = replace(plan.grammar, settings=with_tagset(plan.grammar.settings, counts, names))
    check_grammar_fit(grammar, names, counts)
    return PhraseRules(grammar)


def _conventions(plan: Plan, reader: PhraseRules, counts: ShapeCounts) -> tuple[Conventions, FittedHeads]:
    """The grammar's own heads if it has any, else those that fit the corpus."""
    grammar, granularity = reader.grammar, reader.grammar.settings.granularity
    if plan.grammar and grammar.heads:
        return reader.conventions, FittedHeads(grammar.heads, {}, [])
    fitted = fit_heads(counts, granularity, plan.inducer.heads)
    tell_of_heads(fitted, granularity)
    return reader.conventions if grammar.heads else Conventions(granularity, fitted.table), fitted


def _note_skipped(plan: Plan, folder: Path) -> dict[str, Any]:
    skipped = [*plan.source.skipped, *(plan.train.skipped if plan.train else ())]
    if skipped:
        (folder / "skipped.txt").write_bytes(skipped_text(skipped).encode())
    return {"skipped": len(skipped)}


def _warn_of_size(verdicts: int) -> None:
    size = verdicts * INLINE_BYTES_PER_VERDICT / 1e6
    log.warning("--inline lists %s verdicts, so enriched.xml will take about %s MB.", f"{verdicts:,}", f"{size:,.1f}")


def _summarize(plan: Plan, counts: ShapeCounts, rules: JudgedRules) -> dict[str, Any]:
    found = list(zip(rules.found, rules.frequencies.values(), strict=True))
    grammar = rules.judge.grammar
    settings = grammar.settings
    return {
        "self_trained": plan.self_trained,
        "sentences": counts.sentences,
        "words": counts.words,
        "phrases": sum(rules.frequencies.values()),
        "rules": len({(rule.lhs, rule.rhs) for rule in rules.frequencies}),
        "categories": len({rule.lhs for rule in rules.frequencies}),
        "train_sentences": grammar.sentences,
        "properties": len(rules.judge.properties()),
        "satisfied": sum(each.satisfied_count * count for each, count in found),
        "violated": sum(len(each.violated) * count for each, count in found),
        "violating_phrases": sum(count for each, count in found if each.violated),
        "unknown_phrases": sum(count for each, count in found if not each.known),
        "granularity": settings.granularity.level,
        "tagset": settings.granularity.tagset,
        "keep": list(settings.granularity.keep),
        "drop_empty": settings.drop_empty,
        "min_support": settings.min_support,
        "min_confidence": settings.min_confidence,
        "min_rule_count": settings.min_rule_count,
        "converted": counts.converted,
        "strong_only": plan.strong_only,
    }
