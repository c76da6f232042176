// The shapes of a slide, each fitted to a box. A box is `{ x, y, width, height }`, in the slide's pixels.
import { LEADING, widthOf, wrap } from "../export/type.js";

const TILE_PAD = 14;
const CELL_PAD = 6;
const MOST_ROWS = 30;
const MOST_COLUMNS = 16;
const SLACK = 0.97; // another program breaks lines a little differently

const linesOf = (text, width, size, bold) => (text ? wrap(text, SLACK * width, size, bold).length : 0);
const heightOf = (text, width, size, bold) => Math.ceil(linesOf(text, width, size, bold) * size * LEADING);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The largest size, from `most` down to `least`, that `fits`. */
function largest(most, least, fits) {
  let size = most;
  while (size > least && !fits(size)) size--;
  return size;
}

/** Text as large as will go into `lines` lines, as high as it then needs. */
export function textShape(text, { x, y, width }, style) {
  const { most, least = most, lines = 1, kind = "text", bold = false, color = "ink", link, align } = style;
  const size = largest(most, least, (size) => linesOf(text, width, size, bold) <= lines);
  const box = { x, y, width, height: heightOf(text, width, size, bold) };
  return { kind, box, paragraphs: [{ text, size, bold, color }], link, align };
}

/** A tile for each labelled number, the first in `box` and the others under it, `gap` apart. */
export function tileShapes(numbers, box, gap) {
  const room = box.width - 2 * TILE_PAD;
  const labelSize = largest(18, 13, (size) => numbers.every(({ label }) => linesOf(label, room, size) === 1));
  const valueSize = largest(40, 14, (size) =>
    numbers.every(({ value }) => linesOf(value, room, size, true) === 1),
  );
  return numbers.map(({ label, value }, index) => ({
    kind: "tile",
    box: { ...box, y: box.y + index * (box.height + gap) },
    paragraphs: [
      { text: label, size: labelSize, color: "muted" },
      { text: value, size: valueSize, bold: true, before: 4 },
    ],
  }));
}

/** A table in the largest type that fits. Its first row is its header. */
export function tableShape({ rows: given, align }, box) {
  const columns = Math.min(Math.max(...given.map((row) => row.length)), MOST_COLUMNS);
  const rows = given
    .slice(0, MOST_ROWS)
    .map((row) => Array.from({ length: columns }, (_, column) => row[column] ?? ""));
  const [header, ...body] = rows;
  const measure = (size) => {
    const wide = (text) => widthOf(text, size) / SLACK + 2 * CELL_PAD + 1;
    // A heading may wrap, and so may a cell that would take much of the table.
    const needs = header.map((heading, column) =>
      Math.max(
        ...heading.split(" ").map(wide),
        ...body.map((row) => Math.min(wide(row[column]), 0.45 * box.width)),
      ),
    );
    const widths = needs.map((need) => (need * box.width) / sum(needs));
    const textHeights = (row) =>
      row.map((text, column) => heightOf(text, widths[column] - 2 * CELL_PAD, size));
    const heights = rows.map((row) => Math.max(size, ...textHeights(row)) + 0.9 * size);
    return { widths, heights, fits: sum(needs) <= box.width && sum(heights) <= box.height };
  };
  const size = largest(28, 8, (size) => measure(size).fits);
  const { widths, heights } = measure(size);
  const height = Math.min(sum(heights), box.height);
  return { kind: "table", box: { ...box, height }, rows, widths, heights, size, align };
}

/** The picture is drawn small and enlarged by `zoom`, which makes its type and lines fit for a projector. */
export async function pictureShape(draw, box, { zoom, description }) {
  const picture = await draw(Math.round(box.width / zoom), Math.round(box.height / zoom));
  const scale = Math.min(box.width / picture.width, box.height / picture.height);
  const width = scale * picture.width;
  const centred = { x: box.x + (box.width - width) / 2, y: box.y, width, height: scale * picture.height };
  return { kind: "picture", box: centred, picture, description };
}
