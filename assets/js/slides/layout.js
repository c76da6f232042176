// Lays a snapshot out as shapes on a slide of 1280 by 720. The deck (noma_lab/exports/deck.py) and the HTML file
// both only place these shapes.
import { LEADING, widthOf, wrap } from "../export/type.js";

export const [WIDTH, HEIGHT] = [1280, 720];
const [MARGIN, TOP, FOOT, GAP] = [56, 34, 668, 24];
const INNER = WIDTH - 2 * MARGIN;
const [TILES_ACROSS, TILE_HEIGHT, TILE_PAD, CELL_PAD] = [236, 86, 14, 6];
const MOST_TILES = 6;
const SLACK = 0.97; // another program breaks lines a little differently

const linesOf = (text, width, size, bold) => (text ? wrap(text, SLACK * width, size, bold).length : 0);
const heightOf = (text, width, size, bold) => Math.ceil(linesOf(text, width, size, bold) * size * LEADING);

/** The largest size, from `most` down to `least`, that `fits`. */
function largest(most, least, fits) {
  let size = most;
  while (size > least && !fits(size)) size--;
  return size;
}

/** Text as large as will go into `lines` lines, as high as it then needs. */
function textShape(
  text,
  [x, y, width],
  { most, least = most, lines = 1, kind = "text", bold = false, color = "ink", ...rest },
) {
  const size = largest(most, least, (size) => linesOf(text, width, size, bold) <= lines);
  return {
    kind,
    box: [x, y, width, heightOf(text, width, size, bold)],
    paragraphs: [{ text, size, bold, color }],
    ...rest,
  };
}

function tiles(numbers, boxOf) {
  const room = boxOf(0)[2] - 2 * TILE_PAD;
  const labels = largest(16, 11, (size) => numbers.every(({ label }) => linesOf(label, room, size) === 1));
  const values = largest(Math.round(boxOf(0)[3] * 0.38), 12, (size) =>
    numbers.every(({ value }) => linesOf(value, room, size, true) === 1),
  );
  return numbers.map(({ label, value }, index) => ({
    kind: "tile",
    box: boxOf(index),
    paragraphs: [
      { text: label, size: labels, color: "muted" },
      { text: value, size: values, bold: true, before: 2 },
    ],
  }));
}

function tableShape({ rows: given, align }, [x, y, width, height]) {
  const count = Math.min(Math.max(...given.map((row) => row.length)), 16);
  const rows = given
    .slice(0, 30)
    .map((row) => Array.from({ length: count }, (_, column) => row[column] ?? ""));
  const measure = (size) => {
    const wide = (text) => widthOf(text, size) / SLACK + 2 * CELL_PAD + 1;
    // A heading may wrap, and so may a cell that would take much of the table.
    const needs = rows[0].map((heading, column) =>
      Math.max(
        ...heading.split(" ").map(wide),
        ...rows.slice(1).map((row) => Math.min(wide(row[column]), 0.45 * width)),
      ),
    );
    const total = needs.reduce((sum, need) => sum + need);
    const widths = needs.map((need) => (need * width) / total);
    const heights = rows.map(
      (row) =>
        Math.max(size, ...row.map((text, column) => heightOf(text, widths[column] - 2 * CELL_PAD, size))) +
        0.9 * size,
    );
    const tall = heights.reduce((sum, row) => sum + row);
    return {
      fits: total <= width && tall <= height,
      shape: {
        kind: "table",
        box: [x, y, width, Math.min(tall, height)],
        rows,
        widths,
        heights,
        size,
        align,
      },
    };
  };
  return measure(largest(width > INNER / 2 ? 22 : 17, 8, (size) => measure(size).fits)).shape;
}

/** The picture is drawn small and enlarged by `zoom`, which makes its type and lines fit for a projector. */
async function pictureShape({ draw, title, sentence }, [x, y, width, height], zoom) {
  const picture = await draw(Math.round(width / zoom), Math.round(height / zoom));
  const scale = Math.min(width / picture.width, height / picture.height);
  const box = [x + (width - scale * picture.width) / 2, y, scale * picture.width, scale * picture.height];
  return {
    kind: "picture",
    box: box.map((length) => Math.max(length, 0)),
    picture,
    description: `${title}. ${sentence}`.trim(),
  };
}

/** Panels side by side, with their headings, pictures and sentences each on one level. */
async function row(panels, [x, y, width, height], { columns = panels.length, sentences = true } = {}) {
  const beside = columns === 2 && panels[0].draw && panels[1]?.rows;
  const widths = panels.map((_, index) =>
    beside ? (width - GAP) * [0.52, 0.48][index] : (width - GAP * (columns - 1)) / columns,
  );
  const lefts = widths.map((_, index) => widths.slice(0, index).reduce((sum, one) => sum + one + GAP, x));
  const level = (field, most, least, lines, style) => {
    const size = largest(most, least, (size) =>
      panels.every((panel, index) => linesOf(panel[field], widths[index], size, style.bold) <= lines),
    );
    const shapes = panels.flatMap((panel, index) =>
      panel[field] ? textShape(panel[field], [lefts[index], y, widths[index]], { most: size, ...style }) : [],
    );
    return [shapes, Math.max(0, ...shapes.map(({ box }) => box[3] + 8))];
  };
  const alone = columns === 1;
  const [titles, above] = level("title", alone ? 20 : 17, 15, alone ? 1 : 2, { bold: true });
  const [sentence, below] = sentences
    ? level("sentence", alone ? 18 : 15, 12, alone ? 2 : 4, { color: "muted" })
    : [[], 0];
  const shapes = [];
  for (const [index, panel] of panels.entries()) {
    const box = [lefts[index], y + above, widths[index], Math.max(height - above - below, 60)];
    if (panel.draw) shapes.push(await pictureShape(panel, box, [1.3, 1.2, 1.05][Math.min(columns, 3) - 1]));
    else
      shapes.push(
        panel.rows ? tableShape(panel, box) : textShape(panel.text, box, { most: 24, least: 14, lines: 8 }),
      );
  }
  const end = Math.max(...shapes.map(({ box }) => box[1] + box[3]));
  for (const { box } of sentence) box[1] = end + 8;
  return [...titles, ...shapes, ...sentence];
}

/** The shapes and speaker's notes of slide `number`. `content` comes from capture.js. */
export async function layOut({ name, caption }, content, link, number) {
  const { note, verdict, verdictNote, numbersTitle } = content;
  const repeats = (title) => content.panels.length === 1 && title.toLowerCase() === name.trim().toLowerCase();
  const panels = content.panels.map((panel) => ({
    ...panel,
    title: repeats(panel.title) ? "" : panel.title,
  }));
  const numbers = content.numbers.slice(0, MOST_TILES);
  const shapes = [];
  let [top, foot, width] = [TOP, FOOT, INNER];
  const stack = (text, style, gap) => {
    if (text) top += shapes[shapes.push(textShape(text, [MARGIN, top, INNER], style)) - 1].box[3] + gap;
  };
  stack(
    name.trim() || `Slide ${number}`,
    { kind: "title", most: 36, least: 24, bold: true, color: "accent" },
    6,
  );
  stack(caption.trim(), { kind: "caption", most: 22, least: 18, lines: 2 }, 6);
  top += 12;
  stack(verdict, { most: 20, least: 16, lines: 2 }, verdictNote ? 4 : 14);
  stack(verdictNote, { most: 16, least: 14, color: "muted" }, 14);

  const heading = (box, align = "left") =>
    numbersTitle
      ? shapes[shapes.push(textShape(numbersTitle, box, { most: 14, least: 12, color: "muted", align })) - 1]
          .box[3] + 6
      : 0;
  if (panels.length === 1 && !panels[0].rows) {
    width -= TILES_ACROSS + GAP + 8;
    const left = WIDTH - MARGIN - TILES_ACROSS;
    const start = top + 4 + heading([left, top + 4, TILES_ACROSS]);
    const pitch = Math.min((foot - start + 10) / numbers.length, TILE_HEIGHT + 10);
    shapes.push(...tiles(numbers, (index) => [left, start + index * pitch, TILES_ACROSS, pitch - 10]));
  } else {
    const [pitch, start] = [(INNER + 12) / numbers.length, foot - 66];
    shapes.push(...tiles(numbers, (index) => [MARGIN + index * pitch, start, pitch - 12, 66]));
    foot = start - 12;
    heading([WIDTH - MARGIN - 440, FOOT + 16, 280], "right");
  }
  if (note) {
    const shape = textShape(note, [MARGIN, 0, width], { most: 18, least: 12, lines: 2, color: "muted" });
    shape.box[1] = foot - shape.box[3];
    foot = shape.box[1] - 8;
    shapes.push(shape);
  }
  const columns = panels.length > 3 ? Math.ceil(panels.length / 2) : panels.length;
  const rows = [panels.slice(0, columns), panels.slice(columns)].filter((some) => some.length);
  const pitch = (foot - top + 8) / rows.length;
  // Three or more pictures need the room, so their sentences go only into the notes and descriptions.
  for (const [index, some] of rows.entries()) {
    shapes.push(
      ...(await row(some, [MARGIN, top + index * pitch, width, pitch - 8], {
        columns,
        sentences: panels.length < 3,
      })),
    );
  }
  const where = `${link.host}${link.pathname}`.replace(/\/$/, "");
  shapes.push(
    textShape(`Open the live view: ${where}`, [MARGIN, FOOT + 16, INNER - 460], {
      most: 14,
      least: 9,
      color: "accent",
      link: link.href,
    }),
    textShape(`NOMA Lab · ${number}`, [WIDTH - MARGIN - 140, FOOT + 16, 140], {
      most: 14,
      color: "muted",
      align: "right",
    }),
  );
  const notes = [caption, verdict, verdictNote, ...panels.map(({ sentence }) => sentence), note]
    .filter(Boolean)
    .join("\n")
    .slice(0, 4000);
  return { shapes, notes };
}
