"use strict";
// Filters and sorts the table of theorems.

const body = document.querySelector("tbody");
const rows = [...body.rows];
const field = (id) => document.getElementById(id);
const plain = (text) => text.replace(/[\u2010-\u2015\u2212]/g, "-");

function parseSteps(text) {
  const steps = new Set();
  const cleaned = plain(text).replace(/:[^,]*/g, "").replace(/,?\s*(\.{2,3}|\u2026)\s*,?/g, "..");
  for (const [, both, first, last] of cleaned.matchAll(/(\u00b1?)([-+]?\d+)(?:\.\.([-+]?\d+))?/g)) {
    for (let s = Number(first); s <= Number(last ?? first) && steps.size < 5000; s++) {
      steps.add(s + 0);
      if (both) steps.add(0 - s);
    }
  }
  return [...steps].sort((a, b) => a - b).map(String);
}

// Zeros are dropped on both sides, since a sequence is often quoted without its empty lengths.
const run = (terms) => `,${terms.filter((term) => term !== "0").join(",")},`;

function filter() {
  const typed = field("steps").value.trim();
  const steps = parseSteps(typed);
  const statistic = field("statistic").value;
  const terms = plain(field("terms").value).match(/-?\d+(\/\d+)?/g) ?? [];
  const wanted = run(terms);
  // A whole set finds itself; anything else finds the sets that contain it.
  const exact = rows.some((row) => row.dataset.steps === steps.join(","));
  let shown = 0;
  for (const row of rows) {
    const own = row.dataset.steps.split(",");
    const fits =
      (!typed || (steps.length > 0 && steps.every((s) => own.includes(s)) && (!exact || own.length === steps.length))) &&
      (!statistic || row.dataset.statistic === statistic) &&
      (wanted === ",," || run(row.dataset.terms.split(",")).includes(wanted));
    row.hidden = !fits;
    shown += fits;
  }
  field("found").textContent = `${shown} of ${rows.length} theorems`;
}

field("degree").addEventListener("click", () => {
  const sign = field("degree").getAttribute("aria-sort") === "ascending" ? -1 : 1;
  field("degree").setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const key = (row) => (row.dataset.degree ? sign * row.dataset.degree : Number.MAX_VALUE);
  body.append(...[...rows].sort((a, b) => key(a) - key(b)));
});
field("filters").addEventListener("input", filter);
field("filters").addEventListener("submit", (event) => event.preventDefault());
filter();
