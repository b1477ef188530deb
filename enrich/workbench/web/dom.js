// Make elements. Text is only ever set as text, so nothing in a corpus can become markup.

/** @typedef {Node | string | number | null | undefined | false} Child */

/**
 * A function among the attributes listens to the event of that name. `false` and `null` leave an attribute out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} attributes
 * @param {(Child | Child[])[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * Replace what an element holds.
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  const present = children.flat().filter((child) => child !== false && child != null);
  element.replaceChildren(...present.map((child) => (child instanceof Node ? child : String(child))));
}

/**
 * A tree that the server drew, with all its text escaped there.
 * @param {string} html
 */
export function drawing(html) {
  const holder = document.createElement("template");
  holder.innerHTML = html;
  return holder.content;
}

/**
 * @param {number} count
 * @param {string} noun
 * @param {string} nouns
 */
export const plural = (count, noun, nouns = `${noun}s`) => `${count.toLocaleString("en")} ${count === 1 ? noun : nouns}`;

/**
 * Messages put commands between backticks. Those within a word, and the tag for opening quotes, are corpus text.
 * @param {string} text
 */
const withCode = (text) => text.split(/(?<!\S)`([a-z-][^`\n]*)`(?![\w`])/).map((part, at) => (at % 2 ? el("code", {}, part) : part));

/**
 * The warnings and notes that came with an answer.
 * @param {{messages?: {level: string, text: string}[]}} answer
 */
export const messages = (answer) =>
  (answer.messages ?? []).map(({ level, text }) => el("p", { class: level === "warning" ? "notice" : "note" }, withCode(text)));

/** @param {unknown} error */
export const fault = (error) => el("p", { class: "notice fault", role: "alert" }, withCode(error instanceof Error ? error.message : String(error)));
