"""Apply a rule as Tsurgeon does: change a tree at its first match, and match anew from the top, until none is left.

All trees that still match take their next change together, so that the matcher runs once for each round.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from treebank.editing.drafts import Drafts, Look, Tally
from treebank.editing.tsurgeon.endless import EndlessError, Watch
from treebank.editing.tsurgeon.surgery import Step, Surgery
from treebank.errors import EnrichError, log
from treebank.query.first_matches import FirstMatch, first_matches
from treebank.query.matcher import NestedPattern

TRIAL_ROUNDS = (4, 16, 64, 256)  # after these, one growing tree runs ahead alone, which shows an endless rule soon
LETTERS_SHOWN = 300
ADVICE = (
    "A rule is applied until its pattern no longer matches, so the pattern must exclude what the operations make: "
    "`NP=n !< DT` for `insert (DT the) >1 n`, or `/^NP$/=n` for `relabel n NP-SBJ`."
)
EMPTIED = (
    "the rule %s leaves %s with nothing in it, first in %s. As in Tsurgeon, such a label stays as a word. "
    "prune and moveprune remove what they empty."
)


@dataclass
class TsurgeonRule:
    name: str
    pattern: NestedPattern
    steps: Sequence[Step]
    copied: set[str]
    _has_warned: bool = False

    def apply(self, drafts: Drafts) -> Tally:
        watches: dict[int, Watch] = {}
        changed, rounds = self._round(drafts, drafts.look(), watches), 1
        while changed:
            if rounds in TRIAL_ROUNDS:
                ahead = [max(changed, key=lambda index: watches[index].growth)]
                while ahead and watches[ahead[0]].growth > 1:
                    ahead = self._round(drafts, drafts.look(ahead), watches)
            left = [index for index in changed if drafts.current[index]]
            changed, rounds = self._round(drafts, drafts.look(left), watches) if left else [], rounds + 1
        return Tally(sum(watch.changes for watch in watches.values()), len(watches))

    def _round(self, drafts: Drafts, look: Look, watches: dict[int, Watch]) -> list[int]:
        """Change each tree that matches, once. Returns those of them that are not gone."""
        changed = []
        for match in first_matches(self.pattern, look.nodes, look.annotation):
            index = look.index(match.hit)
            try:
                if index not in watches:
                    watches[index] = Watch(drafts.text(index))
                self._operate(drafts, index, look, match)
                watches[index].note(drafts.text(index), match.hits)
            except EnrichError as error:
                raise self._failure(error, drafts, index) from None
            if drafts.current[index]:
                changed.append(index)
        return changed

    def _operate(self, drafts: Drafts, index: int, look: Look, match: FirstMatch) -> None:
        nodes = {name: look.node(number) for name, number in match.nodes.items()}
        surgery = Surgery(drafts.top(index), nodes, match.variables, self.copied)
        surgery.run(self.steps)
        if top := surgery.finish():
            drafts.changed(index, top)
        else:
            drafts.remove(index)
        if surgery.emptied and not self._has_warned:
            self._has_warned = True
            log.warning(EMPTIED, self.name, surgery.emptied[0], drafts.place(index))

    def _failure(self, error: EnrichError, drafts: Drafts, index: int) -> EnrichError:
        tree = " ".join(drafts.originals[index].text.split())
        shown = tree if len(tree) <= LETTERS_SHOWN else f"{tree[:LETTERS_SHOWN]} …"
        verb, advice = ("would never end", f"{ADVICE} ") if isinstance(error, EndlessError) else ("fails", "")
        return EnrichError(
            f"the rule {self.name} {verb} on {drafts.place(index)}: {error}.\n  {shown}\n{advice}No file was changed."
        )
