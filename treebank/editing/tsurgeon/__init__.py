"""Tsurgeon: a Tregex pattern, and operations on the nodes that it names. docs/tsurgeon.md has the language."""

from treebank.editing.tsurgeon.script import read_tsurgeon, tsurgeon_rule

__all__ = ["read_tsurgeon", "tsurgeon_rule"]
