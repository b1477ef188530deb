"""From dependency trees to phrases. docs/reading.md describes the conversion."""

from collections.abc import Callable, Iterable, Iterator

from treebank.errors import FormatError
from treebank.formats.dependencies import DependencyTree, Word, blocks, read_block
from treebank.formats.sources import Source
from treebank.formats.splitter import Skipped
from treebank.sentence import Sentence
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


def to_phrases(tree: DependencyTree, file: str) -> tuple[Tree, int]:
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
        relation = word.relation.partition(":")[0]
        # The conjunction before a conjunct goes up with it, to stand between the conjuncts.
        opening = _peel(left[index], -1, "cc".__eq__) if relation == "conj" else []
        built = _project(word, relation, left[index], right[index])
        if built.children and relation.isalpha() and relation != "root":
            built.label += f"-{relation.upper()}"
        (left if index < heads[index] else right)[heads[index]].extend(
            [*(("conj", cc) for _, cc in opening), (relation, built)]
        )
    note = [Tree("ID", word=tree.metadata["sent_id"])] if tree.metadata.get("sent_id") else []
    return Tree("", [*_trees(right[0]), *note]), lifted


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
    label = _PHRASES.get(word.upos, "ADVP" if word.upos in ("CCONJ", "SCONJ") else "NP")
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


def read_converted(
    lines: Iterable[str], source: Source, skip: Callable[[Skipped], None] | None, lifts: list[int]
) -> Iterator[Sentence]:
    """The sentences of a CoNLL-U file as brackets. `lifts` gets the number of lifted arcs of each that has any."""
    sentences = (entry for entry in blocks(lines) if not all(text.lstrip().startswith("#") for text in entry[1]))
    for number, (line, block) in enumerate(sentences, 1):
        try:
            tree, lifted = to_phrases(read_block(line, block, source.shown), source.shown)
        except FormatError as error:
            if skip is None:
                raise
            skip(Skipped(error, "\n".join(block)))
            continue
        lifts.extend([lifted] if lifted else [])
        yield Sentence(source.name, number, line, 1, str(tree), source.shown)
