// All that the page shows, and the one way to have it drawn again.

/** @import { Place, Preview, State } from "./types.js" */

/**
 * A task that is being moved.
 * @typedef {object} Held
 * @property {string} task
 * @property {Place | null} target
 * @property {Map<string, Preview>} previews By `placeKey`.
 */
/** @typedef {{ text: string, isError: boolean }} Notice */

export const store = {
  /** What the server last sent. @type {State | null} */
  state: null,
  /** The tab of the side panel. */
  panel: "improve",
  /** @type {string | null} */
  selected: null,
  /** @type {Held | null} */
  held: null,
  query: "",
  /** @type {Notice[]} */
  notices: [],
  /** How many commands have not been answered yet. */
  pending: 0,
  showsPersonal: false,
};

let draw = () => {};

/** @param {() => void} drawPage */
export function drawWith(drawPage) {
  draw = drawPage;
}

/** @param {Partial<typeof store>} changes */
export function update(changes = {}) {
  Object.assign(store, changes);
  draw();
}

export function isSearching() {
  return Boolean(store.state?.job?.is_running);
}

/**
 * @param {string} text
 * @param {boolean} isError
 */
export function tell(text, isError = true) {
  const others = store.notices.filter((notice) => notice.text !== text);
  update({ notices: [...others, { text, isError }] });
}

/** Shows another screen. Its name is in the address, so it survives a reload.
 * @param {string} screen
 */
export function goTo(screen) {
  if (location.hash !== `#${screen}`) history.pushState(null, "", `#${screen}`);
  update();
}
