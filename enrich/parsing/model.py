"""A parser's state: patterns, grammar and weights; and the coding of sentences and trees for the kernels."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from enrich.api.trees import Tree
from enrich.learning.archive import ModelFile, open_model, write_model
from enrich.parsing import encoder
from enrich.parsing import items as it
from enrich.parsing.drafts.house_style import HouseStyle
from enrich.parsing.hashing import FROM_NUMBA_62, STYLES, UNSIGNED, code, seed_table
from enrich.parsing.jit import Array
from enrich.parsing.knowledge import FRAGMENT, Knowledge, count_patterns, count_rules, list_filters, no_facts
from enrich.parsing.lexical import compile_lexical, pack_features
from enrich.parsing.migration import styles_found
from enrich.parsing.scoring import MARGIN_OF_TABLE, Ranking
from enrich.parsing.search import search
from enrich.parsing.table import Table, hash_table
from enrich.parsing.verdicts import compile_properties
from enrich.parsing.workspace import Workspace, make_workspace
from induction.grammar import Grammar
from induction.grammar_xml import grammar_text, read_grammar
from induction.patterns import Extractor, PatternBase
from induction.patterns_xml import patterns_text, read_patterns
from solvers.registry import SOLVERS
from treebank.conventions import Conventions
from treebank.errors import FormatError, InputError
from treebank.files import PathLike
from treebank.memo import Memo
from treebank.scripts import VOWEL_MARKS
from treebank.tree import escape

if TYPE_CHECKING:
    from enrich.parsing.encoder.proposer import Proposer

VERSION = 3
EMPHASIS = 2.0
LEAST_TO_RESTRICT = 500  # the support of a property, below which its first exception is likely to come yet
Pairs = Sequence[tuple[str, str]]


@dataclass
class Model:
    """`symbols` numbers the categories, and only ever grows, since weights refer to the numbers."""

    grammar: Grammar
    base: PatternBase = field(default_factory=PatternBase)
    symbols: dict[str, int] = field(default_factory=dict)
    with_properties: bool = True
    weights: Array = field(default_factory=lambda: np.zeros(0, np.float32))
    cooccurrences: Counter[int] = field(default_factory=Counter)
    hashes: str = UNSIGNED
    sees_grammar: bool = False
    given: Grammar | None = None  # it judges in place of `grammar`
    style: HouseStyle = field(default_factory=HouseStyle)
    proposer: "Proposer | None" = None  # an encoder's network, which takes the place of `weights`

    def __post_init__(self) -> None:
        self.extractor = Extractor(self.grammar)
        self._scheme = self.grammar.settings.granularity.scheme
        self._conventions = Conventions(self.grammar.settings.granularity, self.grammar.heads)
        self._features: Memo[str, int] = Memo(lambda tag: pack_features(self._scheme.features(tag)))

    @cached_property
    def knowledge(self) -> Knowledge:
        return self.knowledge_by(self.given or self.grammar)

    @cached_property
    def _patterns(self) -> tuple[Array, Table]:
        filters = list_filters(self.base, self.symbols)
        return filters, count_patterns(self.base, self.symbols, seed_table(self.hashes))

    def knowledge_by(self, grammar: Grammar) -> Knowledge:
        """With another grammar as the judge. Only what no training tree violates may rule a phrase out."""
        symbols, seeds = self.symbols, seed_table(self.hashes)
        phrasal = 1 + max(symbols[name] for name in (FRAGMENT, *self.grammar.categories, *grammar.categories))
        return Knowledge(
            *self._patterns,
            properties=compile_properties(grammar, {**symbols, " unknown": len(symbols)}, phrasal, self.restricting),
            with_properties=self.with_properties,
            fragment=symbols[FRAGMENT],
            facts=no_facts(),
            seeds=seeds,
            lost_evidence=self.hashes == FROM_NUMBA_62,
            sees_grammar=self.sees_grammar,
            rules=hash_table(count_rules(grammar, symbols, seeds, self._conventions) if self.sees_grammar else {}),
            lexical=compile_lexical(grammar, symbols, lambda lemma: code(self._plain(lemma))),
            emphasis=EMPHASIS if self.sees_grammar else 1.0,
        )

    @cached_property
    def restricting(self) -> set[tuple[str, str, str, str]]:
        """The keys of the properties that rule a phrase out, if they are strong in the grammar that judges."""
        least = min(LEAST_TO_RESTRICT, self.grammar.sentences) if self.sees_grammar else 0
        own = () if self.given else self.grammar.properties()
        return {prop.key for prop in own if not prop.exceptions and prop.support >= least}

    @cached_property
    def _counted(self) -> Table:
        return hash_table(self.cooccurrences)

    def ranking(self, learned: bool, sums: Array | None = None) -> Ranking:
        sums = np.zeros(0) if sums is None else sums
        return (
            Ranking(self.weights, sums, hash_table({})) if learned else Ranking(self.weights[:0], sums, self._counted)
        )

    def _plain(self, word: str) -> str:
        return VOWEL_MARKS.sub("", self._scheme.unmarked(escape(word))).lower()

    def encode(self, pairs: Pairs) -> Array:
        rows = []
        for word, tag in pairs:
            category, plain = self.extractor.category[tag], self._plain(word)
            symbol = self.symbols.get(category, len(self.symbols))
            rows.append((code(plain), code(category), code(tag), code(plain[-3:]), symbol, self._features[tag]))
        return np.array(rows, np.int64).reshape(-1, it.TOKEN_FIELDS)

    def searched(self, pairs: Pairs, ranking: Ranking, beam: int) -> tuple[Workspace, list[int]]:
        """All that the search has tried, and the rows of the finished analyses, the best first."""
        forms = self.style.forms([word for word, _ in pairs])
        tokens = self.encode([(form, tag) for form, (_, tag) in zip(forms, pairs, strict=True)])
        work = make_workspace(self.knowledge, len(pairs), beam)
        return work, work.beam[: search(self.knowledge, ranking, work, tokens)].tolist()

    def analyses(self, pairs: Pairs, ranking: Ranking, beam: int) -> Iterator[tuple[Tree, float, bool]]:
        """Each analysis in the final beam: its tree, its score, and whether a deadlock had to be joined."""
        work, finished = self.searched(pairs, ranking, beam)
        names = list(self.symbols)
        for row in finished:
            tree, joined = _build(work, row, pairs, names)
            yield tree, float(work.totals[row]), joined

    def save(self, path: PathLike) -> None:
        places = np.flatnonzero(self.weights)
        settings = {"symbols": list(self.symbols), "properties": self.with_properties, "weights": len(self.weights)}
        settings |= {"hashes": self.hashes, "sees_grammar": self.sees_grammar, "given": self.given is not None}
        settings |= {"encoder": self.proposer is not None}
        members = {
            "style.json": self.style.to_json(),
            "patterns.xml": patterns_text(self.base),
            "grammar.xml": grammar_text(self.grammar),
            "gaps.npy": np.diff(places, prepend=0).astype(np.uint32),
            "weights.npy": self.weights[places],
            "cooccurrences.npy": np.array(sorted(self.cooccurrences.items()), np.int64).reshape(-1, 2),
        }
        if self.given:
            members["given.xml"] = grammar_text(self.given)
        if self.proposer:
            members |= self.proposer.members()
        write_model(path, "parser", VERSION, settings, members)

    @staticmethod
    def load(path: PathLike) -> "Model":
        with open_model(path, "parser", VERSION) as stored:
            size, symbols = stored.settings["weights"], stored.settings["symbols"]
            if len(symbols) > MARGIN_OF_TABLE or size not in (
                0,
                *(MARGIN_OF_TABLE + (1 << bits) for bits in range(8, 27)),
            ):
                raise ValueError  # the kernels do not check their indices
            model = Model(
                read_grammar(stored.path("grammar.xml"), SOLVERS),
                read_patterns(stored.path("patterns.xml")),
                {name: number for number, name in enumerate(dict.fromkeys(symbols))},
                bool(stored.settings["properties"]),
                np.zeros(size, np.float32),
                Counter(dict(stored.array("cooccurrences.npy").tolist())),
            )
            model.weights[np.cumsum(stored.array("gaps.npy"), dtype=np.int64)] = stored.array("weights.npy")
            model.hashes = stored.settings["hashes"] if stored.settings["version"] != 1 else _style_of(model, path)
            if model.hashes not in STYLES:
                raise ValueError
            model.sees_grammar = bool(stored.settings.get("sees_grammar"))
            model.given = read_grammar(stored.path("given.xml"), SOLVERS) if stored.settings.get("given") else None
            if stored.settings["version"] >= 3:
                model.style = HouseStyle.from_json(stored.read("style.json"))
            if stored.settings.get("encoder"):
                model.proposer = _stored_proposer(stored, path)
            else:
                _ = model.knowledge
        return model


def _stored_proposer(stored: ModelFile, path: PathLike) -> "Proposer":
    if not encoder.has_extra():
        raise InputError(f"this parser has an encoder. {encoder.ADVICE}", str(path))
    from enrich.parsing.encoder.proposer import Proposer

    return Proposer.stored(stored)


def _style_of(model: Model, path: PathLike) -> str:
    styles = styles_found(model.base, model.symbols, model.cooccurrences)
    if len(styles) == 1:
        return styles[0]
    if not model.cooccurrences:  # nothing in it is hashed
        return UNSIGNED
    why = "it was trained under one Numba and added to under another" if styles else "they are of no known Numba"
    raise FormatError(f"the hashes of this version 1 model cannot be told: {why}. Train it again.", str(path))


def _build(work: Workspace, row: int, pairs: Pairs, names: list[str]) -> tuple[Tree, bool]:
    """Replay the actions that led to `row`. An open pattern is a tree without a label."""
    actions = []
    while row:
        actions.append(int(work.rows[row, it.ACTION]))
        row = int(work.rows[row, it.PREVIOUS])
    stack: list[Tree] = []
    words = iter(pairs)
    for action in reversed(actions):
        category, operation = divmod(action, it.OPERATIONS)
        if operation == it.SHIFT:
            word, tag = next(words)
            stack.append(Tree(tag, word=word))
        elif operation == it.PROJECT:
            stack.append(Tree(names[category], [stack.pop()]))
        elif operation != it.FINISH:
            parts = [
                child
                for item in stack[-2:]
                for child in (item.children if item.children and not item.label else [item])
            ]
            stack[-2:] = [Tree(names[category] if operation >= it.CLOSE_LEFT else "", parts)]
    return Tree("", stack), any(action % it.OPERATIONS == it.JOIN for action in actions)
