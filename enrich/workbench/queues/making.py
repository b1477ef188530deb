"""Make the list of suspects in the background, as `enrich suspects` would."""

import threading
from pathlib import Path

import enrich
from enrich.api.trees import Treebank
from enrich.cleaning.marks import Marked
from enrich.cleaning.review import memory_of
from enrich.job import progress
from enrich.workbench.workspace import Workspace
from treebank.errors import EnrichError


class Making:
    """With --read-only nothing is written, and the list is `rows`."""

    def __init__(self, workspace: Workspace, path: Path) -> None:
        self._workspace, self._path = workspace, path
        self.progress: tuple[str, int, int | None] | None = None
        self.error = ""
        self.rows: list[Marked] | None = None

    def start(self) -> None:
        if self.progress is None:
            self.progress, self.error = ("Reading", 0, None), ""
            threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        progress.listener.set(self._note)
        self.error = "the list could not be made. The terminal shows why."
        try:
            self._make()
            self.error = ""
        except (EnrichError, OSError) as error:
            self.error = str(error)
        finally:
            self.progress = None

    def _note(self, stage: str, done: int, total: int | None) -> None:
        self.progress = stage, done, total

    def _make(self) -> None:
        treebank, memory = Treebank(self._workspace.corpus), memory_of(self._path)
        if not self._workspace.read_only:
            enrich.suspects(treebank, self._path)
            return
        table = enrich.suspects(treebank, accepted=memory if memory.is_file() else None)
        records = table.astype(str).to_dict("records")
        self.rows = [Marked("", {str(name): cell for name, cell in each.items()}, False, False) for each in records]
