// Lays slides out as shapes on 1280 by 720 pixels: a title, one message, one large picture and at most three
// numbers. The deck (noma_lab/exports/deck.py) and the HTML file both only place these shapes.
import { pictureShape, tableShape, textShape, tileShapes } from "./shapes.js";

const WIDTH = 1280;
const MARGIN = 56;
const INNER = WIDTH - 2 * MARGIN;
const TOP = 34;
const FOOT = 668;
const GAP = 24;
const TILE = { width: 250, height: 108 };
const MOST_NUMBERS = 3;
const PICTURE_ZOOM = 1.4;
const NOTES_CHARACTERS = 4000;

const bottomOf = ({ box }) => box.y + box.height;
const below = (box, y) => ({ ...box, y, height: box.y + box.height - y });

/** The title, message and footer of a slide, and the `body`: the box that they leave. */
function frame({ title, message, link, number }) {
  const line = (y) => ({ x: MARGIN, y, width: INNER });
  const shapes = [
    textShape(title, line(TOP), { kind: "title", most: 36, least: 24, bold: true, color: "accent" }),
  ];
  if (message) {
    shapes.push(
      textShape(message, line(bottomOf(shapes[0]) + 8), { kind: "caption", most: 24, least: 18, lines: 2 }),
    );
  }
  const top = bottomOf(shapes.at(-1)) + 20;
  const footer = line(FOOT + 16);
  if (link) {
    const words = `Open the live view: ${link.host}${link.pathname}`.replace(/\/$/, "");
    shapes.push(
      textShape(words, { ...footer, width: 900 }, { most: 14, least: 9, color: "accent", link: link.href }),
    );
  }
  const corner = { ...footer, x: WIDTH - MARGIN - 140, width: 140 };
  shapes.push(textShape(`NOMA Lab · ${number}`, corner, { most: 14, color: "muted", align: "right" }));
  return { shapes, body: { ...line(top), height: FOOT - top } };
}

/** A small heading at the top of `box`, unless `text` is empty, and the box that is left under it. */
function headed(text, box) {
  if (!text) return { shapes: [], rest: box };
  const heading = textShape(text, box, { most: 17, least: 14, color: "muted" });
  return { shapes: [heading], rest: below(box, bottomOf(heading) + 8) };
}

/**
 * The `shapes` and speaker's `notes` of a snapshot's slide. `content` comes from capture.js, and numbers that
 * equal `numbersBefore`, those of the slide before, go only into the notes.
 */
export async function snapshotSlide({ name, caption }, content, { link, number, numbersBefore }) {
  const { drawings = [], table, numbers, numbersTitle } = content;
  const title = name.trim() || `Slide ${number}`;
  const [message, ...unsaid] = [caption.trim(), ...content.messages].filter(Boolean);
  const { shapes, body } = frame({ title, message, link, number });
  const unlessTitle = (text) => (text.toLowerCase() === title.toLowerCase() ? "" : text);

  const repeated = JSON.stringify(numbers) === JSON.stringify(numbersBefore);
  if (!table && !repeated) {
    body.width -= TILE.width + GAP;
    const { shapes: heading, rest } = headed(numbersTitle, {
      ...body,
      x: body.x + body.width + GAP,
      ...TILE,
    });
    shapes.push(...heading, ...tileShapes(numbers.slice(0, MOST_NUMBERS), { ...rest, ...TILE }, 12));
  }
  if (table) {
    const { shapes: heading, rest } = headed(unlessTitle(table.title), body);
    shapes.push(...heading, tableShape(table, rest));
  }
  const width = (body.width + GAP) / drawings.length - GAP;
  for (const [index, drawing] of drawings.entries()) {
    const column = { ...body, x: body.x + index * (width + GAP), width };
    const { shapes: heading, rest } = headed(unlessTitle(drawing.title), column);
    const description = `${drawing.title}. ${content.messages.join(" ")}`;
    shapes.push(...heading, await pictureShape(drawing.draw, rest, { zoom: PICTURE_ZOOM, description }));
  }
  const notes = [
    ...unsaid,
    `${numbersTitle}:`,
    ...numbers.map(({ label, value, note }) =>
      note ? `${label}: ${value} (${note})` : `${label}: ${value}`,
    ),
    ...content.details,
    `Assumptions. ${Object.entries(content.assumptions)
      .map(([topic, words]) => `${topic}: ${words}`)
      .join(". ")}.`,
  ];
  return { shapes, notes: [...notes.join("\n")].slice(0, NOTES_CHARACTERS).join("") };
}

/** Slide numbers in order, with runs joined: "1–3, 5". */
function numberList(numbers) {
  const firsts = numbers.filter((number) => !numbers.includes(number - 1));
  const lasts = numbers.filter((number) => !numbers.includes(number + 1));
  return firsts.map((first, run) => (first === lasts[run] ? first : `${first}–${lasts[run]}`)).join(", ");
}

/** One assumption over a whole talk. `values` holds each slide's own. */
function acrossSlides(values) {
  const distinct = [...new Set(values)];
  if (distinct.length === 1) return distinct[0];
  if (distinct.length > 3) return "Differs from slide to slide; each slide's notes give its own.";
  const withSlides = (value) => {
    const numbers = values.flatMap((other, index) => (other === value ? index + 1 : []));
    return `${numbers.length > 1 ? "Slides" : "Slide"} ${numberList(numbers)}: ${value}.`;
  };
  return distinct.map(withSlides).join(" ");
}

/** The last slide. `talk` holds each earlier slide's assumptions, as statements by topic. */
export function assumptionsSlide(talk) {
  const message = "These results are computed by a statistical model. They are not measurements.";
  const { shapes, body } = frame({ title: "Assumptions", message, number: talk.length + 1 });
  const rows = Object.keys(talk[0]).map((topic) => [topic, acrossSlides(talk.map((slide) => slide[topic]))]);
  const header = ["What", "Assumed, unless a chart varies it"];
  shapes.push(tableShape({ rows: [header, ...rows], align: "left" }, body));
  return { shapes, notes: "" };
}
