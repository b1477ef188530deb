"""The features that the patterns and the grammar give an action. Stored weights depend on all of it, in this order.

Each function writes hashes into `out`, and returns how many that then holds.
"""

from enrich.parsing import hashing, lexical
from enrich.parsing import items as it
from enrich.parsing.facts import Facts, facts_of
from enrich.parsing.hashing import blend, mix
from enrich.parsing.jit import Array, inlined
from enrich.parsing.knowledge import ANY, Knowledge, derivation_key
from enrich.parsing.table import look_up
from enrich.parsing.verdicts import RESTRICTED, TYPE_COUNT
from enrich.parsing.workspace import Workspace

# Kinds of evidence, numbered on from those in `hashing`. LEXICAL is the first of one for each lexical type.
RULE_COUNT, RULE_SHARE, RULE_END, OPEN_COUNT, OPEN_SHARE, LEXICAL = range(11, 17)
# So many of an action's features come from the patterns. Those after them come from the grammar.
OF_PATTERNS_IF_OPEN, OF_PATTERNS_IF_CLOSED = 1, 3
# Greater values count as these.
_SEEN_WITH_UNIONS, _SEEN_WITH_VIOLATION, _WIDEST = 6, 3, 3
_LEAST_TO_FORESEE = 2  # as in `facts`, a count of 1 is taken for 0


@inlined
def _append(out: Array, count: int, feature: int) -> int:
    out[count] = feature
    return count + 1


@inlined
def opening_evidence(knowledge: Knowledge, work: Workspace, trial: int, out: Array) -> int:
    """Of leaving the pattern in row `trial` open."""
    facts = facts_of(knowledge, work, trial, ANY)
    count = _append(out, 0, knowledge.seeds[hashing.OPENING, facts["seen"]])
    if knowledge.sees_grammar:
        count = _append(out, count, mix(OPEN_COUNT, int(facts["rule_count"])))
        count = _append(out, count, mix(OPEN_SHARE, int(facts["among_all"])))
    return count


@inlined
def closing_evidence(
    knowledge: Knowledge, work: Workspace, tokens: Array, trial: int, category: int, out: Array
) -> int:
    """Of closing it as `category`, when its children are in `work.children`. There is none if that is ruled out."""
    facts = facts_of(knowledge, work, trial, category)
    if facts["violated"] & RESTRICTED:
        return 0
    count = _of_patterns(knowledge, work, trial, category, facts, out)
    if knowledge.with_properties:
        count = _of_properties(knowledge, category, facts, out, count)
        if knowledge.sees_grammar:
            count = _of_rule_counts(facts, work.rows[trial, it.WIDTH], out, count)
            count = _of_words(knowledge, work, tokens, trial, category, out, count)
    return count


@inlined
def _of_patterns(knowledge: Knowledge, work: Workspace, trial: int, category: int, facts: Facts, out: Array) -> int:
    """How often the pattern was seen, and how many of its components its derivation matrix does not foresee."""
    rows, seeds, seen = work.rows, knowledge.seeds, facts["seen"]
    unions = 0
    for place in range(rows[trial, it.WIDTH] if seen else 0):
        child = work.children[place]
        if rows[child, it.WIDTH]:
            derivation = derivation_key(facts["key"], place, rows[child, it.SIGNATURE])
            unions += look_up(knowledge.counts, derivation) < _LEAST_TO_FORESEE
    count = _append(out, 0, seeds[hashing.SEEN, seen])
    count = _append(out, count, blend(seeds[hashing.SEEN_AS, seen], category))
    return _append(out, count, blend(seeds[hashing.UNIONS, min(seen, _SEEN_WITH_UNIONS)], unions))


@inlined
def _of_properties(knowledge: Knowledge, category: int, facts: Facts, out: Array, count: int) -> int:
    """The verdicts of the seven default types."""
    seeds, seen, violated = knowledge.seeds, facts["seen"], facts["violated"]
    which_types = blend(seeds[hashing.VIOLATED, violated], category)
    upheld = blend(seeds[hashing.UPHELD, facts["upheld"]], min(seen, 1))
    if knowledge.lost_evidence:
        which_types = upheld = 0
    any_violated = blend(seeds[hashing.ANY_VIOLATED, min(violated, 1)], min(seen, _SEEN_WITH_VIOLATION))
    count = _append(out, count, seeds[hashing.BROKEN, facts["broken"]])
    count = _append(out, count, which_types)
    count = _append(out, count, upheld)
    count = _append(out, count, any_violated)
    for kind in range(TYPE_COUNT):
        out[count] = seeds[hashing.TYPE, kind]
        count += (violated >> kind) & 1  # it stays only if violated; a branch here would be hard to predict
    return count


@inlined
def _of_rule_counts(facts: Facts, width: int, out: Array, count: int) -> int:
    """The grammar's count of the rule, alone and against its rivals."""
    count = _append(out, count, mix(mix(RULE_COUNT, int(facts["rule_count"])), min(width, _WIDEST)))
    count = _append(out, count, mix(RULE_SHARE, int(facts["among_closed"])))
    return _append(out, count, mix(RULE_END, int(facts["among_all"])))


@inlined
def _of_words(
    knowledge: Knowledge, work: Workspace, tokens: Array, trial: int, category: int, out: Array, count: int
) -> int:
    """The verdicts of the lexical types."""
    width, head_at = work.rows[trial, it.WIDTH], work.rows[trial, it.HEAD_AT]
    verdicts = lexical.judge_words(knowledge.lexical, work.rows, tokens, category, work.children, width, head_at)
    for kind in (lexical.VALENCY, lexical.GOVERNMENT, lexical.AGREEMENT):
        verdict = (verdicts >> kind) & (lexical.SATISFIED | lexical.VIOLATED)
        if verdict:
            count = _append(out, count, mix(LEXICAL + kind, verdict & lexical.VIOLATED))
    return count
