// Every view has its own address, such as #/ask?q=NP or #/edit?file=a.psd&sentence=3.

import { asQuery } from "./api.js";

/**
 * @typedef {object} About
 * @property {string} name
 * @property {[string, number][]} files each with its number of sentences
 * @property {string[]} fields
 * @property {string} year_template for --fields, if no field was given and the file names hold years
 * @property {boolean} dependencies
 * @property {boolean} read_only
 */

/**
 * What a page's `show` is given. `signal` fires when the user leaves the view: pass it to requests and listeners.
 * @typedef {{main: HTMLElement, parameters: Record<string, string>, about: About, signal: AbortSignal}} Visit
 */

/**
 * @param {string} page
 * @param {import("./api.js").Parameters} parameters
 */
export const link = (page, parameters = {}) => `#/${page}?${asQuery(parameters)}`.replace(/\?$/, "");

/**
 * Keep the address in step with a view that has changed in place.
 * @param {string} page
 * @param {import("./api.js").Parameters} parameters
 */
export const remember = (page, parameters) => history.replaceState(null, "", link(page, parameters));

/** @param {string} hash */
export function placeOf(hash) {
  const [, page, query] = hash.match(/^#\/([\w-]*)\??(.*)$/s) ?? [];
  return { page: page || "ask", parameters: Object.fromEntries(new URLSearchParams(query)) };
}
