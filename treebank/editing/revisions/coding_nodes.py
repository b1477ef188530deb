"""Write a coding query's values into the trees, as `(CODING-IP-MAT main:vo:2)`."""

from dataclasses import dataclass, field

from treebank.editing import operations
from treebank.editing.drafts import Drafts, Tally
from treebank.editing.nodes import Node
from treebank.errors import log
from treebank.query.coding import CODING, NO_CODE, Coding, recoded, written_strings
from treebank.query.matches import HIT


@dataclass
class CodingRule:
    name: str
    coding: Coding
    _replaced: set[int] = field(default_factory=set)  # columns that were warned of

    def apply(self, drafts: Drafts) -> Tally:
        look, tally = drafts.look(), Tally()
        found = self.coding.match(look.nodes, look.annotation)
        before = written_strings(look.nodes, found[HIT])
        after = recoded(before, self.coding.values_of(found))
        for number, old, new in zip(found[HIT].tolist(), before, after, strict=True):
            if new != old:
                self._write(look.node(number), old, new)
                tally.changes += 1
        indices = look.index_of(found[HIT]).tolist()
        for index in {index for index, old, new in zip(indices, before, after, strict=True) if new != old}:
            drafts.changed(index)
            tally.trees += 1
        return tally

    def _write(self, phrase: Node, old: str | None, new: str) -> None:
        if old is None:
            operations.insert(Node.tagged(f"{CODING}-{phrase.label}", new), phrase, 0)
            return
        operations.relabel(phrase.children[0].children[0], new)
        for column, (was, code) in enumerate(zip(old.split(":"), new.split(":"), strict=False), 1):
            if was not in (NO_CODE, code) and column not in self._replaced:
                self._replaced.add(column)
                log.warning("%s: column %d has codes already, which are replaced.", self.name, column)
