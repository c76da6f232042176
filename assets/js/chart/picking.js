// Setting keys from a chart: a click, drag or arrow key on a map, or a click on a point of a curve.
import { ARROWS, clamp, trackPointer } from "../dom.js";
import { store } from "../store.js";

export function enablePicking(element, plot) {
  const keys = () => plot.layout?.meta?.sets;
  const axes = () => [plot._fullLayout.xaxis, plot._fullLayout.yaxis];

  /** Put the marker at `point`, rounded to about a thousandth of each axis. */
  const pick = (point) => {
    const values = axes().map(({ range: [low, high] }, i) => {
      const digits = clamp(3 - Math.floor(Math.log10(high - low)), 0, 10);
      return [keys()[i], Number(clamp(point[i], low, high).toFixed(digits))];
    });
    store.drag(Object.fromEntries(values));
  };
  const offsets = (event) => {
    const box = plot.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top].map((px, i) => px - axes()[i]._offset);
  };
  const pickAt = (event) => pick(offsets(event).map((px, i) => axes()[i].p2d(px)));

  element.addEventListener("pointerdown", (event) => {
    if (!keys() || event.button || offsets(event).some((px, i) => px < -6 || px > axes()[i]._length + 6))
      return;
    event.preventDefault(); // keeps Plotly's own drag handling out of it
    element.focus({ preventScroll: true });
    Plotly.Fx.unhover(plot);
    pickAt(event);
    trackPointer(element, event, pickAt, store.release);
  });
  element.addEventListener("keydown", (event) => {
    if (!keys() || !ARROWS[event.key]) return;
    event.preventDefault();
    const marker = plot.data.findLast((trace) => trace.meta?.movable);
    const step = (axis) => (axis.range[1] - axis.range[0]) * (event.shiftKey ? 0.1 : 0.01);
    const markerAt = [marker.x[0], marker.y[0]];
    const start = keys().map((key, i) => store.values[key] ?? markerAt[i]);
    pick(axes().map((axis, i) => start[i] + ARROWS[event.key][i] * step(axis)));
  });
  element.addEventListener("keyup", store.release);

  plot.on("plotly_click", ({ points: [point] }) => {
    const applied = point.data.meta?.applies;
    if (applied && !element.classList.contains("stale")) {
      store.set(Object.fromEntries(applied.map((key, i) => [key, point.customdata[i]])));
    }
  });
}
