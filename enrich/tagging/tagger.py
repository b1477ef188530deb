"""The tagger as users meet it."""

import json
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Self

from enrich.api.trees import sample
from enrich.arabic.analyzer import Analyzer
from enrich.arabic.buckwalter import ADVICE, stem_file
from enrich.arabic.text import Token, split_sentences, split_words
from enrich.learning.archive import open_model, write_model
from enrich.learning.crf import Crf
from enrich.learning.inputs import TaggedSource, TagReader, tagged_sentences
from enrich.tagging.clitics import CliticSplitter
from enrich.tagging.features import tagger_features
from enrich.tagging.guide import Guide
from enrich.tagging.hints import LEXICONS, hints
from enrich.tagging.hmm import Hmm
from enrich.tagging.written import raw_text, written_words
from treebank.errors import EnrichError, InputError, choose
from treebank.files import PathLike
from treebank.formats.tagged import Tagged
from treebank.scripts import is_right_to_left

if TYPE_CHECKING:
    from enrich.learning.evaluation import Evaluation
    from enrich.tagging.trials import Trial

VERSION = 2
METHODS = ("crf", "hmm")


class Tagger:
    """A part-of-speech tagger with its tokeniser. Made by `Tagger.train`, `Tagger.load` or `Tagger.sample`."""

    def __init__(
        self, model: Crf | Hmm, splitter: CliticSplitter, reader: TagReader, full_tags: bool, known: set[str]
    ) -> None:
        self._model, self._splitter, self._reader = model, splitter, reader
        self._full_tags, self._known = full_tags, known
        self._guide: Guide | None = None

    @classmethod
    def train(
        cls,
        source: TaggedSource,
        *,
        method: str = "crf",
        full_tags: bool = False,
        lexicon: str = "auto",
        encoding: str | None = None,
    ) -> Self:
        """From tagged files, trees, CoNLL-U, or lists of (word, tag) pairs.

        ATB and Universal Dependencies tags are learned without their inflection, unless `full_tags` is set.
        On Arabic the analyser helps, with the `lexicon` named: none, bundled, extra, or the largest installed.
        """
        choose("method", method, METHODS)
        choose("lexicon", lexicon, LEXICONS)
        sentences = [sentence for sentence in tagged_sentences(source, encoding) if sentence.rows]
        if not sentences:
            raise EnrichError("the input holds no tagged sentences to learn from.")
        reader = TagReader.of(sentences)
        examples = [
            (
                [reader.word(word) for word in sentence.words],
                [tag if full_tags else reader.plain(tag) for _, tag in sentence.pairs],
            )
            for sentence in sentences
        ]
        is_arabic = is_right_to_left(" ".join(word for words, _ in examples[:200] for word in words))
        known = hints(lexicon if is_arabic or lexicon != "auto" else "none", VERSION)
        model = (
            Hmm.train(examples)
            if method == "hmm"
            else Crf.train(((tagger_features(w, known.classes), t) for w, t in examples), 0.1)
        )
        splitter = CliticSplitter.train(
            [word for sentence in sentences for word in written_words(sentence, reader)], known
        )
        return cls(model, splitter, reader, full_tags, {word for words, _ in examples for word in words})

    @classmethod
    @cache
    def sample(cls) -> Self:
        """An Arabic tagger that needs no training data. The analyser decides how a word may be cut and tagged, and
        a model of the small, model-labelled sample chooses among its tags."""
        return cls.train(sample())._guided()

    def _guided(self) -> Self:
        self._guide = Guide(self._splitter.hints.analyzer or Analyzer())
        return self

    def save(self, path: PathLike) -> None:
        method = "hmm" if isinstance(self._model, Hmm) else "crf"
        words = {"weights": self._splitter.weights, "stems": self._splitter.stems, "known": sorted(self._known)}
        members = {
            method: json.dumps(self._model.to_json()) if isinstance(self._model, Hmm) else self._model.model,
            "words.json": json.dumps(words, ensure_ascii=False),
        }
        settings = {
            "method": method,
            **self._reader.settings,
            "full_tags": self._full_tags,
            "guided": self._guide is not None,
            "lexicon": self._splitter.hints.name,
        }
        write_model(path, "tagger", self._splitter.hints.version, settings, members)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        with open_model(path, "tagger", VERSION) as stored:
            settings, words = stored.settings, json.loads(stored.read("words.json"))
            model = (
                Hmm.from_json(json.loads(stored.read("hmm")))
                if settings["method"] == "hmm"
                else Crf(stored.read("crf"))
            )
            if settings["lexicon"] == "extra" and not stem_file():
                raise InputError(f"this tagger was trained with the Arabic extra. {ADVICE}", str(path))
            splitter = CliticSplitter(
                hints(settings["lexicon"], settings["version"]), words["weights"], Counter(words["stems"])
            )
            tagger = cls(model, splitter, TagReader.stored(settings), settings["full_tags"], set(words["known"]))
            return tagger._guided() if settings.get("guided") else tagger

    def tokenize(self, text: str, *, clitics: bool = True) -> list[Token]:
        """The tokens of one sentence, as stretches of `text`."""
        words = split_words(text)
        return [token for word in words for token in (self._guide or self._splitter).split(word)] if clitics else words

    def tag(self, words: Iterable[str]) -> list[tuple[str, str]]:
        """Tag the tokens of one sentence. Vowel marks make no difference."""
        if isinstance(words, str):
            raise EnrichError("`tag` takes a list of tokens. For raw text, use `tag_text`.")
        words = list(words)
        folded = [self._reader.word(word) for word in words]
        if isinstance(self._model, Hmm):
            return list(zip(words, self._model.label(folded), strict=True))
        features = tagger_features(folded, self._splitter.hints.classes)
        options = list(self._guide.options(list(map(self._reader.script, words)))) if self._guide else None
        tags = self._model.choose(features, options) if options else self._model.label(features)
        return list(zip(words, tags, strict=True))

    def tag_text(self, text: str) -> list[list[tuple[str, str]]]:
        """Split raw text into sentences and tokens, and tag them."""
        return [self.tag(token.text for token in self.tokenize(sentence.text)) for sentence in split_sentences(text)]

    def evaluate(self, gold: TaggedSource, *, encoding: str | None = None) -> "Evaluation":
        """Accuracy on gold tokens, and the tokeniser's F1 on the text that they were written as."""
        from enrich.tagging.trials import summarize

        return summarize(list(map(self._trial, tagged_sentences(gold, encoding))))

    def _trial(self, sentence: Tagged) -> "Trial":
        from enrich.tagging.trials import Trial

        gold = [tag if self._full_tags else self._reader.plain(tag) for _, tag in sentence.pairs]
        text, places = raw_text(sentence, self._reader)
        found = {(token.start, token.end) for token in self.tokenize(text)}
        unknown = [self._reader.word(word) not in self._known for word in sentence.words]
        tokens = len(found & set(places)), len(found), len(places)
        return Trial(gold, [tag for _, tag in self.tag(sentence.words)], unknown, tokens)
