// Small helpers for building elements. Strings always become text, never markup.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const prefersReducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === false || value == null) element.removeAttribute(name);
    else if (value === true) element.toggleAttribute(name, true);
    // Even an unchanged attribute would have the browser lay out and paint the element again.
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }
  return element;
}

function filled(element, attributes, children) {
  assign(element, attributes).append(
    ...children.flat(Infinity).filter((child) => child != null && child !== false),
  );
  return element;
}

export const h = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

/** Nodes from the server's JSON form of HTML components. */
export function fromTree(tree) {
  if (Array.isArray(tree)) return tree.flatMap(fromTree);
  if (tree?.tag === undefined) return tree == null ? [] : [String(tree)];
  const { children, className, style, ...attributes } = tree.props;
  const element = h(tree.tag, { class: className, ...attributes }, fromTree(children));
  Object.assign(element.style, style);
  return [element];
}

/** Rewriting the text node in place spares the style and layout work that a new node would cause. */
export function setText(element, text) {
  const node = element.firstChild;
  if (!text || node !== element.lastChild || node?.nodeType !== Node.TEXT_NODE) element.textContent = text;
  else if (node.data !== text) node.data = text;
}

/** Call `move` as one pointer is dragged from the `down` event, and `end` when it lets go. */
export function trackPointer(element, down, move, end) {
  const listening = new AbortController();
  const on = (type, handler) =>
    window.addEventListener(type, (event) => event.pointerId === down.pointerId && handler(event), {
      signal: listening.signal,
    });
  element.setPointerCapture(down.pointerId);
  on("pointermove", move);
  const stop = () => {
    listening.abort();
    end?.();
  };
  on("pointerup", stop);
  on("pointercancel", stop);
}

export function download(name, content, type = "text/plain") {
  const url = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** Web storage, which may be blocked or full. `write` says whether it worked. */
export const storage = (kind, name) => ({
  read() {
    try {
      return window[kind].getItem(name);
    } catch {
      return null;
    }
  },
  write(text) {
    try {
      window[kind].setItem(name, text);
      return true;
    } catch {
      return false;
    }
  },
});
