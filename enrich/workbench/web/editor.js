// The editor of one sentence: its selection, its buttons and keys, and its questions to the user.

import { get } from "./api.js";
import { el, fault, fill, plural } from "./dom.js";
import { canvas } from "./editor-canvas.js";
import { chooser } from "./editor-chooser.js";
import { draftOf } from "./editor-draft.js";
import { keyboard, keyButton } from "./editor-keys.js";
import { phraseSheet } from "./editor-phrases.js";
import { offerRepairs, verdicts } from "./editor-verdicts.js";
import { wordSheet } from "./editor-words.js";

/** @typedef {import("./editor-types.js").State} State */
/** @typedef {import("./editor-types.js").Action} Action */

/**
 * `take` and `save` resolve to whether they were done; if not, the editor shows why.
 * @param {HTMLElement} holder
 * @param {object} options
 * @param {string} options.file
 * @param {number | string} options.sentence
 * @param {number | string} [options.phrase] the one to select
 * @param {import("./places.js").About} [options.about]
 * @param {string} [options.caveat] said of a tree without violations, where it is in doubt all the same
 * @param {AbortSignal} [options.signal]
 * @param {(saved: import("./editor-draft.js").Saved) => unknown} [options.onSaved]
 * @param {(state: State) => unknown} [options.onChanged]
 */
export async function mountEditor(holder, { file, sentence, phrase, caveat, signal, onSaved, onChanged }) {
  const draft = draftOf(await get("editor/sentence", { file, sentence }, signal), { show, say, refuse, onSaved });
  /** @type {ReturnType<typeof chooser> & {cancel: () => void} | null} */
  let asking = null;
  /** @type {{at: number, likely: number[], answer: (node: number | null) => void} | null} */
  let picking = null;
  /** @type {Action | undefined} */
  let wayOut;
  /** @type {import("./editor-types.js").Doubt[]} */
  let doubts = [];
  const folds = new Set();
  const keys = keyboard({ asking: () => asking, press });
  /** @type {import("./editor-types.js").Desk} */
  const desk = { take: (steps) => keys.during(draft.take(steps)), ask, pick, select, redraw };
  /** @param {State} state */
  const sheetOf = (state, isFirst = false) => (state.words ? wordSheet(state, desk, folds) : phraseSheet(state, desk, folds, isFirst));
  let sheet = sheetOf(draft.state(), true);
  let node = sheet.find(Number(phrase ?? 0));
  let last = node;
  const selection = () => sheet.run(node, last);

  const board = canvas({ click, press, lift, drop });
  const buttons = el("div", { class: "actions" });
  const status = el("div", { class: "status", role: "status" });
  const [question, judged, history] = [el("div"), el("div", { class: "verdicts" }), el("div", { class: "history" })];
  const root = el("div", { class: "editor", tabindex: 0, "aria-label": "Tree editor", keydown: keys.keydown },
    buttons, board.text, status, el("div", { class: "desk" }, board.frame, el("aside", {}, question, judged, history)));
  const focus = () => (asking?.input ?? root).focus({ preventScroll: true });

  /** @param {import("./dom.js").Child[]} said */
  function say(...said) {
    wayOut = undefined;
    fill(status, said);
  }

  /**
   * @param {unknown} error
   * @param {Action} [way]
   */
  function refuse(error, way) {
    keys.forget();
    say(fault(error), way && keyButton({ ...way, run: () => act(way) }));
    wayOut = way;
  }

  /** @param {State} state */
  function show(state) {
    cancel();
    sheet = sheetOf(state);
    node = last = sheet.nearest(state.touched ?? node);
    showState(state);
    onChanged?.(state);
  }

  /** @param {State} state */
  function showState(state) {
    fill(judged, verdicts(state, sheet, (at) => (cancel(), select(at), focus()), { caveat, signal }));
    const steps = [el("strong", {}, plural(state.steps.length, "unsaved edit")), el("ol", {}, state.steps.map((said) => el("li", {}, said)))];
    fill(history, state.notes.map((note) => el("p", { class: "notice" }, note)), state.steps.length > 0 && steps);
    sheet.reveal(node);
    redraw();
  }

  function redraw() {
    board.draw(sheet.draw(), draft.state());
    doubt(doubts);
  }

  /** @param {import("./editor-types.js").Doubt[]} phrases the ones to show with their confidence */
  function doubt(phrases) {
    doubts = phrases;
    board.doubt(new Map(doubts.map((each) => [sheet.doubted?.(each), each.confidence])));
    showSelection();
  }

  function showSelection() {
    board.mark("focus", selection());
    board.mark("target", picking?.likely ?? []);
    board.mark("aim", picking ? [picking.at] : []);
    board.write(sheet.words(picking ? [picking.at] : selection()));
    for (const card of judged.querySelectorAll("[data-at]")) card.classList.toggle("current", card.getAttribute("data-at") === String(node));
    const { locked } = draft.state();
    /** @param {Action} action */
    const button = (action) => keyButton({ ...action, run: () => act(action) });
    const edits = sheetActions().filter((each) => each.edits);
    const others = [...ownActions(), ...sheetActions().filter((each) => !each.edits)];
    const notice = locked && el("p", { class: "notice" }, `Nothing can be edited here: ${locked}`);
    fill(buttons, notice || [...edits.map(button), el("span", { class: "apart" })], others.map(button));
    board.keepInView(picking?.at ?? last);
  }

  /**
   * @param {number} one
   * @param {number} other
   */
  function select(one, other = one) {
    if (!sheet.run(one, other).length) return say(fault("Only a run of sisters can be selected together."));
    [node, last] = [one, other];
    if (sheet.reveal(one)) redraw();
    else showSelection();
  }

  /** @param {Action} action */
  const isOffered = (action) => !action.edits || !draft.state().locked;
  const sheetActions = () => sheet.actions(selection()).filter(isOffered);

  /** @returns {Action[]} */
  function ownActions() {
    const state = draft.state();
    const violated = [...new Set(state.violations.map((each) => each.node))];
    const isSound = !violated.length && "The tree violates no property of the grammar.";
    const near = state.violations.find((each) => each.node === node) ?? state.violations.find((each) => each.offenders.includes(node));
    const faulty = near?.node ?? violated[0];
    /** @param {number} factor */
    const zoom = (factor) => () => (board.magnify(factor), board.keepInView(last));
    return [
      { name: "Save", key: "s", edits: true, run: () => keys.during(draft.save()), unfit: !state.steps.length && "There is nothing to save." },
      { name: "Undo", key: "u", edits: true, run: () => keys.during(draft.undo()), unfit: !state.steps.length && "There is nothing to undo." },
      { name: "Redo", key: "o", edits: true, run: () => keys.during(draft.redo()), unfit: !state.can_redo && "There is nothing to redo." },
      { name: "Repairs", key: "r", edits: true, run: () => (select(faulty), offerRepairs(state, faulty, desk, sheet.name(faulty))), unfit: isSound },
      { name: "Next violation", key: "v", run: () => select(violated[(violated.indexOf(node) + 1) % violated.length]), unfit: isSound },
      { name: "Zoom out", key: "-", run: zoom(1 / 1.2) },
      { name: "Zoom in", key: "+", run: zoom(1.2) },
    ].filter(isOffered);
  }

  /** @param {Action} action */
  function act({ run, unfit }) {
    cancel();
    focus();
    if (unfit) say(fault(unfit));
    else if (!keys.isWaiting()) run();
  }

  function cancel() {
    asking?.cancel();
    picking?.answer(null);
  }

  /** @type {import("./editor-types.js").Desk["ask"]} */
  function ask(asked) {
    return new Promise((resolve) => {
      /** @param {string | null} value */
      function answer(value) {
        asking = null;
        focus();
        fill(question);
        resolve(value);
      }
      asking = { ...chooser(asked, answer), cancel: () => answer(null) };
      fill(question, asking.element);
      keys.during(asking.ready);
      asking.input.focus();
    });
  }

  /** @type {import("./editor-types.js").Desk["pick"]} */
  function pick(prompt, likely = []) {
    return new Promise((resolve) => {
      /** @param {number | null} chosen */
      function answer(chosen) {
        picking = null;
        focus();
        say();
        sheet.reveal(node);
        redraw();
        resolve(chosen);
      }
      picking = { at: node, likely, answer };
      say(el("p", { class: "prompt" }, prompt, " Click it, or go there with the arrows and press ", el("kbd", {}, "Enter"), ". ", keyButton({ name: "Cancel", key: "Esc", run: cancel })));
      showSelection();
    });
  }

  /** @param {string} key */
  function press(key) {
    const [back, on] = draft.state().direction === "rtl" ? ["on", "back"] : ["back", "on"];
    const way = { ArrowUp: "up", ArrowDown: "down", ArrowLeft: back, ArrowRight: on }[key.replace("Shift+", "")];
    const action = [...sheetActions(), ...ownActions(), wayOut].find((each) => each?.key === key);
    if (way && picking) {
      picking.at = sheet.neighbour(picking.at, way);
      if (sheet.reveal(picking.at)) redraw();
      else showSelection();
    } else if (way) {
      const next = sheet.neighbour(last, way);
      select(key.startsWith("Shift+") ? node : next, next);
    } else if (picking && (key === "Enter" || key === "Escape")) picking.answer(key === "Enter" ? picking.at : null);
    else if (action) act(action);
    else return false;
    if (way) focus();
    return true;
  }

  /**
   * @param {number} at
   * @param {MouseEvent} event
   */
  function click(at, { target, shiftKey }) {
    if (target instanceof Element && target.matches(".folded")) {
      sheet.unfold?.(at);
      if (!picking) node = last = at;
      redraw();
    } else if (picking) return picking.answer(at);
    else select(shiftKey ? node : at, at);
    asking?.cancel();
    focus();
  }

  /** @param {number} at */
  function lift(at) {
    cancel();
    if (!selection().includes(at)) select(at);
    return sheet.targets(selection());
  }

  /** @param {number} target */
  function drop(target) {
    if (!selection().includes(target)) act({ name: "Move", key: "", run: () => sheet.drop(selection(), target) });
  }

  fill(holder, root);
  showState(draft.state());
  say(el("p", { class: "note" }, "Click a node or a word, or use the arrow keys.", !draft.state().locked && (draft.state().words ? " Drag a word onto its new head." : " Shift-click selects sisters. Drag a node onto a phrase to move it there.")));
  return { take: desk.take, save: () => keys.during(draft.save()), state: draft.state, focus, doubt };
}
