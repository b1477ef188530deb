"""The chart parser as users meet it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib.resources import files
from pathlib import Path

from enrich.api.grammars import Grammar
from enrich.api.trees import Tree
from enrich.arabic.analyzer import Analyzer
from enrich.arabic.chart import Chart, ChartLimitError, Clash, Constituent
from enrich.arabic.features import spell
from enrich.arabic.forest import Derivation, Forest, Node, unfold
from enrich.arabic.lattice import Leaf, leaves
from enrich.arabic.rules import read_rules
from enrich.arabic.tags import TAGS, full_tag
from enrich.arabic.text import split_words
from enrich.job.gc_tuning import rare_collection
from treebank.errors import choose
from treebank.files import PathLike
from treebank.formats.decoding import read_lines

BUNDLED = Path(str(files("enrich.arabic") / "data" / "grammar.txt"))
MAX_WORDS, MAX_STEPS = 40, 500_000
RANKED = 100  # the cheapest derivations, among which a property grammar chooses
VIOLATION = 3.0  # the cost of violating properties of weight 1
_ROOTS = ("SQ", "SBARQ", "FRAG")  # these need no S above them
_SHOWN = ("tense", "voice", "mood", "person", "gender", "number", "case", "state", "rationality", "transitivity")


@dataclass(frozen=True)
class Reading:
    """`tree` is in ATB style, and `annotated` is the same with lemmas and features in its labels.

    `cost` sums the costs of its rules and words; `violated` is the weight of the properties that it violates.
    """

    tree: Tree
    annotated: Tree
    cost: float
    violated: float = 0.0


@dataclass(frozen=True)
class ChartParse:
    """`count` is the number of derivations in the forest, and `readings` the best distinct ones.

    If there is none, `problem` says why, `pieces` are the largest phrases found, and `blocked` names the
    constraints without which the sentence would parse. `unknown` words were taken for names.
    """

    readings: list[Reading] = field(default_factory=list)
    count: int = 0
    unknown: list[str] = field(default_factory=list)
    problem: str = ""
    pieces: list[Tree] = field(default_factory=list)
    blocked: list[str] = field(default_factory=list)


class ChartParser:
    """Parses Arabic by a unification grammar: the bundled one, or the file `rules`.

    A property `grammar` ranks the readings. Constraints named in `relax` are not checked.
    """

    def __init__(
        self,
        rules: PathLike | None = None,
        *,
        analyzer: Analyzer | None = None,
        grammar: Grammar | PathLike | None = None,
        relax: Iterable[str] = (),
    ) -> None:
        path = Path(rules or BUNDLED)
        self._rules = read_rules(read_lines(path), str(path), TAGS)
        self._analyzer = analyzer or Analyzer()
        self._grammar = grammar if grammar is None or isinstance(grammar, Grammar) else Grammar.load(grammar)
        self._relaxed = self._features(relax)

    def _features(self, constraints: Iterable[str]) -> frozenset[str]:
        names = list(constraints)
        for name in names:
            choose("constraint", name, tuple(self._rules.constraints))
        return frozenset(feature for name in names for feature in self._rules.constraints[name])

    @rare_collection()
    def parse(self, sentence: str, *, limit: int = 10) -> ChartParse:
        """Parse one sentence of raw text, and give up to `limit` readings."""
        tokens = [token.text for token in split_words(sentence)]
        words = [token for token in tokens if any(map(str.isalnum, token))]
        if not words:
            return ChartParse(problem="there is no word to parse.")
        if len(words) > MAX_WORDS:
            return ChartParse(problem=f"it has {len(words)} words, and the limit is {MAX_WORDS}. Split it.")
        edges, unknown = leaves(words, self._analyzer)
        budget = self._rules.budget[0] + self._rules.budget[1] * len(words)
        build = partial(Chart, self._rules.rules, edges, budget=budget, pauses=_pauses(tokens))
        try:
            chart = build(self._relaxed, MAX_STEPS)
            most = max(2 * limit, RANKED if self._grammar else 0)  # some derivations come to the same tree
            forest = Forest(most)
            if roots := self._roots(chart, len(words)):
                best = sorted((each for root in roots for each in forest.best[root]), key=lambda each: each.cost)
                readings = self._readings(best[:most], tokens)
                return ChartParse(readings[:limit], sum(forest.count[root] for root in roots), unknown)
            blocked, problem = self._diagnose(chart, build, words)
            return ChartParse([], 0, unknown, problem, list(self._pieces(chart, len(words))), blocked)
        except (ChartLimitError, RecursionError):
            return ChartParse(
                unknown=unknown,
                problem=f"it is too ambiguous: the limit is {MAX_STEPS:,} steps. Split it, or add vowels.",
            )

    def _roots(self, chart: Chart, words: int) -> list[Constituent]:
        whole = self._rules.start, (0, None), (words, None)
        return [found for key, found in chart.constituents.items() if key[:3] == whole]

    def _readings(self, derivations: list[Derivation], tokens: list[str]) -> list[Reading]:
        found: dict[str, Reading] = {}
        for derivation in derivations:
            (root,) = unfold(derivation, self._rules.start.partition("/")[0], {}, self._relaxed)
            if len(root.children) == 1 and root.children[0].label in _ROOTS:
                (root,) = root.children
            _insert_punctuation(root, tokens)
            tree = _to_tree(root, False)
            if str(tree) not in found:
                phrases = self._grammar.characterize(tree)._found.values() if self._grammar else ()
                violated = sum(sum(prop.weight for prop in each.violated) + (not each.known) for each in phrases)
                found[str(tree)] = Reading(tree, _to_tree(root, True), derivation.cost, violated)
        return sorted(found.values(), key=lambda reading: reading.cost + VIOLATION * reading.violated)

    def _pieces(self, chart: Chart, words: int) -> Iterator[Tree]:
        """From the first word on, the longest phrase each time."""
        forest, at = Forest(1), 0
        while at < words:
            here = [
                c
                for c in chart.constituents.values()
                if c.start == (at, None) and c.end[1] is None and c.category[0] != "_"
            ]
            if not here:
                at += 1
                continue
            best = min(here, key=lambda c: (-c.end[0], forest.best[c][0].cost, c.category in TAGS, c.category))
            yield _to_tree(unfold(forest.best[best][0], best.category.partition("/")[0], {}, self._relaxed)[0], False)
            at = best.end[0]

    def _diagnose(
        self, chart: Chart, build: Callable[[frozenset[str], int], Chart], words: Sequence[str]
    ) -> tuple[list[str], str]:
        """Relax each constraint in turn, and take the clash that the cheapest rescued reading overrides."""
        rescued = []
        for name in (name for name in self._rules.constraints if not self._features([name]) <= self._relaxed):
            try:
                relaxed = build(self._relaxed | self._features([name]), MAX_STEPS // 4)
            except ChartLimitError:
                continue
            forest = Forest(1)
            if best := [forest.best[root][0] for root in self._roots(relaxed, len(words))]:
                rescued.append((name, min(best, key=lambda each: each.cost)))
        rescued.sort(key=lambda each: each[1].cost)
        if not rescued:
            return [], "no likely rule covers it, even with any one constraint relaxed."
        name, derivation = rescued[0]
        used = set(_rules_used(derivation))
        clashes = [c for c in chart.clashes if c.feature in self._rules.constraints[name] and (c.rule, c.start) in used]
        detail = _describe(max(clashes, key=lambda c: c.constituent.end[0] - c.start[0]), words) if clashes else ""
        return [name for name, _ in rescued], f"the {name} constraint blocks it{detail}."


def _pauses(tokens: list[str]) -> set[int]:
    """The indices of the words that follow a comma or the like."""
    pauses, index = set(), 0
    for token in tokens:
        index += any(map(str.isalnum, token))
        pauses |= {index} if token in "،,؛;:()–—" else set()
    return pauses


def _rules_used(derivation: Derivation) -> Iterator[tuple[object, object]]:
    if not isinstance(derivation.way, Leaf):
        yield derivation.way.rule, derivation.way.start
        for child in derivation.children:
            yield from _rules_used(child)


def _describe(clash: Clash, words: Sequence[str]) -> str:
    found = clash.constituent
    text = " ".join(words[found.start[0] : max(found.end[0], found.start[0] + 1)])
    has, wanted = ("|".join(sorted(each)) for each in (clash.found, clash.wanted))
    return f": “{text}” has {clash.feature}={has}, and the rule on line {clash.rule.line} ({clash.rule}) needs {wanted}"


def _first_word(node: Node) -> int | None:
    """The index of the word with which a node begins; -1 if it begins inside one, and None if it is empty."""
    if node.leaf:
        return node.leaf.start[0] if node.leaf.start[1] is None else -1
    return next((first for child in node.children if (first := _first_word(child)) is not None), None)


def _insert_punctuation(root: Node, tokens: list[str]) -> None:
    """The grammar does not see punctuation. Each mark goes before the highest node that starts after it."""
    index = 0
    for token in tokens:
        if any(map(str.isalnum, token)):
            index += 1
            continue
        mark, pending = Node("PUNC", {}, empty=token), [root]
        for node in pending:
            starts = [_first_word(child) for child in node.children]
            if index in starts:
                node.children.insert(starts.index(index), mark)
                break
            pending += node.children
        else:
            root.children.append(mark)


def _to_tree(node: Node, annotated: bool) -> Tree:
    if node.empty is not None:
        return (
            Tree("PUNC", word=node.empty)
            if node.label == "PUNC"
            else Tree(node.label, [Tree("-NONE-", word=node.empty)])
        )
    features = {
        **node.features,
        **{k: v for k, v in (node.leaf.inflection if node.leaf else {}).items() if k == "gender"},
    }
    shown = {"lemma": node.leaf.lemma} if node.leaf else {}
    shown |= {name: value for name, value in spell(features).items() if name in _SHOWN}
    note = f"[{','.join(f'{name}={value}' for name, value in shown.items())}]" if annotated and shown else ""
    if node.leaf:
        return Tree(
            (
                node.leaf.category
                if annotated
                else full_tag(node.leaf.category, node.leaf.text, node.leaf.inflection, node.features)
            )
            + note,
            word=node.leaf.text,
        )
    return Tree(node.label + note, [_to_tree(child, annotated) for child in node.children])
