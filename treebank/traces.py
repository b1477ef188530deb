"""Traces and their antecedents.

A trace carries its index itself (`*T*-1`), or, as in CRAFT, the phrase right above it does. There an empty
pronoun with an index is itself the antecedent, if no other phrase could be.
"""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from treebank.table import Kind, NodeTable
from treebank.tagsets.labels import is_empty_tag

_ON_WORD = re.compile(r"(\*.*?)(?:-(\d+))?(?:[-=]\d+)*")
_ON_LABEL = re.compile(r"(?<=.)-(\d+)(?=[-=;]|$)")
_NO_TRACE = r"^\*(0|U|NOT|\?)\*$"
_PRONOUNS = ("*PRO*", "*pro*")


class Trace(NamedTuple):
    """`host` is the node that it stands for, and `antecedents` are rows; None if it has no index."""

    row: int
    kind: str
    host: int
    antecedents: list[int] | None


def label_index(label: str) -> str:
    """
    >>> label_index("NP-SBJ-12=3"), label_index("NP=3")
    ('12', '')
    """
    found = _ON_LABEL.search(label)
    return found[1] if found else ""


def find_traces(table: NodeTable) -> list[Trace]:
    index = table.label.map(label_index)
    indexed = np.flatnonzero(index.search(".") & (table.kind != Kind.NOTE))
    bearers: dict[tuple[int, str], list[int]] = defaultdict(list)
    for row, sentence, number in zip(
        indexed.tolist(), table.sentence[indexed].tolist(), index[indexed].tolist(), strict=True
    ):
        bearers[sentence, number].append(row)

    rows = np.flatnonzero((table.kind == Kind.EMPTY) & table.word.search(r"^\*") & (table.parent >= 0))
    rows = rows[~table.word[rows].search(_NO_TRACE)]
    mothers = table.parent[rows]
    is_alone = table.label[rows].test(is_empty_tag) & (table.last[mothers] == mothers + 1)
    hosts = np.where(is_alone, mothers, rows)
    spelled = [
        found.groups("") if (found := _ON_WORD.fullmatch(word)) else (word, "") for word in table.word[rows].tolist()
    ]
    sentences = table.sentence[rows].tolist()
    on_words = {(sentence, number) for sentence, (_, number) in zip(sentences, spelled, strict=True) if number}
    silent = set(hosts.tolist())
    listed = []
    borrowing: set[int] = set()  # hosts whose index is their trace's, and which are so no antecedents
    columns = rows.tolist(), hosts.tolist(), sentences, spelled, index[hosts].tolist()
    for row, host, sentence, (kind, number), above in zip(*columns, strict=True):
        if not number and above and host != row and (sentence, above) not in on_words:
            bearing = bearers[sentence, above]
            starts_chain = kind in _PRONOUNS and len(bearing) > 1 and host == bearing[0] and silent.issuperset(bearing)
            if not starts_chain:
                number = above
                borrowing.add(host)
        listed.append((row, kind, host, bearers[sentence, number] if number else None))
    return [
        Trace(row, kind, host, None if others is None else [each for each in others if each not in borrowing])
        for row, kind, host, others in listed
    ]
