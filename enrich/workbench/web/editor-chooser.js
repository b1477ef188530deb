// Ask for one of a list, such as a label: by a click, or by typing its start.

import { el, fault, fill } from "./dom.js";

/** @typedef {import("./editor-types.js").Option} Option */

const SHOWN = 40;

/**
 * What was typed to the letter comes first, then what starts with it, then what holds it.
 * @param {Option[]} options
 * @param {string} typed
 * @param {boolean} open
 */
function matching(options, typed, open) {
  if (!typed) return options.slice(0, SHOWN);
  const small = typed.toLowerCase();
  /** @param {Option} option */
  const rank = ({ value }) => {
    const own = value.toLowerCase();
    return [value === typed, own === small, own.startsWith(small), own.includes(small)].indexOf(true);
  };
  const found = options.filter((option) => rank(option) >= 0).sort((one, other) => rank(one) - rank(other));
  const isNew = open && found[0]?.value !== typed;
  return [...found.slice(0, SHOWN), ...(isNew ? [{ value: typed, note: "as typed" }] : [])];
}

/**
 * @param {import("./editor-types.js").Question} question
 * @param {(value: string | null) => void} answer
 */
export function chooser({ title, options, below, open = false }, answer) {
  /** @type {Option[]} */
  let all = [];
  let shown = all;
  let current = 0;
  const input = el("input", { "aria-label": title, placeholder: "Type or click", dir: "ltr", autocomplete: "off", spellcheck: "false", input: filter });
  const list = el("div", { class: "options", role: "listbox", "aria-label": "Choices" });
  const trouble = el("div");
  const cancel = el("button", { click: () => answer(null) }, "Cancel ", el("kbd", {}, "Esc"));
  const ready = Promise.resolve(options)
    .then((given) => (all = given), (error) => fill(trouble, fault(error)))
    .then(filter);

  function filter() {
    [shown, current] = [matching(all, input.value.trim(), open), 0];
    draw();
  }

  function draw() {
    const items = shown.map(({ value, note }, index) =>
      el("button", { role: "option", tabindex: -1, "aria-selected": String(index === current), click: () => answer(value) },
        el("bdi", {}, value), " ", el("span", { class: "note" }, note)));
    fill(list, items);
    items[current]?.scrollIntoView({ block: "nearest" });
  }

  /** @type {Record<string, () => unknown>} */
  const keys = {
    Escape: () => answer(null),
    Enter: () => shown[current] && answer(shown[current].value),
    Tab: () => shown[current] && write(shown[current].value),
    ArrowDown: () => step(1),
    ArrowUp: () => step(-1),
  };

  /** @param {number} by */
  function step(by) {
    current = (current + by + shown.length) % shown.length || 0;
    draw();
  }

  /** @param {string} text */
  function write(text) {
    input.value = text;
    filter();
  }

  return {
    element: el("div", { class: "card chooser" }, el("strong", {}, title), el("div", { class: "tools" }, input, cancel), trouble, list, below),
    input,
    ready,
    /** @param {string} key */
    takes: (key) => Object.hasOwn(keys, key),
    /**
     * Also for the keys that were typed before the list had come.
     * @param {string} key
     */
    press(key) {
      if (Object.hasOwn(keys, key)) keys[key]();
      else if (key === "Backspace") write(input.value.slice(0, -1));
      else if (key.length === 1) write(input.value + key);
    },
  };
}
