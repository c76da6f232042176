// The legend under an exported chart. Plotly's own can cover the plot or be cut short, so this one is laid out
// here, and Plotly only draws its samples.
import { LEADING, widthOf, wrap } from "./type.js";

const SAMPLE_EM = 2.6;
const GAP_EM = 1.1;
const ROW_EM = 1.42;

/** Where each heading and key goes: on one line if they fit, or else in columns that a long key may span. */
export function arrangeLegend({ headings, keys, note }, width, size) {
  const indent = (SAMPLE_EM + 0.45) * size;
  const lines = headings.flatMap((heading) => wrap(heading, width, size, true));
  const texts = lines.map((text, row) => ({ text, x: 0, y: (row + 0.5) * ROW_EM * size, bold: true }));
  const needs = keys.map((key) => indent + widthOf(key.name, size) + GAP_EM * size);
  const room = width + GAP_EM * size;
  const oneLine = needs.reduce((sum, need) => sum + need, 0) <= room;
  const shortNeeds = needs.filter((need) => need <= Math.min(room / 2, 18 * size));
  const column = room / Math.floor(room / Math.max(indent, ...shortNeeds));
  const samples = [];
  let x = 0;
  let top = lines.length * ROW_EM * size;
  let rowHeight = 0;
  keys.forEach((key, index) => {
    if (x && x + needs[index] > room + 0.5) {
      top += rowHeight;
      x = 0;
      rowHeight = 0;
    }
    const y = top + (ROW_EM * size) / 2;
    const label = wrap(key.name, width - x - indent + 1, size);
    samples.push({ key, x, y });
    texts.push(...label.map((text, row) => ({ text, x: x + indent, y: y + row * LEADING * size })));
    rowHeight = Math.max(rowHeight, (ROW_EM + LEADING * (label.length - 1)) * size);
    x += oneLine ? needs[index] : Math.ceil(needs[index] / column - 1e-6) * column;
  });
  const notes = note ? wrap(note, width, size) : [];
  texts.push(
    ...notes.map((text, row) => ({ text, x: 0, y: top + rowHeight + (row + 0.7) * LEADING * size })),
  );
  const noteHeight = note ? (notes.length + 0.3) * LEADING * size : 0;
  return { samples, texts, height: Math.ceil(top + rowHeight + noteHeight) };
}

function sampleTraces({ key, x, y }, size) {
  const length = SAMPLE_EM * size;
  const half = 0.42 * size;
  const at = { x: [x + length / 2], y: [y] };
  const patch = (look) => ({
    ...look,
    ...at,
    type: "bar",
    width: 0.7 * length,
    base: y - half,
    y: [2 * half],
  });
  if (key.type === "bar") return [patch(key)];
  const marker = key.marker && {
    color: key.line?.color,
    ...key.marker,
    size: Math.min(key.marker.size ?? 6, 1.05 * size),
    maxdisplayed: 0,
  };
  const bars = key.error_y && { error_y: { ...key.error_y, array: [0.6 * size], arrayminus: [0.6 * size] } };
  return [
    key.fillcolor && patch({ marker: { color: key.fillcolor }, opacity: key.opacity }),
    key.mode.includes("lines") && { ...key, mode: "lines", fill: "none", x: [x, x + length], y: [y, y] },
    key.mode.includes("markers") && { ...key, ...at, ...bars, mode: "markers", fill: "none", marker },
  ].filter(Boolean);
}

/** A Plotly figure of the samples alone, whose units are pixels. */
export function samplesFigure({ samples, width, height }, size) {
  const clear = "rgba(0,0,0,0)";
  return {
    data: samples.flatMap((sample) => sampleTraces(sample, size)),
    layout: {
      xaxis: { visible: false, range: [0, width] },
      yaxis: { visible: false, range: [height, 0] },
      margin: { l: 0, r: 0, t: 0, b: 0 },
      showlegend: false,
      barmode: "overlay",
      paper_bgcolor: clear,
      plot_bgcolor: clear,
    },
  };
}
