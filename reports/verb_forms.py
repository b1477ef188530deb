"""In a flat clause the head is now a finite verb and now a participle, and a dependent may keep a side for each."""

from collections import defaultdict
from math import sqrt

from reports.orders import Attachment, Order, Orders
from treebank.tagsets.schemes import Scheme

CLEAR, SURE = 0.2, 3.3  # by how much two shares must differ, and by how many standard errors
LEAST = 20  # cases beside each kind of head
MOST_UNKNOWN = 0.1  # of the cases, those whose head has a form that the scheme does not tell
NAMED = 3  # tags, in the name of a group


def by_verb_form(order: Order, orders: Orders, scheme: Scheme) -> list[Order]:
    """The order beside two kinds of verb if they differ clearly, else the order itself.

    The kinds are finite and non-finite. Where the scheme does not tell them, they are two groups of tags.
    """
    category, _, dependent = order.kind
    kinds = {kind for kind, _ in orders.by_verb if (kind.category, kind.dependent) == (category, dependent)}
    forms: dict[str, list[Attachment]] = defaultdict(list)
    for kind in sorted(kinds):
        forms[scheme.verb_form(kind.family)].append(kind)
    if _pooled(order, orders, forms[""]).total <= MOST_UNKNOWN * order.total:
        pairs = [[_pooled(order, orders, forms[form], form) for form in ("finite", "non-finite")]]
    else:
        pairs = _cuts(order, orders, sorted(kinds))
    clear = [pair for pair in pairs if _differ_clearly(*pair) and _is_whole(order, pair)]
    return max(clear, key=lambda pair: _distance(*pair), default=[order])


def _pooled(order: Order, orders: Orders, kinds: list[Attachment], name: str = "") -> Order:
    """Without a name, the group is called by its commonest tags."""
    totals = {kind: orders.by_verb[kind, True] + orders.by_verb[kind, False] for kind in kinds}
    tags = [kind.family for kind in sorted(kinds, key=totals.__getitem__, reverse=True)]
    name = name or ", ".join(tags[:NAMED]) + (", …" if len(tags) > NAMED else "")
    examples = {}
    for side in (True, False):
        if found := [orders.examples[kind, side] for kind in kinds if orders.by_verb[kind, side]]:
            examples[side] = min(found, key=lambda example: example[0])[1]
    before = sum(orders.by_verb[kind, True] for kind in kinds)
    return Order(order.kind, before, sum(totals.values()), examples, name)


def _cuts(order: Order, orders: Orders, kinds: list[Attachment]) -> list[list[Order]]:
    """Each way to part the tags into those that the dependent follows more often and the rest.

    A rare tag would fall on either side by chance and make the groups look apart, so it is left out.
    """
    alone = {kind: _pooled(order, orders, [kind]) for kind in kinds}
    ranked = sorted((kind for kind in kinds if alone[kind].total >= LEAST), key=lambda kind: alone[kind].share)
    return [[_pooled(order, orders, part) for part in (ranked[:at], ranked[at:])] for at in range(1, len(ranked))]


def _is_whole(order: Order, pair: list[Order]) -> bool:
    """Whether the two leave out few enough cases to stand for the order."""
    return sum(each.total for each in pair) >= (1 - 2 * MOST_UNKNOWN) * order.total


def _differ_clearly(one: Order, other: Order) -> bool:
    if min(one.total, other.total) < LEAST:
        return False
    return abs(one.share - other.share) >= CLEAR and _distance(one, other) >= SURE


def _distance(one: Order, other: Order) -> float:
    """Between two unequal shares, in standard errors."""
    share = (one.before + other.before) / (one.total + other.total)
    return abs(one.share - other.share) / sqrt(share * (1 - share) * (1 / one.total + 1 / other.total))
