"""The words that a pattern attracts and repels, against their frequency among words of the like class."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
import pyarrow as pa

from enrich.exploring.found import Found, Slot
from enrich.exploring.found_words import FoundWords
from enrich.exploring.hits import HitColumns
from enrich.exploring.tables.tabled import Tabled
from reports.spreadsheet import versioned
from reports.stats.association import USUAL_RATE, associate, like_classes
from treebank.arrays import Ints
from treebank.errors import EnrichError, log, plural
from treebank.query.canonical import canonical

LEAST_G2 = 3.84  # chance gives as much one time in twenty
Pairs = Counter[tuple[str, str]]  # of a word and its class


class _Counts:
    """In the corpus; in the slot, once for each hit; and in the slot, once for each word of the corpus."""

    def __init__(self, found: Iterable[Found], column: str) -> None:
        self.corpus, self.hits, self.observed = Pairs(), Pairs(), Pairs()
        self.spellings: dict[str, str] = {}
        self.all_hits = 0
        reader, piece = HitColumns([column]), None
        for each in found:
            reader.of(each.take(slice(0)))
            slot = each.slot(column)
            if slot is None:
                raise _no_words(column, each)
            if each.piece is not piece:
                piece, is_counted = each.piece, np.zeros(len(slot.words.codes), np.bool_)
                self._add(self.corpus, slot, np.arange(len(is_counted)))
            self._add(self.hits, slot, slot.fillers)
            self._add(self.observed, slot, np.unique(slot.fillers[~is_counted[slot.fillers]]))
            is_counted[slot.fillers] = True
            self.all_hits += len(each)
        reader.close()

    def _add(self, pairs: Pairs, slot: Slot, places: Ints) -> None:
        words, classes = slot.words.names, slot.classes.names
        codes = slot.words.codes[places].astype(np.int64) * len(classes) + slot.classes.codes[places]
        distinct, counts = np.unique(codes, return_counts=True)
        for code, count in zip(distinct.tolist(), counts.tolist(), strict=True):
            word_code, class_code = divmod(code, len(classes))
            if word := words[word_code]:
                key = canonical(word)
                self.spellings.setdefault(key, word)
                pairs[key, classes[class_code]] += count


def _no_words(column: str, found: Found) -> EnrichError:
    form = "form" if isinstance(found, FoundWords) else "head"
    offered = ["lemma", "head", *(f"{name}_{part}" for name in found.names for part in ("lemma", form))]
    return EnrichError(f"--association ranks words, and {column} is no column of words. Give: {', '.join(offered)}.")


def _by_word(pairs: Pairs, classes: list[str]) -> Counter[str]:
    counts = Counter[str]()
    for (word, tag), count in pairs.items():
        if tag in classes:
            counts[word] += count
    return counts


def _by_class(pairs: Pairs) -> Counter[str]:
    counts = Counter[str]()
    for (_, tag), count in pairs.items():
        counts[tag] += count
    return counts


def association_table(found: Iterable[Found], column: str) -> Tabled:
    """The most attracted first, the most repelled last. A word without hits is listed if one is expected."""
    counts = _Counts(found, column)
    if counts.all_hits and not counts.hits:
        raise EnrichError(f"no hit has a word in {column}, so there is nothing to rank.")
    classes = like_classes(_by_class(counts.observed), _by_class(counts.corpus))
    frequency, observed, hits = (_by_word(pairs, classes) for pairs in (counts.corpus, counts.observed, counts.hits))
    if observed and observed.total() == frequency.total():
        raise EnrichError(f"every word tagged {', '.join(classes)} is in a hit, so there are none to compare with.")
    words = sorted(frequency)
    numbers = {"count": hits, "observed": observed, "frequency": frequency}
    columns = {name: np.array([own[word] for word in words], np.int64) for name, own in numbers.items()}
    measures = associate(columns["observed"], columns["frequency"])
    table = pa.table({column: pa.array(map(counts.spellings.get, words), pa.string())} | columns | measures._asdict())
    is_attracted = columns["observed"] > measures.expected
    is_unclear = (measures.g2 < LEAST_G2) | (is_attracted & (columns["observed"] == 1))
    direction = np.select([is_unclear, is_attracted], ["unclear", "attracted"], "repelled")
    table = table.append_column("direction", pa.array(direction, pa.string()))
    ranked = np.argsort(np.where(is_attracted, -measures.g2, measures.g2), kind="stable")
    is_telling = (columns["observed"] > 0) | (measures.expected >= 1)
    note = _tell_of_baseline(counts, classes)
    return Tabled(versioned(table.take(ranked[is_telling[ranked]])), [column], is_association=True, note=note)


def _tell_of_baseline(counts: _Counts, classes: list[str]) -> str:
    """Returns what the baseline is, for a figure."""
    if not classes:
        return ""
    corpus, observed, hits = map(_by_class, (counts.corpus, counts.observed, counts.hits))
    size, in_slot, kept = (sum(each[tag] for tag in classes) for each in (corpus, observed, hits))
    note = f"he baseline is the corpus's {plural(size, 'word')} tagged {', '.join(classes)}; {in_slot:,} are in hits."
    log.info("t%s", note)
    if stray := [f"{tag} {count:,}" for tag, count in hits.most_common() if tag not in classes]:
        log.warning("hits with a word of a tag that is rare there are left out: %s.", ", ".join(stray))
    if lacking := counts.all_hits - hits.total():
        log.info("%s no word there, and so no part in the table.", plural(lacking, "hit has", "hits have"))
    if kept > in_slot:
        log.info("some hits share their word, which `observed` counts once.")
    rates = {tag: observed[tag] / corpus[tag] for tag in classes}
    if reluctant := [tag for tag in classes if rates[tag] < USUAL_RATE * rates[classes[0]]]:
        log.warning(
            "words tagged %s enter the pattern far less readily than %s, so the ranking partly reflects word class. "
            "Let the pattern ask for one class.",
            ", ".join(reluctant),
            classes[0],
        )
    return f"T{note}"
