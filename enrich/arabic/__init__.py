"""Arabic text and grammar. The names in `__all__` are public; see docs/tagger.md and docs/arabic.md."""

from enrich.arabic.text import Normalized, Token, normalize, split_sentences
from treebank.scripts import from_buckwalter, to_buckwalter

__all__ = ["Normalized", "Token", "from_buckwalter", "normalize", "split_sentences", "to_buckwalter"]
