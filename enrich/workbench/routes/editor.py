"""The editor. Each answer to an edit is the whole state of its sentence."""

from itertools import groupby
from operator import attrgetter

from flask import Blueprint, current_app
from flask.blueprints import BlueprintSetupState

from enrich.workbench.editor.drafts import Drafts
from enrich.workbench.editor.habits import Habits
from enrich.workbench.editor.journal import Draft, state_folder
from enrich.workbench.editor.verdicts import judged
from enrich.workbench.routes.common import Json, given, workspace
from enrich.workbench.workspace import ConflictError
from treebank.errors import EnrichError

routes = Blueprint("editor", __name__)


@routes.record_once
def _load_drafts(state: BlueprintSetupState) -> None:
    state.app.extensions["drafts"] = Drafts(state.app.extensions["workspace"], state_folder() / "drafts")
    state.app.extensions["habits"] = Habits(state.app.extensions["workspace"].view)


def habits() -> Habits:
    found: Habits = current_app.extensions["habits"]
    return found


def drafts() -> Drafts:
    found: Drafts = current_app.extensions["drafts"]
    return found


def _seen() -> tuple[str, int, str]:
    return given("file", str), given("sentence", int), given("revision", str)


def _why_locked(file: str) -> str:
    try:
        drafts().check_editable(file)
    except EnrichError as error:
        return str(error)
    return ""


def _place(draft: Draft) -> Json:
    own, at = workspace().files[draft.file], workspace().place(draft.file, draft.number)
    beyond = at + draft.span
    around = {"previous": own[at - 1].number if at else None, "next": own[beyond].number if own[beyond:] else None}
    place = {"file": draft.file, "sentence": draft.number, "line": own[at].line, "span": draft.span}
    return place | around | {"last": own[-1].number, "locked": _why_locked(draft.file)}


def state_of(draft: Draft) -> Json:
    with workspace().lock:
        outcome, place = drafts().outcome(draft), _place(draft)
    history = {"revision": draft.revision, "steps": outcome.said, "can_redo": draft.done < len(draft.steps)}
    remarks = {"notes": outcome.notes, "touched": outcome.touched}
    return place | history | remarks | judged(workspace(), outcome.sentences)


@routes.get("/editor/sentence")
def sentence() -> Json:
    return state_of(drafts().of(given("file", str), given("sentence", int)))


@routes.post("/editor/steps")
def steps() -> Json:
    listed = given("steps", list)
    if not listed or not all(isinstance(step, dict) for step in listed):
        raise EnrichError("this request needs a list of steps.")
    for step in listed:
        if step.get("do") == "coindex" and not workspace().has_dependencies:
            step.setdefault("on_labels", " ".join(habits().indexed_on_labels()))
    return state_of(drafts().take(*_seen(), listed))


@routes.post("/editor/undo")
def undo() -> Json:
    return state_of(drafts().go_back(*_seen(), 1))


@routes.post("/editor/redo")
def redo() -> Json:
    return state_of(drafts().go_back(*_seen(), -1))


@routes.post("/editor/save")
def save() -> Json:
    with workspace().lock:
        draft = drafts().as_seen(*_seen())
        saved = {"steps": draft.made, "before": state_of(Draft(draft.file, draft.number, draft.bases))}
        backup = drafts().save([draft])
        return state_of(drafts().of(draft.file, draft.number)) | {"backup": backup and str(backup), "saved": saved}


@routes.post("/editor/save-all")
def save_all() -> Json:
    """Those that the page has listed, file by file. A file that is refused does not stop the others."""
    revisions = given("revisions", list)
    backups, refused = [], []
    with workspace().lock:
        listed = [each for each in drafts().all if each.revision in revisions and not each.is_stranded]
        if len(listed) != len(revisions):
            raise ConflictError(
                "edits were changed in another tab, so none was saved. The list is now up to date.", "tab"
            )
        for file, own in groupby(listed, attrgetter("file")):
            try:
                backup = drafts().save(list(own))
                backups.append(backup and str(backup))
            except EnrichError as error:
                kind = error.kind if isinstance(error, ConflictError) else None
                refused.append({"file": file, "error": str(error), "conflict": kind})
    return {"backups": backups, "refused": refused}


@routes.post("/editor/read-again")
def read_again() -> Json:
    """The way out when a file has changed on disk."""
    file = given("file", str)
    workspace().read_again(file)
    return unsaved() | {"last": max((each.number for each in workspace().files[file]), default=1)}


@routes.get("/editor/unsaved")
def unsaved() -> Json:
    shown = ("file", "number", "revision", "done", "said", "result", "is_stranded")
    return {"drafts": [{name: getattr(draft, name) for name in shown} for draft in drafts().all if draft.done]}


@routes.post("/editor/discard")
def discard() -> Json:
    drafts().discard(given("revision", str))
    return unsaved()
