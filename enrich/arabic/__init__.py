"""Arabic text and grammar. The names in `__all__` are public; see docs/tagger.md and docs/arabic.md."""

from enrich.arabic.analyzer import Analysis, Analyzer
from enrich.arabic.parser import ChartParse, ChartParser, Reading
from enrich.arabic.text import Normalized, Token, normalize, split_sentences
from treebank.scripts import from_buckwalter, to_buckwalter

__all__ = [
    "Analysis",
    "Analyzer",
    "ChartParse",
    "ChartParser",
    "Normalized",
    "Reading",
    "Token",
    "from_buckwalter",
    "normalize",
    "split_sentences",
    "to_buckwalter",
]
