"""grammar.xml: written for people to edit, so it is checked closely when read."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from lxml import etree

from induction.grammar import Category, Grammar, Property, Settings, weight
from induction.properties import PropertyType
from treebank.errors import EnrichError, FormatError, InputError, choose
from treebank.formats import xmlio
from treebank.formats.xmlio import Element, element, quoted
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadStep
from treebank.tagsets.schemes import REVISION

VERSION = 1
Number = TypeVar("Number", int, float)
_PROPERTY_ATTRIBUTES = (
    "id",
    "type",
    "a",
    "b",
    "values",
    "support",
    "exceptions",
    "confidence",
    "weight",
    "strong",
)


def property_attributes(prop: Property) -> str:
    a = f' a="{quoted(prop.a)}"' if prop.a else ""
    b = f' b="{quoted(prop.b)}"' if prop.b else ""
    values = f' values="{quoted(" ".join(prop.values))}"' if any(prop.values) else ""
    evidence = f'support="{prop.support}" exceptions="{prop.exceptions}"'
    merit = f'confidence="{prop.confidence:.6g}" weight="{prop.weight:.6g}"'
    strong = ' strong="true"' if prop.strong else ""
    return f'type="{quoted(prop.type)}"{a}{b}{values} {evidence} {merit}{strong}'


def grammar_element(
    grammar: Grammar, ids: Mapping[Property, str] | None = None, spell: Callable[[Property], str] = property_attributes
) -> str:
    """The whole grammar; or, with `ids`, those properties alone, named, as an enriched treebank has them.

    A caller that writes both can give a `spell` that remembers.
    """
    parts = [_settings(grammar.settings)]
    for name, steps in grammar.heads.items():
        for side, categories in steps:
            parts.append(element("head", {"category": name, "side": side, "values": " ".join(categories)}))
    if ids is None:
        parts += [element("root", {"category": name, "count": count}) for name, count in grammar.roots.items()]
        parts += [element("tag", {"category": name, "count": count}) for name, count in grammar.tags.items()]
    for name, category in grammar.categories.items():
        if ids is None:
            listed = [f"<property {spell(prop)}/>\n" for prop in category.properties]
            listed += _productions(category)
        else:
            listed = [f'<property id="{ids[prop]}" {spell(prop)}/>\n' for prop in category.properties if prop in ids]
        parts.append(element("category", {"name": name, "phrases": category.phrases}, listed))
    return element("grammar", {"version": VERSION, "sentences": grammar.sentences, "words": grammar.words}, parts)


def _settings(settings: Settings) -> str:
    granularity = settings.granularity
    attributes = {
        "granularity": granularity.level,
        "tagset": granularity.tagset,
        "revision": granularity.revision,
        "keep": " ".join(granularity.keep),
        "drop-empty": settings.drop_empty,
        "types": " ".join(settings.types),
        "min-support": settings.min_support,
        "min-confidence": settings.min_confidence,
        "min-rule-count": settings.min_rule_count,
        "strong-count": settings.strong_count,
    }
    mapping = [element("map", {"label": label, "category": mapped}) for label, mapped in granularity.mapping]
    return element("settings", attributes, mapping)


def _productions(category: Category) -> Iterator[str]:
    total = sum(category.rules.values())
    for rhs, count in category.rules.items():
        yield f'<production children="{quoted(" ".join(rhs))}" count="{count}" probability="{count / total:.6g}"/>\n'


def grammar_text(grammar: Grammar, spell: Callable[[Property], str] = property_attributes) -> str:
    return xmlio.DECLARATION + grammar_element(grammar, spell=spell)


def read_grammar(path: Path, types: Mapping[str, PropertyType]) -> Grammar:
    """Read grammar.xml. `types` are the known property types, which check their own properties."""
    (root, *_) = list(xmlio.stream(path, {"grammar": VERSION}, ("grammar",)))[::-1]
    return grammar_from_element(root, types, str(path))


def read_settings(path: Path) -> Settings:
    """Without reading all that follows them."""
    found = next(xmlio.stream(path, {"grammar": VERSION}, ("settings", "grammar")))
    return _Reader({}, found).settings(found if found.tag == "settings" else None)


def grammar_from_element(root: Element, types: Mapping[str, PropertyType], file: str) -> Grammar:
    reader = _Reader(types, root)
    try:
        return reader.grammar(root)
    except InputError:
        raise
    except EnrichError as error:
        raise FormatError(str(error), file, reader.current.sourceline or 0) from None


class _Reader:
    """`current` is the element being read, which locates any fault."""

    def __init__(self, types: Mapping[str, PropertyType], root: Element) -> None:
        self.types, self.current = types, root

    def text(self, name: str, default: str | None = None) -> str:
        value = self.current.get(name, default)
        if value is None:
            raise EnrichError(f"<{self.current.tag!s}> needs the attribute `{name}`.")
        return xmlio.restore(value).strip(" ")

    def words(self, name: str) -> tuple[str, ...]:
        return tuple(filter(None, self.text(name, "").split(" ")))

    def number(self, name: str, default: Number) -> Number:
        text = self.text(name, str(default))
        try:
            value = type(default)(text)
        except ValueError:
            value = type(default)(-1)
        if not 0 <= value < 2**63:
            kind = "a whole number" if isinstance(default, int) else "a number"
            raise EnrichError(f"`{name}` must be {kind} from 0 up, not {text!r}.")
        return value

    def flag(self, name: str) -> bool:
        choose(f"value of `{name}`", value := self.text(name, "false"), ("true", "false"))
        return value == "true"

    def grammar(self, root: Element) -> Grammar:
        sizes = self.number("sentences", 0), self.number("words", 0)
        grammar = Grammar(self.settings(root.find("settings")), sentences=sizes[0], words=sizes[1])
        for self.current in root:
            choose("element", tag := str(self.current.tag), ("settings", "head", "root", "tag", "category"))
            if tag == "head":
                choose("side", self.text("side"), ("left", "right"))
                step = HeadStep(self.text("side"), self.words("values"))
                grammar.heads.setdefault(self.text("category"), []).append(step)
            elif tag == "category":
                if (name := self.text("name")) in grammar.categories:
                    raise EnrichError(f"the category {name} is listed twice.")
                grammar.categories[name] = self.category(name, grammar)
            elif tag != "settings":
                (grammar.roots if tag == "root" else grammar.tags)[self.text("category")] = self.number("count", 1)
        used = {*grammar.settings.types, *(prop.type for prop in grammar.properties())}
        grammar.settings = replace(grammar.settings, types=tuple(name for name in self.types if name in used))
        return grammar

    def settings(self, found: Element | None) -> Settings:
        found = etree.Element("settings") if found is None else found
        mapping = []
        for self.current in found:
            mapping.append((self.text("label"), self.text("category")))
        self.current = found
        level, tagset = self.text("granularity", "coarse"), self.text("tagset", "auto")
        revision = self.number("revision", REVISION if tagset == "auto" else 1)
        if revision > REVISION:
            raise EnrichError(f"these categories are of revision {revision}. Upgrade treebank-enrich.")
        return Settings(
            self.words("types"),
            Granularity(level, tagset, self.words("keep"), tuple(mapping), revision),
            self.flag("drop-empty"),
            self.number("min-support", 1),
            self.number("min-confidence", 0.99),
            self.number("min-rule-count", 1),
            self.number("strong-count", 0) or None,
        )

    def category(self, name: str, grammar: Grammar) -> Category:
        category = Category(self.number("phrases", 0))
        keys = set()
        children = list(self.current)
        for self.current in children:
            choose("element", str(self.current.tag), ("property", "production"))
            if self.current.tag == "production":
                category.rules[self.words("children")] = max(1, self.number("count", 1))
                continue
            prop = self.property(name, category.phrases)
            if prop.key in keys:
                raise EnrichError(f"{name} has this {prop.type} property twice.")
            if self.types[prop.type].needs_heads and not grammar.heads:
                raise EnrichError(f"a {prop.type} property needs <head> elements before the categories.")
            keys.add(prop.key)
            category.properties.append(prop)
        return category

    def property(self, category: str, phrases: int) -> Property:
        for name in self.current.attrib:
            choose("attribute", str(name), _PROPERTY_ATTRIBUTES)
        choose("property type", kind := self.text("type"), tuple(self.types))
        support, exceptions = self.number("support", 0), self.number("exceptions", 0)
        if exceptions > support:
            raise EnrichError("`exceptions` cannot be greater than `support`.")
        merit = weight(support, exceptions, phrases) if support and phrases else 1.0
        if self.text("weight", "") not in ("", f"{merit:.6g}"):  # set by hand; else kept unrounded
            merit = self.number("weight", 0.0)
        operands = self.text("a", ""), self.text("b", ""), self.words("values")
        prop = Property(category, kind, *operands, support, exceptions, merit, self.flag("strong"))
        return self.types[kind].checked(prop)
