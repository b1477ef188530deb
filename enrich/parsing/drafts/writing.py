"""An analysis as the text of a draft, and the names of drafts."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePath

from enrich.parsing.drafts.feeding import Input
from enrich.parsing.drafts.house_style import HouseStyle
from treebank.editing.nodes import Node, as_token, read_nodes
from treebank.formats.sources import Source
from treebank.tree import Tree


def draft_text(tree: Tree, sentence: Input, name: str, style: HouseStyle) -> str:
    """`tree` has a wrapper, and one tree in it."""
    root = read_nodes(str(tree)).top.children[0].copy()
    tags = [node for node in root.walk() if node.is_tag]
    for tag, word in zip(tags, sentence.words, strict=True):
        tag.label = word.tag or tag.label
        form = as_token(word.spelled)
        if style.tokeniser and style.lemmas and not sentence.has_lemmas:
            form = style.lexicon.attach(form, tag.label, style.tokeniser.cuts.mark)
        tag.children = [Node(form, is_word=True)]
        tag.children[0].parent = tag
    for place, sign in sentence.notes if not root.is_tag else ():
        _insert(Node.tagged(*style.notes[sign]), root, tags, place)
    return style.layout.write(root, name)


def _insert(note: Node, root: Node, tags: Sequence[Node], place: int) -> None:
    """Before the word at `place`, as high in the tree as it can stand."""
    if place == len(tags):
        parent, index = root, len(root.children)
    else:
        following = tags[place]
        while following.parent and following.parent is not root and following.place == 0:
            following = following.parent
        parent, index = following.parent or root, following.place
    parent.children.insert(index, note)
    note.parent = parent


def text_names(sources: Sequence[Source]) -> dict[Source, str]:
    """What each text is called in IDs and in the name of its draft. No two are alike, even in capitals."""
    names: dict[Source, str] = {}
    taken = set()
    for source in sources:
        path = PurePath(source.name.removesuffix(".gz"))
        stem = str(path.with_suffix("") if path.suffix[1:].isalpha() else path)
        name = stem = re.sub(r"[\s()/\\,;:*?\"<>|]+", "_", stem).lstrip(".") or "text"
        copies = 1
        while name.upper() in taken:
            copies += 1
            name = f"{stem}_{copies}"
        taken.add(name.upper())
        names[source] = name
    return names


def draft_path(out: Path, name: str, style: HouseStyle) -> Path:
    """`out` is a folder if there is one, or if it is new and has no ending."""
    is_folder = out.is_dir() or not (out.suffix or out.exists())
    return out / f"{name}{style.ending}" if is_folder else out
