"""The seven properties, word for word from their definitions, with no thought for speed."""

from fractions import Fraction


def verdict(kind, a, b, children, seen):
    """True if satisfied, False if violated, None if not judged."""
    at_a = [i for i, child in enumerate(children) if child == a]
    at_b = [i for i, child in enumerate(children) if child == b]
    both = bool(at_a and at_b)
    return {
        "constituency": all(child in seen for child in children),
        "obligation": bool(at_a),
        "uniqueness": len(at_a) == 1 if at_a else None,
        "requirement": bool(at_b) if at_a else None,
        "linearity": all(i < j for i in at_a for j in at_b) if both else None,
        "adjacency": all(abs(i - j) == 1 for i in at_a for j in at_b) if both else None,
        "exclusion": not both,
    }[kind]


def table(train, test, min_confidence, min_support):
    rows = []
    for category in {lhs for lhs, _ in train}:
        phrases = [rhs for lhs, rhs in train if lhs == category]
        seen = {child for rhs in phrases for child in rhs}
        candidates = [("constituency", "", "")]
        candidates += [(kind, a, "") for kind in ("obligation", "uniqueness") for a in seen]
        candidates += [(kind, a, b) for kind in ("requirement", "linearity") for a in seen for b in seen if a != b]
        candidates += [(kind, a, b) for kind in ("adjacency", "exclusion") for a in seen for b in seen if a < b]
        for kind, a, b in candidates:
            trained = [verdict(kind, a, b, rhs, seen) for rhs in phrases]
            support, exceptions = len(trained) - trained.count(None), trained.count(False)
            if kind == "exclusion":
                support = min(sum(child in rhs for rhs in phrases) for child in (a, b))
            if support >= min_support and 1 - Fraction(exceptions, support) >= Fraction(str(min_confidence)):
                tested = [verdict(kind, a, b, rhs, seen) for lhs, rhs in test if lhs == category]
                rows.append([category, kind, a, b, support, exceptions, tested.count(True), tested.count(False)])
    return sorted(rows)
