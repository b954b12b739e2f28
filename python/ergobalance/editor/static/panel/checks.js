// The tab of the broken rules, what gets worse, the warnings and the assumptions.

import { reveal } from "../chart/places.js";
import { button, section } from "../controls.js";
import { h } from "../dom.js";
import { personalReasons, personalSwitch } from "./personal.js";

/** @import { Finding, Line } from "../types.js" */

/** @param {Line} line */
export function checksTab({ findings }) {
  /** @param {string} text */
  const plain = (text) => ({ text, task: null });
  const personal = findings.has_personal && personalReasons()?.broken.map(plain);
  return [
    findingList("Broken rules", personal || findings.broken),
    findings.has_personal && personalSwitch(),
    findingList("Over the limits of the search", findings.over_search_limits),
    findingList("What gets worse", findings.setbacks),
    findingList("What to do", findings.advice.map(plain)),
    findingList("Warnings", findings.warnings),
    findings.warnings.some(({ text }) => text.includes(" --")) &&
    h(
      "p.muted",
      {},
      "For a flag such as --cycle, use its field under What if, or on the Table screen.",
    ),
    findingList("What the figures assume", findings.assumptions.filter(Boolean).map(plain)),
  ];
}

/**
 * @param {string} title
 * @param {Finding[]} findings
 */
export function findingList(title, findings) {
  const items = findings.map(({ text, task }) =>
    h(
      "li",
      {},
      text,
      " ",
      task !== null && button("Show", () => reveal(task, true), { class: "link" }),
    )
  );
  return items.length > 0 && section(title, h("ul", {}, items));
}
