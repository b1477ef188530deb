"""Would the rest of the corpus give a word another relation, or another tag?"""

from collections.abc import Iterator

import numpy as np

from enrich.cleaning.words.choice import choose
from enrich.cleaning.words.keys import WordKeys, distance
from induction.leave_one_out import Context, Keys, joined
from treebank.arrays import Bools, Coded

Question = tuple[str, Keys]  # a context, with its wording if it is fit to be given as a reason
RIVALS = 2  # from each of the first contexts
NOMINATING = 5  # how many these are


def about_relations(k: WordKeys) -> Iterator[Question]:
    head = k.words.head
    side, reach = (k.rows < head) + 2 * (head < 0), np.where(head < 0, 0, distance(k.rows, head))
    head_tag, head_lemma, head_fine = k.of_head(k.tag), k.of_head(k.lemma), k.of_head(k.fine)
    before, after = k.at(k.kind, k.start - 1), k.at(k.kind, k.end)
    yield "{tag} with {head_tag} {side} as its head", joined(k.tag, head_tag, side)
    yield "{lemma} as {tag} with {head_tag} {side} as its head", joined(k.lemma, k.tag, head_tag, side)
    yield "{tag} {markers}, with {head_tag} {side} as its head,", joined(k.tag, k.markers, head_tag, side)
    yield "{lemma} under {head}", joined(k.lemma, head_lemma, side)
    yield "{word} with its head {side}", joined(k.form, side)
    yield "{tag} {markers} under {head}", joined(k.tag, k.markers, head_lemma, side)
    yield "{lemma} {markers}", joined(k.lemma, k.markers, side)
    yield "{tag} with such dependents under {head_tag}", joined(k.tag, k.dependents, head_tag, side)
    yield "{word} between the same words", joined(k.form, k.at(k.form, k.rows - 1), k.at(k.form, k.rows + 1))
    yield "", joined(k.tag)
    yield "", joined(k.tag, k.frame)
    yield "", joined(k.fine, head_fine, side)
    yield "", joined(k.fine, k.markers, side)
    yield "", joined(k.tag, head_tag, reach)
    yield "", joined(k.kind, head_lemma, reach)
    yield "", joined(k.tag, k.of_head(k.relation), head_tag, side)
    yield "", joined(k.tag, side, k.of_head(k.frame) - k.placed)
    yield "", joined(k.kind, side, head_tag, k.of_head(k.dependents) - k.relation)
    yield "", joined(k.tag, head_tag, side, before)
    yield "", joined(k.tag, head_tag, side, after)
    yield "", joined(k.tag, head_tag, side, k.at(k.kind, k.start))
    yield "", joined(k.lemma, side, head_fine)
    yield "", joined(k.shape, k.tag, k.of_head(k.shape), head_tag, reach)


def about_tags(k: WordKeys) -> Iterator[Question]:
    head_tag, side = k.of_head(k.tag), k.rows < k.words.head
    before, after = k.at(k.form, k.rows - 1), k.at(k.form, k.rows + 1)
    tag_before, tag_after = k.at(k.tag, k.rows - 1), k.at(k.tag, k.rows + 1)
    yield "{word}", k.form
    yield "{word} as {relation}", joined(k.form, k.relation)
    yield "a word that is {relation} of {head_tag}", joined(k.relation, head_tag, side)
    yield "a word with this XPOS and these features", joined(k.xpos, k.features)
    yield "{word} between the same words", joined(k.form, before, after)
    yield "{word} after the same word", joined(k.form, before)
    yield "{word} before the same word", joined(k.form, after)
    yield "{word} under {head}", joined(k.form, k.of_head(k.lemma))
    yield "a word that is {relation}, with the same kinds of dependents,", joined(k.relation, k.dependents)
    yield "", joined(k.xpos, k.relation)
    yield "{lemma} with this XPOS", joined(k.lemma, k.xpos)
    yield "", joined(k.form, k.shape)
    yield "", joined(k.form, k.dependents)
    yield "", joined(k.form, k.relation, head_tag)
    yield "", joined(k.ending, k.shape)
    yield "", joined(k.shape, tag_before, tag_after)
    yield "", k.markers


class Labelling:
    """`rival` has for each word the code of the best other label, or -1. `odds` are those for it, as a logarithm.

    The words that are `settled` have no rival, and their labels are no rivals. `counts` has, by the wording of a
    context, how many other words in it have each word's own label, and how many its rival.
    """

    def __init__(self, labels: Coded, questions: Iterator[Question], settled: Bools) -> None:
        self.labels, codes = labels, labels.codes
        asked = [(wording, Context(keys, codes)) for wording, keys in questions]
        rows, kinds = np.arange(len(codes)), len(labels.names)
        nominated = [rows]
        for _, context in asked[:NOMINATING]:
            nominated += context.commonest(rows, RIVALS)
        word, option = np.divmod(np.unique(rows * kinds + codes[np.array(nominated)]), kinds)
        can_rival = np.isin(np.arange(kinds), codes[~settled & labels.test(lambda label: label != "_")])
        is_open = (option == codes[word]) | (can_rival[option] & ~settled[word])
        word, option = word[is_open], option[is_open]

        is_present = option == codes[word]
        prior = (np.bincount(codes)[option] - is_present + 0.5) / len(codes)
        evidence = np.empty((len(word), 2 * len(asked) + 1), np.float32)
        evidence[:, -1] = np.log(prior)
        for at, (_, context) in enumerate(asked):
            chance = context.probability(prior, word, option)
            evidence[:, 2 * at], evidence[:, 2 * at + 1] = np.log(chance + 1e-4), chance
        best, self.odds = choose(word, is_present, evidence)
        self.rival = np.where(best < 0, -1, option[best])
        self.counts = {wording: (each.same, each.count(rows, self.rival)) for wording, each in asked if wording}

    def rival_name(self, word: int) -> str:
        return self.labels.names[int(self.rival[word])]
