"""From dependency trees to phrases. docs/reading.md describes the conversion."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from treebank.errors import FormatError, plural
from treebank.formats.dependencies import DependencyTree, Word, read_dependency_tree, universal
from treebank.formats.sources import Source
from treebank.formats.splitter import Skipped
from treebank.sentence import CONVERTED, Sentence
from treebank.tree import Tree

MAX_WORDS = 500
_PHRASES = {"VERB": "S", "AUX": "S", "ADJ": "ADJP", "ADV": "ADVP", "PART": "ADVP", "INTJ": "INTJ", "ADP": "PP"}
_UNPROJECTED = {
    "det",
    "case",
    "cc",
    "mark",
    "aux",
    "cop",
    "punct",
    "fixed",
    "flat",
    "compound",
    "nummod",
    "amod",
    "clf",
    "goeswith",
}
_OF_CLAUSES = {"nsubj", "csubj", "cop"}
_OF_PREDICATES = {"det", "case", "amod", "nmod", "nummod", "flat", "fixed", "compound", "appos", "acl", "advmod"}
Part = tuple[str, Tree]  # a dependent's relation, and its tree


def make_projective(heads: list[int]) -> int:
    """Lift crossing arcs to the grandparent, the shortest first. `heads[0]` is the root's. Returns how many moved.

    >>> heads = [0, 3, 0, 2]
    >>> make_projective(heads), heads
    (1, [0, 2, 0, 2])
    """
    lifted: set[int] = set()
    while True:
        above = [set(_ancestors(heads, word)) for word in range(len(heads))]
        crossing = [
            (abs(head - word), word)
            for word, head in enumerate(heads)
            if any(head not in above[between] for between in range(min(word, head) + 1, max(word, head)))
        ]
        if not crossing:
            return len(lifted)
        _, word = min(crossing)
        heads[word] = heads[heads[word]]
        lifted.add(word)


def _ancestors(heads: list[int], word: int) -> Iterator[int]:
    for _ in heads:  # bounded, in case of a cycle
        if not word:
            return
        word = heads[word]
        yield word


def to_phrases(tree: DependencyTree, file: str, sentence_id: str = "") -> tuple[Tree, int]:
    """The phrase tree, and the number of arcs that had to be lifted."""
    heads = [0, *(-1 if word.head is None else word.head for word in tree.words)]
    if len(tree.words) > MAX_WORDS:
        raise FormatError(f"this sentence has more than {MAX_WORDS} words, which is the limit.", file, tree.line)
    if not all(0 <= head < len(heads) for head in heads):
        raise FormatError("a HEAD in this sentence is missing or points outside it.", file, tree.line)
    if not all(0 in _ancestors(heads, word) for word in range(1, len(heads))):
        raise FormatError("the HEAD column of this sentence has a cycle.", file, tree.line)
    lifted = make_projective(heads)
    left: list[list[Part]] = [[] for _ in heads]
    right: list[list[Part]] = [[] for _ in heads]
    for index in sorted(range(1, len(heads)), key=lambda index: -len(list(_ancestors(heads, index)))):
        word = tree.words[index - 1]
        name, relation = word.relation.partition(":")[0], _role(word) or "dep"
        if relation == "cc" and heads[index] < index and _has_later_conjunct(tree.words, heads, index):
            relation = "conj"  # UD 1 hangs it on the first conjunct
        # The conjunction before a conjunct goes up with it, to stand between the conjuncts.
        opening = _peel(left[index], -1, "cc".__eq__) if relation == "conj" else []
        built = _project(word, "root" if not heads[index] else relation, left[index], right[index])
        if built.children and name.isalpha() and name.lower() != "root":
            built.label += f"-{name.upper()}"
        (left if index < heads[index] else right)[heads[index]].extend(
            [*(("conj", cc) for _, cc in opening), (relation, built)]
        )
    note = [Tree("ID", word=sentence_id)] if sentence_id else []
    return Tree("", [*_trees(right[0]), *note]), lifted


def _role(word: Word) -> str:
    """The relation as Universal Dependencies names it; empty if we do not know it."""
    role = universal("relations").get(word.relation.partition(":")[0].lower(), "")
    is_small = word.relation == "NMOD" and word.upos in ("DET", "ADJ", "NUM", "NOUN", "PROPN")
    return "amod" if is_small else role


def _has_later_conjunct(words: list[Word], heads: list[int], index: int) -> bool:
    later = zip(words[index:], heads[index + 1 :], strict=True)
    return any(head == heads[index] and _role(word) == "conj" for word, head in later)


def _trees(parts: Iterable[Part]) -> list[Tree]:
    return [tree for _, tree in parts]


def _peel(side: list[Part], outward: int, is_outer: Callable[[str], bool]) -> list[Part]:
    """Take from one side of a head its nearest dependent that `is_outer`, with all beyond it."""
    near_first = side[::outward]
    cut = next((place for place, (relation, _) in enumerate(near_first) if is_outer(relation)), len(side))
    side[:] = near_first[:cut][::outward]
    return near_first[cut:][::outward]


def _project(word: Word, relation: str, left: list[Part], right: list[Part]) -> Tree:
    tree = Tree(word.tag, word=word.form)
    if relation == "cop" and word.upos in ("AUX", "VERB"):
        return Tree("VP", [*_trees(left), tree, *_trees(right)])
    if not left and not right and (relation in _UNPROJECTED or word.upos in ("PUNCT", "PART", "CCONJ", "SCONJ", "ADP")):
        return tree
    verbal = word.upos in ("VERB", "AUX")
    label = _PHRASES.get(word.upos, "NP")
    if word.upos in ("CCONJ", "SCONJ"):
        label = "S" if relation == "root" else "ADVP"
    layers: list[tuple[str, list[Part], list[Part]]] = []  # from the outermost in

    def layer(name: str, is_outer: Callable[[str], bool]) -> None:
        if any(is_outer(each) for each, _ in (*left, *right)):
            layers.append((name, _peel(left, -1, is_outer), _peel(right, 1, is_outer)))

    clausal = not verbal and any(each in _OF_CLAUSES for each, _ in (*left, *right))
    wide = any(each == "conj" and other.label.startswith(("PP", "SBAR")) for each, other in right)
    if wide:
        layer("", "conj".__eq__)
    layer("SBAR", lambda each: each == "mark" or (verbal and each == "case"))
    if clausal:
        layer("S", lambda each: each not in _OF_PREDICATES and each not in ("punct", "conj"))
    layer("PP", "case".__eq__)
    layer("", "conj".__eq__)
    if verbal:
        before, after = _peel(left, -1, lambda each: each != "aux"), _peel(right, 1, lambda each: each != "aux")
        layers.append(("S", before, after))
    tree = Tree("VP" if verbal else label, [*_trees(left), tree, *_trees(right)])
    for name, before, after in reversed(layers):
        tree = Tree(name or tree.label, [*_trees(before), tree, *_trees(after)])
    return tree


class Converter:
    """Reads one file of dependency trees as brackets, and notes what its user should know."""

    def __init__(self, source: Source, skip: Callable[[Skipped], None] | None) -> None:
        self._source, self._skip = source, skip
        self._lifts: list[int] = []
        self._unknown: dict[str, Counter[str]] = {"tags": Counter(), "relations": Counter()}

    def sentences(self, given: Iterable[Sentence]) -> Iterator[Sentence]:
        for sentence in given:
            try:
                read = read_dependency_tree(sentence)
                tree, lifted = to_phrases(read, sentence.shown, sentence.id)
            except FormatError as error:
                if self._skip is None:
                    raise
                self._skip(Skipped(error, sentence.text))
                continue
            self._lifts += [lifted] if lifted else []
            self._unknown["tags"].update(word.tag for word in read.words if not word.upos)
            self._unknown["relations"].update(word.relation for word in read.words if not _role(word))
            lemmas = "\t".join("" if word.lemma == "_" else word.lemma for word in read.words)
            yield sentence._replace(text=str(tree), id="", lemmas=lemmas, dialect=CONVERTED, lifted=lifted)

    def remarks(self) -> Iterator[tuple[int, str]]:
        """Messages with their levels, once the file is read."""
        shown = self._source.shown
        lifted = f"{plural(sum(self._lifts), 'non-projective arc')} lifted in {plural(len(self._lifts), 'sentence')}"
        yield logging.INFO, f"{shown}: converted from dependencies; {lifted}."
        effects = {"tags": "each heads an NP", "relations": "each is taken for a plain dependent"}
        for what, counts in self._unknown.items():
            if counts:
                listed = ", ".join(f"{name} ({count:,})" for name, count in counts.most_common(10))
                yield (
                    logging.WARNING,
                    f"{shown}: the conversion does not know these {what}, so {effects[what]}: {listed}.",
                )
