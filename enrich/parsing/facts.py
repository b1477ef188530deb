"""What the patterns and the grammar say of a rule, whatever its words. Each rule is looked up and judged once.

A count of 1 is taken for 0, or every training tree would vouch for itself. That holds for a given grammar too, which
may have been induced from the training trees.
"""

import math
from typing import Any

from enrich.parsing import items as it
from enrich.parsing.features import magnitude
from enrich.parsing.hashing import mix
from enrich.parsing.jit import inlined, subroutine
from enrich.parsing.knowledge import ANY, WHOLE, Knowledge
from enrich.parsing.table import Table, look_up
from enrich.parsing.verdicts import judge
from enrich.parsing.workspace import Workspace

Facts = Any  # a record of `knowledge.FACTS`
_SIZE_OF_ONE = 14  # the size of a weight of 1
_MOST_HALVINGS, _MOST_RIVALS = 8, 6


@inlined
def facts_of(knowledge: Knowledge, work: Workspace, trial: int, category: int) -> Facts:
    """Of closing the pattern in row `trial` as `category`, or of leaving it open if that is ANY."""
    sequence = work.rows[trial, it.SEQUENCE]
    key = mix(sequence, category)
    facts = knowledge.facts[(sequence + category) & (len(knowledge.facts) - 1)]  # rivals lie side by side in memory
    if facts["key"] != key:
        _find_out(knowledge, work, trial, category, facts)
        facts["key"] = key
    return facts


@subroutine
def _find_out(knowledge: Knowledge, work: Workspace, trial: int, category: int, facts: Facts) -> None:
    sequence = work.rows[trial, it.SEQUENCE]
    facts["seen"] = magnitude(_count(knowledge.counts, sequence, category))
    own = _count(knowledge.rules, sequence, category)
    closed = _count(knowledge.rules, sequence, WHOLE)
    going_on = _count(knowledge.rules, sequence, ANY)
    facts["rule_count"] = magnitude(own) // 2
    facts["among_closed"] = _shortfall(own, closed)
    facts["among_all"] = _shortfall(own, closed + going_on)
    if category == ANY or not knowledge.with_properties:
        facts["violated"] = facts["broken"] = facts["upheld"] = 0
        return
    width = it.list_children(work.rows, trial, work.children)
    for place in range(width):
        work.child_categories[place] = work.rows[work.children[place], it.CATEGORY]
    violated, broken, upheld = judge(knowledge.properties, category, work.child_categories, width)
    facts["violated"], facts["broken"], facts["upheld"] = violated, _size(broken), _size(upheld)


@subroutine
def _count(table: Table, sequence: int, category: int) -> int:
    return max(0, look_up(table, mix(sequence, category)) - 1)


@subroutine
def _size(weight: float) -> int:
    """One step for each doubling, and 0 for no weight at all."""
    return 0 if weight <= 0 else max(1, _SIZE_OF_ONE + int(math.log2(weight)))


@subroutine
def _shortfall(part: int, whole: int) -> int:
    """How many times `whole` must be halved to give `part`. The numbers beyond tell how large a whole has no part."""
    if part:
        return min(_MOST_HALVINGS, int(math.log2((whole + 1) / (part + 0.5))))
    return _MOST_HALVINGS + 1 + min(magnitude(whole) // 2, _MOST_RIVALS)
