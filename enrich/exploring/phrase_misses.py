"""What a Tregex or CorpusSearch query never found, gathered from several workers."""

from enrich.exploring.annotation import MOST_WORDS, Misses, PieceAnnotation
from enrich.exploring.view import Piece


class PhraseMisses(Misses):
    def annotation(self, piece: Piece) -> PieceAnnotation:
        return PieceAnnotation(piece, self)

    def absorb(self, other: "PhraseMisses") -> None:
        self._found |= other._found
        self.has_lemmas |= other.has_lemmas
        for text, tags in other.inflected.items():
            self.inflected[text] |= tags
        for text, offered in other._offered.items():
            if len(own := self._offered.setdefault(text, set())) < MOST_WORDS:
                own |= offered
