// Picks a task up, fetches what it would do in each station, and puts it down.

import { ask, command, report } from "../server.js";
import { isSearching, store, tell, update } from "../store.js";
import { allTasks, placeKey, placeOf, reveal } from "./places.js";

/** @import { Held } from "../store.js" */
/** @import { Place } from "../types.js" */

const MOST_STATIONS_ASKED = 200;

/** @param {string} task */
export function pickUp(task) {
  const found = allTasks().get(task);
  if (isSearching()) tell("A search is running. Press Stop first.");
  else if (found) {
    const held = { task, target: placeOf(found), previews: new Map() };
    fetchPreviews(held, found.station.number).catch(report);
    update({ held, selected: task });
  }
}

/**
 * The server answers for as many stations as it can in a moment, so the nearest go first.
 * @param {Held} held
 * @param {number} origin
 */
async function fetchPreviews(held, origin) {
  let left = store.state?.line?.chart.stations.map((station) => station.number) ?? [];
  do {
    const near = held.target?.station ?? origin;
    left.sort((one, other) => Math.abs(one - near) - Math.abs(other - near));
    const stations = left.slice(0, MOST_STATIONS_ASKED);
    const { previews } = await ask("previews", { task: held.task, stations });
    previews.forEach((preview) => held.previews.set(placeKey(preview), preview));
    const done = new Set(previews.map((preview) => preview.station));
    left = left.filter((number) => !done.has(number));
    if (store.held === held) update();
  } while (left.length && store.held === held);
}

/**
 * Returns what the held task would do in a place. One for two people has one for both sides.
 * @param {Place} place
 */
export function previewAt(place) {
  const previews = store.held?.previews;
  return previews?.get(placeKey(place)) ?? previews?.get(String(place.station));
}

/** @param {Place | null} target */
export function aimAt(target) {
  const held = store.held;
  if (held && (held.target && placeKey(held.target)) !== (target && placeKey(target))) {
    held.target = target;
    update();
  }
}

/** Leaves the held task where it was. */
export function letGo() {
  if (store.held) update({ held: null });
}

export async function drop() {
  const held = store.held, from = held && allTasks().get(held.task);
  if (!held?.target || !from) return letGo();
  const { station, side } = held.target;
  if (station === from.station.number && (side ?? from.lane.side) === from.lane.side) letGo();
  else {
    // It is drawn again with the answer. Until then, only the fetching of previews must end.
    store.held = null;
    await move(held.task, held.target);
  }
}

/**
 * @param {string} task
 * @param {Place} place
 * @param {boolean} takesFocus
 */
export async function move(task, { station, side }, takesFocus = true) {
  if (await command("move_task", { task, station, side })) reveal(task, takesFocus);
}
