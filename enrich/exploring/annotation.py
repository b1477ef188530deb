"""What a query may ask beyond labels: head, lemma, features and verdicts. It also notes what was never found."""

import operator
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import pyarrow.compute as pc

from enrich.exploring.view import Piece
from induction.grammar import Rule
from solvers.base import Verdict
from solvers.judge import Characterization
from solvers.notation import answers_to, as_operands, in_notation, read_property
from solvers.registry import SOLVERS, show
from treebank.arrays import Bools, Coded, Ints, strings
from treebank.conventions import Conventions
from treebank.errors import EnrichError, choose, did_you_mean, log, nearest
from treebank.headed import Headed
from treebank.query.canonical import canonical, canonical_column
from treebank.query.descriptions import Attribute, Text, basic_category
from treebank.query.nodes import Nodes
from treebank.query.tregex import ATTRIBUTES
from treebank.query.unseen import advice_on_value
from treebank.tagsets import ud
from treebank.tagsets.heads import bundled_heads, find_head

_COMPARISONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt}
_COMPARISONS |= {"<=": operator.le, ">=": operator.ge}
_PUNCTUATION = ("''", "``", "-LRB-", "-RRB-", ".", ":", ",")
MOST_WORDS = 200_000  # that are kept for suggestions
NO_LEMMAS = "this corpus has no lemmas, so word forms serve, in lower case and without vowel marks."


def has_lemmas(piece: Piece) -> bool:
    return bool(piece.table.lemma.search(".").any())


class Misses:
    """The labels and values that a query names, and no batch so far has had."""

    def __init__(self) -> None:
        self._found: set[Text] = set()
        self._offered: dict[Text, set[str]] = {}
        self.inflected: dict[Text, set[str]] = defaultdict(set)  # tags of a named category that the name leaves out
        self.has_lemmas: set[bool] = set()  # the answers of the batches that were asked for lemmas

    def note(self, text: Text, found: bool, others: Callable[[], Sequence[str]]) -> None:
        if found:
            self._found.add(text)
        elif text not in self._found and len(offered := self._offered.setdefault(text, set())) < MOST_WORDS:
            offered.update(others())

    def annotation(self, piece: Piece) -> "PieceAnnotation":
        return PieceAnnotation(piece, self)

    def absorb(self, other: "Misses") -> None:
        """Add what a worker has noted."""
        self._found |= other._found
        self.has_lemmas |= other.has_lemmas
        for text, tags in other.inflected.items():
            self.inflected[text] |= tags
        for text, offered in other._offered.items():
            if len(own := self._offered.setdefault(text, set())) < MOST_WORDS:
                own |= offered

    def warn(self) -> None:
        if self.has_lemmas == {False}:
            log.warning(NO_LEMMAS)
        for text, tags in self.inflected.items():
            some = ", ".join(sorted(tags, key=lambda tag: (len(tag), tag))[:2])
            log.warning("%s leaves out tags such as %s. __{category=%s} matches them all.", text, some, text)
        for text, offered in self._offered.items():
            if text not in self._found and text not in self.inflected:
                log.warning("%s matches nothing in this corpus.%s", text, _advice(text, offered))


def _advice(text: Text, offered: set[str]) -> str:
    name = str(text).strip("/^$*")
    longer = sorted((label for label in offered if basic_category(label) == name != label), key=len)
    if not longer:
        is_value = name == f"{name.partition('=')[0]}={text.value}"
        return did_you_mean(name, offered) or (advice_on_value(text.value, offered) if is_value else "")
    wider = f"{name}*" if text.is_regex and not str(text).startswith("/") else f"@{name}"
    return f" Did you mean {wider}, which covers {', '.join(longer[:3])}?"


class CollinsConventions(Conventions):
    """Heads as Tregex finds them in Penn English."""

    def __init__(self, conventions: Conventions) -> None:
        super().__init__(conventions.granularity, conventions.heads)
        self._rules = bundled_heads("collins")

    def head_among(self, parent: str, children: Sequence[str]) -> int:
        if parent not in self._rules:
            return super().head_among(parent, children)
        head = find_head(self._rules[parent], children)
        if head is None:
            return 0 if self._rules[parent][-1].side == "left" else len(children) - 1
        if head >= 2 and children[head - 1] in ("CC", "CONJP"):  # the conjunct before
            return next((at for at in reversed(range(head - 1)) if children[at] not in _PUNCTUATION), head)
        return head


class PieceAnnotation:
    def __init__(self, piece: Piece, misses: Misses) -> None:
        self._piece, self._misses = piece, misses

    def seen(self, text: Text, found: bool, nodes: Nodes) -> None:
        self._misses.note(text, found, lambda: nodes.label.names)
        tags = self._piece.table.tag
        compounds = tags.values.filter(pc.match_substring(tags.values, "+")).to_pylist() if not text.is_regex else []
        for tag in (tag for tag in compounds if text.value in tag.split("+")):
            structure = self._piece.view.conventions.granularity.scheme.structure(tag)
            if structure and structure["category"] == text.value:
                self._misses.inflected[text].add(tag)

    def heads(self, nodes: Nodes) -> Ints:
        headed = self._piece.headed
        if headed.conventions.granularity.tagset == "penn":
            headed = Headed(headed.shapes, CollinsConventions(headed.conventions))
        child = headed.head_child[nodes.row]
        first = np.where(nodes.is_leaf, -1, np.arange(len(nodes)) + 1)
        return np.where(child < 0, first, nodes.of_row[child])

    def test(self, nodes: Nodes, attribute: Attribute) -> Bools:
        """A word and its tag answer alike, but only the tag has a category."""
        table = nodes.table
        if attribute.name == "length":
            start, end = table.span(np.arange(len(table)))
            return np.asarray(_COMPARISONS[attribute.sign](end - start, int(attribute.values[0].value))[nodes.row])
        fits = np.logical_or.reduce([self._has(attribute.name, value) for value in attribute.values])
        fits = fits[nodes.row] & ~nodes.is_word if attribute.name == "category" else fits[nodes.row]
        return np.asarray(fits if attribute.sign == "=" else ~fits)

    def _has(self, name: str, value: Text) -> Bools:
        if name in ("status", "violates", "satisfies"):
            fits = np.zeros(len(self._piece.table), np.bool_)
            fits[self._piece.table.phrases] = self._verdicts(name, value.value)
            return fits
        if name == "lemma":
            self._misses.has_lemmas.add(has_lemmas(self._piece))
        column = canonical_column(self._column(name))
        among, offered = value.among(column.values), column.names
        if name not in ("word", "head", "lemma", "category"):  # a value may be left open, as in acc|gen
            options = [each.split("|") for each in offered]
            among = among | np.array([value.among(strings(each)).any() for each in options], np.bool_)
            offered = [option for each in options for option in each]
            if not any(offered):  # no word here has this feature, so its name may be the fault
                offered = [f"{near}={value}" for near in nearest(name, self._attributes() - {name}, most=1)]
        fits = among[column.codes]
        self._misses.note(Text(value.value, value.is_regex, f"{name}={value}"), bool(fits.any()), lambda: offered)
        return fits

    def _attributes(self) -> set[str]:
        """The names that this corpus answers to."""
        scheme = self._piece.headed.conventions.granularity.scheme
        features = set(scheme.feature_names)
        if scheme.name == "ud":
            features.update(name for tag in self._piece.table.tag.names for name in ud.every_feature(tag))
        return set(ATTRIBUTES) | features

    def _column(self, name: str) -> Coded:
        table, headed = self._piece.table, self._piece.headed
        if name == "category":
            return table.tag.map(headed.conventions.category.__getitem__)
        if name in ("word", "head", "lemma"):
            return table.form if name == "word" else headed.word if name == "head" else headed.lemma
        scheme = headed.conventions.granularity.scheme
        if scheme.name == "ud":
            return headed.feature(ud.our_name(name), ud.every_feature)
        if name not in scheme.feature_names:
            has = ", ".join(scheme.feature_names) or "no features"
            advice = did_you_mean(name, self._attributes()) or f" Braces may also test {', '.join(ATTRIBUTES)}."
            cause = f"the tags of this corpus (scheme {scheme.name}) have no {name}. They have {has}."
            raise EnrichError(cause + advice)
        return headed.feature(name)

    def _verdicts(self, name: str, text: str) -> Bools:
        """For each phrase. A property that is spelled out is judged whether or not the grammar has it."""
        wanted = Verdict.VIOLATED if name == "violates" else Verdict.SATISFIED
        prop = None if name == "status" else read_property(text)
        if prop is None:
            return self._by_grammar(name, text, wanted)
        shapes, granularity = self._piece.headed.shapes, self._piece.view.conventions.granularity
        labels = list(map(canonical, shapes.table.tag.names))
        for operand in filter(None, f"{prop.a}|{prop.b}".split("|")):
            found = any(answers_to(label, operand, granularity) for label in labels)
            self._misses.note(Text(operand), found, lambda: labels)
        operand_of = as_operands(prop, labels, granularity)
        rules = (Rule("", tuple(operand_of[canonical(label)] for label in shape[1:])) for shape in shapes.distinct)
        verdicts = [SOLVERS[prop.type].solve(prop, rule) is wanted for rule in rules]
        return np.array(verdicts, np.bool_)[shapes.codes]

    def _by_grammar(self, name: str, text: str, wanted: Verdict) -> Bools:
        judge = self._piece.view.judge
        if name == "status":
            choose("status", text, ("satisfied", "violated", "unknown"))
        named = {
            prop
            for prop in judge.properties()
            if text == prop.type or in_notation(text) == in_notation(canonical(show(prop)))
        }
        if name != "status" and not named:
            known = [*SOLVERS, *map(show, judge.properties())]
            raise EnrichError(f"the grammar has no property or type {text!r}.{did_you_mean(text, set(known) - {text})}")

        def holds(found: Characterization) -> bool:
            if name == "status":
                return found.status == text
            if wanted is Verdict.VIOLATED:
                return not named.isdisjoint(found.violated)
            return named.isdisjoint(found.violated) and any(prop in named for prop, _ in judge.verdicts(found))

        rules, codes = self._piece.view.rules.of_table(self._piece.table)
        return np.array([rule is not None and holds(judge(rule)) for rule in rules], np.bool_)[codes]
