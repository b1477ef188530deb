"""How a treebank writes its trees and cuts its words. A parser learns it in training, and stores it."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Self

from enrich.arabic.text import Token
from enrich.learning.inputs import TagReader
from enrich.parsing.drafts.lemmas import Lemmas
from enrich.parsing.drafts.page_layout import IdForm, PageLayout, usual
from enrich.tagging.clitics import CliticSplitter
from enrich.tagging.hints import hints
from enrich.tagging.spelling import ways_of_signs
from enrich.tagging.tokeniser import Tokeniser
from enrich.tagging.written import written_words
from treebank.editing.layout import Style
from treebank.formats.brackets import read_brackets
from treebank.formats.corpus import Corpus, Sentences
from treebank.formats.detection import head_of
from treebank.formats.tagged import Tagged, read_source
from treebank.scripts import is_right_to_left
from treebank.sentence import CONVERTED, Sentence
from treebank.tagsets.labels import UNTAGGED, bare, without_indices
from treebank.tree import Tree

SAMPLE, SAMPLE_OF_FILE = 400, 40  # trees that show the layout
MOST_FOR_CLITICS = 2_000  # sentences
LEXICON = "bundled", 2  # of the Arabic analyser, which needs no extra
ENDINGS = (".mrg", ".psd", ".tree", ".trees", ".ptb", ".penn", ".parse", ".tb", ".gld", ".fid")


@dataclass(frozen=True)
class HouseStyle:
    """The defaults serve models that were stored without one."""

    layout: PageLayout = field(default_factory=PageLayout)
    tokeniser: Tokeniser | None = None
    lexicon: Lemmas = field(default_factory=Lemmas)
    clitics: tuple[dict[str, float], dict[str, int]] | None = None  # the weights and stems of a `CliticSplitter`
    notes: dict[str, list[str]] = field(default_factory=dict)  # signs that are no words: (CODE <paren>)
    has_functions: bool = False
    ending: str = ".mrg"

    @classmethod
    def learn(cls, sentences: Sentences) -> Self:
        seen = _Survey()
        for sentence in sentences:
            seen.add(sentence)
        if not seen.tagged:
            return cls()
        reader = TagReader.of(seen.tagged)
        tokeniser = Tokeniser.learn([each.pairs for each in seen.tagged], reader)
        first = sentences.sources[0] if isinstance(sentences, Corpus) else None
        return cls(
            PageLayout.learn(seen.sample, head_of(first) if first and not seen.is_converted else ""),
            tokeniser,
            Lemmas.learn(pair for each in seen.tagged for pair in each.pairs) if tokeniser.lemmas else Lemmas(),
            _learn_clitics(sentences, seen, reader),
            seen.notes(),
            has_functions=20 * seen.with_functions > seen.phrases,
            ending=usual((end for each in seen.sample if (end := PurePath(each.file).suffix) in ENDINGS), ".mrg"),
        )

    @property
    def lemmas(self) -> bool:
        """Whether words are written as `löndum-land`."""
        return self.tokeniser is not None and self.tokeniser.lemmas

    def forms(self, words: Sequence[str]) -> list[str]:
        """A sentence's words as a model is to see them: without the lemmas that raw text lacks."""
        return self.tokeniser.forms(words) if self.tokeniser else list(words)

    @cached_property
    def _splitter(self) -> CliticSplitter | None:
        return CliticSplitter(hints(*LEXICON), self.clitics[0], Counter(self.clitics[1])) if self.clitics else None

    def split_clitics(self, word: Token) -> list[Token]:
        return self._splitter.split(word) if self._splitter else [word]

    def to_json(self) -> str:
        return json.dumps(asdict(self), ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        stored = json.loads(text)
        layout = stored["layout"]
        layout |= {"style": Style(**layout["style"]), "id_form": IdForm(**layout["id_form"])}
        stored["layout"], stored["lexicon"] = PageLayout(**layout), Lemmas(**stored["lexicon"])
        stored["tokeniser"] = stored["tokeniser"] and Tokeniser.from_json(stored["tokeniser"])
        stored["clitics"] = stored["clitics"] and tuple(stored["clitics"])
        return cls(**stored)


class _Survey:
    """What one reading of the trees shows."""

    def __init__(self) -> None:
        self.tagged: list[Tagged] = []
        self.sample: list[Sentence] = []
        self.phrases = self.with_functions = 0
        self.is_converted = False
        self._sampled: Counter[str] = Counter()
        self._ways = {way: sign for sign in "()" for way in ways_of_signs()[sign]}
        self._brackets: Counter[tuple[str, str]] = Counter()

    def add(self, sentence: Sentence) -> None:
        tree, _ = read_brackets(sentence.text, Tree, sentence.dialect)
        if not (pairs := tree.pos()):
            return
        self.tagged.append(Tagged([(word, tag or UNTAGGED) for word, tag in pairs if word]))
        self.is_converted |= sentence.dialect == CONVERTED
        if any(way in sentence.text for way in self._ways):
            self._brackets.update((node.label, node.word or "") for node in tree.subtrees() if node.word in self._ways)
        if len(self.sample) < SAMPLE and self._sampled[sentence.file] < SAMPLE_OF_FILE:
            self.sample.append(sentence)
            self._sampled[sentence.file] += 1
            labels = [phrase.label for phrase in tree.phrases()]
            self.phrases += len(labels)
            self.with_functions += sum(bare(label) != without_indices(label) for label in labels)

    def notes(self) -> dict[str, list[str]]:
        commonest = {self._ways[word]: [label, word] for (label, word), _ in self._brackets.most_common()[::-1]}
        return {sign: note for sign, note in commonest.items() if note[0] == "CODE"}


def _learn_clitics(
    sentences: Sentences, seen: _Survey, reader: TagReader
) -> tuple[dict[str, float], dict[str, int]] | None:
    tagged = seen.tagged[:MOST_FOR_CLITICS]
    if not is_right_to_left(" ".join(reader.script(word) for each in tagged[:200] for word in each.words)):
        return None
    if isinstance(sentences, Corpus) and sentences.has_dependencies and not sentences.skip_bad:
        files = (source for source in sentences.sources if not source.is_run)  # they say where the spaces were
        tagged = [each for source in files for each in read_source(sentences, source, "conllu")] or tagged
    words = [word for each in tagged[:MOST_FOR_CLITICS] for word in written_words(each, reader)]
    splitter = CliticSplitter.train(words, hints(*LEXICON))
    return splitter.weights, dict(splitter.stems)
