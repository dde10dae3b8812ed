// Keep the page in step with the server: its content, its progress bar and its messages.

import { morph, parse } from "./morph.js";

export const byId = (id) => document.getElementById(id);

const tab = crypto.randomUUID();
let showing = null; // Stops the request for the content, while there is one.
let acts = Promise.resolve();
let acting = 0;
let ownWork = null;
let cancelWork = null;
let timer = 0;
let isLost = false;

// The address of something that depends on this tab's view.
export function address(path, extra = []) {
  return `${path}?${new URLSearchParams([...new URLSearchParams(location.search), ...extra])}`;
}

export async function show() {
  showing?.abort();
  const own = (showing = new AbortController());
  byId("page").ariaBusy = "true";
  pollSoon(450);
  try {
    const answer = await fetch(address("view", [["tab", tab]]), own);
    if (!answer.ok) {
      byId("page").dataset.version = Infinity; // Asking again would only fail again.
      return say("This step could not be shown. The terminal has the details. Nothing is lost.");
    }
    const html = await answer.text();
    const [before, focused, said] = [byId("page").dataset.step, document.activeElement, byId("message")?.textContent];
    morph(byId("page"), parse(html).firstElementChild);
    const { step, title } = byId("page").dataset;
    document.title = title;
    if (before && before !== step) scrollTo(0, 0);
    if ((before && before !== step) || !focused.isConnected) {
      document.querySelector("h1").focus({ preventScroll: true });
    }
    if (!focused.isConnected) byId("stale")?.scrollIntoView({ block: "nearest" });
    if (byId("message")?.textContent !== said) byId("message")?.scrollIntoView({ block: "nearest" });
    document.dispatchEvent(new Event("shown"));
  } catch (error) {
    if (!own.signal.aborted) lost(error);
  } finally {
    if (showing === own) {
      showing = null;
      pollSoon(0);
    }
  }
}

export function go(search, replace = false) {
  history[replace ? "replaceState" : "pushState"](null, "", search);
  return show();
}

export async function post(name, form = {}) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, keepalive: name === "abandon" };
  return (await fetch(`do/${name}`, { ...options, body: JSON.stringify(form) })).json();
}

// Changes reach the server in the order in which they were made.
export function act(name, form, then) {
  acting++;
  showing?.abort();
  byId("page").ariaBusy = "true";
  acts = acts.then(async () => {
    const answer = await post(name, form).catch(lost);
    if (answer?.ok && then) history.pushState(null, "", then);
    if (--acting === 0 && answer) show();
  });
  return acts;
}

export function say(message) {
  byId("toast").hidden = !message;
  byId("toast").firstElementChild.textContent = message;
}

export function lost(error) {
  if (!(error instanceof TypeError || error instanceof SyntaxError)) throw error;
  isLost = true;
  showWork(null);
  say("skstylo is not answering. If it was stopped, start it again, and use the new address that it prints.");
}

// Show work that the tab does itself, such as an upload, in place of the server's.
export function work(own) {
  ownWork = own;
  showWork(own);
}

function showWork(job) {
  const [panel, bar] = [byId("work"), document.querySelector("#work progress")];
  if (!job && panel.contains(document.activeElement)) document.querySelector("h1")?.focus({ preventScroll: true });
  panel.hidden = !job;
  if (!job) return;
  const title = job.stopping ? "Stopping…" : job.title;
  if (byId("work-title").textContent !== title) byId("work-title").textContent = title;
  byId("work-step").textContent = job.total > 1 ? `${job.step}: ${job.done + 1} of ${job.total}` : job.step;
  if (job.total > 1) Object.assign(bar, { max: job.total, value: job.done });
  else bar.removeAttribute("value");
  cancelWork = job.cancel ?? (() => post("cancel", { job: job.number }).then(() => pollSoon(0), lost));
}

export function pollSoon(delay) {
  clearTimeout(timer);
  timer = setTimeout(poll, delay);
}

async function poll() {
  let state;
  try {
    state = await (await fetch("state")).json();
  } catch (error) {
    return lost(error);
  }
  if (isLost) say("");
  isLost = false;
  showWork(ownWork ?? state.job);
  pollSoon(state.busy || showing ? 250 : 1000);
  if (!showing && !acting && state.version > Number(byId("page").dataset.version ?? -1)) show();
}

byId("cancel").addEventListener("click", () => cancelWork());
byId("toast").lastElementChild.addEventListener("click", () => say(""));
addEventListener("focus", () => pollSoon(0));
addEventListener("popstate", show);
