// Lays out the text, the facts and the tables of an answer.

import { levelMark } from "./controls.js";
import { classes, h } from "./dom.js";

/** @import { Block, Level } from "./types.js" */

const MOST_UNITS = 2000, SERIES = 7;

/** @param {Block[]} blocks */
export function blockViews(blocks) {
  return blocks.map((block) => {
    switch (block.kind) {
      case "heading":
        return h("h3", {}, block.text);
      case "text":
        return h("p", {}, block.text);
      case "list":
        return h("ul", {}, block.items.map((item) => h("li", {}, item)));
      case "facts":
        return factList(block.rows);
      case "table":
        return table(block.headers, block.rows);
      case "order":
        return order(block.items, block.units);
    }
  });
}

/** @param {[string, string][]} rows */
export function factList(rows) {
  return h("dl.facts", {}, rows.map(([label, text]) => [h("dt", {}, label), h("dd", {}, text)]));
}

/**
 * @param {string[]} headers
 * @param {string[][]} rows
 */
function table(headers, rows) {
  const alignments = headers.map((_, at) => ({
    class: classes({ number: at > 0 && rows.every((row) => /^[-\d.,% ]*$/.test(row[at])) }),
  }));
  const head = h("tr", {}, headers.map((header, at) => h("th", alignments[at], header)));
  const body = rows.map((row) =>
    h("tr", {}, row.map((text, at) => h("td", alignments[at], cell(text, headers[at]))))
  );
  return h("div.scrolls", {}, h("table.data", {}, h("thead", {}, head), h("tbody", {}, body)));
}

/**
 * @param {string} text
 * @param {string} header
 */
function cell(text, header) {
  const isLevel = /level/i.test(header) && /^L[1-4]$/.test(text);
  return isLevel ? levelMark(/** @type {Level} */ (text)) : text;
}

/**
 * @param {string[]} products
 * @param {number[]} units
 */
function order(products, units) {
  const items = units.slice(0, MOST_UNITS).map((product, at) =>
    h(`li.series-${product % SERIES}`, {}, h("small", {}, at + 1), products[product])
  );
  const rest = units.length > MOST_UNITS && h("p", {}, "The workbook has the rest of the order.");
  return [h("ol.order", {}, items), rest];
}
