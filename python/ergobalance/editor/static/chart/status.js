// The bar under the chart. It is also what a screen reader says while a task is moved.

import { h } from "../dom.js";
import { store } from "../store.js";
import { previewAt } from "./holding.js";
import { allLanes, placeKey, placeOf, selectedTask } from "./places.js";
import { described } from "./yamazumi.js";

/** @import { Held } from "../store.js" */
/** @import { Line, Worst } from "../types.js" */

const HINT =
  "Drag a task. Or reach it with Tab and the arrows, and move it with Space, the arrows and Space.";

/** @param {Line} line */
export function statusBar(line) {
  const [text, isFault] = store.held ? whileHeld(store.held) : atRest(line);
  return h(
    "p.status",
    { role: "status", class: isFault && "faulty", title: text },
    h("span", {}, text),
  );
}

/**
 * @param {Held} held
 * @returns {[string, boolean]}
 */
function whileHeld({ target }) {
  const preview = target && previewAt(target);
  if (!target || !preview) return ["Choose a station. Escape leaves the task where it is.", false];
  const lane = allLanes().find((place) => placeKey(placeOf(place)) === placeKey(target))?.lane;
  /** @param {Worst} worst */
  const reading = (worst) => `${worst.name} ${worst.text} (${worst.level})`;
  const sentences = [
    `${preview.reasons.length ? "It breaks a rule in" : "It may go to"} station ${
      lane?.label ?? target.station
    }, which then takes ${preview.time}.`,
    ...preview.reasons,
    preview.worst_there && `Worst here: ${reading(preview.worst_there)}.`,
    preview.rises_from && `That is worse than its ${preview.rises_from} now.`,
    preview.worst_on_line && `Worst on the line: ${reading(preview.worst_on_line)}.`,
    `Highest risk ${preview.objective} (${preview.change}).`,
  ];
  return [sentences.filter(Boolean).join(" "), preview.reasons.length > 0];
}

/**
 * @param {Line} line
 * @returns {[string, boolean]}
 */
function atRest({ findings }) {
  const found = selectedTask();
  if (found && found.task.faults.length + found.lane.faults.length) {
    return [described(found.task, found.lane), true];
  }
  const faults = [...findings.broken, ...findings.over_search_limits].map((each) => each.text);
  faults.push(...findings.alarms);
  if (faults.length) return [faults.slice(0, 3).join(" "), true];
  return [found ? described(found.task, found.lane) : HINT, false];
}
