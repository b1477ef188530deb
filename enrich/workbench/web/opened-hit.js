// A sentence as a drawn tree, between the sentences around it. Picking its nodes writes a pattern.

import { post } from "./api.js";
import { drawing, el, fault, fill } from "./dom.js";
import { foldToFit, unfold } from "./folding.js";
import { figureButtons, saving } from "./keeping.js";
import { pickable } from "./picking.js";
import { link } from "./places.js";

/**
 * @typedef {object} Viewing
 * @property {import("./places.js").Visit} visit
 * @property {{as_phrases?: boolean, judged?: boolean, property?: string}} [drawn] how trees are to be drawn
 * @property {(pattern: string) => void} [onPattern]
 */

/** @typedef {{file: string, sentence: number, phrase?: number, node?: number, named?: Record<string, number>}} Place */

/** @param {Place} place */
export const editorLink = ({ file, sentence, phrase }) => link("edit", { file, sentence, phrase: phrase || undefined });

/**
 * @param {HTMLElement} holder
 * @param {Place} place
 * @param {Viewing} viewing
 */
export async function showTree(holder, place, { visit, drawn, onPattern }) {
  const { file, sentence, node, named = {} } = place;
  const asked = { file, sentence, ...drawn };
  const answer = await post("ask/tree", { ...asked, node, named: Object.values(named) }, visit.signal);
  const tree = /** @type {HTMLElement} */ (drawing(answer.drawing).firstElementChild);
  const hint = tree.querySelector(".arcs")
    ? "Click words to write the pattern that finds their like. A second click asks for the lemma too."
    : "Click labels or words to write the pattern that finds their like.";
  const written = el("p", { class: "written", "aria-live": "polite" }, el("span", { class: "note" }, hint));
  let latest = 0;

  pickable(tree, async (picked) => {
    const turn = ++latest;
    try {
      const { q } = picked.nodes.length ? await post("ask/like", { ...asked, ...picked }, visit.signal) : { q: "" };
      if (turn !== latest) return;
      if (q) fill(written, el("code", { dir: "ltr" }, q), " ", el("a", { class: "button primary", href: link("ask", { q }) }, "Find these"));
      else fill(written, el("span", { class: "note" }, hint));
      if (q) onPattern?.(q);
    } catch (error) {
      fill(written, fault(error));
    }
  });

  const unfolding = el("button", { type: "button", hidden: true, click: () => (unfold(tree), centre(tree)) }, "Unfold all");
  fill(holder,
    el("p", { class: "sentence around", dir: answer.direction }, answer.before.join(" "), " ", el("strong", {}, answer.text), " ", answer.after.join(" ")),
    answer.violations.map((/** @type {string} */ text) => el("p", { class: "bad" }, `Violates: ${text}`)),
    tree,
    written,
    el("div", { class: "tools" },
      el("a", { class: "button", href: editorLink(place) }, visit.about.read_only ? "Open in the editor" : "Correct this tree"),
      unfolding,
      el("span", { class: "note" }, el("bdi", {}, file), `, sentence ${sentence}`),
      saving(figureButtons("tree", /** @type {Element} */ (tree.firstElementChild)))));
  unfolding.hidden = !foldToFit(tree);
  centre(tree);
}

/** @param {HTMLElement} tree */
function centre(tree) {
  const focus = tree.querySelector(".focus > b, .token.focus")?.getBoundingClientRect();
  const frame = tree.getBoundingClientRect();
  if (focus) tree.scrollLeft += focus.left + focus.width / 2 - (frame.left + frame.width / 2);
}
