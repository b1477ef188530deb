"""CorpusSearch's revision and coding queries, as rules that change trees."""

from treebank.editing.revisions.reading import read_revision

__all__ = ["read_revision"]
