// One sentence's draft on the server: each request, what it did in words, and the way out of a refusal.

import { get, post, Refusal } from "./api.js";
import { el, fault, messages } from "./dom.js";
import { onlyIn } from "./editor-verdicts.js";

/** @typedef {import("./editor-types.js").State} State */
/** @typedef {{file: string, sentence: number, steps: import("./editor-types.js").Step[], before: State}} Saved */

/** @param {string | null} backup */
export const savedNote = (backup) =>
  el("p", { class: "sound" }, backup ? ["Saved. The file as it was is in ", el("code", {}, backup)] : "Saved. The edits left the file as it was.");

/**
 * @param {State} first
 * @param {object} editor
 * @param {(state: State) => void} editor.show
 * @param {(...said: import("./dom.js").Child[]) => void} editor.say
 * @param {(error: unknown, wayOut?: import("./editor-types.js").Action) => void} editor.refuse
 * @param {(saved: Saved) => unknown} [editor.onSaved]
 */
export function draftOf(first, { show, say, refuse, onSaved }) {
  let state = first;
  /** @type {Promise<unknown>} */
  let latest = Promise.resolve();

  /**
   * One request at a time, as each names the revision that the last one gave.
   * @param {() => Promise<void>} work
   * @returns {Promise<boolean>}
   */
  function inTurn(work) {
    const done = latest.then(work).then(() => true, (error) => (refuse(error, wayOut(error)), false));
    latest = done;
    return done;
  }

  /** @param {unknown} error */
  function wayOut(error) {
    const conflict = error instanceof Refusal && error.answer.conflict;
    if (conflict === "disk") return { name: "Read the file again, and keep my edits", key: "q", run: readAgain };
    return conflict ? { name: "Show it as it is now", key: "q", run: () => inTurn(() => load(state.sentence)) } : undefined;
  }

  /** @param {number} sentence */
  async function load(sentence) {
    show((state = await get("editor/sentence", { file: state.file, sentence })));
    say(el("p", {}, "This is the sentence as it is now."));
  }

  const readAgain = () =>
    inTurn(async () => {
      const { drafts, last } = await post("editor/read-again", { file: state.file });
      const own = drafts.find((/** @type {{revision: string}} */ draft) => draft.revision === state.revision);
      await load(Math.min(own?.number ?? state.sentence, last));
      if (own?.is_stranded) say(fault("This sentence itself was changed on disk, so your edits no longer fit it. They are kept among the unsaved edits of the page Correct."));
      else if (own) say(el("p", {}, "The file was read again, and your edits still fit. You can save them now."));
    });

  /**
   * @param {string} route
   * @param {object} [more]
   */
  async function send(route, more) {
    const { file, sentence, revision } = state;
    const answer = await post(`editor/${route}`, { file, sentence, revision, ...more });
    show((state = answer));
    return answer;
  }

  /**
   * @param {string} route
   * @param {object} [more]
   */
  const change = (route, more) =>
    inTurn(async () => {
      const old = state;
      const answer = await send(route, more);
      const did = route === "undo" ? `Undone: ${old.steps.slice(state.steps.length).join("; ")}.` : `Done: ${state.steps.slice(old.steps.length).join("; ")}.`;
      const mended = onlyIn(old, state).map(({ description }) => el("span", { class: "sound" }, ` Mended: ${description}`));
      const broken = onlyIn(state, old).map(({ description }) => el("span", { class: "bad" }, ` Now violated: ${description}`));
      say(el("p", {}, did, mended, broken), ...messages(answer));
    });

  return {
    state: () => state,
    /** @param {import("./editor-types.js").Step[]} steps */
    take: (steps) => change("steps", { steps }),
    undo: () => change("undo"),
    redo: () => change("redo"),
    save: () =>
      inTurn(async () => {
        if (!state.steps.length) return;
        const answer = await send("save");
        say(savedNote(answer.backup), ...messages(answer));
        onSaved?.({ file: state.file, sentence: state.sentence, ...answer.saved });
      }),
  };
}
