"use strict";
// Filters and sorts the table of theorems.

const body = document.querySelector("tbody");
const rows = [...body.rows];
const field = (id) => document.getElementById(id);
const plain = (text) => text.replace(/[\u2010-\u2015\u2212]/g, "-");

// Steps are held as in the rows: the rise alone if the length is 1, else "length/rise".
function parseSteps(text) {
  const steps = new Set();
  let rest = text.replace(/,?\s*(\.{2,3}|\u2026)\s*,?/g, "..");
  // As on the command line, one pair of brackets around everything holds a list, not a pair.
  if (!/^[[(][^[\]()]*[\])]$/.test(rest)) {
    rest = rest.replace(/[[(]\s*(\d+)\s*,\s*([-+]?\d+)\s*[\])]/g, (_, length, rise) => {
      steps.add(Number(length) === 1 ? `${Number(rise)}` : `${Number(length)}/${Number(rise)}`);
      return "";
    });
  }
  for (const [, both, first, last] of rest.matchAll(/(\u00b1?)([-+]?\d+)(?:\.\.([-+]?\d+))?/g)) {
    for (let s = Number(first); s <= Number(last ?? first) && steps.size < 5000; s++) {
      steps.add(`${s}`);
      if (both) steps.add(`${-s}`);
    }
  }
  return [...steps];
}

// Schröder, Schroeder and Schroder are one word.
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f'\u2019]/g, "").toLowerCase().replaceAll("oe", "o");

// Each of these reads one field, and returns the test of a row. A whole value finds only itself,
// if some row has it; anything else finds the rows that contain it.
function byPattern(text) {
  const pattern = plain(text).replace(/\s/g, "");
  const has = (row) => row.dataset.patterns.split(" ").includes(pattern);
  return pattern && rows.some(has) ? has : (row) => row.dataset.patterns.includes(pattern);
}

function byWord(word) {
  const named = (row) => folded(row.cells[1].textContent).includes(folded(word));
  return rows.some((row) => row.dataset.patterns.split(" ").includes(word)) ? byPattern(word) : named;
}

function bySteps(text) {
  const bare = plain(text).replace(/:[^,]*|\b[A-Za-z]\s*=/g, "").trim(); // no weights, no names of steps
  if (!bare || /\p{L}/u.test(bare)) {
    const tests = (bare.match(/\S+/g) ?? []).map(byWord);
    return (row) => tests.every((test) => test(row));
  }
  const steps = parseSteps(bare);
  const own = (row) => new Set(row.dataset.steps.split(","));
  const contains = (row) => steps.length > 0 && steps.every((step) => own(row).has(step));
  const equals = (row) => contains(row) && own(row).size === steps.length;
  return rows.some(equals) ? equals : contains;
}

// Zeros are dropped on both sides, since a sequence is often quoted without its empty lengths.
function byTerms(text) {
  const run = (terms) => `,${terms.filter((term) => term !== "0").join(",")},`;
  const wanted = run(plain(text).match(/-?\d+(\/\d+)?/g) ?? []);
  const within = (terms) => run(terms.split(",")).includes(wanted);
  return (row) => wanted === ",," || within(row.dataset.terms) || within(row.dataset.entries);
}

const byStatistic = (name) => (row) => !name || row.dataset.statistic === name;

function filter() {
  const readers = { steps: bySteps, pattern: byPattern, statistic: byStatistic, terms: byTerms };
  const tests = Object.entries(readers).map(([id, reader]) => reader(field(id).value));
  for (const row of rows) row.hidden = !tests.every((test) => test(row));
  field("found").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} theorems`;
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
