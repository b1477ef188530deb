"""What is inside and around each node of a corpus, as columns of keys with an entry for each row of its table."""

import numpy as np

from enrich.cleaning.function_tags import is_defined, usual_labels
from enrich.cleaning.ids import PhraseIds
from enrich.cleaning.judged import Judged
from enrich.job.plan import Inducer
from induction.heads import head_table
from induction.leave_one_out import Keys, joined, keys_of, of_stretches
from treebank.arrays import Bools
from treebank.conventions import Conventions
from treebank.sentence import Sentence
from treebank.table import Kind
from treebank.traces import label_index


class Survey(Judged):
    """A neighbour that a node lacks has the key 0."""

    def __init__(self, sentences: list[Sentence], inducer: Inducer) -> None:
        super().__init__(sentences, inducer)
        granularity = self.reader.grammar.settings.granularity
        self.conventions = (
            self.reader.conventions
            if self.reader.grammar.heads
            else Conventions(granularity, head_table(self.counts, granularity))
        )
        self._headed = self.batch.headed(self.conventions)
        self.phrase_at = np.full(len(self.table), -1)
        self.phrase_at[self.table.phrases] = np.arange(len(self.table.phrases))
        self.ids = PhraseIds(self.table, inducer.settings.drop_empty)
        self._note_structure()
        self._note_words()

    def _note_structure(self) -> None:
        table, shapes, children = self.table, self.shapes, self.shapes.children
        self._exact = table.tag.map(self.conventions.category.__getitem__)
        scheme = self.conventions.granularity.tagset
        self.usual = usual_labels(self._exact[table.phrases].counts(), scheme)
        self.category = self._exact.map(lambda name: self.usual.get(name, name))
        self.has_defined_tags = self.category.test(lambda name: is_defined(name, scheme)) & (table.kind == Kind.PHRASE)
        self.is_terminal: Bools = table.is_leaf | np.isin(table.kind, (Kind.WORD, Kind.EMPTY))  # a word may hold notes
        self.has_index = table.label.test(label_index)
        self.is_child: Bools = np.zeros(len(table), np.bool_)
        self.is_child[children] = True
        self.is_counted: Bools = self.is_child.copy()
        self.is_counted[shapes.roots] = True
        self.label = keys_of(self.category)
        self.parent = self.of_parent(self.label)
        self.grandparent = self.of_parent(self.parent)
        are_sisters = np.diff(table.parent[children]) == 0
        self.left, self.right, self.children, self.sisters = (np.zeros(len(table), np.uint64) for _ in range(4))
        self.left[children[1:]] = self.label[children[:-1]] * are_sisters
        self.right[children[:-1]] = self.label[children[1:]] * are_sisters
        first, beyond, labels = shapes.first_child[:-1], shapes.first_child[1:], self.label[children]
        self.children[table.phrases] = of_stretches(labels, first, beyond)
        phrase, place = self.phrase_at[table.parent[children]], np.arange(len(children))
        before, after = of_stretches(labels, first[phrase], place), of_stretches(labels, place + 1, beyond[phrase])
        self.sisters[children] = joined(self.parent[children], before, after)
        self.first_child = np.where(self.is_terminal, 0, np.roll(self.label, -1))
        self.head_child = np.where(self._headed.head_child < 0, 0, self.label[self._headed.head_child])

    def _note_words(self) -> None:
        table, rows = self.table, np.arange(len(self.table))
        empty = table.word.map(lambda word: word.partition("-")[0] if word.startswith(("*", "0")) else "")
        own = keys_of(empty.where(table.kind == Kind.EMPTY, table.form.map(str.lower)))
        self.word = own[self._headed.head_leaf]
        self.ending = keys_of(table.form.map(lambda word: word[-3:].lower()))
        self.lemma = np.where(table.kind[self._headed.head_leaf] == Kind.WORD, keys_of(self._headed.lemma), self.word)
        self.governor = self.of_parent(self.lemma)
        self.start, self.end = table.span(rows)
        words, tags = (np.append(column[table.words], np.uint64(0)) for column in (own, self.label))
        first, beyond = table.span(table.top_of(rows))
        before, after = np.where(self.start > first, self.start - 1, -1), np.where(self.end < beyond, self.end, -1)
        self.word_before, self.word_after, self.tag_before, self.tag_after = (
            words[before],
            words[after],
            tags[before],
            tags[after],
        )
        self.first_word = np.where(self.start < self.end, words[self.start], self.word)
        self.text = np.where(self.start < self.end, of_stretches(words, self.start, self.end), self.word)
        steps = joined(
            np.where(self.is_terminal, 0, self.label), self.is_terminal * table.kind, np.roll(table.closers, 1)
        )
        self.bracketing = of_stretches(steps, rows + 1, table.last + 1)

    def of_parent(self, column: Keys) -> Keys:
        return np.where(self.is_child, column[self.table.parent], np.uint64(0))

    def children_of(self, row: int) -> list[int]:
        return [] if self.phrase_at[row] < 0 else self.shapes.children_of(self.phrase_at[row])

    def name(self, row: int) -> str:
        return self._exact.names[int(self._exact.codes[row])]
