// The labels of the corpus, for completion.

import { get } from "./api.js";

/**
 * Phrase trees have the kinds "phrase" and "tag", both without co-indices.
 * Dependency trees have "relation", "tag" (UPOS), "xpos" and "feature" (such as Case=Nom).
 * @typedef {{label: string, kind: string, count: number}} Label
 */

/** @type {Promise<Label[]> | undefined} */
let known;

/**
 * The commonest first. The server is asked once, and again after a failure.
 * @returns {Promise<Label[]>}
 */
export function labels() {
  known ??= get("labels").then(
    (answer) => answer.labels,
    (error) => {
      known = undefined;
      throw error;
    },
  );
  return known;
}
