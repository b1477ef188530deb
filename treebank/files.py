"""Files that appear whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from treebank.errors import InputError

PathLike = str | os.PathLike[str]
_IS_FOLDER = "this is a folder. Name a file to write."


def staging_path(target: Path) -> Path:
    """A hidden name beside `target` for work in progress. What killed processes left there is removed."""
    prefix = f".{target.name}.partial-"
    target.parent.mkdir(parents=True, exist_ok=True)
    for name in os.listdir(target.parent):
        if name.startswith(prefix) and not _is_running(name.removeprefix(prefix)):
            remove(target.with_name(name))
    return target.with_name(f"{prefix}{os.getpid()}")


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _is_running(process: str) -> bool:
    if os.name != "posix" or not process.isdecimal():
        return True
    try:
        os.kill(int(process), 0)  # signal 0 only asks
    except ProcessLookupError:
        return False
    except (PermissionError, OverflowError):
        pass
    return True


def check_writable(path: PathLike) -> None:
    """Before long work, whose result would else be lost."""
    target = Path(path)
    if target.is_dir():
        raise InputError(_IS_FOLDER, str(path))
    if target.exists() and not target.is_file():
        return
    nearest = next(folder for folder in target.resolve().parents if folder.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise InputError(f"this cannot be written, as {nearest} is no folder that you may write to.", str(path))


@contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """A path to write to, which replaces `path` if the block ends well."""
    target = Path(path)
    if target.is_dir():
        raise InputError(_IS_FOLDER, str(path))
    if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        yield target
        return
    target = target.resolve()
    staged = staging_path(target)
    try:
        yield staged
        staged.replace(target)
    finally:
        remove(staged)


@contextmanager
def atomic_text(path: PathLike) -> Iterator[TextIO]:
    with atomic_path(path) as staged, staged.open("w", encoding="utf-8", newline="\n") as file:
        yield file
