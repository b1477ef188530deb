"""Words as the network reads them: in the encoder's pieces, and by their spelling. This is part of the model format."""

import re
import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import torch
from tokenizers import Tokenizer
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from treebank.memo import Memo
from treebank.scripts import VOWEL_MARKS

SPELLINGS = 1 << 14  # the rows into which beginnings, endings and shapes are hashed
MOST_PIECES = 12  # of a longer word, the middle is left out
REMEMBERED_WORDS = 200_000
_AS_PRINTED = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_AS_PRINTED |= {"``": '"', "''": '"', "\\/": "/", "\\*": "*"}
_ESCAPE = re.compile("|".join(map(re.escape, _AS_PRINTED)))


class Word(NamedTuple):
    pieces: list[int]
    spelling: list[int]


class Batch(NamedTuple):
    """A sentence that is too long for the encoder takes several windows."""

    pieces: Tensor  # [window, place]
    is_piece: Tensor  # and not padding
    edges: Tensor  # [sentence, word, first or last]: where its pieces are among all places
    spellings: Tensor  # [sentence, word, feature]
    lengths: Tensor


class Batcher:
    """`script` turns a word of the corpus into its ordinary writing, such as Buckwalter into Arabic letters."""

    def __init__(self, tokenizer: Tokenizer, window: int, script: Callable[[str], str]) -> None:
        tokenizer.no_padding()
        tokenizer.no_truncation()
        tokenizer.encode_special_tokens = True  # a word that reads [SEP] is a word
        self._tokenizer, self._script = tokenizer, script
        probe = tokenizer.encode("a")
        own = [place for place, is_special in enumerate(probe.special_tokens_mask) if not is_special]
        self._opening, self._closing = probe.ids[: own[0]], probe.ids[own[-1] + 1 :]
        self._room = window - len(self._opening) - len(self._closing)
        self._words: Memo[str, Word] = Memo(self._word, REMEMBERED_WORDS)

    def _word(self, written: str) -> Word:
        text = self._script(_ESCAPE.sub(lambda found: _AS_PRINTED[found[0]], written))
        text = VOWEL_MARKS.sub("", unicodedata.normalize("NFC", text))
        pieces = self._cut(text) or self._cut("?")
        if len(pieces) > MOST_PIECES:
            pieces = pieces[: MOST_PIECES // 2] + pieces[-MOST_PIECES // 2 :]
        return Word(pieces, _spelling(written if _ESCAPE.fullmatch(written) else text))

    def _cut(self, text: str) -> list[int]:
        return list(self._tokenizer.encode(f" {text}", add_special_tokens=False).ids)

    def size(self, sentence: Sequence[str]) -> int:
        return sum(len(self._words[word].pieces) for word in sentence)

    def batch(self, sentences: Sequence[Sequence[str]], device: torch.device) -> Batch:
        width = min(max(map(self.size, sentences)), self._room) + len(self._opening) + len(self._closing)
        rows: list[list[int]] = []
        edges, spellings = [], []
        for sentence in sentences:
            words = [self._words[word] for word in sentence]
            pieces = [piece for word in words for piece in word.pieces]
            places: list[int] = []
            for read, used in windows(len(pieces), self._room):
                offset = len(rows) * width + len(self._opening) - read.start
                places += range(offset + used.start, offset + used.stop)
                rows.append([*self._opening, *pieces[read.start : read.stop], *self._closing])
            edges.append(torch.tensor(list(_edges(words, places))))
            spellings.append(torch.tensor([word.spelling for word in words]))
        tensors = (
            pad_sequence([torch.tensor(row) for row in rows], batch_first=True),
            pad_sequence([torch.ones(len(row), dtype=torch.long) for row in rows], batch_first=True),
            pad_sequence(edges, batch_first=True),
            pad_sequence(spellings, batch_first=True),
            torch.tensor([len(sentence) for sentence in sentences]),
        )
        return Batch(*(tensor.to(device) for tensor in tensors))


def windows(length: int, room: int) -> Iterator[tuple[range, range]]:
    """What each window reads, and what it answers for: each piece belongs to one in which it has context on both sides.

    >>> list(windows(12, 8))
    [(range(0, 8), range(0, 6)), (range(4, 12), range(6, 12))]
    """
    context, done = room // 4, 0
    while done < length:
        start = max(0, min(done - context, length - room))
        stop = min(start + room, length)
        end = stop if stop == length else stop - context
        yield range(start, stop), range(done, end)
        done = end


def grouped(order: Iterable[int], lengths: Sequence[int], most: int) -> Iterator[list[int]]:
    """Sentence numbers in this order, in groups of about `most` words."""
    group: list[int] = []
    words = 0
    for number in order:
        if group and words + lengths[number] / 2 > most:
            yield group
            group, words = [], 0
        group.append(number)
        words += lengths[number]
    if group:
        yield group


def _edges(words: list[Word], places: list[int]) -> Iterator[tuple[int, int]]:
    start = 0
    for word in words:
        end = start + len(word.pieces)
        yield places[start], places[end - 1]
        start = end


def _spelling(text: str) -> list[int]:
    """Pieces hide a word's inflection, and some encoders ignore case."""
    lower = text.lower()
    kinds = "".join(
        "X" if sign.isupper() else "x" if sign.isalpha() else "9" if sign.isdigit() else sign for sign in text
    )
    shape = re.sub(r"(.)\1+", r"\1\1", kinds)
    features = (shape, lower[:1], lower[:2], lower[:3], lower[-1:], lower[-2:], lower[-3:], lower[-4:])
    return [zlib.crc32(f"{kind} {each}".encode(errors="replace")) % SPELLINGS for kind, each in enumerate(features)]
