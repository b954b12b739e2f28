// The top of the side panel: the objective, and each measure's worst reading beside today's.

import { button, levelMark } from "../controls.js";
import { h } from "../dom.js";
import { update } from "../store.js";

/** @import { Line, Reading } from "../types.js" */

/** @param {Line} line */
export function summaryView({ summary, findings, has_today: hasToday }) {
  const count = findings.broken_count;
  const rules = count
    ? button(
      `✕ ${count} broken ${count === 1 ? "rule" : "rules"}`,
      () => update({ panel: "checks" }),
      {
        class: "verdict faulty",
      },
    )
    : h("span.verdict", {}, "✓ No broken rule");
  const rows = summary.measures.map(({ name, today, now, change }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row", title: name }, name),
      hasToday && h("td", {}, reading(today)),
      h(
        "td",
        {},
        reading(change.includes("more stations") ? { ...now, text: "more places" } : now),
      ),
      hasToday && h("td.change", { title: change }, changeMark(change)),
    )
  );
  const head = [
    h("th", {}, "Worst station"),
    hasToday && h("th", {}, "Today"),
    h("th", {}, "Now"),
    hasToday && h("td.change", {}),
  ];
  return h(
    "section.summary",
    { "aria-label": "Summary" },
    h("p.muted", {}, summary.meaning),
    h(
      "p.objective",
      {},
      h(
        "span",
        {},
        h("strong", { "data-objective": summary.objective }, summary.value),
        " ",
        summary.unit,
      ),
      rules,
    ),
    h("p", {}, summary.change, summary.moves && h("span.muted", {}, ` · ${summary.moves}`)),
    h("div.measures", {}, h("table", {}, h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows))),
  );
}

/** @param {Reading | null} figure */
function reading(figure) {
  return figure &&
    h(
      "span.now",
      { title: `${figure.text}, in ${figure.place}` },
      levelMark(figure.level),
      h("span", {}, figure.text),
    );
}

/** @param {string} change */
function changeMark(change) {
  const props = { role: "img", "aria-label": change };
  if (change.includes("worse")) return h("span.worse", props, "▲");
  if (change.includes("better")) return h("span.better", props, "▼");
  return h("span.muted", props, change === "the same" ? "=" : "?");
}
