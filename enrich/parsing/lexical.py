"""Valency, government and agreement as one kernel. A test holds it equal to `solvers`.

The parser knows a lemma by its word form, and a role by its category. A word's features are packed into one number,
with a byte for each feature and a bit for each value.
"""

from collections import Counter
from collections.abc import Callable, Mapping

from enrich.parsing import items as it
from enrich.parsing.hashing import mix
from enrich.parsing.jit import Array, inlined, kernel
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
_BYTE, _BYTE_MASK = 8, 0xFF
_SHIFTS = {name: _BYTE * place for place, name in enumerate(VALUES)}
_BITS = _BYTE * len(VALUES)
_PLURAL = 1

# Each type has two bits among a phrase's verdicts, and is named by their place.
VALENCY, GOVERNMENT, AGREEMENT = 0, 2, 4
SATISFIED, VIOLATED = 1, 2

# The table has four kinds of entry, by category, head and child:
# - VALENCY: one of these.
_REQUIRED, _EXCLUDED = 1, 2
# - VALENCY of all children, the word's frame: the sum of these.
_HAS_EXCLUSIONS, _PER_REQUIREMENT = 1, 2
# - GOVERNMENT: the packed features that the child may have.
# - AGREEMENT, plus 1 for a child after the head: terms, which are a byte of these for each feature.
_COMPARED, _UNLESS_A_PLURAL, _UNLESS_B_PLURAL = 1, 2, 4
_ALL_COMPARED = sum(_COMPARED << shift for shift in _SHIFTS.values())
_KINDS = 8  # room for the kinds of entry in a key
_ANY, _ALL = 0, -1  # in place of a word, and of a child


def pack_features(features: Mapping[str, str]) -> int:
    packed = 0
    for name, values in VALUES.items():
        for value in set(features.get(name, "").split("|")) & set(values):
            packed |= 1 << (_SHIFTS[name] + values.index(value))
    return packed


@inlined
def _key(kind: int, category: int, head: int, child: int) -> int:
    return mix(mix(head, _KINDS * category + kind), child)


def compile_lexical(grammar: Grammar, symbols: Mapping[str, int], word_code: Callable[[str], int]) -> Table:
    entries: Counter[int] = Counter()
    category_of = grammar.settings.granularity.category
    for prop in grammar.properties():
        if prop.type not in ("valency", "government", "agreement") or category_of(prop.b) not in symbols:
            continue
        category, b = symbols[prop.category], symbols[category_of(prop.b)]
        word = _ANY if prop.a == ANY_LEMMA else word_code(prop.a)
        is_exact = category_of(prop.b) == prop.b
        valency, frame = _key(VALENCY, category, word, b), _key(VALENCY, category, word, _ALL)
        if prop.type == "government" and is_exact:
            for value in prop.values:
                feature, allowed = value.split("=", 1)
                entries[_key(GOVERNMENT, category, word, b)] |= pack_features({feature: allowed})
        elif prop.values == ("excludes",) and is_exact:
            entries[valency] = _EXCLUDED
            entries[frame] |= _HAS_EXCLUSIONS
        elif prop.values == ("requires",) and entries[valency] != _REQUIRED:
            entries[valency] = _REQUIRED
            entries[frame] += _PER_REQUIREMENT
        elif prop.type == "agreement" and category_of(prop.a) in symbols:
            a = symbols[category_of(prop.a)]
            for follows in (False, True):
                entries[_key(AGREEMENT + follows, category, b, a)] |= _terms(prop, follows)
    return hash_table(entries)


def _terms(prop: Property, follows: bool) -> int:
    """For each feature: whether a dependent on this side of the head is compared in it, and with what exception."""
    other_side = "a-first" if follows else "b-first"
    packed = 0
    for value in prop.values:
        feature, *conditions = value.split("/")
        if other_side in conditions:
            continue
        term = _COMPARED
        if "a-not-plural" in conditions:
            term |= _UNLESS_A_PLURAL
        if "b-not-plural" in conditions:
            term |= _UNLESS_B_PLURAL
        packed |= term << _SHIFTS[feature]
    return packed


@inlined
def _shared(a: int, b: int, terms: int) -> int:
    """The verdict on whether `a` and `b` share a value, in each feature that `terms` compares."""
    if not (a and b and terms):
        return 0
    excuses = (_UNLESS_A_PLURAL if a & _PLURAL else 0) | (_UNLESS_B_PLURAL if b & _PLURAL else 0)
    verdict = 0
    for shift in range(0, _BITS, _BYTE):
        term = terms >> shift
        values_of_a, values_of_b = (a >> shift) & _BYTE_MASK, (b >> shift) & _BYTE_MASK
        if term & _COMPARED and not term & excuses and values_of_a and values_of_b:
            verdict |= SATISFIED if values_of_a & values_of_b else VIOLATED
    return verdict


@inlined
def _is_last_of_its_category(rows: Array, children: Array, width: int, head_at: int, place: int) -> bool:
    """Among the dependents."""
    category = rows[children[place], it.CATEGORY]
    for later in range(place + 1, width):
        if later != head_at and rows[children[later], it.CATEGORY] == category:
            return False
    return True


@kernel
def judge_words(table: Table, rows: Array, tokens: Array, category: int, children: Array, width: int, at: int) -> int:
    """The verdict bits of a phrase whose children are in these rows, and whose head is the child `at`."""
    head = rows[children[at]]
    word = _ANY if head[it.WIDTH] else tokens[head[it.HEAD_WORD], it.WORD]
    head_features = tokens[head[it.HEAD_WORD], it.FEATURES]
    frame = look_up(table, _key(VALENCY, category, word, _ALL))
    missing = frame // _PER_REQUIREMENT
    valency = SATISFIED if frame else 0
    government = agreement = 0
    for place in range(width):
        child = rows[children[place], it.CATEGORY]
        features = tokens[rows[children[place], it.HEAD_WORD], it.FEATURES]
        if place == at or not (frame or features):
            continue
        is_last = _is_last_of_its_category(rows, children, width, at, place)
        if frame and is_last:
            demand = look_up(table, _key(VALENCY, category, word, child))
            if demand == _REQUIRED:
                missing -= 1
            elif demand == _EXCLUDED:
                valency |= VIOLATED
        if features and is_last:
            for governor in (word, _ANY):
                allowed = look_up(table, _key(GOVERNMENT, category, governor, child))
                government |= _shared(features, allowed, _ALL_COMPARED)
        if features and head_features:
            follows = place > at
            terms = look_up(table, _key(AGREEMENT + follows, category, head[it.CATEGORY], child))
            agreement |= _shared(features, head_features, terms)
    if missing > 0:
        valency |= VIOLATED
    return valency << VALENCY | government << GOVERNMENT | agreement << AGREEMENT
