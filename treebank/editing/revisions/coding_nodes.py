"""Write a coding query's values into the trees, as `(CODING-IP-MAT main:vo:2)`."""

from dataclasses import dataclass, field

from treebank.editing import operations
from treebank.editing.drafts import Drafts, Tally
from treebank.editing.nodes import Node
from treebank.errors import log
from treebank.query.coding import CODING, NO_CODE, Coding


@dataclass
class CodingRule:
    name: str
    coding: Coding
    _overwritten: set[int] = field(default_factory=set)

    def apply(self, drafts: Drafts) -> Tally:
        look, tally = drafts.look(), Tally()
        coded = self.coding.coded(look.nodes, look.annotation)
        values = self.coding.values(look.nodes, look.annotation, coded)
        phrases = [look.node(number) for number in coded.tolist()]
        changed = set()
        for place, index in enumerate(look.index_of(coded).tolist()):
            if self._write(phrases[place], {column: own[place] for column, own in values.items()}):
                tally.changes += 1
                changed.add(index)
        for index in changed:
            drafts.changed(index)
        tally.trees = len(changed)
        return tally

    def _write(self, phrase: Node, codes: dict[int, str]) -> bool:
        """Columns that the query lacks keep what they have. Returns whether anything is new."""
        first = phrase.children[0]
        string = first.children[0] if first.is_tag and first.label.startswith(CODING) else None
        old = string.label.split(":") if string else []
        new = old + [NO_CODE] * (max(codes) - len(old))
        for column, code in codes.items():
            if new[column - 1] not in (NO_CODE, code) and column not in self._overwritten:
                self._overwritten.add(column)
                log.warning("%s: column %d has codes already, which are replaced.", self.name, column)
            new[column - 1] = code
        if string:
            operations.relabel(string, ":".join(new))
        else:
            operations.insert(Node.tagged(f"{CODING}-{phrase.label}", ":".join(new)), phrase, 0)
        return new != old
