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


class Knowledge(NamedTuple):
    """`filters[0]` and `filters[1]` list, for each signature, the categories of its unary and its wider patterns."""

    filters: Array  # [unary or wider, signature, 0] is their number, and they follow
    counts: Table  # of patterns and derivations
    properties: Properties
    with_properties: bool
    fragment: int
    cached_keys: Array  # the verdicts on rules met so far
    cached: Array
    seeds: Array
    lost_evidence: bool  # Numba 0.62 dropped two features of a version 1 model, which so share one weight
    sees_grammar: bool  # whether `rules` and `lexical` are evidence, as they are not to a model of version 1
    rules: Table
    lexical: Table
    emphasis: float  # how much faster the grammar's few features are learned than the many of words and tags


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
        counts[key := mix(whole, symbols[pattern.category])] += count
        for sequence in partial[1:]:
            counts[mix(sequence, ANY)] += count
        for (index, signature), filled in base.derivations[pattern].items():
            counts[derivation_key(key, index, symbols[signature])] += filled
    return hash_table(counts)


def list_filters(base: PatternBase, symbols: Mapping[str, int]) -> Array:
    """A tag that `symbols` lacks is `len(symbols)`."""
    licensed: dict[tuple[int, int], set[int]] = defaultdict(set)
    for pattern in base.frequency:
        licensed[int(len(pattern.children) > 1), symbols[pattern.kind[1]]].add(symbols[pattern.category])
    filters = np.zeros((2, len(symbols) + 1, 1 + max(map(len, licensed.values()), default=0)), np.int64)
    for place, categories in licensed.items():
        filters[place][: len(categories) + 1] = len(categories), *sorted(categories)
    return filters
