// Ways to keep a view: as a file, as a figure, and as the command that gives it.

import { address, Refusal } from "./api.js";
import { el, fault } from "./dom.js";
import { figureOf } from "./figures.js";

/**
 * @param {string} title
 * @param {string} name of the file
 * @param {() => Promise<Blob>} make
 */
function saveButton(title, name, make) {
  async function save() {
    button.parentElement?.querySelector(".fault")?.remove();
    try {
      const href = URL.createObjectURL(await make());
      el("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      button.parentElement?.append(fault(error));
    }
  }
  const button = el("button", { type: "button", class: "small", title: `Save as ${name}`, click: save }, title);
  return button;
}

/**
 * @param {string} title
 * @param {string} name
 * @param {string} route
 * @param {import("./api.js").Parameters} parameters
 */
export const fileButton = (title, name, route, parameters = {}) =>
  saveButton(title, name, async () => {
    const response = await fetch(address(route, parameters));
    if (!response.ok) throw new Refusal(await response.json());
    return response.blob();
  });

/**
 * @param {string} name
 * @param {Element} figure
 */
export const figureButtons = (name, figure) =>
  /** @type {const} */ (["svg", "png"]).map((kind) => saveButton(kind.toUpperCase(), `${name}.${kind}`, () => figureOf(figure, kind)));

/** @param {(HTMLElement | HTMLElement[])[]} buttons */
export const saving = (...buttons) => el("span", { class: "saving" }, el("span", { class: "note" }, "Save"), buttons.flat());

/**
 * @param {string} route
 * @param {import("./api.js").Parameters} parameters
 * @param {boolean} ofWords whether the hits are in dependency trees
 */
export function savingHits(route, parameters, ofWords) {
  const kinds = { csv: "CSV", [ofWords ? "conllu" : "mrg"]: ofWords ? "CoNLL-U" : "Brackets", html: "Drawn trees" };
  return saving(Object.entries(kinds).map(([ending, title]) => fileButton(title, `hits.${ending}`, route, { ...parameters, ending })));
}

/**
 * @param {string} command
 * @param {import("./dom.js").Child[]} remarks
 */
export function commandLine(command, ...remarks) {
  const text = el("code", { dir: "ltr" }, command);
  async function copy() {
    getSelection()?.selectAllChildren(text);
    button.textContent = await navigator.clipboard.writeText(command).then(() => "Copied", () => "Press Ctrl-C");
  }
  const button = el("button", { type: "button", class: "small", "aria-label": "Copy the command", click: copy }, "Copy");
  return el("div", { class: "same" }, el("span", { class: "note" }, "Command"), text, button, remarks);
}
