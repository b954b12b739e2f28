// Finds tasks by their name or id.

import { h } from "../dom.js";
import { store, update } from "../store.js";
import { allTasks, reveal } from "./places.js";

/** @param {string} text */
function plain(text) {
  return text.normalize("NFKD").replace(/\p{Mark}/gu, "").toLowerCase();
}

/** Returns the ids of the tasks that have every word of the search. */
export function matches() {
  const words = plain(store.query).split(/\s+/).filter(Boolean);
  const tasks = words.length ? [...allTasks().values()].map((found) => found.task) : [];
  return tasks
    .filter((task) => words.every((word) => plain(`${task.label} ${task.name}`).includes(word)))
    .map((task) => task.id);
}

export function searchBox() {
  const found = matches();

  /** @param {{ target: HTMLInputElement }} event */
  function oninput(event) {
    update({ query: event.target.value });
    document.querySelector(".task.match")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    if (!found.length || !["Enter", "ArrowDown"].includes(event.key)) return;
    event.preventDefault();
    const at = found.indexOf(store.selected ?? "");
    store.panel = "task";
    if (event.key === "Enter") reveal(found[(at + 1) % found.length]);
    else reveal(found[Math.max(at, 0)], true);
  }

  const input = h("input", {
    id: "search",
    type: "search",
    placeholder: "Find a task  /",
    title: "Enter selects the next task that is found. The down arrow goes to it.",
    "aria-label": "Search for a task",
    value: store.query,
    oninput,
    onkeydown,
  });
  const count = store.query.trim() && `${found.length} found`;
  return h("div.search", {}, input, h("span.muted", { role: "status" }, count));
}
