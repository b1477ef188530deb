// What can be done to the selected nodes of a tree of phrases.

import { get } from "./api.js";
import { labelOptions } from "./editor-labels.js";

/** @typedef {import("./editor-phrases.js").Branch} Branch */
/** @typedef {import("./editor-types.js").Desk} Desk */

const TRACE = "(NP (-NONE- *T*))";
const INDEX = /(?<=.)[-=]\d+(?=[-=;]|$)/g;

/** @param {string} label */
const indicesOf = (label) => (label.match(INDEX) ?? []).join("");

/**
 * @param {Branch} node
 * @returns {boolean}
 */
const hasIndex = (node) =>
  Boolean(indicesOf(node.label) || (node.kind === "empty" && indicesOf(node.word))) ||
  (node.start === node.end && node.children.length === 1 && hasIndex(node.children[0]));

/**
 * Words have only one place that keeps their order. For an empty element the user chooses.
 * @param {Desk} desk
 * @param {Branch[]} run
 * @param {Branch} target
 */
export async function moveInto(desk, run, target) {
  const [first, last] = [run[0], run[run.length - 1]];
  const step = { do: "move", node: first.id, last: last.id, parent: target.id };
  const staying = target.children.filter((child) => !run.includes(child));
  if (first.start < last.end || !staying.length) return desk.take([step]);
  const places = ["1 at the start", ...staying.map((child, index) => `${index + 2} after ${child.label} ${child.word}`.trim())];
  const chosen = await desk.ask({ title: `Where in ${target.label}?`, options: places.map((value) => ({ value })) });
  if (chosen === null) return false;
  const before = staying[places.indexOf(chosen) - 1];
  const leaving = run.filter((node) => node.above === target && node.place < before?.place);
  return desk.take([{ ...step, place: before ? before.place + 1 - leaving.length : 0 }]);
}

/**
 * @param {import("./editor-types.js").State} state
 * @param {Desk} desk
 * @param {Branch[]} all
 * @param {number[]} ids the selection
 * @param {() => number[]} targets
 * @returns {import("./editor-types.js").Action[]}
 */
export function phraseActions(state, desk, all, ids, targets) {
  const [first, last] = [all[ids[0]], all[ids[ids.length - 1]]];
  const node = first.id;
  const several = ids.length > 1 && "Select one node for this.";
  const unlabelled = several || (first.kind === "wrapper" && "Select a node inside the tree.");
  const isTop = !first.above && "Select a node inside the tree.";

  async function relabel() {
    const present = first.label.replace(INDEX, "");
    const children = first.children.map(({ id }) => id);
    const options = children.length ? labelOptions(state, "phrase", children, present) : labelOptions(state, "tag", ids, present);
    const label = await desk.ask({ title: `Relabel ${first.label} as`, options, open: true });
    if (label === null) return;
    const whole = indicesOf(label) ? label : label + indicesOf(first.label);
    if (whole !== first.label) await desk.take([{ do: "relabel", node, label: whole }]);
  }

  async function wrap() {
    const title = `New bracket around ${ids.map((id) => all[id].label).join(" ")}`;
    const label = await desk.ask({ title, options: labelOptions(state, "phrase", ids), open: true });
    if (label !== null) await desk.take([{ do: "wrap", node, last: last.id, label }]);
  }

  async function widen() {
    const other = await desk.pick("Choose the sister at which the selection ends.", first.above?.children.map(({ id }) => id));
    if (other !== null) desk.select(node, other);
  }

  async function move() {
    const target = await desk.pick("Choose the phrase to move it into.", targets());
    if (target !== null) await moveInto(desk, ids.map((id) => all[id]), all[target]);
  }

  /** @param {boolean} isAfter */
  async function insert(isAfter) {
    const options = get("editor/empties").then((/** @type {{empties: [string, number][]}} */ { empties }) =>
      empties.length ? empties.map(([value, count]) => ({ value, note: count.toLocaleString("en") })) : [{ value: TRACE, note: "this corpus has none yet" }]);
    const title = isAfter ? `Empty element after ${last.label}` : `Empty element before ${first.label}`;
    const text = await desk.ask({ title, options, open: true });
    if (text !== null) await desk.take([{ do: "insert_empty", parent: first.parent, place: isAfter ? last.place + 1 : first.place, text }]);
  }

  /** @param {boolean} gap */
  async function coindex(gap) {
    const other = await desk.pick(gap ? "Choose its counterpart in the gapped clause, which gets =N." : "Choose the node to co-index it with.");
    if (other !== null) await desk.take([{ do: "coindex", node, other, gap }]);
  }

  /** @param {string} name */
  const step = (name) => () => desk.take([{ do: name, node }]);
  return [
    { name: "Relabel", key: "l", run: relabel, unfit: unlabelled },
    { name: "Select sisters", key: "w", run: widen, unfit: isTop },
    { name: "Add bracket", key: "b", run: wrap, unfit: isTop },
    { name: "Remove bracket", key: "x", run: step("unwrap"), unfit: several || isTop || (!first.children.length && "A word keeps its tag. Select a phrase.") },
    { name: "Move", key: "m", run: move, unfit: isTop },
    { name: "Empty before", key: "e", run: () => insert(false), unfit: isTop },
    { name: "Empty after", key: "a", run: () => insert(true), unfit: isTop },
    { name: "Delete empty", key: "d", run: step("delete_empty"), unfit: several || (first.start < first.end && "Only what has no words can be deleted.") },
    { name: "Co-index", key: "c", run: () => coindex(false), unfit: unlabelled },
    { name: "Gap index", key: "g", run: () => coindex(true), unfit: unlabelled },
    { name: "Remove index", key: "i", run: step("unindex"), unfit: several || (!hasIndex(first) && "This node has no index.") },
    { name: "Split before", key: "k", run: step("split"), unfit: !first.start && "Select the node with which the second sentence starts." },
    { name: "Join next", key: "j", run: () => desk.take([{ do: "join" }]), unfit: !state.next && "No sentence follows in this file." },
  ].map((action) => ({ ...action, edits: true }));
}
