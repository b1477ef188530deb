"""A team's own checks: queries whose hits are errors."""

from collections import defaultdict
from pathlib import Path

from enrich.exploring.patterns import AnyPattern
from enrich.exploring.query import find
from enrich.exploring.view import View
from treebank.errors import InputError, log, plural
from treebank.query.corpussearch import is_corpussearch, read_corpussearch
from treebank.query.grew import read_grew_file
from treebank.query.pattern_files import read_named_patterns

Place = tuple[str, int, int]  # a file, a sentence and a phrase, or a word's ID
_ENDINGS = (".q", ".tregex", ".grew", ".req")


def read_checks(path: Path, encoding: str | None = None) -> list[tuple[str, AnyPattern]]:
    """From a `.q` file, a file of named Tregex patterns or Grew requests, or a folder of such files."""
    if not path.exists():
        raise InputError("no such file or folder.", str(path))
    inside = (file for file in sorted(path.rglob("*")) if file.suffix.lower() in _ENDINGS)
    files = [file for file in inside if not file.name.startswith(".")] if path.is_dir() else [path]
    checks: list[tuple[str, AnyPattern]] = []
    for file in files:
        if is_corpussearch(file, encoding):
            checks.append((file.stem, read_corpussearch(file, encoding)))
        elif requests := read_grew_file(file, encoding):
            checks += (requests.patterns or {file.stem: requests}).items()
        else:
            checks += read_named_patterns(file, encoding).items()
    if not checks:
        raise InputError("this holds no checks. Expected `.q` files, or lines such as `empty NP: NP !< __`.", str(path))
    return checks


def failures(view: View, checks: list[tuple[str, AnyPattern]]) -> dict[Place, str]:
    """The names of the checks that each phrase fails. A hit outside all phrases goes to the sentence's first."""
    names: dict[Place, dict[str, None]] = defaultdict(dict)
    for name, pattern in checks:
        total = 0
        for found in find(view, pattern):
            table = found.piece.table
            for sentence, phrase in zip(table.sentence[found.rows].tolist(), found.phrase.tolist(), strict=True):
                names[table.sentences[sentence].file, table.sentences[sentence].number, max(phrase, 1)][name] = None
            total += len(found)
        log.info("check %s: %s.", name, plural(total, "hit"))
    return {place: ", ".join(own) for place, own in names.items()}
