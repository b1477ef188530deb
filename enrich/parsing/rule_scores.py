"""What the patterns and the properties say of a phrase that the encoder's network proposes."""

from dataclasses import replace

from enrich.parsing.encoder.decoder import RULED_OUT
from enrich.parsing.model import Model
from induction.grammar import Rule
from solvers.judge import Judge
from solvers.registry import DEFAULT_TYPES
from treebank.memo import Memo
from treebank.tagsets.labels import is_empty_tag

# In the network's log odds. They were chosen on held-out training trees.
KNOWN_PATTERN, NEW_PATTERN = 0.0, -2.0
WEAK_VIOLATION, STRONG_VIOLATION = -1.0, -2.0


class RuleScores:
    def __init__(self, model: Model) -> None:
        self._known = {(pattern.category, pattern.children) for pattern in model.base.frequency}
        self._judge = structural_judge(model)
        self._restricting = model.restricting
        self._with_properties = model.with_properties
        self._scores = Memo(self._score)
        for name, category in model.given.categories.items() if model.given else ():
            for rhs in category.rules:
                self._known.add((name, tuple(child for child in rhs if not is_empty_tag(child))))

    def __call__(self, category: str, children: tuple[str, ...]) -> float:
        return self._scores[category, children]

    def _score(self, rule: tuple[str, tuple[str, ...]]) -> float:
        score = KNOWN_PATTERN if rule in self._known else NEW_PATTERN
        violated = self._judge(Rule(*rule)).violated if self._with_properties else ()
        strong = [prop for prop in violated if prop.strong]
        if any(prop.key in self._restricting for prop in strong):
            return RULED_OUT
        if strong:
            return score + STRONG_VIOLATION
        return score + WEAK_VIOLATION if violated else score


def structural_judge(model: Model) -> Judge:
    """By the default types alone, which need neither heads nor words."""
    grammar = model.given or model.grammar
    categories = {
        name: replace(category, properties=[prop for prop in category.properties if prop.type in DEFAULT_TYPES])
        for name, category in grammar.categories.items()
    }
    return Judge(replace(grammar, categories=categories))
