"use strict";
const table = document.getElementById("cases");
const [filter, faulty, count, more] = ["filter", "faulty", "count", "more"].map((id) => document.getElementById(id));
const headings = [...table.tHead.rows[0].cells];
const page = Number(table.dataset.page);
const rows = [...table.tBodies[0].rows].map((element) => {
  const cells = [...element.cells].map((cell) => cell.textContent);
  element.hidden = false;
  return { element, cells, text: cells.join(" ").toLowerCase(), faults: element.querySelector(".fault")?.textContent };
});
let limit = page;

// Only the rows on show are in the document, so that ten thousand cases stay quick.
function show() {
  const words = filter.value.toLowerCase().split(/\s+/);
  const matching = rows.filter((row) => (row.faults || !faulty.checked) && words.every((word) => row.text.includes(word)));
  const shown = matching.slice(0, limit);
  table.tBodies[0].replaceChildren(...shown.map((row) => row.element));
  count.textContent = `${shown.length} shown, of ${matching.length} that match`;
  more.hidden = shown.length === matching.length;
}

function sortBy(heading, column) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const number = (text) => (text ? Number(text.replaceAll(",", "")) : -1);
  const compare = heading.classList.contains("n")
    ? (a, b) => number(a) - number(b)
    : new Intl.Collator("en", { numeric: true }).compare;
  rows.sort((a, b) => sign * compare(a.cells[column], b.cells[column]));
  headings.forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  show();
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(heading, column)));
[filter, faulty].forEach((control) => control.addEventListener("input", () => { limit = page; show(); }));
more.addEventListener("click", () => { limit *= 4; show(); });
show();
