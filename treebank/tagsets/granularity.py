"""From labels to categories: the three levels, kept features, and a user's own mapping."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase

from treebank.errors import EnrichError, InputError
from treebank.tagsets import atb, ud
from treebank.tagsets.labels import bare, is_punctuation, without_indices

LEVELS = ("coarse", "function", "full")
TAGSETS = ("auto", "atb", "penn", "ud", "other")
_PENN = re.compile(
    r"NNP?S?|VB[DGNPZ]?|JJ[RS]?|RB[RS]?|PRP\$?|WP\$?|CC|CD|DT|EX|FW|IN|LS|MD|PDT|POS|RP|SYM|TO|UH|WDT|WRB"
    r"|AFX|HYPH|NFP|-[LR]RB-"
)
_ATB_ONLY = re.compile(r".*[+_].*|PV|IV|PREP|PUNC")


def choose(what: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise EnrichError(f"unknown {what} {value!r}. Choose from: {', '.join(allowed)}.")


@dataclass(frozen=True)
class Granularity:
    """How much of a label its category keeps.

    >>> Granularity("function").category("NP-SBJ-1")
    'NP-SBJ'
    >>> Granularity(tagset="atb", keep=("case",)).category("DET+NOUN+NSUFF_FEM_SG+CASE_DEF_GEN")
    'NOUN[case=gen]'
    """

    level: str = "coarse"
    tagset: str = "auto"
    keep: tuple[str, ...] = ()
    mapping: tuple[tuple[str, str], ...] = ()

    def __post_init__(self) -> None:
        choose("granularity", self.level, LEVELS)
        choose("tagset", self.tagset, TAGSETS)
        for feature in self.keep:
            choose("feature", feature, atb.FEATURES)

    def features(self, label: str) -> atb.Features:
        """The feature structure of a tag; empty where the tagset has none."""
        read_tag = {"atb": atb.read_tag, "ud": ud.read_tag}.get(self.tagset)
        return (read_tag(bare(label)) if read_tag else None) or {}

    def category(self, label: str) -> str:
        label = without_indices(label)
        category = self._at_level(label)
        for pattern, mapped in self.mapping:
            if pattern in (label, category) or ("*" in pattern and fnmatchcase(label, pattern)):
                return mapped
        return category

    def base(self, category: str) -> str:
        """The coarse form of a category, by which head tables know it."""
        plain = bare(category.partition("[")[0] or category)
        return self.features(plain).get("category", plain)

    def _at_level(self, label: str) -> str:
        if self.level == "full":
            return label
        features = self.features(label)
        if not features:
            return bare(label) if self.level == "coarse" else label
        functions = label.removeprefix(bare(label)) if self.level == "function" else ""
        kept = ",".join(f"{name}={features[name]}" for name in atb.FEATURES if name in self.keep and name in features)
        return features["category"] + functions + (f"[{kept}]" if kept else "")


def detect_tagset(tags: Mapping[str, int]) -> str:
    """The tagset that most words belong to, from the count of each word label."""
    counts = [(bare(tag), count) for tag, count in tags.items() if tag != "-NONE-"]
    counts = [(tag, count) for tag, count in counts if tag == "PUNC" or not is_punctuation(tag)]
    total = sum(count for _, count in counts)
    arabic = [(tag, count) for tag, count in counts if atb.read_tag(tag)]
    if sum(count for _, count in arabic) > 0.6 * total and any(_ATB_ONLY.fullmatch(tag) for tag, _ in arabic):
        return "atb"
    if sum(count for tag, count in counts if ud.read_tag(tag)) > 0.9 * total:
        return "ud"
    return "penn" if sum(count for tag, count in counts if _PENN.fullmatch(tag)) > 0.8 * total else "other"


def read_mapping(lines: Iterable[str], file: str) -> tuple[tuple[str, str], ...]:
    """A label mapping: a label and its category on each line, split by blanks, a comma or a semicolon."""
    pairs = []
    for number, line in enumerate(lines, 1):
        line = line.strip(" \t")
        fields = re.split(r"[ \t]+", line)
        if (not line.strip(",;") and len(fields) == 1) or line.startswith(";;"):
            continue
        if line.startswith("#") and (len(fields) != 2 or fields[0] != "#"):  # `#` is a Penn tag too
            continue
        if len(fields) == 1 or (len(fields) == 2 and re.fullmatch(r".+[,;]", fields[0])):
            fields = [field.strip(' "') for field in re.split(r"(?<=[^\"])[,;]|(?<=.\")[,;]", line, maxsplit=1)]
        if len(fields) != 2 or not all(fields):
            raise InputError("expected a label and its category, such as `NNS NN`.", file, number)
        pairs.append((fields[0], fields[1]))
    if not pairs:
        raise InputError("this mapping is empty.", file)
    return tuple(pairs)
