"""Enrich a treebank with Property Grammar constraints.

    import enrich
    result = enrich.run(enrich.sample())
    result.violations

The names in `__all__` and the subpackages described in docs/python.md are public. All else is internal.
"""

from enrich.cleaning.job import suspects
from enrich.comparing import compare
from enrich.grammars import Characterization, Grammar, induce
from enrich.running import run
from enrich.runs import Run, load
from enrich.trees import Tree, Treebank, read, sample
from treebank.errors import EnrichError

__all__ = [
    "Characterization",
    "EnrichError",
    "Grammar",
    "Run",
    "Tree",
    "Treebank",
    "compare",
    "induce",
    "load",
    "read",
    "run",
    "sample",
    "suspects",
]
