"""From gold tokens back to the text that they were written as."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from enrich.arabic.text import fold
from enrich.learning.inputs import TagReader
from enrich.tagging.clitics import join_clitics
from enrich.tagging.tokeniser import Tokeniser
from treebank.formats.columns import Row
from treebank.formats.tagged import Tagged


def written_words(sentence: Tagged, reader: TagReader) -> Iterator[Sequence[str]]:
    """A sentence's tokens, grouped into the words that they were written as."""
    tokens = [reader.script(word) for word in sentence.words]
    if sentence.attached is None:
        yield from join_clitics(tokens)
        return
    word: list[str] = []
    for token, following, attached in zip(tokens, [*tokens[1:], ""], sentence.attached, strict=True):
        word.append(token)
        if not (attached and fold(token).isalpha() and fold(following).isalpha()):
            yield word
            word = []


def as_in_text(sentence: Tagged, tokeniser: Tokeniser, reader: TagReader) -> Tagged:
    """Gold tokens without the lemmas, escapes and marks of their corpus."""
    plain = [tokeniser.escapes.plain(reader.script(form)) for form in tokeniser.forms(sentence.words)]
    words = list(tokeniser.cuts.written(plain))
    attached = [at < len(pieces) - 1 for pieces in words for at in range(len(pieces))]
    rows: list[Row] = [(piece,) for pieces in words for piece in pieces]
    return sentence._replace(rows=rows, attached=sentence.attached or (attached if any(attached) else None))


def raw_text(sentence: Tagged, reader: TagReader) -> tuple[str, list[tuple[int, int]]]:
    """The text that gold tokens were written as, and each token's place in it."""
    tokens = [reader.script(word) for word in sentence.words]
    tokens = [
        token if token == "-" else fold(token) if token in ("-LRB-", "-RRB-") else token.strip("-") or token
        for token in tokens
    ]
    attached = sentence.attached or [
        at < len(word) - 1 for word in written_words(sentence, reader) for at in range(len(word))
    ]
    spaced = [token if glued else f"{token} " for token, glued in zip(tokens, attached, strict=True)]
    starts = [start for start, _ in pairwise(accumulate(map(len, spaced), initial=0))]
    return "".join(spaced), [(start, start + len(token)) for start, token in zip(starts, tokens, strict=True)]
