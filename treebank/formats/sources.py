"""From the paths that a user gives to the files that are read, and the names they go by in outputs."""

import json
import re
import shutil
import sys
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from treebank.errors import InputError, log
from treebank.files import PathLike

MANIFEST = "run.json"
_NOT_DATA = re.compile(
    r"(\d*[-_]?read[-_]?me|licen[cs]e|copying|notice|changelog)([-_.].*)?|thumbs\.db|desktop\.ini", re.I
)


@dataclass(frozen=True)
class Source:
    """A file to read. `shown` locates it in messages; `name`, free of the machine's paths, in outputs."""

    path: Path
    shown: str
    name: str
    in_folder: bool = field(default=False, kw_only=True)  # whether it was given by way of a folder

    @property
    def is_lasting(self) -> bool:
        """Whether it is the user's file, and no copy of a stream."""
        return not isinstance(self, _Spooled)

    @property
    def is_run(self) -> bool:
        """Whether it stands for a folder that we wrote."""
        return self.path.name == MANIFEST and read_manifest(self.path.parent) is not None


def find_sources(paths: Iterable[PathLike]) -> list[Source]:
    """The files behind `paths`: folders in name order with their subfolders, and `-` for standard input."""
    found: dict[Path, Source] = {}
    for path in map(Path, paths):
        for source in _expand(path):
            if found.setdefault(source.path.resolve(), source) is not source:
                log.warning("%s: given twice, read once.", source.shown)
    return _with_distinct_names(list(found.values()))


def read_manifest(folder: Path) -> dict[str, object] | None:
    """What a folder says of itself if we wrote it, else None."""
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    ours = isinstance(manifest, dict) and str(manifest.get("format")).startswith("treebank-enrich ")
    return manifest if ours else None


def _expand(path: Path) -> Iterator[Source]:
    if path.is_dir() and read_manifest(path):
        yield Source(path / MANIFEST, str(path), _printable(path.name))
    elif path.is_dir() and str(path) != "-":
        files = list(_walk(path, {path.resolve()}))
        if not files:
            raise InputError("this folder holds no file to read.", str(path))
        for file in files:
            yield Source(file, str(file), _printable(file.relative_to(path).as_posix()), in_folder=True)
    elif path.is_file() and str(path) != "-":
        yield Source(path, str(path), _printable(path.name))
    elif str(path) == "-" or path.exists():
        yield _spool(path)
    else:
        raise InputError("no such file or folder.", str(path))


def _walk(folder: Path, visited: set[Path]) -> Iterator[Path]:
    for entry in sorted(folder.iterdir(), key=lambda path: path.name):
        if entry.name.startswith(".") or entry.name == "__MACOSX":
            continue
        if entry.is_dir() and entry.match("*.backup-*~"):
            continue
        if _NOT_DATA.fullmatch(entry.name) or entry.name.endswith("~") or read_manifest(entry):
            log.info("%s: passed over, as it is no treebank file.", entry)
        elif not entry.is_dir():
            yield entry
        elif entry.resolve() not in visited:
            visited.add(entry.resolve())
            yield from _walk(entry, visited)


def _spool(pipe: Path) -> Source:
    """Copy a stream to a temporary file, since a corpus is read more than once."""
    with tempfile.NamedTemporaryFile(prefix="enrich-", delete=False) as copy:
        path = _Temporary(Path(copy.name))
        if str(pipe) == "-":
            shutil.copyfileobj(sys.stdin.buffer, copy)
            return _Spooled(path.path, "<stdin>", "stdin", path)
        with pipe.open("rb") as stream:
            shutil.copyfileobj(stream, copy)
        return _Spooled(path.path, str(pipe), pipe.name, path)


class _Temporary:
    """Removes a file when nothing refers to it any more."""

    def __init__(self, path: Path) -> None:
        self.path = path
        weakref.finalize(self, path.unlink, missing_ok=True)


@dataclass(frozen=True)
class _Spooled(Source):
    keeper: _Temporary


def _printable(name: str) -> str:
    return name.encode("utf-8", "backslashreplace").decode()


def _with_distinct_names(sources: list[Source]) -> list[Source]:
    """Put parent folders before names until no two are the same."""
    while clashes := {name for name, count in Counter(s.name for s in sources).items() if count > 1}:
        longer = [
            replace(s, name=_printable("/".join(s.path.absolute().parts[-s.name.count("/") - 2 :])))
            if s.name in clashes
            else s
            for s in sources
        ]
        if longer == sources:
            break
        sources = longer
    return sources
