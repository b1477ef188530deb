"use strict";
// Marks on suspects, from the mouse or the keyboard. The browser keeps them until they are saved as a list.

const COLUMNS = JSON.parse(document.getElementById("save").dataset.columns);
const STORE = `treebank-enrich:${location.pathname}`;
const cards = [...document.querySelectorAll(".suspect")].map((element) => ({ element, row: JSON.parse(element.dataset.row) }));
const keyOf = ({ row }) => [row.file, row.sentence, row.tree, row.id, row.edit].join(" ");
const visible = () => cards.filter((card) => !card.element.hidden);
let marks = {}, current = cards[0], kept = true;

try {
  marks = JSON.parse(localStorage.getItem(STORE)) || {};
} catch {
  kept = false;
}

// The row of a key. A file's name may hold spaces.
function rowOf(key) {
  const [, file, sentence, tree, id, edit] = key.match(/^(.*?) (\d+) (t[0-9a-f]{12}) (s[0-9a-f]{14}) (.*)$/s) || [];
  return { file, sentence, tree, id, edit };
}

// The marks that were made on an earlier page and have no card on this one.
function strayKeys() {
  const keys = new Set(cards.map(keyOf));
  return Object.keys(marks).filter((key) => marks[key] && !keys.has(key));
}

// A mark follows its phrase when sentences shift; one to apply does so only if the repair is the same.
for (const key of strayKeys()) {
  const was = rowOf(key);
  const isSame = ({ row }) => row.file === was.file && row.id === was.id &&
    (marks[key] === "accept" || (row.edit === was.edit && row.tree === was.tree));
  const heir = cards.find((card) => isSame(card) && !(keyOf(card) in marks));
  if (heir) {
    marks[keyOf(heir)] = marks[key];
    delete marks[key];
  }
}
const strays = strayKeys();
const strayRight = strays.filter((key) => marks[key] === "accept").map((key) => ({ row: rowOf(key) }));
for (const card of cards) if (card.element.dataset.marked) marks[keyOf(card)] ??= "apply";

// Cards with one and the same learned repair. A mark is always for one card; a group's button marks many, and says how many.
const groups = new Map();
for (const card of cards.filter(({ row }) => row.repair_group)) {
  if (!groups.has(card.row.repair_group)) groups.set(card.row.repair_group, { members: [], marked: [] });
  card.group = groups.get(card.row.repair_group);
  card.group.members.push(card);
}
const isOpen = (card) => !card.element.hidden && !marks[keyOf(card)] && !card.row.accept && !card.row.apply;

function drawGroups() {
  for (const group of groups.values()) {
    group.marked = group.marked.filter((card) => marks[keyOf(card)] === "apply");
    const open = group.members.filter(isOpen).length;
    for (const card of group.members) {
      const button = card.element.querySelector(".group");
      button.hidden = !group.marked.length && open - isOpen(card) < 1;
      button.textContent = group.marked.length ? `Take back these ${count(group.marked.length)} marks` : `Apply to all ${count(open)} unmarked like this`;
    }
  }
}

function toggleGroup(card) {
  const { group } = card, undone = group.marked;
  group.marked = undone.length ? [] : group.members.filter(isOpen);
  for (const each of undone) marks[keyOf(each)] = "";
  for (const each of group.marked) marks[keyOf(each)] = "apply";
  setMark(card, marks[keyOf(card)] || "");
}

function draw() {
  drawGroups();
  for (const card of cards) {
    const mark = marks[keyOf(card)] || "";
    card.element.dataset.mark = mark;
    card.element.classList.toggle("current", card === current);
    for (const box of card.element.querySelectorAll("input")) box.checked = box.value === mark;
  }
  const marked = (mark) => count(cards.filter((card) => marks[keyOf(card)] === mark).length);
  document.getElementById("status").textContent = `Showing ${count(visible().length)}. Right: ${marked("accept")}. To apply: ${marked("apply")}.` +
    (strayRight.length ? ` Right, and no longer listed: ${count(strayRight.length)}.` : "") +
    (strays.length > strayRight.length ? ` Marked repairs that are no longer listed, and will not be saved: ${count(strays.length - strayRight.length)}.` : "") +
    (kept ? "" : " This browser will not keep your marks, so save the list.");
}

function setMark(card, mark) {
  marks[keyOf(card)] = mark;
  try {
    localStorage.setItem(STORE, JSON.stringify(marks));
  } catch {
    kept = false;
  }
  current = card;
  draw();
}

function move(steps) {
  const shown = visible();
  current = shown[Math.max(0, Math.min(shown.length - 1, shown.indexOf(current) + steps))] || current;
  draw();
  current.element.scrollIntoView({ block: "center" });
}

// The saved list may land in any folder, so its paths start from the root.
function wholePath(path) {
  if (!path || location.protocol !== "file:") return path;
  const url = new URL(path.split("/").map(encodeURIComponent).join("/"), location.href);
  return decodeURIComponent(url.pathname).replace(/^\/(?=[A-Za-z]:)/, "");
}

function save() {
  const cell = (value) => `"${String(value).replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  const isUsers = (card) => marks[keyOf(card)] || card.element.querySelector(".remarks, .typed");
  const lines = [...cards, ...strayRight].filter(isUsers).map((card) => {
    const row = { ...card.row, path: wholePath(card.row.path) }, mark = marks[keyOf(card)];
    if (card.element?.dataset.marked) row.apply = "";
    if (mark) row[mark] = "x"; // it answers a remark in its column
    return COLUMNS.map((name) => cell(row[name] ?? "")).join(",") + "\n";
  });
  el("a", { href: URL.createObjectURL(new Blob(["\ufeff", COLUMNS.map(cell).join(","), "\n", ...lines])), download: "reviewed.csv" }).click();
}

const KEYS = {
  j: () => move(1),
  k: () => move(-1),
  r: () => { setMark(current, "accept"); move(1); },
  a: () => { if (current.row.edit || current.row.repair) { setMark(current, "apply"); move(1); } },
  u: () => setMark(current, ""),
  s: save,
};

addEventListener("keydown", (event) => {
  if (!current || event.target.type === "search" || event.ctrlKey || event.metaKey || event.altKey) return;
  (KEYS[event.key.toLowerCase()] || KEYS[event.code.replace("Key", "").toLowerCase()])?.();  // also on an Arabic layout
});
for (const card of cards) {
  card.element.addEventListener("change", ({ target }) => setMark(card, target.checked ? target.value : ""));
  card.element.addEventListener("mousedown", () => { if (current !== card) { current = card; draw(); } });
  card.element.querySelector(".group")?.addEventListener("click", () => toggleGroup(card));
}

const filter = document.getElementById("filter"), chooser = document.getElementById("groups");
function narrow() {
  for (const { element, row } of cards) {
    const isChosen = !chooser?.value || row.repair_group === chooser.value;
    element.hidden = !isChosen || !element.textContent.toLowerCase().includes(filter.value.toLowerCase());
  }
  current = visible()[0] || current;
  draw();
}
filter.addEventListener("input", narrow);
chooser?.addEventListener("change", () => { narrow(); chooser.blur(); });
for (const [name, { members }] of [...groups].sort((a, b) => b[1].members.length - a[1].members.length)) {
  if (members.length > 1) chooser.append(new Option(`${count(members.length)} × ${name}`, name));
}
// A long sentence is wider than the page, so its drawing starts at the suspect word.
const drawings = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    drawings.unobserve(target);
    for (const word of target.querySelectorAll(".token.offender, .token.named")) {
      const frame = word.closest(".enrich-tree"), inner = word.getBoundingClientRect(), outer = frame.getBoundingClientRect();
      frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
    }
  }
});
for (const card of cards) drawings.observe(card.element);
document.getElementById("save").addEventListener("click", save);
draw();
