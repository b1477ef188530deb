"""What the report's first screen shows a linguist who meets the corpus for the first time."""

from collections import Counter

from induction.grammar import Grammar
from reports.fields import FieldLayout
from reports.findings import Findings
from reports.orders import Attachment, Order, Orders, listed, usual_families
from reports.stats.shifts import shifts
from reports.summaries import RunTables
from reports.verb_forms import by_verb_form
from treebank.tagsets.labels import bare

CATEGORIES, DEPENDENTS, HIGHLIGHTS = 6, 6, 5
MIXED = 0.15  # both orders are common if the rarer has this share
LEAST, UNSURE = 5, 20  # cases, below which an order is not shown, or is faint


class Overview:
    def __init__(self, tables: RunTables, orders: Orders, fields: FieldLayout, grammar: Grammar) -> None:
        self.untried = _untried(grammar)
        self.least, self.unsure = LEAST, UNSURE
        every = [order for order in listed(orders) if order.total >= LEAST]
        by_category: dict[str, list[Order]] = {}
        for order in every:
            by_category.setdefault(order.kind.category, []).append(order)
        ranked = sorted(by_category.items(), key=lambda item: -sum(order.total for order in item[1]))
        scheme = grammar.settings.granularity.scheme
        apart = {order.kind: by_verb_form(order, orders, scheme) for order in every}
        self.main = [
            (name, [each for order in own[:DEPENDENTS] for each in apart[order.kind]])
            for name, own in ranked[:CATEGORIES]
        ]
        self.heads = _usual_heads(orders)
        self.twins = _twins(every, self.heads)
        self.mixed = _mixed([each for own in apart.values() for each in own], self.twins)
        self.has_fields = bool(orders.by_text)
        self.shifts = shifts(orders, fields)[: 2 * HIGHLIGHTS] if self.has_fields else []
        self.findings = Findings(tables, orders, self.heads, scheme, _split(self.twins))


def _usual_heads(orders: Orders) -> dict[str, list[str]]:
    """The head children of the phrases whose orders are shown, the commonest first."""
    families = usual_families(orders)
    counts: dict[str, Counter[str]] = {category: Counter() for category in families}
    for (category, family, head), count in sorted(orders.heads.items()):
        if family == families.get(category):
            counts[category][head] = count
    return {
        category: [head for head, count in own.most_common() if count >= 0.01 * own.total()]
        for category, own in counts.items()
    }


def _twins(every: list[Order], heads: dict[str, list[str]]) -> dict[Attachment, Order]:
    """For a clause's dependent, the same one on the other side in its verb phrase, and the reverse.

    Some schemes attach a subject to the clause when it precedes the verb, and to the verb phrase when it follows.
    Then neither share alone is one of the language.
    """
    by_kind = {order.kind: order for order in every}
    twins: dict[Attachment, Order] = {}
    for upper in every:
        lower = by_kind.get(upper.kind._replace(category="VP"))
        if not lower or heads[upper.kind.category][0] != "VP" or lower.kind in twins:
            continue
        is_telling = min(lower.total, upper.total) >= 0.05 * max(lower.total, upper.total)
        if is_telling and lower.is_mostly_before != upper.is_mostly_before:
            twins[upper.kind], twins[lower.kind] = lower, upper
    return twins


def _split(twins: dict[Attachment, Order]) -> Counter[tuple[str, str]]:
    """By category and child category: the dependents whose side only follows from where they are attached."""
    counts: Counter[tuple[str, str]] = Counter()
    for order in twins.values():
        counts[order.kind.category, bare(order.kind.dependent)] += order.total
    return counts


def _mixed(every: list[Order], twins: dict[Attachment, Order]) -> list[Order]:
    """Where both orders are common. Twins count as one, under the clause."""
    pooled = []
    for order in every:
        twin = twins.get(order.kind)
        if twin is None or order.head:
            pooled.append(order)
        elif twin.kind.category == "VP":
            examples = {each.is_mostly_before: each.examples[each.is_mostly_before] for each in (order, twin)}
            pooled.append(Order(order.kind, order.before + twin.before, order.total + twin.total, examples))
    mixed = [order for order in pooled if order.minority >= MIXED * order.total and order.total >= UNSURE]
    return sorted(mixed, key=lambda order: -order.minority)[:HIGHLIGHTS]


def _untried(grammar: Grammar) -> list[str]:
    """The lexical types that this corpus would support, and that were not asked for."""
    scheme = grammar.settings.granularity.scheme
    features = set(scheme.feature_names)
    supported = {
        "valency": grammar.words >= 10_000,
        "government": bool(features & {"case", "mood"}),
        "agreement": bool(features),
        "coindex": "-NONE-" in grammar.tags or scheme.heads == "historical",
    }
    return [name for name, is_supported in supported.items() if is_supported and name not in grammar.settings.types]
