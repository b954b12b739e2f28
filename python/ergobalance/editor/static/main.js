// Draws the page, and listens for the keys and the files that apply anywhere in it.

import { letGo } from "./chart/holding.js";
import { elementOf } from "./chart/places.js";
import { button } from "./controls.js";
import { h, render } from "./dom.js";
import { header, save } from "./header.js";
import { compareScreen } from "./screens/compare.js";
import { lineScreen } from "./screens/line.js";
import { openFiles, startScreen } from "./screens/start.js";
import { STUDIES, studyScreen } from "./screens/study.js";
import { tableScreen } from "./screens/table.js";
import { command, followOtherTabs, refresh, report } from "./server.js";
import { drawWith, store, update } from "./store.js";

/** @import { State } from "./types.js" */

const app = document.getElementById("app") ?? document.body;
let isDrawing = false;

/** @param {State} state */
function screenOf(state) {
  const asked = location.hash.slice(1);
  if (asked === "start" || (asked === "table" && state.has_table)) return asked;
  if (state.line) return asked === "compare" || Object.hasOwn(STUDIES, asked) ? asked : "line";
  return state.has_table ? "table" : "start";
}

/**
 * @param {State} state
 * @param {string} screen
 */
function screenView({ line }, screen) {
  if (screen === "table") return tableScreen();
  if (screen === "start" || !line) return startScreen();
  if (screen === "compare") return compareScreen(line);
  return screen === "line" ? lineScreen(line) : studyScreen(line, screen);
}

function notices() {
  const items = store.notices.map((notice) =>
    h(
      "div.note",
      {
        key: notice.text,
        class: notice.isError && "faulty",
        role: notice.isError ? "alert" : "status",
      },
      h("span", {}, notice.text),
      button("✕", () => update({ notices: store.notices.filter((each) => each !== notice) }), {
        "aria-label": "Dismiss",
      }),
    )
  );
  return h("div.notices", { key: "notices" }, items);
}

function draw() {
  // Removing a field that has the focus makes it report its change at once.
  if (isDrawing) return queueMicrotask(draw);
  const state = store.state, screen = state && screenOf(state), focused = document.activeElement;
  isDrawing = true;
  try {
    render(app, [state && screen && [header(state, screen), screenView(state, screen)], notices()]);
  } finally {
    isDrawing = false;
  }
  document.title = state?.line ? `${state.line.name} – ergobalance` : "ergobalance";
  if (focused instanceof HTMLElement) keepFocus(focused);
}

/**
 * A task that has moved is a new element, and Stop cannot hold the focus once the search has ended.
 * @param {HTMLElement} focused
 */
function keepFocus(focused) {
  const task = focused.dataset.task;
  if (task !== undefined && focused !== document.activeElement) {
    elementOf(task)?.focus({ preventScroll: true });
  }
  if (focused.id === "stop" && focused.matches(":disabled")) {
    document.getElementById("optimise")?.focus();
  }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key?.toLowerCase(), hasControl = event.ctrlKey || event.metaKey;
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  const isOfLine = document.getElementById("optimise") !== null;
  if (key === "escape") return onEscape(event);
  if (!isOfLine) return;
  if (hasControl && key === "s") save();
  else if (isTyping) return;
  else if (hasControl && key === "z") command(event.shiftKey ? "redo" : "undo");
  else if (hasControl && key === "y") command("redo");
  else if (key === "/") document.getElementById("search")?.focus();
  else return;
  event.preventDefault();
}

/** @param {KeyboardEvent} event */
function onEscape({ target }) {
  if (store.held) return letGo();
  const isInPanel = target instanceof Element && target.closest(".panel");
  if (isInPanel && store.selected) elementOf(store.selected)?.focus();
  else update({ notices: [], query: "", selected: null });
}

addEventListener("keydown", onKey);
addEventListener("hashchange", () => update({ held: null, notices: [] }));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  openFiles([...event.dataTransfer?.files ?? []]);
});
drawWith(draw);
followOtherTabs();
refresh().catch(report);
