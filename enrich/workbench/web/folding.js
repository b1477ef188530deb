// Fit a wide tree to the page: phrases far from the marked nodes show only their words.

import { el } from "./dom.js";

const MARKED = ".focus, .named, .offender";
const MOST_LEVELS = 5; // below a marked node or one above it
const MOST_WORDS = 7;

/** @param {Element} phrase */
function fold(phrase) {
  const children = phrase.querySelector("ul");
  const words = [...phrase.querySelectorAll("i.word")].map((word) => word.textContent);
  if (!children || words.length < 3) return;
  const shown = words.length > MOST_WORDS ? [...words.slice(0, MOST_WORDS - 3), "…", ...words.slice(-2)] : words;
  children.hidden = true;
  phrase.append(el("i", { class: "folded", title: "Click to unfold", click: () => unfold(phrase) }, shown.join(" ")));
}

/** @param {Element} part of a tree */
export function unfold(part) {
  part.querySelectorAll("i.folded").forEach((words) => words.remove());
  part.querySelectorAll("ul").forEach((children) => (children.hidden = false));
}

/**
 * @param {HTMLElement} tree which is on the page
 * @returns {boolean} whether anything was folded
 */
export function foldToFit(tree) {
  const kept = [...tree.querySelectorAll(`:scope > ul > li, li.focus, li:has(${MARKED})`)];
  const childrenOf = (/** @type {Element[]} */ nodes) => nodes.flatMap((node) => [...node.querySelectorAll(":scope > ul > li")]);
  const levels = [childrenOf(kept).filter((node) => !kept.includes(node))];
  while (levels.length < MOST_LEVELS) levels.unshift(childrenOf(levels[0]));
  for (const level of levels) if (tree.scrollWidth > tree.clientWidth) level.forEach(fold);
  return tree.querySelector("i.folded") !== null;
}
