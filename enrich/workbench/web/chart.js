// Counts as bars: upright and in their order for numbers, and else the largest first. A bar is a button.

import { el } from "./dom.js";
import { rove } from "./roving.js";

/** @typedef {{value: string, count: number, words?: number, per_million?: number, low?: number, high?: number}} Bar */
/** @typedef {{by: string, bars: Bar[], values: number, is_ordered: boolean, has_rates: boolean, over_texts: boolean}} Counts */

export const FEW_BARS = 30;
const MOST_ROOM = 1.6; // times the longest bar. An interval that goes further is cut.

/** @param {string} value */
export const spoken = (value) => value || "(none)";

/** @param {number} number */
const rounded = (number) => number.toLocaleString("en", { maximumFractionDigits: number < 10 ? 1 : 0 });

/** @param {Bar} bar */
function described({ value, count, words, per_million, low, high }) {
  const hits = `${spoken(value)}: ${rounded(count)} ${count === 1 ? "hit" : "hits"}`;
  return words ? `${hits} in ${rounded(words)} words, ${rounded(per_million ?? 0)} per million (${rounded(low ?? 0)} to ${rounded(high ?? 0)})` : hits;
}

/**
 * A vertical axis with up to six round numbers.
 * @param {number} top
 * @param {number} finest the least step
 */
function axis(top, finest) {
  const power = 10 ** Math.floor(Math.log10(top / 5));
  const step = Math.max(finest, power * ([1, 2, 5].find((factor) => 5 * factor * power >= top) ?? 10));
  const sizes = Array.from({ length: Math.floor(top / step) + 1 }, (_, at) => at * step);
  const ticks = sizes.map((size) => el("span", { class: "tick", style: `--to:${(100 * size) / top}%` }, rounded(size), el("span")));
  return el("div", { class: "axis", "aria-hidden": "true" }, el("span", { class: "spine" }), ticks);
}

/**
 * @param {Counts} counts
 * @param {{asRates: boolean, showsAll: boolean, pattern: string, chosen?: string, onChoose: (value: string, place: number) => void}} options
 */
export function chart(counts, { asRates, showsAll, pattern, chosen, onChoose }) {
  const sizeOf = (/** @type {Bar} */ bar) => (asRates ? (bar.per_million ?? 0) : bar.count);
  const sorted = counts.is_ordered ? counts.bars : counts.bars.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const bars = counts.is_ordered || showsAll ? sorted : sorted.slice(0, FEW_BARS);
  const longest = Math.max(...bars.map(sizeOf)) || 1;
  const scale = Math.min(MOST_ROOM * longest, Math.max(longest, ...bars.map((bar) => (asRates && bar.high) || 0)));
  const share = (/** @type {number} */ size) => `${(100 * Math.min(size, scale)) / scale}%`;
  const isCut = (/** @type {Bar} */ bar) => asRates && (bar.high ?? 0) > scale;
  const arrow = counts.is_ordered ? "▲" : "►";

  const buttons = bars.map((bar, place) =>
    el("button", { type: "button", title: described(bar), "aria-label": described(bar), "aria-pressed": String(bar.value === chosen), click: () => onChoose(bar.value, place) },
      el("bdi", { class: "value" }, spoken(bar.value)),
      el("span", { class: "track" },
        el("span", { class: "filled", style: `--to:${share(sizeOf(bar))}` }),
        asRates && bar.high != null && el("span", { class: "interval", style: `--from:${share(bar.low ?? 0)};--to:${share(bar.high)}` }),
        isCut(bar) && el("span", { class: "cut" }, arrow)),
      el("span", { class: "size", style: `--share:${sizeOf(bar) / scale}` }, asRates && !bar.words ? "–" : rounded(sizeOf(bar)))));
  const holder = el("div", { class: counts.is_ordered ? "upright" : "lying", role: "group", "aria-label": `Hits by ${counts.by}` },
    buttons, counts.is_ordered && axis(scale, asRates ? 0.1 : 1));
  rove(holder, buttons, buttons[bars.findIndex((bar) => bar.value === chosen)]);

  const spread = counts.over_texts ? "allow for the differences between texts" : "hold for these texts only";
  const remarks = [
    asRates && `Lines are 95% intervals, which ${spread}.`,
    bars.some(isCut) && `${arrow} marks one that is cut.`,
    bars.some((bar) => !bar.value) && `${spoken("")} stands for the ${counts.has_rates ? "files or sentences" : "hits"} without a value for ${counts.by}.`,
    counts.is_ordered && "Values stand in order, not to scale.",
    bars.length < counts.values && `${bars.length} of ${rounded(counts.values)} values are shown.`,
  ];
  return el("figure", { class: chosen === undefined ? "chart" : "chart has-choice" },
    el("figcaption", {}, el("strong", {}, `${asRates ? "Hits per million words" : "Hits"}, by ${counts.by}`), " ", el("code", { dir: "ltr" }, pattern)),
    holder,
    el("p", { class: "note" }, remarks.filter(Boolean).join(" ")));
}
