// Pick nodes of a drawn tree, or words under their arcs, by mouse or keyboard.

import { rove } from "./roving.js";

/** @typedef {{nodes: number[], with_words: number[]}} Picked */

/**
 * In a phrase tree a label picks its node, and a word picks the word too. Under arcs, a second click adds the lemma.
 * @param {HTMLElement} tree
 * @param {(picked: Picked) => void} changed
 */
export function pickable(tree, changed) {
  /** @type {Map<number, boolean>} for each node, whether its word counts */
  const picked = new Map();
  const targets = /** @type {HTMLElement[]} */ ([...tree.querySelectorAll("li > b, li > i, .token")]);
  const numberOf = (/** @type {HTMLElement} */ target) => Number(target.dataset.word ?? target.parentElement?.className.match(/node-(\d+)/)?.[1]);

  /** @param {HTMLElement} target */
  function toggle(target) {
    const node = numberOf(target);
    const withWord = target.matches(".token") ? picked.has(node) : target.matches("i");
    if (target.matches("b") ? picked.has(node) : picked.get(node)) picked.delete(node);
    else picked.set(node, withWord);
    for (const each of targets) {
      const state = picked.get(numberOf(each));
      each.setAttribute("aria-pressed", String(each.matches("i") ? state === true : state !== undefined));
      each.classList.toggle("with-word", state === true);
    }
    changed({ nodes: [...picked.keys()], with_words: [...picked.keys()].filter((each) => picked.get(each)) });
  }

  for (const target of targets) {
    target.setAttribute("role", "button");
    target.setAttribute("aria-pressed", "false");
    target.addEventListener("click", () => toggle(target));
    target.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      toggle(target);
    });
  }
  for (const arc of /** @type {NodeListOf<HTMLElement>} */ (tree.querySelectorAll(".arc"))) {
    arc.addEventListener("click", () => toggle(targets[numberOf(arc) - 1]));
  }
  rove(tree, targets, targets.find((target) => target.matches(".focus > b, .token.focus")));
}
