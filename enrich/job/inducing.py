"""From counted trees to a grammar with every type that was asked for."""

import logging
from collections.abc import Iterable

from enrich.job.batches import Batch
from enrich.job.first_pass import count_dependents
from enrich.job.phrase_rules import PhraseRules
from enrich.job.plan import Inducer
from enrich.job.threads import Mapper
from induction.counts import ShapeCounts
from solvers.lexical import LexicalSolver, with_lexical
from solvers.registry import SOLVERS
from treebank.conventions import Conventions
from treebank.errors import log


def induce_from(
    batches: Iterable[Batch], counts: ShapeCounts, inducer: Inducer, mapper: Mapper, quiet: bool = False
) -> PhraseRules:
    """The grammar is the result's `grammar`."""
    grammar = inducer(counts)
    conventions = Conventions(grammar.settings.granularity, grammar.heads)
    lexical = [solver for name in grammar.settings.types if isinstance(solver := SOLVERS[name], LexicalSolver)]
    if lexical:
        grammar = with_lexical(grammar, count_dependents(batches, mapper, conventions), lexical)
        for name in sorted({solver.name for solver in lexical} - {prop.type for prop in grammar.properties()}):
            log.log(
                logging.DEBUG if quiet else logging.INFO,
                "no %s property was found: the corpus has too little evidence for one.",
                name,
            )
    return PhraseRules(grammar, conventions)
