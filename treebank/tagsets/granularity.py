"""From labels to categories: the three levels, kept features, and a user's own mapping."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache

from treebank.errors import InputError, choose
from treebank.sentence import DEPENDENCIES
from treebank.tagsets import atb
from treebank.tagsets.labels import without_indices
from treebank.tagsets.schemes import REVISION, Scheme, latest_revision, scheme_names

LEVELS = ("coarse", "function", "full")
_scheme = cache(Scheme)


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
    revision: int = REVISION

    def __post_init__(self) -> None:
        choose("granularity", self.level, LEVELS)
        if self.tagset != DEPENDENCIES:
            choose("tagset", self.tagset, ("auto", *scheme_names()))
        for feature in self.keep:
            choose("feature", feature, atb.FEATURES)
        object.__setattr__(self, "revision", min(self.revision, latest_revision(self.tagset)))

    @property
    def scheme(self) -> Scheme:
        return _scheme(self.tagset, self.revision)

    @property
    def of_dependencies(self) -> bool:
        """Whether the trees are dependency trees as they are."""
        return self.tagset == DEPENDENCIES

    def category(self, label: str) -> str:
        label = without_indices(label)
        for pattern, mapped in self.mapping:
            if self.maps(pattern, label):
                return mapped
        return self._at_level(label)

    def maps(self, pattern: str, label: str) -> bool:
        """Whether the left side of a mapping's line applies to a label without co-indices."""
        return pattern in (label, self._at_level(label)) or ("*" in pattern and fnmatchcase(label, pattern))

    def base(self, category: str) -> str:
        """The coarse form of a category, by which head tables know it."""
        return self.scheme.category(category.partition("[")[0] or category)

    def _at_level(self, label: str) -> str:
        scheme = self.scheme
        if self.level == "full":
            return scheme.whole(label)
        category = scheme.category(label) if self.level == "coarse" else scheme.with_function(label)
        features = scheme.features(label) if self.keep else {}
        kept = ",".join(f"{name}={features[name]}" for name in atb.FEATURES if name in self.keep and name in features)
        return category + (f"[{kept}]" if kept else "")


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
