"""What the variants' own patterns ask for, in any query language."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass

from enrich.exploring.patterns import AnyPattern
from treebank.query.descriptions import Attribute, Text, basic_category
from treebank.query.matcher import Combined, Condition, NestedPattern, Node, Related
from treebank.query.pattern_files import NamedPatterns

UNNAMED = "·"  # starts the name of a node that the user has not named
_NEGATIONS = {"how": "not", "operator": "NOT", "negated": True, "is_negative": True, "sign": "<>"}


def name_every_node(pattern: AnyPattern) -> None:
    """So that matches tell all the nodes that a Tregex pattern has bound. The other languages name all of theirs."""
    parts = list(pattern.patterns.values()) if isinstance(pattern, NamedPatterns) else [pattern]
    tops = [top for part in parts if isinstance(part, NestedPattern) for top in part.alternatives]
    below = [node for top in tops for condition in top.conditions for node in _bound(condition)]
    for number, node in enumerate(below):
        if not (node.name or node.same_as):
            node.name = f"{UNNAMED}{number}"


def _bound(condition: Condition) -> Iterator[Node]:
    if isinstance(condition, Related):
        yield condition.partner
        yield from _bound(Combined("all", condition.partner.conditions))
    elif condition.how != "not":
        for part in condition.parts:
            yield from _bound(part)


def telling_tests(patterns: Sequence[AnyPattern]) -> list[Text]:
    """The labels, words and attributes that the patterns do not all test alike."""
    first, *others = every = [Counter(_tests(pattern, "")) for pattern in patterns]
    differing = (test for own in every for test in own if any(first[test] != other[test] for other in others))
    return list(dict.fromkeys(text for text, _ in differing))


def _tests(part: object, manner: str) -> Iterator[tuple[Text, str]]:
    """Each with the negations and comparisons that it stands under."""
    if isinstance(part, Text):
        yield Text(part.value, part.is_regex), manner
    elif isinstance(part, list | tuple | Mapping):
        for each in part.values() if isinstance(part, Mapping) else part:
            yield from _tests(each, manner)
    elif is_dataclass(part):
        manner += "!" * any(getattr(part, name, None) == value for name, value in _NEGATIONS.items())
        if isinstance(part, Attribute):
            manner += part.sign
            yield Text(part.name), f"{manner}{part.values}"
        for field in fields(part):
            yield from _tests(getattr(part, field.name), manner)


def is_tested(value: str, tests: Sequence[Text]) -> bool:
    """
    >>> is_tested("NP-SBJ", [Text("NP")]), is_tested("that", [Text("^[Tt]hat$", True)]), is_tested("NP", [Text("N")])
    (True, True, False)
    """
    spellings = {value.lower(), basic_category(value).lower(), value.partition(":")[0].lower()}
    for test in tests:
        if test.search(value) if test.is_regex else not spellings.isdisjoint({test.value.lower(), _base(test)}):
            return True
    return False


def _base(test: Text) -> str:
    """Of a tag with features, as in `N-A`, facts know only the base."""
    return basic_category(test.value).lower() if test.value.isupper() else ""
