"""Train a parser, or add trees to one."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from enrich.job import progress
from enrich.learning.grammars import FOLDS, TYPES, GivenGrammar, fold_of, held_out_grammars, open_given
from enrich.parsing import items as it
from enrich.parsing.drafts.house_style import HouseStyle
from enrich.parsing.features import NEIGHBOURS
from enrich.parsing.jit import Array
from enrich.parsing.knowledge import FRAGMENT, MAX_UNARY, Knowledge
from enrich.parsing.model import Model
from enrich.parsing.perceptron import learn
from enrich.parsing.scoring import MARGIN_OF_TABLE
from enrich.parsing.search import list_cooccurrences
from enrich.parsing.workspace import make_workspace
from induction.counts import ShapeCounts
from induction.grammar import Grammar, Settings
from induction.heads import head_table
from induction.properties import induce_grammar
from induction.sampling import draw_trees
from solvers.registry import DEFAULT_TYPES, SOLVERS
from treebank.errors import EnrichError
from treebank.formats.brackets import read_tree
from treebank.pruning import leaves, overt_roots, spans
from treebank.sentence import Sentence
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.schemes import detect_tagset
from treebank.tree import Tree

# These were chosen on a held-out part of the training trees.
MARGIN = 250.0
PATIENCE = 6
DRILLS = 300  # trees drawn from a given grammar, for each epoch
MIN_CONFIDENCE, MIN_SUPPORT = 0.95, 5

# The weights grow with MARGIN, and so must the rounds that a correction gets to move them.
CORRECTION_STEP, CORRECTION_ROUNDS = 0.1, 75


class Example(NamedTuple):
    tokens: Array
    actions: Array  # those of the right analysis
    fold: int


def training_trees(sentences: Iterable[Sentence], style: HouseStyle) -> list[Tree]:
    """One pruned tree for each sentence that has words, which lose their lemmas.

    Several under one wrapper are joined as a fragment.
    """
    found = (overt_roots(read_tree(sentence, Tree)) for sentence in sentences)
    trees = [roots[0] if len(roots) == 1 else Tree(FRAGMENT, roots) for roots in found if roots]
    for tree in trees if style.lemmas else ():
        words = leaves([tree])
        for leaf, form in zip(words, style.forms([leaf.word or "" for leaf in words]), strict=True):
            leaf.word = form
    return trees


def _shapes(trees: Sequence[Tree]) -> ShapeCounts:
    counts = ShapeCounts()
    for tree in trees:
        counts.roots[tree.label] += 1
        counts.shapes.update((n.label, *(child.label for child in n.children)) for n in tree.subtrees() if n.children)
    if not counts.shapes:
        raise EnrichError("the input holds no phrases to learn from.")
    return counts


def empty_model(trees: Sequence[Tree], level: str, with_properties: bool, given: GivenGrammar | None) -> Model:
    counts = _shapes(trees)
    granularity = Granularity(level, detect_tagset(counts.tags, counts.phrases))
    settings = Settings(DEFAULT_TYPES, granularity, True, MIN_SUPPORT, MIN_CONFIDENCE)
    model = Model(Grammar(settings), with_properties=with_properties, sees_grammar=with_properties)
    if given is not None:
        tags = Counter(model.extractor.category[tag] for tag in counts.tags.elements())
        model.given = open_given(given, granularity, tags)
    return model


def extend(model: Model, trees: Sequence[Tree]) -> tuple[Model, list[Example]]:
    """Take the patterns of `trees` into a model, and induce its properties anew."""
    settings = model.grammar.settings
    heads = head_table(_shapes(trees), settings.granularity) | model.grammar.heads
    model = replace(model, grammar=replace(model.grammar, heads=heads))
    symbols = model.symbols
    symbols.setdefault(FRAGMENT, 0)
    for done, tree in enumerate(trees):
        for _, pattern, filled in model.extractor.patterns(tree):
            model.base.add(pattern, filled)
        if not done % 500:
            progress.report("Extracting patterns", done, len(trees))
    for name in [
        *sorted({p.category for p in model.base.frequency}),
        *sorted({c for p in model.base.frequency for c in p.children}),
        *sorted(_names(model.given) if model.given else ()),
    ]:
        symbols.setdefault(name, len(symbols))
    if len(symbols) > MARGIN_OF_TABLE:
        raise EnrichError(f"the parser takes up to {MARGIN_OF_TABLE:,} categories. Choose a coarser --granularity.")
    # The base holds categories, which a coarser level would only leave as they are.
    plain = replace(settings, granularity=replace(settings.granularity, level="full"))
    grammar = induce_grammar(model.base.counts(), plain, [SOLVERS[name] for name in DEFAULT_TYPES])
    for prop in model.grammar.properties():
        if SOLVERS[prop.type].lexical:  # the base has no words to induce them from again
            grammar.categories[prop.category].properties.append(prop)
    model = replace(model, grammar=replace(grammar, settings=settings, heads=heads))
    examples = list(_examples(model, trees))
    _count_cooccurrences(model, examples)
    return model, examples


def _examples(model: Model, trees: Sequence[Tree]) -> Iterator[Example]:
    for index, tree in enumerate(trees):
        patterns = model.extractor.patterns(tree)
        phrases = {id(node): (model.symbols[pattern.category], pattern.head) for node, pattern, _ in patterns}
        pairs = [(node.word or "", node.label) for node, _, _ in spans(tree) if not node.children]
        if (actions := right_actions(tree, phrases)) is not None:
            yield Example(model.encode(pairs), np.array(actions, np.int64), fold_of(index, len(trees)))


def _drills(model: Model, most: int) -> list[Example]:
    """Trees that are drawn from a given grammar, as far as the patterns let the parser build them."""
    if model.given is None:
        return []
    kinds = {(pattern.kind, len(pattern.components) > 1) for pattern in model.base.frequency}

    def can_be_built(tree: Tree) -> bool:
        return all((each.kind, len(each.components) > 1) in kinds for _, each, _ in model.extractor.patterns(tree))

    drawn = islice(draw_trees(model.given, random.Random(0)), 20 * most)
    return list(_examples(model, list(islice(filter(can_be_built, filter(None, drawn)), most))))


def _names(grammar: Grammar) -> set[str]:
    in_rules = {child for category in grammar.categories.values() for rhs in category.rules for child in rhs}
    return {*grammar.names(but=set(SOLVERS) - set(DEFAULT_TYPES)), *in_rules}


def with_judges(model: Model, trees: Sequence[Tree]) -> tuple[Model, list[Knowledge]]:
    """The model with its lexical properties, and the judge of each fold. The trees' phrases get their categories."""
    if model.given or not model.with_properties:
        return model, [model.knowledge] * FOLDS
    for node in (node for tree in trees for node in tree.subtrees() if node.children):
        node.label = model.extractor.category[node.label]
    whole, held_out = held_out_grammars(trees, replace(model.grammar.settings, types=TYPES), model.grammar.heads)
    model = replace(model, grammar=whole)
    return model, [model.knowledge_by(grammar) for grammar in held_out]


def right_actions(tree: Tree, phrases: dict[int, tuple[int, int]]) -> list[int] | None:
    """The actions that build a tree, given each phrase's category and head. None if a unary chain is too long."""
    actions: list[int] = []
    pending: list[Tree | int] = [it.FINISH, tree]
    while pending:
        node = pending.pop()
        if isinstance(node, int) or not node.children:
            actions.append(node if isinstance(node, int) else it.SHIFT)
            if len(actions) > MAX_UNARY and all(a % it.OPERATIONS == it.PROJECT for a in actions[-MAX_UNARY - 1 :]):
                return None
            continue
        category, head = phrases[id(node)]
        steps: list[Tree | int] = [*node.children[: head + 1], *[it.OPEN_LEFT] * head]
        for child in node.children[head + 1 :]:
            steps += child, it.OPEN_RIGHT
        if len(node.children) > 1:
            closing = it.CLOSE_LEFT if steps.pop() == it.OPEN_LEFT else it.CLOSE_RIGHT
        else:
            closing = it.PROJECT
        pending += closing + it.OPERATIONS * category, *reversed(steps)
    return actions


def _count_cooccurrences(model: Model, examples: list[Example]) -> None:
    work = make_workspace(model.knowledge, _longest(examples), 1)
    for tokens, actions, _ in examples:
        keys = np.zeros((len(actions), len(NEIGHBOURS), 2), np.int64)
        list_cooccurrences(work, tokens, actions, keys)
        model.cooccurrences.update(keys.ravel().tolist())


def _longest(examples: list[Example]) -> int:
    return max((len(each.tokens) for each in examples), default=1)


def fit(model: Model, judges: list[Knowledge], examples: list[Example], epochs: int, beam: int) -> None:
    """Learn the weights from nothing, as the average over all steps of a perceptron."""
    if not examples:
        raise EnrichError(f"no tree can be learned from: all have unary chains longer than {MAX_UNARY}.")
    drills, order, lessons = _drills(model, epochs * DRILLS), random.Random(0), []
    for epoch in range(epochs):
        lesson = examples + drills[epoch::epochs]
        order.shuffle(lesson)
        lessons += lesson
    bits = min(26, max(18, sum(len(each.tokens) for each in examples + drills).bit_length() + 7))
    model.weights = np.zeros((1 << bits) + MARGIN_OF_TABLE, np.float32)
    ranking = model.ranking(True, np.zeros(len(model.weights)))
    work = make_workspace(model.knowledge, _longest(examples + drills), beam)
    for done, (tokens, actions, fold) in enumerate(lessons):
        if not done % 200:
            progress.report("Training", done, len(lessons))
        learn(judges[fold], ranking, work, tokens, actions, 1.0, done / len(lessons), MARGIN, PATIENCE)
    model.weights -= ranking.sums


def correct(model: Model, examples: list[Example], beam: int) -> None:
    """Move learned weights in small steps, until these trees are parsed as given."""
    ranking = model.ranking(True)
    work = make_workspace(model.knowledge, _longest(examples), beam)
    for done in range(CORRECTION_ROUNDS):
        progress.report("Learning the corrections", done, CORRECTION_ROUNDS)
        if not sum(
            learn(model.knowledge, ranking, work, *each[:2], CORRECTION_STEP, 0.0, 1.0, PATIENCE) for each in examples
        ):
            break
