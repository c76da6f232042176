// Saving a chart as SVG, PNG or CSV.
import { $, button, download, h } from "../dom.js";
import { reporting } from "../notices.js";
import { currentCaption } from "../snapshots.js";
import { widgetOf } from "../widgets.js";
import { themed } from "./style.js";

/** The figure as a data URL, in the theme of `element`. */
export function toImage(figure, element, format, title) {
  const layout = { ...figure.layout, paper_bgcolor: "var(--surface)", font: { ...figure.layout.font, size: 14 } };
  layout.showlegend = true; // on a page, a sentence or a table may stand in for the legend
  if (title) Object.assign(layout, { title: { text: title, x: 0.02, y: 0.98 }, margin: { t: 110, r: 20, b: 60 } });
  const size = { width: 900, height: title ? 560 : 420, scale: format === "png" ? 2 : 1 };
  return Plotly.toImage(themed({ data: figure.data, layout }, element), { format, ...size });
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
function cell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function rowsOf(trace) {
  const { name, x, y, z, error_y: bars } = trace;
  if (Array.isArray(z?.[0])) return (trace.customdata ?? z).flatMap((row, j) => row.map((v, i) => [name, x[i], y[j], v, "", ""]));
  const interval = (i) => (bars ? [y[i] - bars.arrayminus[i], y[i] + bars.array[i]] : ["", ""]);
  // A point of the trade-off front carries its split, which goes into its name.
  const named = (i) => (trace.meta?.applies ? `${name} (θ₁ = ${trace.customdata[i].join(", θ₂ = ")})` : name);
  return x.map((_, i) => [named(i), x[i], y[i], trace.meta?.applies ? "" : (z ?? trace.customdata)?.[i], ...interval(i)]);
}

function toCsv({ data, layout }) {
  const axes = layout.scene ?? layout;
  const header = ["series", axes.xaxis.title.text, axes.yaxis.title.text, "value", "low", "high"];
  const rows = [header, ...data.filter((trace) => !trace.meta?.guide).flatMap(rowsOf)];
  if (currentCaption()) rows.forEach((row, i) => row.push(["caption", currentCaption()][i]));
  // The byte-order mark makes spreadsheets read the Greek letters.
  return `\ufeff${rows.map((row) => row.map(cell).join(",")).join("\r\n")}\r\n`;
}

export function exportMenu(element, { chart: id, title }) {
  const save = (format) => async () => {
    const chart = document.getElementById(id);
    const figure = widgetOf(chart).figure();
    if (!figure) throw new Error("This chart has nothing to export yet.");
    if (format === "csv") return download(`${id}.csv`, toCsv(figure), "text/csv");
    const camera = $(".plot", chart)._fullLayout?.scene?._scene.getCamera();
    if (camera) figure.layout = { ...figure.layout, scene: { ...figure.layout.scene, camera } };
    const data = (await toImage(figure, chart, format, title.replace(/: (click|drag).*/, ""))).replace(/^[^,]*,/, "");
    const content = format === "svg" ? decodeURIComponent(data) : Uint8Array.from(atob(data), (c) => c.charCodeAt(0));
    download(`${id}.${format}`, content, format === "svg" ? "image/svg+xml" : "image/png");
  };
  const buttons = ["svg", "png", "csv"].map((format) =>
    button(format.toUpperCase(), () => reporting("export", save(format)), { "data-export": `${id}.${format}` }),
  );
  const summary = h("summary", { "aria-label": `Export: ${title}`, class: "quiet" }, "Export");
  element.append(h("details", { class: "menu" }, summary, h("div", {}, buttons)));
}
