// Keys that are typed while the editor waits are kept, so that a quick typist's label is never read as commands.

import { el } from "./dom.js";

const QUEUE_KEYS = ["y", "n", "p", "t"];

/**
 * The key as the buttons name it, whatever the keyboard's script; empty for one that is left to the browser.
 * @param {KeyboardEvent} event
 */
function commandOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  const isOtherScript = /^Key.$/.test(code) && /[^ -~]/.test(key);
  const name = isOtherScript ? code.slice(3).toLowerCase() : key.length === 1 ? key.toLowerCase() : key;
  if (ctrlKey || metaKey) return { z: shiftKey ? "o" : "u", s: "s" }[name] ?? "";
  if (altKey) return "";
  if (shiftKey && name.startsWith("Arrow")) return `Shift+${name}`;
  return { Delete: "d", "=": "+" }[name] ?? name;
}

/**
 * @param {object} editor
 * @param {() => {takes: (key: string) => boolean, press: (key: string) => void} | null} editor.asking
 * @param {(key: string) => boolean} editor.press tells whether the key means anything
 */
export function keyboard({ asking, press }) {
  /** @type {KeyboardEvent[]} */
  const kept = [];
  let waits = 0;
  let isReplaying = false;

  async function replay() {
    if (isReplaying) return;
    isReplaying = true;
    while (kept.length) {
      await new Promise((resolve) => setTimeout(resolve)); // the last key's action goes on to its next question
      const event = waits ? undefined : kept.shift();
      if (!event) break;
      const question = asking();
      if (question) question.press(event.key);
      else press(commandOf(event));
    }
    isReplaying = false;
  }

  /** @param {KeyboardEvent} event */
  function isTaken(event) {
    const [question, command] = [asking(), commandOf(event)];
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey && !/^(F\d+|Tab|Shift)$/.test(event.key);
    if (waits || kept.length) {
      const isForQueue = !question && !kept.length && QUEUE_KEYS.includes(command);
      return isPlain && !isForQueue && kept.push(event) > 0;
    }
    if (question) return question.takes(event.key) && (question.press(event.key), true);
    const isOnControl = event.target instanceof Element && event.target.matches("button, a");
    return !(isOnControl && command === "Enter") && press(command);
  }

  return {
    isWaiting: () => waits > 0,
    forget: () => void kept.splice(0),
    /** @param {KeyboardEvent} event */
    keydown(event) {
      const wasAsking = asking() !== null;
      if (isTaken(event)) event.preventDefault();
      if (wasAsking || event.defaultPrevented) event.stopPropagation();
    },
    /**
     * @template T
     * @param {Promise<T>} work
     */
    async during(work) {
      waits++;
      try {
        return await work;
      } finally {
        waits--;
        replay();
      }
    },
  };
}

/**
 * A button that shows its key.
 * @param {import("./editor-types.js").Action} action
 */
export const keyButton = ({ name, key, run, unfit }) =>
  el("button", { disabled: Boolean(unfit), title: unfit || null, "aria-label": name, "aria-keyshortcuts": key, click: run }, name, " ", el("kbd", {}, key));
