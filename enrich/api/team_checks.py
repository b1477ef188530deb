"""Run a team's own checks on the kind of tree that each is written for."""

from collections import defaultdict

from enrich.cleaning.words.converted import Converted
from enrich.cleaning.words.survey import WordSurvey
from enrich.exploring.checks import Place, failures
from enrich.exploring.patterns import AnyPattern, needs_dependencies
from enrich.exploring.view import View
from treebank.formats.corpus import Listed
from treebank.sentence import Sentence

Checks = list[tuple[str, AnyPattern]]


def failed_phrases(sentences: list[Sentence], checks: Checks) -> dict[Place, str]:
    return failures(View(Listed(sentences), keep=True), checks) if checks else {}


def failed_words(converted: Converted, survey: WordSurvey, checks: Checks) -> dict[int, str]:
    """The names of the checks that each word fails. A hit on a phrase of the converted trees goes to its head word."""
    requests = [check for check in checks if needs_dependencies(check[1])]
    patterns = [check for check in checks if not needs_dependencies(check[1])]
    hits = list(survey.phrases_at(failed_phrases(list(survey.words.sentences), requests)).items()) if requests else []
    if patterns:
        phrases = converted.placed.phrases_at(failed_phrases(converted.sentences, patterns))
        hits += [(converted.head_word(phrase), failed) for phrase, failed in phrases.items()]
    names: dict[int, dict[str, None]] = defaultdict(dict)
    for word, failed in hits:
        names[word] |= dict.fromkeys(failed.split(", "))
    return {word: ", ".join(own) for word, own in names.items()}
