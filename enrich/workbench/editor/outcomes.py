"""What steps make of sentences, of either kind of tree."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from enrich.workbench.editor.steps import Step, Trees
from treebank.editing.nodes import Node, read_nodes
from treebank.editing.word_edits import WordEdit, edit_words
from treebank.errors import EnrichError
from treebank.formats.conllu_scanner import read_words
from treebank.sentence import Sentence


class Outcome(NamedTuple):
    """The sentences as the steps leave them, what each step did, and what the user should check.

    `touched` is the row that shows the last step. Dependency trees have neither that nor `trees`.
    """

    sentences: list[Sentence]
    said: list[str]
    notes: list[str]
    trees: Trees | None = None
    touched: int | None = None


def _parsed(sentence: Sentence) -> Node:
    return read_nodes(sentence.text).top


def outcome_of(
    covered: Sequence[Sentence], steps: Sequence[Step], build: Callable[[Sentence], Node] = _parsed
) -> Outcome:
    """`covered` are a sentence and those that the steps join to it."""
    first, *joined = covered
    if first.has_dependencies:
        return _edit_words(first, steps)
    trees = Trees(build(first), first.dialect, lambda: build(joined.pop(0)))
    said = [trees.take(step) for step in steps]
    sentences = [first._replace(text=str(top)) for top in trees.tops]
    return Outcome(sentences, said, [], trees, trees.row_of(trees.touched))


def _edit_words(sentence: Sentence, steps: Sequence[Step]) -> Outcome:
    """A step is `{"do": "words", "edits": ["word 3 head 2 relation obj"]}`. Its edits are made together."""
    forms = read_words([sentence]).cells["FORM"].tolist() if steps else []
    said, notes = [], []
    for step in steps:
        if step.get("do") != "words" or not isinstance(step.get("edits"), list) or not step["edits"]:
            raise EnrichError("in a dependency tree, a step changes heads, relations and tags.")
        edits = [WordEdit.read(str(text)) for text in step["edits"]]
        edited = edit_words(sentence, edits)
        sentence = sentence._replace(text=edited.text)
        said.append(". ".join(f"word {edit.word} ({forms[edit.word - 1]}): {edit.wording(forms)}" for edit in edits))
        notes += [f"Check DEPS of word {word}: {reason}." for word, reason in edited.stale.items()]
    return Outcome([sentence], said, list(dict.fromkeys(notes)))
