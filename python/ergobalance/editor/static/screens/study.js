// The screens of the redesigns, the launch order and the rota.

import { answerTo } from "../answers.js";
import { blockViews } from "../blocks.js";
import { button, field, form, textBox } from "../controls.js";
import { h } from "../dom.js";
import { personalSwitch } from "../panel/personal.js";
import { command, download } from "../server.js";
import { isSearching, store } from "../store.js";
import { progressBar } from "./progress.js";

/** @import { Line } from "../types.js" */
/** @typedef {{ title: string, about: string, action: string, input?: [string, string] }} Study */

/** @type {Record<string, Study>} */
export const STUDIES = {
  priorities: {
    title: "What to redesign first",
    about: "Finds the tasks on which a hoist or a new tool helps most. It keeps the draft's pins " +
      "and limits, and balances the line anew for each choice.",
    action: "Find the tasks",
    input: ["Most redesigns", "3"],
  },
  order: {
    title: "Launch order",
    about: "Finds the order of the day's units that leaves the least work unfinished on the " +
      "draft. It needs a window and a demand, which you can give under What if.",
    action: "Find the order",
  },
  rota: {
    title: "Rota",
    about: "Shares out the draft's stations so that the worst person's day is as light as " +
      "possible. Here, today means the draft without this rota.",
    action: "Find the rota",
    input: ["Periods, as 4 or 2h,2h,1h30,2h30", "4"],
  },
};

/**
 * @param {Line} line
 * @param {string} kind
 */
export function studyScreen(line, kind) {
  const { title, about, action, input } = STUDIES[kind];
  const { answer } = answerTo("answer", { kind, with_personal: store.showsPersonal });
  /** @type {(label: string, file: string) => ReturnType<typeof button>} */
  const fetchFile = (label, file) =>
    button(label, () => download(file, { subject: kind }), { key: file });
  const question = form(
    ({ typed = "" }) => command("study", { kind, typed }),
    { class: "row" },
    input && field(input[0], textBox(input[1], null, { name: "typed" })),
    h("button.primary", { disabled: isSearching() }, action),
    answer?.has_report && [
      kind === "order" && answer.is_current &&
      button("Use this order", () => command("use_order"), { key: "use" }),
      fetchFile("Download its report", "report"),
      fetchFile("Download its workbook", "workbook"),
      kind === "rota" && fetchFile("Download it for the wall", "sheets"),
    ],
    progressBar(),
  );
  const isOld = answer && answer.blocks.length > 0 && !answer.is_current;
  return h(
    "main.page",
    { key: kind },
    h("h1", {}, title),
    h("p.muted", {}, about),
    question,
    isOld && h("p.note.faulty", { key: "old" }, "The draft has changed since this was worked out."),
    h("div.answer", { "aria-live": "polite" }, blockViews(answer?.blocks ?? [])),
    answer?.has_personal && personalSwitch(),
    h("p.caution", { key: "caution" }, line.findings.caveats),
  );
}
