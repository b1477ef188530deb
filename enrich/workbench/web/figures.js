// Save what the page has laid out as a figure. The browser's own layout is traced, so Arabic keeps its shape and order.

import { el } from "./dom.js";

const MARGIN = 10;
const PNG_SCALE = 3;
const LARGEST_PNG = 16000; // pixels a side
const LINE = "#666";

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, typeof value === "number" ? String(+value.toFixed(1)) : value);
  return element;
}

/**
 * A text for each line that it is broken into.
 * @param {Text} node
 * @param {CSSStyleDeclaration} style
 */
function texts(node, style) {
  const range = document.createRange();
  /** @type {{start: number, end: number, top: number}[]} */
  const lines = [];
  for (const word of node.data.matchAll(/\S+/g)) {
    const [start, end] = [word.index, word.index + word[0].length];
    range.setStart(node, start);
    range.setEnd(node, end);
    const { top, height } = range.getBoundingClientRect();
    const last = lines.at(-1);
    if (last && Math.abs(last.top - top) < height / 2) last.end = end;
    else lines.push({ start, end, top });
  }
  return lines.map(({ start, end }) => {
    range.setStart(node, start);
    range.setEnd(node, end);
    const box = range.getBoundingClientRect();
    const font = { "font-family": style.fontFamily, "font-size": style.fontSize, "font-weight": style.fontWeight };
    const place = { x: box.left + box.width / 2, y: box.top + box.height / 2 + 0.35 * parseFloat(style.fontSize), "text-anchor": "middle" };
    const text = shape("text", { ...place, ...font, fill: style.color, opacity: style.opacity, direction: style.direction });
    text.textContent = node.data.slice(start, end).replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD");
    return text;
  });
}

/**
 * The branch above a node of a tree, or an arc with its arrow.
 * @param {Element} element
 * @param {DOMRect} box
 */
function lines(element, box) {
  const mother = element.matches("li li > b") && element.parentElement?.parentElement?.previousElementSibling?.getBoundingClientRect();
  if (mother) return [shape("path", { d: `M${mother.left + mother.width / 2} ${mother.bottom}L${box.left + box.width / 2} ${box.top}`, stroke: LINE })];
  if (!element.matches(".arc")) return [];
  const { left, right, top, bottom } = box;
  const isRoot = element.matches(".root");
  const tip = isRoot ? (left + right) / 2 : element.matches(".back") !== element.matches(":dir(rtl)") ? left : right;
  const d = isRoot ? `M${tip} ${top}V${bottom}` : `M${left} ${bottom}V${top + 7}q0 -7 7 -7H${right - 7}q7 0 7 7V${bottom}`;
  const stroke = getComputedStyle(element).getPropertyValue("--stroke").trim();
  return [shape("path", { d, stroke, fill: "none" }), shape("path", { d: `M${tip} ${bottom}l-3.5 -7h7z`, fill: stroke })];
}

/** @param {Element} root */
function traced(root) {
  /** @type {{under: Element[], over: Element[], boxes: DOMRect[]}} */
  const { under, over, boxes } = { under: [], over: [], boxes: [] };
  for (const element of [root, ...root.querySelectorAll("*")]) {
    const [style, box] = [getComputedStyle(element), element.getBoundingClientRect()];
    if (!box.width && !box.height) continue;
    boxes.push(box);
    under.push(...lines(element, box));
    if (style.backgroundColor !== "rgba(0, 0, 0, 0)" && !element.matches("button")) {
      over.push(shape("rect", { x: box.left, y: box.top, width: box.width, height: box.height, fill: style.backgroundColor }));
    }
    for (const node of element.childNodes) if (node instanceof Text) over.push(...texts(node, style));
  }
  const [x, y] = [Math.min(...boxes.map((box) => box.left)) - MARGIN, Math.min(...boxes.map((box) => box.top)) - MARGIN];
  const width = Math.ceil(Math.max(...boxes.map((box) => box.right)) + MARGIN - x);
  const height = Math.ceil(Math.max(...boxes.map((box) => box.bottom)) + MARGIN - y);
  const svg = shape("svg", { width, height, viewBox: `${x} ${y} ${width} ${height}` });
  svg.append(shape("rect", { x, y, width, height, fill: "#fff" }), ...under, ...over);
  return { width, height, file: new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" }) };
}

/**
 * @param {Element} root
 * @param {"svg" | "png"} kind
 * @returns {Promise<Blob>}
 */
export async function figureOf(root, kind) {
  const { width, height, file } = traced(root);
  if (kind === "svg") return file;
  const image = el("img", { src: URL.createObjectURL(file) });
  await image.decode();
  const scale = Math.min(PNG_SCALE, LARGEST_PNG / Math.max(width, height));
  const canvas = el("canvas", { width: Math.round(width * scale), height: Math.round(height * scale) });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("This figure is too large. Save it as SVG.")))));
}
