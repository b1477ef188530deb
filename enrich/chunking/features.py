"""What the learned chunker sees of a sentence. Stored models depend on it."""

import math
from collections.abc import Sequence

from enrich.chunking.chunks import Chunk
from enrich.tagging.features import word_shape
from induction.grammar import Grammar, Rule
from solvers.judge import Judge
from solvers.registry import SOLVERS
from treebank.memo import Memo

JUDGED = ("NP", "VP", "PP", "ADJP", "ADVP")
CANDIDATES = ((-1, 1), (0, 2), (-2, 1), (-1, 2), (-3, 1))  # stretches around a token that might be one chunk


class Verdicts:
    """What a grammar says of a stretch of categories as the whole, or a part, of each main kind of chunk."""

    def __init__(self, grammar: Grammar) -> None:
        self._judge = Judge(grammar)
        self._said: Memo[tuple[str, ...], str] = Memo(self._say)

    def _say(self, children: tuple[str, ...]) -> str:
        """The category that fits best, the type and weight of its worst violation, and whether it lacks a child."""
        judged = []
        for found in (self._judge(Rule(name, children)) for name in JUDGED):
            if found.known:
                lasting = [prop for prop in found.violated if SOLVERS[prop.type].lasting]
                worst = max(lasting, key=lambda prop: prop.weight, default=None)
                upheld = sum(prop.weight for prop in found.satisfied)
                said = f"{worst.type} {_size(worst.weight)}" if worst else f"ok {_size(upheld)}"
                judged.append(
                    (
                        sum(p.weight for p in lasting) - upheld,
                        f"{found.rule.lhs} {said} {len(found.violated) > len(lasting)}",
                    )
                )
        return min(judged)[1] if judged else ""

    def features(self, categories: Sequence[str], at: int) -> list[str]:
        return [
            f"v{before}{after}={self._said[tuple(categories[at + before : at + after])]}"
            for before, after in CANDIDATES
            if at + before >= 0 and at + after <= len(categories)
        ]


def _size(weight: float) -> int:
    return round(math.log2(max(weight, 1e-4)))


def _window(words: Sequence[str], tags: Sequence[str]) -> list[list[str]]:
    w, t = (["<s>"] * 3 + list(each) + ["</s>"] * 3 for each in (words, tags))
    rows = []
    for i in range(3, len(words) + 3):
        a, b, c, d, e = w[i - 2 : i + 3]
        p, q, r, s, u = t[i - 2 : i + 3]
        rows.append(
            f"bias\n1{a}\n2{b}\n3{c}\n4{d}\n5{e}\n6{b} {c}\n7{c} {d}\n8{b} {d}\n"
            f"a{p}\nb{q}\nc{r}\nd{s}\ne{u}\nf{p} {q}\ng{q} {r}\nh{r} {s}\ni{s} {u}\nj{q} {s}\n"
            f"k{p} {q} {r}\nl{q} {r} {s}\nm{r} {s} {u}\nn{t[i - 3]} {p} {q} {r}\no{r} {s} {u} {t[i + 3]}\n"
            f"A{c} {r}\nB{b} {r}\nC{d} {r}\nD{c} {q}\nE{c} {s}\nF{q} {c} {s}\nG{c} {s} {u}\nH{b} {r} {s}\n"
            f"I{c[-3:]} {r}\nJ{c[:2]} {b[:2]} {q} {r}\nK{c[:2]} {d[:2]} {r} {s}\nL{c[-2:]} {d[-2:]}".split("\n")
        )
    return rows


def token_features(
    words: Sequence[str], tags: Sequence[str], categories: Sequence[str], verdicts: Verdicts | None
) -> list[list[str]]:
    rows = _window([word.lower() for word in words], tags)
    for at, row in enumerate(rows):
        row.append(f"M{word_shape(words[at])} {tags[at]}")
        if verdicts:
            row += verdicts.features(categories, at)
    return rows


def unit_features(
    words: Sequence[str], categories: Sequence[str], parts: Sequence[Chunk], verdicts: Verdicts | None
) -> list[list[str]]:
    """For the second level, whose units are chunks and the tokens between them."""
    labels = [label or categories[start] for label, start, _ in parts]
    rows = _window([words[end - 1].lower() for _, _, end in parts], labels)
    for at, (row, (_, start, end)) in enumerate(zip(rows, parts, strict=True)):
        before = words[parts[at - 1].start].lower() if at else ""
        row += (
            f"M{words[start].lower()}",
            f"N{categories[start]} {categories[end - 1]}",
            f"O{before} {words[start].lower()}",
        )
        if verdicts:
            row += verdicts.features(labels, at)
    return rows
