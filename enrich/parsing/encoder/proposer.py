"""A trained network with all that it needs to propose tags and brackets for words."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from typing import Any, Self

import safetensors.torch
import torch
from torch import Tensor

from enrich.learning.archive import ModelFile
from enrich.learning.inputs import TagReader
from enrich.parsing.encoder import fitting
from enrich.parsing.encoder.batches import Batcher, grouped
from enrich.parsing.encoder.decoder import Bracket, Proposal
from enrich.parsing.encoder.labels import NO_BRACKET, Labels
from enrich.parsing.encoder.network import SIZES, Network, Reading, Sizes, Spans, best_device
from enrich.parsing.encoder.pretrained import Pretrained, rebuild
from treebank.tree import Tree

BATCH_WORDS, BATCH_SPANS = 800, 4_000
LEAST_CHANCE = 0.003  # of a bracket or a tag that is worth proposing
MOST_TAGS = 3


class Proposer:
    def __init__(self, pretrained: Pretrained, labels: Labels, reader: TagReader, sizes: Sizes, epochs: int) -> None:
        self.pretrained, self.labels, self._reader, self.epochs = pretrained, labels, reader, epochs
        self._batcher = Batcher(pretrained.tokenizer, pretrained.window, reader.script)
        self._network = Network(pretrained.module, labels, sizes).to(best_device()).eval()

    @classmethod
    def train(cls, pretrained: Pretrained, trees: Sequence[Tree], reader: TagReader, epochs: int | None) -> Self:
        labels = Labels().extended(trees)
        examples = labels.answers(trees)
        epochs = epochs or fitting.default_epochs(sum(len(example.words) for example in examples))
        with _seeded():
            proposer = cls(pretrained, labels, reader, SIZES, epochs)
            fitting.fit(proposer._network, proposer._batcher, examples, epochs)
        proposer._network.load_state_dict(proposer._weights())  # as a saved one will be
        return proposer

    def with_trees(self, trees: Sequence[Tree]) -> Self:
        """Another, which has learned these trees too, and their new labels."""
        with _seeded():
            pretrained = self.pretrained._replace(module=deepcopy(self.pretrained.module))
            labels = self.labels.extended(trees)
            proposer = type(self)(pretrained, labels, self._reader, self._network.sizes, self.epochs)
            grown = proposer._network.state_dict()
            for name, known in self._network.state_dict().items():
                grown[name][: len(known)] = known
            fitting.correct(proposer._network, proposer._batcher, proposer.labels.answers(trees))
        proposer._network.load_state_dict(proposer._weights())
        return proposer

    def _weights(self) -> dict[str, Tensor]:
        """In half precision, which halves the file."""
        weights = self._network.state_dict().items()
        return {name: (each.half() if each.is_floating_point() else each).cpu().contiguous() for name, each in weights}

    def members(self) -> dict[str, Any]:
        """What a model file holds of it."""
        settings: dict[str, Any] = {"encoder": self.pretrained.settings, "epochs": self.epochs}
        settings |= {"tags": self.labels.tags, "chains": self.labels.chains}
        settings |= {"sizes": self._network.sizes._asdict(), **self._reader.settings}
        return {
            "network.json": json.dumps(settings, ensure_ascii=False),
            "tokenizer.json": self.pretrained.tokenizer.to_str(),
            "network.safetensors": safetensors.torch.save(self._weights()),
        }

    @classmethod
    def stored(cls, file: ModelFile) -> Self:
        settings = json.loads(file.read("network.json"))
        labels = Labels(tuple(settings["tags"]), tuple(map(tuple, settings["chains"])))
        with _seeded():
            pretrained = rebuild(settings["encoder"], file.read("tokenizer.json").decode())
            reader, sizes = TagReader.stored(settings), Sizes(**settings["sizes"])
            proposer = cls(pretrained, labels, reader, sizes, int(settings["epochs"]))
        try:
            proposer._network.load_state_dict(safetensors.torch.load(file.read("network.safetensors")))
        except safetensors.SafetensorError as error:
            raise ValueError from error
        return proposer

    def propose(self, sentences: Sequence[Sequence[str]], spare: int = 0) -> list[Proposal]:
        """Each also gets some `spare` brackets that are unlikely. Sentences of like length are read together."""
        order = sorted(range(len(sentences)), key=lambda number: self._batcher.size(sentences[number]))
        found: dict[int, Proposal] = {}
        with torch.inference_mode():
            for group in grouped(order, [len(words) for words in sentences], BATCH_WORDS):
                proposals = self._propose_batch([sentences[number] for number in group], spare)
                found.update(zip(group, proposals, strict=True))
        return [found[number] for number in range(len(sentences))]

    def _propose_batch(self, sentences: list[Sequence[str]], spare: int) -> list[Proposal]:
        batch = self._batcher.batch(sentences, self._network.device)
        reading = self._network.read(batch)
        proposals = [
            Proposal(list(words), self._tags(scores[: len(words)]), [])
            for words, scores in zip(sentences, reading.tag_scores, strict=True)
        ]
        spans = Spans.every(batch.lengths)
        for first in range(0, len(spans.start), BATCH_SPANS):
            some = spans.take(slice(first, first + BATCH_SPANS))
            for sentence, bracket in self._brackets(reading, some, batch.lengths, spare):
                proposals[sentence].brackets.append(bracket)
        return proposals

    def _tags(self, scores: Tensor) -> list[dict[str, float]]:
        """For each word its likeliest tags, with their chances."""
        chances, numbers = scores.softmax(-1).topk(min(MOST_TAGS, scores.shape[-1]))
        found = []
        for own_numbers, own_chances in zip(numbers.tolist(), chances.tolist(), strict=True):
            least = min(LEAST_CHANCE, own_chances[0])
            pairs = zip(own_numbers, own_chances, strict=True)
            found.append({self.labels.tags[number]: chance for number, chance in pairs if chance >= least})
        return found

    def _brackets(self, reading: Reading, spans: Spans, lengths: Tensor, spare: int) -> Iterator[tuple[int, Bracket]]:
        states = self._network.span_states(reading, spans)
        scores = self._network.brackets(states)
        gains = scores - scores[:, NO_BRACKET, None]
        is_root = (spans.end - spans.start == lengths[spans.sentence]) & (spans.end > 1)
        scores[is_root, NO_BRACKET] = -torch.inf  # something has to cover the sentence
        chances = scores.softmax(-1)
        chances[:, NO_BRACKET] = 0
        proposed = _worth_proposing(chances, spans.sentence, spare)
        proposed[is_root, chances[is_root].argmax(-1)] = True
        rows, bare_chains = proposed.nonzero(as_tuple=True)
        chains = self._network.function_scores(states[rows], bare_chains).argmax(-1)
        columns = (*spans.take(rows), chains, gains[rows, bare_chains], chances[rows, bare_chains])
        for sentence, start, end, chain, gain, chance in zip(*(each.tolist() for each in columns), strict=True):
            yield sentence, Bracket(start, end, self.labels.chains[chain], gain, chance)


def _worth_proposing(chances: Tensor, sentence_of_span: Tensor, spare: int) -> Tensor:
    """Of [span, bare chain]: the likely ones, and for each sentence the best of the others, on `spare` spans."""
    chosen = chances >= LEAST_CHANCE
    if spare:
        next_chances, next_chains = chances.masked_fill(chosen, 0).max(-1)
        for sentence in set(sentence_of_span.tolist()):
            own = next_chances * (sentence_of_span == sentence)
            best = own.topk(min(spare, int(own.count_nonzero()))).indices
            chosen[best, next_chains[best]] = True
    return chosen


@contextmanager
def _seeded() -> Iterator[None]:
    """The same trees give the same model, and the caller's random numbers stay as they were."""
    with torch.random.fork_rng():
        torch.manual_seed(0)
        yield
