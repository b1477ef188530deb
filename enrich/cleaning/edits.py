"""The names that the ranking takes from the repairs."""

from treebank.editing.repairs import ACTIONS, ADD, ATTACH, REINDEX, RELABEL, REMOVE, Edit, edited, fingerprint

__all__ = ["ACTIONS", "ADD", "ATTACH", "REINDEX", "RELABEL", "REMOVE", "Edit", "edited", "fingerprint"]
