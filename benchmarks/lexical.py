"""The lexical types: planted errors of case, agreement and index in IcePaHC; their cost; and Arabic agreement."""

import random
import re
import tempfile
from collections import Counter, defaultdict
from functools import partial
from statistics import median

from common import ENRICH, data, seconds

import enrich

TYPES = "government,agreement,coindex"
CASE = re.compile(r"-([NADG])$")
NOUNS = ("N", "NS", "NPR", "NPRS", "PRO")
MODIFIERS = ("ADJ", "ADJR", "ADJS", "D", "Q")


def _with_case(phrase, categories=None):
    words = [child for child in phrase.children if not child.children and CASE.search(child.label)]
    return [word for word in words if categories is None or word.label.split("-")[0] in categories]


def _recase(words, rng, but=()):
    old = CASE.search(words[0].label)[1]
    new = rng.choice([case for case in "NADG" if case != old and case not in but] or [old])
    for word in words:
        word.label = word.label[:-1] + new


def _preposition(phrase):
    return phrase.children[0].word.rpartition("-")[2]


def _is_plain_pp(phrase):
    labels = [child.label for child in phrase.children]
    return (
        phrase.label == "PP"
        and labels == ["P", "NP"]
        and phrase.children[0].word
        and _with_case(phrase.children[1], NOUNS)
    )


def cases_taken(trees):
    """For each preposition, the cases of at least a tenth of its objects. Swapping those makes no error."""
    seen = defaultdict(Counter)
    for phrase in filter(_is_plain_pp, (phrase for tree in trees for phrase in tree.phrases())):
        seen[_preposition(phrase)][_with_case(phrase.children[1], NOUNS)[0].label[-1]] += 1
    return {lemma: [case for case in cases if cases[case] >= cases.total() / 10] for lemma, cases in seen.items()}


def spoil_case(taken, phrase, rng):
    """All words of a preposition's object get one case that it does not take, so that they still agree."""
    if not _is_plain_pp(phrase):
        return False
    _recase(_with_case(phrase.children[1]), rng, taken[_preposition(phrase)])
    return True


def spoil_agreement(phrase, rng):
    """One modifier of a noun gets another case."""
    modifiers = _with_case(phrase, MODIFIERS)
    if not phrase.label.startswith("NP") or not modifiers or not _with_case(phrase, NOUNS[:4]):
        return False
    _recase([rng.choice(modifiers)], rng)
    return True


def spoil_index(phrase, rng):
    """A trace gets an index that nothing else has."""
    traces = [child for child in phrase.children if re.fullmatch(r"\*\w*\*?-\d+", child.word or "")]
    if traces:
        traces[0].word = re.sub(r"\d+$", "99", traces[0].word)
    return bool(traces)


def planted():
    rng = random.Random(2026)
    trees = list(enrich.read(data("icepahc/trees")))
    spoilers = {
        "case": partial(spoil_case, cases_taken(trees)),
        "any other case": partial(spoil_case, defaultdict(list)),
    }
    spoilers |= {"agreement": spoil_agreement, "index": spoil_index}
    errors = {}
    for tree in rng.sample(trees, len(trees) // 16):
        kind, phrases = rng.choice(list(spoilers)), list(enumerate(tree.phrases(), 1))
        for number, phrase in rng.sample(phrases, len(phrases)):
            if spoilers[kind](phrase, rng):
                errors[*tree.origin[:2], number] = kind
                break
    run = enrich.run(enrich.read(trees), types=TYPES, min_confidence=0.95, jobs=None)
    flagged = set(run.violations[["file", "sentence", "phrase"]].itertuples(index=False, name=None))
    found = Counter(kind for place, kind in errors.items() if place in flagged)
    for kind, total in Counter(errors.values()).items():
        print(f"{kind}: {found[kind]} of {total} flagged at their phrase ({found[kind] / total:.1%})")
    touched = {place[:2] for place in errors}
    alarms = {place[:2] for place in flagged} - touched
    print(f"untouched sentences flagged: {len(alarms) / (len(trees) - len(touched)):.1%}")


def cost():
    for corpus in ("icepahc/trees", "craft/train"):
        with tempfile.TemporaryDirectory() as folder:
            command = [*ENRICH, "run", data(corpus), "-o", f"{folder}/run", "--types"]
            ratios = [seconds(*command, "all") / seconds(*command, "default") for _ in range(3)]
        print(f"{corpus}: --types all takes {median(ratios):.2f} times as long as the default")


def arabic():
    run = enrich.run(data("arabic-pud"), types=TYPES, min_confidence=0.95)
    print(run.properties[["category", "property", "satisfied", "violated"]].to_string(index=False))


if __name__ == "__main__":
    planted()
    arabic()
    cost()
