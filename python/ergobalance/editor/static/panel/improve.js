// The tab of the solver: how Optimise has ended, the best single moves, and the search's limits.

import { answerTo, forget } from "../answers.js";
import { move } from "../chart/holding.js";
import { button, section } from "../controls.js";
import { h } from "../dom.js";
import { command } from "../server.js";
import { isSearching, store } from "../store.js";
import { findingList } from "./checks.js";
import { personalReasons, personalSwitch } from "./personal.js";
import { settingFields } from "./settings.js";

/** @import { Line, Outcome, Suggestion } from "../types.js" */

const PAUSE = 200;

/** @param {Line} line */
export function improveTab(line) {
  const outcome = store.state?.outcome;
  return [
    outcome && outcomeView(outcome),
    outcome?.has_line && findingList("What gets worse", line.findings.setbacks),
    (!outcome || outcome.has_line) && section("Best single moves", suggestions()),
    section("Limits of the search", settingFields(line.settings, true)),
  ];
}

/** @param {Outcome} outcome */
function outcomeView(outcome) {
  const { text, remedies } = (outcome.has_personal && personalReasons()?.outcome) || outcome;
  const buttons = remedies.map(({ number, text }) =>
    button(text, () => command("use_remedy", { number }), { key: number, class: "card" })
  );
  return h(
    "section.outcome",
    { key: "outcome", class: !outcome.has_line && "faulty" },
    h("p", { role: "status" }, text),
    buttons.length > 0 && h("p.muted", {}, "Choose a remedy. The search then runs again."),
    buttons,
    outcome.has_personal && personalSwitch(),
  );
}

function suggestions() {
  if (isSearching()) return h("p.muted", {}, "They follow when the search has ended.");
  const { answer, fault, isCurrent } = answerTo("suggestions", {}, PAUSE);
  if (isCurrent && answer?.was_cut_short && !store.held && !store.pending) {
    forget("suggestions");
    answerTo("suggestions", {}, PAUSE);
  }
  if (fault) return h("p.muted", {}, fault);
  if (!answer || !isCurrent || answer.was_cut_short) return h("p.muted.looking", {}, "Looking…");
  const none = answer.is_complete
    ? "No single move helps."
    : "No single move was found that helps.";
  return [
    answer.moves.map(suggestionView),
    !answer.moves.length && h("p.muted", {}, `${none} The search can move several tasks at once.`),
    !answer.is_complete && h("p.muted", {}, "On a line this long, not every move was tried."),
  ];
}

/** @param {Suggestion} suggestion */
function suggestionView(suggestion) {
  const { task, title, place, effect, setbacks } = suggestion;
  const content = [
    h("strong", {}, `${title} → station ${place}`),
    h("span", {}, effect),
    setbacks.map((text) => h("small.worse", {}, `▲ ${text}`)),
  ];
  return button(content, () => move(task, suggestion), { key: task, class: "card suggestion" });
}
