"""Properties as users type them: `P < NP`, `unique(DT)`."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase

from induction.grammar import Property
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
        if solver.needs_heads or not solver.operands:
            continue
        pattern = re.escape(solver.notation).replace(r"\{a\}", r"(?P<a>\S+)").replace(r"\{b\}", r"(?P<b>\S+)")
        found = re.fullmatch(pattern, in_notation(text))
        if found:
            return solver.checked(Property("", solver.name, **found.groupdict()))  # type: ignore[arg-type]
    return None


def answers_to(label: str, name: str, granularity: Granularity) -> bool:
    """Whether a label has the category `name`, at any granularity. `*` is a wildcard, and `A|B` is either.

    >>> [answers_to("NP-OB1-LFD", name, Granularity()) for name in ("NP", "NP-OB1", "NP-OB1*", "PP|NP")]
    [True, False, True, True]
    """
    scheme = granularity.scheme
    own = label, granularity.category(label), scheme.category(label), scheme.with_function(label)
    return any(each in own or ("*" in each and fnmatchcase(label, each)) for each in name.split("|"))


def as_operands(prop: Property, labels: Iterable[str], granularity: Granularity) -> dict[str, str]:
    """The operand that each label answers to, the more specific first; else the empty string."""
    operands = sorted(filter(None, (prop.a, prop.b)), key=len, reverse=True)
    return {label: next((each for each in operands if answers_to(label, each, granularity)), "") for label in labels}
