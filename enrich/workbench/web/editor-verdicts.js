// What the solvers say of a tree, and what they would do about it.

import { get } from "./api.js";
import { el, fault, fill, plural } from "./dom.js";
import { link } from "./places.js";

/** @typedef {import("./editor-types.js").State} State */
/** @typedef {import("./editor-types.js").Violation} Violation */
/** @typedef {{rule: string, count: number, text: string, file: string, sentence: number, phrase: number}} Usual */
/** @typedef {{said: string, rule: string, count: number, left: number, steps: import("./editor-types.js").Step[]}} Repair */

/**
 * The violations of one state that the other lacks. Rows change with an edit, so they are told by what they say.
 * @param {State} state
 * @param {State} other
 */
export function onlyIn(state, other) {
  const others = other.violations.map(({ description }) => description);
  return state.violations.filter(({ description }) => !others.includes(description) || !others.splice(others.indexOf(description), 1));
}

/** @param {Violation} violation */
function counts({ support, exceptions = 0 }) {
  if (support === undefined) return "";
  return `Holds in ${(support - exceptions).toLocaleString("en")} of ${plural(support, "case")}. `;
}

/** @param {Usual} usual */
const example = ({ rule, count, text, file, sentence, phrase }) =>
  el("li", {}, el("bdi", { dir: "ltr" }, rule), el("span", { class: "note" }, ` ${plural(count, "time")}`), el("br"),
    el("a", { href: link("edit", { file, sentence, phrase }), target: "_blank", dir: "auto", tabindex: -1 }, text));

/**
 * A card for each node that violates something. Its number is the one that the node bears in the tree.
 * @param {State} state
 * @param {import("./editor-types.js").Sheet} sheet
 * @param {(node: number) => void} select
 * @param {{caveat?: string, signal?: AbortSignal}} options
 */
export function verdicts({ file, sentence, violations }, sheet, select, { caveat, signal }) {
  const none = "The tree violates no property of the grammar.";
  if (!violations.length) return [caveat ? el("p", { class: "note" }, `${none} ${caveat}`) : el("p", { class: "sound" }, none)];
  const cards = [...new Set(violations.map(({ node }) => node))].map((node) => {
    const own = violations.filter((each) => each.node === node);
    const usual = el("div", { class: "usual" });
    get("editor/usual", { file, sentence, node }, signal).then(
      (answer) => answer.usual.length && fill(usual, el("span", { class: "note" }, "Usual in this corpus:"), el("ul", {}, answer.usual.map(example))),
      (error) => fill(usual, fault(error)),
    );
    const items = own.map((each) =>
      el("li", { value: violations.indexOf(each) + 1 }, each.description, " ", el("span", { class: "note" }, counts(each), el("bdi", { dir: "ltr" }, each.property))));
    return el("div", { class: "card verdict", "data-at": node },
      el("button", { tabindex: -1, click: () => select(node) }, sheet.name(node)), el("p", { class: "note", dir: "ltr" }, own[0].rule), el("ol", {}, items), usual);
  });
  return [el("strong", { class: "bad" }, plural(violations.length, "violation")), ...cards];
}

/**
 * Offer the repairs that steps can make. The others are advice.
 * @param {State} state
 * @param {number} node
 * @param {import("./editor-types.js").Desk} desk
 * @param {string} name
 */
export async function offerRepairs({ file, sentence }, node, desk, name) {
  /** @type {Repair[]} */
  let made = [];
  const advice = el("div", { class: "advice" }, el("p", { class: "note" }, "Searching…"));
  const options = get("editor/repairs", { file, sentence, node }).then((/** @type {{repairs: Repair[], complete: boolean}} */ answer) => {
    made = answer.repairs.filter(({ steps }) => steps.length);
    const others = answer.repairs.filter(({ steps }) => !steps.length);
    fill(advice,
      !made.length && el("p", {}, others.length ? "No repair can be made for you." : "No repair of one or two edits was found."),
      others.length > 0 && [el("p", { class: "note" }, "Advice, which needs other words or your judgement:"), el("ul", {}, others.map(({ said, rule }) => el("li", { title: rule }, said)))],
      !answer.complete && el("p", { class: "note" }, "The search was cut short, so there may be others."));
    return made.map(({ said, rule, count, left }) => {
      const seen = count ? `${rule}, seen ${plural(count, "time")}` : "A form that the corpus lacks";
      return { value: said, note: `${seen}. ${left ? `Leaves ${plural(left, "violation")}.` : "Leaves no violation."}` };
    });
  });
  const chosen = await desk.ask({ title: `Repairs of ${name}`, options, below: advice });
  const repair = made.find(({ said }) => said === chosen);
  if (repair) await desk.take(repair.steps);
}
