"""Warnings about nodes that are kept although they are odd. Every command that reads trees gives the same."""

from collections.abc import Iterable

import numpy as np

from treebank.dependency_table import DependencyTable
from treebank.errors import log
from treebank.formats.brackets import locate, read_brackets
from treebank.table import Kind, NodeTable
from treebank.tree import Tree

MAX_WARNINGS = 50


def warnings_about(table: NodeTable) -> list[str]:
    """A message for each node without a label or a word. The careful reader words them."""
    if isinstance(table, DependencyTable):
        return []
    no_label = ~table.label.is_filled() & (table.kind != Kind.WRAPPER)
    no_word = table.is_leaf & ~table.word.is_filled()
    is_odd = (no_label | no_word) & ((table.kind != Kind.NOTE) | table.is_blank)
    warnings = []
    for index in np.unique(table.sentence[is_odd]).tolist():
        sentence = table.sentences[index]
        warnings += locate(sentence, read_brackets(sentence.text, Tree, sentence.dialect)[1])
    return warnings


class OddityLog:
    """Logs the first warnings of one reading, and at its end counts the rest."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self._count += 1
            if self._count <= MAX_WARNINGS:
                log.warning("%s", warning)

    def close(self) -> None:
        if self._count > MAX_WARNINGS:
            log.warning("%d more nodes like these were kept.", self._count - MAX_WARNINGS)


def warn_of_oddities(tables: Iterable[NodeTable]) -> None:
    oddities = OddityLog()
    for table in tables:
        oddities.add(warnings_about(table))
    oddities.close()
