"""The main job: given counted trees and a judge, write everything that a run's folder holds."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from enrich import progress
from enrich.enriched_xml import INLINE_BYTES_PER_VERDICT
from enrich.outputs import write_sharded, write_whole
from enrich.parallel import Mapper, on_processes
from enrich.shard import ShardEnricher
from induction.counts import ShapeCounts
from induction.grammar import Grammar, Rule, RuleMaker
from solvers.judge import Judge
from treebank.errors import log
from treebank.sentence import Sentence

SMALL = 500  # sentences, up to which starting processes costs more than it saves


@dataclass(frozen=True)
class Job:
    sentences: Iterable[Sentence]
    counts: ShapeCounts
    grammar: Grammar
    trained: ShapeCounts | None  # what the grammar was induced from, if in this run
    strong_only: bool
    inline: bool
    report: bool
    jobs: int
    cluster: Mapper | None


def write_run(job: Job, folder: Path, summary: dict[str, Any]) -> None:
    progress.report("Judging rules")
    judge = Judge(job.grammar, job.strong_only)
    rules = distinct_rules(job.counts, job.grammar)
    summary |= _summarize(job, judge, rules)
    if job.inline:
        verdicts = summary["satisfied"] + summary["violated"]
        size = verdicts * INLINE_BYTES_PER_VERDICT / 1e6
        log.warning(
            "--inline lists %s verdicts, so enriched.xml will take about %s MB.",
            f"{verdicts:,}",
            f"{size:,.1f}",
        )
    enricher = ShardEnricher(judge, rules, job.inline, job.report)
    jobs, total = job.jobs if job.counts.sentences > SMALL else 1, job.counts.sentences
    if job.cluster:
        examples = write_sharded(enricher, job.sentences, total, job.counts.words, folder, job.cluster)
    else:
        examples = write_whole(enricher, job.sentences, total, folder, on_processes(jobs))
    if job.report:
        from enrich.reporting import Reporter

        progress.report("Writing the report")
        reporter = Reporter(folder, judge, rules, examples, job.trained or job.counts, job.trained is not None)
        reporter.write(summary, jobs)


def distinct_rules(counts: ShapeCounts, grammar: Grammar) -> dict[Rule, int]:
    """Rules with their frequencies, the commonest first."""
    maker = RuleMaker(grammar)
    rules: Counter[Rule] = Counter()
    for shape, count in counts.shapes.items():
        rules[maker.from_shape(shape)] += count
    return dict(sorted(rules.items(), key=lambda item: (-item[1], item[0])))


def _summarize(job: Job, judge: Judge, rules: Mapping[Rule, int]) -> dict[str, Any]:
    found = [(judge(rule), count) for rule, count in rules.items()]
    settings = job.grammar.settings
    return {
        "sentences": job.counts.sentences,
        "words": job.counts.words,
        "phrases": sum(rules.values()),
        "rules": len({rule[:2] for rule in rules}),
        "categories": len({rule.lhs for rule in rules}),
        "train_sentences": job.grammar.sentences,
        "properties": len(judge.properties()),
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
        "strong_only": job.strong_only,
    }
