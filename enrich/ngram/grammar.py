"""The n-gram grammar as users meet it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from enrich.api.trees import Tree, import_nltk
from enrich.job.gc_tuning import rare_collection
from enrich.learning.bracket_scores import PUNCTUATION
from enrich.learning.inputs import TaggedSource, as_pairs, sentences_with_trees, tagged_sentences
from induction.ngrams import tags as tag_classes
from induction.ngrams.grammar import Ngrams, Symbol, from_lines, productions, to_lines
from induction.ngrams.substitution import induce_ngrams
from treebank.errors import EnrichError, choose, plural
from treebank.files import PathLike, atomic_text
from treebank.formats.decoding import read_lines
from treebank.memo import Memo
from treebank.tagsets import ud
from treebank.tagsets.atb import stem_tag
from treebank.tagsets.labels import is_punctuation, without_indices

if TYPE_CHECKING:
    import pandas as pd

    from enrich.learning.evaluation import Evaluation


SELDOM = 0.1  # of the average


def _plain(tag: str, full_tags: bool) -> str:
    return without_indices(tag) if full_tags or not (features := ud.read_tag(tag)) else features["category"]


def _is_mark(tag: str) -> bool:
    return tag.partition("+")[0] in PUNCTUATION


def _never_last(sentences: list[list[str]], marks: set[str]) -> set[str]:
    """The tags that hardly ever stand before a mark or the end, such as prepositions. No phrase ends with one."""
    uses = Counter(tag for sentence in sentences for tag in sentence)
    last = Counter(tag for each in sentences for tag, after in pairwise([*each, ""]) if not after or after in marks)
    return {tag for tag in uses if last[tag] / uses[tag] < SELDOM * last.total() / uses.total()}


class Piece(NamedTuple):
    """A constituent that no rule takes further. `name` is the tag after which its category is called."""

    symbol: Symbol
    tree: Tree
    length: int
    name: str


class NgramGrammar:
    """Made by `NgramGrammar.induce` or `NgramGrammar.load`."""

    def __init__(self, data: Ngrams) -> None:
        self._data = data
        self._seen: Memo[str, str] = Memo(self._see)
        self._names: Memo[str, str] = Memo(_name)

    @classmethod
    @rare_collection()
    def induce(
        cls,
        source: TaggedSource,
        *,
        prefixes: Iterable[str] | None = None,
        suffixes: Iterable[str] | None = None,
        min_count: int = 2,
        max_rules: int | None = None,
        merge_variants: bool = False,
        measure: str = "frequency",
        full_tags: bool = False,
        encoding: str | None = None,
        attach_right: bool = False,
    ) -> Self:
        """From tagged files, trees, CoNLL-U, or lists of (word, tag) pairs. The options are the command's."""
        choose("measure", measure, ("frequency", "association"))
        if min_count < 1 or (max_rules or 0) < 0:
            raise EnrichError("--min-count is at least 1, and --max-rules at least 0.")
        plain: Memo[str, str] = Memo(lambda tag: _plain(tag, full_tags))
        sentences = [[plain[row[1]] for row in each.rows] for each in tagged_sentences(source, encoding) if each.rows]
        if not sentences:
            raise EnrichError("the input holds no tagged sentences.")
        counts = Counter(tag for sentence in sentences for tag in sentence)
        merged = {tag: tag_classes.general(tag) if merge_variants else tag for tag in sorted(counts)}
        members = Counter(merged.values())
        merged = {tag: general if members[general] > 1 else tag for tag, general in merged.items()}
        classes = [
            {merged[tag] for tag in counts if tag_classes.is_in(tag, patterns)}
            for kind, given in (("prefixes", prefixes), ("suffixes", suffixes))
            for patterns in [tag_classes.defaults()[kind] if given is None else list(given)]
        ]
        if both := classes[0] & classes[1]:
            raise EnrichError(f"{min(both)} cannot be both a prefix and a suffix.")
        sequences = [[merged[tag] for tag in sentence] for sentence in sentences]
        if attach_right:  # these stay outside all rules, but for an article at the start of one
            marks = {merged[tag] for tag in counts if _is_mark(tag)}
            apart = marks | _never_last(sequences, marks)
            classes = [classes[0] | apart, classes[1] | (apart - classes[0])]
        data = induce_ngrams(sequences, classes[0], classes[1], min_count, max_rules, measure == "association")
        data.variants = {tag: (general, counts[tag]) for tag, general in merged.items() if members[general] > 1}
        data.full_tags, data.attach_right = full_tags, attach_right
        return cls(data)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        return cls(from_lines(read_lines(Path(path)), str(path)))

    def save(self, path: PathLike) -> None:
        with atomic_text(path) as file:
            file.writelines(f"{line}\n" for line in to_lines(self._data))

    @property
    def rules(self) -> "pd.DataFrame":
        """The rules as in the file, in the order found."""
        import pandas as pd

        return pd.DataFrame(productions(self._data), columns=["lhs", "rhs", "count"])

    def to_nltk(self) -> Any:
        """As an `nltk.CFG` whose terminals are tags."""
        nltk, data = import_nltk(), self._data
        general = {merged: nltk.Nonterminal(f"any {merged}") for merged, _ in data.variants.values()}

        def symbols(rhs: Sequence[Symbol]) -> list[Any]:
            return [general.get(each, each) if isinstance(each, str) else nltk.Nonterminal(f"NT{each}") for each in rhs]

        rules = [nltk.Production(nltk.Nonterminal("S"), symbols(rhs)) for rhs in data.starts]
        rules += [nltk.Production(*symbols([number]), symbols(rule.rhs)) for number, rule in data.rules.items()]
        rules += [nltk.Production(general[merged], [tag]) for tag, (merged, _) in data.variants.items()]
        return nltk.CFG(nltk.Nonterminal("S"), rules, calculate_leftcorners=len(rules) < 2_000)

    def _see(self, tag: str) -> str:
        tag = _plain(tag, self._data.full_tags)
        return self._data.variants.get(tag, (tag,))[0]

    @cached_property
    def _by_opening(self) -> dict[tuple[Symbol, ...], list[tuple[int, int, tuple[Symbol, ...]]]]:
        index: dict[tuple[Symbol, ...], list[tuple[int, int, tuple[Symbol, ...]]]] = {}
        for rank, (number, rule) in enumerate(self._data.rules.items()):
            index.setdefault(rule.rhs[:2], []).append((rank, number, rule.rhs))
        return index

    def _pieces(self, pairs: Sequence[tuple[str, str]]) -> list[Piece]:
        """Apply the rules in the order in which they were found, each from left to right."""
        pieces = [Piece(self._seen[tag], Tree(tag, word=word), 1, self._names[tag]) for word, tag in pairs]
        symbols = [piece.symbol for piece in pieces]
        while matches := [
            (rank, at, number, len(rhs))
            for at in range(len(symbols) - 1)
            for rank, number, rhs in self._by_opening.get((symbols[at], symbols[at + 1]), ())
            if len(rhs) == 2 or tuple(symbols[at : at + len(rhs)]) == rhs
        ]:
            _, at, number, size = min(matches)
            parts = pieces[at : at + size]
            name = next((part.name for part in parts if part.name), "")
            tree = Tree(f"{name or 'X'}P-NT{number}", [part.tree for part in parts])
            pieces[at : at + size] = [Piece(number, tree, sum(part.length for part in parts), name)]
            symbols[at : at + size] = [number]
        return pieces

    def _children(self, pieces: Sequence[Piece]) -> list[Tree]:
        """Of the root. To attach right, each piece between two marks takes all that follows it as its sister."""
        if not self._data.attach_right:
            return [piece.tree for piece in pieces]
        children: list[Tree] = []
        for is_mark, stretch in groupby(pieces, lambda piece: piece.length == 1 and _is_mark(piece.tree.label)):
            *others, last = stretch
            rest = last.tree
            for piece in reversed(others) if not is_mark else ():
                rest = Tree(f"{piece.name or 'X'}P", [piece.tree, rest])
            children += [*(piece.tree for piece in others if is_mark), rest]
        return children

    def _is_whole(self, pieces: Sequence[Piece]) -> bool:
        symbols = tuple(piece.symbol for piece in pieces)
        return symbols in self._data.starts or (len(symbols) == 1 and isinstance(symbols[0], int))

    def parse(self, tagged: Iterable[Sequence[str]]) -> Tree:
        """A tree over (word, tag) pairs: an S if the grammar covers them all, else a FRAG over its pieces."""
        pieces = self._pieces(as_pairs(tagged))
        return Tree("S" if self._is_whole(pieces) else "FRAG", self._children(pieces))

    def evaluate(self, source: TaggedSource, *, encoding: str | None = None) -> "Evaluation":
        """The reward factor and the weighted precision; on trees, also unlabelled F1 beside two baselines."""
        from enrich.ngram.evaluating import Trial, summarize

        trials = []
        for sentence, roots in sentences_with_trees(source, encoding):
            if not sentence.rows:
                continue
            pieces, tags = self._pieces(sentence.pairs), [tag for _, tag in sentence.pairs]
            longest = max(piece.length if isinstance(piece.symbol, int) else 0 for piece in pieces)
            reward = 1.0 if self._is_whole(pieces) else longest / len(tags)
            induced = Tree("S", self._children(pieces))
            trials.append(Trial(tags, [self._seen[tag] for tag in tags], reward, induced, roots))
        return summarize(self._data, trials)

    def __repr__(self) -> str:
        return (
            f"<NgramGrammar: {plural(len(self._data.rules), 'rule')}, {plural(len(self._data.starts), 'start rule')}>"
        )


def _name(tag: str) -> str:
    """What a tag gives to the name of a phrase that starts with it; affixes and punctuation give nothing."""
    defaults = tag_classes.defaults()
    stem = stem_tag(tag, revision=1).partition("+")[0]  # the names that stored grammars give
    if is_punctuation(stem) or tag_classes.is_in(tag, [*defaults["prefixes"], *defaults["suffixes"]]):
        return ""
    return re.split(r"\W", stem)[0]
