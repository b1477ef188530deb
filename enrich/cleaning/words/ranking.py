"""Score every word by how likely its head, relation or tag is to be wrong. docs/cleaning.md explains the score."""

from collections.abc import Iterator

import numpy as np

from enrich.cleaning.violations import surprise
from enrich.cleaning.words.heads import Attachment
from enrich.cleaning.words.keys import WordKeys
from enrich.cleaning.words.labels import Labelling, about_relations, about_tags
from enrich.cleaning.words.survey import WordSurvey
from enrich.job import progress
from induction.leave_one_out import Context, Keys, joined
from treebank.arrays import Array, Floats

SUBTYPE = 2.0  # in log odds: how much less it counts if the rival relation differs only after the colon
WEIGHTS = {
    "another head": 0.5,
    "another relation": 0.5,
    "another tag": 0.5,
    "crossing": 0.25,
    "punctuation too high": 1.0,
    "violation": 0.1,
    "rival tag: {word} as {relation}": 0.7,
    "rival tag: {word} after the same word": 1.0,
    "rival tag: {word} before the same word": 0.5,
    "rival tag: {word} between the same words": 0.5,
    "rival tag: {lemma} with this XPOS": 0.3,
    "head: {relation} hangs from {head_tag} {side}": 0.2,
    "head: {lemma} hangs from {head_relation} placed as word {head_id} is": 0.25,
    "XPOS | relation, head's tag": 0.3,
    "tag | lemma, relation": 0.5,
    "tag | lemma, head's lemma": 0.35,
    "lemma | relation, head's tag": 0.2,
    "having dependents | word, tags around": 0.35,
    "head's relation | word, words before": 0.4,
    "rare word": 0.15,
    "rare pair of relations": 0.2,
}


class WordRanking:
    """`clues` and `scores` have an entry for each word."""

    def __init__(self, survey: WordSurvey) -> None:
        words = survey.words
        self.survey, self.keys, self.offences = survey, WordKeys(words), survey.offences()
        progress.report("Trying other heads")
        self.heads = Attachment(self.keys)
        progress.report("Trying other relations and tags")
        self.relations = Labelling(words.cells["DEPREL"], about_relations(self.keys), words.head < 0)
        self.tags = Labelling(words.tag, about_tags(self.keys), words.cells["UPOS"].test(lambda tag: tag == "_"))
        self.usage = Context(self.keys.lemma, joined(self.keys.tag, self.keys.relation))
        self.clues = {name: np.asarray(clue, np.float32) for name, clue in self._clues()}
        self.scores: Floats = np.zeros(len(words))
        for name, weight in WEIGHTS.items():
            self.scores += weight * self.clues[name]

    def _clues(self) -> Iterator[tuple[str, Array]]:
        words, heads, relations = self.survey.words, self.heads, self.relations
        universal = np.array([name.partition(":")[0] for name in relations.labels.names])
        is_subtype = universal[relations.labels.codes] == universal[relations.rival]
        yield "another head", _doubt(heads.odds)
        yield "another relation", _doubt(relations.odds - SUBTYPE * is_subtype)
        yield "another tag", _doubt(self.tags.odds)
        yield "crossing", np.logaddexp(0, heads.odds) * (heads.crosses & ~heads.rival_crosses)
        # Universal Dependencies hangs a mark from the dependent that it sets off, not from that one's head.
        is_lower = (heads.rival >= 0) & words.dominates(words.head, heads.rival)
        yield "punctuation too high", _doubt(heads.odds) * (is_lower & words.tag.test(lambda tag: tag == "PUNCT"))
        yield "violation", self._strongest_violations()
        for kind, labelling in (("relation", relations), ("tag", self.tags)):
            for wording, (own, rival) in labelling.counts.items():
                yield f"rival {kind}: {wording}", np.log((rival + 1) / (own + 1)).clip(0)
        for wording, (present, _) in heads.counts.items():
            taken, possible = present.T
            yield f"head: {wording}", np.log((possible + 1) / (taken + 1))
        for name, outcomes, contexts in _questions(self.keys):
            yield name, Context(contexts, outcomes).surprisal()
        yield "rare word", _rarity(self.keys.form)
        yield "rare pair of relations", _rarity(joined(self.keys.relation, self.keys.of_head(self.keys.relation)))

    def _strongest_violations(self) -> Array:
        """Of those in the word's own rule, and those of its head's in which it takes part."""
        strongest = np.max(list(self.survey.violations.strongest.values()), axis=0)
        for word, violated in self.offences.items():
            strongest[word] = max(strongest[word], surprise(violated[0]))
        return np.asarray(strongest)


def _doubt(odds: Floats) -> Floats:
    """It starts to rise where the rival is still fifty times less likely than the present value."""
    return np.asarray(np.logaddexp(0, odds + 4).clip(0, 10))


def _rarity(keys: Keys) -> Floats:
    """0 from a share of one in a thousand words."""
    others = Context(keys, keys).others
    return np.asarray(np.log(max(len(keys) / 1_000, 1) / (others + 1)).clip(0))


def _questions(k: WordKeys) -> Iterator[tuple[str, Keys, Keys]]:
    """Each is a name, an outcome, and the context that should predict it."""
    place = joined(k.relation, k.of_head(k.tag))
    tags_around = joined(k.form, k.at(k.tag, k.rows - 1), k.at(k.tag, k.rows + 1))
    words_before = joined(k.form, k.at(k.form, k.rows - 1), k.at(k.form, k.rows - 2))
    yield (
        "XPOS | relation, head's tag",
        np.where(k.words.cells["XPOS"].test(lambda tag: tag != "_"), k.xpos, k.tag),
        place,
    )
    yield "tag | lemma, relation", k.tag, joined(k.lemma, k.relation)
    yield "tag | lemma, head's lemma", k.tag, joined(k.lemma, k.of_head(k.lemma))
    yield "lemma | relation, head's tag", k.lemma, place
    yield "having dependents | word, tags around", joined(k.words.size > 1), tags_around
    yield "head's relation | word, words before", k.of_head(k.relation), words_before
