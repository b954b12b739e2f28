// The side panel: the summary, over one of five tabs.

import { button } from "../controls.js";
import { h } from "../dom.js";
import { store, update } from "../store.js";
import { checksTab } from "./checks.js";
import { improveTab } from "./improve.js";
import { scenariosTab } from "./scenarios.js";
import { summaryView } from "./summary.js";
import { taskTab } from "./task.js";
import { whatIfTab } from "./what_if.js";

/** @import { Child } from "../dom.js" */
/** @import { Line } from "../types.js" */

/** @type {Record<string, [string, (line: Line) => Child]>} */
const TABS = {
  improve: ["Improve", improveTab],
  checks: ["Checks", checksTab],
  task: ["Task", taskTab],
  whatIf: ["What if", whatIfTab],
  scenarios: ["Scenarios", scenariosTab],
};

/** @param {Line} line */
export function sidePanel(line) {
  const { broken_count: broken, setbacks, warnings, over_search_limits: over } = line.findings;
  const count = broken + over.length + setbacks.length + warnings.length;
  const tabs = Object.entries(TABS).map(([name, [title]]) => {
    const label = [title, name === "checks" && count > 0 && h("span.count", {}, count)];
    return button(label, () => update({ panel: name }), {
      role: "tab",
      id: `tab-${name}`,
      tabindex: name === store.panel ? 0 : -1,
      "aria-selected": String(name === store.panel),
      onkeydown: onTabKey,
    });
  });
  const content = h(
    "div.tab",
    {
      key: store.panel,
      id: "panel",
      role: "tabpanel",
      tabindex: 0,
      "aria-labelledby": `tab-${store.panel}`,
    },
    TABS[store.panel][1](line),
  );
  return h("aside.panel", {}, summaryView(line), h("div.tabs", { role: "tablist" }, tabs), content);
}

/** @param {KeyboardEvent} event */
function onTabKey(event) {
  const names = Object.keys(TABS), step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  update({ panel: names[(names.indexOf(store.panel) + step + names.length) % names.length] });
  document.getElementById(`tab-${store.panel}`)?.focus();
}
