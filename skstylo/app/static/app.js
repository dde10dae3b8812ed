// What each control does. The templates say it in data attributes.

import { pick, save, take } from "./files.js";
import { act, byId, go, lost, say, show } from "./page.js";
import { lookUp, outline, wordAt } from "./words.js";

const on = (type, selector, handle) =>
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(element, event);
  });

on("click", 'a[href^="?"]', async (link, event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.ariaDisabled) return;
  const { to } = link.dataset;
  await go(link.search || location.pathname);
  if (to) reveal(to);
});
on("click", 'a[href^="#"]', (link, event) => {
  event.preventDefault();
  reveal(link.hash.slice(1));
});
function reveal(id) {
  byId(id)?.scrollIntoView();
  byId(id)?.focus({ preventScroll: true });
}

on("click", "button[data-do]", ({ dataset }) => {
  if (!dataset.ask || confirm(dataset.ask)) act(dataset.do, { ...dataset }, dataset.then);
});
on("input", "input, textarea", (field) => (field.sent = false));
on("change", "[data-do]", (field) => {
  if (!field.reportValidity()) return;
  field.sent = true;
  act(field.dataset.do, { ...field.dataset, [field.name]: field.type === "checkbox" ? field.checked : field.value });
});

function changeView(change) {
  const query = new URLSearchParams(location.search);
  query.delete("page");
  change(query);
  go(`?${query}`, true);
}
on("change", "[data-view]", (field) => {
  if (!field.reportValidity()) return;
  field.sent = true;
  changeView((query) => {
    query.set(field.dataset.view, field.value);
    if (field.dataset.view === "text") query.delete("rival");
  });
});
on("change", "#candidates", (group) => {
  const boxes = [...group.querySelectorAll("input")];
  changeView((query) => {
    query.delete("without");
    for (const box of boxes.filter((each) => !each.checked)) query.append("without", box.value);
  });
});

on("click", "[data-pick]", ({ dataset }) => pick(dataset.pick, dataset.role));
on("click", "[data-save]", ({ dataset }) => save(dataset.save).catch(lost));
on("click", "[data-copy]", async ({ dataset }) => {
  const copied = navigator.clipboard.writeText(byId(dataset.copy).textContent);
  say(await copied.then(() => "Copied.", () => "The browser would not copy it. Select the text and copy it."));
});

// A file that misses its target must not replace the page.
function hover(event) {
  if (!event.dataTransfer.types.includes("Files")) return null;
  event.preventDefault();
  const zone = event.target.closest?.(".zone[data-role]");
  event.dataTransfer.dropEffect = zone ? "copy" : "none";
  for (const each of document.querySelectorAll(".zone")) {
    each.classList.toggle("over", each === zone && event.type === "dragover");
  }
  return zone;
}
document.addEventListener("dragover", hover);
document.addEventListener("dragleave", hover);
document.addEventListener("drop", (event) => {
  const zone = hover(event);
  if (zone) take(event.dataTransfer, zone.dataset.role);
});

on("click", "[data-word]", ({ dataset }) => lookUp(dataset.word));
on("keydown", "g[data-word]", ({ dataset }, event) => {
  if (event.key !== "Enter" && event.key !== " ") return;
  event.preventDefault();
  lookUp(dataset.word);
});
on("click", "#shaded", (_, event) => {
  const range = getSelection().isCollapsed && wordAt(event.clientX, event.clientY);
  if (range) lookUp(range.toString());
});
on("mousemove", "#shaded", (_, event) => outline(wordAt(event.clientX, event.clientY)));
on("mouseout", "#shaded", () => outline(null));
on("submit", "#look-up", (form, event) => {
  event.preventDefault();
  if (form.elements.word.value.trim()) lookUp(form.elements.word.value.trim());
});

show();
