"""Train the network, or teach it corrected trees."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn.functional import cross_entropy
from torch.nn.utils.rnn import pad_sequence

from enrich.job import progress
from enrich.parsing.encoder.batches import Batcher, grouped
from enrich.parsing.encoder.labels import NO_BRACKET, Answers
from enrich.parsing.encoder.network import Network, Spans
from treebank.errors import EnrichError

ENCODER_RATE, RATE = 3e-4, 3e-3
SMALL_ENCODER = 384  # the size for which that rate holds; a wider encoder needs a lower one
WARM_UP = 0.08  # the share of the steps in which the rates rise, before they fall to zero
BATCH_WORDS = 250
MOST_SPANS = 40_000  # in a batch; of more, the brackets and a sample of the others are learned from
FEWEST_EPOCHS, MOST_EPOCHS = 4, 30
CORRECTION_RATE, CORRECTION_ROUNDS = 3e-4, 60
_PADDING = -1


class Outcome(NamedTuple):
    loss: Tensor
    mistakes: int


def default_epochs(words: int) -> int:
    """A small treebank needs many passes, and a large one few."""
    return max(FEWEST_EPOCHS, min(MOST_EPOCHS, round(2000 / words**0.5)))


def fit(network: Network, batcher: Batcher, examples: list[Answers], epochs: int) -> None:
    steps = [group for epoch in range(epochs) for group in _lessons(batcher, examples, epoch)]
    network.encoder.get_input_embeddings().requires_grad_(False)
    below = [weight for weight in network.encoder.parameters() if weight.requires_grad]
    above = _above_encoder(network)
    encoder_rate = ENCODER_RATE * min(1.0, SMALL_ENCODER / network.encoder.config.hidden_size) ** 2
    groups = [{"params": below, "lr": encoder_rate}, {"params": above, "lr": RATE}]
    optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)

    def pace(step: int) -> float:
        return min((step + 1) / (WARM_UP * len(steps) + 1), 1.0) * (1 - step / len(steps))

    schedule = torch.optim.lr_scheduler.LambdaLR(optimizer, pace)
    network.train()
    for done, group in enumerate(steps):
        progress.report("Training", done, len(steps))
        _descend(optimizer, _try(network, batcher, group).loss)
        schedule.step()
    network.eval()


def correct(network: Network, batcher: Batcher, examples: list[Answers]) -> None:
    """Move the layers above the encoder in small steps, until they make no mistake on these trees."""
    network.eval()
    network.encoder.requires_grad_(False)
    for layer in (network.rightward, network.leftward):
        layer.train()  # a GPU computes their gradients only so; they have no dropout
    optimizer = torch.optim.Adam(_above_encoder(network), CORRECTION_RATE)
    for done in range(CORRECTION_ROUNDS):
        progress.report("Learning the corrections", done, CORRECTION_ROUNDS)
        mistakes = 0
        for group in _lessons(batcher, examples, done):
            outcome = _try(network, batcher, group)
            mistakes += outcome.mistakes
            if outcome.mistakes:
                _descend(optimizer, outcome.loss)
        if not mistakes:
            break
    network.eval()


def _above_encoder(network: Network) -> list[Tensor]:
    return [weight for name, weight in network.named_parameters() if not name.startswith("encoder.")]


def _lessons(batcher: Batcher, examples: list[Answers], epoch: int) -> Iterator[list[Answers]]:
    """Batches in random order. Each has sentences of about one length, so that little is padding."""
    chance = random.Random(epoch)
    sizes = [batcher.size(example.words) * chance.uniform(0.93, 1.07) for example in examples]
    order = sorted(range(len(examples)), key=sizes.__getitem__)
    groups = list(grouped(order, [len(example.words) for example in examples], BATCH_WORDS))
    chance.shuffle(groups)
    for group in groups:
        yield [examples[number] for number in group]


def _descend(optimizer: torch.optim.Optimizer, loss: Tensor) -> None:
    if not loss.isfinite():
        raise EnrichError("training diverged: this encoder does not bear the learning rate. Try another.")
    optimizer.zero_grad()
    loss.backward()  # type: ignore[no-untyped-call]
    weights = [weight for group in optimizer.param_groups for weight in group["params"]]
    torch.nn.utils.clip_grad_norm_(weights, 1.0, foreach=weights[0].device.type != "mps")
    optimizer.step()


def _try(network: Network, batcher: Batcher, examples: Sequence[Answers]) -> Outcome:
    """The loss for each word, over the three things that the network chooses."""
    batch = batcher.batch([example.words for example in examples], network.device)
    reading = network.read(batch)
    tags = pad_sequence([torch.tensor(example.tags) for example in examples], True, _PADDING).to(network.device)
    spans, chains = _spans_to_learn(examples, batch.lengths)
    states, bare_chains = network.span_states(reading, spans), network.bare_numbers[chains]
    is_word, is_bracket = tags != _PADDING, chains != NO_BRACKET
    choices = (
        (reading.tag_scores[is_word], tags[is_word]),
        (network.brackets(states), bare_chains),
        (network.function_scores(states[is_bracket], bare_chains[is_bracket]), chains[is_bracket]),
    )
    losses = [cross_entropy(scores, right, reduction="sum") for scores, right in choices]
    mistakes = sum(int((scores.argmax(-1) != right).sum()) for scores, right in choices)
    return Outcome(torch.stack(losses).sum() / batch.lengths.sum(), mistakes)


def _spans_to_learn(examples: Sequence[Answers], lengths: Tensor) -> tuple[Spans, Tensor]:
    gaps = int(lengths.max()) + 1
    chart = torch.full((len(examples), gaps, gaps), NO_BRACKET)
    cells = chart.numpy()
    for number, example in enumerate(examples):
        for (start, end), chain in example.chains.items():
            cells[number, start, end] = chain
    spans = Spans.every(lengths)
    chains = chart.to(lengths.device)[spans.sentence, spans.start, spans.end]
    if len(chains) <= MOST_SPANS:
        return spans, chains
    is_drawn = torch.rand(len(chains), device=chains.device) < MOST_SPANS / len(chains)
    kept = is_drawn | (chains != NO_BRACKET)
    return spans.take(kept), chains[kept]
