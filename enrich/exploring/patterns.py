"""Tell what a user gave as a pattern: Tregex or Grew text, or a file in one of the query languages."""

import os
import re
from pathlib import Path

from treebank.errors import InputError, did_you_mean, log
from treebank.files import PathLike
from treebank.query.grew import is_grew, read_grew, read_grew_file
from treebank.query.matches import Pattern
from treebank.query.requests import Requests

AnyPattern = Pattern | Requests
_ENDING = r"\.(?i:q|tregex|txt|grew|req)"
_PLAIN_NAME = re.compile(rf"[\w.-]*{_ENDING}|(?![-A-Z0-9]+\.)[\w.-]+\.[a-z]\w*")  # but DT.dog is a pattern
_PATH = re.compile(rf"[^<>]*{_ENDING}|[\w .~:/\\-]*\w\.[a-z]\w*|[\w.~:-]*(?:[/\\][\w.-]+)+[/\\]?")


def needs_dependencies(pattern: AnyPattern) -> str:
    """What to call a pattern that needs dependency trees as they are; else the empty string."""
    return "a Grew request" if isinstance(pattern, Requests) else ""


def is_lexicon(pattern: AnyPattern) -> bool:
    if isinstance(pattern, Requests):
        return False
    from treebank.query.corpussearch import Lexicon

    return isinstance(pattern, Lexicon)


def read_pattern(pattern: PathLike, encoding: str | None = None) -> AnyPattern:
    """A file's content tells its language."""
    if isinstance(pattern, str) and is_grew(pattern):
        return read_grew(pattern)
    from treebank.query.corpussearch import is_corpussearch, read_task
    from treebank.query.pattern_files import read_pattern_file
    from treebank.query.tregex import read_tregex

    if isinstance(pattern, str) and not _names_a_file(pattern):
        return read_tregex(pattern)
    path = Path(pattern)
    if not path.is_file():
        raise InputError(_why_no_file(path), str(pattern))
    if is_corpussearch(path, encoding):
        return read_task(path, encoding)
    return read_grew_file(path, encoding) or read_pattern_file(path, encoding)


def _names_a_file(text: str) -> bool:
    from treebank.query.tregex import is_tregex

    if re.fullmatch(r"[\w-]+", text):
        if os.path.isfile(text):
            log.info("%s is a file, so its patterns are run. For the label, write (%s).", text, text)
        elif os.path.isdir(text):
            log.warning("%s is a folder, but is taken for a label. The pattern comes first, then the trees.", text)
    if os.path.isfile(text) or _PLAIN_NAME.fullmatch(text):
        return True
    if os.path.isdir(text) and not is_tregex(text):
        return True
    return bool(_PATH.fullmatch(text) and re.search(r"^[^/]|/.*/", text)) and not is_tregex(text)


def _why_no_file(path: Path) -> str:
    from treebank.query.tregex import is_tregex

    if path.is_dir():
        return "this is a folder. Expected a pattern or a query file, and then the trees."
    beside = os.listdir(path.parent) if path.parent.is_dir() else []
    advice = did_you_mean(path.name, beside)
    if not advice and is_tregex(str(path)):
        advice = f" If it is a pattern, write it with spaces: {str(path).replace('.', ' . ')}"
    return f"no such query file.{advice}"
