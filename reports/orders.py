"""Where each kind of dependent stands, before its head or after it: what the report's first screen tells."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple
from zlib import crc32

import numpy as np

from reports.asides import Nodes
from reports.excerpts import Excerpt, sentences_of
from reports.fields import FieldLayout
from reports.violations import Violation
from treebank.arrays import Bools, Coded, Ints, combined, offsets
from treebank.formats.fields import read_fields, spell_fields
from treebank.table import Kind

MOST_VALUES = 30
MOST_TEXTS = 40  # in a file; its documents are pooled into so many, so that the counts stay small
_BEST_LENGTH = 7  # words, of an example's sentence
_SPLIT_MARKS = "$@"  # on both pieces of a written word that the annotators split


class Attachment(NamedTuple):
    """A dependent in a category whose head word is of one family, such as verbs."""

    category: str
    family: str
    dependent: str


Side = tuple[Attachment, bool]  # with whether the dependent comes first


@dataclass
class Orders:
    """What the first screen needs of the trees."""

    counts: Counter[Side] = field(default_factory=Counter)
    by_verb: Counter[Side] = field(default_factory=Counter)  # in flat clauses, with the verb's tag for its family
    heads: Counter[tuple[str, str, str]] = field(default_factory=Counter)  # category, family and head child
    examples: dict[Side, tuple[int, Excerpt]] = field(default_factory=dict)  # the clearest, with how unclear it is
    by_text: Counter[tuple[Attachment, bool, str, str]] = field(default_factory=Counter)  # with the file and its fields
    hollow: Counter[tuple[int, str]] = field(default_factory=Counter)  # phrases by rule and by a child without words
    violations: list[Violation] = field(default_factory=list)

    def update(self, other: "Orders") -> None:
        self.counts.update(other.counts)
        self.by_verb.update(other.by_verb)
        self.heads.update(other.heads)
        self.by_text.update(other.by_text)
        self.hollow.update(other.hollow)
        self.violations += other.violations
        for side, example in other.examples.items():
            if side not in self.examples or example[0] < self.examples[side][0]:
                self.examples[side] = example


def _dependents(nodes: Nodes) -> tuple[Ints, Ints]:
    """The rows of the children whose place beside the head is a fact of word order, and those of their heads."""
    headed, table = nodes.headed, nodes.table
    children = headed.shapes.children
    mothers = table.parent[children]
    heads = headed.head_child[mothers]
    plain = nodes.is_overt & ~nodes.is_aside
    if nodes.of_words:  # the annotators chose the heads
        counted = plain[children] & plain[heads] & (children != heads)
        return children[counted], heads[counted]
    counted = plain[children] & ~nodes.is_conjunction[children] & plain[heads] & ~nodes.is_aside[mothers]
    counted &= (headed.role.codes[children] != headed.role.codes[heads]) & nodes.is_word[headed.head_leaf[heads]]
    children, heads = children[counted], heads[counted]
    counted = ~_is_like_head(nodes, children, heads) & ~_is_in_other_conjunct(nodes, children, heads)
    counted &= ~_is_piece_of_head(nodes, children, heads) & ~_is_misheaded(nodes, children, heads)
    return children[counted], heads[counted]


def _is_like_head(nodes: Nodes, children: Ints, heads: Ints) -> Bools:
    """Of two nouns, or two verbs, only the head table says which is the head."""
    classes = nodes.word_class
    is_alike = (classes.codes[children] == classes.codes[heads]) & classes[heads].test(bool)
    return np.asarray(is_alike & nodes.is_word[children] & nodes.is_word[heads])


def _is_misheaded(nodes: Nodes, children: Ints, heads: Ints) -> Bools:
    """A verb does not depend on a verbless phrase, nor anything on a phrase that is only a conjunction."""
    is_verb = nodes.family.test("verb".__eq__)
    is_stray_verb = is_verb[children] & nodes.is_word[children] & ~is_verb[heads]
    return np.asarray((is_stray_verb | nodes.is_conjunction[heads]) & ~nodes.is_word[heads])


def _is_in_other_conjunct(nodes: Nodes, children: Ints, heads: Ints) -> Bools:
    """In a flat coordination: a conjunction among the sisters parts it from the head, and it has no function tag."""
    sisters = nodes.headed.shapes.children
    place = np.zeros(len(nodes.table), np.int64)
    place[sisters] = offsets(nodes.is_conjunction[sisters])[:-1]
    has_function = nodes.headed.role[children].test(lambda role: "-" in role or ":" in role)
    return np.asarray((place[children] != place[heads]) & ~has_function & ~nodes.is_conjunction[heads])


def _is_piece_of_head(nodes: Nodes, children: Ints, heads: Ints) -> Bools:
    """A suffixed article is morphology, though it has a node: `maður$ $inn`."""
    words = nodes.headed.head_leaf[heads]
    distance = nodes.start[children] - nodes.start[words]
    near = np.flatnonzero(nodes.is_word[children] & (np.abs(distance) == 1))
    first, second = np.minimum(children, words)[near], np.maximum(children, words)[near]
    form = nodes.table.form
    is_piece = np.zeros(len(children), np.bool_)
    is_piece[near] = form[first].search(f".[{_SPLIT_MARKS}]$") & form[second].search(f"^[{_SPLIT_MARKS}].")
    return is_piece


def _unclearness(nodes: Nodes, children: Ints, words: Ints) -> Ints:
    """Lowest for a short, whole dependent next to its head word, in a short sentence with a verb, in letters."""
    table, start, end = nodes.table, nodes.start, nodes.end
    roots = nodes.headed.shapes.roots
    has_verb = np.zeros(len(table.tops), np.bool_)
    has_verb[table.sentence[roots[nodes.family[roots].test("verb".__eq__)]]] = True
    of_sentence = np.minimum(np.abs((end - start)[table.tops] - _BEST_LENGTH), 20) + 25 * ~has_verb

    stretch = np.maximum(end[children], end[words]) - np.minimum(start[children], start[words])
    is_odd = nodes.has_signs
    if nodes.of_words:
        flaws_before = offsets(is_odd[table.words])
        is_scrap = flaws_before[end[children]] > flaws_before[start[children]]
        is_scrap |= table.length(children) > (end - start)[children]
    else:
        flaws_before = offsets(is_odd | (table.kind == Kind.EMPTY))
        is_scrap = flaws_before[table.last[children] + 1] > flaws_before[children + 1]
    return np.asarray(3 * stretch + of_sentence[table.sentence[children]] + 15 * is_scrap + 15 * is_odd[words])


def _is_untypical(keys: Ints, tags: Ints) -> Bools:
    """Whether another tag is commoner with the same key. A stranded preposition is a poor example of an oblique."""
    _, pair, counts = np.unique(keys << 20 | tags, return_inverse=True, return_counts=True)
    distinct, key = np.unique(keys, return_inverse=True)
    most = np.zeros(len(distinct), np.int64)
    np.maximum.at(most, key, counts[pair])
    return np.asarray(counts[pair] < most[key])


def _excerpts(nodes: Nodes, children: Ints, words: Ints) -> list[Excerpt]:
    texts, first = sentences_of(nodes.table, children)
    places = (column - first for column in (nodes.start[children], nodes.end[children], nodes.start[words]))
    return [
        Excerpt(text, ((start, end, "dependent"), (head, head + 1, "head")))
        for text, start, end, head in zip(texts, *(column.tolist() for column in places), strict=True)
    ]


def _sides(nodes: Nodes, children: Ints, heads: Ints, family: Coded) -> tuple[Ints, dict[int, Side], Orders]:
    """A key for each dependent, the side that each key stands for, and their counts and examples."""
    headed, table = nodes.headed, nodes.table
    mothers, words = table.parent[children], headed.head_leaf[heads]
    category, role, is_before = nodes.category[mothers], headed.role[children], children < heads
    sizes = len(category.values), len(family.values), len(role.values), 2
    keys = np.ravel_multi_index((category.codes, family.codes, role.codes, is_before), sizes)

    unclearness = _unclearness(nodes, children, words)
    if nodes.of_words:
        unclearness += 20 * _is_untypical(keys, nodes.category.codes[children])
    order = np.argsort(keys << 20 | unclearness, kind="stable")
    distinct, first, counts = np.unique(keys[order], return_index=True, return_counts=True)
    clearest = order[first]
    named = (column[clearest].tolist() for column in (category, family, role))
    sides = list(zip(map(Attachment, *named), is_before[clearest].tolist(), strict=True))
    found = Orders(Counter(dict(zip(sides, counts.tolist(), strict=True))))
    examples = zip(unclearness[clearest].tolist(), _excerpts(nodes, children[clearest], words[clearest]), strict=True)
    found.examples = dict(zip(sides, examples, strict=True))
    return keys, dict(zip(distinct.tolist(), sides, strict=True)), found


def _by_verb(nodes: Nodes, children: Ints, heads: Ints) -> Orders:
    """A verb phrase is left out: there the verb's form decides where a scheme attaches an adverb."""
    in_clause = ~nodes.base.test("VP".__eq__)[nodes.table.parent[heads]]
    is_flat = in_clause & nodes.is_word[heads] & nodes.family[heads].test("verb".__eq__)
    if nodes.of_words or not is_flat.any():
        return Orders()
    _, _, found = _sides(nodes, children[is_flat], heads[is_flat], nodes.base[heads[is_flat]].compact())
    return Orders(by_verb=found.counts, examples=found.examples)


def count_orders(nodes: Nodes, varying: list[str], by_document: bool = False) -> Orders:
    """`varying` are the fields to count by. A text is a file; or `by_document`, a few of its documents."""
    table, category, family = nodes.table, nodes.category, nodes.family
    children, heads = _dependents(nodes)
    mothers = table.parent[children]
    keys, side_of, found = _sides(nodes, children, heads, family[mothers])
    found.update(_by_verb(nodes, children, heads))

    headings = keys // (2 * len(nodes.headed.role.values)) * len(category.values) + category.codes[heads]
    _, first, counts = np.unique(headings, return_index=True, return_counts=True)
    named = (column.tolist() for column in (category[mothers[first]], family[mothers[first]], category[heads[first]]))
    found.heads = Counter(dict(zip(zip(*named, strict=True), counts.tolist(), strict=True)))

    if varying:
        fields = Coded.of(sentence.fields for sentence in table.sentences)
        values = fields.map(lambda each: _kept(each, varying))
        files = combined(table.files, fields.map(_pool), separator=" ") if by_document else table.files
        texts = Coded.of(map("\n".join, zip(values.tolist(), files.tolist(), strict=True)))
        cells, counts = np.unique(keys * len(texts.values) + texts.codes[table.sentence[mothers]], return_counts=True)
        for cell, count in zip(cells.tolist(), counts.tolist(), strict=True):
            key, text = divmod(cell, len(texts.values))
            spelled, _, file = texts.names[text].partition("\n")
            found.by_text[*side_of[key], file, spelled] = count
    return found


def count_hollow(nodes: Nodes, rule: Ints) -> Counter[tuple[int, str]]:
    """`rule` has an entry for each phrase."""
    shapes = nodes.headed.shapes
    is_hollow = (nodes.start == nodes.end)[shapes.children]
    categories = nodes.category[shapes.children[is_hollow]]
    return Counter(zip(np.repeat(rule, shapes.widths)[is_hollow].tolist(), categories.tolist(), strict=True))


def _kept(spelled: str, names: list[str]) -> str:
    return spell_fields({name: value for name, value in read_fields(spelled).items() if name in names})


def _pool(spelled: str) -> str:
    return str(crc32(read_fields(spelled).get("doc", "").encode()) % MOST_TEXTS)


def varying_fields(layout: FieldLayout) -> list[str]:
    """Those by which texts can be ordered or grouped."""
    sizes = {name: len(values) for name, values in layout.values.items()}
    return [name for name, size in sizes.items() if 1 < size <= (500 if layout.has_numbers(name) else MOST_VALUES)]


class Order(NamedTuple):
    kind: Attachment
    before: int
    total: int
    examples: dict[bool, Excerpt]  # by whether the dependent comes first
    head: str = ""  # such as `finite`, if only phrases with that kind of verb are counted

    @property
    def share(self) -> float:
        return self.before / self.total

    @property
    def minority(self) -> int:
        return min(self.before, self.total - self.before)

    @property
    def is_mostly_before(self) -> bool:
        return 2 * self.before > self.total


def usual_families(orders: Orders) -> dict[str, str]:
    """That of most of a category's head words. A verbless clause has a head only by default, and blurs the counts."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (category, family, _), count in sorted(orders.heads.items()):
        counts[category][family] += count
    commonest = {category: own.most_common(1)[0] for category, own in counts.items()}
    return {name: family for name, (family, count) in commonest.items() if 2 * count > counts[name].total()}


def listed(orders: Orders) -> list[Order]:
    """Those beside a category's usual kind of head, the commonest first."""
    usual = usual_families(orders)
    found = []
    for kind in {kind for kind, _ in orders.counts if kind.family == usual.get(kind.category)}:
        before, after = orders.counts[kind, True], orders.counts[kind, False]
        examples = {side: orders.examples[kind, side][1] for side in (True, False) if orders.counts[kind, side]}
        found.append(Order(kind, before, before + after, examples))
    return sorted(found, key=lambda order: (-order.total, order.kind))
