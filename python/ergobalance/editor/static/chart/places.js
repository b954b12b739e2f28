// Finds tasks and places in the chart, and selects a task.

import { store, update } from "../store.js";

/** @import { Chart, Lane, Place, Station, Task } from "../types.js" */
/** @typedef {{ station: Station, lane: Lane, task: Task }} Found */

/** @type {WeakMap<Chart, Map<string, Found>>} */
const byChart = new WeakMap();

/** Returns every task of the open line by its id, in the order of the chart. */
export function allTasks() {
  const chart = store.state?.line?.chart;
  /** @type {Map<string, Found>} */
  const found = (chart && byChart.get(chart)) ?? new Map();
  if (chart && !found.size) {
    for (const { station, lane } of allLanes()) {
      for (const task of lane.tasks) {
        if (!task.is_repeat) found.set(task.id, { station, lane, task });
      }
    }
    byChart.set(chart, found);
  }
  return found;
}

export function allLanes() {
  const stations = store.state?.line?.chart.stations ?? [];
  return stations.flatMap((station) => station.lanes.map((lane) => ({ station, lane })));
}

/** Returns the selected task, if the open line has it. */
export function selectedTask() {
  return allTasks().get(store.selected ?? "");
}

/**
 * @param {{ station: Station, lane: Lane }} found
 * @returns {Place}
 */
export function placeOf({ station, lane }) {
  return { station: station.number, side: lane.side };
}

/** @param {Place} place */
export function placeKey({ station, side }) {
  return `${station}${side ?? ""}`;
}

/** @param {string} id */
export function elementOf(id) {
  const element = document.querySelector(`[data-task="${CSS.escape(id)}"]`);
  return element instanceof HTMLElement ? element : null;
}

/**
 * Selects a task and scrolls to it.
 * @param {string} id
 * @param {boolean} takesFocus
 */
export function reveal(id, takesFocus = false) {
  update({ selected: id });
  elementOf(id)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (takesFocus) elementOf(id)?.focus({ preventScroll: true });
}
