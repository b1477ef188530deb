// The labels to offer: first those that the corpus gives to the like of the selection, then the others by frequency.

import { get } from "./api.js";
import { labels } from "./labels.js";

/**
 * @param {import("./editor-types.js").State} state
 * @param {string} kind "phrase", "tag" or "relation"
 * @param {number[]} nodes for a phrase its children; else the one node
 * @param {string} present the label that it has, which is not offered first
 * @returns {Promise<import("./editor-types.js").Option[]>}
 */
export async function labelOptions({ file, sentence }, kind, nodes, present = "") {
  const [all, { likely }] = await Promise.all([labels(), get("editor/likely", { file, sentence, kind, nodes: nodes.join(" ") })]);
  const like = { phrase: "with such children", tag: "for this word", relation: "between such tags" }[kind];
  const options = new Map();
  for (const [value, count] of likely) options.set(value, `${count.toLocaleString("en")} ${like}`);
  for (const { label, count } of all.filter((each) => each.kind === kind)) {
    if (!options.has(label)) options.set(label, count.toLocaleString("en"));
  }
  if (options.delete(present)) options.set(present, "as it is");
  return [...options].map(([value, note]) => ({ value, note }));
}
