// What a reader could not read: text that is cut off, lies on other text, or is too small.
() => {
  const faults = [], boxes = [], SLACK = 1.5, SMALLEST_PIXELS = 7.5;
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const printing = matchMedia("print").matches;
  const isInside = (box, frame) =>
    box.left >= frame.left - SLACK && box.right <= frame.right + SLACK &&
    box.top >= frame.top - 2 * SLACK && box.bottom <= frame.bottom + 2 * SLACK;
  while (walker.nextNode()) {
    const node = walker.currentNode, owner = node.parentElement, text = node.data.trim();
    if (!text || owner.closest("style") || !owner.checkVisibility()) continue;
    const range = document.createRange();
    range.selectNodeContents(node);
    // On a screen, a wide table scrolls.
    const scrolls = !printing && owner.closest(".scroll");
    const frames = [owner.closest("svg, td, th"), !scrolls && owner.closest("article, .sheet")];
    for (const box of range.getClientRects()) {
      if (!box.width) continue;
      const isOnPage = scrolls || (box.left >= -SLACK && box.right <= innerWidth + SLACK);
      if (!isOnPage || frames.some(it => it && !isInside(box, it.getBoundingClientRect())))
        faults.push(`clipped: ${text}`);
      // A line's box is taller than its letters.
      const [x, y] = box.height > 2 * box.width && text.length > 2 ? [0.2, 0] : [0, 0.2];
      boxes.push({
        node, text,
        left: box.left + x * box.width, right: box.right - x * box.width,
        top: box.top + y * box.height, bottom: box.bottom - y * box.height,
      });
    }
    if (!owner.closest("svg") && parseFloat(getComputedStyle(owner).fontSize) < SMALLEST_PIXELS)
      faults.push(`too small: ${text}`);
  }
  boxes.sort((one, other) => one.top - other.top);
  boxes.forEach((one, at) => {
    for (let next = at + 1; boxes[next]?.top < one.bottom; next++) {
      const other = boxes[next];
      if (one.node !== other.node && one.left + 1 < other.right && other.left + 1 < one.right)
        faults.push(`overlap: ${one.text} | ${other.text}`);
    }
  });
  return [...new Set(faults)];
}
