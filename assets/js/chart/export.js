// A chart's Export menu. What makes the files is fetched when one is first asked for.
import { button, h } from "../dom.js";
import { reporting } from "../notices.js";

const FORMATS = {
  svg: "SVG",
  png: "PNG",
  "column.svg": "SVG for a journal column",
  py: "Matplotlib script",
  csv: "Data as CSV",
};

export function exportMenu(element, { chart: id, title }) {
  const save = async (format) =>
    (await import("../export/chart-files.js")).saveChart(document.getElementById(id), format);
  const buttons = Object.entries(FORMATS).map(([format, label]) =>
    button(label, () => reporting("export", () => save(format)), { "data-export": `${id}.${format}` }),
  );
  const summary = h("summary", { "aria-label": `Export: ${title}`, class: "quiet" }, "Export");
  element.append(h("details", { class: "menu" }, summary, h("div", {}, buttons)));
}
