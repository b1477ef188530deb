"""A corpus's conventions: what its labels mean, and which child heads each kind of phrase."""

import re
from collections.abc import Sequence
from unicodedata import normalize

from treebank.memo import Memo
from treebank.scripts import VOWEL_MARKS
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadTable, find_head, widened
from treebank.tagsets.labels import HEAD, is_empty_tag, is_punctuation


class Conventions:
    """Serves all batches of a corpus, and finds the head of each distinct shape once."""

    def __init__(self, granularity: Granularity, heads: HeadTable) -> None:
        self.granularity, self.heads = granularity, heads
        self.category: Memo[str, str] = Memo(granularity.category)
        self.base: Memo[str, str] = Memo(self._base)
        self.role: Memo[str, str] = Memo(self._role)
        self.head: Memo[str, int] = Memo(self._head_of_shape)
        self.folded: Memo[str, str] = Memo(self._fold)
        self.features = Memo(granularity.scheme.features)
        self._stand_ins = Memo(granularity.scheme.stand_ins)
        self._is_like_another: Memo[str, bool] = Memo(self._has_stand_in)

    def _base(self, label: str) -> str:
        return self.granularity.base(self.category[label])

    def _role(self, label: str) -> str:
        scheme = self.granularity.scheme
        function = re.match(r"[-:*_][^-=:*_^]+", scheme.with_function(label).removeprefix(scheme.category(label)))
        return self.base[label] + (function[0] if function else "")

    def _fold(self, word: str) -> str:
        scheme, word = self.granularity.scheme, normalize("NFC", word)
        if scheme.name == "atb":
            word = word.replace("+", "").strip("-") or word
        return VOWEL_MARKS.sub("", word if scheme.name == "atb" else word.lower()) or word

    def _has_stand_in(self, category: str) -> bool:
        return self._stand_ins[category] not in ([], [category])

    def _head_of_shape(self, spelled: str) -> int:
        parent, *children = map(self.base.__getitem__, spelled.split(" "))
        return self.head_among(parent, children) if children else -1

    def head_among(self, parent: str, children: Sequence[str]) -> int:
        """Where the table finds no head, it is the first child that is neither punctuation nor empty."""
        if self.granularity.of_dependencies and HEAD in children:
            return children.index(HEAD)
        head = self.named_head(parent, children)
        if head is None:
            telling = (at for at, child in enumerate(children) if not is_punctuation(child) and not is_empty_tag(child))
            return next(telling, 0)
        return head

    def named_head(self, parent: str, children: Sequence[str]) -> int | None:
        steps = self.heads.get(parent, ())
        if any(map(self._is_like_another.__getitem__, children)):  # the table may come from other trees
            steps = widened(steps, children, self._stand_ins.__getitem__)
        return find_head(steps, children)
