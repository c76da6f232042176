// What a card says and shows, without its controls, read from the page.
import { $, $$ } from "../dom.js";
import { isShown, textOf, withoutHint } from "../parts.js";
import { figureOf } from "./chart-picture.js";

const CONTROLS = `.field, .tools, button, .button, details, input, select, .visually-hidden, .typed-position, .transport, .side-view,
  .status:not(.warning), [data-key-number], .cover, .key, .bits, .setting`;
const OUTDATED = ".stale";

/** A sentence such as "Click a point to apply it." means nothing on paper. */
const onPaper = (text) => text.replace(/(^|[.!?] )(Click|Drag|Tap|Press) [^.]*\.(?= |$)/g, "$1").trim();

/** The blocks under `root`, in order. Each has an `element`, and a `kind`: heading, text, chart, map, table or list. */
export function blocksOf(root) {
  return [...root.children].flatMap((element) => {
    const { display, visibility } = getComputedStyle(element);
    if (element.matches(`${CONTROLS}, ${OUTDATED}, svg`) || display === "none" || visibility === "hidden")
      return [];
    if (element.matches("[data-widget=chart]")) return figureOf(element) ? { kind: "chart", element } : [];
    if (element.matches(".map")) return $("svg", element) ? { kind: "map", element } : [];
    if (element.matches("table"))
      return {
        kind: "table",
        element,
        rows: [...element.rows].map((row) => [...row.cells].flatMap(spanned)),
      };
    if (element.matches("ol, ul"))
      return { kind: "list", element, items: [...element.children].map(inOneLine) };
    if (element.matches("h2, h3, h4"))
      return { kind: "heading", element, text: withoutHint(textOf(element)) };
    const holdsText =
      element.matches("p, .status") ||
      [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
    if (!holdsText) return blocksOf(element);
    const text = onPaper(withoutButtons(element));
    return text ? { kind: "text", element, text } : [];
  });
}

/** Buttons that a colon introduces are a list of answers, and stay. Any others are only things to do. */
function withoutButtons(element) {
  const buttons = $$(":scope > button", element).map(textOf);
  const words = buttons.reduce((text, label) => text.replace(label, ""), textOf(element)).trim();
  return buttons.length && words.endsWith(":") ? `${words} ${buttons.join("; ")}.` : words;
}

const inOneLine = (item) =>
  (item.innerText || item.textContent)
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" · ");
const spanned = (cell) => [textOf(cell), ...Array(cell.colSpan - 1).fill("")];

export const keyNumberElements = () => $$("main [data-key-number]").filter(isShown);

/** The figures that the page marks as its key numbers: `{ label, value }`. A marked tile may hold a label and a note too. */
export function keyNumbers() {
  return keyNumberElements()
    .map((element) => {
      const [label, figure] = [element.dataset.keyNumber, $(".kpi-value", element) ?? element];
      return { label, value: textOf(figure).replace(label, "").trim(), current: !figure.closest(OUTDATED) };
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
