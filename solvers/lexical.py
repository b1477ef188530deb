"""What the types have in common that see beyond sister categories: lemmas, features and traces."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Grammar, Property, Rule, Settings
from induction.lexical_counts import CategoryEvidence, LexicalCounts
from induction.properties import admit
from solvers.base import Scope, Solver, Verdict
from treebank.errors import EnrichError

ANY_ROLE, ANY_LEMMA = "", "(any)"
WORDS = {"nom": "nominative", "acc": "accusative", "dat": "dative", "gen": "genitive", "ins": "instrumental"}
WORDS |= {"loc": "locative", "abl": "ablative", "erg": "ergative", "abs": "absolutive", "voc": "vocative"}
WORDS |= {"sg": "singular", "du": "dual", "pl": "plural", "masc": "masculine", "fem": "feminine", "neut": "neuter"}
WORDS |= {"def": "definite", "indef": "indefinite", "ind": "indicative", "subj": "subjunctive", "imp": "imperative"}


class LexicalSolver(Solver):
    """It judges by `rule.lemma` and `rule.seen`, which hold only what some property `looks_at`."""

    operands, scope = 2, Scope.WORDS
    needs_heads = lexical = True
    strong_count = 100

    @abstractmethod
    def propose(self, evidence: CategoryEvidence, settings: Settings) -> Iterable[Evidence]:
        """The candidate properties of one category."""

    @abstractmethod
    def looks_at(self, prop: Property) -> Mapping[str, Iterable[str]]:
        """The roles whose children the verdict depends on, each with the features that matter."""

    def head_lemma(self, prop: Property) -> str:
        """The one that a phrase must have for the property to be at stake; empty if any will do."""
        return prop.a if self.scope is Scope.LEMMA and prop.a != ANY_LEMMA else ""

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        return ()

    def named(self, prop: Property) -> list[str]:
        return []

    def tally(self, prop: Property, rules: Mapping[Rule, int]) -> Evidence:
        verdicts = dict.fromkeys(Verdict, 0)
        for rule, count in rules.items():
            verdicts[self.solve(prop, rule)] += count
        exceptions = verdicts[Verdict.VIOLATED]
        return Evidence(prop.a, prop.b, verdicts[Verdict.SATISFIED] + exceptions, exceptions, prop.values)

    def checked(self, prop: Property) -> Property:
        if not (prop.a and prop.b and prop.values):
            raise EnrichError(f"{self.name} takes `a`, `b` and `values`.")
        return prop


def with_lexical(grammar: Grammar, counts: LexicalCounts, types: Iterable[LexicalSolver]) -> Grammar:
    """The grammar with the properties of these types added."""
    categories = {name: replace(each, properties=list(each.properties)) for name, each in grammar.categories.items()}
    evidence = counts.by_category()
    every = sum(category.phrases for category in categories.values())
    for kind in types:
        for name, category in categories.items():
            proposed = kind.propose(evidence[name], grammar.settings)
            category.properties += admit(name, category.phrases, kind, proposed, grammar.settings, every)
    return replace(grammar, categories=categories)
