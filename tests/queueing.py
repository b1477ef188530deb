"""What the tests of the workbench's queues share."""

from playwright.sync_api import expect


def clause(one, other, first="DT", second="DT"):
    return f"(S (NP-SBJ ({first} the) (NN {one})) (VP (VBD saw) (NP ({second} a) (NN {other}))))"


def press(tab, key, then):
    expect(tab.locator("[aria-busy=false]")).to_be_visible()
    tab.keyboard.press(key)
    expect(tab.locator(".queues")).to_contain_text(then)


def item(opened, place=1, **queue):
    queue = queue or {"kind": "suspects"}
    shown = opened.get("queues/item", **queue)["item"]
    while shown["place"] != place:
        shown = opened.get("queues/item", **queue, item=shown["next" if shown["place"] < place else "previous"])["item"]
    return shown


def do(opened, route, place=1, status=200, **queue):
    seen, queue = item(opened, place, **queue), queue or {"kind": "suspects"}
    return opened.post(f"queues/{route}", status, **queue, item=seen["key"], tree=seen["tree"], edit=seen["edit"])


def edit(opened, sentence, *steps, file="bank.mrg"):
    place = {"file": file, "sentence": sentence}
    state = opened.post(
        "editor/steps", **place, revision=opened.get("editor/sentence", **place)["revision"], steps=steps
    )
    opened.post("editor/save", **place, revision=state["revision"])
