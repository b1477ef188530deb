from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from induction.grammar import Child, Evidence, Property, Rule, Settings
from induction.lexical_counts import NO_ANTECEDENT, UNINDEXED, CategoryEvidence
from solvers.base import Verdict
from solvers.lexical import ANY_ROLE, LexicalSolver

ALWAYS = "always-indexed"


class Coindex(LexicalSolver):
    """A trace `a` that stands for a `b` has exactly one antecedent with its index, of one of some categories.

    One without an index is not judged, unless such traces are `always-indexed`.
    """

    name, rank = "coindex", 13

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        traces = _traces(prop, rule)
        if not traces:
            return Verdict.IRRELEVANT
        return Verdict.of(all(trace.value("antecedent") in prop.values for trace in traces))

    def looks_at(self, prop: Property) -> Mapping[str, Iterable[str]]:
        return {ANY_ROLE: ("trace", "host", "antecedent")}

    def offenders(self, prop: Property, rule: Rule) -> list[int]:
        return [trace.place for trace in _traces(prop, rule) if trace.value("antecedent") not in prop.values]

    def propose(self, evidence: CategoryEvidence, settings: Settings) -> Iterable[Evidence]:
        """An antecedent's category is taken if it occurs twice, or if the property needs it."""
        rules: dict[tuple[str, str], dict[Rule, int]] = defaultdict(dict)
        antecedents: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for rule, count in evidence.with_traces.items():
            for trace in rule.seen:
                rules[trace.value("trace"), trace.value("host")][rule] = count
                antecedents[trace.value("trace"), trace.value("host")][trace.value("antecedent")] += count
        for (kind, host), found in antecedents.items():
            always = (ALWAYS,) if found[UNINDEXED] < 0.03 * found.total() else ()
            single = sorted(name for name in found if name not in (UNINDEXED, NO_ANTECEDENT) and "+" not in name)
            for taken in ([name for name in single if found[name] > 1], single):
                measured = self.tally(Property("", self.name, kind, host, (*taken, *always)), rules[kind, host])
                if taken and settings.admits(measured.support, measured.exceptions):
                    yield measured
                    break

    def show(self, prop: Property) -> str:
        return f"{prop.b} {prop.a} ← {'|'.join(value for value in prop.values if value != ALWAYS)}"

    def explain(self, prop: Property) -> str:
        categories = " or ".join(value for value in prop.values if value != ALWAYS)
        which = "every" if ALWAYS in prop.values else "an indexed"
        return (
            f"In {prop.category}, {which} trace {prop.a} of {prop.b} has exactly one antecedent, which is {categories}."
        )


def _traces(prop: Property, rule: Rule) -> list[Child]:
    fitting = (child for child in rule.seen if (child.value("trace"), child.value("host")) == (prop.a, prop.b))
    return [trace for trace in fitting if ALWAYS in prop.values or trace.value("antecedent") != UNINDEXED]
