// Dragging a task, with a mouse, a pen or a finger.

import { store, update } from "../store.js";
import { aimAt, drop, letGo, pickUp } from "./holding.js";
import { elementOf } from "./places.js";

// In pixels.
const LEAST_DRAG = 4, EDGE = 40, SCROLL_STEP = 14;

/**
 * Follows a press on a task. If it ends without a drag, it selects the task.
 * @param {PointerEvent} press
 * @param {string} task
 */
export function follow(press, task) {
  if (press.button !== 0) return;
  const listeners = new AbortController(), { signal } = listeners;
  let last = press;
  /** @type {HTMLElement | null} */
  let copy = null;

  /** @param {PointerEvent} event */
  function onMove(event) {
    last = event;
    const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    if (!copy && distance >= LEAST_DRAG) {
      copy = floatingCopy(task);
      pickUp(task);
      requestAnimationFrame(scrollAtEdges);
    }
    copy?.style.setProperty("translate", `${event.clientX}px ${event.clientY}px`);
    if (copy) aimAt(placeUnder(event));
  }

  function scrollAtEdges() {
    const chart = document.querySelector(".chart"), legend = chart?.querySelector(".legend");
    // Escape, or a change from another tab, has ended the move.
    if (!store.held) copy?.remove();
    if (signal.aborted || !store.held || !chart || !legend) return;
    const before = chart.scrollLeft;
    if (last.clientX > chart.getBoundingClientRect().right - EDGE) chart.scrollLeft += SCROLL_STEP;
    if (last.clientX < legend.getBoundingClientRect().right) chart.scrollLeft -= SCROLL_STEP;
    if (chart.scrollLeft !== before) aimAt(placeUnder(last));
    requestAnimationFrame(scrollAtEdges);
  }

  /** @param {PointerEvent} event */
  function onEnd(event) {
    listeners.abort();
    copy?.remove();
    if (event.type === "pointercancel") letGo();
    else if (copy) drop();
    else update({ selected: task, panel: "task", held: null });
  }

  addEventListener("pointermove", onMove, { signal });
  addEventListener("pointerup", onEnd, { signal });
  addEventListener("pointercancel", onEnd, { signal });
}

/** @param {string} task */
function floatingCopy(task) {
  const copy = document.createElement("div");
  copy.className = "floating";
  copy.textContent = elementOf(task)?.querySelector(".title")?.textContent ?? task;
  return document.body.appendChild(copy);
}

/** @param {PointerEvent} event */
function placeUnder(event) {
  const element = document.elementFromPoint(event.clientX, event.clientY);
  const station = element?.closest("[data-station]")?.getAttribute("data-station");
  const side = element?.closest("[data-side]")?.getAttribute("data-side") ?? null;
  return station ? { station: Number(station), side } : null;
}
