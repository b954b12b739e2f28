// The keys of a task in the chart.

import { command } from "../server.js";
import { store, update } from "../store.js";
import { aimAt, drop, letGo, pickUp } from "./holding.js";
import { allLanes, allTasks, placeKey, placeOf, reveal } from "./places.js";

/** @import { Found } from "./places.js" */

/** @type {Record<string, number>} */
const ACROSS = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10, Home: -1e9, End: 1e9 };
/** @type {Record<string, number>} */
const UPWARDS = { ArrowUp: 1, ArrowDown: -1 };

/**
 * @param {KeyboardEvent} event
 * @param {string} id
 */
export function onTaskKey(event, id) {
  const found = allTasks().get(id), key = event.key;
  if (!found || event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === "Tab") return letGo();
  if (key === " " || key === "Enter") store.held ? drop() : pickUp(id);
  else if (key in ACROSS) store.held ? aimAcross(ACROSS[key]) : selectAcross(found, ACROSS[key]);
  else if (key in UPWARDS) store.held || selectUpwards(found, UPWARDS[key]);
  else if (key.toLowerCase() === "p") {
    command("pin_task", { task: id, is_pinned: !found.task.is_pinned });
  } else if (key.toLowerCase() === "e") {
    update({ selected: id, panel: "task", held: null });
    document.getElementById("panel")?.focus();
  } else return;
  event.preventDefault();
}

/**
 * @template Item
 * @param {Item[]} items
 * @param {number} index
 */
function nearest(items, index) {
  return items[Math.min(Math.max(index, 0), items.length - 1)];
}

/** @param {number} steps */
function aimAcross(steps) {
  const places = allLanes().map(placeOf), now = store.held?.target;
  const index = places.findIndex((place) => now && placeKey(place) === placeKey(now));
  aimAt(nearest(places, index + steps));
  document.querySelector(".lane.target")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {{ lane: Found["lane"] }} place */
function tasksIn({ lane }) {
  return lane.tasks.filter((task) => !task.is_repeat);
}

/**
 * @param {Found} found
 * @param {number} steps
 */
function selectAcross(found, steps) {
  const lanes = allLanes().filter((place) => tasksIn(place).length);
  const tasks = tasksIn(nearest(lanes, lanes.findIndex((at) => at.lane === found.lane) + steps));
  const beside = tasks.findLast((task) => task.start <= found.task.start + found.task.length / 2);
  reveal((beside ?? tasks[0]).id, true);
}

/**
 * @param {Found} found
 * @param {number} steps
 */
function selectUpwards(found, steps) {
  const tasks = tasksIn(found);
  reveal(nearest(tasks, tasks.indexOf(found.task) + steps).id, true);
}
