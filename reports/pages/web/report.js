"use strict";
// The drill-down: category, property, rule, example trees. reports/pages/browser_data.py packs the data.

const address = (...steps) => "#/" + steps.map(encodeURIComponent).join("/");
const anchor = (text, ...steps) => el("a", { href: address(...steps) }, text);
const note = (...text) => el("p", { class: "note" }, text);
const heading = (text) => el("h2", {}, text);
const script = document.getElementById("script");
const UNIT = document.getElementById("data").dataset.unit, OF_WORDS = UNIT === "word";  // what has a rule
const UNITS = `${UNIT}s`, CHILDREN = OF_WORDS ? "relations" : "children";
let loading;

function share(part, whole) {
  if (!whole) return "n/a";
  const ratio = part / whole;
  return ratio > 0.9999 && ratio < 1 ? ">99.99%" : ratio > 0 && ratio < 0.0001 ? "<0.01%" : (100 * ratio).toFixed(2) + "%";
}

async function load() {
  const bytes = atob(document.getElementById("data").textContent), buffer = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) buffer[index] = bytes.charCodeAt(index);
  const data = await new Response(new Blob([buffer]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  for (const category of data.categories) {
    category.properties = category.properties.map(
      ([type, a, b, shown, words, support, exceptions, weight, strong, satisfied, violated, implied, trivial], index) =>
        ({ type, a, b, shown, words, support, exceptions, weight, strong, satisfied, violated, implied, trivial, index, category }));
    category.rules = category.rules.map(([number, children, phrases, quality, upheld, broken, examples]) =>
      ({ number, children, phrases, quality, upheld, broken: new Map(broken), examples, category }));
    category.rules.sort((one, other) => one.number - other.number);
  }
  return data;
}

const propertyLink = (p) => anchor(p.shown, "property", p.category.name, p.type, p.a, p.b);
const ruleText = (rule) => `${rule.category.name} → ${rule.children}`;
const ruleLink = (rule, p) => anchor(ruleText(rule), "rule", rule.category.name, rule.number, ...(p ? [p.index] : []));
const numeric = (title, value, show) => ({ title, numeric: true, value, show });

const propertiesTable = (properties) => dataTable([
  { title: "type", value: (p) => p.type },
  { title: "property", value: (p) => p.shown, show: propertyLink },
  { title: "in plain words", value: (p) => p.words },
  numeric("support", (p) => p.support),
  numeric("confidence", (p) => (p.support ? 1 - p.exceptions / p.support : null), (p) => share(p.support - p.exceptions, p.support)),
  numeric("weight", (p) => p.weight, (p) => p.weight.toFixed(3)),
  numeric("satisfied", (p) => p.satisfied),
  numeric("violated", (p) => p.violated, (p) => el("span", { class: p.violated ? "bad" : null }, count(p.violated))),
], properties, 15);

function rulesTable(rules, property) {
  const broken = (rule) => [...rule.broken.keys()].map((index) => rule.category.properties[index].shown).join("; ");
  return dataTable([
    { title: "rule", value: ruleText, show: (rule) => ruleLink(rule, property) },
    numeric(UNITS, (rule) => rule.phrases),
    numeric("quality", (rule) => rule.quality, (rule) => (rule.quality === null ? "n/a" : rule.quality.toFixed(3))),
    { title: "violates", value: broken },
  ], rules, 15);
}

function cutShort(category) {
  if (category.rules.length === category.allRules) return null;
  return note(`To keep this file small, only ${count(category.rules.length)} of the category's ` +
    `${count(category.allRules)} rules are listed. tables/rules.csv has all.`);
}

function heatMap({ order }) {
  if (!order || !order.before.flat().some(Boolean)) return [note(`n/a: no two different ${CHILDREN} occur together.`)];
  const { children, before, total } = order;
  const cell = (a, b) => {
    const both = before[a][b] + before[b][a], ratio = before[a][b] / both;
    if (!both) return el("td", { style: "background:#f6f7f8" });
    const colour = ratio > 0.5 ? "0,114,178" : "230,159,0", sure = Math.min(1, Math.max(0.1, Math.log(both) / Math.log(100)));
    const strength = Math.abs(2 * ratio - 1) * sure;
    return el("td", {
      style: `background:rgba(${colour},${strength});color:${ratio > 0.5 && strength > 0.7 ? "#fff" : "#000"}`,
      class: both < 20 ? "unsure" : null,
      title: `${children[a]} before ${children[b]} in ${count(before[a][b])} of ${count(both)} ${UNITS}`,
    }, (100 * ratio).toFixed(0), el("small", {}, both < 1000 ? both : `${Math.round(both / 1000)}k`));
  };
  return [
    note(`Of the ${UNITS} with both ${CHILDREN}, the percentage in which the row's comes first, with their number below. Few ${UNITS} give a faint cell.`,
      OF_WORDS ? " HEAD is the word itself." : "",
      total > children.length ? ` The commonest ${children.length} of ${total} ${CHILDREN}.` : ""),
    el("div", { class: "scroll" }, el("table", { class: "heat" },
      el("thead", {}, el("tr", {}, el("td"), children.map((child) => el("th", {}, child)))),
      el("tbody", {}, children.map((child, a) => el("tr", {}, el("th", {}, child), children.map((_, b) => cell(a, b))))))),
  ];
}

function distribution(category) {
  const ranked = category.properties.filter((p) => !p.implied && !p.trivial && p.type !== "constituency" && p.satisfied)
    .sort((one, other) => other.satisfied - one.satisfied);
  const top = ranked.slice(0, 16);
  return [
    note(`The top ${top.length} of ${count(ranked.length)}, without exclusions and constituency. Filled bars are strong.`),
    el("table", { class: "bars" }, top.map((p) => el("tr", {}, el("td", {}, propertyLink(p)), el("td", {},
      el("span", { class: p.strong ? "bar strong" : "bar", style: `width:${240 * p.satisfied / top[0].satisfied}px` }),
      count(p.satisfied))))),
  ];
}

function categoryView(data, category) {
  const implied = category.properties.filter((p) => p.implied), unlisted = category.allProperties - category.properties.length;
  return [
    el("h1", {}, category.name),
    el("p", {}, `${count(category.phrases)} ${UNITS} by ${count(category.allRules)} rules. `, category.known
      ? `${count(category.violating)} of them (${share(category.violating, category.phrases)}) violate a property.`
      : "The grammar lacks this category, so they are marked unknown."),
    el("div", { class: "columns" },
      el("div", {}, heading("Word order"), heatMap(category)),
      el("div", {}, heading("Most often satisfied"), distribution(category))),
    heading("Properties"), propertiesTable(category.properties.filter((p) => !p.implied)),
    heading("Exclusions"),
    unlisted ? note(`${count(unlisted)} weak exclusions that no ${UNIT} violates are only in tables/properties.csv.`) : null,
    propertiesTable(implied),
    heading("Rules"), cutShort(category), rulesTable(category.rules),
  ];
}

function examples(data, rule, property, most) {
  const offenders = property ? rule.broken.get(property.index) || [] : [...rule.broken.values()].flat();
  return rule.examples.slice(0, most).map((example) =>
    (OF_WORDS ? arcsCard : exampleCard)(data.sentences[example[0]], example, offenders, script?.checked && data.buckwalter));
}

function propertyView(data, category, type, a, b) {
  const p = category.properties.find((each) => each.type === type && each.a === a && each.b === b);
  if (!p) return null;
  const breaking = category.rules.filter((rule) => rule.broken.has(p.index));
  const upholding = category.rules.filter((rule) => p.implied
    ? !rule.broken.has(p.index) && rule.children.split(" ").some((child) => child === a || child === b)
    : rule.upheld.includes(p.index));
  const first = breaking[0] || upholding[0];
  return [
    el("h1", {}, anchor(category.name, "category", category.name), `: ${p.shown}`),
    el("p", {}, p.words, ` Satisfied by ${count(p.satisfied)} ${UNITS}, violated by ${count(p.violated)}.`),
    note(`${p.strong ? "Strong " : ""}${p.type}. In training: support ${count(p.support)}, exceptions ${count(p.exceptions)}, ` +
      `confidence ${share(p.support - p.exceptions, p.support)}, weight ${p.weight}.`),
    first ? examples(data, first, p, 1) : null,
    cutShort(category),
    heading("Rules that break it"), rulesTable(breaking, p),
    heading("Rules that uphold it"), p.implied ? note(`Those with one of the two ${CHILDREN}. All others uphold it too.`) : null,
    rulesTable(upholding, p),
  ];
}

function ruleView(data, category, number, index) {
  const rule = category.rules.find((each) => each.number === Number(number));
  if (!rule) return null;
  const cards = examples(data, rule, category.properties[index]), named = (place) => category.properties[place];
  return [
    el("h1", {}, anchor(category.name, "category", category.name), ` → ${rule.children}`),
    el("ul", {}, [...rule.broken.keys()].map(named).map((p) =>
      el("li", {}, el("span", { class: "bad" }, "Violates "), propertyLink(p), `: ${p.words}`))),
    note(`Showing the ${cards.length} shortest sentences, of ${count(rule.phrases)} ${UNITS} with this rule. `,
      rule.broken.size ? `✗ marks the offending ${OF_WORDS ? "words" : "children"}. ` : "", `To list all: enrich search DIR --rule ${rule.number}`),
    cards,
    heading("Properties satisfied"), note("Satisfied exclusions are not listed."), propertiesTable(rule.upheld.map(named)),
  ];
}

const isolated = (text) => el("bdi", {}, text);

function lexiconView(data, kind, lemma) {
  if (lemma !== undefined) return framesView(data, kind, lemma);
  const frameText = ([frame]) => frame || "alone";
  return [
    el("h1", {}, "Lexicon"),
    OF_WORDS ? note(`The ${count(data.lexicon.length)} commonest verbs. A frame lists the relations of a verb's arguments and obliques in alphabetical order, ` +
      "each with its adposition, or else with its case if that is not the usual one. Where the corpus has no lemmas, word forms stand in.") :
    note(`The ${count(data.lexicon.length)} commonest verbs, auxiliaries and prepositions that head a phrase. A frame lists the phrases that depend on the word, ` +
      "in alphabetical order, with their cases. Where the corpus has no lemmas, word forms stand in."),
    dataTable([
      { title: "lemma", value: (entry) => entry[1], show: (entry) => anchor(isolated(entry[1]), "lexicon", entry[0], entry[1]) },
      { title: "class", value: (entry) => entry[0] },
      numeric("uses", (entry) => entry[2]),
      numeric("frames", (entry) => entry[3]),
      { title: "commonest frame", value: (entry) => frameText(entry[4][0]) },
      numeric("its share", (entry) => entry[4][0][1] / entry[2], (entry) => share(entry[4][0][1], entry[2])),
    ], data.lexicon, 25),
  ];
}

function framesView(data, kind, lemma) {
  const entry = data.lexicon.find((each) => each[0] === kind && each[1] === lemma);
  if (!entry) return null;
  const [, , uses, all, frames] = entry;
  const own = data.categories.flatMap((category) => category.properties)
    .filter((p) => p.a === lemma && ["valency", "government"].includes(p.type));
  return [
    el("h1", {}, anchor("Lexicon", "lexicon"), ": ", isolated(lemma)),
    el("p", {}, `This ${kind} ${OF_WORDS ? `occurs ${count(uses)} times` : `heads ${count(uses)} phrases`}, in ${count(all)} frames.`,
      all > frames.length ? ` The commonest ${frames.length} are listed.` : ""),
    dataTable([
      { title: "frame", value: (frame) => frame[0] || "alone" },
      numeric(OF_WORDS ? "uses" : UNITS, (frame) => frame[1]),
      numeric("share", (frame) => frame[1] / uses, (frame) => share(frame[1], uses)),
      { title: "example", value: (frame) => frame[2], show: (frame) => isolated(frame[2]) },
    ], frames),
    own.length ? [heading("Its properties"), propertiesTable(own)] : null,
  ];
}

async function route() {
  const hash = location.hash, [name, category, ...rest] = hash.slice(2).split("/").map(decodeURIComponent);
  const view = { category: categoryView, property: propertyView, rule: ruleView, lexicon: lexiconView }[name];
  const detail = document.getElementById("detail");
  if (view) {
    const data = await (loading ||= load());
    if (hash !== location.hash) return;
    const found = data.categories.find((each) => each.name === category);
    const content = name === "lexicon" ? view(data, category, ...rest) : found && view(data, found, ...rest);
    detail.replaceChildren(el("div", {}, ...(content || [note("This report has no such entry.")])));
  }
  const shown = view ? "detail" : ["categories", "statistics"].includes(name) ? name : "overview";
  for (const section of document.querySelectorAll("main > section")) section.hidden = section.id !== shown;
}

addEventListener("hashchange", () => route().then(() => scrollTo(0, 0)));
script?.addEventListener("change", route);
route();
