// The tab that changes the limits, the layout, the demand, the stations and who is here.

import { button, field, fieldGroup, menu, section, textBox, tickBox } from "../controls.js";
import { h } from "../dom.js";
import { command } from "../server.js";
import { settingFields } from "./settings.js";

/** @import { Line, Settings } from "../types.js" */

/** @param {Line} line */
export function whatIfTab({ settings }) {
  const layouts = menu(
    settings.layouts,
    settings.layout,
    (layout) => command("set_layout", { layout }),
  );
  const absences = settings.people.map(({ name: person, is_absent: isAbsent }) =>
    field(
      person,
      tickBox(isAbsent, (isTicked) => command("set_absent", { person, is_absent: isTicked }), {
        "aria-label": `${person} is absent`,
      }),
    )
  );
  const closed = settings.closed.map(({ number, name }) =>
    button(`Open station ${name} again`, () => command("reopen_station", { number }), {
      key: number,
    })
  );
  return [
    closed.length > 0 && section("Closed stations", h("div.row", {}, closed)),
    section("The line", settingFields(settings, false), field("Layout", layouts)),
    absences.length > 0 && section("Who is absent", absences),
    section("Demand", demand(settings)),
    h(
      "p.muted",
      {},
      "The chart's + adds a station, and a station's ✕ closes it. To change a time or an exposure, select its task.",
    ),
  ];
}

/** @param {Settings} settings */
function demand({ demand, working_time: workingTime }) {
  const units = demand.map(({ product, units }, at) =>
    field(product ? `Units of ${product}` : "Units", textBox(units, null, { name: at }))
  );
  const time = textBox(workingTime, null, { name: "time", placeholder: "2x7h30" });

  /** @param {Record<string, string>} typed */
  function change(typed) {
    const entries = demand.map(({ product }, at) => [product, typed[at]]);
    return command("set_demand", { units: Object.fromEntries(entries), working_time: typed.time });
  }

  return fieldGroup(
    change,
    units,
    field("Working time", time, { note: "If you give it, it sets the cycle time." }),
  );
}
