"""The tagger, with its tokeniser. The names in `__all__` are public; see docs/tagger.md."""

from enrich.tagging.evaluating import cross_validate, evaluate
from enrich.tagging.tagger import Tagger

__all__ = ["Tagger", "cross_validate", "evaluate"]
