// Where a sheet is shown: the sentence's text over its tree, with the marks, the zoom, and what the mouse does.

import { el, fill } from "./dom.js";

/** @param {Event} event */
function nodeAt({ target }) {
  const part = target instanceof Element ? target.closest("b, i, .token, .sentence [data-node]") : null;
  const holder = part?.closest("[data-node]");
  return holder ? Number(holder.getAttribute("data-node")) : null;
}

let zoom = 1; // the same from one sentence to the next

/**
 * @param {object} on
 * @param {(node: number, event: MouseEvent) => void} on.click
 * @param {(key: string) => void} on.press
 * @param {(node: number) => number[]} on.lift gives the nodes on which it may be dropped
 * @param {(node: number) => void} on.drop
 */
export function canvas(on) {
  /** @param {MouseEvent} event */
  function click(event) {
    const node = nodeAt(event);
    if (node !== null) on.click(node, event);
  }

  /** @param {DragEvent} event */
  function dragstart(event) {
    const node = nodeAt(event);
    if (node === null) return event.preventDefault();
    event.dataTransfer?.setData("text/plain", "");
    isDragging = true;
    mark("target", on.lift(node));
  }

  /** @param {DragEvent} event */
  function dragover(event) {
    const node = isDragging ? nodeAt(event) : null;
    mark("aim", node === null ? [] : [node]);
    if (node !== null) event.preventDefault();
  }

  /** @param {DragEvent} event */
  function drop(event) {
    event.preventDefault();
    const node = nodeAt(event);
    dragend();
    if (node !== null) on.drop(node);
  }

  function dragend() {
    isDragging = false;
    for (const name of ["target", "aim"]) mark(name, []);
  }

  /** @param {MouseEvent} event */
  function dblclick(event) {
    const isTag = event.target instanceof Element && event.target.matches(".token > b");
    if (nodeAt(event) !== null) on.press(isTag ? "g" : "l");
  }

  let isDragging = false;
  const text = el("p", { class: "sentence", click });
  const zoomed = el("div");
  const frame = el("div", { class: "canvas", tabindex: -1, click, dblclick, dragstart, dragenter: dragover, dragover, drop, dragend }, zoomed);

  /**
   * @param {string} name
   * @param {number[]} nodes the only ones to have this class
   */
  function mark(name, nodes) {
    for (const part of frame.querySelectorAll("[data-node]")) {
      part.classList.toggle(name, nodes.includes(Number(part.getAttribute("data-node"))));
    }
  }

  /**
   * Only the frame scrolls, and not the page.
   * @param {number} node
   */
  function keepInView(node) {
    const part = frame.querySelector(`li[data-node="${node}"] > b, .token[data-node="${node}"]`);
    if (!part || isDragging) return;
    const [own, room] = [part.getBoundingClientRect(), frame.getBoundingClientRect()];
    if (own.left < room.left + 20 || own.right > room.right - 20) frame.scrollLeft += (own.left + own.right - room.left - room.right) / 2;
    if (own.top < room.top || own.bottom > room.bottom - (part.matches("b") ? 90 : 0)) frame.scrollTop += (own.top + own.bottom - room.top - room.bottom) / 2;
  }

  /** @param {number} factor */
  function magnify(factor) {
    zoom = Math.max(0.4, Math.min(2, zoom * factor));
    zoomed.style.setProperty("zoom", String(zoom));
  }

  magnify(1);
  return {
    text,
    frame,
    mark,
    keepInView,
    magnify,
    /**
     * @param {Node} tree
     * @param {import("./editor-types.js").State} state
     */
    draw(tree, { violations, direction }) {
      text.dir = frame.dir = direction;
      fill(zoomed, tree);
      mark("offender", violations.flatMap(({ offenders }) => offenders));
      for (const [index, { node, description }] of violations.entries()) {
        const label = frame.querySelector(`li[data-node="${node}"] > b, .token[data-node="${node}"] > b`);
        label?.setAttribute("data-violated", `${label.getAttribute("data-violated") ?? ""} ${index + 1}`.trim());
        label?.setAttribute("title", `${label.getAttribute("title") ?? ""}\n${description}`.trim());
      }
    },
    /** @param {Map<number | undefined, string>} confidences of the only nodes to show one */
    doubt(confidences) {
      for (const part of frame.querySelectorAll("li[data-node]")) {
        const confidence = confidences.get(Number(part.getAttribute("data-node")));
        if (confidence) part.firstElementChild?.setAttribute("data-confidence", confidence);
        else part.firstElementChild?.removeAttribute("data-confidence");
      }
    },
    /** @param {{node: number, word: string, marked: boolean}[]} words */
    write(words) {
      const parts = words.map(({ node, word, marked }, index) => {
        const goesOn = marked && words[index + 1]?.marked;
        return [el(marked ? "mark" : "span", { "data-node": node }, word), goesOn ? el("mark", {}, " ") : " "];
      });
      fill(text, parts.flat());
    },
  };
}
