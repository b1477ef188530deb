"""The network: an encoder under one BiLSTM, and classifiers for tags, brackets and function tags."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import dropout, pad

from enrich.parsing.encoder.batches import SPELLINGS, Batch
from enrich.parsing.encoder.labels import NO_BRACKET, Chain, Labels, parts_of

WIDTHS = 16  # wider spans are all alike
DROPOUT = 0.2
RARITY_OF_BRACKETS = 7.0  # the log odds against a label, before anything is learned


@cache
def best_device() -> torch.device:
    if torch.cuda.is_available():
        return torch.device("cuda")
    return torch.device("mps" if torch.backends.mps.is_available() else "cpu")


@cache
def has_bfloat16(device: torch.device) -> bool:
    """Where it is only emulated, it is much slower than float32."""
    if device.type == "cuda":
        return bool(torch.cuda.is_bf16_supported(including_emulation=False))
    known = torch.cpu.get_capabilities()
    return device.type == "cpu" and bool(known.get("avx512_bf16") or known.get("amx_bf16"))


class Sizes(NamedTuple):
    spelling: int
    state: int
    span: int


SIZES = Sizes(spelling=96, state=200, span=200)


class Spans(NamedTuple):
    sentence: Tensor
    start: Tensor
    end: Tensor

    @staticmethod
    def every(lengths: Tensor) -> "Spans":
        gaps = torch.arange(int(lengths.max()) + 1, device=lengths.device)
        is_span = (gaps[:, None] < gaps) & (gaps <= lengths[:, None, None])
        return Spans(*is_span.nonzero(as_tuple=True))

    def take(self, which: Tensor | slice) -> "Spans":
        return Spans(self.sentence[which], self.start[which], self.end[which])


class Reading(NamedTuple):
    tag_scores: Tensor  # [sentence, word, tag]
    starts: Tensor  # [sentence, gap]: what the gap says as the start of a span
    ends: Tensor


class PartsClassifier(nn.Module):
    """A label's score is the sum of its parts' scores."""

    def __init__(self, size: int, labels: Sequence[Chain]) -> None:
        super().__init__()
        parts = parts_of(labels)
        self.weight = nn.Parameter(torch.zeros(1 + max(map(max, parts)), size))
        self.bias = nn.Parameter(torch.zeros(len(labels)))
        self.parts: Tensor
        self.offsets: Tensor
        self.register_buffer("parts", torch.tensor([part for own in parts for part in own]), persistent=False)
        self.register_buffer("offsets", torch.tensor([0, *map(len, parts[:-1])]).cumsum(0), persistent=False)

    def forward(self, states: Tensor) -> Tensor:
        weight = nn.functional.embedding_bag(self.parts, self.weight, self.offsets, mode="sum")
        return nn.functional.linear(states, weight, self.bias)


class Network(nn.Module):
    def __init__(self, encoder: Any, labels: Labels, sizes: Sizes) -> None:
        super().__init__()
        word_size = encoder.config.hidden_size + sizes.spelling
        self.encoder, self.sizes = encoder, sizes
        self.word_norm = nn.LayerNorm(encoder.config.hidden_size)
        self.spelling = nn.Embedding(SPELLINGS, sizes.spelling)
        self.rightward = nn.LSTM(word_size, sizes.state, batch_first=True)
        self.leftward = nn.LSTM(word_size, sizes.state, batch_first=True)
        self.as_start = nn.Linear(2 * sizes.state, 2 * sizes.span)
        self.as_end = nn.Linear(2 * sizes.state, 2 * sizes.span)
        self.width = nn.Embedding(WIDTHS + 1, sizes.span)
        self.span_norm = nn.LayerNorm(sizes.span)
        self.tags = PartsClassifier(word_size + 2 * sizes.state, [(tag,) for tag in labels.tags])
        self.brackets = PartsClassifier(sizes.span, labels.bare_chains)
        self.functions = PartsClassifier(sizes.span, labels.chains)
        self.bare_numbers: Tensor
        self.register_buffer("bare_numbers", torch.tensor(labels.bare_numbers), persistent=False)
        nn.init.zeros_(self.spelling.weight)
        nn.init.zeros_(self.width.weight)
        self.brackets.bias.data[NO_BRACKET] = RARITY_OF_BRACKETS

    @property
    def device(self) -> torch.device:
        return self.bare_numbers.device

    def read(self, batch: Batch) -> Reading:
        words = self._dropped(self._words(batch))
        rightward, _ = self.rightward(words)
        leftward, _ = self.leftward(_mirrored(words, batch.lengths))
        leftward = _mirrored(leftward, batch.lengths)
        tag_scores = self.tags(torch.cat([words, self._dropped(rightward), self._dropped(leftward)], -1))
        gaps = self._dropped(torch.cat([pad(rightward, (0, 0, 1, 0)), pad(leftward, (0, 0, 0, 1))], -1))
        return Reading(tag_scores, self.as_start(gaps), self.as_end(gaps))

    def _words(self, batch: Batch) -> Tensor:
        with torch.autocast(self.device.type, torch.bfloat16, enabled=has_bfloat16(self.device)):
            pieces = self.encoder(input_ids=batch.pieces, attention_mask=batch.is_piece).last_hidden_state
        encoded = nn.functional.embedding(batch.edges, pieces.float().flatten(0, 1)).mean(2)
        noticed = self._dropped(torch.ones_like(batch.spellings, dtype=torch.float))
        spelled = (self.spelling(batch.spellings) * noticed[..., None]).sum(2)
        return torch.cat([self.word_norm(encoded), spelled], -1)

    def span_states(self, reading: Reading, spans: Spans) -> Tensor:
        first_gap = spans.sentence * reading.starts.shape[1]
        start, start_factor = reading.starts.flatten(0, 1).index_select(0, first_gap + spans.start).chunk(2, -1)
        end, end_factor = reading.ends.flatten(0, 1).index_select(0, first_gap + spans.end).chunk(2, -1)
        width = self.width((spans.end - spans.start).clamp(max=WIDTHS))
        return torch.relu(self.span_norm(torch.addcmul(start + end + width, start_factor, end_factor)))

    def function_scores(self, states: Tensor, bare_chains: Tensor) -> Tensor:
        """Of the chains with function tags, only those that fit each span's bare chain."""
        scores: Tensor = self.functions(self._dropped(states))
        return scores.masked_fill(self.bare_numbers != bare_chains[:, None], -torch.inf)

    def _dropped(self, values: Tensor) -> Tensor:
        return dropout(values, DROPOUT, self.training)


def _mirrored(states: Tensor, lengths: Tensor) -> Tensor:
    """Each sentence backwards, with zeros after it, so that no sentence depends on those in its batch."""
    opposite = lengths[:, None] - 1 - torch.arange(states.shape[1], device=states.device)
    taken = states.gather(1, opposite.clamp(min=0)[..., None].expand_as(states))
    return taken * (opposite >= 0)[..., None]
