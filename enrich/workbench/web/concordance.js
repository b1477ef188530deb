// A page of hits, a line each. A line opens into its tree.

import { el, fault, fill } from "./dom.js";
import { editorLink, showTree } from "./opened-hit.js";
import { rove } from "./roving.js";

/** @typedef {[string, boolean][]} Runs stretches of text, and whether each belongs to a named node */
/** @typedef {import("./opened-hit.js").Place & {id: string | null, label: string, left: Runs, text: Runs, right: Runs}} Line */
/** @typedef {{lines: Line[], direction: string, total: number, first: number, page: number, pages: number}} Page */

/**
 * @typedef {object} Reading
 * @property {string} [open] the numbers of the hits that are open, as the address has them
 * @property {(open: string) => void} onOpen
 * @property {(page: number) => void} onPage
 */

const LEAST_BEFORE = 20; // characters

/** @param {Runs} runs */
const written = (runs) => runs.map(([text, isNamed]) => (isNamed ? el("u", {}, text) : text));

/**
 * @param {Page} page
 * @param {import("./opened-hit.js").Viewing & Reading} options
 */
export function concordance(page, options) {
  const open = new Set(options.open?.split(",").filter(Boolean).map(Number));
  const hasFiles = options.visit.about.files.length > 1;

  /**
   * @param {Line} line
   * @param {number} number
   */
  function entry(line, number) {
    const opened = el("div", { class: "opened", hidden: true });
    const button = el("button", { type: "button", class: "line", "aria-expanded": "false", click: toggle, keydown: edit },
      el("span", { class: "where", title: [line.file, `sentence ${line.sentence}`, line.id].filter(Boolean).join(", ") },
        el("bdi", {}, hasFiles ? line.file : "sentence"), el("span", {}, line.sentence)),
      el("span", { class: "label" }, line.label),
      el("span", { class: "sentence", dir: page.direction },
        el("span", { class: "left" }, el("span", {}, written(line.left))),
        el("span", { class: "right" }, el("mark", {}, line.text.length ? written(line.text) : "∅"), " ", written(line.right))));

    async function show() {
      button.setAttribute("aria-expanded", String(open.has(number)));
      opened.hidden = !open.has(number);
      if (opened.hidden || opened.querySelector(".enrich-tree")) return;
      await showTree(opened, line, options).catch((error) => fill(opened, fault(error)));
    }

    async function toggle() {
      if (!open.delete(number)) open.add(number);
      options.onOpen([...open].join(","));
      await show();
      if (!opened.hidden) button.parentElement?.scrollIntoView({ block: "nearest" });
    }

    /** @param {KeyboardEvent} event */
    function edit(event) {
      if (event.key === "e" && !event.ctrlKey && !event.metaKey && !event.altKey) location.hash = editorLink(line);
    }

    if (open.has(number)) show();
    return { button, item: el("li", {}, button, opened) };
  }

  const entries = page.lines.map((line, place) => entry(line, page.first + place));
  const lengths = page.lines.map((line) => line.left.reduce((sum, [text]) => sum + text.length, 0)).sort((a, b) => a - b);
  const room = Math.max(LEAST_BEFORE, lengths[Math.floor(0.75 * lengths.length)] ?? 0); // whole clauses have little before them
  const list = el("ol", { class: "concordance", style: `--before:${room}ch`, "aria-label": "Hits" }, entries.map(({ item }) => item));
  rove(list, entries.map(({ button }) => button));
  return [list, page.pages > 1 && pager(page, options.onPage)];
}

/**
 * @param {Page} page
 * @param {(page: number) => void} turn
 */
function pager({ page, pages }, turn) {
  const number = el("input", { type: "number", min: 1, max: pages, value: page, "aria-label": "Page" });
  number.addEventListener("change", () => turn(Math.max(1, Math.min(pages, Math.round(Number(number.value))))));
  return el("div", { class: "tools pager" },
    el("button", { type: "button", disabled: page === 1, click: () => turn(page - 1) }, "Previous"),
    el("span", {}, "Page ", number, ` of ${pages.toLocaleString("en")}`),
    el("button", { type: "button", disabled: page === pages, click: () => turn(page + 1) }, "Next"));
}
