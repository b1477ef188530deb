// The box for a pattern. It completes labels from the corpus, and shows a fault at its place.

import { el, fill } from "./dom.js";
import { labels } from "./labels.js";

const MOST_OFFERED = 8;
const TYPED_LABEL = /[\p{L}\p{N}_$:+-]+$/u;
const FUNCTIONS = "iDoms iDomsFirst iDomsLast iDomsOnly iDomsNumber iDomsTotal iDomsMod dominates domsWords precedes iPrecedes hasSister cCommands sameIndex exists isRoot".split(" ");

/** @typedef {{label: string, kind: string, count?: number}} Offer */

/**
 * What may stand after this text.
 * @param {string} before
 * @param {Offer[]} known
 * @returns {Offer[]}
 */
function fitting(before, known) {
  const ofKind = (/** @type {string} */ kind) => known.filter((each) => each.kind === kind);
  if (!known.some((each) => each.kind === "relation")) {
    if (/[=~]$/.test(before)) return [];
    return /[\w*]\s+$/.test(before) ? [...FUNCTIONS.map((label) => ({ label, kind: "function" })), ...known] : known;
  }
  if (/-\[[^\]]*$/.test(before)) return ofKind("relation");
  const feature = before.match(/(\w+)\s*(?:=|<>)\s*(?:\w+\|)*$/)?.[1];
  if (feature === "upos" || feature === "xpos") return ofKind(feature === "upos" ? "tag" : "xpos");
  if (feature) return ofKind("feature").filter((each) => each.label.startsWith(`${feature}=`)).map((each) => ({ ...each, label: each.label.slice(feature.length + 1) }));
  const columns = ["upos=", "lemma=", "form=", "xpos="].map((label) => ({ label, kind: "column" }));
  return /\[[^\]]*$/.test(before) ? [...columns, ...ofKind("feature")] : [];
}

/** @param {() => void} search */
export function queryBox(search) {
  const input = el("textarea", {
    rows: 1, spellcheck: "false", autocapitalize: "off", dir: "ltr", role: "combobox", "aria-label": "Pattern", "aria-controls": "offered",
    "aria-autocomplete": "list", "aria-expanded": "false", placeholder: "A pattern in Tregex, CorpusSearch or Grew",
  });
  const list = el("ul", { id: "offered", role: "listbox", hidden: true });
  /** @type {{offers: Offer[], typed: string, chosen: number}} */
  let state = { offers: [], typed: "", chosen: -1 };

  /** @param {Offer[]} offers */
  function offer(offers, typed = "", chosen = -1) {
    state = { offers, typed, chosen };
    fill(list, offers.map((each, place) =>
      el("li", { id: `offer-${place}`, role: "option", "aria-selected": String(place === chosen), mousedown: (event) => (event.preventDefault(), accept(place)) },
        el("code", {}, each.label), el("span", { class: "note" }, each.kind, " ", each.count?.toLocaleString("en")))));
    list.hidden = !offers.length;
    input.setAttribute("aria-expanded", String(offers.length > 0));
    input.setAttribute("aria-activedescendant", chosen < 0 ? "" : `offer-${chosen}`);
  }

  /** @param {number} place */
  function accept(place) {
    input.setRangeText(state.offers[place].label, input.selectionStart - state.typed.length, input.selectionStart, "end");
    offer([]);
  }

  async function complete() {
    const known = await labels().catch(() => []);
    const upToCaret = input.value.slice(0, input.selectionStart);
    const typed = upToCaret.match(TYPED_LABEL)?.[0] ?? "";
    const before = upToCaret.slice(0, upToCaret.length - typed.length);
    if (document.activeElement !== input || !(typed || /[[=]$/.test(before))) return offer([]);
    const offers = fitting(before, known).filter((each) => each.label.toLowerCase().startsWith(typed.toLowerCase()));
    offer(offers.some((each) => each.label !== typed) ? offers.slice(0, MOST_OFFERED) : [], typed);
  }

  function resize() {
    input.style.height = "auto";
    input.style.height = `${input.scrollHeight + 2}px`;
  }

  input.addEventListener("input", () => (input.removeAttribute("aria-invalid"), resize(), complete()));
  input.addEventListener("blur", () => offer([]));
  input.addEventListener("click", () => offer([]));
  input.addEventListener("keydown", (event) => {
    const { offers, typed, chosen } = state;
    if (event.isComposing) return;
    if (offers.length && event.key === "ArrowDown") offer(offers, typed, (chosen + 1) % offers.length);
    else if (offers.length && event.key === "ArrowUp") offer(offers, typed, (chosen < 1 ? offers.length : chosen) - 1);
    else if (offers.length && event.key === "Escape") offer([]);
    else if (offers.length && event.key === "Tab" && !event.shiftKey) accept(Math.max(chosen, 0));
    else if (event.key === "Enter" && chosen >= 0) accept(chosen);
    else if (event.key === "Enter" && !event.shiftKey) (offer([]), search());
    else return void (/^(Arrow|Home|End)/.test(event.key) && offer([]));
    event.preventDefault();
    event.stopPropagation();
  });

  return {
    element: el("div", { class: "box" }, input, list),
    input,
    /** @param {string} text */
    write(text) {
      input.value = text;
      input.removeAttribute("aria-invalid");
      resize();
    },
    /**
     * Put the caret at a fault, and give the text with that place marked.
     * @param {string} text
     * @param {number} at in characters, of which a JavaScript string counts some twice
     */
    pointAt(text, at) {
      const characters = [...text];
      const before = characters.slice(0, at).join("");
      input.setAttribute("aria-invalid", "true");
      input.focus();
      if (input.value === text) input.setSelectionRange(before.length, before.length);
      return el("code", { class: "place", dir: "ltr" }, before, el("mark", {}, characters[at] ?? " "), characters.slice(at + 1).join(""));
    },
  };
}
