// After a correction: the other places where the same edit would apply, each rule a link to its queue.

import { get } from "./api.js";
import { el, plural } from "./dom.js";
import { link } from "./places.js";

/**
 * A paragraph for each rule, with a link that the keys 1, 2 and 3 may follow. None changes anything.
 * @param {{file: string, sentence: number}} saved
 * @param {string} [from] the address to come back to
 * @param {AbortSignal} [signal]
 */
export async function offersAfter({ file, sentence }, from, signal) {
  /** @type {{offers: {rule: string, change: string, where: string, count: number}[]}} */
  const { offers } = await get("queues/offers", { file, sentence }, signal);
  return offers.map(({ rule, change, where, count }, at) =>
    el("p", { class: "offer" },
      el("kbd", {}, `key ${at + 1}`),
      el("a", { href: link("queues", { kind: "like", rule, from }), "aria-keyshortcuts": at + 1 }, plural(count, "other place")),
      ` to ${change}: `, el("span", { class: "note" }, where)));
}
