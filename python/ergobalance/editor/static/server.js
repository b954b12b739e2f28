// Commands and queries. Every path is relative, and so carries the token of the page's address.

import { isSearching, store, tell, update } from "./store.js";

/** @import { Answers, State } from "./types.js" */
/** @typedef {{ state?: State, refusal?: string, conflict?: string, notices?: string[] }} Reply */

const GONE = "The editor has ended. Your edits are kept: start it again, and it offers them.";
const otherTabs = new BroadcastChannel(location.pathname);
let queue = Promise.resolve(true);
let conflicts = 0;
let isWatching = false;

/**
 * @param {string} path
 * @param {BodyInit} body
 */
async function post(path, body) {
  const response = await fetch(path, { method: "POST", body }).catch(() => {
    throw new Error(GONE);
  });
  if (response.status === 403) throw new Error(GONE);
  if (response.status >= 500) {
    throw new Error("This is a bug in ergobalance. The terminal has the details.");
  }
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * Returns the answer to a query. A refusal is thrown.
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {object} values
 * @returns {Promise<Answers[Name]>}
 */
export async function ask(name, values = {}) {
  const answer = await (await post(`ask/${name}`, JSON.stringify({ arguments: values }))).json();
  if (answer.refusal) throw new Error(answer.refusal);
  return answer;
}

/** @param {object} values */
function withRevision(values) {
  return JSON.stringify({ revision: store.state?.revision, arguments: values });
}

/**
 * Sends a command, and tells whether it was carried out.
 * @param {string} name
 * @param {object} values
 */
export function command(name, values = {}) {
  return inTurn(async () => (await post(`do/${name}`, withRevision(values))).json());
}

/**
 * @param {File} file
 * @param {boolean} isFurther Whether it joins the open table.
 */
export function upload(file, isFurther) {
  return inTurn(async () => {
    const most = store.state?.most_bytes ?? 0;
    if (file.size > most) return { refusal: `${file.name} is over the limit of ${most / 1e6} MB.` };
    const content = await file.arrayBuffer().catch(() => {
      throw new Error(`${file.name} cannot be read. If it is a folder, take a file from it.`);
    });
    const query = new URLSearchParams({ name: file.name, ...(isFurther && { further: "" }) });
    return (await post(`upload?${query}`, content)).json();
  });
}

/**
 * @param {string} kind
 * @param {object} values
 */
export function download(kind, values = {}) {
  return inTurn(async () => {
    const response = await post(`download/${kind}`, withRevision(values));
    const name = response.headers.get("X-File-Name");
    if (name === null) return response.json();
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = decodeURIComponent(name);
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    const { state } = await ask("news", { revision: -1 });
    return { state, notices: [`Downloaded ${link.download}.`] };
  });
}

/**
 * Runs one change after another, so that each has the revision that the last has left.
 * @param {() => Promise<Reply>} send
 */
function inTurn(send) {
  const conflictsBefore = conflicts;
  store.pending += 1;
  document.body.ariaBusy = "true";
  queue = queue.then(async () => {
    // What was asked for before a conflict was shown is as blind as the step that met it.
    const reply = conflicts === conflictsBefore
      ? await send().catch((error) => ({ refusal: error.message }))
      : null;
    store.pending -= 1;
    const isDone = reply !== null && take(reply);
    document.body.ariaBusy = String(store.pending > 0);
    return isDone;
  });
  return queue;
}

/** Waits until every change so far is answered, and whoever asked for it has been told. */
export async function answered() {
  if (store.pending) await queue.then(() => new Promise((resolve) => setTimeout(resolve)));
}

/** @param {Reply} reply */
function take({ state, refusal, conflict, notices = [] }) {
  const fault = refusal ?? conflict;
  if (conflict) conflicts += 1;
  store.notices = (fault ? [fault] : notices).map((text) => ({ text, isError: Boolean(fault) }));
  if (state) otherTabs.postMessage(state.revision);
  state ? show(state) : update();
  return !fault;
}

/** @param {State} state */
function show(state) {
  if (state.revision < (store.state?.revision ?? 0)) return update();
  const fault = state.job?.fault;
  if (fault && (isSearching() || fault !== store.state?.job?.fault)) tell(fault);
  // The line may have changed under a task that is held.
  update({ state, held: state.revision === store.state?.revision ? store.held : null });
  watchSearch();
}

/**
 * Fetches whatever has changed.
 * @param {boolean} waits Whether the server may wait a moment for a change.
 */
export async function refresh(waits = false) {
  const { state, job } = await ask("news", { revision: store.state?.revision ?? -1, waits });
  if (state) show(state);
  else if (store.state && job && isSearching() && job.is_running) {
    update({ state: { ...store.state, job } });
  }
}

async function watchSearch() {
  if (isWatching) return;
  isWatching = true;
  try {
    while (isSearching()) await refresh(true);
  } catch (error) {
    report(error);
  }
  isWatching = false;
}

/** @param {unknown} error */
export function report(error) {
  tell(error instanceof Error ? error.message : String(error));
}

/** Keeps this tab up to date with what is done in any other. */
export function followOtherTabs() {
  otherTabs.onmessage = () => refresh().catch(report);
  addEventListener("focus", () => refresh().catch(report));
}
