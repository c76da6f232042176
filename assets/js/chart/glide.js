// Moves what Plotly has already drawn, while the hand moves. A Plotly redraw takes a whole frame for
// each chart; rewriting a few paths and a small canvas takes well under a millisecond.
import { $$, assign, clamp, h, setText } from "../dom.js";

const FAR_PX = 5000;
const palettes = new Map();
/** The paths of each trace, found once between Plotly's redraws. */
const drawn = new WeakMap();

const colorbarLabels = (plot) => $$(".colorbar .cbaxis > g > text", plot);
const isSheet = (trace) => trace.type === "contour" || trace.zsmooth === "best";
const pixel = (axis, value) =>
  Math.round(
    10 * clamp(axis.l2p(axis.type === "log" ? Math.log10(Math.max(value, 1e-300)) : value), -FAR_PX, FAR_PX),
  ) / 10;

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
function paintSheet(plot, frame, trace) {
  const [rows, columns] = [trace.z.length, trace.z[0].length];
  const image = new ImageData(columns, rows);
  const [pixels, colors] = [new Uint32Array(image.data.buffer), palette(trace.colorscale)];
  trace.z.forEach((row, j) =>
    row.forEach((z, i) => (pixels[(rows - 1 - j) * columns + i] = colors[Math.round(255 * z)])),
  );
  const canvas = frame.firstChild;
  if (!frame.parentNode.classList.contains("gliding")) raiseSheet(plot, frame, columns, rows);
  canvas.getContext("2d", { alpha: false }).putImageData(image, 0, 0);
  colorbarLabels(plot).forEach((label, i) => setText(label, trace.colorbar.ticktext[i]));
}

function raiseSheet(plot, frame, columns, rows) {
  const { xaxis, yaxis } = plot._fullLayout;
  const canvas = Object.assign(frame.firstChild, { width: columns, height: rows });
  // The outer values lie on the axes' ends, so half of each outer pixel is cropped.
  const [width, height] = [xaxis._length / (columns - 1), yaxis._length / (rows - 1)];
  frame.style.cssText = `left:${xaxis._offset}px;top:${yaxis._offset}px;width:${xaxis._length}px;height:${yaxis._length}px`;
  canvas.style.cssText = `margin:${-height / 2}px ${-width / 2}px;width:${width * columns}px;height:${height * rows}px`;
  frame.parentNode.classList.add("gliding");
}

/** Show `traces` in place of the plot's first ones. Returns false, having done nothing, if it cannot. */
export function glide(plot, frame, traces) {
  const { xaxis, yaxis } = plot._fullLayout;
  const moves = traces.map((trace, index) => {
    const before = plot.data[index];
    if (before?.name !== trace.name || before.type !== trace.type) return null;
    if (isSheet(trace))
      return () =>
        trace.z.every((row, j) => row.every((z, i) => z === before.z[j]?.[i])) ||
        paintSheet(plot, frame, trace);
    const at =
      trace.type === "scatter" &&
      xaxis.type !== "category" &&
      trace.x.map((x, i) => `${pixel(xaxis, x)},${pixel(yaxis, trace.y[i])}`);
    const paths =
      drawn.get(before) ??
      drawn.set(before, $$(`.scatterlayer .trace${before.uid} :is(.js-line, .point)`, plot)).get(before);
    if (!at || !paths.length) return null;
    if (trace.mode === "lines")
      return () => paths.forEach((path, i) => assign(path, { d: i ? "" : `M${at.join("L")}` }));
    return at.length === 1 && trace.mode === "markers"
      ? () => assign(paths[0], { transform: `translate(${at[0]})` })
      : null;
  });
  if (moves.includes(null)) return false;
  moves.forEach((move) => move());
  traces.forEach(({ x, y, z }, index) => Object.assign(plot.data[index], { x, y }, z && { z }));
  return true;
}

/** Hand the picture back to Plotly, before it redraws. */
export function land(plot, frame) {
  if (!frame.parentNode.classList.contains("gliding")) return;
  frame.parentNode.classList.remove("gliding");
  colorbarLabels(plot).forEach((label) => (label.textContent = label.dataset.unformatted));
}
