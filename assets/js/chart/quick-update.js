// Updates what Plotly has already drawn, during a drag. A Plotly redraw takes a whole frame for
// each chart; rewriting a few paths and a small canvas takes well under a millisecond.
import { $$, assign, clamp, h, setText } from "../dom.js";

const FAR_PX = 5000;
const palettes = new Map();
/** The paths of each trace, found once between Plotly's redraws. */
const pathsByTrace = new WeakMap();

const colorbarLabels = (plot) => $$(".colorbar .cbaxis > g > text", plot);
const isHeatmap = (trace) => trace.type === "contour" || trace.zsmooth === "best";
/** Where `value` lies on `axis`, to a tenth of a pixel. */
function pixel(axis, value) {
  const linear = axis.type === "log" ? Math.log10(Math.max(value, 1e-300)) : value;
  return Math.round(10 * clamp(axis.l2p(linear), -FAR_PX, FAR_PX)) / 10;
}

/** 256 packed pixels along a colour scale. */
function palette(scale) {
  const key = String(scale);
  if (!palettes.has(key)) {
    const context = h("canvas", { width: 256, height: 1 }).getContext("2d");
    context.fillStyle = context.createLinearGradient(0, 0, 256, 0);
    for (const [stop, color] of scale) context.fillStyle.addColorStop(stop, color);
    context.fillRect(0, 0, 256, 1);
    palettes.set(key, new Uint32Array(context.getImageData(0, 0, 256, 1).data.buffer));
  }
  return palettes.get(key);
}

/** Paint a heatmap on the canvas under the plot, one pixel a value; the browser scales it smoothly. */
function paintHeatmap(plot, frame, trace) {
  const rows = trace.z.length;
  const columns = trace.z[0].length;
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  const colors = palette(trace.colorscale);
  trace.z.forEach((row, j) =>
    row.forEach((z, i) => (pixels[(rows - 1 - j) * columns + i] = colors[Math.round(255 * z)])),
  );
  const canvas = frame.firstChild;
  if (!frame.parentNode.classList.contains("quick-updating")) showCanvas(plot, frame, columns, rows);
  canvas.getContext("2d", { alpha: false }).putImageData(image, 0, 0);
  colorbarLabels(plot).forEach((label, i) => setText(label, trace.colorbar.ticktext[i]));
}

function showCanvas(plot, frame, columns, rows) {
  const { xaxis, yaxis } = plot._fullLayout;
  const canvas = Object.assign(frame.firstChild, { width: columns, height: rows });
  // The outer values lie on the axes' ends, so half of each outer pixel is cropped.
  const width = xaxis._length / (columns - 1);
  const height = yaxis._length / (rows - 1);
  frame.style.cssText = `left:${xaxis._offset}px;top:${yaxis._offset}px;width:${xaxis._length}px;height:${yaxis._length}px`;
  canvas.style.cssText = `margin:${-height / 2}px ${-width / 2}px;width:${width * columns}px;height:${height * rows}px`;
  frame.parentNode.classList.add("quick-updating");
}

function pathsOf(plot, trace) {
  if (!pathsByTrace.has(trace)) {
    pathsByTrace.set(
      trace,
      $$(`.scatterlayer .trace${trace.uid} :is(.js-line, .point, .js-fill, .textpoint text)`, plot),
    );
  }
  return pathsByTrace.get(trace);
}

/** A function that shows `trace` in place of the drawn trace `before`, or null if only Plotly can. */
function updateFor(plot, frame, trace, before) {
  const { xaxis, yaxis } = plot._fullLayout;
  if (before?.name !== trace.name || before?.type !== trace.type) return null;
  if (isHeatmap(trace)) {
    const unchanged = trace.z.every((row, j) => row.every((z, i) => z === before.z[j]?.[i]));
    return unchanged ? () => {} : () => paintHeatmap(plot, frame, trace);
  }
  const paths = pathsOf(plot, before);
  if (trace.type !== "scatter" || xaxis.type === "category" || !paths.length) return null;
  const points = trace.x.map((x, i) => `${pixel(xaxis, x)},${pixel(yaxis, trace.y[i])}`);
  if (trace.fill && trace.fill !== "toself") return null;
  if (trace.mode === "lines") {
    // Plotly may have split the line into several paths. The first now draws all of it, and so does its fill.
    const firstLine = paths.find((path) => path.matches(".js-line"));
    const isDrawn = (path) => path === firstLine || path.matches(".js-fill");
    return () => paths.forEach((path) => assign(path, { d: isDrawn(path) ? `M${points.join("L")}` : "" }));
  }
  if (!trace.mode.startsWith("markers") || points.length !== 1) return null;
  const [marker, label] = paths;
  const [x, y] = points[0].split(",");
  return () => {
    assign(marker, { transform: `translate(${x},${y})` });
    if (label) assign(label, { x, y });
  };
}

/** Show `traces` in place of the plot's first ones. Returns false, having done nothing, if it cannot. */
export function quickUpdate(plot, frame, traces) {
  const updates = traces.map((trace, index) => updateFor(plot, frame, trace, plot.data[index]));
  if (updates.includes(null)) return false;
  for (const update of updates) update();
  traces.forEach(({ x, y, z }, index) => Object.assign(plot.data[index], { x, y }, z && { z }));
  return true;
}

/** Hide the canvas and restore the colour bar's labels, before Plotly redraws. */
export function endQuickUpdates(plot, frame) {
  if (!frame.parentNode.classList.contains("quick-updating")) return;
  frame.parentNode.classList.remove("quick-updating");
  colorbarLabels(plot).forEach((label) => (label.textContent = label.dataset.unformatted));
}
