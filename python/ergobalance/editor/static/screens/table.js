// The screen that shows how a table is read, lets the user correct that, and opens its line.

import { answerTo } from "../answers.js";
import { factList } from "../blocks.js";
import { button, field, fileChooser, form, menu, section, textBox } from "../controls.js";
import { h } from "../dom.js";
import { command, download, upload } from "../server.js";
import { gridView } from "./grid.js";
import { openLine } from "./start.js";

/** @import { Table } from "../types.js" */

/** @type {Record<string, [string, string]>} */
const LIMITS = {
  cycle_time: ["Cycle time", "--cycle"],
  stations: ["Stations", "--stations"],
  today_cycle: ["Today's cycle, if it differs", "--today-cycle"],
  window: ["Window, for several products", "--window"],
};
/** @type {Record<string, string>} */
const SECOND_TABLES = {
  people: "People",
  person_times: "Their own times",
  demand: "Demand",
  precedence: "Links",
  station_table: "Station table",
};

export function tableScreen() {
  const { answer: table, fault, isCurrent } = answerTo("table");
  if (!table) return h("main.page", { key: "reading" }, h("p.muted", {}, fault || "Reading…"));
  const nothing = !table.errors.length &&
    "This file has a fixed format, so there is nothing to correct.";
  return h(
    "main.line",
    { key: "table", "aria-busy": String(!isCurrent) },
    h(
      "div.work",
      {},
      h("div.toolbar.wraps", {}, h("h2", {}, table.name), shapeFields(table)),
      h("div.frame.scrolls", {}, table.grid ? gridView(table.grid) : h("p.muted", {}, nothing)),
    ),
    h(
      "aside.panel",
      {},
      h(
        "div.tab",
        {},
        table.errors.map((text) => h("p.note.faulty", { role: "alert" }, text)),
        offers(table),
        table.totals.length > 0 &&
          section(
            "Check these totals",
            factList(table.totals.filter(([, text]) => !text.includes("--cycle"))),
          ),
        table.warnings.length > 0 &&
          section("Warnings", h("ul", {}, table.warnings.map((text) => h("li", {}, text)))),
        bands(table),
        secondTables(table),
        section(
          "Mapping",
          h(
            "p.muted",
            {},
            "A mapping keeps these choices. Add it as a file next time, or give it with --mapping.",
          ),
          button("Save the mapping", () => download("mapping")),
        ),
      ),
      opening(table),
    ),
  );
}

/** @type {(name: string, value: string | number | boolean | null) => Promise<boolean>} */
const setOption = (name, value) => command("with_option", { name, value });

/**
 * @param {Table} table
 * @param {string} name
 * @param {string} placeholder
 */
function optionBox(table, name, placeholder) {
  const value = String(table.options[name] ?? "");
  return textBox(value, (text) => setOption(name, text.trim() || null), { placeholder });
}

/** @param {Table} table */
function shapeFields(table) {
  const { options, grid, sheets } = table;
  /** @type {(name: string, choices: (string | [string, string])[]) => ReturnType<typeof menu>} */
  const guessedOr = (name, choices) =>
    menu(
      [["", "guessed"], ...choices],
      String(options[name] ?? ""),
      (value) => setOption(name, value || null),
    );
  const headerRow = textBox(
    String(options.header_row ?? ""),
    (text) => setOption("header_row", /^\d+$/.test(text) ? Number(text) : text || null),
    { placeholder: grid?.header_row ?? "none" },
  );
  const direction = menu(
    ["rows", "columns"],
    grid?.is_transposed ? "columns" : "rows",
    (way) => setOption("transpose", way === "columns"),
  );
  return [
    sheets.length > 1 &&
    field("Sheet", menu(sheets, grid?.sheet ?? "", (name) => setOption("sheet", name))),
    grid && [
      field("Header row", headerRow),
      field("Rows of tasks", optionBox(table, "rows", "guessed")),
      field("Tasks are in", direction),
      field("Decimal mark", guessedOr("decimal", [[".", "point"], [",", "comma"]])),
    ],
    !sheets.length && [
      field("Separator", guessedOr("separator", ["comma", "semicolon", "tab", "space", "bar"])),
      field("Encoding", optionBox(table, "encoding", "guessed")),
    ],
  ];
}

/** @param {Table} table */
function offers({ offers, errors }) {
  const buttons = offers.map(({ summary, flags }, number) =>
    button([summary, h("small", {}, flags)], () => command("with_offer", { number }), {
      key: number,
      class: "card",
    })
  );
  return buttons.length > 0 &&
    section(errors.length ? "Choose a reading" : "Other readings", buttons);
}

/** @param {Table} table */
function bands({ bands }) {
  const fields = bands.map(({ method, tops }) =>
    field(method, textBox(tops, (typed) => command("with_bands", { method, typed })))
  );
  return fields.length > 0 && section("Bands: the top scores of L1, L2 and L3", fields);
}

/** @param {Table} table */
function secondTables(table) {
  /** @type {[string, string][]} */
  const choices = [["", "none"]];
  for (const name of table.sheets) choices.push([`sheet:${name}`, `Sheet ${name}`]);
  for (const name of table.files) choices.push([`file:${name}`, name]);
  const menus = Object.entries(SECOND_TABLES).map(([option, label]) => {
    const { kind, name } = table.second_tables[option];
    /** @param {string} picked */
    function choose(picked) {
      const [kind, ...name] = picked.split(":");
      command("with_second_table", { option, kind, name: name.join(":") });
    }
    return field(label, menu(choices, kind && kind !== "typed" ? `${kind}:${name}` : "", choose));
  });
  const demand = table.second_tables.demand;
  const typedDemand = textBox(
    demand.kind === "typed" ? demand.name : "",
    (text) => command("with_second_table", { option: "demand", kind: "typed", name: text.trim() }),
    { placeholder: "A=30,B=60" },
  );
  return section(
    "Further tables",
    fileChooser("Add a file", (files) => files.forEach((file) => upload(file, true))),
    choices.length > 1 && menus,
    field("Demand, typed", typedDemand),
    (demand.kind || table.options.working_time || table.options.plan) && [
      field("Plan", optionBox(table, "plan", "")),
      field("Working time", optionBox(table, "working_time", "2x7h30")),
    ],
  );
}

/** @param {Table} table */
function opening(table) {
  const hasProducts = table.totals.some(([label]) => label === "Products");
  const names = Object.keys(LIMITS).filter((name) =>
    name !== "window" || hasProducts || table.limits[name]
  );
  const fields = names.map((name) => {
    const box = textBox(table.limits[name], null, { name, placeholder: table.own_limits[name] });
    return field(LIMITS[name][0], box, { help: LIMITS[name][1] });
  });
  return form(
    ({ layout, ...limits }) => openLine("open_table", { limits, layout }),
    { key: table.name, class: "opening" },
    fields,
    field("Layout", menu(table.layouts, table.layout, null, { name: "layout" })),
    table.unused_files.map((name) =>
      h("p.note.faulty", {}, `${name} is not used. Choose it under Further tables.`)
    ),
    h("button.primary", { disabled: table.errors.length > 0 }, "Open the line"),
  );
}
