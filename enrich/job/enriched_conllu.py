"""The parts of enriched.conllu: the input, with each word's violations in MISC."""

from collections.abc import Sequence

import numpy as np

from solvers.judge import Characterization
from solvers.registry import show
from treebank.arrays import Ints, distinct
from treebank.formats.conllu_writer import misc_value, with_misc
from treebank.table import NodeTable

ENTRY = "Violates"


def enriched_conllu(table: NodeTable, rule: Ints, found: Sequence[Characterization]) -> bytes:
    """`rule` has an index into `found` for each word."""
    present, among_present = distinct(rule)
    said = [misc_value(";".join(map(show, found[index].violated))) for index in present.tolist()]
    violating = np.flatnonzero(np.array(list(map(bool, said)))[among_present])
    rows = table.phrases[violating]
    by_line: list[dict[int, str]] = [{} for _ in table.sentences]
    places = table.sentence[rows].tolist(), table.line[rows].tolist(), among_present[violating].tolist()
    for sentence, line, place in zip(*places, strict=True):
        by_line[sentence][line] = said[place]
    texts = (with_misc(sentence, ENTRY, values) for sentence, values in zip(table.sentences, by_line, strict=True))
    return "".join(f"{text}\n\n" for text in texts).encode()
