"""Train and run a model that has an encoder. PyTorch is imported only once it is needed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from enrich.job import progress
from enrich.learning.inputs import TagReader
from enrich.parsing import confidence, training
from enrich.parsing.drafts.feeding import Rows
from enrich.parsing.encoder import require_extra
from enrich.parsing.encoder.choice import Choice, recommended
from enrich.parsing.encoder.decoder import Analysis, Decoder, Proposal
from enrich.parsing.model import Model
from enrich.parsing.rule_scores import RuleScores
from solvers.registry import DEFAULT_TYPES
from treebank.errors import log
from treebank.files import PathLike
from treebank.pruning import leaves
from treebank.tree import Tree

READ_AHEAD = 500  # sentences, among which those of like length are found


def train(empty: Model, trees: Sequence[Tree], encoder: PathLike, epochs: int | None) -> Model:
    require_extra()
    progress.report("Loading the encoder")
    from enrich.parsing.encoder.pretrained import fetch
    from enrich.parsing.encoder.proposer import Proposer

    words = [leaf.word or "" for leaf in leaves(trees)]
    pretrained = fetch(recommended(words) if encoder == "default" else Choice(str(encoder)))
    unused = {prop.type for prop in empty.given.properties()} - set(DEFAULT_TYPES) if empty.given else set()
    if unused:
        log.info("with an encoder, only the default types rank analyses, and not %s.", ", ".join(sorted(unused)))
    model, _ = training.extend(empty, trees)
    granularity = model.grammar.settings.granularity
    model.proposer = Proposer.train(pretrained, trees, TagReader(granularity.tagset, granularity.revision), epochs)
    return model


class EncoderParser:
    def __init__(self, model: Model) -> None:
        assert model.proposer
        self._proposer, self._style = model.proposer, model.style
        self._decoder = Decoder(model.extractor.category.__getitem__, RuleScores(model))

    def analyses(self, sentences: Iterable[Rows], k: int, beam: int) -> Iterator[list[Analysis]]:
        for proposal in self._proposals(sentences, spare=2 * (k - 1)):
            found = self._decoder.analyses(proposal, k, beam) if proposal.words else []
            epochs = self._proposer.epochs
            yield [each._replace(confidences=confidence.tempered(each.confidences, epochs)) for each in found]

    def tagged(self, sentences: Iterable[Rows]) -> Iterator[Rows]:
        for proposal in self._proposals(sentences):
            best_tags = (max(chances, key=chances.__getitem__) for chances in proposal.tags)
            yield list(zip(proposal.words, best_tags, strict=True))

    def _proposals(self, sentences: Iterable[Rows], spare: int = 0) -> Iterator[Proposal]:
        """Words stay as they were given, and so do tags."""
        remaining = iter(sentences)
        while block := list(islice(remaining, READ_AHEAD)):
            written = [[row[0] for row in rows] for rows in block]
            forms = [self._style.forms(words) for words in written if words]
            proposed = iter(self._proposer.propose(forms, spare))
            for rows, words in zip(block, written, strict=True):
                found = next(proposed) if words else Proposal([], [], [])
                tags = [{row[1]: 1.0} if len(row) > 1 else own for row, own in zip(rows, found.tags, strict=True)]
                yield Proposal(words, tags, found.brackets)
