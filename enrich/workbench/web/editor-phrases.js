// A tree of phrases on the screen, in the report's markup: its drawing, its folds, and the ways through it.

import { el } from "./dom.js";
import { moveInto, phraseActions } from "./editor-phrase-actions.js";

/**
 * It covers the words from `start` up to `end`. Notes are not among the `children`, but they count for `place`.
 * @typedef {import("./editor-types.js").Row & {id: number, above?: Branch, children: Branch[], place: number,
 *   start: number, end: number}} Branch
 */

const LONG = 28; // words; a longer sentence opens with its small phrases folded
const SMALL = 12;

/** @param {import("./editor-types.js").Row[]} rows */
function branchesOf(rows) {
  /** @type {Branch[]} */
  const all = [];
  const widths = rows.map(() => 0);
  let words = 0;
  for (const [id, row] of rows.entries()) {
    const above = all[row.parent];
    const place = above ? widths[above.id]++ : 0;
    all.push({ ...row, id, above, children: [], place, start: words, end: (words += Number(row.kind === "word")) });
    if (row.kind !== "note") above?.children.push(all[id]);
  }
  for (const node of all.toReversed()) if (node.above) node.above.end = Math.max(node.above.end, node.end);
  return all;
}

/**
 * The node and all above it.
 * @param {Branch | undefined} node
 */
function lineOf(node) {
  const line = [];
  for (; node; node = node.above) line.push(node);
  return line;
}

/**
 * A fold outlasts the edits that give its phrase another row.
 * @param {Branch} node
 */
const foldName = (node) => `${node.label} ${node.start} ${node.end} ${node.children.length}`;

/**
 * @param {import("./editor-types.js").State} state
 * @param {import("./editor-types.js").Desk} desk
 * @param {Set<string>} folds kept from one state to the next
 * @param {boolean} isFirst
 * @returns {import("./editor-types.js").Sheet}
 */
export function phraseSheet(state, desk, folds, isFirst) {
  const all = branchesOf(state.nodes ?? []);
  const tops = all.filter((node) => !node.above);
  const drawn = all.filter((node) => node.kind !== "note" || !node.above);
  const words = all.filter((node) => node.kind === "word");
  /** @param {Branch} node */
  const textOf = (node) => words.slice(node.start, node.end).map(({ word }) => word).join(" ");
  /** @param {Branch} node */
  const isFolded = (node) => folds.has(foldName(node));
  /** @param {number} id */
  const reveal = (id) => lineOf(all[id].above).filter((node) => folds.delete(foldName(node))).length > 0;
  /** @param {Branch} node */
  const isSmall = (node) => node.end - node.start <= SMALL;

  function foldSmall() {
    const small = all.filter((node) => node.kind === "phrase" && isSmall(node) && node.end - node.start > 2);
    for (const node of small) if (node.above && !isSmall(node.above)) folds.add(foldName(node));
  }

  if (isFirst && words.length > LONG) foldSmall();
  for (const { node, offenders } of state.violations) if (isFirst) [node, ...offenders].forEach(reveal);

  /**
   * @param {Branch} node
   * @returns {HTMLElement}
   */
  function draw(node) {
    const parts = (node.label.split("##")[0] || "·").split(/(?=\+)/).flatMap((part) => [part, el("wbr")]);
    const draggable = String(!state.locked);
    const item = el("li", { "data-node": node.id }, el("b", { dir: "ltr", draggable }, parts));
    if (!node.children.length) {
      item.append(el("i", { class: node.kind === "word" ? "word" : "empty", dir: "auto", draggable }, node.word || "∅"));
    } else if (isFolded(node)) {
      item.append(el("i", { class: "folded", dir: state.direction, title: "Click to unfold" }, textOf(node) || "∅"));
    } else {
      item.append(el("ul", {}, node.children.map(draw)));
    }
    return item;
  }

  /**
   * The next sister; or else the nearest node beyond, no deeper than this one.
   * @param {Branch} node
   * @param {number} by
   */
  function beside(node, by) {
    for (const [climbed, each] of lineOf(node).entries()) {
      const sisters = each.above?.children ?? tops;
      let found = sisters[sisters.indexOf(each) + by];
      for (let left = climbed; left && found?.children.length && !isFolded(found); left--) {
        found = found.children[by > 0 ? 0 : found.children.length - 1];
      }
      if (found) return found;
    }
    return node;
  }

  /** @param {number[]} ids */
  function targets(ids) {
    const [first, last] = [all[ids[0]], all[ids[ids.length - 1]]];
    const line = lineOf(first);
    /** @param {Branch} target */
    const keepsOrder = (target) => {
      const left = line[line.indexOf(target) - 1];
      if (left) return left !== first && (left.start === first.start || left.end === last.end);
      return target.end === first.start || target.start === last.end;
    };
    const own = all.filter((node) => node.kind === "phrase" && lineOf(node).at(-1) === line.at(-1));
    const outside = own.filter((node) => !lineOf(node).some(({ id }) => ids.includes(id)));
    return outside.filter((node) => first.start === last.end || keepsOrder(node)).map(({ id }) => id);
  }

  /** @param {Branch} node */
  function foldActions(node) {
    const toggle = () => folds.delete(foldName(node)) || folds.add(foldName(node));
    const hasFolds = all.some(isFolded);
    const toggleAll = () => (hasFolds ? folds.clear() : (foldSmall(), reveal(node.id)));
    return [
      { name: isFolded(node) ? "Unfold" : "Fold", key: "f", unfit: !node.children.length && "Select a phrase to fold.", run: () => (toggle(), desk.redraw()) },
      { name: hasFolds ? "Unfold all" : "Fold small phrases", key: "z", unfit: !hasFolds && words.length <= SMALL && "This sentence is short.", run: () => (toggleAll(), desk.redraw()) },
    ];
  }

  return {
    find: (phrase) => (all.find((node) => phrase && node.phrase === phrase) ?? all.find((node) => node.phrase) ?? all[0]).id,
    nearest: (id) => (drawn.findLast((node) => node.id <= id) ?? all[0]).id,
    name(id) {
      const text = textOf(all[id]).split(" ");
      const short = text.length > 5 ? [...text.slice(0, 3), "…", text.at(-1)] : text;
      return `${all[id].label || "the top"} “\u2068${short.join(" ") || all[id].word || all[id].children[0]?.word || "∅"}\u2069”`;
    },
    run(one, other) {
      if (one === other) return [one];
      const sisters = all[one].above === all[other].above ? (all[one].above?.children ?? []) : [];
      return sisters.map(({ id }) => id).filter((id) => Math.min(one, other) <= id && id <= Math.max(one, other));
    },
    neighbour(id, way) {
      const node = all[id];
      if (way === "up" || way === "down") return ((way === "up" ? node.above : node.children[0]) ?? node).id;
      return beside(node, way === "on" ? 1 : -1).id;
    },
    reveal,
    unfold: (id) => void folds.delete(foldName(all[id])),
    doubted: ({ label, start, end, children }) =>
      all.find((node) => node.phrase && node.label === label && node.start === start && node.end === end && node.children.length === children)?.id,
    draw: () => el("div", { class: "enrich-tree", dir: state.direction }, tops.map((top) => el("ul", {}, draw(top)))),
    words: (ids) => words.map((node) => ({ node: node.id, word: node.word, marked: lineOf(node).some(({ id }) => ids.includes(id)) })),
    actions: (ids) => [...phraseActions(state, desk, all, ids, () => targets(ids)), ...foldActions(all[ids[0]])],
    targets,
    drop: (ids, target) => moveInto(desk, ids.map((id) => all[id]), all[target]),
  };
}
