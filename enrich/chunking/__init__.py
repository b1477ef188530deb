"""The chunkers. The names in `__all__` are public; see docs/chunker.md."""

from enrich.chunking.chunks import Chunk
from enrich.chunking.evaluating import cross_validate, evaluate
from enrich.chunking.learned import Chunker
from enrich.chunking.rules import RuleChunker

__all__ = ["Chunk", "Chunker", "RuleChunker", "cross_validate", "evaluate"]
