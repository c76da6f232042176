// The files of a chart's Export menu.
import { assign, download } from "../dom.js";
import { holderOf } from "../parts.js";
import { toQuery } from "../schema.js";
import { currentCaption } from "../snapshots.js";
import { store } from "../store.js";
import { settled } from "../views.js";
import { chartPicture, figureOf, prepareChart } from "./chart-picture.js";
import { markup, toPng } from "./picture.js";
import { withProgress } from "./progress.js";

const PX_AN_INCH = 96;
const COLUMN_IN = 3.5;
const COLUMN_TYPE = (8 * PX_AN_INCH) / 72;
const SCREEN = { width: 900, plotHeight: 460, size: 15, titleSize: 19, pad: 16 };

async function columnSvg(chart) {
  const prepared = await prepareChart(chart, "column");
  const square = prepared.figure.data.some((trace) => trace.z) || prepared.figure.layout.yaxis?.scaleanchor;
  const size = Number(COLUMN_TYPE.toFixed(3));
  const picture = await chartPicture(prepared, {
    width: COLUMN_IN * PX_AN_INCH,
    plotHeight: square ? 240 : 214,
    size,
    titleSize: size,
  });
  assign(picture.element, {
    width: `${COLUMN_IN}in`,
    height: `${(picture.height / PX_AN_INCH).toFixed(4)}in`,
  });
  return markup(picture);
}

const screenPicture = async (chart) =>
  chartPicture(await prepareChart(chart, "screen", { light: false }), SCREEN);
const text = async (chart, form, about) =>
  (await prepareChart(chart, form, { caption: currentCaption(), ...about })).text;
const liveLink = (chart) =>
  new URL(`?${toQuery({ ...store.values, present: false, embed: false, focus: chart.id })}`, location.href)
    .href;

async function png(chart) {
  const base64 = await toPng(await screenPicture(chart), 2);
  return Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
}

const FILES = {
  svg: { type: "image/svg+xml", make: async (chart) => markup(await screenPicture(chart)) },
  png: { type: "image/png", make: png },
  "column.svg": { type: "image/svg+xml", make: columnSvg },
  py: { type: "text/x-python", make: (chart) => text(chart, "script", { link: liveLink(chart) }) },
  csv: { type: "text/csv", make: (chart) => text(chart, "csv") },
};

export function saveChart(chart, format) {
  const { type, make } = FILES[format];
  return withProgress("export", async ({ step, unlessCancelled }) => {
    step("Waiting for the chart's results…");
    await unlessCancelled(settled(holderOf(chart.id)));
    if (!figureOf(chart)) throw new Error("This chart has nothing to export yet.");
    download(`${chart.id}.${format}`, await unlessCancelled(make(chart)), type);
  });
}
