"""Write a changed tree as its file would have it.

What stands where it stood keeps its white space, even beside a longer label, so that a diff shows only the change.
What is new or has moved is laid out in the file's style, and the lines below it shift along.
"""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple, Self

from treebank.editing.nodes import TAB, Node, as_token, indent_of
from treebank.errors import EnrichError

_SAMPLE = 200_000  # characters
_LINE_END = re.compile(r"\r\n|\r|\n")
_INDENTED = re.compile(r"\n([ \t]+)\(")
_SISTERS = re.compile(r"\)[ \t]*\(")
_LINES_TO_TELL = 100  # without sisters on one line
_AFTER_LABEL = re.compile(r"(?<![^\r\n])([^\r\n]*)\([^\s()]+[ \t]*(?:\r\n|\r|\n)([ \t]*)\(")


@dataclass(frozen=True)
class Style:
    """Without `indented`, a tree is one line. With it, children stand `step` columns in, as in the Penn Treebank;
    or if that is 0, below the first of them, as CorpusSearch has them. Unless `runs_on`, sisters share no line."""

    indented: bool = False
    step: int = 0
    tabs: bool = False
    line_end: str = "\n"
    runs_on: bool = True

    @classmethod
    def of(cls, text: str) -> Self:
        r"""
        >>> Style.of("(S\n  (NP a)\n  (VP b))").step, Style.of("(S (NP a)\r\n\t(VP b))")
        (2, Style(indented=True, step=0, tabs=True, line_end='\r\n', runs_on=True))
        """
        sample = text[:_SAMPLE]
        indents = _INDENTED.findall(sample.replace("\r", "\n"))
        after_labels = _AFTER_LABEL.findall(sample) if indents else []
        steps = Counter(_width(inner) - _width(outer) for outer, inner in after_labels)
        is_stepped = steps.total() > len(indents) / 10
        line_end = _LINE_END.search(sample)
        return cls(
            indented=bool(indents),
            step=max(1, steps.most_common(1)[0][0]) if is_stepped else 0,
            tabs=any("\t" in indent for indent in indents),
            line_end=line_end[0] if line_end else "\n",
            runs_on=len(indents) < _LINES_TO_TELL * (1 + len(_SISTERS.findall(sample))),
        )

    def new_line(self, indent: int) -> str:
        tabs, spaces = divmod(max(0, indent), TAB) if self.tabs else (0, max(0, indent))
        return self.line_end + "\t" * tabs + " " * spaces


def _width(indent: str) -> int:
    return len(indent.expandtabs(TAB))


@dataclass(slots=True)
class _Open:
    """A bracket that is being written. `shift` is how far its lines have moved, and `indent` that of its children."""

    node: Node
    column: int
    shift: int
    indent: int | None
    done: int = 0


class _Gap(NamedTuple):
    text: str
    is_kept: bool


def write_tree(top: Node, style: Style, column: int = 0) -> str:
    """`column` is where the tree starts."""
    if top.is_bare:
        raise EnrichError(f"only the word {top.label!r} would be left of the tree")
    if not style.indented and (line := _on_one_line(top)):
        return line
    parts: list[str] = []
    opened: list[_Open] = []

    def write(text: str) -> None:
        nonlocal column
        indent = indent_of(text)
        column = column + len(text) if indent is None else indent
        parts.append(text)

    def begin(node: Node, shift: int) -> None:
        written = node.written
        if not node.is_bare:
            indent = written.indent + shift if written and written.indent is not None else None
            opened.append(_Open(node, column, shift, indent))
            write("(" + (written.inner_gap if written and node.label else ""))
        write(written.spelling if written and written.label == node.label else as_token(node.label))

    begin(top, column - top.written.column if top.written else 0)
    while opened:
        bracket = opened[-1]
        node = bracket.node
        if bracket.done == len(node.children):
            write(_shifted(node.written.closing_gap, bracket.shift, style) + ")" if node.written else ")")
            opened.pop()
            continue
        child = node.children[bracket.done]
        if child.is_bare and not node.label and not bracket.done:
            raise EnrichError(f"the word {child.label!r} would be read as the label of the bracket around it")
        gap = _gap(bracket, child, style)
        write(gap.text)
        if not bracket.done and bracket.indent is None and not style.step:
            bracket.indent = column
        bracket.done += 1
        begin(child, bracket.shift if gap.is_kept or not child.written else column - child.written.column)
    return "".join(parts)


def _on_one_line(top: Node) -> str | None:
    """The same without counting columns, which is much quicker. None for a tree that needs more care."""
    parts: list[str] = []
    pending: list[Node | str] = [top]  # a text closes a bracket
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            parts.append(node)
            continue
        written, parent, is_bare = node.written, node.parent, node.is_word and not node.children
        if parent and node is not top:
            is_first = parent.children[0] is node
            if is_bare and is_first and not parent.label:
                return None
            stays = written and written.parent is parent and written.is_first == is_first
            parts.append(written.gap if written and stays and (written.gap or not is_bare) else " ")
        if not is_bare:
            parts.append("(" + written.inner_gap if written and node.label else "(")
            pending.append(written.closing_gap + ")" if written else ")")
            pending += node.children[::-1]
        parts.append(written.spelling if written and written.label == node.label else as_token(node.label))
    line = "".join(parts)
    return line if indent_of(line) is None else None


def _shifted(gap: str, shift: int, style: Style) -> str:
    indent = indent_of(gap) if shift else None
    return gap if indent is None else style.new_line(indent + shift)


def _runs_on_after_new_phrase(bracket: _Open, child: Node) -> bool:
    if not bracket.done or child.is_bare or not child.written or indent_of(child.written.gap) is not None:
        return False
    before = bracket.node.children[bracket.done - 1]
    is_new = before.written is None or before.written.parent is not bracket.node
    return is_new and not (before.is_tag or before.is_bare)


def _gap(bracket: _Open, child: Node, style: Style) -> _Gap:
    """The white space before a child."""
    parent, is_first, written = bracket.node, not bracket.done, child.written
    stays = written and written.parent is parent and written.is_first == is_first
    if written and stays and not (style.indented and _runs_on_after_new_phrase(bracket, child)):
        needs_space = child.is_bare and not written.gap
        return _Gap(" " if needs_space else _shifted(written.gap, bracket.shift, style), True)
    if stays:
        return _own_line(bracket, style)
    if child.is_bare or not style.indented or (is_first and not parent.label and not parent.written):
        return _Gap(" ", False)
    if is_first and parent.written and not (style.step and not child.is_tag and parent.label):
        return _Gap(_shifted(parent.written.first_gap, bracket.shift, style), False)
    has_lines = parent.written is not None and parent.written.indent is not None
    is_flat = not has_lines and all(each.is_tag or each.is_bare for each in parent.children)
    is_flat &= style.runs_on
    ran_on = not has_lines and written is not None and not written.is_first and indent_of(written.gap) is None
    if is_flat or (ran_on and not is_first) or (is_first and (child.is_tag or not style.step)):
        return _Gap(" ", False)
    return _own_line(bracket, style)


def _own_line(bracket: _Open, style: Style) -> _Gap:
    return _Gap(style.new_line(bracket.column + style.step if bracket.indent is None else bracket.indent), False)
