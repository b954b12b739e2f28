// The chart of the open line: what can be dragged, pinned and closed in it, and what it highlights.

import { answerTo } from "../answers.js";
import { button, levelMark, menu } from "../controls.js";
import { classes, h } from "../dom.js";
import { command } from "../server.js";
import { store, update } from "../store.js";
import { previewAt } from "./holding.js";
import { onTaskKey } from "./keyboard.js";
import { allTasks, placeKey, placeOf, selectedTask } from "./places.js";
import { follow } from "./pointer.js";
import { matches } from "./search.js";
import { described, yamazumi } from "./yamazumi.js";

/** @import { Lane, Line, Station, Task } from "../types.js" */

/** @type {WeakMap<Station, string>} */
const asText = new WeakMap();

/** @param {Line} line */
export function liveChart(line) {
  const current = selectedTask() ?? allTasks().values().next().value;
  const marksOf = taskMarks();

  /** A long line is drawn again only in the stations where something has changed.
   * @param {Station} station
   */
  function memo(station) {
    if (!asText.has(station)) {
      asText.set(station, JSON.stringify([station, line.chart.rows, line.settings.people]));
    }
    const lanes = station.lanes.map((lane) => {
      const preview = previewAt(placeOf({ station, lane }));
      return [laneStates(station, lane), preview?.objective, lane.tasks.map(marksOf)];
    });
    return `${asText.get(station)} ${station === current?.station && current.task.id} ${lanes}`;
  }

  return yamazumi(line.chart, {
    stationProps: (station) => ({ "data-station": station.number, memo: memo(station) }),
    stationTools: (station) => tools(line, station, station === current?.station),
    laneProps: (station, lane) => ({ "data-side": lane.side, class: laneStates(station, lane) }),
    overlay,
    isStaffed: line.settings.people.length > 0 || Boolean(line.chart.stations[0].operators),
    taskProps: (task, lane) => ({
      class: marksOf(task),
      onpointerdown: (/** @type {PointerEvent} */ event) => follow(event, task.id),
      ...(task.is_repeat ? { "aria-hidden": "true" } : optionProps(task, lane, current?.task)),
    }),
    after: button("+", () => command("add_station"), {
      key: "add",
      class: "add",
      "aria-label": "Add a station",
      title: "Add a station at the end",
    }),
  });
}

/** Returns what gives a task its classes for the selection, its links and the search. */
function taskMarks() {
  const selected = selectedTask()?.task.id;
  const details = selected === undefined ? null : answerTo("task", { task: selected }).answer;
  const before = new Set(details?.predecessors.map((link) => link.id));
  const after = new Set(details?.successors.map((link) => link.id));
  const found = store.query.trim() ? new Set(matches()) : null;
  return (/** @type {Task} */ { id }) =>
    classes({
      selected: id === selected,
      held: id === store.held?.task,
      predecessor: before.has(id),
      successor: after.has(id),
      match: found?.has(id),
      faded: found && !found.has(id),
    });
}

/**
 * The Tab key stops at one task only. The arrow keys lead to the others.
 * @param {Task} task
 * @param {Lane} lane
 * @param {Task | undefined} current
 */
function optionProps(task, lane, current) {
  return {
    "data-task": task.id,
    role: "option",
    tabindex: task === current ? 0 : -1,
    "aria-label": described(task, lane),
    "aria-selected": String(task.id === store.selected),
    "aria-invalid": task.faults.length + lane.faults.length > 0 && "true",
    onkeydown: (/** @type {KeyboardEvent} */ event) => onTaskKey(event, task.id),
    onfocus: () =>
      store.selected === task.id || queueMicrotask(() => update({ selected: task.id })),
  };
}

/**
 * @param {Station} station
 * @param {Lane} lane
 */
function laneStates(station, lane) {
  const place = placeOf({ station, lane }), preview = previewAt(place), target = store.held?.target;
  return classes({
    allowed: preview && !preview.reasons.length,
    refused: preview?.reasons.length,
    target: target && [placeKey(place), String(station.number)].includes(placeKey(target)),
  });
}

/**
 * @param {Station} station
 * @param {Lane} lane
 */
function overlay(station, lane) {
  const preview = previewAt(placeOf({ station, lane })), worst = preview?.worst_there;
  if (!preview) return !lane.tasks.length && h("p.empty", {}, "No work");
  const isHome = lane.tasks.some((task) => task.id === store.held?.task);
  return h(
    "div.preview",
    { key: "preview" },
    h(
      "strong",
      {},
      preview.reasons.length
        ? "✕ No"
        : isHome
        ? "✓ Here"
        : ["✓ ", h("span.long", {}, "May go"), h("span.short", {}, "Yes")],
    ),
    worst && [h("span.muted", {}, worst.name), h("span", {}, levelMark(worst.level), worst.text)],
    !worst && h("span", {}, preview.time),
    preview.rises_from &&
      h(
        "span.worse",
        {},
        "▲ ",
        h("span.long", {}, "worse than "),
        h("span.short", {}, "was "),
        preview.rises_from,
      ),
    !isHome && h("span.muted.effect", {}, `Line risk ${preview.change}`),
  );
}

/**
 * @param {Line} line
 * @param {Station} station
 * @param {boolean} isCurrent Whether the Tab key stops here. In a long line it must not in each.
 */
function tools(line, station, isCurrent) {
  const { number, name, is_pinned: isPinned, operators } = station;
  const tabindex = isCurrent || station.lanes.every((lane) => !lane.tasks.length) ? 0 : -1;
  /** @param {string} label */
  const named = (label) => ({ tabindex, title: label, "aria-label": label });
  const pin = button(
    h("span.pin", {}),
    () => command("pin_station", { station: number, is_pinned: !isPinned }),
    { ...named(`Pin station ${name}`), "aria-pressed": String(isPinned) },
  );
  const close = station.can_close &&
    button(
      "✕",
      () => command("close_station", { station: number }),
      named(`Close station ${name}`),
    );
  const people = line.settings.people.filter((each) => !each.is_absent).map((each) => each.name);
  const person = people.length > 0 && menu(
    station.person ? people : [["", "Nobody"], ...people],
    station.person ?? "",
    (person) => command("set_person", { station: number, person }),
    named(`Person in station ${name}`),
  );
  const counts = Array.from({ length: (operators ?? 0) + 4 }, (_, at) => at + 1);
  const shared = operators && menu(
    counts.map((count) => [String(count), `× ${count}`]),
    String(operators),
    (count) => command("set_operators", { station: number, operators: Number(count) }),
    named(`Operators in station ${name}`),
  );
  return [h("div.tools", {}, pin, close), person, shared];
}
