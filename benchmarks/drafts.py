"""How well raw text is cut into the words of a corpus, and how its straight quotation marks are tagged."""

import gzip
import re
from collections import Counter

import conllu
from common import data
from encoder import craft, icepahc

from enrich.tagging import Tagger
from enrich.tagging.tokeniser import Tokeniser

QUOTE_TAGS = ("``", "''")


def with_text(path):
    """Each sentence of a CoNLL-U file, as its text and its words."""
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        for sentence in conllu.parse_incr(file):
            yield sentence.metadata["text"], [word["form"] for word in sentence if isinstance(word["id"], int)]


def token_f1(cut, sentences):
    matched = total = 0
    for text, gold in sentences:
        found = cut(text)
        matched += (Counter(found) & Counter(gold)).total()
        total += len(found) + len(gold)
    return f"{200 * matched / total:.1f}"


def tokens(name, tagger, sentences):
    def learned(text):
        return [token.text for token in tagger.tokenize(text)]

    def at_every_sign(text):
        return [word.token.text for words in Tokeniser().sentences(text, False, None) for word in words]

    print(f"{name}: token F1 {token_f1(learned, sentences)}; cut at every sign {token_f1(at_every_sign, sentences)}")


def english():
    tagger = Tagger.train([data("ewt/2.16/answers.conllu.gz"), data("ewt/2.16/email.conllu.gz")], method="hmm")
    tokens("EWT newsgroups", tagger, list(with_text(data("ewt/2.16/newsgroup.conllu.gz"))))


def icelandic():
    """The corpus has no raw text, so its words are joined again where it marks a cut."""
    train, test = icepahc()
    tagger = Tagger.train(train, method="hmm")
    forms = [tagger._tokeniser.forms(tree.leaves()) for tree in test]
    sentences = [(" ".join(words).replace("$ $", ""), [word.strip("$") for word in words]) for words in forms]
    tokens("IcePaHC, from 1,000 trees", tagger, sentences)


def quotes():
    train, test = craft(300)
    tagger, right = Tagger.train(train), []
    for tree in test:
        words = [re.sub("[‘’]", "'", re.sub("[“”]", '"', word)) for word in tree.leaves()]
        tags = zip(tree.pos(), tagger.tag(words), strict=True)
        right += (gold == found for (_, gold), (_, found) in tags if gold in QUOTE_TAGS)
    print(f"CRAFT, from 300 trees: {sum(right)} of {len(right)} quotation marks tagged right once made straight")


if __name__ == "__main__":
    english()
    icelandic()
    quotes()
