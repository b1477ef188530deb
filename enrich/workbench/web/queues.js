// The page Queues: choose a queue, and have the list of suspects made if there is none.

import { get, post } from "./api.js";
import { el, fault, fill } from "./dom.js";
import { link } from "./places.js";
import { workThrough } from "./queues-work.js";

/** @typedef {{list: string, has_list: boolean, progress: [string, number, number | null] | null, failure: string, checks: string[], has_drafts: boolean, command: string}} Known */

/** @param {import("./places.js").Visit} visit */
export async function show(visit) {
  const { main, parameters, signal } = visit;
  /** @type {Known} */
  const known = await get("queues/about", {}, signal);
  const kind = parameters.kind ?? (known.has_drafts ? "unsure" : "suspects");
  const holder = el("div");
  /**
   * @param {string} name
   * @param {string} title
   */
  const tab = (name, title) => el("a", { href: link("queues", name === kind ? parameters : { kind: name }), "aria-current": name === kind && "true" }, title);
  const tabs = [known.has_drafts && tab("unsure", "Least sure brackets"), tab("suspects", "Suspects"), tab("checks", "Checks"), tab("query", "A query's hits"), kind === "like" && tab("like", "Like your correction")];
  const progress = el("span", { class: "progress" });
  fill(main, el("div", { class: "tools kinds" }, tabs, progress), holder);

  if (kind === "unsure" && !known.has_drafts) {
    return fill(holder, el("p", {}, "No open file has a table of confidences. ", el("code", {}, "enrich parser draft"), " writes one beside each draft."));
  }
  if (kind === "checks" && !known.checks.length) {
    return fill(holder, el("p", {}, "No checks were given. Start ", el("code", {}, "enrich open"), " with ", el("code", {}, "--checks PATH"), ": a file or folder of queries whose hits are errors."));
  }
  if (kind === "query" && !parameters.q) {
    return fill(holder, el("p", {}, el("a", { href: link("ask") }, "Ask"), " first, and choose “Work through these” above the hits."));
  }
  if (kind === "suspects" && !known.has_list) await made(holder, known, visit);
  await workThrough({ ...visit, main: holder, parameters: { ...parameters, kind } }, progress).catch((error) => signal.aborted || fill(holder, fault(error)));
}

/**
 * Resolves once there is a list.
 * @param {HTMLElement} holder
 * @param {Known} known
 * @param {import("./places.js").Visit} visit
 */
async function made(holder, known, { about, signal }) {
  while (!known.has_list) {
    if (known.progress) {
      const [stage, done, total] = known.progress;
      fill(holder, el("p", { role: "status" }, el("progress", total ? { value: done, max: total } : {}), ` ${stage || "Working"}…`), el("p", { class: "note" }, "You can use the other pages meanwhile."));
      await new Promise((resolve) => setTimeout(resolve, 300));
      known = await get("queues/about", {}, signal);
      continue;
    }
    await new Promise((resolve) => {
      const button = el("button", { class: "primary", click: resolve }, "Find suspects");
      const where = about.read_only ? ["Nothing is written."] : ["The list will be ", el("code", {}, known.list), ", as from ", el("code", {}, known.command)];
      const what = `Suspects are the ${about.dependencies ? "words" : "phrases"} that the rest of the treebank makes most likely to be wrong. There is no list of them yet.`;
      fill(holder, known.failure ? fault(known.failure) : null, el("p", {}, what), el("p", {}, button), el("p", { class: "note" }, where));
      button.focus();
    });
    known = await post("queues/make", {}, signal).catch((error) => ({ ...known, failure: error.message }));
  }
}
