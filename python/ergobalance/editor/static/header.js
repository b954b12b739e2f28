// The bar at the top: the screens, and the buttons that apply on all of them.

import { button, field, menu } from "./controls.js";
import { h } from "./dom.js";
import { answered, command, download } from "./server.js";
import { goTo, isSearching, store, tell, update } from "./store.js";

/** @import { Line, State } from "./types.js" */

/** That of the station sheets, once the user has chosen one. */
let language = "";

/**
 * @param {State} state
 * @param {string} screen
 */
export function header(state, screen) {
  const line = state.line;
  const screens = {
    line: line && "Line",
    compare: line && "Compare",
    priorities: line && "Redesign",
    order: line?.has_products && "Launch order",
    rota: line && "Rota",
    table: state.has_table && "Table",
    start: (line || state.has_table) && "Open",
  };
  const links = Object.entries(screens).map(([name, title]) =>
    title &&
    h("a", { key: name, href: `#${name}`, "aria-current": name === screen && "page" }, title)
  );
  const isOfLine = line && !["table", "start"].includes(screen);
  return h(
    "header.top",
    {},
    h("img", { src: "icons/logo.svg", alt: "" }),
    h(
      "div.file",
      { key: "file" },
      h("strong", { title: isOfLine && line.name }, isOfLine ? line.name : "ergobalance"),
      isOfLine && h("small", {}, line.is_saved ? "No unsaved changes" : "Unsaved changes"),
    ),
    h("nav", {}, links),
    isOfLine && actions(state, line),
  );
}

/**
 * @param {State} state
 * @param {Line} line
 */
function actions(state, line) {
  const isBusy = isSearching();
  const where = state.files.length ? `Write ${state.files.join(", ")}` : "Download the workbook";
  return h(
    "div.actions",
    { key: "actions" },
    button("Undo", () => command("undo"), { disabled: isBusy || !line.undo, title: line.undo }),
    button("Redo", () => command("redo"), { disabled: isBusy || !line.redo, title: line.redo }),
    button("Optimise", optimise, { id: "optimise", class: "primary", disabled: isBusy }),
    button("Stop", () => command("stop"), { id: "stop", disabled: !isBusy }),
    button("Save", save, { class: "apart", disabled: isBusy, title: where }),
    button("Download ▾", () => {}, { popovertarget: "downloads" }),
    downloads(state),
  );
}

async function optimise() {
  if (!await isAllApplied()) return;
  store.panel = "improve";
  goTo("line");
  if (await command("optimise")) document.getElementById("stop")?.focus();
}

/** Sends what is being typed, and tells whether the draft then holds all that the fields show. */
async function isAllApplied() {
  const field = document.activeElement;
  if (field instanceof HTMLInputElement) {
    field.blur();
    field.focus();
  }
  await answered();
  if (!document.querySelector("[data-refused]")) return true;
  store.notices = store.notices.filter((notice) => notice.isError);
  tell("A value with a red frame was refused, and is not in the draft. Correct it first.");
  return false;
}

export async function save() {
  if (!await isAllApplied()) return;
  const { files = [], has_output: hasOutput } = store.state ?? {};
  if (files.length && !await command("save")) return;
  if (!files.length || !hasOutput) await download("workbook");
}

/** @param {State} state */
function downloads(state) {
  /** @type {(label: string, kind: string) => ReturnType<typeof button>} */
  const file = (label, kind) =>
    button(label, async () => await isAllApplied() && download(kind, { language }), {
      popovertarget: "downloads",
    });
  const languages = menu(
    [...new Set([state.language, ...state.languages])],
    language || state.language,
    (picked) => {
      language = picked;
      update();
    },
  );
  return h(
    "div.popover",
    { id: "downloads", popover: "auto" },
    file("Workbook (.xlsx)", "workbook"),
    file("Report (.html)", "report"),
    file("Station sheets (.html)", "sheets"),
    field("Their language", languages),
  );
}
