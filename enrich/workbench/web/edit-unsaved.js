// All unsaved edits of the treebank: to go back to, to save at once, or to discard.

import { get, post, Refusal } from "./api.js";
import { el, fault, fill, plural } from "./dom.js";
import { savedNote } from "./editor-draft.js";
import { link } from "./places.js";

/** @typedef {{file: string, number: number, revision: string, said: string[], result: string, is_stranded: boolean}} Draft */

/**
 * @param {() => Promise<unknown>} onChanged called when a draft was saved or discarded here
 * @param {AbortSignal} signal
 */
export function unsavedList(onChanged, signal) {
  const [list, said] = [el("div"), el("div", { role: "status" })];
  const element = el("section", { class: "unsaved" }, said, list);
  const summary = el("button", { class: "pending", hidden: true, click: () => element.scrollIntoView() });

  /**
   * @param {string} route
   * @param {object} body
   */
  async function send(route, body) {
    try {
      const answer = await post(`editor/${route}`, body);
      const refused = (answer.refused ?? []).map((/** @type {{file: string, error: string, conflict?: string}} */ each) => [
        fault(new Refusal(each)),
        each.conflict === "disk" && el("button", { click: () => send("read-again", { file: each.file }) }, `Read ${each.file} again, and keep my edits`),
      ]);
      fill(said, (answer.backups ?? []).map(savedNote), refused.flat());
    } catch (error) {
      fill(said, fault(error));
    }
    await Promise.all([refresh(), onChanged()]);
    said.scrollIntoView({ block: "nearest" });
  }

  /** @param {Draft} draft */
  function card({ file, number, revision, said: steps, result, is_stranded }) {
    const sure = el("button", { hidden: true, click: () => send("discard", { revision }) }, "Yes, discard for good");
    const discard = el("button", { click: () => (sure.hidden = !sure.hidden) }, "Discard");
    const place = `${file}, sentence ${number}`;
    if (!is_stranded) {
      return el("div", { class: "card tools" }, el("a", { href: link("edit", { file, sentence: number }) }, place), steps.join("; "), discard, sure);
    }
    const text = el("pre", { dir: "ltr" }, result);
    const copy = el("button", {}, "Copy");
    copy.addEventListener("click", () => {
      getSelection()?.selectAllChildren(text);
      navigator.clipboard.writeText(result).then(() => fill(copy, "Copied"), () => fill(copy, "Selected: press Ctrl+C"));
    });
    return el("div", { class: "card" },
      el("p", { class: "notice" }, `${place} has changed on disk, so these edits no longer fit it: ${steps.join("; ")}. This is the tree as you left it.`),
      text, el("div", { class: "tools" }, copy, discard, sure));
  }

  async function refresh() {
    try {
      /** @type {{drafts: Draft[]}} */
      const { drafts } = await get("editor/unsaved", {}, signal);
      const revisions = drafts.filter((draft) => !draft.is_stranded).map((draft) => draft.revision);
      const saveAll = el("button", { class: "primary", click: () => send("save-all", { revisions }) }, "Save all");
      summary.hidden = !drafts.length;
      fill(summary, `${plural(drafts.length, "sentence")} unsaved`);
      fill(list, drafts.length > 0 && [el("div", { class: "tools" }, el("h2", {}, "Unsaved edits"), revisions.length > 0 && saveAll), ...drafts.map(card)]);
    } catch (error) {
      fill(list, fault(error));
    }
  }

  return { element, summary, refresh };
}
