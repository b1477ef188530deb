// Show the page that the address names. A page is a module that exports `show(visit)`.

import { get } from "./api.js";
import { el, fault, fill } from "./dom.js";
import { link, placeOf } from "./places.js";

const PAGES = { ask: "Ask", grammar: "Grammar", edit: "Correct", queues: "Queues" };
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const navigation = /** @type {HTMLElement} */ (document.querySelector("nav"));
/** @type {Promise<import("./places.js").About>} */
const known = get("about");
/** @type {Map<string, string>} where each page was left */
const lastAddresses = new Map();
let leaving = new AbortController();

async function showPage() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const { page, parameters } = placeOf(location.hash);
  const tabs = Object.entries(PAGES);
  const addressOf = (/** @type {string} */ name) => (name !== page && lastAddresses.get(name)) || link(name);
  fill(navigation, tabs.map(([name, title]) => el("a", { href: addressOf(name), "aria-current": name === page && "page" }, title)));
  try {
    if (!(page in PAGES)) throw new Error("There is no such page.");
    const [about, module] = await Promise.all([known, import(`./${page}.js`)]);
    if (signal.aborted) return;
    document.title = `${tabs.find(([name]) => name === page)?.[1]} · ${about.name}`;
    fill(/** @type {HTMLElement} */ (document.getElementById("treebank")), about.name, about.read_only && " (read-only)");
    const holder = el("div", { class: page });
    fill(main, holder);
    await module.show({ main: holder, parameters, about, signal });
  } catch (error) {
    if (!signal.aborted) fill(main, fault(error));
  }
}

addEventListener("hashchange", ({ oldURL }) => {
  const { hash } = new URL(oldURL);
  lastAddresses.set(placeOf(hash).page, hash);
  showPage();
});
showPage();
