// The tab of the selected task: its place, its pin and bans, its links and its data.

import { answerTo } from "../answers.js";
import { factList } from "../blocks.js";
import { move } from "../chart/holding.js";
import { allLanes, placeKey, placeOf, reveal, selectedTask } from "../chart/places.js";
import {
  button,
  field,
  fieldGroup,
  levelMark,
  menu,
  section,
  textBox,
  tickBox,
} from "../controls.js";
import { h } from "../dom.js";
import { command } from "../server.js";

/** @import { Found } from "../chart/places.js" */
/** @import { Line, Link, TaskDetails } from "../types.js" */

/** @param {Line} line */
export function taskTab(line) {
  const found = selectedTask();
  if (!found) return h("p.muted", {}, "Select a task to see its links, pin it or change its data.");
  const { task, lane } = found, details = answerTo("task", { task: task.id }).answer;
  return h(
    "div",
    { key: task.id },
    h("h2", {}, levelMark(task.level), ` ${task.label} ${task.name}`),
    [...task.faults, ...lane.faults].map((text) => h("p.note.faulty", {}, text)),
    details && [
      place(found, details),
      bans(line, details),
      links("◀ Predecessors", details.predecessors),
      links("▶ Successors", details.successors),
      details.labels.length > 0 && factList(details.labels),
      cells(details),
      links(`Tasks of station ${lane.label}`, lane.tasks.map(linkTo)),
    ],
  );
}

/** @param {Found["task"]} task */
function linkTo(task) {
  return { id: task.id, title: `${task.label} ${task.name}`, station: "" };
}

/**
 * @param {Found} found
 * @param {TaskDetails} details
 */
function place(found, details) {
  const task = found.task.id, lanes = allLanes();
  const places = new Map(lanes.map((each) => [placeKey(placeOf(each)), placeOf(each)]));
  const stations = menu(
    lanes.map((each) => [placeKey(placeOf(each)), each.lane.label]),
    placeKey(placeOf(found)),
    (key) => move(task, places.get(key) ?? placeOf(found), false),
  );
  const leg = found.task.leg;
  const pin = tickBox(
    Boolean(details.pinned_in),
    (isPinned) => command("pin_task", { task, is_pinned: isPinned }),
    { disabled: details.is_pinned_with_station },
  );
  const holder = details.is_pinned_with_station ? "With the whole of" : "In";
  return [
    field("Station", stations),
    leg && field("Leg", menu(["entry", "exit"], leg, (leg) => command("set_leg", { task, leg }))),
    field("Pinned", pin, { note: details.pinned_in && `${holder} station ${details.pinned_in}` }),
  ];
}

/**
 * @param {Line} line
 * @param {TaskDetails} details
 */
function bans({ chart }, { id: task, banned }) {
  /** @type {(station: number, isBanned: boolean) => unknown} */
  const ban = (station, isBanned) => command("ban_station", { task, station, is_banned: isBanned });
  /** @type {[string, string][]} */
  const choices = chart.stations
    .filter(({ number }) => !banned.includes(number))
    .map(({ number, name }) => [String(number), name]);
  const forbidden = chart.stations.filter(({ number }) => banned.includes(number)).map((at) =>
    button(`Not in ${at.name} ✕`, () => ban(at.number, false), {
      key: at.number,
      "aria-label": `Allow station ${at.name} again`,
    })
  );
  return [
    field(
      "Forbid a station",
      menu([["", "Choose"], ...choices], "", (at) => ban(Number(at), true)),
    ),
    forbidden.length > 0 && h("div.row", { key: "bans" }, forbidden),
  ];
}

/**
 * @param {string} title
 * @param {Link[]} tasks
 */
function links(title, tasks) {
  const items = tasks.map(({ id, title, station }) =>
    h(
      "li",
      {},
      button(title, () => reveal(id, true), { class: "link" }),
      station && h("span.muted", {}, ` in ${station}`),
    )
  );
  return section(title, items.length ? h("ul.bare", {}, items) : h("p.muted", {}, "None"));
}

/** @param {TaskDetails} details */
function cells({ id: task, cells }) {
  const fields = cells.map(({ header, help, unit, value, today, choices }) => {
    const control = choices
      ? menu(["", ...choices], value, null, { name: header })
      : textBox(value, null, { name: header });
    const note = value !== today && `In the table: ${today || "empty"}`;
    return field(header, control, { unit, help, note });
  });

  /** @param {Record<string, string>} typed */
  function change(typed) {
    const changed = cells.filter(({ header, value }) => typed[header] !== value);
    const entries = changed.map(({ header }) => [header, typed[header]]);
    return command("change_task", { task, cells: Object.fromEntries(entries) });
  }

  return section("What if its data changed", fieldGroup(change, fields));
}
