"""Random trees from a grammar's rule counts. They have tags, and words that mean nothing."""

from collections.abc import Iterator
from itertools import accumulate
from random import Random

from induction.grammar import Grammar
from treebank.pruning import overt_roots
from treebank.tree import Tree

MOST_NODES = 70


def draw_trees(grammar: Grammar, rng: Random) -> Iterator[Tree | None]:
    """Without end, unless the grammar has no counts. A draw that is empty or too large gives None."""
    choices = {
        name: (list(category.rules), list(accumulate(category.rules.values())))
        for name, category in grammar.categories.items()
        if sum(category.rules.values()) > grammar.tags.get(name, 0)
    }
    roots = {name: count for name, count in grammar.roots.items() if name in choices and count}
    while roots:
        nodes = [Tree(rng.choices(list(roots), list(roots.values()))[0])]
        for node in nodes:  # it grows meanwhile
            if len(nodes) > MOST_NODES:
                break
            if node.label in choices:
                rules, totals = choices[node.label]
                node.children = [Tree(child) for child in rng.choices(rules, cum_weights=totals)[0]]
                nodes += node.children
            else:
                node.word = f"{rng.getrandbits(32):x}"
        overt = overt_roots(nodes[0]) if len(nodes) <= MOST_NODES else []
        yield overt[0] if overt and len(overt[0].leaves()) > 2 else None
