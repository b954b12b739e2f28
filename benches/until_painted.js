// Times the page from the next event of a kind until a condition holds and has been painted.

// deno-lint-ignore no-unused-vars
function timeNext(kind, holds) {
  globalThis.timing = new Promise((resolve) => {
    addEventListener(kind, ({ timeStamp }) => {
      const observer = new MutationObserver(() => {
        if (!holds()) return;
        observer.disconnect();
        // A task that is queued in a frame runs after that frame's layout and paint.
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      });
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    }, { once: true, capture: true });
  });
}
