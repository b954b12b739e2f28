// The screen that opens a line: a file, an example, or work that was not saved.

import { answerTo } from "../answers.js";
import { button, fileChooser } from "../controls.js";
import { h } from "../dom.js";
import { command, upload } from "../server.js";
import { goTo } from "../store.js";

/** @import { Unsaved } from "../types.js" */

export function startScreen() {
  const { examples = [], unsaved = [] } = answerTo("start_page").answer ?? {};
  const cards = examples.map(({ name, title, about }) =>
    button(
      [h("strong", {}, title), h("span", {}, about)],
      () => openLine("open_example", { name }),
      { key: name, class: "card" },
    )
  );
  return h(
    "main.page",
    { key: "start" },
    h(
      "div.start",
      {},
      h("h1", {}, "Balance a line for the people who work it"),
      unsaved.map(unsavedOffer),
      h(
        "div.drop",
        { key: "drop" },
        h("h2", {}, "Drop your task table here"),
        h(
          "p.muted",
          {},
          "A workbook, a CSV file or a saved line. It stays on this computer, and is never changed.",
        ),
        fileChooser("Choose a file", openFiles, { class: "primary" }),
      ),
      h("h2", {}, "Or try an example"),
      h("div.examples", { key: "examples" }, cards),
      h("p.muted", {}, "The examples are synthetic."),
    ),
  );
}

/**
 * @param {string} name A command that opens a line.
 * @param {object} values
 */
export async function openLine(name, values) {
  if (await command(name, values)) goTo("line");
}

/** The largest file is the task table. Any others can be chosen as its further tables.
 * @param {File[]} files
 */
export async function openFiles(files) {
  // A mapping comes last, since it may name the others.
  const isMapping = (/** @type {File} */ file) => Number(/\.toml$/i.test(file.name));
  const [first, ...others] = files.toSorted((one, other) =>
    isMapping(one) - isMapping(other) || other.size - one.size
  );
  if (!first || !await upload(first, Boolean(isMapping(first)))) return;
  goTo("table");
  for (const file of others) if (!await upload(file, true)) return;
}

/** @param {Unsaved} work */
export function unsavedOffer({ key, name, changed, steps, is_older_than_file: isOlder }) {
  const since = isOlder && " The file has changed since. This work still has its old data.";
  return h(
    "div.note.offer",
    { key, role: "status" },
    h(
      "span",
      {},
      `There is unsaved work on ${name}, from ${changed}, with ${steps} ${
        steps === 1 ? "step" : "steps"
      }.`,
      since,
    ),
    button("Restore", () => openLine("recover", { key }), { class: "primary" }),
    button("Discard", () => {
      if (confirm(`Delete the unsaved work on ${name} for good?`)) command("discard", { key });
    }),
  );
}
