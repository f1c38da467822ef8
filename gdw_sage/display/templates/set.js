"use strict";
// Copy buttons, and long formulas that load only when they are opened or copied.

const requests = new Map();
const waiting = new Map();

// Each data file calls this. They are scripts because a page opened from disk may not fetch.
function received(file, content) {
  waiting.get(file)(content);
}

function load(file) {
  if (!requests.has(file)) {
    requests.set(file, new Promise((resolve, reject) => {
      waiting.set(file, resolve);
      document.head.append(Object.assign(document.createElement("script"), { src: file, onerror: reject }));
    }));
  }
  return requests.get(file);
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const area = Object.assign(document.createElement("textarea"), { value: text });
    document.body.append(area);
    area.select();
    const copied = document.execCommand("copy");
    area.remove();
    if (!copied) throw new Error("the browser refused");
  }
}

for (const button of document.querySelectorAll("button.copy")) {
  const { name, text } = button.dataset;
  button.addEventListener("click", async () => {
    try {
      await copy(text ?? (await load(button.parentElement.dataset.file)).copies[name]);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Could not copy";
    }
    setTimeout(() => (button.textContent = `Copy ${name}`), 1500);
  });
}

for (const fold of document.querySelectorAll("details")) {
  const [formula, more] = [fold.querySelector(".math"), fold.querySelector(".more")];
  let shown = 0;
  async function showMore() {
    try {
      const { chunks } = await load(fold.parentElement.dataset.file);
      formula.insertAdjacentHTML("beforeend", chunks[shown++] ?? ""); // escaped when the atlas was made
      more.hidden = shown >= chunks.length;
      more.textContent = `Show more (${shown} of ${chunks.length} parts)`;
    } catch {
      formula.textContent = "The file with this formula is missing from the atlas's data folder.";
    }
  }
  fold.addEventListener("toggle", showMore, { once: true });
  more.addEventListener("click", showMore);
}
