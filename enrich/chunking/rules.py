"""The rule chunker: a cascade of two levels, each matched from the start of the sentence, longest first."""

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from enrich.api.grammars import Grammar
from enrich.arabic.text import fold
from enrich.chunking.base import BaseChunker, Pairs
from enrich.chunking.chunks import Chunk, over_tokens, units
from enrich.chunking.notation import ChunkRule, Test, read_rules
from enrich.learning.inputs import TagReader
from induction.corpus_checks import warn_of_strangers
from induction.grammar import RuleMaker
from treebank.files import PathLike
from treebank.formats.decoding import read_lines
from treebank.memo import Memo
from treebank.tagsets import atb, ud

BUNDLED = Path(str(files("enrich") / "data" / "arabic.rules"))
CONLL = BUNDLED.with_name("arabic-conll.rules")
MAX_WORDS_JUDGED = 50
_ATB = TagReader("atb")


class Unit(NamedTuple):
    """A token, or on the second level a chunk. `names` are the tags that it answers to; `label` is for the grammar."""

    names: tuple[str, ...]
    label: str
    word: str
    definite: bool
    single: bool
    features: Mapping[str, str]

    def passes(self, test: Test) -> bool:
        flags = {"def": self.definite, "indef": not self.definite, "single": self.single}
        return (
            any(_is_named(name, tag) for tag in test.tags for name in self.names)
            and (not test.words or self.word in test.words)
            and all(flags[flag] for flag in test.flags)
            and all(self.features.get(name) in values.split("|") for name, values in test.features)
        )


def _is_named(name: str, tag: str) -> bool:
    return name == tag or ("*" in tag and fnmatchcase(name, tag.replace(".*", "*")))


class RuleChunker(BaseChunker):
    """Chunks by a rule file; by default, the bundled one for Arabic.

    `conll` names a second bundled file, which draws chunks as `derive` and the learned chunker do.

    With a grammar, the match that violates the least weight of properties wins over a longer one.
    """

    def __init__(self, rules: PathLike | None = None, *, grammar: Grammar | PathLike | None = None) -> None:
        path = Path(rules or BUNDLED)
        path = CONLL if str(rules) == "conll" and not path.is_file() else path
        self._rules = read_rules(read_lines(path), str(path))
        self.levels = 2 if self._rules.levels[1] else 1
        self._grammar = grammar if grammar is None or isinstance(grammar, Grammar) else Grammar.load(grammar)
        self._maker = RuleMaker(self._grammar._data) if self._grammar else None
        self._tokens: Memo[tuple[str, str, bool], Unit] = Memo(self._token)

    def _token(self, key: tuple[str, str, bool]) -> Unit:
        word, tag, after_li = key
        features = atb.read_tag(tag) or ud.read_tag(tag) or {}
        form = (_ATB.word(word) if atb.read_tag(tag) and "+" in tag else fold(word)).lower()
        has_article = form.startswith("ال") or (after_li and form.startswith("ل"))
        definite = has_article and features.get("definiteness") != "indef"
        unit = Unit((tag, features.get("category", tag)), tag, form, definite, True, features)
        mapped = next((name for name, tests in self._rules.tags if any(map(unit.passes, tests))), None)
        return unit if mapped is None else unit._replace(names=(mapped,))

    def _doubt(self, file: str) -> None:
        """Warn of the tags that the rules name and no token so far has had."""
        seen = {name for unit in self._tokens.values() for name in (*unit.names, unit.label)}
        fitting = {tag for tag in self._rules.named if any(_is_named(name, tag) for name in seen)}
        warn_of_strangers(file, self._rules.named, seen | fitting)

    def _read(self, pairs: Pairs) -> list[Unit]:
        return [
            self._tokens[word, tag, at > 0 and fold(pairs[at - 1][0]) == "ل"] for at, (word, tag) in enumerate(pairs)
        ]

    def _first(self, pairs: Pairs) -> list[Chunk]:
        return self._match(self._rules.levels[0], self._read(pairs))

    def _second(self, pairs: Pairs, chunks: list[Chunk]) -> list[Chunk]:
        tokens, parts = self._read(pairs), units(chunks, len(pairs))
        grouped = [
            tokens[start]._replace(names=(label,), label=label, single=end - start == 1) if label else tokens[start]
            for label, start, end in parts
        ]
        found = self._match(self._rules.levels[1], grouped)
        everything = [
            each if each.label else each._replace(label=parts[each.start].label) for each in units(found, len(parts))
        ]
        return over_tokens([each for each in everything if each.label], parts)

    def _match(self, rules: list[ChunkRule], sentence: Sequence[Unit]) -> list[Chunk]:
        length = len(sentence)
        results: Memo[tuple[Test, int], bool] = Memo(lambda key: sentence[key[1]].passes(key[0]))

        def passes(test: Test, at: int) -> bool:
            return results[test, at]

        lefts = [rule.left.automaton.ends(range(length + 1), length, passes) if rule.left else set() for rule in rules]
        rights: Memo[tuple[int, int], bool] = Memo(
            lambda key: (
                (right := rules[key[0]].right) is None
                or bool(right.automaton.ends([key[1]], length, passes)) != right.negated
            )
        )
        chunks: list[Chunk] = []
        start = 0
        while start < length:
            rivals = [
                Chunk(rule.label, start, end)
                for index, rule in enumerate(rules)
                if rule.left is None or (start in lefts[index]) != rule.left.negated
                for end in rule.body.ends([start], length, passes)
                if end > start and rights[index, end]
            ]
            if rivals:
                chunks.append(min(rivals, key=lambda chunk: (self._violated(chunk, sentence), -chunk.end)))
            start = chunks[-1].end if rivals else start + 1
        return chunks

    def _violated(self, chunk: Chunk, sentence: Sequence[Unit]) -> float:
        if self._grammar is None or self._maker is None:
            return 0.0
        labels = [unit.label for unit in sentence[chunk.start : min(chunk.end, chunk.start + MAX_WORDS_JUDGED)]]
        return sum(
            prop.weight for prop in self._grammar._judge(self._maker.from_shape((chunk.label, *labels))).violated
        )
