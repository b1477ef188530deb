"""Find a file's dialect from how its first trees use their brackets."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice
from operator import attrgetter

from treebank.formats.brackets import read_brackets
from treebank.sentence import Sentence
from treebank.tagsets.dialects import Dialect
from treebank.tagsets.labels import is_note
from treebank.tagsets.lemmas import has_dashed_lemmas
from treebank.tree import Tree

SAMPLE = 40  # trees
LEAST_TREES = 5  # to take a label that we do not know for a note
LEAST_WORDS = 10  # the same, for one inside words
_HISTORICAL = re.compile(r"\((?:IP-(?:MAT|SUB|INF|IMP|SMC|PPL)|C\s+0\)|[\w-]+\s+\*(?:T|ICH|pro|con|exp|arb)\*)")
_AFTER_TEXT = re.compile(r"\([^\s()]++\s++[^()]++\(([^\s()]++)")
_NAMES_OF_NOTES = ("META", "COMMENT", "INFO", "HEADER")


def with_dialect(sentences: Iterable[Sentence], of_run: bool = False) -> Iterator[Sentence]:
    """Each file gets the dialect of its first trees, unless it has one.

    The tables of a run number phrases as they were read then, so there only lemmas, which move none, are looked for.
    """
    for _, own in groupby(sentences, attrgetter("file")):
        first = list(islice(own, SAMPLE))
        every = chain(first, own)  # noqa: B031
        found = Dialect() if first[0].dialect else find_dialect([sentence.text for sentence in first])
        name = Dialect(dashed=found.dashed).name if of_run else found.name
        yield from (sentence._replace(dialect=name) for sentence in every) if name else every


def find_dialect(trees: Sequence[str]) -> Dialect:
    """
    >>> find_dialect(["( (META (URL a.is)) (IP-MAT (so fer (lemma fara)) (P 0)))"]).name
    'bare-empties glossed note:META'
    """
    sample = " ".join(text[:2_000] for text in trees)
    bare_empties = "-NONE-" not in sample and bool(_HISTORICAL.search(sample))
    return Dialect(has_dashed_lemmas(sample), bare_empties, _is_glossed(sample[:3_000]), _notes(trees))


def _is_glossed(sample: str) -> bool:
    """Whether words have brackets inside: `(lemma …)`, or others with a label that stands nowhere else."""
    inside = Counter(_AFTER_TEXT.findall(sample))
    if "(ORTHO " in sample or any(label.lower() == "lemma" for label in inside):
        return True
    return any(LEAST_WORDS <= count == sample.count(f"({label} ") for label, count in inside.items())


def _notes(texts: Sequence[str]) -> tuple[str, ...]:
    """Labels that stand beside most trees, over a flat list of entries whose labels the trees themselves never have.

    So Greynir's `META` is a note, and the `META` around a stage direction is a phrase.
    """
    if not any(_beside_tree(read_brackets(text, Tree)[0]) for text in texts[:2]):
        return ()
    trees = [read_brackets(text, Tree)[0] for text in texts]
    beside: dict[str, list[Tree]] = {}
    for tree in trees:
        for node in _beside_tree(tree):
            beside.setdefault(node.label, []).append(node)
    everywhere = Counter(node.label for tree in trees for node in tree.subtrees())
    notes = []
    for label, nodes in beside.items():
        entries = Counter(entry.label for node in nodes for entry in node.children)
        is_apart = all(everywhere[entry] == count for entry, count in entries.items())
        is_regular = len(nodes) >= LEAST_TREES and len(entries) > 1 and min(entries.values()) == len(nodes)
        if 2 * len(nodes) > len(trees) and is_apart and (is_regular or label in _NAMES_OF_NOTES):
            notes.append(label)
    return tuple(notes)


def _beside_tree(tree: Tree) -> list[Tree]:
    """The flat brackets under the wrapper that have a sister which is not flat."""
    roots = [root for root in tree._roots() if root.children and not is_note(root.label)]
    flat = [root for root in roots if not any(child.children for child in root.children)]
    if len(roots) > 1 and len(flat) == len(roots):
        return [root for root in flat if root.label in _NAMES_OF_NOTES]
    return flat if len(flat) < len(roots) else []
