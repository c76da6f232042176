// A chart as a picture that stands alone: title, plot and legend.
import { post, ROOT } from "../api.js";
import { plotly } from "../chart/plotly.js";
import { themed } from "../chart/style.js";
import { $, svg } from "../dom.js";
import { currentPage } from "../navigation.js";
import { holderOf, ownScenarios, shownQuery, titleOf } from "../parts.js";
import { widgetOf } from "../widgets.js";
import { arrange, samplesFigure } from "./legend.js";
import { inLightTheme } from "./picture.js";
import { FAMILY, LEADING, wrap } from "./type.js";

const STEP_BACK = 1.18; // from a 3-D surface, so that a narrow picture keeps its axis titles
const LEAST_PLOT_EM = 14;
const AROUND_A_MAP_EM = 11.5; // its axis and its colour bar
const SIDE_LEGEND_EM = 14;

/** The chart's figure, or null if it has none or only an outdated one. */
export const figureOf = (chart) => (!chart.classList.contains("stale") && widgetOf(chart)?.figure()) || null;

/** The server's answer about `chart` in one of its forms (noma_lab/web/exports.py). */
export async function prepared(chart, form, { light = true, signal, ...about } = {}) {
  const { data, layout } = figureOf(chart);
  const camera = layout.scene && $(".plot", chart)._fullLayout?.scene?._scene?.getCamera();
  const inTheme = () =>
    themed(
      {
        data,
        layout: {
          ...layout,
          paper_bgcolor: "var(--surface)",
          ...(camera && { scene: { ...layout.scene, camera } }),
        },
      },
      chart,
    );
  const page = ownScenarios(chart)[0]?.pathname.slice(ROOT.pathname.length) ?? currentPage();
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

function plotFigure(figure, width, height, size) {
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

async function drawn(figure, width, height, [x, y]) {
  const url = await (await plotly()).toImage(figure, { format: "svg", width, height });
  // Exponents stay legible in small type.
  const source = decodeURIComponent(url.slice(url.indexOf(",") + 1)).replaceAll(
    "font-size:70%",
    "font-size:88%",
  );
  const { childNodes } = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  return svg("g", { transform: `translate(${x},${y})` }, [...childNodes]);
}

/** The width that a map drawn to scale fills at this height; any other plot fills all of `width`. */
function filledWidth({ xaxis, yaxis }, width, height, size) {
  if (!(yaxis?.scaleanchor && yaxis.range && xaxis.range)) return width;
  const [across, up] = [xaxis.range, yaxis.range].map(([low, high]) => Math.abs(high - low));
  return Math.min(width, ((height - 4 * size) * across) / up + AROUND_A_MAP_EM * size);
}

/** The boxes of the plot and legend in a `width` and `height`. A low, wide space has the legend beside the plot. */
function shared(sheet, width, height, size) {
  const [gap, side] = [Math.round(0.4 * size), Math.round(SIDE_LEGEND_EM * size)];
  const [under, beside] = [arrange(sheet, width, size), arrange(sheet, side, size)];
  if (width > 1.6 * height && under.height > 2 * size && beside.height < height - 2 * size) {
    const plot = [Math.round(filledWidth(sheet.figure.layout, width - side - gap, height, size)), height];
    return { plot, legend: beside, key: [plot[0] + gap, gap, side], size: [plot[0] + gap + side, height] };
  }
  const tall = Math.round(Math.max(height - under.height - gap, LEAST_PLOT_EM * size));
  return stacked(
    sheet,
    Math.round(Math.max(filledWidth(sheet.figure.layout, width, tall, size), Math.min(width, 24 * size))),
    tall,
    size,
  );
}

function stacked(sheet, width, plotHeight, size) {
  const [legend, foot] = [arrange(sheet, width, size), plotHeight + Math.round(0.4 * size)];
  return {
    plot: [Math.round(filledWidth(sheet.figure.layout, width, plotHeight, size)), plotHeight],
    legend,
    key: [0, foot, width],
    size: [width, foot + legend.height],
  };
}

/** Draw a prepared chart with type of `size`: within a `height`, or with a `plotHeight` to which the title and legend add. */
export async function chartPicture(sheet, { width, height, plotHeight, size, titleSize = 0, pad = 2 }) {
  const { layout } = sheet.figure;
  const title = titleSize ? wrap(sheet.title, width - 2 * pad, titleSize, true) : [];
  const top = pad + Math.ceil(title.length && (title.length * LEADING + 0.3) * titleSize);
  if (!titleSize) sheet = { ...sheet, note: "" }; // among a card's own sentences, it would be said twice
  const boxes = plotHeight
    ? stacked(sheet, width - 2 * pad, plotHeight, size)
    : shared(sheet, width - 2 * pad, height - top - pad, size);
  const {
    plot,
    legend,
    key: [left, foot, keyWidth],
  } = boxes;
  const whole = { width: boxes.size[0] + 2 * pad, height: top + boxes.size[1] + pad };
  const text = (words, x, y, fontSize, bold) =>
    svg(
      "text",
      {
        x: x.toFixed(1),
        y: (y + 0.35 * fontSize).toFixed(1),
        "font-size": fontSize,
        "font-weight": bold && "bold",
        fill: layout.font.color,
      },
      words,
    );
  const element = svg(
    "svg",
    { ...whole, viewBox: `0 0 ${whole.width} ${whole.height}`, "font-family": FAMILY },
    svg("title", {}, sheet.title),
    svg("rect", { ...whole, fill: layout.paper_bgcolor }),
    await drawn(plotFigure(sheet.figure, ...plot, size), ...plot, [pad, top]),
    legend.samples.length > 0 &&
      (await drawn(samplesFigure(legend, keyWidth, size), keyWidth, legend.height, [pad + left, top + foot])),
    title.map((line, row) => text(line, pad, pad + (row + 0.5) * LEADING * titleSize, titleSize, true)),
    legend.texts.map(({ text: words, x, y, bold }) =>
      text(words, pad + left + x, top + foot + y, size, bold),
    ),
  );
  return { element, ...whole };
}
