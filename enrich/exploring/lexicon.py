"""CorpusSearch's lexicon: each word, with how often it has each tag."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

import pyarrow as pa

from enrich.exploring.found import Found
from treebank.query.canonical import canonical
from treebank.query.matches import HIT

_TEXT, _NUMBER = pa.string(), pa.int64()
_LAYOUT = pa.schema([("word", _TEXT), ("spellings", _TEXT), ("total", _NUMBER), ("tag", _TEXT), ("count", _NUMBER)])


def lexicon_table(hits: Iterable[Found]) -> pa.Table:
    """A row for each word and tag. Spellings that differ in capitals, or by a `$` in front, are one word."""
    pairs: Counter[tuple[str, str]] = Counter()
    for found in hits:
        nodes, words = found.piece.nodes, found.matches[HIT]
        pairs.update(zip(nodes.label[words].tolist(), nodes.label[nodes.parent[words]].tolist(), strict=True))
    spellings: dict[str, dict[str, None]] = defaultdict(dict)
    tags: dict[str, Counter[str]] = defaultdict(Counter)
    for (spelling, tag), count in pairs.items():
        word = canonical(spelling.removeprefix("$") or spelling).lower()
        spellings[word][spelling] = None
        tags[word][tag] += count
    rows = []
    for word in sorted(tags):
        shared = {"word": word, "spellings": " ".join(spellings[word]), "total": tags[word].total()}
        rows += [shared | {"tag": tag, "count": count} for tag, count in tags[word].most_common()]
    return pa.Table.from_pylist(rows, _LAYOUT)


def lexicon_lines(table: pa.Table) -> Iterator[str]:
    """Such as `about About 11: [9 P] [2 RP]`."""
    for (spellings, total), rows in groupby(table.to_pylist(), itemgetter("spellings", "total")):
        tags = " ".join(f"[{row['count']} {row['tag']}]" for row in rows)
        yield f"{spellings} {total}: {tags}"
