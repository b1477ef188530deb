"""A grammar from tagged text. The names in `__all__` are public; see docs/ngram.md."""

from enrich.ngram.grammar import NgramGrammar

__all__ = ["NgramGrammar"]
