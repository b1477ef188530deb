// A dependency tree on the screen, in the report's arcs, and what can be done to its selected word.

import { drawing } from "./dom.js";
import { labelOptions } from "./editor-labels.js";

const FAMILY = "family"; // the one fold: only the selected word is drawn, with its head and its dependents

/**
 * @param {import("./editor-types.js").State} state
 * @param {import("./editor-types.js").Desk} desk
 * @param {Set<string>} folds kept from one state to the next
 * @returns {import("./editor-types.js").Sheet}
 */
export function wordSheet(state, desk, folds) {
  const words = (state.words ?? []).map((word, index) => ({ ...word, id: index + 1 }));
  let centre = 1;
  /** @param {number} id */
  const at = (id) => words[id - 1];
  /** @param {number} id */
  const nearest = (id) => Math.max(1, Math.min(id, words.length));
  /** @param {number} id */
  const name = (id) => `word ${id} “\u2068${at(id).form}\u2069”`;
  /** @param {string[]} edits */
  const take = (...edits) => desk.take([{ do: "words", edits }]);

  /**
   * The word and its heads, up to the root.
   * @param {number} id
   */
  function lineOf(id) {
    const line = new Set();
    for (; id && !line.has(id); id = at(id).head) line.add(id);
    return [...line];
  }

  /** @param {number[]} ids */
  const targets = ([id]) => words.filter((word) => !lineOf(word.id).includes(id)).map((word) => word.id);

  /**
   * @param {number[]} ids
   * @param {number} head
   */
  const drop = async ([id], head) => head !== at(id).head && take(`word ${id} head ${head}`);

  /** @param {number} id */
  async function attach(id) {
    const head = await desk.pick(`Choose the new head of ${name(id)}.`, targets([id]));
    if (head !== null) await drop([id], head);
  }

  /**
   * @param {number} id
   * @param {"relation" | "tag"} kind
   */
  async function relabel(id, kind) {
    const title = `${kind === "tag" ? "Tag" : "Relation"} of ${name(id)}`;
    const label = await desk.ask({ title, options: labelOptions(state, kind, [id], at(id)[kind]), open: true });
    if (label !== null && label !== at(id)[kind]) await take(`word ${id} ${kind === "tag" ? "upos" : kind} ${label}`);
  }

  /**
   * The old root comes to depend on the new one.
   * @param {number} id
   */
  async function makeRoot(id) {
    const old = at(lineOf(id).at(-1));
    const options = labelOptions(state, "relation", [old.id, id]).then((all) => all.filter(({ value }) => value !== old.relation));
    const relation = await desk.ask({ title: `Relation of the old root, ${name(old.id)}, to ${name(id)}`, options, open: true });
    if (relation !== null) await take(`word ${id} head 0 relation ${old.relation}`, `word ${old.id} head ${id} relation ${relation}`);
  }

  function draw() {
    const tree = drawing(state.arcs ?? "");
    for (const part of tree.querySelectorAll("[data-word]")) {
      part.setAttribute("data-node", part.getAttribute("data-word") ?? "");
      part.setAttribute("draggable", String(!state.locked));
      const { id, head } = at(Number(part.getAttribute("data-word")));
      const isNear = id === centre || head === centre || (id === at(centre).head && part.matches(".token"));
      part.toggleAttribute("hidden", folds.has(FAMILY) && !isNear);
    }
    return tree;
  }

  return {
    find: (id) => (at(id) ?? words.find((word) => !word.head) ?? words[0]).id,
    nearest,
    name,
    run: (one, other) => (one === other ? [one] : []),
    neighbour(id, way) {
      if (way === "up") return at(id).head || id;
      if (way === "down") return words.find((word) => word.head === id)?.id ?? id;
      return nearest(id + (way === "on" ? 1 : -1));
    },
    reveal(id) {
      const hasMoved = id !== centre;
      centre = id;
      return hasMoved && folds.has(FAMILY);
    },
    draw,
    words: (ids) => words.map(({ id, form }) => ({ node: id, word: form, marked: ids.includes(id) })),
    actions([id]) {
      const isRoot = !at(id).head && "This word is the root. To change that, make another word the root.";
      const toggle = () => (folds.delete(FAMILY) || folds.add(FAMILY), desk.redraw());
      const fold = { name: folds.has(FAMILY) ? "Whole sentence" : "Head and dependents only", key: "f", run: toggle };
      const edits = [
        { name: "Change head", key: "h", run: () => attach(id), unfit: isRoot },
        { name: "Change relation", key: "l", run: () => relabel(id, "relation") },
        { name: "Change tag", key: "g", run: () => relabel(id, "tag") },
        { name: "Make root", key: "m", run: () => makeRoot(id), unfit: isRoot },
      ];
      return [...edits.map((action) => ({ ...action, edits: true })), fold];
    },
    targets,
    drop,
  };
}
