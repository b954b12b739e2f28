// The tab that keeps drafts under a name.

import { button, form, section, textBox } from "../controls.js";
import { h } from "../dom.js";
import { compareWithDraft } from "../screens/compare.js";
import { command } from "../server.js";

/** @import { Line } from "../types.js" */

/** @param {Line} line */
export function scenariosTab({ scenarios }) {
  const nameBox = textBox("", null, {
    name: "name",
    placeholder: "Its name",
    "aria-label": "Name of the scenario",
  });
  const keep = form(
    async ({ name }, fields) => await command("keep_scenario", { name }) && fields.reset(),
    { class: "row" },
    nameBox,
    h("button", {}, "Keep"),
  );
  const kept = scenarios.map((name) => {
    /** @type {(verb: string, onPress: () => unknown) => ReturnType<typeof button>} */
    const action = (verb, onPress) => button(verb, onPress, { "aria-label": `${verb} ${name}` });
    return h(
      "li.card",
      { key: name },
      h("strong", {}, name),
      h(
        "div.row",
        {},
        action("Open", () => command("open_scenario", { name })),
        action("Compare", () => compareWithDraft(name)),
        action("Delete", () => command("delete_scenario", { name })),
      ),
    );
  });
  return [
    section("Keep this draft as a scenario", keep),
    h(
      "p.muted",
      {},
      "A scenario holds the line with its pins and all that you have changed. It stays on this computer, and is in no file that you save.",
    ),
    kept.length > 0 && section("Kept", h("ul.bare", {}, kept)),
  ];
}
