"""Properties as users type them: `P < NP`, `unique(DT)`."""

import re

from induction.grammar import Property, Rule
from solvers.base import Verdict
from solvers.registry import SOLVERS
from treebank.tagsets.granularity import Granularity

_SIGNS = {"=>": "⇒", "+-": "±", "~>": "↝", "<": "≺", " x ": " ⊗ "}


def in_notation(text: str) -> str:
    """
    >>> in_notation("P<NP"), in_notation(" A  x B")
    ('P ≺ NP', 'A ⊗ B')
    """
    text = " ".join(text.split())
    for typed, sign in _SIGNS.items():
        text = text.replace(typed, sign)
    return re.sub(r" ?([⇒±↝≺⊗]) ?", r" \1 ", text)


def read_property(text: str) -> Property | None:
    """A property that needs no grammar to be judged, for any category; else None."""
    for solver in SOLVERS.values():
        pattern = re.escape(solver.notation).replace(r"\{a\}", r"(?P<a>\S+)").replace(r"\{b\}", r"(?P<b>\S+)")
        found = re.fullmatch(pattern, in_notation(text))
        if found and solver.operands and not solver.needs_heads:
            return solver.checked(Property("", solver.name, **found.groupdict()))  # type: ignore[arg-type]
    return None


def answers_to(label: str, name: str, granularity: Granularity) -> bool:
    """Whether a label is what a user means by `name`: its category, or the label with or without further functions.

    >>> [answers_to(label, "NP-OB1", Granularity()) for label in ("NP-OB1-LFD", "NP-OB12", "NP")]
    [True, False, False]
    """
    further = label.startswith(name) and label[len(name) : len(name) + 1] in ("", "-", "=")
    return further or name in (granularity.category(label), granularity.scheme.category(label))


def judge_labels(prop: Property, children: list[str], granularity: Granularity) -> Verdict:
    """Each child counts as the operand that it answers to, the more specific first. `A|B` stands for either."""
    operands = sorted(filter(None, (prop.a, prop.b)), key=len, reverse=True)
    seen = []
    for child in children:
        fitting = (each for each in operands if any(answers_to(child, name, granularity) for name in each.split("|")))
        seen.append(next(fitting, ""))
    return SOLVERS[prop.type].solve(prop, Rule("", tuple(seen)))
