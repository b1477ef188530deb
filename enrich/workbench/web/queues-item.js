// What a queue says of an item, and of how far the work has come.

import { el, plural } from "./dom.js";

/**
 * @typedef {object} Item
 * @property {string} key
 * @property {"open" | "accepted" | "corrected" | "to apply"} state
 * @property {number} place
 * @property {string | null} previous
 * @property {string | null} next
 * @property {string | null} next_open
 * @property {string} file
 * @property {number} sentence
 * @property {number} phrase
 * @property {number} node the one that a query found, if that is known
 * @property {string} tree
 * @property {string} text
 * @property {string} rule
 * @property {string} violations
 * @property {string} repair
 * @property {string} repaired_rule
 * @property {string} edit empty unless the repair can be made
 * @property {string} obstacle why it cannot
 * @property {Record<string, string>} notes the user's own, from the list
 * @property {boolean} can_take_back
 */

/** @typedef {Record<"total" | Item["state"], number>} Counts */
/** @typedef {{counts: Counts, item: Item | null, is_missing?: boolean, messages?: {level: string, text: string}[]}} Shown */

const STATES = { open: "", accepted: "Right as it is", corrected: "Corrected", "to apply": "Marked for enrich apply" };

/** @param {Counts} counts */
export function progressOf(counts) {
  const parts = [`${counts.accepted} right`, `${counts.corrected} corrected`, counts["to apply"] && `${counts["to apply"]} to apply`, `${counts.open.toLocaleString("en")} open`];
  return [el("progress", { value: counts.total - counts.open, max: counts.total || 1, "aria-label": "Done" }), ` ${parts.filter(Boolean).join(" · ")}`];
}

/**
 * Words of the corpus keep their own direction, and do not turn the numbers and brackets around them.
 * @param {string} text
 */
const mixed = (text) => text.split(/([\u0590-\u08ff]+(?: [\u0590-\u08ff]+)*)/).map((part, at) => (at % 2 ? el("bdi", {}, part) : part));

/**
 * @param {Item} item
 * @param {Counts} counts
 */
export function cardOf(item, counts) {
  const words = item.text.split(" ");
  const short = words.length > 9 ? [...words.slice(0, 6), "…", ...words.slice(-2)] : words;
  const repair = item.repair || item.edit;
  const result = item.repaired_rule && item.repaired_rule !== item.rule && el("span", { class: "note" }, ` gives ${item.repaired_rule}`);
  const isCorrected = item.state === "corrected";
  const doubt = [
    el("p", { class: "why" }, mixed(item.violations)),
    repair ? el("p", { class: "repair" }, el("strong", {}, "Proposed repair: "), mixed(repair), result) : null,
    item.obstacle ? el("p", { class: "notice" }, `This repair cannot be taken: ${item.obstacle}.`) : null,
  ];
  return [
    el("p", {},
      el("strong", { class: "place" }, `${item.place.toLocaleString("en")} of ${counts.total.toLocaleString("en")}`), " ",
      STATES[item.state] && el("span", { class: "state" }, STATES[item.state]), " ",
      item.text && el("mark", {}, el("bdi", {}, short.join(" "))), " ", !isCorrected && el("code", {}, item.rule), " ",
      el("span", { class: "note" }, `${item.file}, sentence ${item.sentence}`)),
    ...(isCorrected ? [el("p", {}, "This has been changed in the file since it was listed. The tree below shows the sentence now.")] : doubt),
    ...Object.entries(item.notes).map(([name, note]) => el("p", { class: "note" }, `Your note in “${name}”: `, el("bdi", {}, note))),
  ];
}

/** @param {Counts} counts */
export const allDone = (counts) => el("p", { class: "sound" }, `Nothing is open: you are through ${plural(counts.total, "item")}.`);
