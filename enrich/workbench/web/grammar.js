// The grammar: its categories, a category's properties, and the phrases that violate one. The address holds category, property, find, page and open.

import { get } from "./api.js";
import { concordance } from "./concordance.js";
import { el, fault, fill, messages, plural } from "./dom.js";
import { commandLine, fileButton, saving, savingHits } from "./keeping.js";
import { link, remember } from "./places.js";
import { rove } from "./roving.js";

/** @typedef {import("./places.js").Visit} Visit */
/** @typedef {{category: string, type: string, property: string, description: string, satisfied: number, violated: number}} Property */

const ANY = "any"; // in place of a property
const TYPING_PAUSE = 150; // milliseconds

/** @param {number} count */
const spelled = (count) => count.toLocaleString("en");

/** @param {import("./dom.js").Child} content */
const number = (content) => el("td", { class: "number" }, content);

/** @param {Visit} visit */
const nounOf = ({ about }) => (about.dependencies ? "word" : "phrase");

/** @param {Property} property */
const share = ({ satisfied, violated }) => (satisfied + violated ? `${(Math.floor((10000 * satisfied) / (satisfied + violated)) / 100).toFixed(2)}%` : "–");

/**
 * A table whose rows each have one link. The first `worded` columns hold text, and the others numbers.
 * @param {string[]} titles
 * @param {number} worded
 * @param {HTMLElement[]} rows
 */
function linkTable(titles, worded, rows) {
  const heads = titles.map((title, place) => el("th", { class: place >= worded && "number" }, title));
  const table = el("table", {}, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, rows));
  const links = [...table.querySelectorAll("a")];
  rove(table, links, links.find((each) => each.hasAttribute("aria-current")));
  return table;
}

/**
 * @param {{command: string, needs_grammar: boolean}} answer
 * @param {string} [remark]
 */
function command({ command, needs_grammar }, remark) {
  const grammar = needs_grammar && el("span", { class: "note" }, "It needs the grammar that judges here: ", fileButton("Save grammar.xml", "grammar.xml", "grammar/save"));
  return command && commandLine(command, remark && el("span", { class: "note" }, remark), grammar);
}

/** @param {Visit} visit */
export async function show(visit) {
  const { main, parameters, signal } = visit;
  fill(main, el("p", { class: "note waiting" }, "Judging the treebank…"));
  const { categories } = await get("grammar/categories", {}, signal);
  const rows = categories.map((/** @type {any} */ { category, phrases, violating }) =>
    el("tr", {}, el("td", {}, el("a", { href: link("grammar", { category }), "aria-current": category === parameters.category && "true" }, category)),
      number(spelled(phrases)), number(spelled(violating))));
  const content = el("section");
  fill(main, content, el("aside", {},
    linkTable(["Category", visit.about.dependencies ? "Words" : "Phrases", "Violating"], 1, rows),
    el("p", {}, saving(fileButton("CSV", "categories.csv", "grammar/save-categories")))));
  const own = categories.find((/** @type {any} */ each) => each.category === parameters.category);
  await (parameters.property ? showViolations(content, visit) : showProperties(content, visit, own)).catch((error) => fill(content, fault(error)));
  scrollTo(0, 0);
  content.querySelector("h1")?.focus();
}

/**
 * @param {string | undefined} category
 * @param {string} title
 */
const heading = (category, title) => [
  category && el("p", { class: "note" }, el("a", { href: link("grammar") }, "Grammar"), title !== category && [" › ", el("a", { href: link("grammar", { category }) }, category)]),
  el("h1", { tabindex: -1 }, title),
];

/**
 * @param {HTMLElement} holder
 * @param {Visit} visit
 * @param {{phrases: number, violating: number} | undefined} own the counts of the category, if one is chosen
 */
async function showProperties(holder, visit, own) {
  const { category } = visit.parameters;
  const noun = nounOf(visit);
  const input = el("input", { type: "search", value: visit.parameters.find, placeholder: "Labels or a type, such as linearity", "aria-label": "Find properties" });
  const listed = el("div");

  async function list() {
    const find = input.value;
    const answer = await get("grammar/properties", { category, find }, visit.signal);
    if (find !== input.value) return;
    const rows = answer.properties.map((/** @type {Property} */ each) =>
      el("tr", {},
        el("td", {}, el("a", { href: link("grammar", { category: each.category, property: each.property }) }, each.description)),
        el("td", { class: "note" }, each.type), number(spelled(each.satisfied)), number(el("span", { class: each.violated > 0 && "bad" }, spelled(each.violated))), number(share(each))));
    const cut = rows.length < answer.total ? ` The first ${rows.length} are shown.` : "";
    fill(listed,
      el("div", { class: "tools" },
        el("span", { role: "status" }, `${plural(answer.total, "property", "properties")}, ${spelled(answer.violated)} with violations.${cut}`),
        saving(fileButton("CSV", "properties.csv", "grammar/save-properties", { category, find }))),
      rows.length > 0 && linkTable(["Property", "Type", "Satisfied", "Violated", "Holds in"], 2, rows),
      command(answer, "The counts are in the run's tables/properties.csv."));
  }

  let timer = 0;
  input.addEventListener("input", () => {
    remember("grammar", { category, find: input.value });
    clearTimeout(timer);
    timer = setTimeout(() => list().catch((error) => fill(listed, fault(error))), TYPING_PAUSE);
  });
  await list();
  const violating = own && (own.violating ? el("a", { href: link("grammar", { category, property: ANY }) }, `${spelled(own.violating)} with a violation`) : "none with a violation");
  const introduction = own
    ? [`${plural(own.phrases, noun)}, `, violating, "."]
    : `A property is what nearly all ${noun}s of a category keep to. Choose one to see the ${noun}s that do not: each is a rare construction or an error.`;
  fill(holder, heading(category, category ?? "The grammar"), el("p", {}, introduction), input, listed);
}

/**
 * @param {string} title
 * @param {[string, number][]} rules
 */
const forms = (title, rules) =>
  rules.length > 0 && el("table", { class: "forms" }, el("caption", {}, title), rules.map(([rule, count]) => el("tr", {}, number(spelled(count)), el("td", {}, el("code", {}, rule)))));

/**
 * @param {HTMLElement} holder
 * @param {Visit} visit
 */
async function showViolations(holder, visit) {
  const { category, page, open } = visit.parameters;
  const property = visit.parameters.property === ANY ? "" : visit.parameters.property;
  const hits = await get("grammar/hits", { category, property, page }, visit.signal);
  const { about } = hits;
  const noun = nounOf(visit);
  fill(holder,
    heading(category, about?.description ?? `${category} with any violation`),
    about && el("p", {}, el("code", {}, about.property), ` (${about.type}) holds in ${spelled(about.satisfied)} of ${plural(about.satisfied + about.violated, noun)}: ${share(about)}.`),
    about && el("div", { class: "beside" }, forms("Usual forms", about.usual), forms("Violating forms", about.violating)),
    messages(hits),
    el("div", { class: "tools summary" },
      el("strong", {}, hits.total ? `${plural(hits.total, noun)} with a violation` : `No ${noun} violates it.`),
      hits.total > 0 && savingHits("grammar/save-hits", { category, property }, visit.about.dependencies)),
    command(hits),
    concordance(hits, {
      visit,
      drawn: { judged: true, property },
      open,
      onOpen: (numbers) => remember("grammar", { ...visit.parameters, open: numbers }),
      onPage: (next) => (location.hash = link("grammar", { ...visit.parameters, page: next, open: "" })),
    }));
}
