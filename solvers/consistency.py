"""Faults of an edited grammar: categories that nothing satisfies, and children that can never occur."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from induction.grammar import Grammar, Property
from solvers.csp import OPEN, OTHER, Budget, Model, OutOfStepsError
from solvers.registry import SOLVERS

STEPS = 200_000


class Finding(NamedTuple):
    """`child` is empty where the whole category is meant. `conflict` is minimal: without any one, the fault is gone."""

    category: str
    child: str
    problem: str
    conflict: list[Property]


def check_grammar(grammar: Grammar) -> list[Finding]:
    """An unsatisfiable category is then struck from the others' children, unless words have it too."""
    barred: set[str] = set()
    findings: list[Finding] = []
    while True:
        before = len(barred)
        others: list[Finding] = []
        for name in grammar.categories:
            if not any(finding.category == name for finding in findings):
                for finding in _check(grammar, name, frozenset(barred)):
                    (findings if finding.problem == "unsatisfiable" else others).append(finding)
        barred.update(finding.category for finding in findings if finding.category not in grammar.tags)
        if len(barred) == before:
            return findings + others


def _check(grammar: Grammar, name: str, barred: frozenset[str]) -> Iterator[Finding]:
    category, model = grammar.categories[name], Model(grammar, name)
    attested = {
        child for rhs in category.rules if barred.isdisjoint(rhs) and not any(model.violations(rhs)) for child in rhs
    }
    for child in ["", *model.domain]:
        if child == OTHER or child in attested or (attested and not child):
            continue

        def impossible(properties: Sequence[Property], child: str = child) -> bool:
            return not _possible(Model(grammar, name, properties), {child} - {""}, barred, Budget(STEPS))

        try:
            if impossible(category.properties):
                conflict = [] if impossible([]) else _minimal(impossible, [], category.properties)
                yield Finding(name, child, "never occurs" if child else "unsatisfiable", conflict)
                if not child:
                    return
        except OutOfStepsError:
            yield Finding(name, child, "undecided", [])


def _possible(model: Model, present: set[str], barred: frozenset[str], budget: Budget) -> bool:
    """Whether some phrase has all these children.

    A child that nothing asks for, or a second of its kind, can be taken out of any solution. So it is
    enough to add what is missing, and then to look for an order.
    """
    children = tuple(sorted(present))
    budget.spend()
    violated = [prop for prop in model.violations(children) if not SOLVERS[prop.type].about_order]
    if present & barred or any(SOLVERS[prop.type].lasting for prop in violated):
        return False
    if violated or not present:
        options = (c for c in model.domain if c not in present)
        remedies = [c for c in options if not violated or not model.violates(violated[0], (*children, c))]
        return any(_possible(model, present | {remedy}, barred, budget) for remedy in remedies)

    def orderable(some: Sequence[str]) -> bool:
        return any(not any(model.violations(order, True)) for order in ((some[0], some[1]), (some[1], some[0])))

    return all(map(orderable, combinations(children, 2))) and any(
        model.solutions([OPEN] * len(children), budget, children, distinct=True)
    )


def _minimal(
    fails: Callable[[Sequence[Property]], bool], kept: list[Property], candidates: list[Property]
) -> list[Property]:
    """A minimal part of `candidates` that fails together with `kept`, by halving (Junker's QuickXplain)."""
    if len(candidates) == 1:
        return candidates
    first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
    if fails(kept + first):
        return _minimal(fails, kept, first)
    needed = _minimal(fails, kept + first, second)
    return needed if fails(kept + needed) else _minimal(fails, kept + needed, first) + needed
