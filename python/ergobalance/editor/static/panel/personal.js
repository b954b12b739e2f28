// A person's limits are health data, and this screen is often shared. They come only on request.

import { answerTo } from "../answers.js";
import { button } from "../controls.js";
import { h } from "../dom.js";
import { store, update } from "../store.js";

export function personalReasons() {
  const asked = store.showsPersonal ? answerTo("personal_reasons") : null;
  return asked?.isCurrent ? asked.answer : null;
}

export function personalSwitch() {
  const label = `${store.showsPersonal ? "Hide" : "Show"} the reasons about people`;
  return h(
    "p",
    { key: "personal" },
    button(label, () => update({ showsPersonal: !store.showsPersonal })),
    " ",
    h("small", {}, "They may be health data. Do not show them on a shared screen."),
  );
}
