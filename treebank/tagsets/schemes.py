"""Labelling schemes: where a label's category ends, and what the rest says. Each is a file in `data/schemes/`."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from treebank.sentence import DEPENDENCIES
from treebank.tagsets import atb, ud
from treebank.tagsets.labels import bare, is_punctuation

REVISION = 3
"""Stored grammars and models name the revision that they were made with, and so keep their categories.

Revision 2 knows more ATB tags, and takes `+` in an Arabic word for a morpheme mark.
Revision 3 finds features and heads by the parts of a historical tag. Other schemes stay at 2.
"""
_MORPHEME_MARK = re.compile(r"(?<=[\u0600-\u06ff])\+|\+(?=[\u0600-\u06ff])")
_JOINED = re.compile(r"[^\W\d_]+([^\w$]|_)[^\w]?\w.*")


@cache
def _definitions() -> dict[str, dict[str, Any]]:
    """In the order in which they are tried."""
    found = {}
    for file in (files("treebank.tagsets") / "data" / "schemes").iterdir():
        if file.name.endswith(".toml"):
            found[file.name.removesuffix(".toml")] = tomllib.loads(file.read_text(encoding="utf-8"))
    return dict(sorted(found.items(), key=lambda item: (item[1]["rank"], item[0])))


@cache
def _data_file(name: str) -> dict[str, Any]:
    return tomllib.loads((files("treebank.tagsets") / "data" / name).read_text(encoding="utf-8"))


@lru_cache(maxsize=1 << 14)
def _kin(family: str, category: str) -> list[tuple[str, str]]:
    """Each word class and tag of `word-classes.toml` that a part of the category is like."""
    families = _data_file("word-classes.toml")
    found = []
    for name, tags in families.get(family, families["other"]).items():
        for like, pattern in tags.items():
            if any(re.fullmatch(pattern, part) for part in category.split("+")):
                found.append((name, like))
    return found


def latest_revision(name: str) -> int:
    """That in which a scheme last changed."""
    return int(_definitions()[name].get("revision", 2)) if name in _definitions() else REVISION


def scheme_names() -> tuple[str, ...]:
    """Those of phrase-structure trees."""
    return tuple(name for name in _definitions() if name != DEPENDENCIES)


class Scheme:
    """
    >>> scheme = Scheme("spmrl")
    >>> label = "NC-OBJ##lem=chat|g=m##"
    >>> scheme.category(label), scheme.with_function(label), scheme.lemma(label), scheme.features(label)
    ('NC', 'NC-OBJ', 'chat', {'gender': 'masc'})
    """

    def __init__(self, name: str, revision: int = REVISION) -> None:
        self._data = _definitions().get(name, {})
        self.name, self._revision = name, revision
        self.heads: str = self._data.get("heads", name)
        self._features = self._data.get("features", {}) | (
            self._data.get("revised-features", {}) if revision > 2 else {}
        )
        self.feature_names = atb.FEATURES if "reader" in self._data else tuple(self._features)
        self._separators: list[str] = self._data.get("separators", [])

    def structure(self, label: str) -> atb.Features | None:
        """The category and the features of a tag that a reader takes apart."""
        reader = self._data.get("reader")
        return (
            atb.read_tag(bare(label), self._revision)
            if reader == "atb"
            else ud.read_tag(bare(label))
            if reader
            else None
        )

    def category(self, label: str) -> str:
        if structure := self.structure(label):
            return structure["category"]
        for separator in self._separators:
            label = label[:1] + label[1:].partition(separator)[0]
        return bare(label)

    def with_function(self, label: str) -> str:
        if structure := self.structure(label):
            return structure["category"] + label.removeprefix(bare(label))
        if "only-in-full" in self._data:
            return re.sub(self._data["only-in-full"], "", label)
        return label.partition("##")[0] or label if "##" in self._separators else self.whole(label)

    def whole(self, label: str) -> str:
        """All that a label says, but for its lemma."""
        for part in ("lemma", "idle"):
            if part in self._data:
                label = re.sub(self._data[part], "", label) or label
        return label

    def lemma(self, label: str) -> str:
        found = re.search(self._data["lemma"], label) if "lemma" in self._data else None
        return found[1] if found else ""

    def features(self, label: str) -> atb.Features:
        found = {name: value for name, value in (self.structure(label) or {}).items() if name != "category"}
        for name, values in self._features.items():
            for value, pattern in values.items():
                if re.search(pattern, label):
                    found.setdefault(name, value)
        return found

    def word_class(self, tag: str) -> str:
        """Such as `verb` or `preposition`; empty if the tag is unknown. Of joined parts, the weightiest decides.

        >>> [Scheme("historical").word_class(tag) for tag in ("NEG+VBF", "BEP-IMPF", "P+D", "ADV", "QZ9", "JX")]
        ['verb', 'auxiliary', 'preposition', 'other', 'other', '']
        """
        return next((name for name, _ in self._kin(tag)), "")

    def verb_form(self, tag: str) -> str:
        """
        >>> [Scheme("historical").verb_form(tag) for tag in ("NEG+VBF", "BEDI", "VAN", "VB", "MD")]
        ['finite', 'finite', 'non-finite', 'non-finite', '']
        """
        parts = self.category(tag).split("+")
        for form, pattern in _data_file("verb-forms.toml").get(self.heads, {}).items():
            if any(re.fullmatch(pattern, part) for part in parts):
                return str(form)
        return ""

    def stand_ins(self, tag: str) -> list[str]:
        """The tags of the head table that a tag's parts are like.

        >>> Scheme("historical").stand_ins("NEG+VBF")
        ['VB', 'NEG']
        """
        return [like for _, like in self._kin(tag) if like != "_" and self._revision > 2]

    def _kin(self, tag: str) -> list[tuple[str, str]]:
        return _kin("ud" if self.name == DEPENDENCIES else self.heads, self.category(tag))

    def unmarked(self, word: str) -> str:
        """A word in Arabic script without its morpheme marks."""
        return _MORPHEME_MARK.sub("", word) if "+" in word and self._revision > 1 else word

    def fits(self, labels: Mapping[str, Mapping[str, int]]) -> bool:
        for test in self._data.get("detect", []):
            counts = labels[test["among"]]
            has = re.compile(test["pattern"]).search if "pattern" in test else self.structure
            share = sum(count for label, count in counts.items() if has(label)) / max(1, sum(counts.values()))
            if not test.get("over", -1) < share < test.get("under", 2):
                return False
        return True


def detect_tagset(tags: Mapping[str, int], phrases: Mapping[str, int] | None = None) -> str:
    """The first scheme that fits, from the count of each label on words and on phrases."""
    telling = {tag: count for tag, count in tags.items() if tag != "-NONE-"}
    telling = {tag: count for tag, count in telling.items() if bare(tag) == "PUNC" or not is_punctuation(bare(tag))}
    labels = {"tags": telling, "phrases": phrases or {}, "labels": Counter(telling) + Counter(phrases or {})}
    return next(name for name in scheme_names() if Scheme(name).fits(labels))


def unknown_separator(categories: Mapping[str, int]) -> tuple[str, str] | None:
    """A sign that joins two parts in over a tenth of the nodes' categories, with the commonest example.

    >>> unknown_separator({"NP|SBJ": 3, "NP|OBJ": 1, "PRP$": 9})
    ('|', 'NP|SBJ')
    """
    joined: dict[str, Counter[str]] = {}
    for category, count in categories.items():
        if match := _JOINED.fullmatch(category):
            joined.setdefault(match[1], Counter())[category] = count
    for sign, examples in joined.items():
        if len(examples) > 1 and examples.total() > 0.1 * sum(categories.values()):
            return sign, examples.most_common(1)[0][0]
    return None
