"""Train a parser, or add trees to one."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from enrich.job import progress
from enrich.parsing import items as it
from enrich.parsing.features import NEIGHBOURS
from enrich.parsing.jit import Array
from enrich.parsing.knowledge import FRAGMENT, MAX_UNARY
from enrich.parsing.model import Model
from enrich.parsing.scoring import MARGIN_OF_TABLE
from enrich.parsing.search import learn, list_cooccurrences, make_workspace
from induction.counts import ShapeCounts
from induction.grammar import Grammar, Settings
from induction.heads import head_table
from induction.patterns import Pattern
from induction.properties import induce_grammar
from solvers.registry import DEFAULT_TYPES, SOLVERS
from treebank.errors import EnrichError
from treebank.formats.brackets import read_tree
from treebank.pruning import overt_roots, spans
from treebank.sentence import Sentence
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.schemes import detect_tagset
from treebank.tree import Tree

# These were chosen on a held-out part of the training trees.
MARGIN = 100.0
PATIENCE = 6
MIN_CONFIDENCE, MIN_SUPPORT = 0.95, 5
CORRECTION_STEP, CORRECTION_ROUNDS = 0.1, 30
Example = tuple[Array, Array]  # a sentence, and the actions of its right analysis


def training_trees(sentences: Iterable[Sentence]) -> list[Tree]:
    """One pruned tree for each sentence that has words. Several under one wrapper are joined as a fragment."""
    found = (overt_roots(read_tree(sentence, Tree)) for sentence in sentences)
    return [roots[0] if len(roots) == 1 else Tree(FRAGMENT, roots) for roots in found if roots]


def _shapes(trees: Sequence[Tree]) -> ShapeCounts:
    counts = ShapeCounts()
    for tree in trees:
        counts.roots[tree.label] += 1
        counts.shapes.update((n.label, *(child.label for child in n.children)) for n in tree.subtrees() if n.children)
    if not counts.shapes:
        raise EnrichError("the input holds no phrases to learn from.")
    return counts


def empty_model(trees: Sequence[Tree], level: str, with_properties: bool) -> Model:
    counts = _shapes(trees)
    granularity = Granularity(level, detect_tagset(counts.tags(), counts.phrases()))
    settings = Settings(DEFAULT_TYPES, granularity, True, MIN_SUPPORT, MIN_CONFIDENCE)
    return Model(Grammar(settings), with_properties=with_properties)


def extend(model: Model, trees: Sequence[Tree]) -> tuple[Model, list[Example]]:
    """Take the patterns of `trees` into a model, and induce its properties anew."""
    settings = model.grammar.settings
    heads = head_table(_shapes(trees), settings.granularity) | model.grammar.heads
    model = replace(model, grammar=replace(model.grammar, heads=heads))
    symbols = model.symbols
    derivations: list[dict[int, Pattern]] = []
    symbols.setdefault(FRAGMENT, 0)
    for done, tree in enumerate(trees):
        derivations.append({})
        for node, pattern, filled in model.extractor.patterns(tree):
            model.base.add(pattern, filled)
            derivations[-1][id(node)] = pattern
        if not done % 500:
            progress.report("Extracting patterns", done, len(trees))
    for name in [
        *sorted({p.category for p in model.base.frequency}),
        *sorted({c for p in model.base.frequency for c in p.children}),
    ]:
        symbols.setdefault(name, len(symbols))
    if len(symbols) > MARGIN_OF_TABLE:
        raise EnrichError(f"the parser takes up to {MARGIN_OF_TABLE:,} categories. Choose a coarser --granularity.")
    # The base holds categories, which a coarser level would only leave as they are.
    plain = replace(settings, granularity=replace(settings.granularity, level="full"))
    grammar = induce_grammar(model.base.counts(), plain, [SOLVERS[name] for name in DEFAULT_TYPES])
    model = replace(model, grammar=replace(grammar, settings=settings, heads=heads))
    examples = []
    for tree, patterns in zip(trees, derivations, strict=True):
        phrases = {key: (symbols[pattern.category], pattern.head) for key, pattern in patterns.items()}
        pairs = [(node.word or "", node.label) for node, _, _ in spans(tree) if not node.children]
        if (actions := right_actions(tree, phrases)) is not None:
            examples.append((model.encode(pairs), np.array(actions, np.int64)))
    _count_cooccurrences(model, examples)
    return model, examples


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
    work = make_workspace(model.knowledge, max((len(tokens) for tokens, _ in examples), default=1), 1)
    for tokens, actions in examples:
        keys = np.zeros((len(actions), len(NEIGHBOURS), 2), np.int64)
        list_cooccurrences(work, tokens, actions, keys)
        model.cooccurrences.update(keys.ravel().tolist())


def fit(model: Model, examples: list[Example], epochs: int, beam: int) -> None:
    """Learn the weights from nothing, as the average over all steps of a perceptron."""
    if not examples:
        raise EnrichError(f"no tree can be learned from: all have unary chains longer than {MAX_UNARY}.")
    bits = min(26, max(18, sum(len(tokens) for tokens, _ in examples).bit_length() + 7))
    model.weights = np.zeros((1 << bits) + MARGIN_OF_TABLE, np.float32)
    ranking = model.ranking(True, np.zeros(len(model.weights)))
    work = make_workspace(model.knowledge, max(len(tokens) for tokens, _ in examples), beam)
    order, total = random.Random(0), epochs * len(examples)
    for done in range(total):
        if not done % len(examples):
            order.shuffle(examples)
        if not done % 200:
            progress.report("Training", done, total)
        learn(model.knowledge, ranking, work, *examples[done % len(examples)], 1.0, done / total, MARGIN, PATIENCE)
    model.weights -= ranking.sums


def correct(model: Model, examples: list[Example], beam: int) -> None:
    """Move learned weights in small steps, until these trees are parsed as given."""
    ranking = model.ranking(True)
    work = make_workspace(model.knowledge, max((len(tokens) for tokens, _ in examples), default=1), beam)
    for done in range(CORRECTION_ROUNDS):
        progress.report("Learning the corrections", done, CORRECTION_ROUNDS)
        if not sum(
            learn(model.knowledge, ranking, work, *each, CORRECTION_STEP, 0.0, 1.0, PATIENCE) for each in examples
        ):
            break
