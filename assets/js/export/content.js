// What a card says and shows, without its controls, read from the page.
import { $, $$ } from "../dom.js";
import { isShown, textOf } from "../parts.js";
import { figureOf } from "./chart-picture.js";

const CONTROLS = `.field, .tools, button, .button, details, input, select, .visually-hidden, .typed-position, .transport, .side-view,
  .status:not(.warning), [data-key-number], .cover, .key, .map-key, .bits, .setting`;
const OUTDATED = ".stale";

/** `element` as one block, or null if it only holds others. */
function blockOf(element) {
  if (element.matches("[data-widget=chart]")) return { kind: "chart", isEmpty: !figureOf(element) };
  if (element.matches(".map")) return { kind: "map", isEmpty: !$("svg", element) };
  if (element.matches("table")) {
    return { kind: "table", rows: [...element.rows].map((row) => [...row.cells].flatMap(spanned)) };
  }
  if (element.matches("ol, ul")) return { kind: "list", items: [...element.children].map(inOneLine) };
  if (element.matches("h2, h3, h4")) return { kind: "heading", text: textOf(element) };
  const hasOwnText = [...element.childNodes].some(
    (node) => node.nodeType === Node.TEXT_NODE && node.data.trim(),
  );
  if (!hasOwnText && !element.matches("p, .status")) return null;
  const text = wordsOf(element);
  return { kind: "text", text, isEmpty: !text };
}

/**
 * The blocks under `root`, in order. Each has an `element`, the `heading` that it comes under, and a `kind`:
 * heading, text, chart, map, table or list.
 */
export function blocksOf(root) {
  const blocks = [];
  let heading;
  const visit = (element) => {
    const { display, visibility } = getComputedStyle(element);
    if (element.matches(`${CONTROLS}, ${OUTDATED}, svg`) || display === "none" || visibility === "hidden")
      return;
    const block = blockOf(element);
    if (!block) return [...element.children].forEach(visit);
    if (block.kind === "heading") heading = block.text;
    if (!block.isEmpty) blocks.push({ ...block, element, heading });
  };
  [...root.children].forEach(visit);
  return blocks;
}

/** An element's text without its buttons. Those among a page's remedies are answers, and are listed. */
function wordsOf(element) {
  const buttons = $$(":scope > button", element).map(textOf);
  const words = buttons.reduce((text, label) => text.replace(label, ""), textOf(element)).trim();
  return buttons.length && element.closest("[id$=-remedies]")
    ? `${words} ${buttons.join("; ")}.`.trim()
    : words;
}

const inOneLine = (item) =>
  (item.innerText || item.textContent)
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" · ");
const spanned = (cell) => [textOf(cell), ...Array(cell.colSpan - 1).fill("")];

export const keyNumberElements = () => $$("main [data-key-number]").filter(isShown);

/** The figures that the page marks as its key numbers: `{ label, value, note }`. The mark is on the figure or on its whole tile. */
export function keyNumbers() {
  return keyNumberElements()
    .map((element) => {
      const label = element.dataset.keyNumber;
      const figure = $(".kpi-value", element) ?? element;
      const note = textOf($(".kpi-note", element));
      return {
        label,
        note,
        value: textOf(figure).replace(label, "").trim(),
        current: !figure.closest(OUTDATED),
      };
    })
    .filter(({ value, current }) => current && value && value !== "–");
}

/** The page's one-sentence answer, if it gives one. */
export const verdict = () => $$("main [id$='-verdict']").find(isShown);

/** What the verdict's card goes on to say, such as which limit binds. */
export function verdictNote() {
  const blocks = verdict() ? blocksOf(verdict().closest(".card") ?? verdict()) : [];
  return blocks
    .slice(blocks.findIndex(({ element }) => element === verdict()) + 1)
    .flatMap(({ text }) => text ?? [])
    .join(" ");
}
