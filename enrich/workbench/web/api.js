// Talk to the server. This file's own address holds the token, and so does every address made from it.

/** @typedef {Record<string, string | number | undefined>} Parameters */

export class Refusal extends Error {
  /** @param {{error: string, conflict?: string}} answer */
  constructor(answer) {
    const startsWithFile = /^\S*[./\\]\w|^[^:(]*\.\w+(:\d+)*: /.test(answer.error);
    super(startsWithFile ? answer.error : answer.error.charAt(0).toUpperCase() + answer.error.slice(1));
    this.answer = answer;
  }
}

/** @param {Parameters} parameters */
export function asQuery(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined && value !== "");
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

/**
 * @param {string} route
 * @param {Parameters} parameters
 */
export const address = (route, parameters = {}) => new URL(`../api/${route}?${asQuery(parameters)}`, import.meta.url).href;

/**
 * @param {string} url
 * @param {RequestInit} options
 * @returns {Promise<any>}
 */
async function request(url, options) {
  const response = await fetch(url, options).catch((error) => {
    if (options.signal?.aborted) throw error;
    throw new Refusal({ error: "the server does not answer. Unsaved edits are kept: start `enrich open` again." });
  });
  const answer = await response.json().catch((error) => {
    if (options.signal?.aborted) throw error;
    throw new Refusal({ error: response.ok ? "the server's answer was cut short." : `the server answered ${response.status}.` });
  });
  if (!response.ok) throw new Refusal(answer);
  return answer;
}

/**
 * @param {string} route
 * @param {Parameters} parameters
 * @param {AbortSignal} [signal]
 */
export const get = (route, parameters = {}, signal = undefined) => request(address(route, parameters), { signal });

/**
 * @param {string} route
 * @param {object} body
 * @param {AbortSignal} [signal]
 */
export const post = (route, body, signal = undefined) =>
  request(address(route), { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body), signal });
