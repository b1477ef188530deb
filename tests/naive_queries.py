"""Queries by their definitions, one node at a time, with no thought for speed."""


class Node:
    def __init__(self, label, mother, every):
        self.label, self.mother, self.children, self.every, self.place = label, mother, [], every, len(every)
        every.append(self)
        if mother:
            mother.children.append(self)

    def ancestors(self):
        return [self.mother, *self.mother.ancestors()] if self.mother else []

    def leaves(self):
        return [leaf for child in self.children for leaf in child.leaves()] or [self]

    def edges(self):
        leaves = self.every[0].leaves()
        return leaves.index(self.leaves()[0]), leaves.index(self.leaves()[-1]) + 1

    def rank(self):
        return self.mother.children.index(self)


def nodes_of(tree, mother=None, every=None):
    node = Node(tree.label, mother, [] if every is None else every)
    if tree.word:
        Node(tree.word, node, node.every)
    for child in tree.children:
        nodes_of(child, node, node.every)
    return node.every


def chain(step, through=lambda _: True):
    def holds(a, b):
        return any(step(a, c) and (c is b or (through(c) and holds(c, b))) for c in a.every)

    return holds


def sisters(a, b):
    return a is not b and a.mother is not None and a.mother is b.mother


_ONE_WAY = {
    ("<", ">"): lambda a, b: b.mother is a,
    ("<<", ">>"): lambda a, b: a in b.ancestors(),
    ("<,", ">,"): lambda a, b: a.children[:1] == [b],
    ("<-", ">-"): lambda a, b: a.children[-1:] == [b],
    ("<2", ">2"): lambda a, b: a.children[1:2] == [b],
    ("<-2", ">-2"): lambda a, b: a.children[-2:-1] == [b],
    ("<:", ">:"): lambda a, b: a.children == [b],
    ("<<,", ">>,"): chain(lambda a, b: a.children[:1] == [b]),
    ("<<-", ">>-"): chain(lambda a, b: a.children[-1:] == [b]),
    ("<<:", ">>:"): chain(lambda a, b: a.children == [b]),
    ("<+(A)", ">+(A)"): chain(lambda a, b: b.mother is a, lambda c: c.label == "A"),
    (".+(!B)", ",+(!B)"): chain(lambda a, b: a.edges()[1] == b.edges()[0], lambda c: c.label != "B"),
    ("$++", "$--"): lambda a, b: sisters(a, b) and a.rank() < b.rank(),
    ("$+", "$-"): lambda a, b: sisters(a, b) and a.rank() + 1 == b.rank(),
    ("..", ",,"): lambda a, b: a.edges()[1] <= b.edges()[0],
    (".", ","): lambda a, b: a.edges()[1] == b.edges()[0],
}
RELATIONS = {
    "$": sisters,
    "==": lambda a, b: a is b,
    "<=": lambda a, b: a is b or b.mother is a,
    ":": lambda a, b: True,
    "<<<": lambda a, b: a is not b and b in a.leaves(),
    "<<<-1": lambda a, b: a is not b and b is a.leaves()[-1],
}
for (forward, backward), holds in _ONE_WAY.items():
    RELATIONS |= {forward: holds, backward: lambda a, b, holds=holds: holds(b, a)}
DESCRIPTIONS = {
    "__": lambda node, top: True,
    "A": lambda node, top: node.label == "A",
    "!A": lambda node, top: node.label != "A",
    "@B": lambda node, top: node.label in ("B", "B-1"),
    "A|x": lambda node, top: node.label in ("A", "x"),
    "/^[Cy]/": lambda node, top: node.label in ("C", "y"),
    "=top": lambda node, top: node is top,
    "~top": lambda node, top: node.label == top.label,
}


def spell(part):
    """A part is (relation, description, parts), or (operator, parts)."""
    if len(part) == 3:
        return f"{part[0]} ({part[1]} {' '.join(map(spell, part[2]))})"
    return {"|": "[{} | {}]", "&": "[{} & {}]", "!": "![{} {}]", "?": "?[{} {}]"}[part[0]].format(*map(spell, part[1]))


def satisfies(node, part, top):
    if len(part) == 3:
        relation, description, parts = part
        partners = (b for b in node.every if DESCRIPTIONS[description](b, top) and RELATIONS[relation](node, b))
        return any(all(satisfies(b, each, top) for each in parts) for b in partners)
    one, other = (satisfies(node, each, top) for each in part[1])
    return {"|": one or other, "&": one and other, "!": not (one and other), "?": True}[part[0]]
