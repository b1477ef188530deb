// Work through one queue: an item with its sentence in the editor, and the keys that settle it.

import { get, post, Refusal } from "./api.js";
import { el, fault, fill, messages, plural } from "./dom.js";
import { unsavedList } from "./edit-unsaved.js";
import { keyButton } from "./editor-keys.js";
import { mountEditor } from "./editor.js";
import { link, remember } from "./places.js";
import { allDone, alsoUnsure, cardOf, progressOf } from "./queues-item.js";
import { offersAfter } from "./queues-offers.js";

/** @typedef {import("./queues-item.js").Item} Item */
/** @typedef {import("./queues-item.js").Shown} Shown */

const DOUBT = "That does not make it right: suspects are found by finer categories and weaker evidence.";

/**
 * @param {HTMLElement} holder
 * @param {string} selector
 */
const click = (holder, selector) => /** @type {HTMLElement | null} */ (holder.querySelector(selector))?.click();

/**
 * @param {import("./places.js").Visit} visit
 * @param {HTMLElement} progress
 */
export async function workThrough({ main, parameters, about, signal }, progress) {
  const { kind, q, only, rule, from } = parameters;
  const queue = { kind, q, only, rule };
  const [card, buttons, holder] = [el("div", { class: "card item" }), el("div", { class: "tools" }), el("div")];
  const [said, offers] = [el("div", { class: "said", role: "status" }), el("div", { class: "offers" })];
  /** @type {Item | null} */
  let item = null;
  /** @type {Item | null} the last that was settled here, which can be taken back from the one after it */
  let settled = null;
  /** @type {Awaited<ReturnType<typeof mountEditor>> | undefined} */
  let editor;
  let mounted = new AbortController();
  let isBusy = false;
  const unsaved = unsavedList(() => inTurn(() => go(item?.key ?? null)), signal);
  const caveat = kind === "suspects" ? DOUBT : "That does not make it right.";
  signal.addEventListener("abort", () => mounted.abort());

  /** @param {string | null | undefined} key */
  const load = (key) => get("queues/item", { ...queue, item: key ?? "", near: item?.place }, signal);

  /** @param {Shown} shown */
  function describe(shown) {
    if (signal.aborted) return;
    item = shown.item;
    fill(progress, progressOf(shown.counts));
    if (!item) return fill(main, messages(shown), el("p", { class: "sound" }, "This queue is empty."), wayBack());
    remember("queues", { ...queue, from, item: item.key });
    card.dataset.state = item.state;
    const others = alsoUnsure(item, (key) => act({ name: "Go", key: "", run: () => go(key) }));
    fill(card, cardOf(item, shown.counts), others, !shown.counts.open && allDone(shown.counts));
    editor?.doubt(item.unsure ?? []);
    fill(buttons, actions().flatMap(buttonOf), wayBack(), unsaved.summary);
  }

  /** @param {import("./editor-types.js").Action} action */
  function buttonOf(action) {
    const warning = action.key === "t" && el("span", { class: "note warning" }, "check it: often wrong");
    return [keyButton({ ...action, run: () => act(action) }), warning];
  }

  const wayBack = () => from?.startsWith("#/") && el("a", { href: from, "aria-keyshortcuts": "0" }, el("kbd", {}, "0"), " Back to where you were");

  /** @param {Shown} shown */
  async function showItem(shown) {
    if (shown.item) {
      mounted.abort();
      mounted = new AbortController();
      const { file, sentence, phrase, node } = shown.item;
      editor = await mountEditor(holder, { file, sentence, phrase, about, caveat, signal: mounted.signal, onSaved, onChanged: unsaved.refresh });
      unsaved.refresh();
      click(holder, ".focus > .folded"); // its children are what is in doubt
      if (node && !editor.state().steps.length) click(holder, `[data-node="${node}"] > b`);
      editor.focus();
    }
    describe(shown);
  }

  /** @param {{file: string, sentence: number}} saved */
  function onSaved(saved) {
    fill(said);
    return inTurn(async () => {
      const shown = await load(item?.key);
      const isInEditor = shown.item?.key === item?.key && shown.item?.sentence === saved.sentence;
      if (isInEditor) describe(shown);
      else await showItem(shown); // a split has moved it to another sentence
      settled = null;
      offer(saved, item?.next_open);
    });
  }

  /**
   * @param {{file: string, sentence: number}} saved
   * @param {string | null | undefined} key the item to come back to
   */
  function offer(saved, key) {
    const back = link("queues", { ...queue, item: key ?? item?.key });
    const own = el("div"); // so that a late answer cannot take the place of a newer one
    fill(offers, own);
    if (kind !== "like") offersAfter(saved, back, signal).then((found) => fill(own, found), (error) => fill(own, fault(error)));
  }

  /**
   * @param {string} route
   * @param {Item} one
   * @returns {Promise<Shown>}
   */
  const send = (route, one) => post(`queues/${route}`, { ...queue, item: one.key, tree: one.tree, edit: one.edit, marked: one.marked }, signal);

  /**
   * @param {"accept" | "accept-sentence" | "repair"} route
   * @param {Item} one
   */
  async function settle(route, one) {
    const answer = await send(route, one);
    const { marked } = answer;
    settled = answer.item && marked ? { ...answer.item, marked, can_take_back: true } : answer.item;
    const what = route === "accept" ? "is marked as right" : `is repaired and saved: ${one.repair || one.edit}`;
    const done = marked ? `Marked as right: ${plural(marked.length, "bracket")} of sentence ${one.sentence}.` : `Item ${one.place} ${what}.`;
    await showItem(answer.item?.next_open ? await load(answer.item.next_open) : answer);
    fill(said, el("p", { class: "sound" }, done), messages(answer));
    if (route === "repair") offer(one, item?.key);
  }

  /** @param {Item} one */
  async function takeBack(one) {
    const answer = await send("take-back", one);
    settled = null;
    await showItem(answer);
    fill(offers);
    const single = one.state === "corrected" ? "The correction is taken back, in the file too." : "The mark is taken back.";
    fill(said, el("p", {}, one.marked ? "The marks of this sentence are taken back." : single));
  }

  /** @param {string | null} key */
  async function go(key) {
    settled = null;
    const answer = await load(key);
    await showItem(answer);
    fill(said, messages(answer).filter((each) => each.matches(".notice")));
  }

  /** @returns {import("./editor-types.js").Action[]} */
  function actions() {
    const one = item;
    if (!one) return [];
    const last = settled?.marked ? settled : one.can_take_back ? one : settled?.can_take_back ? settled : null;
    const isDone = (one.state === "accepted" || one.state === "corrected") && `This item is ${one.state} already.`;
    const repairing = { name: "Take the repair", key: "t", run: () => settle("repair", one), unfit: isDone || (!one.edit && "There is no repair to take. Edit the tree below, and save it (s).") };
    const finishing = { name: "Whole sentence is right", key: "Shift+y", run: () => settle("accept-sentence", one), unfit: !one.unsure?.length && "No bracket of this sentence is open." };
    const marking = [
      { name: "Right as it is", key: "y", run: () => settle("accept", one), unfit: isDone },
      one.unsure ? finishing : repairing,
      { name: last && last !== one ? `Take back ${last.marked ? `sentence ${last.sentence}` : `item ${last.place}`}` : "Take back", key: "Backspace", run: () => last && takeBack(last), unfit: !last && "There is nothing to take back." },
    ];
    return [
      ...(about.read_only ? [] : marking),
      { name: "Previous", key: "p", run: () => go(one.previous), unfit: !one.previous && "This is the first item." },
      { name: "Next", key: "n", run: () => go(one.next), unfit: !one.next && "This is the last item." },
      { name: "Next open", key: ".", run: () => go(one.next_open), unfit: !one.next_open && "No other item is open." },
    ];
  }

  /** @param {() => Promise<unknown>} work */
  async function inTurn(work) {
    main.setAttribute("aria-busy", String((isBusy = true)));
    await work().catch(refuse);
    main.setAttribute("aria-busy", String((isBusy = false)));
  }

  /** @param {unknown} error */
  async function refuse(error) {
    if (signal.aborted) return;
    const conflict = error instanceof Refusal && error.answer.conflict;
    if (conflict === "tab") await load(item?.key).then(showItem).catch(() => undefined);
    const readAgain = () => inTurn(() => post("editor/read-again", { file: item?.file }).then(() => go(item?.key ?? null)));
    const way = conflict === "disk" && el("button", { click: readAgain }, "Read the file again");
    fill(said, fault(error), way);
    (way || editor)?.focus();
  }

  /**
   * A key that comes before the next item is on the page is dropped: nothing is settled unseen.
   * @param {import("./editor-types.js").Action} action
   */
  function act({ run, unfit }) {
    if (isBusy) return;
    if (unfit) fill(said, fault(unfit));
    else inTurn(async () => run());
  }

  /** @param {KeyboardEvent} event */
  function keydown(event) {
    const { target, key, code } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || (target instanceof Element && target.matches("input, select, textarea"))) return;
    const name = /^Digit\d$/.test(code) ? code.slice(5) : /[^ -~]/.test(key) ? code.replace("Key", "").replace("Period", ".") : key;
    const named = (/** @type {string} */ wanted) => actions().find((each) => each.key.toLowerCase() === wanted.toLowerCase());
    const action = (event.shiftKey && named(`Shift+${name}`)) || named(name);
    if (action && (!event.repeat || "np".includes(action.key))) act(action);
    else if (/^\d$/.test(name)) click(main, `a[aria-keyshortcuts="${name}"]`);
    if (action) event.preventDefault();
  }

  fill(main, el("p", { class: "note" }, "Looking…"));
  const first = await load(parameters.item);
  fill(main, q && el("p", { class: "note" }, "Hits of ", el("a", { href: link("ask", { q, only }) }, el("code", {}, q))), card, buttons, said, offers, holder, unsaved.element);
  fill(said, first.is_missing && el("p", { class: "notice" }, "The item of this address is no longer in the queue."), messages(first));
  await inTurn(() => showItem(first));
  addEventListener("keydown", keydown, { signal });
}
