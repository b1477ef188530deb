"use strict";
// Example trees, in the same markup as reports/pages/drawing.py writes.

const WORD = 1, NOTE = 3;  // the kinds of treebank/table.py
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/g;

function directionOf(text) {
  const alphabetic = (text.match(/\p{L}/gu) || []).length;
  return 2 * (text.match(RIGHT_TO_LEFT) || []).length >= Math.max(1, alphabetic) ? "rtl" : "ltr";
}

function readNodes(packed, letters) {
  const above = [];
  return packed.split("\n").map((line, place) => {
    const [label, kind, word, closes] = line.split("\t");
    const parent = above.at(-1);
    const node = { label, word, place, end: place + 1, children: [], note: Number(kind) === NOTE || Boolean(parent?.note) };
    node.overt = Number(kind) === WORD && !node.note;
    if (letters && node.overt && !/^(PUNC|FOREIGN|LATIN|NON_ARABIC)/.test(label)) {
      node.word = word.replace(/-[LR]RB-|./g, (letter) => letters[letter] || letter);
    }
    const isBranch = closes === undefined;  // so is a word with notes inside, which are not drawn; nor is a block of notes
    if (parent && parent.word === undefined && !(node.note && isBranch)) parent.children.push(node);
    if (isBranch) above.push(node);
    else for (const closed of above.splice(above.length - closes)) closed.end = place + 1;
    return node;
  });
}

const wordsOf = (nodes) => nodes.filter((node) => node.overt).map((node) => node.word).join(" ");

function drawNode(nodes, node, marks, depth) {
  const label = (node.label || "·").split(/(?=\+)/).flatMap((part) => [part, el("wbr")]);
  const item = el("li", { class: marks.get(node.place) || null }, el("b", { dir: "ltr" }, label));
  if (node.children.length && depth > 0) {
    item.append(el("ul", {}, node.children.map((child) => drawNode(nodes, child, marks, depth - 1))));
  } else {
    const kind = node.children.length ? "folded" : node.overt ? "word" : "empty";
    item.append(el("i", { class: kind, dir: "auto" }, wordsOf(nodes.slice(node.place, node.end)) || node.word || "∅"));
  }
  return item;
}

// `offenders` are indices among the phrase's children; `letters` turns Buckwalter into Arabic script.
function exampleCard([file, number, line, packed, id], [, phrase, place, children], offenders, letters) {
  const nodes = readNodes(packed, letters), focus = nodes[place], text = wordsOf(nodes);
  const dir = directionOf(text);
  const marks = new Map([[place, "focus"], ...offenders.map((index) => [children[index], "offender"])]);
  const tree = el("div", { class: "enrich-tree", dir });
  let whole = nodes.filter((node) => !node.note).length <= 30;
  const toggle = el("button", { click: () => { whole = !whole; draw(); } });
  function draw() {
    tree.replaceChildren(el("ul", {}, whole ? drawNode(nodes, nodes[0], marks, 200) : drawNode(nodes, focus, marks, 2)));
    toggle.textContent = whole ? "Phrase only" : "Whole tree";
    if (tree.isConnected) tree.querySelector(".focus > b")?.scrollIntoView({ block: "nearest", inline: "center" });
  }
  draw();
  return el("div", { class: "card example" },
    el("div", { class: "tools note" }, el("bdi", {}, file), `sentence ${number}, phrase ${phrase}, line ${line}${id ? ` (${id})` : ""}`, toggle),
    el("p", { class: "sentence", dir }, wordsOf(nodes.slice(0, place)), " ",
      el("mark", {}, wordsOf(nodes.slice(place, focus.end)) || "∅"), " ", wordsOf(nodes.slice(focus.end))),
    tree);
}
