"""The constraint solver's repairs as steps. It knows only categories, so each is tried on the tree itself."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import Any

import numpy as np

from enrich.workbench.editor.habits import Habits
from enrich.workbench.editor.outcomes import Outcome, outcome_of
from enrich.workbench.editor.steps import Step, Trees
from enrich.workbench.editor.verdicts import Family, families, violations
from enrich.workbench.workspace import Workspace
from solvers.repair import NEW, Repair, Repairer
from treebank.dependency_table import DependencyTable
from treebank.editing.nodes import read_nodes
from treebank.editing.operations import indices
from treebank.editing.word_edits import WordEdit
from treebank.errors import EnrichError
from treebank.formats.scanner import read_table
from treebank.sentence import Sentence
from treebank.table import Kind
from treebank.tagsets.labels import HEAD, bare, is_punctuation, without_indices

MOST_EDITS, SEARCH_STEPS = 2, 30_000
TRIED, WAYS, OFFERED, ADVISED = 20, 4, 6, 3
WELL_KNOWN = 10  # occurrences of a word
RARE = 0.01  # a share of the arcs between two tags
_ROWS = ("node", "parent")  # the parts of a step that name nodes


class Repairing:
    """For one draft, given the sentences that it covers and the steps that are made."""

    def __init__(self, workspace: Workspace, habits: Habits, covered: list[Sentence], made: Sequence[Step]) -> None:
        self._workspace, self._habits, self._grammar = workspace, habits, workspace.judge.grammar
        self._fresh: Callable[[], Outcome] = partial(outcome_of, covered, made)
        self._sentences = self._fresh().sentences
        self._table = read_table(self._sentences)
        self._category = self._grammar.settings.granularity.category

    def of(self, node: int, repairer: Repairer) -> dict[str, Any]:
        """A repair without `steps` is advice. `left` counts the violations of the whole tree after it."""
        family = families(self._workspace, self._table).get(node)
        if family is None:
            raise EnrichError("this node has no children to repair.")
        found, is_complete = repairer.repairs(family.rule, MOST_EDITS, SEARCH_STEPS)
        before = len(violations(self._workspace, self._table))
        offered: dict[str, dict[str, Any]] = {}
        advice = []
        for repair in repairer.rank([each for each in found if each.edits])[:TRIED]:
            count = self._grammar.categories[repair.rule.lhs].rules.get(repair.rule.rhs, 0)
            about = {"rule": str(repair.rule), "count": count}
            tried = [each for each in self._tries(repair, family) if each["left"] < before]
            for each in tried:
                offered.setdefault(each["said"], about | each)
            if not tried:
                advice.append(about | {"said": str(repair), "steps": [], "left": None})
        best = sorted(offered.values(), key=lambda each: each["left"])[:OFFERED]
        return {"repairs": best + advice[:ADVISED], "complete": is_complete}

    def _tries(self, repair: Repair, family: Family) -> Iterator[dict[str, Any]]:
        """The ways to make a repair after which its node violates nothing."""
        if repair.is_reordered():
            return
        of_words = isinstance(self._table, DependencyTable)
        for way in self._word_ways(repair, family) if of_words else self._phrase_ways(repair, family):
            try:
                steps, said, sentences, node = self._made(way, family.node)
            except EnrichError:
                continue
            left = violations(self._workspace, read_table(sentences))
            if all(each["node"] != node for each in left):
                yield {"said": "; ".join(said), "steps": steps, "left": len(left)}

    def _made(self, way: Sequence[Step], node: int) -> tuple[list[Step], list[str], list[Sentence], int | None]:
        """`way` names nodes by their rows before it. The steps that come back name them as each step finds them."""
        trees = self._fresh().trees
        if trees is None:
            outcome = outcome_of(self._sentences, way)
            return list(way), outcome.said, outcome.sentences, node
        rows = trees.rows()
        steps: list[Step] = []
        said = []
        for step in way:
            steps.append({**step, **{name: trees.row_of(rows[step[name]]) for name in _ROWS if name in step}})
            words = trees.words(rows[step["node"]]) if "node" in step else []
            short = " ".join(words if len(words) < 4 else [words[0], "…", words[-1]])
            said.append(trees.take(steps[-1]) + (f" (“{short}”)" if short else ""))
        sentences = [self._sentences[0]._replace(text=str(top)) for top in trees.tops]
        return steps, said, sentences, trees.row_of(rows[node])

    def _word_ways(self, repair: Repair, family: Family) -> Iterator[list[Step]]:
        """A dependent that has to go is tried under the word's own head, and under its neighbours."""
        assert isinstance(self._table, DependencyTable)
        words, old, new = self._table.columns, repair.faulty, repair.rule
        changed = [*repair.removed(), *(index for index, _ in repair.relabelled())]
        if NEW in repair.sources or any(old.rhs[index] == HEAD for index in changed) or new.rhs.count(HEAD) != 1:
            return
        if new.lhs != old.lhs and not self._may_have(words.cells["FORM"].at(family.node - 1), new.lhs):
            return

        def is_usual(word: int, head: int, category: str) -> bool:
            tag = new.lhs if head == family.node else words.tag.at(head - 1)
            seen = self._habits.relations(words.tag.at(word - 1), tag, head < word)
            relation = category.partition("/")[0]
            return sum(seen[each] for each in seen if relation in (each, each.partition(":")[0])) > RARE * seen.total()

        edits = [[WordEdit(family.node, upos=new.lhs)]] if new.lhs != old.lhs else []
        for index, category in repair.relabelled():
            word, (relation, _, tag) = family.children[index], category.partition("/")
            edits.append([WordEdit(word, None, relation, tag)] if is_usual(word, family.node, category) else [])
        for index in repair.removed():
            word, near = family.children[index], family.children[max(0, index - 1) : index + 2]
            heads = [
                head for head in (int(words.head_id[family.node - 1]), *near) if head not in (0, word, family.node)
            ]
            edits.append([WordEdit(word, head) for head in heads if is_usual(word, head, old.rhs[index])])
        for way in islice(product(*edits), WAYS):
            yield [{"do": "words", "edits": list(map(str, way))}]

    def _phrase_ways(self, repair: Repair, family: Family) -> Iterator[Sequence[Step]]:
        """Each of the repair's edits may be made in several ways, or in none. What is added comes last."""
        node, children = family.node, family.children
        edits = [[self._relabel(node, repair.rule.lhs)]] if repair.rule.lhs != repair.faulty.lhs else []
        edits += [list(self._changes(children[index], category)) for index, category in repair.relabelled()]
        edits += [list(self._removals(children[index])) for index in repair.removed()]
        trees = self._fresh().trees
        assert trees
        for place in (place for place, source in enumerate(repair.sources) if source == NEW):
            edits.append(list(self._additions(trees, repair, family, place)))
        return islice(product(*edits), WAYS)

    def _children(self, row: int) -> list[int]:
        table = self._table
        return list(np.flatnonzero((table.parent == row) & (table.kind != Kind.NOTE)).tolist())

    def _relabel(self, row: int, category: str) -> Step:
        """With the function tags and indices that the label has."""
        label = self._table.label.at(row)
        plain = without_indices(label)
        kept = category + plain.removeprefix(bare(plain))
        new = kept if self._category(kept) == category else category
        return {"do": "relabel", "node": row, "label": new + indices(label)}

    def _changes(self, row: int, category: str) -> Iterator[Step]:
        """A word never gets a phrase's label, nor a phrase a tag: it gains or loses a bracket."""
        table, is_phrasal = self._table, category in self._grammar.categories
        if table.kind[row] == Kind.PHRASE:
            below = self._children(row)
            if is_phrasal:
                yield self._relabel(row, category)
            if [self._category(table.label.at(child)) for child in below] == [category]:
                yield {"do": "unwrap", "node": row}
        elif is_phrasal:
            yield {"do": "wrap", "node": row, "label": category}
        elif table.kind[row] == Kind.WORD and self._may_have(table.form.at(row), category):
            label, step = table.label.at(row), self._relabel(row, category)
            if self._category(label) == bare(label):
                yield step
                return
            # A tag with features cannot be made from its category alone.
            seen = [tag for tag, _ in self._habits.tags_of(table.form.at(row)).most_common()]
            yield from islice(({**step, "label": tag} for tag in seen if self._category(tag) == category), 1)

    def _may_have(self, word: str, category: str) -> bool:
        """A word that the corpus knows well gets no tag that it has never had, and no word that of a comma."""
        if is_punctuation(category) and word.isalnum():
            return False
        tags = self._habits.tags_of(word)
        return tags.total() < WELL_KNOWN or category in map(self._category, tags)

    def _removals(self, row: int) -> Iterator[Step]:
        """Words are moved up, or into a neighbour."""
        table = self._table
        mother = int(table.parent[row])
        sisters = self._children(mother)
        place = sisters.index(row)
        if not table.length(np.array([row]))[0]:
            yield {"do": "delete_empty", "node": row}
        for target in (int(table.parent[mother]), *sisters[max(0, place - 1) : place], *sisters[place + 1 : place + 2]):
            if target >= 0 and table.kind[target] == Kind.PHRASE:
                yield {"do": "move", "node": row, "parent": target}

    def _additions(self, trees: Trees, repair: Repair, family: Family, place: int) -> Iterator[Step]:
        """The phrase's neighbour, if that is of the category; or one of the corpus's empty elements."""
        category, rows = repair.rule.rhs[place], trees.rows()
        phrase = rows[family.node]
        sisters = phrase.parent.children if phrase.parent else []
        for edge, beside in ((0, phrase.place - 1), (len(repair.sources) - 1, phrase.place + 1)):
            if place == edge and 0 <= beside < len(sisters) and self._category(sisters[beside].label) == category:
                yield {"do": "move", "node": trees.row_of(sisters[beside]), "parent": family.node}
        earlier = [rows[family.children[source]] for source in repair.sources[:place] if source != NEW]
        notes = earlier[-1].place - family.children.index(rows.index(earlier[-1])) if earlier else 0
        texts = [text for text, _ in self._habits.empties().most_common()]
        for text in [text for text in texts if self._category(read_nodes(text).top.label) == category][:2]:
            yield {"do": "insert_empty", "parent": family.node, "place": place + notes, "text": text}
