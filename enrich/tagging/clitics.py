"""Split Arabic clitics from their hosts: list the splits that a word allows, and let a perceptron choose."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, pairwise, product

from enrich.arabic.text import Token, fold, normalize
from enrich.tagging.hints import Hints

_PROCLITICS = [tuple(filter(None, pair)) for pair in product(("", "و", "ف"), ("", "ب", "ل", "ك", "س"))]
ENCLITICS = ("ه", "ها", "هم", "هما", "هن", "ك", "كم", "كما", "كن", "ي", "ني", "نا")
_ARABIC = re.compile("[\u0621-\u064a]+")
EPOCHS = 8
Split = tuple[tuple[str, ...], str, str]  # proclitics, stem and enclitic


@lru_cache(maxsize=1 << 16)
def splits(word: str) -> list[Split]:
    """Of a folded word. The first leaves it whole."""
    if not _ARABIC.fullmatch(word):
        return [((), word, "")]
    found = []
    for before, after in product(_PROCLITICS, ("", *ENCLITICS)):
        start, end = len(before), len(word) - len(after)
        stem = word[start:end]
        if (
            word.startswith("".join(before))
            and word.endswith(after)
            and (len(stem) > 1 or stem in ("ل", "ب") or stem == word)
        ):
            definite = stem.startswith("ال") and len(stem) > 4 and not stem.startswith("الت")
            if not (after and definite) and ("س" not in before or stem[0] in "يتنا"):
                found.append((before, stem, after))
    return found


def pieces(split: Split) -> list[str]:
    return [*split[0], split[1], *filter(None, split[2:])]


def stretches(word: Token, plain_pieces: Sequence[str]) -> list[Token]:
    """The pieces as stretches of the original spelling, with its vowel marks. Letters of one ligature stay together."""
    if len(plain_pieces) == 1:
        return [word]
    offsets, cuts = normalize(word.text).offsets, accumulate(map(len, plain_pieces[:-1]))
    edges = sorted({0, len(word.text), *(offsets[cut] for cut in cuts if offsets[cut] > offsets[cut - 1])})
    return [Token(word.text[start:end], word.start + start, word.start + end) for start, end in pairwise(edges)]


def _lemma_like(split: Split) -> str:
    """The stem as it would stand alone, without the article."""
    before, stem, after = split
    if before[-1:] == ("ل",) and stem.startswith("ل") and len(stem) > 2:
        stem = "ا" + stem
    stem = stem[2:] if stem.startswith("ال") and len(stem) > 3 else stem
    return stem[:-1] + "ة" if after and stem.endswith("ت") and not stem.endswith("ات") else stem


def _core(stem: str) -> str:
    return re.sub("(?<=...)(ات|ون|ين|ان|وا|ية|[ةتاي])$", "", stem)


@dataclass
class CliticSplitter:
    """`stems` counts the stems seen in training, in three degrees of abstraction."""

    hints: Hints
    weights: dict[str, float] = field(default_factory=dict)
    stems: Counter[str] = field(default_factory=Counter)

    @staticmethod
    def _keys(split: Split) -> list[str]:
        return [f"={split[1]}", f"~{_lemma_like(split)}", f"^{_core(_lemma_like(split))}"]

    def _features(self, split: Split, own: Sequence[str] = ()) -> list[str]:
        """`own` are the keys of the training word itself, which must not vouch for it."""
        before, stem, after = split
        start, word = "".join(before), "".join(pieces(split))
        shape = f"{bool(before)}{bool(after)}"
        seen = "".join(str(min(2, self.stems[key] - (key in own))) for key in self._keys(split))
        size = min(len(_lemma_like(split)), 6)
        skeleton = re.sub("[^اتمنويسة]", "_", stem)
        analysed = self.hints.segmentations[word]
        lawful = f"lawful {tuple(pieces(split)) in analysed} {min(len(analysed), 2)}"
        return [
            *(lawful, f"{lawful} {shape}", f"{lawful} {start} {after}", f"{lawful} {size}"),
            *(f"seen {seen}", f"seen {seen} {shape}", f"seen {seen > '000'} {size}", f"seen {seen > '000'} {after}"),
            *(f"word {word} {start} {after}", f"clitics {start} {after}", f"size {size}", f"skeleton {skeleton}"),
            *(f"start {start} {stem[:length]}" for length in (0, 1, 2, 3)),
            *(f"end {after} {stem[len(stem) - length :]}" for length in (0, 1, 2, 3)),
            *(
                f"last {start[-1:]} {stem[:2]}",
                f"host {bool(after)} {stem[-1]}",
                f"size {size} {start}",
                f"size {size} /{after}",
            ),
            f"article {stem.startswith('ال')} {shape}",
        ]

    def _choose(self, features: list[list[str]]) -> int:
        scores = [sum(self.weights.get(name, 0) for name in each) for each in features]
        return scores.index(max(scores))

    def split(self, word: Token) -> list[Token]:
        options = splits(normalize(word.text).text)
        if len(options) == 1:
            return [word]
        return stretches(word, pieces(options[self._choose([self._features(split) for split in options])]))

    @classmethod
    def train(cls, words: Sequence[Sequence[str]], hints: Hints) -> "CliticSplitter":
        """Each word is given as its tokens."""
        splitter = cls(hints)
        right = list(dict.fromkeys(_right_splits(words)))  # by type, since it is new words that are hard
        for options, answer in right:
            splitter.stems.update(cls._keys(options[answer]))
        examples = [
            ([splitter._features(split, own) for split in options], answer)
            for options, answer in right
            if len(options) > 1
            for own in (cls._keys(options[answer]), ())
        ]
        splitter._fit(examples)
        return splitter

    def _fit(self, examples: list[tuple[list[list[str]], int]]) -> None:
        """An averaged perceptron with a margin."""
        self.weights, sums = defaultdict(float), defaultdict[str, float](float)
        order, steps = random.Random(0), EPOCHS * len(examples)
        for step in range(steps):
            if not step % len(examples):
                order.shuffle(examples)
            features, answer = examples[step % len(examples)]
            scores = [
                sum(map(self.weights.__getitem__, each)) + 10 * (at != answer) for at, each in enumerate(features)
            ]
            if (guess := scores.index(max(scores))) != answer:
                for sign, names in ((1, features[answer]), (-1, features[guess])):
                    for name in names:
                        self.weights[name] += sign
                        sums[name] += sign * step / steps
        self.weights = {name: value for name in sorted(sums) if (value := round(self.weights[name] - sums[name], 3))}


def _right_splits(words: Sequence[Sequence[str]]) -> Iterator[tuple[tuple[Split, ...], int]]:
    for tokens in words:
        parts = list(map(fold, tokens))
        if len(parts) > 1:  # the ATB restores what the spelling of the whole word changes
            parts = [
                part[1:] if part.startswith("ال") and parts[at - 1 : at] == ["ل"] else part
                for at, part in enumerate(parts)
            ]
            parts = [re.sub("ة$", "ت", part) for part in parts[:-1]] + parts[-1:]
        options = splits("".join(parts))
        if _ARABIC.fullmatch("".join(parts)) and parts in (spelled := list(map(pieces, options))):
            yield tuple(options), spelled.index(parts)


def join_clitics(tokens: Sequence[str]) -> list[list[str]]:
    """Group tokens into the words that they were written as, by their clitic marks and their forms."""
    words: list[list[str]] = []
    waiting = False
    for token in tokens:
        form, is_arabic = fold(token), bool(_ARABIC.fullmatch(fold(token)))
        enclitic = form in ENCLITICS and (
            token.startswith("-") or form not in ("هم", "هما", "هن", "ك", "كن", "كم", "كما")
        )
        if words and is_arabic and (waiting or enclitic):
            words[-1].append(token)
        else:
            words.append([token])
        waiting = is_arabic and not enclitic and (form in ("و", "ف", "ب", "ل", "ك", "س") or token.endswith("-"))
    return words
