// Buttons, fields and the mark of a level.

import { h } from "./dom.js";

/** @import { Child, Props } from "./dom.js" */
/** @import { Level } from "./types.js" */

const SIZES = { L1: "low", L2: "moderate", L3: "high", L4: "very high" };

/**
 * @param {Child} label
 * @param {() => unknown} onPress
 * @param {Props} props
 */
export function button(label, onPress, props = {}) {
  return h("button", { type: "button", onclick: () => void onPress(), ...props }, label);
}

/** @param {Level | null | undefined} level */
export function levelMark(level) {
  return level && h(`span.level.${level}`, { title: `${level}: ${SIZES[level]}` }, level);
}

/**
 * @param {string} label
 * @param {Child} control
 * @param {{ unit?: string | null, help?: string, note?: string | false }} details
 */
export function field(label, control, { unit, help, note } = {}) {
  const text = h("span", {}, label, unit && h("span.muted", {}, ` (${unit})`));
  return h("label.field", { key: label, title: help }, text, control, note && h("small", {}, note));
}

/**
 * A text field. With `onCommit`, it takes effect on Enter or when it is left.
 * @param {string} value
 * @param {((text: string) => Promise<boolean>) | null} onCommit
 * @param {Props} props
 */
export function textBox(value, onCommit, props = {}) {
  /** @param {{ target: HTMLInputElement }} event */
  const onchange = ({ target }) => void (onCommit && markIfRefused(target, onCommit(target.value)));
  return h("input", { type: "text", autocomplete: "off", value, onchange, ...props });
}

/**
 * What was refused stays in its field. The mark keeps it from passing for a part of the draft.
 * @param {HTMLElement} element
 * @param {Promise<boolean>} isTaken
 */
async function markIfRefused(element, isTaken) {
  element.toggleAttribute("data-refused", !await isTaken);
}

/**
 * @param {boolean} checked
 * @param {(isTicked: boolean) => unknown} onChange
 * @param {Props} props
 */
export function tickBox(checked, onChange, props = {}) {
  /** @param {{ target: HTMLInputElement }} event */
  const onchange = (event) => void onChange(event.target.checked);
  return h("input", { type: "checkbox", checked, onchange, ...props });
}

/**
 * A menu. Each choice is a text, or a value with its text.
 * @param {(string | [string, string])[]} choices
 * @param {string} value
 * @param {((value: string) => unknown) | null} onChange
 * @param {Props} props
 */
export function menu(choices, value, onChange, props = {}) {
  const options = choices.map((choice) => {
    const [own, text] = typeof choice === "string" ? [choice, choice] : choice;
    return h("option", { key: own, value: own }, text);
  });
  /** @param {{ target: HTMLSelectElement }} event */
  const onchange = (event) => void onChange?.(event.target.value);
  return h(
    "select",
    { value, ...(onChange && { onchange, onkeydown: openList }), ...props },
    options,
  );
}

/**
 * In a closed menu each of these keys would choose an entry, and so make an edit.
 * @param {KeyboardEvent & { target: HTMLSelectElement }} event
 */
function openList(event) {
  const chooses = /^(Arrow|Page|Home$|End$|\S$)/.test(event.key) && !event.ctrlKey &&
    !event.metaKey;
  if (chooses && event.target.showPicker) {
    event.preventDefault();
    event.target.showPicker();
  }
}

/**
 * A form whose named fields take effect together.
 * @param {(values: Record<string, string>, form: HTMLFormElement) => unknown} onSubmit
 * @param {Props} props
 * @param {...Child} children
 */
export function form(onSubmit, props, ...children) {
  /** @param {Event & { target: HTMLFormElement }} event */
  function onsubmit(event) {
    event.preventDefault();
    onSubmit(valuesOf(event.target), event.target);
  }
  return h("form", { onsubmit, ...props }, children);
}

/**
 * Named fields that are sent together whenever one changes, since one may need the others.
 * @param {(values: Record<string, string>) => Promise<boolean>} onChange
 * @param {...Child} children
 */
export function fieldGroup(onChange, ...children) {
  /** @param {{ currentTarget: HTMLFormElement }} event */
  const onchange = ({ currentTarget: group }) =>
    void markIfRefused(group, onChange(valuesOf(group)));
  return form(() => {}, { onchange }, children);
}

/** @param {HTMLFormElement} fields */
function valuesOf(fields) {
  return Object.fromEntries([...new FormData(fields)].map(([name, text]) => [name, String(text)]));
}

/**
 * A button that lets the user choose files.
 * @param {string} label
 * @param {(files: File[]) => unknown} onChoice
 * @param {Props} props
 */
export function fileChooser(label, onChoice, props = {}) {
  /** @param {{ target: HTMLInputElement }} event */
  function onchange({ target }) {
    onChoice([...target.files ?? []]);
    target.value = ""; // Else the same file could not be chosen again, once it is mended.
  }
  const input = h("input.unseen", { type: "file", multiple: true, onchange });
  return h("label.button", props, label, input);
}

/**
 * @param {string} title
 * @param {...Child} children
 */
export function section(title, ...children) {
  return h("section", { key: title }, h("h3", {}, title), children);
}
