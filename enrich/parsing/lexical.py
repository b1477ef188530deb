"""Valency, government and agreement as one kernel. A test holds it equal to `solvers`.

The parser knows a lemma by its word form, and a role by its category. A word's features are packed into one number,
with a byte for each feature and a bit for each value.
"""

from collections import Counter
from collections.abc import Callable, Mapping

from enrich.parsing import items as it
from enrich.parsing.hashing import mix
from enrich.parsing.jit import Array, kernel
from enrich.parsing.table import Table, hash_table, look_up
from induction.grammar import Grammar, Property
from solvers.lexical import ANY_LEMMA

VALUES = {
    "number": ("pl", "sg", "du"),  # first, so that the lowest bit means plural
    "case": ("nom", "acc", "dat", "gen", "ins", "loc", "voc", "abl"),
    "definiteness": ("def", "indef", "cons"),
    "gender": ("masc", "fem", "neut"),
    "mood": ("ind", "subj", "imp", "jus"),
    "person": ("1", "2", "3"),
}
_SHIFTS = {name: 8 * place for place, name in enumerate(VALUES)}
_BITS = 8 * len(VALUES)
VALENCY, GOVERNMENT, AGREEMENT = 0, 2, 4  # each has two bits in a verdict: satisfied, and then violated
_REQUIRED, _EXCLUDED = 1, 2
_COMPARED, _UNLESS_A_PLURAL, _UNLESS_B_PLURAL = 1, 2, 4
_ANY, _ALL = 0, -1  # in place of a word, and of a child


def pack_features(features: Mapping[str, str]) -> int:
    packed = 0
    for name, values in VALUES.items():
        for value in set(features.get(name, "").split("|")) & set(values):
            packed |= 1 << (_SHIFTS[name] + values.index(value))
    return packed


@kernel
def _key(kind: int, category: int, head: int, child: int) -> int:
    return mix(mix(head, 8 * category + kind), child)


def compile_lexical(grammar: Grammar, symbols: Mapping[str, int], word_code: Callable[[str], int]) -> Table:
    entries: Counter[int] = Counter()
    category_of = grammar.settings.granularity.category
    for prop in grammar.properties():
        if prop.type not in ("valency", "government", "agreement") or category_of(prop.b) not in symbols:
            continue
        category, b = symbols[prop.category], symbols[category_of(prop.b)]
        word = _ANY if prop.a == ANY_LEMMA else word_code(prop.a)
        is_exact = category_of(prop.b) == prop.b
        if prop.type == "government" and is_exact:
            for value in prop.values:
                entries[_key(GOVERNMENT, category, word, b)] |= pack_features(dict([value.split("=", 1)]))
        elif prop.values == ("excludes",) and is_exact:
            entries[_key(VALENCY, category, word, b)] = _EXCLUDED
        elif prop.values == ("requires",) and entries[_key(VALENCY, category, word, b)] != _REQUIRED:
            entries[_key(VALENCY, category, word, b)] = _REQUIRED
            entries[_key(VALENCY, category, word, _ALL)] += 2
        elif prop.type == "agreement" and category_of(prop.a) in symbols:
            for follows in (0, 1):
                entries[_key(AGREEMENT + follows, category, b, symbols[category_of(prop.a)])] |= _terms(prop, follows)
        if prop.values == ("excludes",) and is_exact:
            entries[_key(VALENCY, category, word, _ALL)] |= 1
    return hash_table(entries)


def _terms(prop: Property, follows: int) -> int:
    """For each feature: whether a dependent on this side of the head is compared in it, and with what exception."""
    packed = 0
    for feature, *conditions in (value.split("/") for value in prop.values):
        if ("a-first" if follows else "b-first") not in conditions:
            unless = _UNLESS_A_PLURAL * ("a-not-plural" in conditions) + _UNLESS_B_PLURAL * (
                "b-not-plural" in conditions
            )
            packed |= (_COMPARED + unless) << _SHIFTS[feature]
    return packed


@kernel
def _shared(a: int, b: int, terms: int) -> int:
    """The two bits of a verdict on whether `a` and `b` share a value, in each feature that `terms` compares."""
    verdict, spared = 0, _UNLESS_A_PLURAL * (a & 1) + _UNLESS_B_PLURAL * (b & 1)
    for shift in range(0, _BITS, 8):
        if terms >> shift & _COMPARED and not terms >> shift & spared and a >> shift & 255 and b >> shift & 255:
            verdict |= 1 if (a & b) >> shift & 255 else 2
    return verdict


@kernel
def judge_words(table: Table, rows: Array, tokens: Array, category: int, children: Array, width: int, at: int) -> int:
    """The verdict bits of a phrase whose children are in these rows, and whose head is the child `at`."""
    head = rows[children[at]]
    word = _ANY if head[it.WIDTH] else tokens[head[it.HEAD_WORD], it.WORD]
    of_head = tokens[head[it.HEAD_WORD], it.FEATURES]
    frame = look_up(table, _key(VALENCY, category, word, _ALL))  # twice its requirements, and 1 if it has exclusions
    verdicts, missing = int(frame > 0) << VALENCY, frame >> 1
    for place in range(width):
        child = rows[children[place], it.CATEGORY]
        own = tokens[rows[children[place], it.HEAD_WORD], it.FEATURES]
        if place == at or not (frame or own):
            continue
        is_last = True
        for later in range(place + 1, width):
            is_last &= later == at or rows[children[later], it.CATEGORY] != child
        if frame and is_last:
            valency = look_up(table, _key(VALENCY, category, word, child))
            missing -= valency == _REQUIRED
            verdicts |= 2 * (valency == _EXCLUDED) << VALENCY
        if own and is_last:
            for governor in (word, _ANY):
                taken = look_up(table, _key(GOVERNMENT, category, governor, child))
                verdicts |= _shared(own, taken, 0x010101010101) << GOVERNMENT
        if own and of_head:
            terms = look_up(table, _key(AGREEMENT + (place > at), category, head[it.CATEGORY], child))
            verdicts |= _shared(own, of_head, terms) << AGREEMENT
    return verdicts | 2 * (missing > 0) << VALENCY
