"""Where unsaved edits wait: among the user's own state, and not beside a corpus that may be shared or versioned."""

import hashlib
import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from enrich.workbench.workspace import ConflictError
from treebank.errors import FormatError, check_version
from treebank.files import atomic_text

VERSION = 1
PATIENCE = 5.0  # seconds that a server waits for another
_STORED = {"number": int, "bases": list, "steps": list, "done": int, "said": list, "result": str, "revision": str}


@dataclass
class Draft:
    """The first `done` of the `steps` are made, and the rest can be redone. `said` tells what those did.

    `bases` are the texts of the sentence and of those that were joined to it, by which it is found again when the file
    changes. If it is not, the draft `is_stranded`, and `result` is all that can be shown of it.
    """

    file: str
    number: int
    bases: list[str]
    steps: list[dict[str, Any]] = field(default_factory=list)
    done: int = 0
    said: list[str] = field(default_factory=list)
    result: str = ""
    revision: str = ""
    is_stranded: bool = False

    @property
    def made(self) -> list[dict[str, Any]]:
        return self.steps[: self.done]

    @property
    def span(self) -> int:
        """How many of the file's sentences it takes the place of."""
        return 1 + sum(step.get("do") == "join" for step in self.made)


def state_folder() -> Path:
    base = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "state"
    return Path(base) / "treebank-enrich"


def _try_lock(descriptor: int) -> bool:
    """The system lets go of the lock when the file is closed, even if its process is killed."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


class Journal:
    """The drafts of one treebank file, as JSON. All servers that have the file open share it.

    To change it, hold `locked` from reading it until it is written. It is replaced whole, so reading needs no lock.
    """

    def __init__(self, folder: Path, edited: Path, name: str) -> None:
        self._edited, self._name = edited.resolve(), name
        self.path = folder / f"{hashlib.sha256(bytes(self._edited)).hexdigest()[:24]}.json"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The lock's empty file stays: if it were removed, two servers could each lock a file of that name."""
        self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        deadline = time.monotonic() + PATIENCE
        with self.path.with_suffix(".lock").open("ab") as lock:
            while not _try_lock(lock.fileno()):
                if time.monotonic() > deadline:
                    cause = f"another workbench is busy with {self._name}, so this was not done."
                    raise ConflictError(f"{cause} Try again, or close that one.", "tab")
                time.sleep(0.02)
            yield

    def content(self) -> bytes:
        try:
            return self.path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return b""

    def drafts_in(self, content: bytes) -> list[Draft]:
        if not content:
            return []
        try:
            stored = json.loads(content)
            check_version(stored["version"], VERSION, str(self.path))
            return [self._draft(each) for each in stored["drafts"]]
        except (json.JSONDecodeError, UnicodeError, KeyError, TypeError):
            message = f"the unsaved edits of {self._edited.name} are damaged. Move this away."
            raise FormatError(message, str(self.path)) from None

    def _draft(self, stored: dict[str, Any]) -> Draft:
        if not all(isinstance(stored[name], kind) for name, kind in _STORED.items()):
            raise TypeError
        draft = Draft(self._name, **{name: stored[name] for name in _STORED})
        has_steps = all(isinstance(step, dict) for step in draft.steps) and 0 <= draft.done <= len(draft.steps)
        if not has_steps or len(draft.bases) != draft.span or not all(isinstance(base, str) for base in draft.bases):
            raise TypeError
        return draft

    def write(self, drafts: list[Draft]) -> None:
        if not drafts:
            self.path.unlink(missing_ok=True)
            return
        listed = [{name: getattr(draft, name) for name in _STORED} for draft in drafts]
        with atomic_text(self.path) as file:
            json.dump({"version": VERSION, "file": str(self._edited), "drafts": listed}, file)
            file.flush()
            os.fsync(file.fileno())
