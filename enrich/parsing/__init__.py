"""The pattern parser. The names in `__all__` are public; see docs/parser.md."""

from enrich.parsing.evaluating import cross_validate, evaluate
from enrich.parsing.parser import Parse, Parser

__all__ = ["Parse", "Parser", "cross_validate", "evaluate"]
