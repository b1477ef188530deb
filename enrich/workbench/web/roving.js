// A group of things that is one stop for Tab, and is walked with the arrow keys.

/**
 * @param {HTMLElement} holder
 * @param {HTMLElement[]} items
 * @param {HTMLElement} [first] the one that Tab comes to
 */
export function rove(holder, items, first = items[0]) {
  /** @param {EventTarget | null} current */
  const makeStop = (current) => items.forEach((item) => (item.tabIndex = item === current ? 0 : -1));
  makeStop(first);
  holder.addEventListener("focusin", (event) => items.some((item) => item === event.target) && makeStop(event.target));
  holder.addEventListener("keydown", (event) => {
    const shown = items.filter((item) => item.offsetParent);
    const place = shown.findIndex((item) => item === event.target);
    if (place < 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    const onward = holder.matches(":dir(rtl)") ? -1 : 1;
    /** @type {Record<string, number>} */
    const targets = { ArrowDown: place + 1, ArrowUp: place - 1, ArrowRight: place + onward, ArrowLeft: place - onward, Home: 0, End: shown.length - 1 };
    if (!(event.key in targets)) return;
    event.preventDefault();
    shown[targets[event.key]]?.focus();
  });
}
