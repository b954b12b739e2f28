// The fields of the limits and of the search's options.

import { field, menu, textBox, tickBox } from "../controls.js";
import { command } from "../server.js";

/** @import { Setting, Settings } from "../types.js" */

/**
 * @param {Settings} settings
 * @param {boolean} areForSearch
 */
export function settingFields({ fields }, areForSearch) {
  return fields.filter((each) => each.is_for_search === areForSearch).map((setting) => {
    const help = `${setting.help} (${setting.flag})`;
    return field(setting.label, control(setting), { unit: setting.unit, help });
  });
}

/** @param {Setting} setting */
function control({ name, value, choices, placeholder }) {
  /** @param {string | boolean} typed */
  const set = (typed) => command("set_setting", { name, typed });
  if (typeof value === "boolean") return tickBox(value, set);
  return choices ? menu(choices, value, set) : textBox(value, set, { placeholder });
}
