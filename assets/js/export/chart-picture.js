// A chart as a picture that stands alone: title, plot and legend.
import { post } from "../api.js";
import { plotly } from "../chart/plotly.js";
import { themed } from "../chart/style.js";
import { $, svg } from "../dom.js";
import { holderOf, pageOf, shownQuery, titleOf } from "../parts.js";
import { widgetOf } from "../widgets.js";
import { makeTextAbsolute } from "./absolute-text.js";
import { arrangeLegend, samplesFigure } from "./legend.js";
import { inLightTheme } from "./picture.js";
import { FAMILY, LEADING, wrap } from "./type.js";

const STEP_BACK = 1.18; // of the camera from a 3-D surface, so that a narrow picture keeps its axis titles
const LEAST_PLOT_EM = 14;
const AROUND_A_MAP_EM = 11.5; // its axis and its colour bar
const SIDE_LEGEND_EM = 14;

/** The chart's figure, or null if it has none or only an outdated one. */
export const figureOf = (chart) => (!chart.classList.contains("stale") && widgetOf(chart)?.figure()) || null;

/** The server's answer about `chart` in one of its forms (noma_lab/web/exports.py). */
export async function prepareChart(chart, form, { light = true, signal, ...about } = {}) {
  const { data, layout } = figureOf(chart);
  const camera = layout.scene && $(".plot", chart)._fullLayout?.scene?._scene?.getCamera();
  const scene = camera && { scene: { ...layout.scene, camera } };
  const inTheme = () =>
    themed({ data, layout: { ...layout, paper_bgcolor: "var(--surface)", ...scene } }, chart);
  const page = pageOf(chart);
  const figure = light ? inLightTheme(chart, inTheme) : inTheme();
  return post(
    "export/chart",
    { form, figure, title: titleOf(holderOf(chart.id)), page, query: shownQuery(chart), ...about },
    { signal },
  );
}

/** A copy of part of a figure in which all type has one size. */
function inOneSize(value, size, key = "") {
  if (Array.isArray(value))
    return key === "data" || key === "annotations" ? value.map((item) => inOneSize(item, size)) : value;
  if (value === null || typeof value !== "object") return value;
  const copy = Object.fromEntries(
    Object.entries(value).map(([name, member]) => [name, inOneSize(member, size, name)]),
  );
  return key.endsWith("font") ? { ...copy, size, family: FAMILY } : copy;
}

function plotFigure(figure, { width, height }, size) {
  const { data, layout } = inOneSize(figure, size);
  const wrapTitle = (owner, room) => {
    if (owner?.title?.text)
      owner.title = {
        ...owner.title,
        text: wrap(owner.title.text, room, size).join("<br>"),
        font: { ...owner.title.font, size },
      };
  };
  for (const [name, axis] of Object.entries(layout).filter(([name]) => /^[xy]axis/.test(name)))
    wrapTitle(axis, name[0] === "x" ? width - 5 * size : height - 2 * size);
  for (const { colorbar } of data) wrapTitle(colorbar, height - 2 * size);
  // Plotly enlarges the labels of an axis in powers of ten by a quarter.
  for (const axis of [layout.xaxis, layout.yaxis])
    if (axis?.exponentformat === "power" && axis.type === "log") axis.tickfont = { size: size / 1.25 };
  if (layout.scene?.camera?.eye) for (const axis of "xyz") layout.scene.camera.eye[axis] *= STEP_BACK;
  if (layout.scene && width < 36 * size) layout.scene.zaxis.title = { text: "" }; // it would be cut, and the colour bar repeats it
  const margin = layout.scene
    ? { l: 0, r: 0, t: size, b: size }
    : { l: 3 * size, r: 1.2 * size, t: 0.8 * size, b: 3 * size };
  return { data, layout: { ...layout, margin, showlegend: false } };
}

/** Plotly's drawing of `figure`, as an SVG group placed in `box`. */
async function drawn(figure, { x, y, width, height }) {
  const url = await (await plotly()).toImage(figure, { format: "svg", width, height });
  const source = decodeURIComponent(url.slice(url.indexOf(",") + 1));
  const { childNodes } = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  return svg("g", { transform: `translate(${x},${y})` }, [...childNodes]);
}

/** The width that a map drawn to scale fills at this height; any other plot fills all of `width`. */
function filledWidth({ xaxis, yaxis }, width, height, size) {
  if (!(yaxis?.scaleanchor && yaxis.range && xaxis.range)) return Math.round(width);
  const [across, up] = [xaxis.range, yaxis.range].map(([low, high]) => Math.abs(high - low));
  return Math.round(Math.min(width, ((height - 4 * size) * across) / up + AROUND_A_MAP_EM * size));
}

/** The `plot` with its `legend` under it, and the `width` and `height` of both. */
function legendUnder(prepared, width, plotHeight, size) {
  const legend = {
    ...arrangeLegend(prepared, width, size),
    x: 0,
    y: plotHeight + Math.round(0.4 * size),
    width,
  };
  const plot = { width: filledWidth(prepared.figure.layout, width, plotHeight, size), height: plotHeight };
  return { plot, legend, width, height: legend.y + legend.height };
}

/** The same within a `width` and `height`. A low, wide space has the legend beside the plot. */
function fitted(prepared, width, height, size) {
  const { layout } = prepared.figure;
  const gap = Math.round(0.4 * size);
  const side = Math.round(SIDE_LEGEND_EM * size);
  const under = arrangeLegend(prepared, width, size);
  const beside = arrangeLegend(prepared, side, size);
  if (width > 1.6 * height && under.height > 2 * size && beside.height < height - 2 * size) {
    const plot = { width: filledWidth(layout, width - side - gap, height, size), height };
    const legend = { ...beside, x: plot.width + gap, y: gap, width: side };
    return { plot, legend, width: legend.x + side, height };
  }
  const plotHeight = Math.round(Math.max(height - under.height - gap, LEAST_PLOT_EM * size));
  const leastWidth = Math.round(Math.min(width, 24 * size));
  return legendUnder(
    prepared,
    Math.max(filledWidth(layout, width, plotHeight, size), leastWidth),
    plotHeight,
    size,
  );
}

/** Draw a prepared chart with type of `size`: within a `height`, or with a `plotHeight` to which the title and legend add. */
export async function chartPicture(prepared, { width, height, plotHeight, size, titleSize = 0, pad = 2 }) {
  const { layout } = prepared.figure;
  const title = titleSize ? wrap(prepared.title, width - 2 * pad, titleSize, true) : [];
  const top = titleSize ? pad + Math.ceil((title.length * LEADING + 0.3) * titleSize) : pad;

  const { plot, legend, ...inner } = plotHeight
    ? legendUnder(prepared, width - 2 * pad, plotHeight, size)
    : fitted(prepared, width - 2 * pad, height - top - pad, size);
  const whole = { width: inner.width + 2 * pad, height: top + inner.height + pad };
  const legendBox = { ...legend, x: pad + legend.x, y: top + legend.y };
  const text = (words, x, y, fontSize, bold) => {
    const style = { "font-size": fontSize, "font-weight": bold && "bold", fill: layout.font.color };
    return svg("text", { x: x.toFixed(1), y: (y + 0.35 * fontSize).toFixed(1), ...style }, words);
  };
  const element = svg(
    "svg",
    { ...whole, viewBox: `0 0 ${whole.width} ${whole.height}`, "font-family": FAMILY },
    svg("title", {}, prepared.title),
    svg("rect", { ...whole, fill: layout.paper_bgcolor }),
    await drawn(plotFigure(prepared.figure, plot, size), { ...plot, x: pad, y: top }),
    legend.samples.length > 0 && (await drawn(samplesFigure(legend, size), legendBox)),
    title.map((line, row) => text(line, pad, pad + (row + 0.5) * LEADING * titleSize, titleSize, true)),
    legend.texts.map(({ text: words, x, y, bold }) =>
      text(words, legendBox.x + x, legendBox.y + y, size, bold),
    ),
  );
  makeTextAbsolute(element);
  return { element, ...whole };
}
