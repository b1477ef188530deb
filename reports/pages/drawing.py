"""Trees drawn as nested HTML, which leaves shaping and direction to the browser, and as terminal text."""

from collections.abc import Iterable
from functools import cache
from html import escape
from importlib.resources import files
from typing import NamedTuple

from treebank.scripts import is_right_to_left
from treebank.tree import Tree


class DrawnHit(NamedTuple):
    where: str
    left: str
    text: str
    right: str
    tree: str  # HTML


@cache
def asset(name: str) -> str:
    return (files("reports.pages") / "web" / name).read_text(encoding="utf-8")


def drawn_label(label: str) -> str:
    """Without the lemma and the features that SPMRL writes into it."""
    return label.partition("##")[0] or label


def tree_html(tree: Tree, marks: Iterable[tuple[Tree, str]] = (), root: Tree | None = None, depth: int = 200) -> str:
    """The subtree at `root`. `marks` gives nodes a class; below `depth` levels only the words are shown.

    A marked node is always shown with its children, however deep.
    """
    classes = {id(node): f' class="{mark}"' for node, mark in marks}
    overt = {id(node) for node in tree._overt()}
    opened = set(classes)
    for each in reversed(list(tree.subtrees())) if classes else ():
        if any(id(child) in opened for child in each.children):
            opened.add(id(each))
    parts: list[str] = []
    pending: list[tuple[Tree | None, int]] = [(root or tree, 0)]  # None ends a list of children
    while pending:
        node, level = pending.pop()
        if node is None:
            parts.append("</ul></li>")
            continue
        label = escape(drawn_label(node.label)).replace("+", "<wbr>+") or "·"
        parts.append(f'<li{classes.get(id(node), "")}><b dir="ltr">{label}</b>')
        if node._is_branch and (level < depth or id(node) in opened):
            parts.append("<ul>")
            pending.append((None, level))
            pending.extend((child, level + 1) for child in reversed(node.children))
            continue
        words = [each._text for each in node.subtrees() if id(each) in overt]
        kind = "folded" if node._is_branch else "word" if words else "empty"
        parts.append(f'<i class="{kind}" dir="auto">{escape(" ".join(words) or node._text or "∅")}</i></li>')
    direction = "rtl" if is_right_to_left(" ".join(tree.leaves())) else "ltr"
    return f'<div class="enrich-tree" dir="{direction}"><ul>{"".join(parts)}</ul></div>'


def with_style(html: str) -> str:
    """For a notebook cell, which has no stylesheet of ours."""
    return f"<style>{asset('tree.css')}</style>{html}"


def tree_text(tree: Tree) -> str:
    """
    >>> from enrich import Tree
    >>> print(tree_text(Tree.parse("(NP (ADJP (JJ hot)) (NN tea))")))
    NP
    ├─ ADJP
    │  └─ JJ hot
    └─ NN tea
    """
    lines = []
    pending = [(tree, "", "")]  # a node, what stands before it, and what stands before its children
    while pending:
        node, branch, indent = pending.pop()
        text, children = ("", node.children) if node._is_branch else (node._text, [])
        lines.append(f"{branch}{drawn_label(node.label)} {text}".rstrip(" "))
        pending.extend((child, f"{indent}└─ ", f"{indent}   ") for child in children[-1:])
        pending.extend((child, f"{indent}├─ ", f"{indent}│  ") for child in reversed(children[:-1]))
    return "\n".join(lines)
