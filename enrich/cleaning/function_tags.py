"""Rare labels that are no sign of an error, since their function tags are the scheme's or well known in the corpus."""

import tomllib
from collections import Counter
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from itertools import combinations

RARE, KNOWN = 30, 5  # counts: of a label whose function tags may be overlooked, and of a tag that is no typo


@cache
def _definitions() -> dict[str, dict[str, str]]:
    return tomllib.loads((files("treebank.tagsets") / "data" / "function-tags.toml").read_text(encoding="utf-8"))


def is_defined(label: str, scheme: str) -> bool:
    """Whether a label has function tags, each of them once, and the scheme defines them for its category.

    >>> [is_defined(label, "penn") for label in ("SBAR-LOC-PRD", "S-CLF", "PP-CLF", "NP-SJB", "NP-SBJ-SBJ", "NP")]
    [True, True, False, False, False, False]
    """
    category, *tags = label.split("-")
    table = _definitions().get(scheme, {})
    allowed = f"{table.get('any', '')} {table.get(category, '')}".split()
    return bool(tags) and len(set(tags).intersection(allowed)) == len(tags)


def usual_labels(counts: Mapping[str, int], scheme: str) -> dict[str, str]:
    """The common label that each harmless rare one extends, and counts as.

    >>> usual_labels({"NP": 99, "NP-SBJ": 900, "NP-SBJ-TTL": 2, "NP-TTL": 1, "NP-SBJ-TLL": 1}, "penn")
    {'NP-SBJ-TTL': 'NP-SBJ', 'NP-TTL': 'NP'}
    """
    uses: Counter[str] = Counter()
    for label, count in counts.items():
        uses.update(dict.fromkeys(label.split("-")[1:], count))
    common = {label for label, count in counts.items() if count >= RARE}
    usual = {}
    for label in (label for label in counts if label not in common):
        shorter = label
        while shorter not in common and "-" in shorter and uses[shorter.rpartition("-")[2]] >= KNOWN:
            shorter = shorter.rpartition("-")[0]
        extended = [each for each in _shortenings(label, scheme) if each in common]
        if extended:
            usual[label] = max(extended, key=lambda each: (each.count("-"), _roles(each, scheme), counts[each]))
        elif shorter in common and "-" in shorter:
            usual[label] = shorter
    return usual


def _roles(label: str, scheme: str) -> int:
    """How many of a label's tags say what the phrase is to its clause."""
    roles = _definitions()[scheme].get("roles", "").split()
    return sum(tag in roles for tag in label.split("-")[1:])


def _shortenings(label: str, scheme: str) -> list[str]:
    """A defined label without one or more of its tags."""
    if not is_defined(label, scheme):
        return []
    category, *tags = label.split("-")
    return ["-".join((category, *kept)) for size in range(len(tags)) for kept in combinations(tags, size)]
