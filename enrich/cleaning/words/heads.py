"""Would the rest of the corpus hang a word from another head?"""

from collections.abc import Iterator

import numpy as np

from enrich.cleaning.words.choice import choose
from enrich.cleaning.words.keys import WordKeys, distance
from enrich.cleaning.words.labels import Question
from induction.leave_one_out import Context, joined
from treebank.arrays import Bools, Ints, ranges
from treebank.words import Words

HIGHEST = 8  # how far up from a neighbour a head is looked for
HARDLY = 0.01  # a tag with a smaller share of words that have dependents is given none


def candidates(words: Words) -> tuple[Ints, Ints]:
    """Pairs of a word and a head: its own, the words next to its subtree, and those above them.

    None is in the word's subtree, so none makes a cycle. A root has only -1.
    """
    below = np.flatnonzero(words.head >= 0)
    tags = words.tag.codes
    can_govern = np.bincount(tags, words.size > 1)[tags] >= HARDLY * np.bincount(tags)[tags]
    found = [(np.arange(len(words)), words.head)]
    for neighbours in (words.span[0] - 1, words.span[1]):
        word, head = below, neighbours[below].clip(0, len(words) - 1)
        for _ in range(HIGHEST):
            is_open = (head >= 0) & (words.sentence[head] == words.sentence[word]) & ~words.dominates(word, head)
            word, head = word[is_open], head[is_open]
            found.append((word[can_govern[head]], head[can_govern[head]]))
            head = words.head[head]
    base = len(words) + 1
    pairs = np.concatenate([word.astype(np.int64) * base + head + 1 for word, head in found])
    word, head = np.divmod(np.unique(pairs), base)
    return word, head - 1


def crosses(words: Words, word: Ints, head: Ints) -> Bools:
    """Whether each arc would cross one of the sentence's other arcs, or pass over its root."""
    rows, below = np.arange(len(words)), np.flatnonzero(words.head >= 0)
    # Of the words that each is tied to. A root is tied to -1.
    leftmost, rightmost = np.minimum(rows, words.head), np.maximum(rows, words.head)
    np.minimum.at(leftmost, words.head[below], below)
    np.maximum.at(rightmost, words.head[below], below)
    found = np.zeros(len(word), np.bool_)
    for part in np.array_split(np.flatnonzero(head >= 0), 1 + len(word) // 50_000):
        left, right = np.minimum(word[part], head[part]), np.maximum(word[part], head[part])
        arc, between = np.repeat(np.arange(len(part)), right - left - 1), ranges(left + 1, right - left - 1)
        leads_out = (leftmost[between] < left[arc]) | (rightmost[between] > right[arc])
        found[part[arc[leads_out]]] = True
    return found


def _questions(k: WordKeys, word: Ints, head: Ints, is_present: Bools, crossing: Bools) -> Iterator[Question]:
    words = k.words
    reach, side = distance(word, head), word < head
    relation, kind, head_tag, head_relation = k.relation[word], k.kind[word], k.tag[head], k.relation[head]
    role = joined(relation, side, crossing)
    near, far = _places(word, side, crossing)
    before, after = k.at(k.kind, k.start - 1)[word], k.at(k.kind, k.end)[word]
    is_above = [words.dominates(head, edge[word].clip(0, len(words) - 1)) for edge in (k.start - 1, k.end)]
    place = joined(role, *is_above, near, far)
    others = k.frame[head] - k.placed[word] * is_present
    alike = _sisters_alike(k, word, head) - is_present
    yield "{relation} hangs from {head_tag} {side}", joined(relation, side, head_tag)
    yield "{lemma} as {relation} hangs from {head}", joined(k.lemma[word], relation, side, k.lemma[head])
    yield (
        "{lemma} as {relation} hangs from {head_tag} as far as word {head_id}",
        joined(k.lemma[word], relation, reach, head_tag),
    )
    yield "{relation} {markers} hangs from {head}", joined(relation, k.markers[word], k.lemma[head])
    yield "{lemma} hangs from {head_relation} placed as word {head_id} is", joined(place, k.lemma[word], head_relation)
    yield "{relation} hangs from a word placed as word {head_id} is", place
    yield "", joined(relation, crossing)
    yield "", joined(role, reach, head_tag)
    yield "", joined(role, k.lemma[head])
    yield "", joined(role, k.fine[word], k.fine[head])
    yield "", joined(role, k.tag[word], head_tag, near)
    yield "", joined(role, k.markers[word], head_tag, near)
    yield "", joined(role, k.markers[word], k.markers[head])
    yield "", joined(role, head_tag, others)
    yield "", joined(role, kind, alike.clip(0, 2), head_relation)
    yield "", joined(role, k.lemma[word] == k.lemma[head], k.fine[word] == k.fine[head])
    yield "", joined(place, head_tag, head_relation)
    yield "", joined(place, kind, before)
    yield "", joined(place, kind, after)
    yield "", joined(role, kind, k.at(k.kind, k.rows + 1)[head], near)
    yield "", joined(role, kind, k.at(k.kind, k.rows - 1)[head], near)
    yield "", joined(k.form[word], k.form[head], reach)


def _places(word: Ints, side: Bools, crossing: Bools) -> tuple[Ints, Ints]:
    """Each head's place among those on its side that cross nothing: from the word, and from the far end."""
    _, first, group, size = np.unique(word * 2 + side, return_index=True, return_inverse=True, return_counts=True)
    so_far = np.cumsum(~crossing)
    from_left: Ints = so_far - (so_far - ~crossing)[first][group]
    from_right = so_far[first + size - 1][group] - so_far + ~crossing
    return np.where(side, from_left, from_right).clip(0, 4), np.where(side, from_right, from_left).clip(0, 3)


def _sisters_alike(k: WordKeys, word: Ints, head: Ints) -> Ints:
    """How many dependents with the word's relation the head has."""
    held = np.sort(joined(k.words.head + 1, k.relation))
    wanted = joined(head + 1, k.relation[word])
    return np.asarray(np.searchsorted(held, wanted, "right") - np.searchsorted(held, wanted))


class Attachment:
    """`rival` has for each word the row of the best other head, or -1. `odds` are those for it, as a logarithm.

    `counts` has, by the wording of a context and for the present arc and its rival: how many other such arcs were
    drawn, and how many were possible.
    """

    def __init__(self, keys: WordKeys) -> None:
        word, head = candidates(keys.words)
        is_present = head == keys.words.head[word]
        crossing = crosses(keys.words, word, head)
        columns, counts = [], {}
        for wording, contexts in _questions(keys, word, head, is_present, crossing):
            context = Context(contexts, is_present)
            taken = np.where(is_present, context.same, context.others - context.same)
            share = ((taken + 0.25) / (context.others + 1)).astype(np.float32)
            columns += [np.log(share / (1 - share)), share]
            if wording:
                counts[wording] = np.column_stack([taken, context.others])
        best, self.odds = choose(word, is_present, np.column_stack(columns))
        self.rival = np.where(best < 0, -1, head[best])
        self.crosses, self.rival_crosses = crossing[is_present], crossing[best]
        self.counts = {wording: (both[is_present], both[best]) for wording, both in counts.items()}
