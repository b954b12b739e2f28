// Two scenarios side by side.

import { answerTo } from "../answers.js";
import { blockViews } from "../blocks.js";
import { yamazumi } from "../chart/yamazumi.js";
import { menu } from "../controls.js";
import { h } from "../dom.js";
import { goTo, update } from "../store.js";

/** @import { Line } from "../types.js" */

// As in `work.py`.
const TODAY = "Today", DRAFT = "The draft";
let chosen = [TODAY, DRAFT];

/** @param {string} name */
export function compareWithDraft(name) {
  chosen = [name, DRAFT];
  goTo("compare");
}

/** @param {Line} line */
export function compareScreen(line) {
  const names = [...(line.has_today ? [TODAY] : []), ...line.scenarios, DRAFT];
  const [first, second] = chosen.map((name) => names.includes(name) ? name : names[0]);
  const { answer, fault } = answerTo("comparison", { first, second });
  const sides = [first, second].map((name, at) => {
    const letter = "AB"[at], side = answer?.sides[at];
    const choice = menu(names, name, (picked) => {
      chosen = [first, second].with(at, picked);
      update();
    }, { "aria-label": `Scenario ${letter}` });
    const verdict = side && [
      h("strong", {}, side.objective),
      !side.is_valid && h("span.verdict.faulty", {}, "✕ Breaks rules"),
    ];
    return h(
      "section.side",
      {},
      h("div.row", {}, h("h2", {}, letter), choice, verdict),
      h("div.frame", { tabindex: 0 }, side && yamazumi(side.chart)),
    );
  });
  return h(
    "main.page",
    { key: "compare" },
    h("div.pair", {}, sides),
    h("div.answer", {}, fault && h("p.note.faulty", {}, fault), blockViews(answer?.blocks ?? [])),
    h("p.caution", {}, line.findings.caveats),
  );
}
