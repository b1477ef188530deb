"""Output folders: they appear whole, and replace only what we wrote there before."""

import ctypes
import json
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from treebank.errors import FormatError, InputError, check_version
from treebank.files import PathLike, remove, staging_path
from treebank.formats.sources import MANIFEST, read_manifest

VERSION = 1


def open_folder(path: PathLike, kind: str) -> dict[str, Any]:
    """The manifest of a finished folder of this kind."""
    manifest = read_manifest(Path(path))
    if manifest is None or manifest["format"] != f"treebank-enrich {kind}":
        if not Path(path).exists():
            raise InputError("no such folder.", str(path))
        raise FormatError(
            f"this is not the folder of a finished {kind}: its {MANIFEST} is missing or damaged.", str(path)
        )
    check_version(manifest.get("version"), VERSION, str(Path(path) / MANIFEST))
    if not isinstance(manifest.get("files"), list) or not isinstance(manifest.get("summary"), dict):
        raise FormatError("this file is damaged.", str(Path(path) / MANIFEST))
    return manifest


def _earlier_files(path: PathLike, kind: str) -> set[str]:
    folder = Path(path)
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return set()
    if (read_manifest(folder) or {}).get("format") != f"treebank-enrich {kind}":
        raise InputError(
            f"this exists and is not an earlier {kind}, so it is left alone. Name a new folder.", str(path)
        )
    return {MANIFEST, *open_folder(folder, kind)["files"]}


@contextmanager
def output_folder(path: PathLike, kind: str) -> Iterator[tuple[Path, dict[str, Any]]]:
    """A folder to fill and a summary to fill in. If the block ends well, they take the place of `path`.

    Files that a user added to the earlier folder are carried over.
    """
    _earlier_files(path, kind)
    target = Path(path).resolve()
    staged = staging_path(target)
    summary: dict[str, Any] = {}
    try:
        staged.mkdir()
        yield staged, summary
        manifest = {
            "format": f"treebank-enrich {kind}",
            "version": VERSION,
            "summary": summary,
            "files": _files(staged),
        }
        text = json.dumps(manifest, indent=2, ensure_ascii=False)
        (staged / MANIFEST).write_text(text + "\n", encoding="utf-8", newline="\n")
        _put_in_place(staged, target, _earlier_files(path, kind))
    finally:
        remove(staged)


def _files(folder: Path) -> list[str]:
    found = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in found)


def _put_in_place(staged: Path, target: Path, earlier: set[str]) -> None:
    if not target.exists():
        staged.rename(target)
        return
    present = _files(target)
    foreign = [name for name in present if name not in earlier]
    if clashes := [name for name in foreign if (staged / name).exists()]:
        raise InputError("this is not ours, and would be overwritten. Move it away.", str(target / clashes[0]))
    if os.path.ismount(target) or Path.cwd().is_relative_to(target):
        _refill(staged, target, [name for name in present if name in earlier])
        return
    for name in foreign:
        (staged / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(target / name, staged / name, follow_symlinks=False)
    if not _exchange(staged, target):
        aside = target.with_name(f"{target.name}.earlier-{os.getpid()}")
        target.rename(aside)
        try:
            staged.rename(target)
        except BaseException:
            aside.rename(target)
            raise
        remove(aside)


def _refill(staged: Path, target: Path, earlier: list[str]) -> None:
    """For a folder that cannot be swapped. The manifest goes first and comes last, so a mix never looks finished."""
    for name in sorted(earlier, key=lambda name: name != MANIFEST):
        (target / name).unlink()
    for name in sorted(_files(staged), key=lambda name: name == MANIFEST):
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(staged / name, target / name)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    current_directory, exchange = -100, 2  # AT_FDCWD, RENAME_EXCHANGE
    return rename is not None and not rename(current_directory, bytes(one), current_directory, bytes(other), exchange)
