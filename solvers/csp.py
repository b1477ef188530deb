"""A phrase as a constraint satisfaction problem: its child positions are variables, with categories as values."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import constraint

from induction.grammar import Grammar, Property, RuleMaker
from solvers.base import Verdict
from solvers.judge import PropertyIndex
from solvers.registry import SOLVERS

OPEN = " "  # a position that has no category yet; no category holds a space
OTHER = "(other)"  # stands for every category that no property names


class OutOfStepsError(Exception):
    pass


@dataclass
class Budget:
    """Bounds a search by its steps and not by the clock, so that the result is the same on every machine."""

    steps: float = float("inf")

    def spend(self, steps: float = 1) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OutOfStepsError


class Model:
    """The constraints on one category. Each is a property, put to the same solver that judges the corpus."""

    def __init__(self, grammar: Grammar, category: str, properties: Sequence[Property] | None = None) -> None:
        self.category = category
        known = grammar.categories[category]
        properties = known.properties if properties is None else properties
        self._maker = RuleMaker(grammar)
        self._index = PropertyIndex([prop for prop in properties if prop.type != "constituency"])
        self._constituency = [prop for prop in properties if prop.type == "constituency"]
        named = {child for prop in known.properties for child in SOLVERS[prop.type].named(prop)}
        named.update(*known.rules)
        self.named = sorted(named)
        self.domain = [child for child in (*self.named, OTHER) if not self._strangers((child,))]

    def _strangers(self, children: tuple[str, ...]) -> list[Property]:
        rule = self._maker.from_categories(self.category, tuple(child for child in children if child != OPEN))
        return [prop for prop in self._constituency if SOLVERS[prop.type].solve(prop, rule) is Verdict.VIOLATED]

    def violations(self, children: tuple[str, ...], lasting_only: bool = False) -> Iterator[Property]:
        """With `lasting_only`, those that no further child can mend, wherever it is put."""
        rule = self._maker.from_categories(self.category, children)
        for _, solver, prop in self._index.at_stake(children):
            if (solver.lasting or not lasting_only) and solver.solve(prop, rule) is Verdict.VIOLATED:
                yield prop
        yield from self._strangers(children)

    def violates(self, prop: Property, children: tuple[str, ...]) -> bool:
        return SOLVERS[prop.type].solve(prop, self._maker.from_categories(self.category, children)) is Verdict.VIOLATED

    def solutions(
        self, pattern: Sequence[str], budget: Budget, domain: Sequence[str] | None = None, distinct: bool = False
    ) -> Iterator[tuple[str, ...]]:
        """The ways to fill the `OPEN` positions of `pattern` that violate nothing."""
        start = tuple(pattern)
        variables = [position for position, child in enumerate(start) if child == OPEN]
        budget.spend()
        if next(self.violations(start, lasting_only=bool(variables)), None):
            return
        if not variables:
            yield start
            return
        values = list(self.domain if domain is None else domain)
        if len(variables) == 1:  # the one position has to supply all that is missing
            budget.spend(len(values) / 20)
            for prop in self.violations(start):
                values = [value for value in values if not self.violates(prop, _filled(start, {variables[0]: value}))]
        if not values:
            return
        problem = constraint.Problem(constraint.BacktrackingSolver(forwardcheck=False))
        problem.addVariables(variables, values[::-1])
        if distinct:
            problem.addConstraint(constraint.AllDifferentConstraint())
        problem.addConstraint(_Properties(self, start, budget), variables)
        for assignment in problem.getSolutionIter():
            yield _filled(start, assignment)


def _filled(pattern: tuple[str, ...], assignment: Mapping[int, str]) -> tuple[str, ...]:
    return tuple(assignment.get(position, child) for position, child in enumerate(pattern))


class _Properties(constraint.Constraint):  # type: ignore[misc]
    """Asks only the properties at stake, and also of a partial assignment, so that dead ends are left early."""

    def __init__(self, model: Model, pattern: tuple[str, ...], budget: Budget) -> None:
        self._model, self._pattern, self._budget = model, pattern, budget

    def __call__(self, variables: Any, domains: Any, assignments: Any, forwardcheck: bool = False) -> bool:
        self._budget.spend()
        children = _filled(self._pattern, assignments)
        return next(self._model.violations(children, lasting_only=OPEN in children), None) is None
