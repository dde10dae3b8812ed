// Files to the server, and from it.

import { act, address, lost, pollSoon, post, say, show, work } from "./page.js";

const AT_ONCE = 3;
const open = new Set(); // The drops that are being sent.
let uploads = Promise.resolve();

export function pick(kind, role) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  Object.assign(input, { multiple: kind !== "model", webkitdirectory: kind === "folder" });
  if (kind === "model") input.accept = ".skstylo";
  input.addEventListener("cancel", () => input.remove());
  input.addEventListener("change", () => {
    add([...input.files].map((file) => [file.webkitRelativePath || file.name, file]), role);
    input.remove();
  });
  document.body.append(input);
  input.click();
}

export async function take(transfer, role) {
  // The browser forgets what was dropped as soon as the handler waits for anything.
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const dropped = items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
  try {
    if (dropped.length) add((await Promise.all(dropped.map(filesOf))).flat(), role);
  } catch {
    say("The browser could not open what you dropped. Try choosing it with the buttons.");
  }
}

async function filesOf(entry) {
  if (entry instanceof File) return [[entry.name, entry]];
  if (entry.isFile) return [[entry.fullPath, await new Promise((...ends) => entry.file(...ends))]];
  const [reader, found] = [entry.createReader(), []];
  for (let some; (some = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
    found.push(...(await Promise.all(some.map(filesOf))).flat());
  }
  return found;
}

function add(files, role) {
  // Hidden folders, such as .git, are never read, and can be large.
  const wanted = files.filter(([name]) => !/[^/]\/\./.test(name));
  uploads = uploads.then(() => upload(wanted, role)).catch(lost);
}

async function upload(files, role) {
  const { ok, value: drop } = await post("begin", { files: files.map(([name, file]) => [name, file.size]) });
  if (!ok) return show();
  const [stop, waiting] = [new AbortController(), [...files]];
  const job = { title: "Taking in the files", step: "File", done: 0, total: files.length, cancel: () => stop.abort() };
  async function send() {
    for (let next; !stop.signal.aborted && (next = waiting.shift()); job.done++) {
      work(job);
      const options = { method: "PUT", body: next[1], signal: stop.signal };
      try {
        const answer = await fetch(`drops/${drop}?${new URLSearchParams({ name: next[0] })}`, options);
        if (!(await answer.json()).ok) stop.abort();
      } catch {
        if (!stop.signal.aborted) say(`${next[0]} could not be read, so none of these files was added.`);
        stop.abort();
      }
    }
  }
  open.add(drop);
  await Promise.all(Array.from({ length: AT_ONCE }, send));
  await act(stop.signal.aborted ? "abandon" : "read", { drop, role });
  open.delete(drop);
  work(null);
}

export async function save(name) {
  say("");
  pollSoon(450);
  const answer = await fetch(address(`download/${name}`));
  pollSoon(0);
  if (!answer.headers.has("Content-Disposition")) return say((await answer.json()).problem);
  const href = URL.createObjectURL(await answer.blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

addEventListener("beforeunload", (event) => open.size && event.preventDefault());
addEventListener("pagehide", () => open.forEach((drop) => post("abandon", { drop })));
