"""The editor. Each answer is the whole state of a sentence."""

from flask import Blueprint, current_app
from flask.blueprints import BlueprintSetupState

from enrich.workbench.editor.drafts import Draft, Drafts
from enrich.workbench.editor.journal import Journal, state_folder
from enrich.workbench.editor.verdicts import judged
from enrich.workbench.routes.common import Json, given, workspace
from treebank.errors import EnrichError

routes = Blueprint("editor", __name__)


@routes.record_once
def _load_drafts(state: BlueprintSetupState) -> None:
    state.app.extensions["drafts"] = Drafts(state.app.extensions["workspace"], Journal(state_folder() / "drafts"))


def drafts() -> Drafts:
    found: Drafts = current_app.extensions["drafts"]
    return found


def _seen() -> tuple[str, int, str]:
    return given("file", str), given("sentence", int), given("revision", str)


def _why_locked(file: str) -> str:
    try:
        workspace().source(file)
    except EnrichError as error:
        return str(error)
    return ""


def state_of(draft: Draft) -> Json:
    with workspace().lock:
        outcome = drafts().outcome(draft)
        sentence = workspace().sentence(draft.file, draft.number)
        own = workspace().files[draft.file]
        at = workspace().place(draft.file, draft.number)
    after = at + draft.span
    around = {
        "previous": own[at - 1].number if at else None,
        "next": own[after].number if after < len(own) else None,
        "last": own[-1].number,
        "locked": _why_locked(draft.file),
    }
    place = around | {"file": draft.file, "sentence": draft.number, "line": sentence.line, "span": draft.span}
    history = {"revision": draft.revision, "steps": outcome.said, "can_redo": draft.done < len(draft.steps)}
    return place | history | {"notes": outcome.notes} | judged(workspace(), outcome.sentences)


@routes.get("/editor/sentence")
def sentence() -> Json:
    return state_of(drafts().of(given("file", str), given("sentence", int)))


@routes.post("/editor/steps")
def steps() -> Json:
    listed = given("steps", list)
    if not listed or not all(isinstance(step, dict) for step in listed):
        raise EnrichError("this request needs a list of steps.")
    return state_of(drafts().take(*_seen(), listed))


@routes.post("/editor/undo")
def undo() -> Json:
    return state_of(drafts().go_back(*_seen(), 1))


@routes.post("/editor/redo")
def redo() -> Json:
    return state_of(drafts().go_back(*_seen(), -1))


@routes.post("/editor/save")
def save() -> Json:
    file, number, revision = _seen()
    with workspace().lock:
        draft = drafts().of(file, number)
        before = state_of(Draft(draft.file, draft.number, draft.bases))
        backup = drafts().save(file, number, revision)
    saved = {"steps": draft.steps[: draft.done], "before": before}
    return state_of(drafts().of(file, number)) | {"backup": backup and str(backup), "saved": saved}


@routes.post("/editor/read-again")
def read_again() -> Json:
    drafts().read_again(given("file", str))
    return unsaved()


@routes.get("/editor/unsaved")
def unsaved() -> Json:
    shown = ("file", "number", "revision", "done", "result", "is_stranded")
    return {
        "drafts": [
            {name: getattr(draft, name) for name in shown} | {"said": []} for draft in drafts().all if draft.done
        ]
    }


@routes.post("/editor/discard")
def discard() -> Json:
    for draft in [each for each in drafts().all if each.revision == given("revision", str)]:
        drafts().discard(draft)
    return unsaved()
