"""The analyser as the judge of how a word may be cut and tagged, for a tagger that has seen too little text itself."""

import re
from collections.abc import Iterator, Sequence

from enrich.arabic.analyzer import Analyzer
from enrich.arabic.costs import cost_of, is_closed, readings
from enrich.arabic.tags import parts_of, possible_tags
from enrich.arabic.text import Token, fold, normalize
from enrich.tagging.clitics import join_clitics, stretches
from treebank.memo import Memo

Options = dict[str, float]  # tags with their costs
UNUSUAL_TAG = 0.5
# What is cut from a word that the analyser does not know, which is most often a name.
_BEFORE_ARTICLE = re.compile("(و?)([بك](?=ال...)|ل(?=ل...)|(?=ال...))")
_UNKNOWN: Options = {"NOUN_PROP": 0.0, "NOUN": 1.0, "ADJ": 2.0}


class Guide:
    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        self._pieces: Memo[str, list[str]] = Memo(self._cut)
        self._options: Memo[tuple[str, ...], list[Options]] = Memo(self._tag_options)

    def split(self, word: Token) -> list[Token]:
        return stretches(word, self._pieces[word.text])

    def _cut(self, word: str) -> list[str]:
        """The pieces in plain letters."""
        if known := readings(self._analyzer.analyze(word)):
            return [normalize(piece).text for piece in known[0][0].segments]
        plain = normalize(word).text
        if found := _BEFORE_ARTICLE.match(plain):
            return [*filter(None, found.groups()), plain[found.end() :]]
        has_and = word.startswith("و") and len(plain) > 3 and word[1] not in "اي"
        return [plain[0], plain[1:]] if has_and else [plain]

    def options(self, tokens: Sequence[str]) -> Iterator[Options]:
        """For each token of a sentence; empty where the analyser has no opinion."""
        for word in join_clitics(tokens):
            yield from self._options[tuple(word)]

    def _tag_options(self, tokens: tuple[str, ...]) -> list[Options]:
        options: list[Options] = [{} for _ in tokens]
        analyses = self._analyzer.analyze("".join(token.strip("-") for token in tokens))
        analyses = [each for each in analyses if list(map(fold, each.segments)) == list(map(fold, tokens))]
        is_small_word = any(is_closed(each) and not each._external for each in analyses)
        for analysis in analyses:
            if is_small_word and analysis._external:
                continue
            cost = cost_of(analysis)
            for own, part in zip(options, parts_of(analysis), strict=True):
                for rank, tag in enumerate(possible_tags(*part)):
                    own[tag] = min(own.get(tag, 99.0), cost + UNUSUAL_TAG * rank)
        if options[0]:
            return options
        return [self._options[token,][0] for token in tokens] if len(tokens) > 1 else [_guess(tokens[0])]


def _guess(token: str) -> Options:
    plain = fold(token)
    if not any(map(str.isalnum, plain)):
        return {"PUNC": 0.0}
    if plain[0].isdigit():
        return {"NOUN_NUM": 0.0}
    return _UNKNOWN if len(plain) > 2 else {}
