"use strict";
// Dependency trees, in the same markup as reports/pages/arcs.py writes.

// `heads` count from 1, and are 0 for a root.
function arcLevels(heads) {
  const levels = heads.map(() => 0), highest = Array(heads.length + 1).fill(0);
  const arcs = heads.map((head, index) => [Math.min(head, index + 1), Math.max(head, index + 1), index]).filter(([start]) => start);
  arcs.sort(([a, b], [c, d]) => (b - a) - (d - c));
  for (const [start, end, index] of arcs) {
    levels[index] = Math.max(0, ...highest.slice(start, end)) + 1;
    highest.fill(levels[index], start, end);
  }
  const top = Math.max(0, ...levels) + 1;
  return levels.map((level) => level || top);
}

// `words` may be some of a sentence. One whose head is not among them is drawn as a root.
function drawArcs(words, marks) {
  const places = new Map(words.map((word, index) => [word.id, index + 1]));
  const heads = words.map((word) => places.get(word.head) || 0), levels = arcLevels(heads), top = Math.max(1, ...levels);
  const parts = words.map((word, index) => {
    const place = index + 1, head = heads[index], level = levels[index], mark = marks.has(word.id) ? ` ${marks.get(word.id)}` : "";
    const kind = !head ? "root" : head < place ? "forward" : "back";
    const [start, end] = head ? [3 * Math.min(place, head) - 1, 3 * Math.max(place, head) - 1] : [3 * place - 2, 3 * place];
    return [
      el("span", { class: `arc ${kind}${mark}`, "data-word": word.id, style: `grid-area:${top - level + 1}/${start}/${top + 1}/${end};--level:${level}` },
        el("b", { dir: "ltr" }, word.relation)),
      el("span", { class: `token${mark}`, "data-word": word.id, style: `grid-area:${top + 1}/${3 * place - 2}/auto/span 2` },
        el("i", { dir: "auto" }, word.form), el("b", { dir: "ltr" }, word.tag), el("small", {}, String(word.id))),
    ];
  });
  return el("div", { class: "arcs", style: `--words:${words.length};--levels:${top}` }, parts.flat());
}

// `offenders` are places in the rule of the word `focus`.
function arcsCard([file, number, line, listed, id], [, focus], offenders) {
  const words = listed.map(([form, tag, head, relation], index) => ({ id: index + 1, form, tag, head, relation }));
  const family = words.filter((word) => word.id === focus || word.head === focus);
  const marks = new Map([...offenders.map((place) => [family[place].id, "offender"]), [focus, "focus"]]);
  const text = (some) => some.map((word) => word.form).join(" "), dir = directionOf(text(words));
  const tree = el("div", { class: "enrich-tree", dir });
  let whole = words.length <= 18;
  const toggle = el("button", { click: () => { whole = !whole; draw(); } });
  function draw() {
    tree.replaceChildren(drawArcs(whole ? words : family, marks));
    toggle.textContent = whole ? "Word and dependents only" : "Whole sentence";
    if (tree.isConnected) tree.querySelector(".token.focus").scrollIntoView({ block: "nearest", inline: "center" });
  }
  draw();
  return el("div", { class: "card example" },
    el("div", { class: "tools note" }, el("bdi", {}, file), `sentence ${number}, word ${focus}, line ${line}${id ? ` (${id})` : ""}`, toggle),
    el("p", { class: "sentence", dir }, text(words.slice(0, focus - 1)), " ", el("mark", {}, words[focus - 1].form), " ", text(words.slice(focus))),
    tree);
}
