"""Which of the names that a user listed stands for a file of the corpus."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from unicodedata import normalize

_ENDING = re.compile(r"(?<=.)\.[a-z]\w{0,7}$")


def plain(name: str) -> str:
    """Without what differs between systems."""
    return normalize("NFC", name).replace("\\", "/").casefold()


def _parts(name: str) -> list[str]:
    return [part for part in plain(name).split("/") if part not in ("", ".", "..")] or [name]


def _stem(base: str) -> str:
    return _ENDING.sub("", base.removesuffix(".gz"))


def _shared(one: list[str], other: list[str]) -> int:
    """How many of their last folders two paths have in common."""
    same = [a == b for a, b in zip(reversed(one), reversed(other), strict=False)]
    return [*same, False].index(False)


class FileNames:
    """Names with or without their folders and endings."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_base: dict[str, list[str]] = {}
        for name in names:
            base = _parts(name)[-1]
            for spelling in {base, _stem(base)}:
                self._by_base.setdefault(spelling, []).append(name)

    def fitting(self, file: str, shown: str) -> list[str]:
        """The names that fit a file best. `file` is its name in the corpus, and `shown` its path."""
        *folders, base = _parts(file)
        path = Path(os.path.abspath(shown)) if Path(shown).is_file() else None
        above = _parts(str(path))[:-1] if path else folders
        merits = {}
        for name in {*self._by_base.get(base, ()), *self._by_base.get(_stem(base), ())}:
            *its_folders, its_base = _parts(name)
            shared = max(_shared(its_folders, folders), _shared(its_folders, above))
            # Folders above the corpus may differ, as in a table from another machine.
            if shared < len(its_folders) and (shared < len(folders) or (path and _is_elsewhere(name, path))):
                continue
            merits[name] = shared, its_base == base, its_base == _stem(base), shared == len(its_folders)
        best = max(merits.values(), default=None)
        return sorted(name for name, merit in merits.items() if merit == best)


def _is_elsewhere(name: str, path: Path) -> bool:
    """Whether the name is that of a namesake of the file, in another folder near it."""
    folder = Path(name.replace("\\", "/")).parent
    namesakes = (above / folder / path.name for above in path.parents)
    return any(os.path.isfile(namesake) and not namesake.samefile(path) for namesake in namesakes)
