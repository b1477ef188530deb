"""Where unsaved edits wait: among the user's own state, and not beside a corpus that may be shared or versioned."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from treebank.errors import FormatError, check_version
from treebank.files import atomic_text

VERSION = 1


def state_folder() -> Path:
    base = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "state"
    return Path(base) / "treebank-enrich"


class Journal:
    """A JSON file for each treebank file that has drafts."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def path_for(self, edited: Path) -> Path:
        return self._folder / f"{hashlib.sha256(bytes(edited.resolve())).hexdigest()[:24]}.json"

    def read(self, edited: Path | None) -> list[dict[str, Any]]:
        if edited is None or not self.path_for(edited).is_file():
            return []
        path = self.path_for(edited)
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
            check_version(stored["version"], VERSION, str(path))
            return list(stored["drafts"])
        except (json.JSONDecodeError, UnicodeError, KeyError, TypeError):
            raise FormatError(f"the unsaved edits of {edited.name} are damaged. Move this away.", str(path)) from None

    def write(self, edited: Path | None, drafts: list[dict[str, Any]]) -> None:
        if edited is None:
            return
        if not drafts:
            self.path_for(edited).unlink(missing_ok=True)
            return
        self._folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        with atomic_text(self.path_for(edited)) as file:
            json.dump({"version": VERSION, "file": str(edited.resolve()), "drafts": drafts}, file)
