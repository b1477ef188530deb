"""Affix classes and tag variants, by default those in `tags.toml`."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

from treebank.tagsets import ud


@cache
def defaults() -> dict[str, Any]:
    return tomllib.loads((files("induction.ngrams") / "tags.toml").read_text(encoding="utf-8"))


def is_in(tag: str, patterns: Iterable[str]) -> bool:
    """
    >>> is_in("IV3MS", ["IV3*"]), is_in("IV3MS+IV", ["IV3*"]), is_in("DET+Case:Nom", ["DET"])
    (True, False, True)
    """
    names = tag, (ud.read_tag(tag) or {}).get("category", tag)
    return any(re.fullmatch(re.escape(pattern).replace(r"\*", "[^+]*"), name) for pattern in patterns for name in names)


def general(tag: str) -> str:
    """A tag without its gender, number and person.

    >>> general("SUFF_F_P"), general("IV3FS+IV"), general("NNS")
    ('SUFF_X', 'IVX+IV', 'NN')
    """
    for pattern, replacement in defaults()["variants"]:
        tag = re.sub(pattern, replacement, tag)
    return tag
