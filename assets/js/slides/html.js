// Slides as one HTML file, with no scripts and no outside files. Each fills the window, and prints on a page of its own.
import { h } from "../dom.js";
import { address, stylesheet } from "../export/picture.js";

const length = (pixels) => `calc(${Number(pixels.toFixed(1))} * var(--px))`;
const placed = ({ x, y, width, height }) =>
  Object.entries({ left: x, top: y, width, height })
    .map(([side, pixels]) => `${side}:${length(pixels)}`)
    .join(";");

function text({ kind, box, paragraphs, link, align }) {
  const editable = kind === "title" || kind === "caption";
  return h(
    "div",
    { class: kind, style: `${placed(box)};text-align:${align ?? "left"}` },
    paragraphs.map(({ text: words, size, color = "ink", bold, before = 0 }) =>
      h(
        kind === "title" ? "h2" : "p",
        {
          style: `margin-top:${length(before)};color:var(--${color});font-size:${length(size)};font-weight:${bold ? 700 : 400}`,
          contenteditable: editable && "true",
          spellcheck: editable && "false",
        },
        link ? h("a", { href: link }, words) : words,
      ),
    ),
  );
}

function table({ box, rows, widths, heights, size, align }) {
  return h(
    "table",
    { style: `${placed(box)};font-size:${length(size)};text-align:${align}` },
    h(
      "colgroup",
      {},
      widths.map((width) => h("col", { style: `width:${length(width)}` })),
    ),
    rows.map((cells, row) =>
      h(
        "tr",
        { style: `height:${length(heights[row])}` },
        cells.map((cell) => h(row ? "td" : "th", {}, cell)),
      ),
    ),
  );
}

const picture = ({ box, picture, description }) =>
  h("img", { style: placed(box), src: address(picture), alt: description });

const ELEMENTS = { picture, table, title: text, caption: text, text, tile: text };

/** The markup of one slide. Its notes open from its foot, and are not printed. */
export function slideHtml({ shapes, notes }) {
  const fold = notes ? h("details", {}, h("summary", {}, "Notes"), h("p", {}, notes)) : null;
  return h(
    "section",
    { class: "slide" },
    shapes.map((shape) => ELEMENTS[shape.kind](shape)),
    fold,
  ).outerHTML;
}

export async function deckHtml(slides) {
  const styles = await Promise.all(["theme", "slides"].map(stylesheet));
  const head = h(
    "head",
    {},
    h("meta", { charset: "utf-8" }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("title", {}, "NOMA Lab slides"),
    h("style", {}, styles),
  );
  return `<!DOCTYPE html>\n<html lang="en">${head.outerHTML}<body>\n${slides.join("\n")}\n</body></html>\n`;
}
