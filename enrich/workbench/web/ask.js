// The page that asks: a pattern, its counts and its hits. The address holds q, by, only, measure, bars, page and open.

import { get, post, Refusal } from "./api.js";
import { columnChooser, countsPanel, fieldsHint, onlyOf, toggled } from "./ask-counts.js";
import { spoken } from "./chart.js";
import { concordance } from "./concordance.js";
import { el, fault, fill, messages, plural } from "./dom.js";
import { commandLine, savingHits } from "./keeping.js";
import { showTree } from "./opened-hit.js";
import { link, remember } from "./places.js";
import { queryBox } from "./query-box.js";

/** @typedef {import("./ask-counts.js").State} State */

const FIRST_LINE = ".line";

/** @param {import("./places.js").Visit} visit */
export async function show(visit) {
  const { main, about, signal } = visit;
  /** @type {State} */
  let state = visit.parameters;
  /** @type {{ticket: string, controller: AbortController} | undefined} */
  let running;
  const box = queryBox(search);
  const stopButton = el("button", { type: "button", disabled: true, click: stopByUser }, "Stop");
  const status = el("div", { role: "status" });
  const results = el("div", { class: "results" });
  fill(main, el("div", { class: "asking" }, box.element, el("button", { type: "button", class: "primary", click: search }, "Search"), stopButton), status, results);

  function search() {
    const q = box.input.value.trim() ? box.input.value : "";
    go({ q, only: "", page: "", open: "" });
  }

  /**
   * @param {State} changes
   * @param {string} [focus] what has the focus afterwards, as a selector
   */
  async function go(changes, focus) {
    state = { ...state, ...changes };
    if (link("ask", state) !== location.hash) history.pushState(null, "", link("ask", state));
    await load();
    if (focus) /** @type {HTMLElement | null} */ (results.querySelector(focus))?.focus({ preventScroll: focus !== FIRST_LINE });
  }

  function stop() {
    if (!running) return;
    running.controller.abort();
    post("ask/stop", { ticket: running.ticket }).catch(() => {}); // without a server, nothing runs
    finish();
  }

  function stopByUser() {
    if (!running) return;
    stop();
    fill(results);
    fill(status, el("p", { class: "notice" }, "Stopped."));
    box.input.focus();
  }

  function finish() {
    running = undefined;
    stopButton.disabled = true;
    results.removeAttribute("aria-busy");
  }

  async function load() {
    stop();
    const own = (running = { ticket: crypto.randomUUID(), controller: new AbortController() });
    stopButton.disabled = false;
    results.setAttribute("aria-busy", "true");
    fill(status, el("p", { class: "note waiting" }, "Searching… Esc stops it."));
    try {
      await (state.q ? showHits(own.ticket, own.controller.signal) : showExamples(own.controller.signal));
    } catch (error) {
      if (running === own) showFault(error);
    }
    if (running === own) finish();
  }

  /** @param {unknown} error */
  function showFault(error) {
    const { cause, at } = /** @type {{cause?: string, at?: number}} */ (error instanceof Refusal ? error.answer : {});
    fill(results);
    if (cause === undefined || at === undefined) return fill(status, fault(error));
    fill(status, el("div", { class: "notice", role: "alert" }, box.pointAt(state.q ?? "", at), new Refusal({ error: cause }).message));
  }

  /** @param {AbortSignal} stopped */
  async function showExamples(stopped) {
    const { examples, sample, seconds } = await get("ask/examples", {}, stopped);
    const tree = el("div", { class: "card" });
    const sentences = about.files.reduce((sum, [, size]) => sum + size, 0);
    fill(status);
    fill(results,
      el("p", { class: "note" }, `${plural(sentences, "sentence")} in ${plural(about.files.length, "file")}. `,
        `Enter searches, Shift-Enter starts a new line, and Tab completes a label. A query is stopped after ${seconds} seconds.`),
      el("h2", {}, "Examples that have hits here"),
      el("ul", { class: "examples" }, examples.map((/** @type {Record<string, string>} */ { q, by, says, language }) =>
        el("li", {}, el("a", { href: link("ask", { q, by }) }, el("code", { dir: "ltr" }, q)), el("span", {}, says), el("span", { class: "note" }, language)))),
      sample && [el("h2", {}, "Or start from a tree"), tree]);
    if (sample) await showTree(tree, sample, { visit, onPattern: box.write });
  }

  /**
   * @param {string} ticket
   * @param {AbortSignal} stopped
   */
  async function showHits(ticket, stopped) {
    const { q, only } = state;
    const hits = await get("ask/hits", { q, only, page: state.page, ticket }, stopped);
    const asPhrases = about.dependencies && hits.language !== "Grew";
    const lost = state.by && !hits.columns.includes(state.by) ? state.by : "";
    if (lost) remember("ask", (state = { ...state, by: "" }));
    const lines = concordance(hits, {
      visit,
      drawn: { as_phrases: asPhrases },
      open: state.open,
      onPattern: box.write,
      onOpen: (open) => remember("ask", (state = { ...state, open })),
      onPage: (page) => go({ page: String(page), open: "" }, FIRST_LINE),
    });
    const isCounted = Boolean(state.by && hits.all);
    const counts = (isCounted && results.querySelector(".counts")) || el("div", { class: "note" }, isCounted && "Counting…");
    fill(status,
      asPhrases && el("p", { class: "note" }, `${hits.language} sees these dependency trees converted to phrases. Grew sees them as they are.`),
      lost && el("p", { class: "note" }, `These hits have no ${lost} to count by.`),
      messages(hits));
    fill(results, summary(hits, asPhrases), hits.all > 0 && fieldsHint(about), counts, commandLine(hits.command), lines);
    if (!isCounted) return;
    const counted = await get("ask/counts", { q, only, by: state.by, ticket }, stopped);
    const known = status.textContent ?? "";
    const panel = countsPanel(counted, state, go);
    panel.querySelector(".chart")?.after(...messages(counted).filter((message) => !known.includes(message.textContent ?? "")));
    counts.replaceWith(panel);
  }

  /**
   * @param {any} hits
   * @param {boolean} asPhrases
   */
  function summary(hits, asPhrases) {
    const { q, only } = state;
    const narrowings = Object.entries(onlyOf(state)).map(([column, value]) =>
      el("button", { type: "button", class: "small narrowing", title: "Let the other values in again", click: () => go(toggled(state, column, value), "#by") },
        `${column} = `, el("bdi", {}, spoken(value)), " ✕"));
    return el("div", { class: "tools summary" },
      el("strong", {}, plural(hits.total, "hit"), narrowings.length > 0 && ` of ${hits.all.toLocaleString("en")}`),
      el("span", { class: "note" }, hits.language),
      narrowings,
      hits.all > 0 && columnChooser(hits, about.fields, state.by, (by) => go({ by, bars: "" }, "#by")),
      hits.total > 0 && el("a", { class: "button", href: link("queues", { kind: "query", q, only }) }, "Work through these"),
      hits.total > 0 && savingHits("ask/save-hits", { q, only }, about.dependencies && !asPhrases));
  }

  addEventListener("keydown", (event) => {
    if (event.key === "Escape") stopByUser();
    if (event.key !== "/" || event.target instanceof HTMLTextAreaElement || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    box.input.focus();
  }, { signal });
  addEventListener("pagehide", stop, { signal });
  signal.addEventListener("abort", stop);
  box.write(state.q ?? "");
  box.input.focus();
  scrollTo(0, 0);
  await load();
}
