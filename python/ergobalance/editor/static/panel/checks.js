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
    list("Broken rules", personal || findings.broken),
    findings.has_personal && personalSwitch(),
    list("Over the limits of the search", findings.over_search_limits),
    list("What gets worse", findings.setbacks),
    list("What to do", findings.advice.map(plain)),
    list("Warnings", findings.warnings),
    list("What the figures assume", findings.assumptions.filter(Boolean).map(plain)),
  ];
}

/**
 * @param {string} title
 * @param {Finding[]} findings
 */
function list(title, findings) {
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
