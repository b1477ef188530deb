"""The grammars by which the learned tools judge: one that the user gives, or one from their own training trees.

A tree cannot violate much of a grammar that it helped to make. So in training, each tree is judged by a grammar that
was induced without it, and looks as new text will.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from enrich.api.grammars import Grammar as UsersGrammar
from enrich.job import progress
from enrich.job.batches import Batches
from enrich.job.first_pass import count_corpus, count_dependents
from induction.counts import ShapeCounts
from induction.grammar import Grammar, Settings
from induction.heads import head_table
from induction.lexical_counts import LexicalCounts
from induction.properties import induce_grammar
from solvers.lexical import LexicalSolver, with_lexical
from solvers.registry import DEFAULT_TYPES, SOLVERS
from treebank.conventions import Conventions
from treebank.errors import EnrichError, log
from treebank.files import PathLike
from treebank.sentence import Sentence
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadTable
from treebank.tree import Tree

FOLDS = 5
TYPES = (*DEFAULT_TYPES, "valency", "government", "agreement")  # no tool predicts traces, so coindex has no say
GivenGrammar = UsersGrammar | PathLike


def fold_of(index: int, total: int) -> int:
    """Folds are stretches, so that a text does not vouch for itself either."""
    return index * FOLDS // total


def held_out_grammars(
    trees: Sequence[Tree], settings: Settings, heads: HeadTable | None = None
) -> tuple[Grammar, list[Grammar]]:
    """The grammar of all the trees, and for each fold that of the others. Word forms serve as lemmas."""
    folds: list[list[Sentence]] = [[] for _ in range(FOLDS)]
    for index, tree in enumerate(trees):
        folds[fold_of(index, len(trees))].append(Sentence("", index + 1, 0, 1, str(tree), "the training trees"))
    parts = [Batches(sentences, settings.drop_empty, keep=True) for sentences in folds]
    shapes = [count_corpus(part, map, "Counting rules", quiet=True) for part in parts]
    heads = heads or head_table(ShapeCounts.total(shapes), settings.granularity)
    conventions = Conventions(settings.granularity, heads)
    counted = list(zip(shapes, (count_dependents(part, map, conventions) for part in parts), strict=True))
    progress.report("Inducing grammars")
    others = (counted[:fold] + counted[fold + 1 :] for fold in range(FOLDS))
    return _induce(counted, settings, heads), [_induce(parts, settings, heads) for parts in others]


def _induce(parts: list[tuple[ShapeCounts, LexicalCounts]], settings: Settings, heads: HeadTable) -> Grammar:
    shapes, words = ShapeCounts.total(part for part, _ in parts), LexicalCounts.none()
    for _, part in parts:
        words.update(part)
    grammar = induce_grammar(shapes, settings, [SOLVERS[name] for name in DEFAULT_TYPES])
    lexical = [solver for name in settings.types if isinstance(solver := SOLVERS[name], LexicalSolver)]
    return with_lexical(replace(grammar, heads={name: list(steps) for name, steps in heads.items()}), words, lexical)


def open_given(given: GivenGrammar, granularity: Granularity, tags: Counter[str]) -> Grammar:
    """A user's grammar, if it speaks of the categories that the training data has. `tags` counts those of its words."""
    name = "the grammar" if isinstance(given, UsersGrammar) else str(given)
    grammar = (given if isinstance(given, UsersGrammar) else UsersGrammar.load(given))._data
    own = grammar.settings.granularity
    if own.level != granularity.level or own.keep:
        level = f"--granularity {granularity.level}, without --keep"
        raise EnrichError(f"{name} has other categories than this model will. Induce it with {level}.")
    named = {*grammar.names(), *grammar.tags}
    known = sum(count for tag, count in tags.items() if tag in named)
    if not known:
        raise EnrichError(f"{name} knows none of the tags of the training data. Is the tagset the same?")
    if known < tags.total() / 2:
        log.warning("%s knows the tags of only %.0f%% of the training words.", name, 100 * known / tags.total())
    return grammar
