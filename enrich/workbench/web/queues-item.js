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
 * @property {Unsure[]} [unsure] in a draft, the open brackets of its sentence, the least sure first
 * @property {string[]} [marked] the items that were marked with it at one stroke
 */

/** @typedef {import("./editor-types.js").Doubt & {key: string, text: string}} Unsure */
/** @typedef {Record<"total" | Item["state"], number>} Counts */
/** @typedef {{counts: Counts, item: Item | null, is_missing?: boolean, marked?: string[], messages?: {level: string, text: string}[]}} Shown */

const MOST_NAMED = 5; // other unsure brackets; the tree shows them all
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
 * @param {string} text
 * @param {number} first how many words are kept at its start
 * @param {number} last and at its end
 */
function shortened(text, first, last) {
  const words = text.split(" ");
  return (words.length > first + last + 1 ? [...words.slice(0, first), "…", ...words.slice(-last)] : words).join(" ");
}

/**
 * The other open brackets of an item's sentence, each a button that goes there.
 * @param {Item} item
 * @param {(key: string) => unknown} go
 */
export function alsoUnsure(item, go) {
  const others = (item.unsure ?? []).filter(({ key }) => key !== item.key);
  const more = others.length > MOST_NAMED && el("span", { class: "note" }, `and ${others.length - MOST_NAMED} more`);
  const buttons = others.slice(0, MOST_NAMED).map(({ key, label, text, confidence }) =>
    el("button", { click: () => go(key) }, `${label} `, el("bdi", {}, shortened(text, 2, 1)), " ", el("span", { class: "note" }, confidence)));
  return buttons.length > 0 && el("p", { class: "also" }, el("span", { class: "note" }, "Also unsure in this sentence:"), buttons, more);
}

/**
 * @param {Item} item
 * @param {Counts} counts
 */
export function cardOf(item, counts) {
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
      item.text && el("mark", {}, el("bdi", {}, shortened(item.text, 6, 2))), " ", !isCorrected && el("code", {}, item.rule), " ",
      el("span", { class: "note" }, `${item.file}, sentence ${item.sentence}`)),
    ...(isCorrected ? [el("p", {}, "This has been corrected. The tree below shows the sentence now.")] : doubt),
    ...Object.entries(item.notes).map(([name, note]) => el("p", { class: "note" }, `Your note in “${name}”: `, el("bdi", {}, note))),
  ];
}

/** @param {Counts} counts */
export const allDone = (counts) => el("p", { class: "sound" }, `Nothing is open: you are through ${plural(counts.total, "item")}.`);
