"""The lemmas of drafts, for a treebank that writes one after each word."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self

from treebank.tagsets.labels import bare
from treebank.tagsets.lemmas import split_lemma


@dataclass(frozen=True)
class Lemmas:
    """`usual` is by form, and by form and category where that gives another. Words with `bare_tags` take none."""

    usual: dict[str, str] = field(default_factory=dict)
    bare_tags: list[str] = field(default_factory=list)

    @classmethod
    def learn(cls, pairs: Iterable[tuple[str, str]]) -> Self:
        seen: dict[str, Counter[str]] = defaultdict(Counter)
        lacking: Counter[str] = Counter()
        for (word, tag), count in Counter(pairs).items():
            form, lemma = split_lemma(word)
            lacking[tag] += -count if lemma else count
            for key in (form.lower(), _in_category(form, tag)) if lemma else ():
                seen[key][lemma] += count
        best = {key: counts.most_common(1)[0][0] for key, counts in sorted(seen.items())}
        usual = {key: lemma for key, lemma in best.items() if " " not in key or best[key.rpartition(" ")[0]] != lemma}
        return cls(usual, sorted(+lacking))

    def attach(self, form: str, tag: str, mark: str) -> str:
        """An unknown word is its own lemma, in small letters and without the `mark` of a cut.

        >>> Lemmas({"menn": "maður"}).attach("Menn", "NS-N", "$"), Lemmas().attach("Vestur-Ey$", "N-N", "$")
        ('Menn-maður', 'Vestur-Ey$-vestur-ey')
        """
        if tag in self.bare_tags and split_lemma(form)[0] == form:
            return form
        known = self.usual.get(_in_category(form, tag)) or self.usual.get(form.lower())
        is_sign = form.startswith("-")  # -LRB-
        lemmas = known, form if is_sign else form.lower().strip(mark)
        fitting = (lemma for lemma in lemmas if lemma and split_lemma(f"{form}-{lemma}")[0] == form)
        return f"{form}-{next(fitting, form)}"


def _in_category(form: str, tag: str) -> str:
    return f"{form.lower()} {bare(tag)}"
