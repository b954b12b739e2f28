// A table's cells, with a menu for each column's role and a tick for each row that is a task.

import { menu, tickBox } from "../controls.js";
import { classes, h } from "../dom.js";
import { command } from "../server.js";

/** @import { Grid } from "../types.js" */

/** @param {Grid} grid */
export function gridView(grid) {
  const roles = grid.columns.map(({ letter, header, role, own_roles: ownRoles }, column) => {
    const choices = [...new Set([role, ...grid.roles, ...ownRoles])].filter(Boolean);
    const choice = menu(
      [["", "not used"], ...choices],
      role,
      (picked) => command("with_role", { column, role: picked }),
      { "aria-label": `Role of column ${header || letter}` },
    );
    return h("th", { class: classes({ used: role }) }, h("small", {}, letter), choice);
  });
  const head = h("tr", {}, h("th", {}, h("small", {}, "Row"), "Task?"), roles);
  const rest = grid.row_count > 170 &&
    h(
      "p.muted",
      {},
      "Of a long table, only the first, the last and the skipped rows are shown. All are read.",
    );
  const body = grid.rows.map((row) => rowView(grid, row));
  return [h("table.grid", {}, h("thead", {}, head), h("tbody", {}, body)), rest];
}

/**
 * @param {Grid} grid
 * @param {Grid["rows"][number]} row
 */
function rowView(grid, { row, kind, reason, cells }) {
  const canChoose = kind === "task" || kind === "skipped";
  const tick = canChoose && tickBox(
    kind === "task",
    (isTask) => command("with_row", { row, is_task: isTask }),
    { "aria-label": `Row ${row + 1} is a task` },
  );
  const word =
    { header: "header", title: "skipped", skipped: `skipped${reason && `: ${reason}`}` }[kind];
  return h(
    "tr",
    { key: row, class: `is-${kind}` },
    h("th", { scope: "row" }, h("span.muted", {}, row + 1), tick, word && h("small", {}, word)),
    grid.columns.map(({ role }, at) => h("td", { class: classes({ used: role }) }, cells[at])),
  );
}
