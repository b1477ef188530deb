"""What the Arabic analyser can tell the tokeniser and the tagger about a word."""

from functools import cache

from enrich.arabic.analyzer import Analyzer, FirstAnalyzer
from enrich.arabic.text import fold
from treebank.memo import Memo

LEXICONS = ("auto", "none", "bundled", "extra")


class Hints:
    """`name` says which stems are consulted. A stored model records it, since its weights rely on them."""

    def __init__(self, analyzer: Analyzer | None, version: int) -> None:
        self.version = version
        self.analyzer = analyzer
        self.name = "none" if analyzer is None else "extra" if analyzer.extra else "bundled"
        self.segmentations: Memo[str, set[tuple[str, ...]]] = Memo(self._segmentations)
        self.classes: Memo[str, list[str]] = Memo(self._classes)

    def _segmentations(self, word: str) -> set[tuple[str, ...]]:
        return {tuple(map(fold, each.segments)) for each in self.analyzer.analyze(word)} if self.analyzer else set()

    def _classes(self, word: str) -> list[str]:
        """Features from the parts of speech that a folded token can have when taken whole."""
        if self.analyzer is None:
            return []
        # In a token cut from li-, the article has lost its alef.
        analyses = [*self.analyzer.analyze(word), *(self.analyzer.analyze(f"ا{word}") if word[:1] == "ل" else ())]
        whole = [each for each in analyses if len(each.segments) == 1]
        kinds = sorted({each.features.get("category", each.pos) for each in whole})
        return [f"all={' '.join(kinds)}", *(f"may={kind}" for kind in kinds)]


@cache
def hints(lexicon: str, version: int) -> Hints:
    """For a tagger model of this version."""
    make = FirstAnalyzer if version == 1 else Analyzer
    return Hints(None if lexicon == "none" else make(extra={"bundled": False, "extra": True}.get(lexicon)), version)
