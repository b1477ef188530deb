"""Enrich a treebank with Property Grammar constraints.

    import enrich
    result = enrich.run(enrich.sample())
    result.violations

The names in `__all__` and the subpackages described in docs/python.md are public. All else is internal.
"""

from enrich.api.characterization import Characterization
from enrich.api.cleaning import apply, diff
from enrich.api.enrichment import induce, run
from enrich.api.exploring import compare
from enrich.api.grammars import Grammar
from enrich.api.query import query
from enrich.api.rewriting import rewrite
from enrich.api.runs import Run, load
from enrich.api.suspects import suspects
from enrich.api.trees import Tree, Treebank, read, sample
from enrich.api.variation import Variation, variation
from treebank.errors import EnrichError

__all__ = [
    "Characterization",
    "EnrichError",
    "Grammar",
    "Run",
    "Tree",
    "Treebank",
    "Variation",
    "apply",
    "compare",
    "diff",
    "induce",
    "load",
    "query",
    "read",
    "rewrite",
    "run",
    "sample",
    "suspects",
    "variation",
]
