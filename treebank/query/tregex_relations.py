"""Tregex's signs for relations."""

import re
from collections.abc import Callable

from treebank.query import relations as r
from treebank.query.descriptions import Description
from treebank.query.matcher import Matcher

Maker = Callable[[Matcher], r.Relation]
_RELATIONS: dict[str, r.Relation] = {
    "<": r.children,
    ">": r.mother,
    "<<": r.descendants,
    ">>": r.ancestors,
    "<,": r.child_number(1),
    ">,": r.mother_of_number(1),
    "<-": r.child_number(-1),
    ">-": r.mother_of_number(-1),
    "<:": r.only_child,
    ">:": r.mother_of_only,
    "<<,": r.leftmost_descendants,
    ">>,": r.ancestors_of_leftmost,
    "<<-": r.rightmost_descendants,
    ">>-": r.ancestors_of_rightmost,
    "<<:": r.repeated(r.only_child),
    ">>:": r.repeated(r.mother_of_only),
    "<<<": r.leaves,
    "$": r.sisters,
    "$++": r.later_sisters,
    "$--": r.earlier_sisters,
    "$+": r.next_sister,
    "$-": r.previous_sister,
    "..": r.later,
    ",,": r.earlier,
    ".": r.right_after,
    ",": r.right_before,
    "==": r.itself,
    "<=": r.itself_or_child,
    ":": r.same_sentence,
}
_ALIASES = {"$..": "$++", "$,,": "$--", "$.": "$+", "$,": "$-", "<`": "<-", ">`": ">-", "<<`": "<<-", ">>`": ">>-"}
_NUMBERED = {"<": r.child_number, ">": r.mother_of_number, "<<<": r.leaf_number}
_SIGNS = sorted([*_RELATIONS, *_ALIASES, "<#", ">#", "<<#", ">>#", "<..."], key=len, reverse=True)
SIGN = "|".join(map(re.escape, _SIGNS))


def plain(sign: str) -> Maker:
    if not sign.endswith("#"):
        return lambda _: _RELATIONS[_ALIASES.get(sign, sign)]
    step = r.given_child if sign.startswith("<") else r.mother_of_given

    def by_heads(matcher: Matcher) -> r.Relation:
        once = step(matcher.annotation.heads(matcher.nodes))
        return once if len(sign) == 2 else r.repeated(once)

    return by_heads


def numbered(sign: str, number: int) -> Maker:
    return lambda _: _NUMBERED[sign](number)


def chained(sign: str, through: Description) -> Maker:
    return lambda matcher: r.repeated(_RELATIONS[sign], matcher.mask[through])
