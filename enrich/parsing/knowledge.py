"""The pattern base and the grammar as arrays, for the search."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from enrich.parsing.hashing import SEEN, mix
from enrich.parsing.items import extend_sequence
from enrich.parsing.jit import Array, kernel
from enrich.parsing.table import Table, hash_table
from enrich.parsing.verdicts import Properties
from induction.grammar import Grammar
from induction.patterns import PatternBase
from treebank.conventions import Conventions
from treebank.tagsets.labels import is_empty_tag

FRAGMENT = "FRAG"  # the category under which a deadlock is joined
ANY, WHOLE = -1, -2  # in place of a category: some pattern starts this way; some has just these children
MAX_UNARY = 4
HOW_MANY, LISTED = 0, 1  # a filter starts with the number of its categories, and they follow

# What `facts.py` finds out about a rule, in coarse steps.
FACTS = np.dtype(
    [
        ("key", np.int64),  # the hash of its children and its category
        ("seen", np.uint8),  # its count among the patterns
        ("violated", np.uint8),  # the bits that `verdicts.judge` gives
        ("broken", np.uint8),  # the weight of the properties that it violates
        ("upheld", np.uint8),  # and of those that it satisfies
        ("rule_count", np.uint8),  # its count in the grammar
        ("among_closed", np.uint8),  # how far that falls short of all rules with just these children
        ("among_all", np.uint8),  # and of all that start with them
    ],
    align=True,
)
_REMEMBERED = 1 << 18


class Knowledge(NamedTuple):
    filters: Array  # [unary or wider, signature]: the categories of such patterns
    counts: Table  # of patterns and derivations
    properties: Properties
    with_properties: bool
    fragment: int
    facts: Array  # of the rules met so far
    seeds: Array
    lost_evidence: bool  # Numba 0.62 dropped two features of a version 1 model, which so share one weight
    sees_grammar: bool  # whether `rules` and `lexical` are evidence, as they are not to a model of version 1
    rules: Table
    lexical: Table
    emphasis: float  # how much faster the grammar's few features are learned than the many of words and tags


def no_facts() -> Array:
    return np.zeros(_REMEMBERED, FACTS)


@kernel
def derivation_key(pattern: int, index: int, signature: int) -> int:
    return mix(mix(pattern, index), signature)


def sequences(seeds: Array, children: Sequence[int], head: int) -> list[int]:
    """The hash of a pattern's children after each step in which the parser gathers them."""
    found = [int(seeds[SEEN, children[head]])]
    for index in (*reversed(range(head)), *range(head + 1, len(children))):
        found.append(extend_sequence(found[-1], children[index], index < head))
    return found


def count_rules(grammar: Grammar, symbols: Mapping[str, int], seeds: Array, conventions: Conventions) -> Counter[int]:
    """A grammar's rule counts, by the keys of the patterns that they would be, and of each step towards them."""
    counts: Counter[int] = Counter()
    for name, category in grammar.categories.items():
        for rhs, count in category.rules.items():
            overt = [child for child in rhs if not is_empty_tag(child)]
            if not overt:
                continue
            head = conventions.head_among(conventions.base[name], [conventions.base[child] for child in overt])
            *partial, whole = sequences(seeds, [symbols[child] for child in overt], head)
            counts[mix(whole, symbols[name])] += count
            counts[mix(whole, WHOLE)] += count
            for sequence in partial[1:]:
                counts[mix(sequence, ANY)] += count
    return counts


def count_patterns(base: PatternBase, symbols: Mapping[str, int], seeds: Array) -> Table:
    counts: Counter[int] = Counter()
    for pattern, count in base.frequency.items():
        *partial, whole = sequences(seeds, [symbols[child] for child in pattern.children], pattern.head)
        key = mix(whole, symbols[pattern.category])
        counts[key] += count
        for sequence in partial[1:]:
            counts[mix(sequence, ANY)] += count
        for (index, signature), filled in base.derivations[pattern].items():
            counts[derivation_key(key, index, symbols[signature])] += filled
    return hash_table(counts)


def list_filters(base: PatternBase, symbols: Mapping[str, int]) -> Array:
    """A tag that `symbols` lacks is `len(symbols)`."""
    licensed: dict[tuple[int, int], set[int]] = defaultdict(set)
    for pattern in base.frequency:
        _, signature = pattern.kind
        is_wide = len(pattern.children) > 1
        licensed[int(is_wide), symbols[signature]].add(symbols[pattern.category])
    most = max(map(len, licensed.values()), default=0)
    filters = np.zeros((2, len(symbols) + 1, LISTED + most), np.int64)
    for place, categories in licensed.items():
        filters[place][HOW_MANY] = len(categories)
        filters[place][LISTED : LISTED + len(categories)] = sorted(categories)
    return filters
