"""Run a team's own checks on the kind of tree that each is written for."""

from collections import defaultdict

from enrich.cleaning.words.converted import Converted
from enrich.cleaning.words.survey import WordSurvey
from enrich.exploring.checks import Place, failures
from enrich.exploring.view import View
from treebank.formats.corpus import Listed
from treebank.query.matches import Pattern
from treebank.sentence import Sentence

Checks = list[tuple[str, Pattern]]


def failed_phrases(sentences: list[Sentence], checks: Checks) -> dict[Place, str]:
    return failures(View(Listed(sentences), keep=True), checks) if checks else {}


def failed_words(converted: Converted, survey: WordSurvey, checks: Checks) -> dict[int, str]:
    """The names of the checks that each word fails. A hit on a phrase of the converted trees goes to its head word."""
    names: dict[int, dict[str, None]] = defaultdict(dict)
    if checks:
        for phrase, failed in converted.placed.phrases_at(failed_phrases(converted.sentences, checks)).items():
            names[converted.head_word(phrase)] |= dict.fromkeys(failed.split(", "))
    return {word: ", ".join(own) for word, own in names.items()}
