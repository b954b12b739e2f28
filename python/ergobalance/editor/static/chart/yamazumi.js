// The chart itself: columns of stacked tasks over rows of figures. It only scales what it is sent.

import { levelMark } from "../controls.js";
import { classes, h } from "../dom.js";

/** @import { Child, Props } from "../dom.js" */
/** @import { Chart, Lane, Station, Task } from "../types.js" */

/**
 * What makes a chart more than a picture.
 * @typedef {object} Behaviour
 * @property {(station: Station) => Props} stationProps
 * @property {(station: Station) => Child} stationTools
 * @property {(station: Station, lane: Lane) => Props} laneProps
 * @property {(station: Station, lane: Lane) => Child} overlay
 * @property {(task: Task, lane: Lane) => Props} taskProps
 * @property {boolean} isStaffed Whether the tools have a menu for a station's people.
 * @property {Child} after
 */

const MOST_ROOMY_LANES = 5, MOST_WIDE_LANES = 6;

/**
 * @param {Chart} chart
 * @param {Behaviour} [behaviour]
 */
export function yamazumi(chart, behaviour) {
  const first = chart.stations[0], lanes = chart.stations.length * first.lanes.length;
  const shape = classes({
    narrow: lanes > MOST_WIDE_LANES || !behaviour,
    tight: lanes > MOST_ROOMY_LANES,
    picture: !behaviour,
    uncycled: chart.cycle === null,
    staffed: behaviour?.isStaffed,
    sided: first.lanes.length > 1,
  });
  const style = { "--top": chart.top, "--cycle": chart.cycle ?? 0, "--rows": chart.rows.length };
  const stations = chart.stations.map((station) => stationView(chart, station, behaviour));
  const content = h("div.columns", {}, legend(chart), stations, behaviour?.after);
  return h("div.chart", { class: shape, style }, content);
}

/** @param {Chart} chart */
function legend(chart) {
  const ticks = chart.ticks.map(({ time, text }) =>
    h("span.tick", { style: { "--at": time } }, text)
  );
  const cycle = chart.cycle &&
    h("span.tick.cycle", { style: { "--at": chart.cycle } }, chart.cycle_text);
  const titles = chart.rows.map((title) => h("div.cell", { title }, h("span", {}, title)));
  return h(
    "div.legend",
    { key: "legend", "aria-hidden": "true" },
    h("div.head", {}),
    h("div.plot", {}, ticks, cycle),
    h("div.cells", {}, titles),
  );
}

/**
 * @param {Chart} chart
 * @param {Station} station
 * @param {Behaviour} [behaviour]
 */
function stationView(chart, station, behaviour) {
  const label = `Station ${station.name}`, hasSides = station.lanes.length > 1;
  const props = {
    key: station.number,
    role: "group",
    "aria-label": label,
    class: classes({ pinned: station.is_pinned }),
    style: { "--lanes": station.lanes.length },
    ...behaviour?.stationProps(station),
  };
  return h("section.station", props, () => [
    h(
      "header.head",
      {},
      h(
        "h3",
        { title: label },
        h("span.name", {}, station.name),
        !hasSides && marks(station.lanes[0]),
      ),
      behaviour?.stationTools(station),
      hasSides &&
        h("div.sides", {}, station.lanes.map((lane) => h("span", {}, lane.side, marks(lane)))),
    ),
    h("div.lanes", {}, station.lanes.map((lane) => laneView(chart, station, lane, behaviour))),
  ]);
}

/** @param {Lane} lane */
function marks(lane) {
  const title = lane.faults.join("\n");
  return [levelMark(lane.level), title && h("span.fault", { title, role: "img" }, "!")];
}

/**
 * @param {Chart} chart
 * @param {Station} station
 * @param {Lane} lane
 * @param {Behaviour} [behaviour]
 */
function laneView(chart, station, lane, behaviour) {
  const today = lane.today_end !== null &&
    h("div.today", { style: { "--length": lane.today_end } });
  const list = behaviour && { role: "listbox", "aria-label": `Tasks of station ${lane.label}` };
  const tasks = lane.tasks.map((task) => taskView(task, lane, behaviour));
  return h(
    "div.lane",
    { key: lane.label, ...behaviour?.laneProps(station, lane) },
    h(
      "div.plot",
      { class: classes({ broken: lane.faults.length }) },
      h("div.stack", { key: "stack", ...list }, tasks),
      today,
      behaviour && h("div.overlay", { key: "overlay" }, behaviour.overlay(station, lane)),
    ),
    h("div.cells", {}, lane.cells.map((cell, row) => cellView(cell, chart.rows[row]))),
  );
}

/**
 * @param {Lane["cells"][number]} cell
 * @param {string} title
 */
function cellView({ text, level, today }, title) {
  const old = today && [today.level !== level && today.level, today.text].filter(Boolean).join(" ");
  return h(
    "div.cell",
    { title: `${title}: ${text}${old ? `, today ${old}` : ""}` },
    h("span.now", {}, levelMark(level), h("span", {}, text)),
    old && h("span.was", {}, h("span.word", {}, "was "), old),
  );
}

/**
 * Returns a task in words, with the reason for each rule that it breaks.
 * @param {Task} task
 * @param {Lane} lane
 */
export function described(task, lane) {
  const facts = [
    `${task.label} ${task.name}`.trim(),
    task.time,
    task.level,
    task.leg && `${task.leg} leg`,
    task.is_pinned && "pinned",
    task.moved_from && `moved from station ${task.moved_from}`,
  ];
  return [`${facts.filter(Boolean).join(", ")}.`, ...task.faults, ...lane.faults].join(" ");
}

/**
 * @param {Task} task
 * @param {Lane} lane
 * @param {Behaviour} [behaviour]
 */
function taskView(task, lane, behaviour) {
  const own = behaviour?.taskProps(task, lane);
  const states = classes({
    moved: task.moved_from,
    faulty: task.faults.length,
    exit: task.leg === "exit",
    repeat: task.is_repeat,
  });
  const props = {
    key: task.id,
    title: described(task, lane),
    style: { "--start": task.start, "--length": task.length },
    ...own,
    class: `${task.level ?? "unassessed"} ${states} ${own?.class ?? ""}`,
  };
  return h(
    "div.task",
    props,
    task.faults.length + lane.faults.length > 0 && h("span.fault", {}, "!"),
    task.is_pinned && h("span.pin", {}),
    task.leg && h("span.leg", {}, task.leg === "exit" ? "←" : "→"),
    h("span.title", {}, h("b", {}, task.label), " ", h("span.name", {}, task.name)),
    task.moved_from && h("span.origin", {}, "from ", task.moved_from),
    task.level && h("span.mark", {}, task.level),
  );
}
