"""How unlikely a reading of a word is, before its context is seen. Costs are roughly negative log odds.

The bundled lexicon holds common words, so its stems are cheaper than the extra's. The rest goes by kind of form.
"""

import re

from enrich.arabic.analyzer import Analysis
from enrich.arabic.network import Clitic

EXTERNAL, OPEN_CLASS, LOST_HAMZA = 1.0, 1.0, 2.0
_FEATURES = {
    ("voice", "pass"): 1.1,
    ("tense", "imperative"): 5.0,
    ("person", "2"): 3.0,
    ("person", "1"): 1.5,
    ("number", "du"): 2.0,
    ("category", "interjection"): 3.0,
}
_PROCLITICS = {"و": 0.7, "ف": 2.5, "ب": 1.2, "ل": 1.0, "ك": 2.5, "س": 1.0}
_ENCLITICS = {("3", "sg"): 1.0, ("3", "pl"): 0.5, ("3", "du"): 1.0, ("1", "pl"): 2.0, ("1", "sg"): 3.0}
_OTHER_ENCLITIC = 4.0
_HAMZA = re.compile("[أإآ]")


def is_closed(analysis: Analysis) -> bool:
    return analysis.pos in ("pronoun", "particle")


def readings(analyses: list[Analysis]) -> list[tuple[Analysis, float]]:
    """With their costs, the likeliest first. If that is a closed-class word, none cuts it into more pieces.

    None cuts through a ligature either.
    """
    ranked = sorted(((each, cost_of(each)) for each in analyses if all(each.segments)), key=lambda reading: reading[1])
    if not ranked or not is_closed(ranked[0][0]) or ranked[0][0]._external:
        return ranked
    pieces = len(ranked[0][0].segments)
    return [(each, cost) for each, cost in ranked if is_closed(each) or len(each.segments) <= pieces]


def _host_cost(analysis: Analysis) -> float:
    features = analysis.features
    host = analysis.segments[len(analysis._proclitics)]
    lacks_hamza = _HAMZA.search(analysis.stem) is not None and _HAMZA.search(host) is None
    cost = EXTERNAL * analysis._external + LOST_HAMZA * lacks_hamza
    if is_closed(analysis):
        return 1.5 * cost + _FEATURES.get(("category", features.get("category", "")), 0.0)
    if analysis.pos == "verb" and (features.get("gender"), features.get("number")) == ("fem", "pl"):
        cost += 3.0
    return cost + OPEN_CLASS + sum(_FEATURES.get(feature, 0.0) for feature in features.items())


def _clitic_cost(clitic: Clitic, text: str) -> float:
    if clitic.category != "attached":
        return _PROCLITICS.get(text[0], 1.0)
    features = dict(clitic.features)
    return _ENCLITICS.get((min(features["person"]), min(features["number"])), _OTHER_ENCLITIC)


def cost_of(analysis: Analysis) -> float:
    clitics = zip((*analysis._proclitics, None, *analysis._enclitics), analysis.segments, strict=True)
    share = 0.3 if analysis.pos == "particle" else 1.0  # a particle with a clitic is nearly sure to be just that
    return _host_cost(analysis) + share * sum(_clitic_cost(clitic, text) for clitic, text in clitics if clitic)
