// Choose what hits are counted by, and show those counts with the ways to keep them.

import { chart, FEW_BARS } from "./chart.js";
import { el } from "./dom.js";
import { commandLine, figureButtons, fileButton, saving } from "./keeping.js";

/** @typedef {Record<string, string | undefined>} State what the address holds */

/**
 * @param {State} state
 * @returns {Record<string, string>} the value that hits must have in each of some columns
 */
export const onlyOf = (state) => JSON.parse(state.only || "{}");

/**
 * The change that narrows hits to a value, or that lets all values in again if they are narrowed to it.
 * @param {State} state
 * @param {string} column
 * @param {string} value
 */
export function toggled(state, column, value) {
  const { [column]: before, ...others } = onlyOf(state);
  const only = before === value ? others : { ...others, [column]: value };
  return { only: Object.keys(only).length ? JSON.stringify(only) : "", page: "", open: "" };
}

/**
 * @param {{columns: string[], names: string[]}} hits
 * @param {string[]} fields
 * @param {string | undefined} by
 * @param {(by: string) => void} choose
 */
export function columnChooser({ columns, names }, fields, by, choose) {
  /** @type {Map<string, string[]>} */
  const groups = new Map([["Text", []], ["Hit", []]]);
  for (const column of columns) {
    const name = names.toSorted((a, b) => b.length - a.length).find((each) => column.startsWith(`${each}_`));
    const isField = column.endsWith("_field") || (fields.includes(column) && !columns.includes(`${column}_field`));
    const group = isField || column === "file" ? "Text" : name ? `Node ${name}` : "Hit";
    groups.set(group, [...(groups.get(group) ?? []), column]);
  }
  const select = el("select", { id: "by", change: (event) => choose(event.target.value) },
    el("option", { value: "" }, "…"),
    [...groups].map(([label, own]) => el("optgroup", { label }, own.map((column) => el("option", { value: column, selected: column === by }, column)))));
  return el("span", {}, el("label", { for: "by" }, "Count by"), " ", select);
}

/**
 * How to get fields to count by, for a treebank that was opened without.
 * @param {import("./places.js").About} about
 */
export function fieldsHint({ fields, year_template }) {
  if (fields.length && !year_template) return null;
  const code = (/** @type {string} */ text) => el("code", {}, text);
  const way = year_template
    ? ["The file names seem to hold years. To count by year, start ", code("enrich open"), " again with ", code(`--fields '${year_template}'`), "."]
    : ["To count by year, genre or author, start ", code("enrich open"), " with a template of the file names, such as ", code("--fields '{year}.{genre}.psd'"),
      ", or with a table that has a row for each file: ", code("--metadata texts.csv"), "."];
  return el("p", { class: "note fields-hint" }, way);
}

/**
 * @param {import("./chart.js").Counts & {command: string, remark: string}} counts
 * @param {State} state
 * @param {(changes: State, focus: string) => void} go
 */
export function countsPanel(counts, state, go) {
  const { q = "", by = "", only } = state;
  const asRates = counts.has_rates && state.measure !== "hits";
  const others = Object.entries(onlyOf(state)).filter(([column]) => column !== by);
  const figure = chart(counts, {
    asRates,
    showsAll: state.bars === "all",
    pattern: [q, ...others.map(([column, value]) => `${column} = ${value}`)].join(" · "),
    chosen: onlyOf(state)[by],
    onChoose: (value, place) => go(toggled(state, by, value), `.chart button:nth-child(${place + 1})`),
  });
  const measure = (/** @type {string} */ name, /** @type {string} */ title) =>
    el("button", { type: "button", class: `small as-${name}`, "aria-pressed": String(asRates === (name === "rate")), click: () => go({ measure: name }, `.as-${name}`) }, title);
  const hasMore = !counts.is_ordered && counts.bars.length > FEW_BARS;
  return el("section", { class: "card counts" },
    figure,
    el("div", { class: "tools" },
      counts.has_rates && el("span", {}, measure("rate", "Per million words"), " ", measure("hits", "Hits")),
      hasMore && el("button", { type: "button", class: "small more", click: () => go({ bars: state.bars ? "" : "all" }, ".more") }, state.bars ? "Fewer values" : "More values"),
      el("span", { class: "note" }, "Click a bar to see only its hits."),
      saving(fileButton("CSV", "counts.csv", "ask/save-counts", { q, by, only }), figureButtons("counts", figure))),
    commandLine(counts.command, el("span", { class: "note" }, counts.remark)));
}
