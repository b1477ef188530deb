"use strict";
// Sortable, filterable tables. Text only ever enters the page as text nodes.

function el(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes || {})) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value !== null) made.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child !== null) made.append(child);
  return made;
}

const count = (number) => number.toLocaleString("en-US");

// A column has a `title`, a `value(row)` to sort and filter by, and optionally `show(row)` and `numeric`.
function dataTable(columns, rows, pageSize = 20) {
  let sorted = -1, descending = false, limit = pageSize;
  const body = el("tbody"), status = el("span", { class: "note" });
  const filter = el("input", { type: "search", placeholder: "Filter", "aria-label": "Filter rows", input: draw });
  const more = el("button", { click: () => { limit *= 5; draw(); } }, "Show more");
  const heads = columns.map((column, index) => el("th", { class: column.numeric ? "number" : null },
    el("button", { click: () => {
      descending = sorted === index ? !descending : Boolean(column.numeric);
      sorted = index;
      draw();
    } }, column.title)));

  function draw() {
    const terms = filter.value.toLowerCase().split(" ").filter(Boolean);
    const kept = rows.filter((row) => terms.every((term) =>
      columns.some((column) => !column.numeric && String(column.value(row)).toLowerCase().includes(term))));
    if (sorted >= 0) {
      const value = columns[sorted].value, sign = descending ? -1 : 1;
      kept.sort((one, other) => {
        const a = value(one), b = value(other);
        return (a === null) - (b === null) || sign * ((a > b) - (a < b));
      });
    }
    heads.forEach((head, index) =>
      head.setAttribute("aria-sort", index !== sorted ? "none" : descending ? "descending" : "ascending"));
    body.replaceChildren(...kept.slice(0, limit).map((row) => el("tr", {}, columns.map((column) =>
      el("td", { class: column.numeric ? "number" : null },
        column.show ? column.show(row) : column.numeric ? count(column.value(row)) : column.value(row))))));
    status.textContent = `Showing ${count(Math.min(limit, kept.length))} of ${count(kept.length)}`;
    more.hidden = kept.length <= limit;
  }

  draw();
  if (!rows.length) return el("p", { class: "note" }, "None.");
  return el("div", { class: "data" }, el("div", { class: "tools" }, filter, status, more),
    el("div", { class: "scroll" }, el("table", {}, el("thead", {}, el("tr", {}, heads)), body)));
}

for (const table of document.querySelectorAll("table.sortable")) {
  const columns = [...table.tHead.rows[0].cells].map((head, index) => {
    const numeric = head.classList.contains("number");
    const value = (row) => {
      if (!numeric) return row[index].textContent;
      const number = parseFloat(row[index].dataset.value);
      return Number.isNaN(number) ? null : number;
    };
    const show = (row) => [...row[index].childNodes].map((node) => node.cloneNode(true));
    return { title: head.textContent, numeric, value, show };
  });
  table.replaceWith(dataTable(columns, [...table.tBodies[0].rows].map((row) => [...row.cells])));
}
