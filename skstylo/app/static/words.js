// A word in its sentences, for each author.

import { parse } from "./morph.js";
import { address, byId, lost } from "./page.js";

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;
const dialog = byId("word");
let reading = new AbortController();

export async function lookUp(word) {
  reading.abort();
  const { signal } = (reading = new AbortController());
  const get = async (path, extra) => parse(await (await fetch(address(path, [["word", word], ...extra]), { signal })).text());
  const failed = (error) => signal.aborted || lost(error);
  const first = [...document.querySelectorAll("[data-first]")].map((side) => ["first", side.dataset.first]);
  try {
    byId("word-body").replaceChildren(await get("word", first));
  } catch (error) {
    return failed(error);
  }
  if (!dialog.open) dialog.showModal();
  dialog.scrollTop = 0;

  // An author's texts are searched only when the reader comes near them.
  let queue = Promise.resolve();
  const fill = async (section) => section.lastChild.replaceChildren(await get("passages", [["side", section.dataset.side]]));
  const watcher = new IntersectionObserver(
    (changes) => {
      for (const { target } of changes.filter((change) => change.isIntersecting)) {
        watcher.unobserve(target);
        queue = queue.then(() => fill(target)).catch(failed);
      }
    },
    { root: dialog, rootMargin: "300px" },
  );
  for (const section of dialog.querySelectorAll("[data-side]")) watcher.observe(section);
  signal.addEventListener("abort", () => watcher.disconnect());
}

// The word under the pointer. Finding it here spares the page an element for every word.
export function wordAt(x, y) {
  const caret = document.caretPositionFromPoint?.(x, y) ?? document.caretRangeFromPoint?.(x, y);
  const [node, offset] = [caret?.offsetNode ?? caret?.startContainer, caret?.offset ?? caret?.startOffset];
  if (node?.nodeType !== Node.TEXT_NODE) return null;
  const pattern = new RegExp(`${UNSPACED.source}|(?:(?!${UNSPACED.source})[\\p{L}\\p{M}])+`, "gu");
  for (const { 0: word, index } of node.data.matchAll(pattern)) {
    if (offset < index || offset > index + word.length) continue;
    const range = new Range();
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    const hit = (box) => x >= box.left && x <= box.right && y >= box.top - 4 && y <= box.bottom + 4;
    if ([...range.getClientRects()].some(hit)) return range;
  }
  return null;
}

export function outline(range) {
  if (range) CSS.highlights?.set("pointed", new Highlight(range));
  else CSS.highlights?.delete("pointed");
}

// A chart's words are drawn as outlines. Give each a surface to click, and a name.
document.addEventListener("shown", () => {
  for (const label of document.querySelectorAll("[data-words] .token:not([role])")) {
    const word = decodeURIComponent(label.dataset.token);
    const [box, surface] = [label.getBBox(), document.createElementNS(label.namespaceURI, "rect")];
    const size = { x: box.x - 2, y: box.y - 2, width: box.width + 4, height: box.height + 4, rx: 2 };
    for (const [name, value] of Object.entries(size)) surface.setAttribute(name, value);
    label.prepend(surface);
    Object.assign(label, { role: "button", tabIndex: 0, ariaLabel: word }).dataset.word = word;
  }
});

byId("word-close").addEventListener("click", () => dialog.close());
dialog.addEventListener("click", (event) => event.clientX < dialog.offsetLeft && event.target === dialog && dialog.close());
dialog.addEventListener("close", () => dialog.open || reading.abort());
