// How far the running search has come.

import { h } from "../dom.js";
import { store } from "../store.js";

export function progressBar() {
  const job = store.state?.job;
  if (!job?.is_running) return null;
  const bar = h("progress", {
    "aria-label": "Search",
    ...(job.share !== null && { value: job.share }),
  });
  return h("div.progress", { key: "progress" }, bar, h("span", {}, job.text));
}
