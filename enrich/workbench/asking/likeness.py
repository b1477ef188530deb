"""Write the pattern that finds the like of some nodes: in Tregex for phrases, and in Grew for dependencies.

The nodes that lie between the picked ones are part of the pattern.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from treebank.dependency_table import DependencyTable
from treebank.errors import EnrichError
from treebank.query.descriptions import basic_category
from treebank.table import Kind, NodeTable
from treebank.words import Words

Picked = Mapping[int, bool]  # for each node, whether its word counts too
_PLAIN = re.compile(r"[^\W_][\w-]*|-[A-Z]+-")


def pattern_like(table: NodeTable, picked: Picked) -> str:
    if isinstance(table, DependencyTable):
        return _grew(table.columns, picked)
    return _Tregex(table, picked).pattern()


def _joined(parents: Sequence[int], picked: Collection[int], first: int) -> tuple[int, set[int]]:
    """The lowest node that is above or among the picked ones, and all nodes on the ways down to them."""
    if not picked or not all(first <= node < len(parents) for node in picked):
        raise EnrichError("this sentence has changed. Open it again.")
    chains = []
    for node in picked:
        chains.append([node])
        while parents[chains[-1][-1]] >= 0:
            chains[-1].append(parents[chains[-1][-1]])
    top = next(node for node in chains[0] if all(node in chain for chain in chains))
    return top, {node for chain in chains for node in chain[: chain.index(top) + 1]}


def _escaped(text: str) -> str:
    return re.sub(r"[\\/.^$*+?()\[\]{}|]", r"\\\g<0>", text)


def literal(text: str) -> str:
    """
    >>> print(*map(literal, ["NN", "PRP$", 'a"b']))
    NN "PRP$" /^a"b$/
    """
    if _PLAIN.fullmatch(text):
        return text
    return f"/^{_escaped(text)}$/" if re.search(r'["\\]|^\s|^$', text) else f'"{text}"'


def _as_matched(label: str) -> str:
    """Tregex reads `\\/` and `\\*` without their backslashes."""
    return re.sub(r"\\([/*])", r"\1", label)


def phrase_like(tag: str) -> str:
    """With any co-index, and with any further function tags.

    >>> print(*map(phrase_like, ["NP", "NP-SBJ"]))
    @NP /^NP-SBJ\\b/
    """
    tag = _as_matched(tag)
    if basic_category(tag) == tag:
        return f"@{literal(tag)}"
    return f"/^{_escaped(tag)}" + (r"\b/" if tag[-1].isalnum() else "/")


class _Tregex:
    def __init__(self, table: NodeTable, picked: Picked) -> None:
        self._table, self._picked = table, picked
        self._parents = table.parent.tolist()
        self._top, self._rows = _joined(self._parents, picked, 0)
        self._names: Counter[str] = Counter()

    def pattern(self) -> str:
        return self._node(self._top)

    def _node(self, row: int, sister: str = "") -> str:
        word, below = self._word(row)
        parts = [self._label(row) + word + self._name(row), *below]
        children = [each for each in sorted(self._rows) if self._parents[each] == row]
        if children:
            parts.append(f"< {self._sisters(children)}")
        if sister:
            parts.append(f"$.. {sister}")
        return " ".join(parts) if len(parts) == 1 or row == self._top else f"({' '.join(parts)})"

    def _sisters(self, rows: list[int]) -> str:
        """In their order. The last is written first, as it stands inside the others' brackets."""
        return self._node(rows[0], self._sisters(rows[1:]) if rows[1:] else "")

    def _label(self, row: int) -> str:
        label, tag = self._table.label.at(row), self._table.tag.at(row)
        if self._table.kind[row] == Kind.WRAPPER or not tag:
            return "_ROOT_" if row == 0 else "__"
        if label.startswith(tag) and (self._table.kind[row] == Kind.PHRASE or label != tag):
            return phrase_like(tag)
        return literal(_as_matched(label))

    def _word(self, row: int) -> tuple[str, list[str]]:
        """A test in braces, for a word that is written with its lemma or with spaces; else a node below the tag."""
        word, form = self._table.word.at(row), self._table.form.at(row)
        if not self._picked.get(row) or not form:
            return "", []
        if word != form or " " in word:
            return f"{{word={literal(form)}}}", []
        if self._table.kind[row] == Kind.EMPTY and (indexed := re.fullmatch(r"(.+)-\d+", word)):
            return "", [f"< /^{_escaped(_as_matched(indexed[1]))}-/"]
        return "", [f"< {literal(_as_matched(word))}"]

    def _name(self, row: int) -> str:
        """So that hits can be counted by it."""
        if row == self._top or self._picked.get(row, True):
            return ""
        name = re.sub("[^a-z]", "", basic_category(self._table.tag.at(row)).lower()) or "x"
        self._names[name] += 1
        return f"={name}{self._names[name] if self._names[name] > 1 else ''}"


def grew_value(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z]+", text) and text != "re"
    return text if is_plain else '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def grew_edge(relation: str) -> str:
    return f"-[{relation if re.fullmatch('[A-Za-z]+(:[A-Za-z]+)*', relation) else grew_value(relation)}]->"


def _grew(words: Words, picked: Picked) -> str:
    heads = [-1, *words.head_id.tolist()]
    top, ids = _joined(heads, picked, 1)
    ordered = [top, *sorted(ids - {top})]
    names = {number: chr(ord("A") + place) if place < 26 else f"N{place}" for place, number in enumerate(ordered)}
    clauses = []
    for number in filter(None, ordered):
        cells = {name: words.cells[name.upper()].at(number - 1) for name in ("upos", "xpos", "lemma", "form")}
        tested = ["upos" if cells["upos"] != "_" else "xpos"]
        tested += ["lemma" if cells["lemma"] != "_" else "form"] if picked.get(number) else []
        tests = [f"{name}={grew_value(cells[name])}" for name in tested if cells[name] != "_" or name == "form"]
        clauses.append(f"{names[number]} [{', '.join(tests)}]")
    for number in ordered[1:]:
        clauses.append(f"{names[heads[number]]} {grew_edge(words.cells['DEPREL'].at(number - 1))} {names[number]}")
    return f"pattern {{ {'; '.join(clauses)} }}"
