"""The rule of each phrase of a table, as a grammar sees it."""

from induction.grammar import Grammar, Rule, RuleMaker
from treebank.arrays import Ints
from treebank.shapes import Shapes
from treebank.table import NodeTable


def phrase_rules(table: NodeTable, grammar: Grammar) -> tuple[list[Rule | None], Ints]:
    """The distinct rules, with None for a phrase that is dropped as empty; and for each phrase an index into them."""
    shapes, maker = Shapes(table, grammar.settings.drop_empty), RuleMaker(grammar)
    return [maker.from_shape(shape) if shape else None for shape in shapes.distinct], shapes.codes
