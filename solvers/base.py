"""The interface that every property type implements."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import combinations, permutations
from typing import ClassVar

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from treebank.errors import EnrichError
from treebank.memo import Memo
from treebank.tagsets.labels import HEAD


class Verdict(Enum):
    SATISFIED = "satisfied"
    VIOLATED = "violated"
    IRRELEVANT = "irrelevant"

    @staticmethod
    def of(holds: bool) -> "Verdict":
        return SATISFIED if holds else VIOLATED


SATISFIED, VIOLATED = Verdict.SATISFIED, Verdict.VIOLATED  # for inner loops, as an enum is slow to look into


class Scope(Enum):
    """The phrases on which a solver has to be asked. On all others its verdict is `Solver.otherwise`."""

    ALL = "every phrase"
    A = "phrases with a"
    BOTH = "phrases with a and b"
    LEMMA = "phrases whose head has the lemma a"
    WORDS = "phrases of which some child's features are looked at"


class Solver(ABC):
    """A property type: how it judges a rule, how it is found in a corpus, and how it is said."""

    name: ClassVar[str]
    rank: ClassVar[int] = 100  # its place in tables
    operands: ClassVar[int]  # how many of `a` and `b` it has
    scope: ClassVar[Scope]
    notation: ClassVar[str]
    wording: ClassVar[str]
    of_words: ClassVar[str] = ""  # the wording for dependency trees, if it differs
    of_head: ClassVar[str] = ""  # the same where one operand is HEAD, and `dependent` the other
    otherwise: ClassVar[Verdict] = Verdict.IRRELEVANT
    ordered: ClassVar[bool] = True
    default: ClassVar[bool] = False  # whether it is induced without being named in --types
    needs_heads: ClassVar[bool] = False
    lexical: ClassVar[bool] = False  # whether it sees more than categories; see solvers/lexical.py
    lasting: ClassVar[bool] = False  # whether a violation stays, whatever children are added
    about_order: ClassVar[bool] = False  # whether the order of the children can matter
    strong_count: ClassVar[int] = 1500

    @abstractmethod
    def solve(self, prop: Property, rule: Rule) -> Verdict:
        """The definition of the type."""

    def offenders(self, prop: Property, rule: Rule) -> list[int]:
        """The indices of the children to mark when `prop` is violated."""
        return [index for index, child in enumerate(rule.rhs) if child in (prop.a, prop.b)]

    def named(self, prop: Property) -> list[str]:
        """The child categories that a property speaks of."""
        return [prop.a, prop.b][: self.operands] or list(prop.values)

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        """Each candidate property with its support and exceptions, by asking `solve` about every rule."""
        support: dict[tuple[str, str], int] = defaultdict(int)
        exceptions: dict[tuple[str, str], int] = defaultdict(int)
        candidates: Memo[tuple[str, str], Property] = Memo(lambda pair: Property("", self.name, *pair))
        for rule, count in counts.rules.items():
            for pair in self._operands(sorted(set(rule.rhs)), counts.children):
                verdict = self.solve(candidates[pair], rule)
                if verdict is not Verdict.IRRELEVANT:
                    support[pair] += count
                    if verdict is VIOLATED:
                        exceptions[pair] += count
        return (Evidence(*pair, support[pair], exceptions[pair]) for pair in support)

    def _operands(self, present: list[str], seen: list[str]) -> Iterator[tuple[str, str]]:
        firsts = seen if self.scope is Scope.ALL else present
        if self.operands < 2:
            return ((a, "") for a in (firsts if self.operands else [""]))
        if self.scope is Scope.A:
            return ((a, b) for a in present for b in seen if a != b)
        return permutations(firsts, 2) if self.ordered else combinations(firsts, 2)

    def support(self, prop: Property, counts: CategoryCounts, judged: int) -> int:
        """The support of a property in a corpus where `judged` phrases got a verdict on it."""
        return judged

    def checked(self, prop: Property) -> Property:
        """A property from an edited grammar, in its standard form."""
        if (bool(prop.a), bool(prop.b)) != (self.operands > 0, self.operands > 1) or prop.a == prop.b != "":
            needs = ("neither `a` nor `b`", "`a` and no `b`", "two different categories, `a` and `b`")
            raise EnrichError(f"{self.name} takes {needs[self.operands]}.")
        return prop if self.ordered or prop.a < prop.b else prop._replace(a=prop.b, b=prop.a)

    def show(self, prop: Property) -> str:
        """The property in notation, such as `DT ≺ NN`."""
        return self.notation.format(a=prop.a, b=prop.b, values=" ".join(prop.values))

    def explain(self, prop: Property) -> str:
        """The property in plain words."""
        return self.wording.format(
            category=prop.category, a=spoken(prop.a), b=spoken(prop.b), values=" ".join(prop.values)
        )

    def explain_for_words(self, prop: Property) -> str:
        """The same for dependency trees, where the category is a word's and the children are relations."""
        if is_trivial(prop.type, prop.a, prop.b):
            return f"True by definition: HEAD is the {prop.category} itself."
        if self.of_head and HEAD in (prop.a, prop.b):
            dependent, side = (prop.a, "before") if prop.b == HEAD else (prop.b, "after")
            return self.of_head.format(category=prop.category, dependent=dependent, side=side)
        return self.of_words.format(category=prop.category, a=prop.a, b=prop.b) or self.explain(prop)


def is_trivial(kind: str, a: str, b: str) -> bool:
    """Whether a property only says that a word's rule has the word itself, once."""
    return b == HEAD if kind == "requirement" else a == HEAD and kind in ("obligation", "uniqueness")


def spoken(category: str) -> str:
    """A category inside a sentence, where one that is a punctuation mark needs quotes."""
    return category if any(map(str.isalnum, category)) else f"“{category}”"
