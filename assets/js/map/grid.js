// The metre grid under a map, with its coordinates and its scale bar.
import { assign, svg } from "../dom.js";
import { roundStep } from "./camera.js";

const LEAST_CELL_PX = 52;

const label = (text, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, text);
const coordinate = (metres) => String(Number(metres.toPrecision(8))).replace("-", "−");

/** The coordinates along the foot and the left side of a flat map. */
function coordinates(camera, easts, norths) {
  const labels = [];
  for (const east of easts) {
    const [x] = camera.project([east, 0, 0]);
    if (x > 40 && x < camera.width - 16) labels.push(label(coordinate(east), x, camera.height - 5, "middle"));
  }
  for (const north of norths) {
    const [, y] = camera.project([0, north, 0]);
    if (y > 14 && y < camera.height - 24) labels.push(label(coordinate(north), 5, y + 4, "start"));
  }
  return labels;
}

/** Draw the grid that `camera` sees into `group`. Returns the scale bar's length in pixels. */
export function drawGrid(group, camera) {
  const { target, scale, width, height, is3d } = camera;
  const step = roundStep(LEAST_CELL_PX / scale);
  const cellPx = step * scale;
  const cellsEachWay = Math.ceil(Math.hypot(width, height) / cellPx / (is3d ? 1 : 2));
  const around = (metres) =>
    Array.from(
      { length: 2 * cellsEachWay + 1 },
      (_, k) => (Math.round(metres / step) + k - cellsEachWay) * step,
    );
  const easts = around(target[0]);
  const norths = around(target[1]);
  const line = (from, to) => camera.path([from, to]);
  const lines = [
    ...easts.map((x) => line([x, norths[0], 0], [x, norths.at(-1), 0])),
    ...norths.map((y) => line([easts[0], y, 0], [easts.at(-1), y, 0])),
  ];
  const scaleBar = svg(
    "g",
    { transform: `translate(${width - 14 - cellPx},${height - 28})` },
    svg("path", { class: "ruler", d: `M0-5V0H${cellPx}v-5` }),
    assign(label(`${coordinate(step)} m`, cellPx / 2, -6, "middle"), { class: "ruler-text" }),
  );
  const labels = is3d ? [] : coordinates(camera, easts, norths);
  group.replaceChildren(svg("path", { d: lines.join("") }), ...labels, scaleBar);
  return cellPx;
}
