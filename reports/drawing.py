"""Trees drawn as nested HTML, which leaves shaping and direction to the browser, and as terminal text."""

from collections.abc import Mapping, Sequence
from functools import cache
from html import escape
from importlib.resources import files

from treebank.nodes import WORD, Node
from treebank.phrases import find_parents, pass_over, tagged_words
from treebank.scripts import is_right_to_left


@cache
def asset(name: str) -> str:
    return (files("reports") / "web" / name).read_text(encoding="utf-8")


def subtree_end(nodes: Sequence[Node], place: int) -> tuple[int, int]:
    """The index after a node's subtree, and how many branches above it end there too."""
    walk = ((index, nodes[index]) for index in range(place + 1, len(nodes)))
    beyond = pass_over(nodes[place], walk)
    return next(walk, (len(nodes),))[0], beyond


def tree_html(nodes: Sequence[Node], marks: Mapping[int, str] | None = None, root: int = 0, depth: int = 200) -> str:
    """The subtree at `root`. `marks` gives nodes a class; below `depth` levels only the words are shown."""
    parts: list[str] = []
    place, (end, _) = root, subtree_end(nodes, root)
    level = 0
    while place < end:
        node = nodes[place]
        mark = f' class="{marks[place]}"' if marks and place in marks else ""
        label = escape(node.label).replace("+", "<wbr>+") or "·"
        parts.append(f'<li{mark}><b dir="ltr">{label}</b>')
        if node.word is None and level < depth:
            parts.append("<ul>")
            level += 1
            place += 1
            continue
        after, closes = subtree_end(nodes, place)
        words = [each.word or "" for each in nodes[place:after] if each.kind == WORD]
        kind = "folded" if node.word is None else "word" if words else "empty"
        parts.append(f'<i class="{kind}" dir="auto">{escape(" ".join(words) or node.word or "∅")}</i></li>')
        parts.append("</ul></li>" * min(closes, level))
        place, level = after, level - closes
    direction = "rtl" if is_right_to_left(" ".join(node.word or "" for _, node in tagged_words(nodes))) else "ltr"
    return f'<div class="enrich-tree" dir="{direction}"><ul>{"".join(parts)}</ul></div>'


def with_style(html: str) -> str:
    """For a notebook cell, which has no stylesheet of ours."""
    return f"<style>{asset('tree.css')}</style>{html}"


def tree_text(nodes: Sequence[Node]) -> str:
    """
    >>> from treebank.nodes import read_nodes
    >>> print(tree_text(read_nodes("(NP (ADJP (JJ hot)) (NN tea))")))
    NP
    ├─ ADJP
    │  └─ JJ hot
    └─ NN tea
    """
    parents = find_parents(nodes)
    last_child = {parent: place for place, parent in enumerate(parents)}
    indents = {0: ""}
    lines = []
    for place, (node, parent) in enumerate(zip(nodes, parents, strict=True)):
        branch = ""
        if place:
            last = last_child[parent] == place
            branch = indents[parent] + ("└─ " if last else "├─ ")
            indents[place] = indents[parent] + ("   " if last else "│  ")
        lines.append(f"{branch}{node.label} {node.word or ''}".rstrip(" "))
    return "\n".join(lines)
