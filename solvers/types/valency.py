from collections import Counter
from collections.abc import Iterable, Mapping

from induction.grammar import Evidence, Property, Rule, Settings
from induction.lexical_counts import PART, CategoryEvidence
from solvers.base import Scope, Verdict
from solvers.lexical import LexicalSolver
from treebank.errors import choose
from treebank.tagsets.labels import is_empty_tag, is_punctuation

REQUIRES, EXCLUDES = ("requires",), ("excludes",)
LEAST_USES = 20
CHANCE = 1e-8  # that a lemma like any other would behave so; every lemma is tried with every role
USUAL = 0.25  # only a child that is this common in the category is worth excluding


class Valency(LexicalSolver):
    """A phrase that is headed by the lemma `a` requires, or excludes, a dependent `b`."""

    name, rank, scope = "valency", 10, Scope.LEMMA

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if rule.lemma != prop.a:
            return Verdict.IRRELEVANT
        return Verdict.of(bool(rule.dependents(prop.b)) == (prop.values == REQUIRES))

    def looks_at(self, prop: Property) -> Mapping[str, Iterable[str]]:
        return {prop.b: ()}

    def offenders(self, prop: Property, rule: Rule) -> list[int]:
        return [child.place for child in rule.dependents(prop.b)]

    def propose(self, evidence: CategoryEvidence, settings: Settings) -> Iterable[Evidence]:
        """Only what the category does not say of all its lemmas, and chance would not give."""
        having: Counter[tuple[str, str]] = Counter()
        overall: Counter[str] = Counter()
        for rule, count in evidence.with_lemma.items():
            having[rule.lemma, rule.seen[0].role] += count
            overall[rule.seen[0].role] += count
        phrases = sum(evidence.uses.values())
        common = {lemma: uses for lemma, uses in evidence.uses.items() if uses >= LEAST_USES and lemma != PART}
        for role, total in overall.items():
            if is_punctuation(role) or is_empty_tag(role) or settings.admits(phrases, phrases - total):
                continue
            usual = total / phrases
            for lemma, uses in common.items():
                present = having[lemma, role]
                if 2 * present > uses and usual**present < CHANCE:
                    yield Evidence(lemma, role, uses, uses - present, REQUIRES)
                elif 2 * present < uses and usual >= USUAL and (1 - usual) ** (uses - present) < CHANCE:
                    yield Evidence(lemma, role, uses, present, EXCLUDES)

    def checked(self, prop: Property) -> Property:
        choose("value of a valency", " ".join(prop.values), (*REQUIRES, *EXCLUDES))
        return super().checked(prop)

    def show(self, prop: Property) -> str:
        return f"“{prop.a}” {prop.values[0]} {prop.b}"

    def explain(self, prop: Property) -> str:
        return f"{prop.category} headed by “{prop.a}” has {'' if prop.values == REQUIRES else 'no '}{prop.b}."

    def explain_for_words(self, prop: Property) -> str:
        return f"The {prop.category} “{prop.a}” has {'a' if prop.values == REQUIRES else 'no'} dependent {prop.b}."
