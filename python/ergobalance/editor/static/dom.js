// Views describe elements, and `render` brings the page into line with them. Elements that stay are
// changed in place, so they keep their focus and what was typed. Text only ever becomes text nodes.

/**
 * Attributes, and handlers such as `onclick`. `style` holds CSS variables. `key` tells an element
 * from its siblings. An element whose `memo` is the same as last time is left as it is.
 * @typedef {Record<string, unknown> & {
 *   key?: string | number, memo?: string, style?: Record<string, string | number>
 * }} Props
 */
/** @typedef {{ tag: string, props: Props, children: Child[] }} View */
/** @typedef {View | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | (() => Child) | Children} Child */
/** @typedef {Child[]} Children */

/** @type {WeakMap<Node, View>} */
const drawnFrom = new WeakMap();
const NOT_ATTRIBUTES = new Set(["key", "memo", "style", "value", "checked"]);

/**
 * Describes an element. `tag` may have classes, as in `button.primary`.
 * A child that is a function is called only if the element has to be drawn.
 * @param {string} tag
 * @param {Props} props
 * @param {...Child} children
 * @returns {View}
 */
export function h(tag, props = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const className = [...classes, props.class].filter(Boolean).join(" ") || undefined;
  return { tag: name, props: { ...props, class: className }, children };
}

/**
 * Returns the names whose values are true, for `class`.
 * @param {Record<string, unknown>} states
 */
export function classes(states) {
  return Object.keys(states).filter((name) => states[name]).join(" ");
}

/**
 * @param {Element} parent
 * @param {Child} content
 */
export function render(parent, content) {
  /** @type {Map<string, ChildNode[]>} */
  const spare = new Map();
  for (const node of parent.childNodes) {
    const kind = kindOf(drawnFrom.get(node) ?? "");
    spare.has(kind) ? spare.get(kind)?.push(node) : spare.set(kind, [node]);
  }
  const nodes = flattened(content).map((view) => drawn(view, spare.get(kindOf(view))?.shift()));
  [...spare.values()].flat().forEach((node) => node.remove());
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/**
 * @param {Child} child
 * @returns {(View | string)[]}
 */
function flattened(child) {
  if (typeof child === "function") return flattened(child());
  if (Array.isArray(child)) return child.flatMap(flattened);
  if (typeof child === "number") return [String(child)];
  return child ? [child] : [];
}

/** @param {View | string} view */
function kindOf(view) {
  return typeof view === "string" ? "" : `${view.tag} ${view.props.key ?? ""}`;
}

/**
 * @param {View | string} view
 * @param {ChildNode | undefined} node
 * @returns {ChildNode}
 */
function drawn(view, node) {
  if (typeof view === "string") {
    if (node && node.nodeValue !== view) node.nodeValue = view;
    return node ?? document.createTextNode(view);
  }
  const element = node instanceof HTMLElement ? node : document.createElement(view.tag);
  const old = drawnFrom.get(element)?.props ?? {};
  if (view.props.memo === undefined || view.props.memo !== old.memo) {
    drawnFrom.set(element, view);
    setProps(element, old, view.props);
    render(element, view.children);
    setValue(element, old, view.props);
  }
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {Props} old
 * @param {Props} props
 */
function setProps(element, old, props) {
  for (const name of Object.keys({ ...old, ...props })) {
    const value = props[name];
    if (value === old[name] || NOT_ATTRIBUTES.has(name)) continue;
    if (name.startsWith("on")) Reflect.set(element, name, value ?? null);
    else if (value === false || value === null || value === undefined) {
      element.removeAttribute(name);
    } else element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const name of Object.keys({ ...old.style, ...props.style })) {
    element.style.setProperty(name, String(props.style?.[name] ?? ""));
  }
}

/**
 * A menu or a tick always shows what holds. A text that was refused stays, to be corrected.
 * @param {HTMLElement} element
 * @param {Props} old
 * @param {Props} props
 */
function setValue(element, old, props) {
  if ("checked" in props) Reflect.set(element, "checked", props.checked);
  const follows = element instanceof HTMLSelectElement && "onchange" in props;
  if ("value" in props && (follows || props.value !== old.value)) {
    Reflect.set(element, "value", props.value);
    element.removeAttribute("data-refused");
  }
}
