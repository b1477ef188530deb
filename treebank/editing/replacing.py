"""Give a user's files new contents: all of them or none, and with nothing else about them changed.

A file is replaced in one step by a copy that has its mode, owner, group and extended attributes. Where no copy can
stand in for it, as for a file with hard links or somebody else's file, it is overwritten where it is.
"""

import os
import shutil
import stat
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from treebank.errors import EnrichError
from treebank.files import remove, staging_path

_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


class Replacement(NamedTuple):
    """`old` is what the file held when it was read, and `name` its place in the folder of backups."""

    path: Path
    old: bytes
    new: bytes
    name: str


def identity(path: Path) -> tuple[int, int]:
    """The same for all names of one file."""
    status = path.stat()
    return status.st_dev, status.st_ino


def obstacles(replacements: Sequence[Replacement]) -> list[str]:
    """Why the files cannot be replaced: a sentence for each that cannot."""
    found = []
    seen: dict[tuple[int, int], Replacement] = {}
    for each in replacements:
        try:
            cause = _obstacle(each)
            first = seen.setdefault(identity(each.path), each)
            if first is not each:
                cause = f"this is the same file as {first.path}"
        except OSError as error:
            cause = f"this file cannot be changed ({error.strerror})"
        if cause:
            found.append(f"{each.path}: {cause}.")
    return found


def _obstacle(replacement: Replacement) -> str:
    path = replacement.path.resolve()
    if not stat.S_ISREG(path.stat().st_mode):
        return "this is no ordinary file"
    if not _is_writable(path):
        return "this file is read-only"
    if not _is_writable(path.parent):
        return "its folder is read-only"
    if path.read_bytes() != replacement.old:
        return "this file has changed since it was read"
    return ""


def _is_writable(path: Path) -> bool:
    """The system lets root write anything, but a file without write bits is meant to stay as it is."""
    may_write = os.access(path, os.W_OK, effective_ids=os.access in os.supports_effective_ids)
    return may_write and bool(path.stat().st_mode & _WRITE_BITS)


def new_backup_folder(beside: Path, name: str) -> Path:
    """Its name ends in a tilde, so readers pass it over."""
    names = (beside / f"{name}.backup-{number}~" for number in count(1))
    return next(each for each in names if not each.exists())


def replace_files(replacements: Sequence[Replacement], backup: Path) -> None:
    """The files as they were go to `backup`, a new folder that only the user can read.

    If one cannot be written, those before it are put back.
    """
    if causes := obstacles(replacements):
        raise EnrichError(" ".join([*causes, "No file was changed."]))
    _back_up(replacements, backup)
    begun: list[Replacement] = []
    try:
        for each in replacements:
            if each.path.read_bytes() != each.old:
                raise OSError(0, "it has changed since it was read")
            begun.append(each)
            _write(each.path, each.new)
    except BaseException as error:  # an interrupt too
        if damaged := _put_back(begun):
            raise EnrichError(f"writing failed. Copy {', '.join(damaged)} back from {backup}.") from error
        remove(backup)
        if isinstance(error, OSError):
            raise EnrichError(f"{each.path}: cannot be written ({error.strerror}). No file was changed.") from None
        raise


def write_private(path: Path, content: bytes) -> None:
    """A new file that only the user can read. It is on the disk when this returns."""
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _back_up(replacements: Sequence[Replacement], folder: Path) -> None:
    is_made = False
    try:
        folder.mkdir(mode=0o700)
        is_made = True
        for each in replacements:
            name = Path(each.name)
            copy = folder.joinpath(*(part for part in name.parts if part not in ("..", name.anchor)))
            while copy.exists():
                copy = copy.with_name(f"{copy.name}~")
            copy.parent.mkdir(parents=True, exist_ok=True)
            write_private(copy, each.old)
    except OSError as error:
        if is_made:
            remove(folder)
        raise EnrichError(f"{folder}: no backup can be made here ({error.strerror}). No file was changed.") from None


def _put_back(replacements: Sequence[Replacement]) -> list[str]:
    """Returns the files that could not be."""
    damaged = []
    for each in reversed(replacements):
        try:
            if each.path.read_bytes() != each.old:
                _write(each.path, each.old)
        except OSError:
            damaged.append(str(each.path))
    return damaged


def _write(path: Path, content: bytes) -> None:
    path = path.resolve()
    if path.stat().st_nlink == 1 and _swap(path, content):
        return
    with path.open("r+b") as file:
        file.write(content)
        file.truncate()
        os.fsync(file.fileno())


def _swap(path: Path, content: bytes) -> bool:
    """Put a copy in the file's place, if one can be made that differs in nothing but its content."""
    staged, status = staging_path(path), path.stat()
    try:
        write_private(staged, content)
        with suppress(OSError):
            if hasattr(os, "chown"):
                os.chown(staged, status.st_uid, status.st_gid)
            shutil.copystat(path, staged)
        if _attributes(staged) != _attributes(path):
            return False
        os.utime(staged)
        staged.replace(path)
        return True
    finally:
        remove(staged)


def _attributes(path: Path) -> tuple[object, ...]:
    """Access control lists are among the extended attributes."""
    status, extended = path.stat(), {}
    if hasattr(os, "listxattr"):
        with suppress(OSError):
            extended = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_mode, status.st_uid, status.st_gid, extended
