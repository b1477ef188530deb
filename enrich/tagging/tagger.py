"""The tagger as users meet it."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING, Self

from enrich.api.trees import sample
from enrich.arabic.analyzer import Analyzer
from enrich.arabic.buckwalter import ADVICE, stem_file
from enrich.arabic.text import Token
from enrich.learning.archive import open_model, write_model
from enrich.learning.crf import Crf
from enrich.learning.inputs import TaggedSource, TagReader, tagged_sentences
from enrich.tagging.clitics import CliticSplitter
from enrich.tagging.features import tagger_features
from enrich.tagging.guide import Guide
from enrich.tagging.hints import LEXICONS, hints
from enrich.tagging.hmm import Hmm
from enrich.tagging.quotes import guess_quotes
from enrich.tagging.tokeniser import Tokeniser, Word
from enrich.tagging.written import as_in_text, raw_text, written_words
from treebank.errors import EnrichError, InputError, choose
from treebank.files import PathLike
from treebank.formats.tagged import Tagged
from treebank.scripts import is_right_to_left

if TYPE_CHECKING:
    from enrich.learning.evaluation import Evaluation
    from enrich.tagging.trials import Trial

VERSION = 3
METHODS = ("crf", "hmm")


class Tagger:
    """A part-of-speech tagger with its tokeniser. Made by `Tagger.train`, `Tagger.load` or `Tagger.sample`."""

    def __init__(
        self,
        model: Crf | Hmm,
        splitter: CliticSplitter,
        reader: TagReader,
        full_tags: bool,
        known: set[str],
        tokeniser: Tokeniser,
    ) -> None:
        self._model, self._splitter, self._reader = model, splitter, reader
        self._full_tags, self._known, self._tokeniser = full_tags, known, tokeniser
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
        tagged = [[(word, tag if full_tags else reader.plain(tag)) for word, tag in each.pairs] for each in sentences]
        tokeniser = Tokeniser.learn(tagged, reader)
        examples = [
            (list(map(reader.word, tokeniser.forms([word for word, _ in pairs]))), [tag for _, tag in pairs])
            for pairs in tagged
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
        return cls(model, splitter, reader, full_tags, {word for words, _ in examples for word in words}, tokeniser)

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
        words: dict[str, object] = {
            "weights": self._splitter.weights,
            "stems": self._splitter.stems,
            "known": sorted(self._known),
        }
        if self._splitter.hints.version >= 3:
            words["tokeniser"] = self._tokeniser.to_json()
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
            reader, known = TagReader.stored(settings), set(words["known"])
            if settings["version"] >= 3:
                tokeniser = Tokeniser.from_json(words["tokeniser"])
            else:
                tokeniser = Tokeniser(quotes=guess_quotes(known, reader.tagset == "penn"))
            tagger = cls(model, splitter, reader, settings["full_tags"], known, tokeniser)
            return tagger._guided() if settings.get("guided") else tagger

    def tokenize(self, text: str, *, clitics: bool = True) -> list[Token]:
        """The tokens of one sentence, as stretches of `text`."""
        sentences = self._tokeniser.sentences(text, False, self._clitics if clitics else None)
        return [word.token for words in sentences for word in words]

    def _clitics(self, word: Token) -> list[Token]:
        return (self._guide or self._splitter).split(word)

    def tag(self, words: Iterable[str]) -> list[tuple[str, str]]:
        """Tag the tokens of one sentence. Vowel marks make no difference."""
        if isinstance(words, str):
            raise EnrichError("`tag` takes a list of tokens. For raw text, use `tag_text`.")
        words = list(words)
        return list(zip(words, self._tags(self._tokeniser.as_given(words)), strict=True))

    def _tags(self, words: Sequence[Word]) -> list[str]:
        forms = self._tokeniser.forms([word.spelled for word in words])
        folded = [self._reader.word(form) for form in forms]
        if isinstance(self._model, Hmm):
            tags = self._model.label(folded)
        else:
            features = tagger_features(folded, self._splitter.hints.classes)
            options = list(self._guide.options(list(map(self._reader.script, forms)))) if self._guide else None
            tags = self._model.choose(features, options) if options else self._model.label(features)
        return [word.tag or tag for word, tag in zip(words, tags, strict=True)]

    def tag_text(self, text: str) -> list[list[tuple[str, str]]]:
        """Split raw text into sentences and tokens, and tag them."""
        tagged = []
        for line in re.split(r"[\r\n]", text):
            for words in self._tokeniser.sentences(line, True, self._clitics):
                tagged.append([(word.token.text, tag) for word, tag in zip(words, self._tags(words), strict=True)])
        return tagged

    def evaluate(self, gold: TaggedSource, *, encoding: str | None = None) -> "Evaluation":
        """Accuracy on gold tokens, and the tokeniser's F1 on the text that they were written as."""
        from enrich.tagging.trials import summarize

        return summarize(list(map(self._trial, tagged_sentences(gold, encoding))))

    def _trial(self, sentence: Tagged) -> "Trial":
        from enrich.tagging.trials import Trial

        gold = [tag if self._full_tags else self._reader.plain(tag) for _, tag in sentence.pairs]
        text, places = raw_text(as_in_text(sentence, self._tokeniser, self._reader), self._reader)
        found = {(token.start, token.end) for token in self.tokenize(text)}
        unknown = [self._reader.word(word) not in self._known for word in self._tokeniser.forms(sentence.words)]
        tokens = len(found & set(places)), len(found), len(places)
        return Trial(gold, [tag for _, tag in self.tag(sentence.words)], unknown, tokens)
