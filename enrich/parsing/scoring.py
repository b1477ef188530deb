"""The actions open to an analysis, after filtering by patterns and restricting by properties, and their scores."""

import math
from typing import NamedTuple

from enrich.parsing import hashing
from enrich.parsing import items as it
from enrich.parsing.features import CATEGORY, NEIGHBOURS, OPERATION, hash_templates, magnitude, read_atoms
from enrich.parsing.hashing import blend, mix
from enrich.parsing.jit import Array, kernel
from enrich.parsing.knowledge import ANY, MAX_UNARY, WHOLE, Knowledge, derivation_key
from enrich.parsing.lexical import judge_words
from enrich.parsing.table import Table, look_up
from enrich.parsing.verdicts import RESTRICTED, judge

TRIAL = 1  # the row in which a pattern is tried out
OF_PATTERNS = 3  # how many features of an action come from the patterns; those after them come from the grammar
EVIDENCE = 20  # the most features from patterns and properties that one action has
RULE_COUNT, RULE_SHARE, RULE_END, OPEN_COUNT, OPEN_SHARE, LEXICAL = range(11, 17)  # kinds of evidence, for hashing
MARGIN_OF_TABLE = 4096  # weights beyond the hashed range, since a category is added to a hash


class Ranking(NamedTuple):
    """Learned weights; or, if there are none, a hash table of co-occurrence counts."""

    weights: Array
    sums: Array  # for averaging, in training
    counts: Table


class Workspace(NamedTuple):
    rows: Array
    totals: Array  # each row's score
    atoms: Array
    hashes: Array
    evidence: Array
    children: Array
    actions: Array
    scores: Array
    beam: Array
    best: Array  # [place, 0] the row and [place, 1] the action of each candidate
    best_scores: Array
    seeds: Array


@kernel
def _size(weight: float) -> int:
    return 0 if weight <= 0 else max(1, 14 + int(math.log2(weight)))


@kernel
def _verdicts(knowledge: Knowledge, work: Workspace, key: int, category: int) -> int:
    """The violated types of the pattern on trial, with the sizes of the weights violated and satisfied."""
    at = key & (len(knowledge.cached) - 1)
    if knowledge.cached_keys[at] != key:
        width = it.list_children(work.rows, TRIAL, work.children)
        for index in range(width):
            work.children[index] = work.rows[work.children[index], it.CATEGORY]
        violated, broken, upheld = judge(knowledge.properties, category, work.children, width)
        knowledge.cached_keys[at], knowledge.cached[at] = key, violated | _size(broken) << 8 | _size(upheld) << 16
    return int(knowledge.cached[at])


@kernel
def _gather_evidence(knowledge: Knowledge, work: Workspace, tokens: Array, category: int) -> int:
    """Hash what patterns and properties say of closing the trial as `category`. Returns -1 if it is ruled out.

    A count of 1 is taken for 0, or every training tree would vouch for itself.
    """
    rows, out, seeds = work.rows, work.evidence, work.seeds
    key = mix(rows[TRIAL, it.SEQUENCE], category)
    seen = magnitude(max(0, look_up(knowledge.counts, key) - 1))
    unions = 0  # components that the pattern's derivation matrix does not foresee
    if seen:
        for index in range(it.list_children(rows, TRIAL, work.children)):
            child = work.children[index]
            if rows[child, it.WIDTH]:
                unions += look_up(knowledge.counts, derivation_key(key, index, rows[child, it.SIGNATURE])) < 2
    out[0] = seeds[hashing.SEEN, seen]
    out[1] = blend(seeds[hashing.SEEN_AS, seen], category)
    out[2] = blend(seeds[hashing.UNIONS, min(seen, 6)], unions)
    if not knowledge.with_properties:
        return OF_PATTERNS
    verdicts = _verdicts(knowledge, work, key, category)
    if verdicts & RESTRICTED:
        return -1
    violated, broken, upheld = verdicts & 127, verdicts >> 8 & 255, verdicts >> 16
    out[3] = seeds[hashing.BROKEN, broken]
    out[4] = 0 if knowledge.lost_evidence else blend(seeds[hashing.VIOLATED, violated], category)
    out[5] = 0 if knowledge.lost_evidence else blend(seeds[hashing.UPHELD, upheld], min(seen, 1))
    out[6] = blend(seeds[hashing.ANY_VIOLATED, min(violated, 1)], min(seen, 3))
    count = 7
    for kind in range(7):
        if violated >> kind & 1:
            out[count] = seeds[hashing.TYPE, kind]
            count += 1
    return _grammar_evidence(knowledge, work, tokens, category, count) if knowledge.sees_grammar else count


@kernel
def _shortfall(part: int, whole: int) -> int:
    """How many times `whole` must be halved to give `part`, up to 8."""
    return min(8, int(math.log2((whole + 1) / (part + 0.5)))) if part else 9 + min(magnitude(whole) // 2, 6)


@kernel
def _rule_count(knowledge: Knowledge, work: Workspace, category: int) -> int:
    """Less one, since a given grammar may have been induced from the training trees too."""
    return max(0, look_up(knowledge.rules, mix(work.rows[TRIAL, it.SEQUENCE], category)) - 1)


@kernel
def _grammar_evidence(knowledge: Knowledge, work: Workspace, tokens: Array, category: int, count: int) -> int:
    """The grammar's count of the rule, alone and against its rivals; and the verdicts of the lexical types."""
    rows, out = work.rows, work.evidence
    seen, closed = _rule_count(knowledge, work, category), _rule_count(knowledge, work, WHOLE)
    out[count] = mix(mix(RULE_COUNT, magnitude(seen) // 2), min(rows[TRIAL, it.WIDTH], 3))
    out[count + 1] = mix(RULE_SHARE, _shortfall(seen, closed))
    out[count + 2] = mix(RULE_END, _shortfall(seen, closed + _rule_count(knowledge, work, ANY)))
    count += 3
    width = it.list_children(rows, TRIAL, work.children)
    verdicts = judge_words(knowledge.lexical, rows, tokens, category, work.children, width, rows[TRIAL, it.HEAD_AT])
    for shift in range(0, 6, 2):
        if verdicts >> shift & 3:
            out[count] = mix(LEXICAL + shift, verdicts >> shift & 2)
            count += 1
    return count


@kernel
def _opening_evidence(knowledge: Knowledge, work: Workspace) -> int:
    """The same for leaving the trial open."""
    seen = magnitude(max(0, look_up(knowledge.counts, mix(work.rows[TRIAL, it.SEQUENCE], ANY)) - 1))
    work.evidence[0] = work.seeds[hashing.OPENING, seen]
    if not knowledge.sees_grammar:
        return 1
    going_on = _rule_count(knowledge, work, ANY)
    work.evidence[1] = mix(OPEN_COUNT, magnitude(going_on) // 2)
    work.evidence[2] = mix(OPEN_SHARE, _shortfall(going_on, going_on + _rule_count(knowledge, work, WHOLE)))
    return 3


@kernel
def _mask(ranking: Ranking) -> int:
    return len(ranking.weights) - MARGIN_OF_TABLE - 1


@kernel
def _try_out(work: Workspace, tokens: Array, item: int, operation: int, learned: bool) -> None:
    it.apply(work.rows, work.seeds, tokens, item, operation, TRIAL)
    if learned:
        read_atoms(work.rows, tokens, TRIAL, work.atoms)
        hash_templates(CATEGORY, work.atoms, 1000 * operation, work.hashes)


@kernel
def list_actions(knowledge: Knowledge, ranking: Ranking, work: Workspace, tokens: Array, item: int) -> int:
    """Fill `work.actions` and `work.scores`, and return their number, which is never 0."""
    rows, weights, actions, scores = work.rows, ranking.weights, work.actions, work.scores
    learned, mask = len(weights) > 0, _mask(ranking)
    below, more = rows[item, it.BELOW], rows[item, it.END] < len(tokens)
    is_open = rows[item, it.CATEGORY] == it.OPEN
    plain = scores[len(scores) - it.OPERATIONS :]  # each operation's score, whatever its category
    for operation in range(it.OPERATIONS):
        plain[operation] = 0
    if rows[item, it.FINISHED]:
        actions[0] = it.FINISH
        scores[0] = weights[work.seeds[hashing.FINISHED, rows[item, it.CATEGORY]] & mask] if learned else 0
        return 1
    if learned:
        read_atoms(rows, tokens, item, work.atoms)
        hash_templates(OPERATION, work.atoms, 0, work.hashes)
        for index in range(len(OPERATION)):
            start = work.hashes[index] & mask & -it.OPERATIONS
            for operation in range(it.OPERATIONS):
                plain[operation] += weights[start + operation]
    count = 0
    if more or not (below or is_open):
        actions[0] = it.SHIFT if more else it.FINISH
        scores[0], count = plain[actions[0]], 1
    for operation in (it.CLOSE_LEFT, it.CLOSE_RIGHT, it.PROJECT):
        if operation == it.CLOSE_LEFT:
            begun_right = is_open and rows[item, it.HEAD_AT] < rows[item, it.WIDTH] - 1
            possible = below > 0 and rows[below, it.CATEGORY] != it.OPEN and not begun_right
        else:
            possible = not is_open and (
                below > 0 if operation == it.CLOSE_RIGHT else item > 0 and rows[item, it.UNARY] < MAX_UNARY
            )
        head = below if operation == it.CLOSE_RIGHT else item
        signature = rows[head, it.SIGNATURE if rows[head, it.CATEGORY] == it.OPEN else it.CATEGORY]
        if not possible or not knowledge.filters[int(operation != it.PROJECT), signature, 0]:
            continue
        licensed = knowledge.filters[int(operation != it.PROJECT), signature]
        _try_out(work, tokens, item, operation, learned)
        under = rows[below, it.BELOW]
        if operation != it.PROJECT and (
            more or (operation == it.CLOSE_LEFT and under and rows[under, it.CATEGORY] != it.OPEN)
        ):
            actions[count] = it.OPEN_LEFT if operation == it.CLOSE_LEFT else it.OPEN_RIGHT
            scores[count] = plain[actions[count]]
            for index in range(_opening_evidence(knowledge, work) if learned else 0):
                scores[count] += weights[work.evidence[index] & mask]
            count += 1
        for place in range(1, licensed[0] + 1):
            category = licensed[place]
            evidence = _gather_evidence(knowledge, work, tokens, category)
            if evidence < 0:
                continue
            score = plain[operation]
            if learned:
                for index in range(evidence):
                    score += weights[work.evidence[index] & mask]
                for index in range(len(CATEGORY)):
                    score += weights[(work.hashes[index] & mask) + category]
            actions[count], scores[count] = operation + it.OPERATIONS * category, score
            count += 1
    if not count:
        actions[0], scores[0], count = it.JOIN + it.OPERATIONS * knowledge.fragment, plain[it.JOIN], 1
    if not learned:
        _score_by_cooccurrence(ranking, work, tokens, item, count)
    return count


@kernel
def _score_by_cooccurrence(ranking: Ranking, work: Workspace, tokens: Array, item: int, count: int) -> None:
    """The log of each action's relative frequency between these neighbours, smoothed with wider contexts."""
    read_atoms(work.rows, tokens, item, work.atoms)
    hash_templates(NEIGHBOURS, work.atoms, 0, work.hashes)
    for index in range(count):
        probability = 0.01
        for level in range(len(NEIGHBOURS)):
            together = look_up(ranking.counts, mix(work.hashes[level], work.actions[index]))
            probability = (together + 3 * probability) / (look_up(ranking.counts, work.hashes[level]) + 3)
        work.scores[index] = math.log(probability)


@kernel
def _add(ranking: Ranking, at: int, step: float, age: float) -> None:
    ranking.weights[at] += step
    if len(ranking.sums):
        ranking.sums[at] += step * age


@kernel
def reward(
    knowledge: Knowledge, ranking: Ranking, work: Workspace, tokens: Array, result: int, step: float, age: float
) -> None:
    """Add `step` to every weight that scored the action which led to row `result`."""
    item, action, mask = work.rows[result, it.PREVIOUS], work.rows[result, it.ACTION], _mask(ranking)
    operation, category = action % it.OPERATIONS, action // it.OPERATIONS
    emphasis = knowledge.emphasis
    if work.rows[item, it.FINISHED]:
        _add(ranking, work.seeds[hashing.FINISHED, work.rows[item, it.CATEGORY]] & mask, step, age)
        return
    read_atoms(work.rows, tokens, item, work.atoms)
    hash_templates(OPERATION, work.atoms, 0, work.hashes)
    for index in range(len(OPERATION)):
        _add(ranking, (work.hashes[index] & mask & -it.OPERATIONS) + operation, step, age)
    if it.OPEN_LEFT <= operation <= it.OPEN_RIGHT:
        _try_out(work, tokens, item, operation, False)
        for index in range(_opening_evidence(knowledge, work)):
            _add(ranking, work.evidence[index] & mask, step * (emphasis if index else 1), age)
    elif it.CLOSE_LEFT <= operation <= it.PROJECT:
        _try_out(work, tokens, item, operation, True)
        for index in range(len(CATEGORY)):
            _add(ranking, (work.hashes[index] & mask) + category, step, age)
        for index in range(_gather_evidence(knowledge, work, tokens, category)):
            _add(ranking, work.evidence[index] & mask, step * (emphasis if index >= OF_PATTERNS else 1), age)
