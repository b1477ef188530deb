"""Tell opening quotation marks from closing ones, to spell and tag them as a corpus does."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence

Quotes = dict[str, tuple[str, str]]  # a spelling and a tag for each role; either is empty where it is not known
OPEN, CLOSE, OPEN_SINGLE, CLOSE_SINGLE = "open", "close", "open single", "close single"
PENN = {OPEN: ("``", "``"), CLOSE: ("''", "''"), OPEN_SINGLE: ("`", "``"), CLOSE_SINGLE: ("'", "''")}
_DOUBLE = frozenset({'"', "“", "”", "„", "«", "»", "``", "''"})
_SINGLE = frozenset("'‘’‚`")
_PAIRS = (("``", "''"), ("“", "”"), ('"', '"'), ("«", "»"))
_STOPS = frozenset(".,;:!?")


def roles(words: Sequence[str], leanings: Sequence[int] | None = None) -> list[str]:
    """That of each word of a sentence; empty for all but quotation marks.

    A word's leaning is 1 if it is written against the next word alone, and -1 if against the one before.

    >>> roles(['"', "cats", "'", "tails", '"'])
    ['open', '', '', '', 'close']
    """
    found = [""] * len(words)
    in_double, single_at = False, None
    for at, word in enumerate(words):
        leaning = leanings[at] if leanings else 0
        after_number = at > 0 and words[at - 1][-1:].isdigit()
        if word in _DOUBLE:
            if word == "''" and after_number and not in_double:  # a double prime
                continue
            in_double = leaning > 0 if leaning else _opens(words, at, in_double)
            found[at] = OPEN if in_double else CLOSE
        elif word in _SINGLE:
            if single_at is not None and leaning <= 0 and word not in "`‚":
                found[single_at], found[at], single_at = OPEN_SINGLE, CLOSE_SINGLE, None
            elif word in "`‘‚":
                found[at], single_at = OPEN_SINGLE, at
            elif leaning > 0 or (not leaning and word == "'" and not after_number and not _ends_in_s(words, at - 1)):
                single_at = at  # if nothing closes it, it is an apostrophe
    return found


def _ends_in_s(words: Sequence[str], at: int) -> bool:
    return at >= 0 and len(words[at]) > 3 and words[at].endswith("s")


def _opens(words: Sequence[str], at: int, in_quotation: bool) -> bool:
    """For a double mark where the spaces tell nothing. A quotation may have begun in an earlier sentence."""
    if words[at] in ("``", "„") or at == 0:
        return words[at] != "''"
    if in_quotation or words[at] in ("''", "”", "»") or _STOPS.issuperset(words[at + 1 : at + 2]):
        return False
    return words[at] != '"' or words[at - 1] not in (".", "!", "?")


def learn_quotes(sentences: Iterable[Sequence[tuple[str, str]]], is_penn: bool) -> Quotes:
    """A corpus with Penn tags and without quotations gets the Penn Treebank's."""
    seen: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for pairs in sentences:
        for role, pair in zip(roles([word for word, _ in pairs]), pairs, strict=True):
            if role:
                seen[role][pair] += 1
    quotes = {role: counts.most_common(1)[0][0] for role, counts in seen.items()}
    return _penn_tagged(quotes) if is_penn else quotes


def guess_quotes(known: Container[str], is_penn: bool) -> Quotes:
    """For a tagger that was stored with no more than its vocabulary."""
    pair = next((pair for pair in _PAIRS if pair[0] in known and pair[1] in known), None)
    quotes = {OPEN: (pair[0], ""), CLOSE: (pair[1], "")} if pair else {}
    return _penn_tagged(quotes) if is_penn else quotes


def _penn_tagged(quotes: Quotes) -> Quotes:
    """Unless the corpus shows tags of its own. Single marks stay as the text has them, unless it shows a way."""
    if quotes.get(OPEN, ("", ""))[1] not in ("", "``", "''"):
        return quotes
    usual = PENN if quotes.get(OPEN, PENN[OPEN])[0] == "``" else dict.fromkeys(PENN, ("", ""))
    return {role: (quotes.get(role, usual[role])[0], tag) for role, (_, tag) in PENN.items()}
