"""Beam search over analyses. With `perceptron.learn`, these are the kernels that parsing and training call."""

from enrich.parsing import items as it
from enrich.parsing.beam import NO_ROW, advance, all_finished
from enrich.parsing.features import NEIGHBOURS, hash_templates, read_atoms
from enrich.parsing.hashing import mix
from enrich.parsing.jit import Array, kernel
from enrich.parsing.knowledge import Knowledge
from enrich.parsing.scoring import Ranking
from enrich.parsing.workspace import EMPTY_STACK, FREE, Workspace

_ALONE, _WITH_ACTION = range(2)


@kernel
def search(knowledge: Knowledge, ranking: Ranking, work: Workspace, tokens: Array) -> int:
    """Leave the finished analyses in the beam, the best first, and return their number."""
    work.beam[0], size, free = EMPTY_STACK, 1, FREE
    while not all_finished(work, size):
        size = advance(knowledge, ranking, work, tokens, size, free, NO_ROW, 0.0)
        free += size
    return size


@kernel
def list_cooccurrences(work: Workspace, tokens: Array, actions: Array, keys: Array) -> None:
    """The keys that the co-occurrence score counts for one right analysis: [action, context, alone or with it]."""
    item = EMPTY_STACK
    for time, action in enumerate(actions):
        read_atoms(work.rows, tokens, item, work.atoms)
        hash_templates(NEIGHBOURS, work.atoms, 0, work.hashes)
        for level in range(len(NEIGHBOURS)):
            keys[time, level, _ALONE] = work.hashes[level]
            keys[time, level, _WITH_ACTION] = mix(work.hashes[level], action)
        it.apply(work.rows, work.seeds, tokens, item, action, FREE + time)
        item = FREE + time
