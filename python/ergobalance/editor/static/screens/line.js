// The main screen: the live chart and the side panel.

import { answerTo } from "../answers.js";
import { liveChart } from "../chart/live.js";
import { searchBox } from "../chart/search.js";
import { statusBar } from "../chart/status.js";
import { levelMark } from "../controls.js";
import { h } from "../dom.js";
import { sidePanel } from "../panel/panel.js";
import { store } from "../store.js";
import { progressBar } from "./progress.js";
import { unsavedOffer } from "./start.js";

/** @import { Level, Line } from "../types.js" */

/** @type {Level[]} */
const LEVELS = ["L1", "L2", "L3", "L4"];

/** @param {Line} line */
export function lineScreen(line) {
  const isUntouched = !line.undo && !line.redo;
  const left = isUntouched ? answerTo("start_page").answer?.unsaved : [];
  const offer = left?.find((work) => work.is_of_this_file);
  return h(
    "main.line",
    { key: "line" },
    h(
      "div.work",
      { class: store.held && "holding" },
      offer && unsavedOffer(offer),
      line.journal_fault &&
        h("p.note.faulty", { key: "journal", role: "alert" }, line.journal_fault),
      h("div.toolbar", { key: "toolbar" }, searchBox(), progressBar() || key(line)),
      h("div.frame", { key: "frame" }, liveChart(line)),
      statusBar(line),
      h("p.caution", { key: "caution" }, line.findings.caveats),
    ),
    sidePanel(line),
  );
}

/** @param {Line} line */
function key({ chart, has_today: hasToday, has_products: hasProducts }) {
  const lanes = chart.stations.flatMap((station) => station.lanes);
  return h(
    "div.key",
    { key: "key" },
    lanes.some((lane) => lane.level) && h("span", {}, "low", LEVELS.map(levelMark), "very high"),
    hasToday && h("span", {}, h("span.today", {}), "today, as are the grey figures"),
    lanes.some((lane) => lane.tasks[0]?.leg) && h("span", {}, "→ entry leg, ← exit leg"),
    hasProducts && h("span", {}, "! over the cycle, !! over the window"),
    store.selected && h("span", {}, "◀ predecessor, ▶ successor"),
  );
}
