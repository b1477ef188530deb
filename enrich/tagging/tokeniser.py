"""Cut raw text into the words of a corpus, and spell them as it does. Taggers and parsers each store one."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple, Self

from enrich.arabic.text import Token, group_sentences, split_words
from enrich.learning.inputs import TagReader
from enrich.tagging.cuts import LEARNED_MARKS, Cuts
from enrich.tagging.joins import Joins
from enrich.tagging.quotes import Quotes, learn_quotes, roles
from enrich.tagging.spelling import Escapes, have_lemmas, without_lemmas
from treebank.scripts import is_right_to_left, to_buckwalter

LARGEST_ALPHABET = 150
Splitter = Callable[[Token], list[Token]]  # parts Arabic clitics from their host
Pairs = Sequence[tuple[str, str]]


class Word(NamedTuple):
    """`spelled` is how the corpus would have it. Only a quotation mark has a `tag` already."""

    token: Token
    spelled: str
    tag: str = ""


@dataclass(frozen=True)
class Tokeniser:
    """One that has learned nothing cuts at every sign, and leaves the spelling alone."""

    joins: Joins = field(default_factory=Joins)
    cuts: Cuts = field(default_factory=Cuts)
    escapes: Escapes = field(default_factory=Escapes)
    quotes: Quotes = field(default_factory=dict)
    lemmas: bool = False  # (NS-D löndum-land)
    buckwalter: bool = False
    alphabet: str = ""  # the letters of the corpus in lower case, unless they are too many to be all

    @classmethod
    def learn(cls, sentences: Sequence[Pairs], reader: TagReader) -> Self:
        written = [[word for word, _ in pairs] for pairs in sentences]
        sample = [word for words in written[:: 1 + len(written) // 500] for word in words]
        lemmas = have_lemmas(sample)
        forms = [without_lemmas(words) for words in written] if lemmas else written
        in_script = [list(map(reader.script, words)) for words in forms]
        escapes = Escapes.learn(Counter(word for words in in_script for word in words))
        plain = [list(map(escapes.plain, words)) for words in in_script]
        cuts = Cuts.learn(plain)
        joins = Joins.learn([["".join(pieces) for pieces in cuts.written(words)] for words in plain])
        if cuts.mark in LEARNED_MARKS:  # text may have the cuts already
            joins = replace(joins, letters=joins.letters + cuts.mark)
        tagged = (
            [(form, tag) for form, (_, tag) in zip(words, pairs, strict=True)]
            for words, pairs in zip(forms, sentences, strict=True)
        )
        quotes = learn_quotes(tagged, reader.tagset == "penn")
        is_arabic = is_right_to_left(" ".join(map(reader.script, sample)))
        is_buckwalter = is_arabic and not is_right_to_left(" ".join(sample))
        letters = _letters("".join({word for words in forms for word in words}))
        alphabet = "".join(sorted(letters)) if len(letters) <= LARGEST_ALPHABET else ""
        return cls(joins, cuts, escapes, quotes, lemmas, is_buckwalter, alphabet)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        parts = Joins(**stored["joins"]), Cuts(**stored["cuts"]), Escapes(**stored["escapes"])
        quotes = {role: (spelling, tag) for role, (spelling, tag) in stored["quotes"].items()}
        return cls(*parts, quotes, stored["lemmas"], stored["buckwalter"], stored.get("alphabet", ""))

    def strange_letters(self, word: Word) -> set[str]:
        return _letters(word.spelled).difference(self.alphabet) if self.alphabet else set()

    def forms(self, words: Sequence[str]) -> list[str]:
        """A sentence's words as a model is to see them: without the lemmas that raw text lacks."""
        return without_lemmas(words) if self.lemmas else list(words)

    def sentences(self, line: str, split: bool, clitics: Splitter | None) -> list[list[Word]]:
        """Of one line of raw text. Without `clitics`, no word is cut between two letters."""
        tokens = self.joins.apply(line, split_words(line))
        groups = group_sentences(line, tokens) if split else [tokens]
        return [self._words(line, group, clitics) for group in groups if group]

    def _words(self, line: str, tokens: Sequence[Token], clitics: Splitter | None) -> list[Word]:
        found = roles([token.text for token in tokens], [_leaning(line, token) for token in tokens])
        words = []
        for token, role in zip(tokens, found, strict=True):
            pieces = [part for each in clitics(token) for part in self.cuts.split(each)] if clitics else [token]
            for piece in pieces:
                word = self._word(piece, role)
                before, after = self.cuts.mark * (piece is not pieces[0]), self.cuts.mark * (piece is not pieces[-1])
                words.append(word._replace(spelled=before + word.spelled + after))
        return words

    def as_given(self, words: Sequence[str]) -> list[Word]:
        """A sentence that is cut already."""
        tokens = [Token(word, 0, len(word)) for word in words]
        forms = self.forms(words)
        if forms != list(words):  # it has lemmas, so it is spelled as the corpus is
            return [Word(token, token.text) for token in tokens]
        return [self._word(token, role) for token, role in zip(tokens, roles(words), strict=True)]

    def at_spaces(self, line: str) -> list[Word]:
        """A line that is tokenised already."""
        tokens = [Token(found[0], *found.span()) for found in re.finditer(r"[^\s\ufeff]+", line)]
        words = self.as_given([token.text for token in tokens])
        return [word._replace(token=token) for word, token in zip(words, tokens, strict=True)]

    def _word(self, token: Token, role: str) -> Word:
        if role in self.quotes:
            spelling, tag = self.quotes[role]
            return Word(token, spelling or token.text, tag)
        spelled = self.escapes.spell(token.text)
        return Word(token, to_buckwalter(spelled) if self.buckwalter else spelled)


def _letters(text: str) -> set[str]:
    return {sign for sign in set(text.lower()) if sign.isalpha()}


def _leaning(line: str, token: Token) -> int:
    """1 for a sign that is written against the next word alone, and -1 against the one before."""
    before, after = line[max(0, token.start - 1) : token.start].strip(), line[token.end : token.end + 1].strip()
    touches_before = bool(before) and before not in "([{—–/:"
    touches_after = bool(after) and after not in ".,;:!?)]}—–-/"
    return touches_after - touches_before
