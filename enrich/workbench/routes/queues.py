"""The queues. A request names its queue as the page's address does, and an item by its key; never a file to open."""

from collections import Counter
from pathlib import Path

from flask import Blueprint, Response, current_app, g, request
from flask.blueprints import BlueprintSetupState

from enrich.workbench.queues.desk import Desk
from enrich.workbench.queues.hits import NODE, found_hits, like_hits, read_like
from enrich.workbench.queues.items import ACCEPTED, CORRECTED, OPEN, TO_APPLY, Item
from enrich.workbench.routes.ask import asked, only
from enrich.workbench.routes.common import Json, given, workspace
from enrich.workbench.routes.editor import drafts
from enrich.workbench.workspace import ConflictError
from treebank.editing.repairs import fingerprint
from treebank.errors import EnrichError, choose

routes = Blueprint("queues", __name__)


@routes.record_once
def _start(state: BlueprintSetupState) -> None:
    Desk(state.app.extensions["workspace"], Path("suspects.csv"), None).serve_in(state.app)


def desk() -> Desk:
    found: Desk = current_app.extensions["queues"]
    return found


@routes.before_app_request
def _before_saving() -> None:
    """What the editor saves, on any page, is a correction that may apply elsewhere."""
    if request.endpoint == "editor.save":
        draft = drafts().as_seen(given("file", str), given("sentence", int), given("revision", str))
        g.before = desk().corrections.before(workspace().sentence(draft.file, draft.number))


@routes.after_app_request
def _after_saving(response: Response) -> Response:
    if "before" in g and response.status_code == 200:
        desk().corrections.note(g.before)
    return response


def _items() -> list[Item]:
    kind, phrases = given("kind", str), desk().phrases
    choose("kind", kind, ("unsure", "suspects", "checks", "query", "like"))
    if kind == "unsure":
        return desk().least_sure()
    if kind == "suspects":
        return desk().suspects()
    if kind == "checks":
        return desk().hits(kind, desk().check_hits)
    if kind == "like":
        rule = read_like(given("rule", str), workspace().has_dependencies)
        return desk().hits((kind, rule), lambda: like_hits(rule, workspace(), phrases))
    text, values = given("q", str), only()
    _, result = asked(text)
    question = kind, text, *sorted(values.items())
    return desk().hits(question, lambda: found_hits(result.narrowed(values), phrases, "matches the query"))


def _run_query() -> None:
    """Before the lock is taken, so that a costly query holds up nothing else."""
    if given("kind", str) == "query":
        asked(given("q", str))


def _open_after(items: list[Item], place: int) -> str | None:
    return next((item.key for item in (*items[place + 1 :], *items[:place]) if item.state == OPEN), None)


def _open_around(items: list[Item], item: Item) -> list[Item]:
    """The open items of its sentence, of which it may be one."""
    return [each for each in items if each.spot.sentence is item.spot.sentence and each.state == OPEN]


def _shown(items: list[Item], key: str) -> Json:
    """Without a key, the first item that is open. For a key that is gone, the one at the place `near`, if given."""
    states = Counter(item.state for item in items)
    counts = {"total": len(items), **{state: states[state] for state in (OPEN, ACCEPTED, CORRECTED, TO_APPLY)}}
    if not items:
        return {"counts": counts, "item": None}
    keys = [item.key for item in items]
    if key in keys:
        place = keys.index(key)
    elif 0 < (near := given("near", int, 0)) <= len(keys):
        place = near - 1
    else:
        place = keys.index(_open_after(items, len(items)) or keys[0])
    around = {"previous": keys[place - 1] if place else None, "next": next(iter(keys[place + 1 :]), None)}
    item = _described(items[place]) | around | {"place": place + 1, "next_open": _open_after(items, place)}
    if given("kind", str) == "unsure":
        item["unsure"] = [desk().unsure.bracket(each) for each in _open_around(items, items[place])]
    return {"counts": counts, "item": item, "is_missing": bool(key) and key not in keys}


def _described(item: Item) -> Json:
    row, sentence = item.row, item.spot.sentence
    try:
        edit, obstacle = item.edit(), ""
    except EnrichError as error:
        edit, obstacle = "", str(error).removesuffix(".")
    remarks = {name: row.get(name) for name in ("accept", "apply") if row.get(name) and not (row.accept or row.apply)}
    is_undoable = item.state == CORRECTED and desk().corrections.has(sentence)
    return {
        **{name: row.get(name) for name in ("text", "rule", "violations", "repair", "repaired_rule", "score")},
        "key": item.key,
        "state": item.state,
        "file": sentence.file,
        "sentence": sentence.number,
        "phrase": item.spot.phrase or row.number("phrase"),
        "tree": fingerprint(sentence.text),
        "edit": edit,
        "obstacle": obstacle,
        "notes": {name: note for name, note in row.notes.items() if name != NODE} | remarks,
        "node": row.number(NODE) if item.spot.phrase and item.spot.is_as_listed else 0,
        "can_take_back": is_undoable or item.state in (ACCEPTED, TO_APPLY),
    }


@routes.get("/queues/about")
def about() -> Json:
    making = desk().making
    listed = {"list": str(desk().list.path), "has_list": not making.progress and desk().has_list}
    progress = {"progress": making.progress, "failure": "" if making.progress else making.error}
    command = workspace().command("suspects", after=["-o", str(desk().list.path)])
    others = {"checks": [name for name, _ in desk().checks], "has_drafts": bool(desk().unsure.drafts)}
    return listed | progress | others | {"command": command}


@routes.post("/queues/make")
def make() -> Json:
    with workspace().lock:
        desk().make_list()
    return about()


@routes.get("/queues/item")
def item() -> Json:
    _run_query()
    with workspace().lock:
        return _shown(_items(), given("item", str, ""))


def _as_seen() -> Item:
    """Nothing is done to a tree other than the one on the page."""
    found = next((item for item in _items() if item.key == given("item", str)), None)
    if found is None or fingerprint(found.spot.sentence.text) != given("tree", str):
        raise ConflictError("this item has changed since it was shown, so nothing was done. Here it is now.", "tab")
    if drafts().of(found.spot.sentence.file, found.spot.sentence.number).done:
        raise EnrichError("this sentence has unsaved edits. Save them (s) or undo them (u) first.")
    return found


@routes.post("/queues/accept")
def accept() -> Json:
    _run_query()
    with workspace().lock:
        desk().accept(seen := _as_seen())
        return _shown(_items(), seen.key)


@routes.post("/queues/accept-sentence")
def accept_sentence() -> Json:
    """`marked` are the keys that take-back needs to undo it."""
    _run_query()
    with workspace().lock:
        seen = _as_seen()
        marked = _open_around(_items(), seen)
        for each in marked:
            desk().accept(each)
        return _shown(_items(), seen.key) | {"marked": [each.key for each in marked]}


@routes.post("/queues/repair")
def repair() -> Json:
    _run_query()
    with workspace().lock:
        seen = _as_seen()
        if seen.state == ACCEPTED:
            raise EnrichError("this is marked as right. Take that back first.")
        if not (edit := seen.edit()):
            raise EnrichError("this item has no repair.")
        if edit != given("edit", str):
            raise ConflictError("its repair was changed in the list, so nothing was done. Here it is now.", "tab")
        backup = desk().corrections.repair(seen.spot.sentence, edit)
        return _shown(_items(), seen.key) | {"backup": str(backup)}


@routes.post("/queues/take-back")
def take_back() -> Json:
    _run_query()
    with workspace().lock:
        seen, marked = _as_seen(), given("marked", list, [])
        wanted = [each for each in _items() if each.key in marked and each.state == ACCEPTED] if marked else [seen]
        for each in wanted:
            desk().take_back(each)
        return _shown(_items(), seen.key)


@routes.get("/queues/offers")
def offers() -> Json:
    with workspace().lock:
        return {"offers": desk().offers(workspace().sentence(given("file", str), given("sentence", int)))}
