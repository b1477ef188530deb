"""A grammar's constraint model as tables: what it allows, what is wrong with it, and how to mend a phrase."""

from collections.abc import Sequence
from itertools import islice

import pandas as pd

from induction.grammar import Grammar, Rule
from solvers.consistency import check_grammar
from solvers.csp import OPEN, Budget, Model, OutOfStepsError
from solvers.registry import show
from solvers.repair import Repairer
from treebank.errors import EnrichError, choose, log

STEPS_PER_SEQUENCE = 50
REPAIR_STEPS = 100_000


def generate(grammar: Grammar, category: str, max_length: int, limit: int) -> pd.DataFrame:
    choose("category", category, tuple(grammar.categories))
    if min(max_length, limit) < 1:
        raise EnrichError("--max-length and --limit are at least 1.")
    model, attested = Model(grammar, category), grammar.categories[category].rules
    budget = Budget(max(limit, 10_000) * STEPS_PER_SEQUENCE)
    found: list[tuple[str, ...]] = []
    for length in range(1, max_length + 1):
        try:
            found.extend(islice(model.solutions([OPEN] * length, budget), limit + 1 - len(found)))
        except OutOfStepsError:
            budget.steps = -1
        if len(found) > limit or budget.steps < 0:
            log.warning("the list is cut short at length %d. Raise --limit for more.", length)
            break
    rows = [(" ".join(rhs), len(rhs), rhs in attested, attested.get(rhs, 0)) for rhs in found[:limit]]
    rows.sort(key=lambda row: (row[1], -row[3], row[0]))
    return pd.DataFrame(rows, columns=["children", "length", "attested", "count"])


def check(grammar: Grammar) -> pd.DataFrame:
    rows = [(*finding[:3], "; ".join(map(show, finding.conflict))) for finding in check_grammar(grammar)]
    return pd.DataFrame(rows, columns=["category", "child", "problem", "conflict"])


def repair(grammar: Grammar, category: str, children: Sequence[str], max_edits: int) -> pd.DataFrame:
    repairer = Repairer(grammar)
    found, complete = repairer.repairs(Rule(category, tuple(children)), max_edits, REPAIR_STEPS)
    if not complete:
        log.warning("the search reached its limit, so repairs may be missing.")
    elif not found:
        log.warning("no repair exists within %d edits.", max_edits)
    rows = [(str(each), each.rule.lhs, " ".join(each.rule.rhs), each.edits) for each in repairer.rank(found)]
    return pd.DataFrame(rows, columns=["repair", "category", "children", "edits"])
