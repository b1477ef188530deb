"""The pattern base as XML."""

from collections import Counter
from pathlib import Path

from induction.patterns import Component, Derivation, Pattern, PatternBase
from treebank.errors import FormatError
from treebank.formats import xmlio
from treebank.formats.xmlio import element

VERSION = 1


def patterns_text(base: PatternBase) -> str:
    optional = base.optional()
    patterns = []
    for pattern in sorted(base.frequency, key=lambda each: (-base.frequency[each], each)):
        derivations: list[list[str]] = [[] for _ in pattern.components]
        for (index, signature), count in sorted(base.derivations[pattern].items()):
            derivations[index].append(element("derivation", {"signature": signature, "frequency": count}))
        parts = []
        for index, (category, role, extensible) in enumerate(pattern.components):
            is_head = index == pattern.head
            attributes = {
                "category": category,
                "morphology": (is_head and pattern.morphology) or None,
                "role": role or None,
                "mandatory": not optional[pattern][index],
                "extensible": extensible,
            }
            parts.append(element("signature" if is_head else "component", attributes, derivations[index]))
        kind = "primitive" if pattern.primitive else "internal"
        about = {"category": pattern.category, "type": kind, "frequency": base.frequency[pattern]}
        patterns.append(element("pattern", about, parts))
    return xmlio.DECLARATION + element("patterns", {"version": VERSION}, patterns)


def read_patterns(path: Path, shown: str | None = None) -> PatternBase:
    base = PatternBase()
    for found in xmlio.stream(path, {"patterns": VERSION}, ("pattern",), shown):
        try:
            pattern, derivations = _read_pattern(found)
            base.frequency[pattern] += int(found.attrib["frequency"])
        except (KeyError, ValueError):
            cause = "a <pattern> needs a category, a frequency and one <signature>."
            raise FormatError(cause, shown or str(path), found.sourceline or 0) from None
        base.derivations.setdefault(pattern, Counter()).update(derivations)
        found.clear()
    return base


def _read_pattern(found: xmlio.Element) -> tuple[Pattern, Counter[Derivation]]:
    def text(node: xmlio.Element, name: str) -> str:
        return xmlio.restore(node.get(name, ""))

    head = [part.tag for part in found].index("signature")
    components = tuple(Component(text(p, "category"), text(p, "role"), p.get("extensible") == "true") for p in found)
    derivations = {
        (index, text(d, "signature")): int(d.attrib["frequency"]) for index, p in enumerate(found) for d in p
    }
    pattern = Pattern(
        text(found, "category"), components, head, text(found[head], "morphology"), found.get("type") == "primitive"
    )
    return pattern, Counter(derivations)
