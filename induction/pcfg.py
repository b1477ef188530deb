"""The CFG with probabilities, in the text form that `nltk.PCFG.fromstring` reads."""

import re
from collections.abc import Iterator

from induction.grammar import Grammar
from treebank.errors import EnrichError


def nonterminal(category: str) -> str:
    """A category as NLTK can spell it: any other character becomes its code point in angle brackets.

    >>> nonterminal("NP-SBJ"), nonterminal("PP;*"), nonterminal("-X-")
    ('NP-SBJ', 'PP<3B><2A>', '/-X-')
    """
    name = re.sub(r"[^\w-]", lambda match: f"<{ord(match[0]):X}>", category)
    return name if re.match(r"\w", name) else f"/{name}"


def terminal(category: str) -> str:
    """
    >>> print(terminal("PRP$"), terminal("''"))
    'PRP$' "''"
    """
    if "'" not in category:
        return f"'{category}'"
    return '"' + category.replace('"', "<22>") + '"'


def pcfg_lines(grammar: Grammar) -> Iterator[str]:
    """Productions with tags as terminals. A category that also stands on words rewrites to its own tag."""
    if not grammar.roots:
        raise EnrichError("this grammar has no trees behind it, so there is no CFG to export.")

    def symbol(category: str) -> str:
        return nonterminal(category) if category in grammar.categories else terminal(category)

    def productions(lhs: str, counts: dict[str, int]) -> Iterator[str]:
        total = sum(counts.values())
        return (f"{lhs} -> {rhs} [{count / total:.15f}]" for rhs, count in counts.items() if count)

    start = "START"
    while start in grammar.categories:
        start += "_"
    yield from productions(start, {symbol(root): count for root, count in grammar.roots.items()})
    for name, category in grammar.categories.items():
        counts = {" ".join(map(symbol, rhs)): count for rhs, count in category.rules.items()}
        yield from productions(nonterminal(name), counts | {terminal(name): grammar.tags.get(name, 0)})
