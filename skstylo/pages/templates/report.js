"use strict";
// Names and tokens are only ever set as text, never as markup.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);

function make(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function heatMap(grid) {
  const { authors, tokens, reasons, rates } = JSON.parse(byId("pairs").textContent);
  const rows = grid.tBodies[0].rows;
  const panel = byId("pair");
  const [first, second] = [byId("first"), byId("second")];
  const cellAt = (a, b) => rows[a].cells[b + 1];
  const placeOf = (cell) => [cell.parentElement.sectionRowIndex, cell.cellIndex - 1];
  const cellOf = (event) => event.target.closest("tbody td");
  let chosen = grid.querySelector("[aria-selected]");

  function wordRows(a, b) {
    const direct = reasons[`${a},${b}`];
    const words = direct || reasons[`${b},${a}`] || [];
    return words.map(([token, value, side]) => {
      const [row, name, bar] = [make("tr", ""), make("th", "", tokens[token]), make("td", "bar")];
      name.scope = "row";
      bar.append(make("i", ["second", "level", "first"][1 + (direct ? side : -side)]));
      bar.firstChild.style.width = `${(50 * value) / (Number(words[0][1]) || 1)}%`;
      row.append(name, bar, make("td", "n value", value));
      row.append(make("td", "n first", rates[a][token]), make("td", "n second", rates[b][token]));
      return row;
    });
  }

  function choose(cell) {
    const [a, b] = placeOf(cell);
    chosen.removeAttribute("aria-selected");
    chosen.removeAttribute("tabindex");
    chosen = cell;
    cell.setAttribute("aria-selected", "true");
    cell.tabIndex = 0;
    for (const heading of all(".current", grid)) heading.classList.remove("current");
    for (const heading of [rows[a].cells[0], grid.tHead.rows[0].cells[b + 1]]) heading.classList.add("current");
    [first.value, second.value] = [a, b];
    panel.querySelector("h3").textContent =
      a === b ? "Choose two different authors." : `${authors[a]} against ${authors[b]}: distance ${cell.textContent}`;
    all(".sides span", panel).forEach((side, n) => (side.textContent = authors[[a, b][n]]));
    panel.querySelector("tbody").replaceChildren(...wordRows(a, b));
  }

  // Scrolls the heat map alone, and keeps the square clear of the names that stick to its edges.
  function reveal(cell) {
    const frame = grid.parentElement;
    const [box, view, corner] = [cell, frame, grid.tHead.rows[0].cells[0]].map((e) => e.getBoundingClientRect());
    const shift = (low, high, from, to) => Math.min(0, low - from - 24) + Math.max(0, high - to + 32);
    frame.scrollLeft += shift(box.left, box.right, view.left + corner.width, view.right);
    frame.scrollTop += shift(box.top, box.bottom, view.top + corner.height, view.bottom);
  }

  grid.addEventListener("click", (event) => {
    if (!cellOf(event)) return;
    choose(cellOf(event));
    chosen.focus({ preventScroll: true });
  });
  grid.addEventListener("mouseover", (event) => {
    const cell = cellOf(event);
    if (cell?.textContent) cell.title = `${placeOf(cell).map((n) => authors[n]).join(" – ")}: ${cell.textContent}`;
  });
  grid.addEventListener("keydown", (event) => {
    const [a, b] = placeOf(chosen);
    const last = authors.length - 1;
    const target = {
      ArrowUp: [a - 1, b],
      ArrowDown: [a + 1, b],
      ArrowLeft: [a, b - 1],
      ArrowRight: [a, b + 1],
      PageUp: [a - 10, b],
      PageDown: [a + 10, b],
      Home: [a, 0],
      End: [a, last],
    }[event.key];
    if (!target || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    choose(cellAt(...target.map((n) => Math.max(0, Math.min(last, n)))));
    reveal(chosen);
    chosen.focus();
  });
  for (const list of [first, second]) {
    list.addEventListener("change", () => {
      choose(cellAt(Number(first.value), Number(second.value)));
      reveal(chosen);
    });
  }
  choose(chosen);
  reveal(chosen);
}

function map(highlight) {
  highlight.addEventListener("change", () => {
    for (const mark of all(".map [data-author]")) {
      mark.classList.toggle("faded", highlight.value !== "" && mark.dataset.author !== highlight.value);
    }
  });
  byId("map").addEventListener("pointerover", (event) => {
    if (event.target.matches(".map use")) byId("pointed").textContent = event.target.textContent;
  });
}

function folds() {
  for (const link of all(".findings a")) {
    link.addEventListener("click", () => (byId(link.hash.slice(1)).parentElement.open = true));
  }
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = all("details:not([open])");
    for (const fold of closed) fold.open = true;
  });
  addEventListener("afterprint", () => {
    for (const fold of closed) fold.open = false;
  });
}

for (const controls of all(".controls")) controls.hidden = false;
if (byId("heat")) heatMap(byId("heat"));
if (byId("highlight")) map(byId("highlight"));
folds();
