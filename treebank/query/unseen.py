"""The features and values that a Grew request names, and that no batch so far has had."""

from treebank.errors import did_you_mean, log
from treebank.query.descriptions import Text
from treebank.query.graphs import EDGE, META, NODE, Feature, Graph

MOST_VALUES = 200_000  # that are kept for suggestions
FEW_VALUES = 20
_Sought = tuple[Feature, Text | None]  # None stands for any value
_CALLED = {NODE: "the feature", EDGE: "the edge feature", META: "the comment"}
_NO_FEATURES = ("deprel", "head", "id", "deps", "feats", "misc")


class Unseen:
    def __init__(self) -> None:
        self._found: set[_Sought] = set()
        self._offered: dict[_Sought, set[str]] = {}

    def note(self, graph: Graph, feature: Feature, value: Text | None, found: bool) -> None:
        sought = feature, value
        if found:
            self._found.add(sought)
        elif sought not in self._found and len(offered := self._offered.setdefault(sought, set())) < MOST_VALUES:
            offered.update(graph.names_of(feature.owner) if value is None else graph.column(feature).names)

    def absorb(self, other: "Unseen") -> None:
        self._found |= other._found
        for sought, offered in other._offered.items():
            if len(own := self._offered.setdefault(sought, set())) < MOST_VALUES:
                own |= offered

    def warn(self) -> None:
        for (feature, value), offered in self._offered.items():
            if (feature, value) in self._found:
                continue
            if value is None:
                what, advice = f"{_CALLED[feature.owner]} {feature.name}", _for_feature(feature, offered)
            elif (feature, None) in self._found:
                what = f"the relation {value}" if feature == (EDGE, "label") else f"{feature.name}={value}"
                advice = _for_value(value, offered - {""})
            else:
                continue
            log.warning("%s matches nothing in this corpus.%s", what, advice)


def _for_feature(feature: Feature, offered: set[str]) -> str:
    if feature.owner == NODE and feature.name.lower() in _NO_FEATURES:
        return " A word has form, lemma, upos, xpos and its features. For a relation, write H -[obj]-> X."
    return did_you_mean(feature.name, offered)


def advice_on_value(value: str, offered: set[str]) -> str:
    """Among a feature's few short values, the first letter is likeness enough.

    >>> advice_on_value("Akk", {"Acc", "Dat"}), advice_on_value("Voc", {"Acc", "Dat"})
    (' Did you mean Acc?', ' The values are: Acc, Dat.')
    """
    values = sorted(offered - {""})
    advice = did_you_mean(value, values)
    if advice or not 0 < len(values) <= FEW_VALUES:
        return advice
    alike = [each for each in values if each[0].casefold() == value[:1].casefold()]
    return f" Did you mean {' or '.join(alike)}?" if alike else f" The values are: {', '.join(values)}."


def _for_value(value: Text, offered: set[str]) -> str:
    if not value.is_regex:
        return advice_on_value(value.value, offered)
    if value.written.startswith("re") and set(value.written) & set("(|{"):
        return r' In re"…", groups and alternatives are \( \) and \|. /…/ takes the usual ones.'
    return " A regular expression must fit the whole value."
