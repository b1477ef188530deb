// The page Correct: choose a sentence, step through a file, and see all that is unsaved.

import { el, fault, fill } from "./dom.js";
import { unsavedList } from "./edit-unsaved.js";
import { keyButton } from "./editor-keys.js";
import { mountEditor } from "./editor.js";
import { link, remember } from "./places.js";
import { offersAfter } from "./queues-offers.js";

/** @param {import("./places.js").Visit} visit */
export async function show({ main, parameters, about, signal }) {
  const file = parameters.file ?? about.files[0]?.[0];
  const sentence = parameters.sentence ?? "1";
  const [places, holder, offers] = [el("div", { class: "tools places" }), el("div"), el("div")];
  const unsaved = unsavedList(mount, signal);
  /** @type {import("./editor-types.js").Action[]} */
  let steps = [];
  let shown = sentence;

  /** @param {import("./api.js").Parameters} place */
  const go = (place) => (location.hash = link("edit", { file, ...place }));

  /** @param {import("./editor-types.js").State} [state] */
  function showPlace(state) {
    if (signal.aborted) return;
    if (state && String(state.sentence) !== shown) remember("edit", { file, sentence: (shown = String(state.sentence)) });
    steps = [
      { name: "Previous", key: "p", run: () => go({ sentence: state?.previous ?? 1 }), unfit: !state?.previous && "This is the first sentence." },
      { name: "Next", key: "n", run: () => go({ sentence: state?.next ?? 1 }), unfit: !state?.next && "This is the last sentence." },
    ];
    const files = el("select", { "aria-label": "File" }, about.files.map(([name]) => el("option", { value: name, selected: name === file }, name)));
    const number = el("input", { type: "number", min: 1, max: state?.last, value: shown, required: true, "aria-label": "Sentence" });
    files.addEventListener("change", () => go({ file: files.value }));
    /** @param {Event} event */
    const submit = (event) => (event.preventDefault(), go({ sentence: number.value }));
    const form = el("form", { submit }, "sentence ", number, state && ` of ${state.last.toLocaleString("en")} `, el("button", {}, "Go"));
    fill(places, files, form, steps.map(keyButton), state && el("span", { class: "note" }, `line ${state.line}`), unsaved.summary);
  }

  async function mount() {
    /** @param {import("./editor-types.js").State} state */
    const onChanged = (state) => (showPlace(state), unsaved.refresh());
    /** @param {import("./editor-draft.js").Saved} saved */
    const onSaved = (saved) => offersAfter(saved, location.hash, signal).catch(fault).then((found) => fill(offers, found));
    try {
      const editor = await mountEditor(holder, { file, sentence: shown, phrase: parameters.phrase, about, signal, onChanged, onSaved });
      showPlace(editor.state());
      editor.focus();
    } catch (error) {
      showPlace();
      fill(holder, fault(error));
    }
  }

  /** @param {KeyboardEvent} event */
  function keydown(event) {
    const { target, key, code, ctrlKey, metaKey, altKey } = event;
    const editor = holder.querySelector(".editor");
    if (target === document.body && editor && key !== "Tab") {
      // After a click beside the editor its keys still work, as it is all that this page has.
      if (!editor.dispatchEvent(new KeyboardEvent("keydown", event))) event.preventDefault();
      return;
    }
    if (ctrlKey || metaKey || altKey || (target instanceof Element && target.matches("input, select, textarea"))) return;
    const letter = /[^ -~]/.test(key) ? code.replace("Key", "") : key;
    /** @type {HTMLElement | null} */ (offers.querySelector(`a[aria-keyshortcuts="${Number(key)}"]`))?.click();
    steps.find((step) => step.key === letter.toLowerCase() && !step.unfit)?.run();
  }

  addEventListener("keydown", keydown, { signal });
  fill(main, places, holder, offers, unsaved.element);
  await Promise.all([mount(), unsaved.refresh()]);
}
