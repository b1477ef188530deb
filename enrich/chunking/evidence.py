"""What a grammar adds to the learned chunker's features. Stored models depend on it.

Each kind adds to `rows`, one for each token, or on the second level for each chunk. `labels` are their categories,
and `words` and `tags` those of their first tokens.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from induction.grammar import Child, Grammar, Property, Rule
from solvers.base import Scope, Verdict
from solvers.judge import Judge
from solvers.registry import SOLVERS
from treebank.conventions import Conventions
from treebank.memo import Memo

JUDGED = ("NP", "VP", "PP", "ADJP", "ADVP")
Rows = list[list[str]]
Names = Sequence[str]


def _size(weight: float) -> int:
    return round(math.log2(max(weight, 1e-4)))


def best_fit(judge: Judge, children: tuple[str, ...]) -> str:
    """The category that these children fit best, its worst violation's type and weight, and whether it lacks one."""
    judged = []
    for found in (judge(Rule(name, children)) for name in JUDGED):
        if found.known:
            lasting = [prop for prop in found.violated if SOLVERS[prop.type].lasting]
            worst = max(lasting, key=lambda prop: prop.weight, default=None)
            upheld = sum(prop.weight for prop in found.satisfied)
            said = f"{worst.type} {_size(worst.weight)}" if worst else f"ok {_size(upheld)}"
            cost = sum(prop.weight for prop in lasting) - upheld
            judged.append((cost, f"{found.rule.lhs} {said} {len(found.violated) > len(lasting)}"))
    return min(judged)[1] if judged else ""


class Stretches:
    """That of version 1: the verdicts on five stretches around each token."""

    def __init__(self, grammar: Grammar) -> None:
        judge = Judge(grammar)
        self.grammar = grammar
        self._said: Memo[tuple[str, ...], str] = Memo(lambda children: best_fit(judge, children))

    def add(self, rows: Rows, words: Names, tags: Names, labels: Names) -> None:
        for at, row in enumerate(rows):
            for before, after in ((-1, 1), (0, 2), (-2, 1), (-1, 2), (-3, 1)):
                if at + before >= 0 and at + after <= len(labels):
                    row.append(f"v{before}{after}={self._said[tuple(labels[at + before : at + after])]}")


class Neighbours:
    """For each two neighbours: the verdicts on them as one phrase, and how often the rules make them sisters."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self._judge = grammar, Judge(grammar)
        self._conventions = Conventions(grammar.settings.granularity, grammar.heads)
        self._uses: Counter[str] = Counter()
        self._mothers: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self._count_rules()
        self._lexical: dict[str, list[Property]] = defaultdict(list)  # by lemma; agreement has none
        for prop in (prop for prop in grammar.properties() if prop.type in ("valency", "government", "agreement")):
            self._lexical[prop.a if SOLVERS[prop.type].scope is Scope.LEMMA else ""].append(prop)
        self._of_labels: Memo[tuple[str, str], tuple[list[str], list[str]]] = Memo(self._judge_labels)
        self._of_tags: Memo[tuple[str, str], list[str]] = Memo(self._judge_agreement)
        self._of_word: Memo[tuple[str, str], list[str]] = Memo(self._judge_word)

    def _count_rules(self) -> None:
        for name, category in self.grammar.categories.items():
            for rhs, count in category.rules.items():
                self._uses.update(dict.fromkeys(rhs, count))
                for pair in pairwise(rhs):
                    self._mothers[pair][name] += count

    def add(self, rows: Rows, words: Names, tags: Names, labels: Names) -> None:
        of_labels = map(self._of_labels.__getitem__, pairwise(labels))
        for (before, row), (of_first, of_second) in zip(pairwise(rows), of_labels, strict=True):
            before += of_first
            row += of_second
        if "" in self._lexical:
            for row, pair in zip(rows[1:], pairwise(tags), strict=True):
                row += self._of_tags[pair]
        for row, lemma, tag in zip(rows[1:], map(self._conventions.folded.__getitem__, words), tags[1:], strict=False):
            if lemma in self._lexical:
                row += self._of_word[lemma, tag]

    def _judge_labels(self, pair: tuple[str, str]) -> tuple[list[str], list[str]]:
        fit, mothers = best_fit(self._judge, pair), self._mothers.get(pair)
        mother, count = max(sorted(mothers.items()), key=lambda item: item[1]) if mothers else ("", 0)
        first, second = (f"{mother} {_size(count / max(1, self._uses[label])) // 2}" for label in pair)
        return [f"v>{fit}", f"r>{first}"], [f"v<{fit}", f"r<{second}"]

    def _child(self, place: int, tag: str, role: str = "", is_head: bool = False) -> Child:
        features = tuple(f"{name}={value}" for name, value in self._conventions.features[tag].items())
        return Child(place, role or self._conventions.base[tag], features, is_head)

    def _judge_agreement(self, tags: tuple[str, str]) -> list[str]:
        said = set()
        for head in (0, 1):
            seen = tuple(self._child(place, tag, is_head=place == head) for place, tag in enumerate(tags))
            for prop in self._lexical.get("", ()):
                if prop.b == seen[head].role and prop.a == seen[1 - head].role:
                    said |= _verdict(prop, Rule(prop.category, (), seen=seen))
        return sorted(said)

    def _judge_word(self, key: tuple[str, str]) -> list[str]:
        """What a word asks of its dependents, and whether the next word could start one that it governs."""
        (lemma, tag), said = key, set()
        for prop in self._lexical[lemma]:
            if prop.type == "valency":
                said.add(f"w{prop.category} {prop.values[0]} {prop.b}")
            else:
                said |= _verdict(prop, Rule(prop.category, (), lemma=lemma, seen=(self._child(1, tag, prop.b),)))
        return sorted(said)


def _verdict(prop: Property, rule: Rule) -> set[str]:
    verdict = SOLVERS[prop.type].solve(prop, rule)
    return set() if verdict is Verdict.IRRELEVANT else {f"w{prop.category} {prop.type} {verdict.value}"}
