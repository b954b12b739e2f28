// Answers that a view needs beside the state. They are fetched when they are first drawn.

import { ask } from "./server.js";
import { store, update } from "./store.js";

/** @import { Answers } from "./types.js" */
/**
 * @typedef {object} Entry
 * @property {string} question
 * @property {number | undefined} revision The one that was last asked for.
 * @property {unknown} answer
 * @property {string} fault
 * @property {boolean} isCurrent
 */

/** @type {Map<string, Entry>} */
const entries = new Map();

/**
 * Returns the last answer to a query, and asks again if anything has changed since.
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {object} values
 * @param {number} delay In milliseconds: a slow query waits until the user pauses.
 * @returns {{ answer: Answers[Name] | null, fault: string, isCurrent: boolean }}
 */
export function answerTo(name, values = {}, delay = 0) {
  const question = JSON.stringify(values), revision = store.state?.revision;
  let entry = entries.get(name);
  if (entry?.question !== question || entry.revision !== revision) {
    const answer = entry?.question === question ? entry.answer : null;
    const asked = entry = { question, revision, answer, fault: "", isCurrent: false };
    entries.set(name, asked);
    setTimeout(() => fill(name, values, asked), delay);
  }
  return { ...entry, answer: /** @type {Answers[Name] | null} */ (entry.answer) };
}

/** Has a query asked again when it is next drawn.
 * @param {keyof Answers} name
 */
export function forget(name) {
  entries.delete(name);
}

/**
 * @param {keyof Answers} name
 * @param {object} values
 * @param {Entry} entry
 */
async function fill(name, values, entry) {
  if (entries.get(name) !== entry) return;
  try {
    entry.answer = await ask(name, values);
  } catch (error) {
    entry.answer = null;
    entry.fault = error instanceof Error ? error.message : String(error);
  }
  entry.isCurrent = true;
  if (entries.get(name) === entry) update();
}
