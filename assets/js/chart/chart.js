// A Plotly chart fed by views: one figure, and a layer of traces that a slower view adds on top.
import { $, assign, prefersReducedMotion, h } from "../dom.js";
import { store } from "../store.js";
import { glide, land } from "./glide.js";
import { enablePicking } from "./picking.js";
import { plotly } from "./plotly.js";
import { quickened, slim, themed, widen } from "./style.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: "reset" };
const LEAST_PLOT_PX = 170;
const LANDING_MS = 1500;
const NARROW_PX = 440;
const presenterZoom = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 12;

const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
let firstDrawings = Promise.resolve();

/** A chart's first drawing is slow, so what is ready, the numbers above all, is painted before each. */
function inTurn(draw) {
  firstDrawings = firstDrawings.then(painted).then(plotly).then(draw).catch(reportError);
}

/** Resolves once every chart that has a figure is drawn. */
export const chartsDrawn = () => firstDrawings.then(painted).then(painted);

export function chart(element, { title }, signal) {
  const frame = h("div", { class: "sheet" }, h("canvas"));
  const plot = h("div", { class: "plot" });
  element.append(frame, plot);
  assign(element, { role: "img", "aria-label": title, "aria-describedby": `${element.id}-sentence` });
  let figure = null;
  let layer = [];
  let drawnTraces = 0;
  let queued = false;
  let frozen = false;
  let landing = null;

  /** The figure with its layer. A layer made for a flat map waits while the 3-D view is up, and the reverse. */
  const whole = () => ({
    layout: figure.layout,
    data: [
      ...figure.data.map((trace, i) => ({ ...trace, uid: `base${i}` })),
      ...layer
        .filter((trace) => trace.type.endsWith("3d") === "scene" in figure.layout)
        .map((trace, i) => ({ ...trace, uid: `layer${i}` })),
    ],
  });

  function draw() {
    queued = false;
    clearTimeout(landing);
    if (!figure || !element.clientWidth) return;
    const { data, layout } = themed(whole(), element, store.values.present ? presenterZoom() : 1);
    if (element.clientWidth < NARROW_PX)
      data.filter((trace) => trace.colorbar).forEach(({ colorbar }) => slim(colorbar));
    const before = plot._fullLayout;
    Object.assign(layout, { width: element.clientWidth, height: element.clientHeight });
    if (layout.yaxis.type === "log" && !layout.meta?.fixed) widen(layout.yaxis, layer);
    layout.uirevision = JSON.stringify([
      layout.xaxis,
      layout.yaxis.title,
      layout.meta?.fixed && layout.yaxis.range,
    ]);
    frozen =
      store.pointerDown &&
      before?.yaxis?.title.text === layout.yaxis.title?.text &&
      !(layout.meta && "sets" in layout.meta);
    if (frozen && before?.yaxis)
      layout.yaxis = { ...plot.layout.yaxis, range: [...before.yaxis.range], autorange: false };
    if (layout.scene && before?.scene?._scene) layout.scene.camera = before.scene._scene.getCamera();
    land(plot, frame);
    Plotly.react(plot, quickened(data), layout, CONFIG).then(keepRoom);
    if (!before) enablePicking(element, plot);
    drawnTraces = figure.data.length;
    element.classList.remove("layer-retired");
    element.classList.toggle("pickable", Boolean(layout.meta?.sets));
    assign(element, { tabindex: layout.meta?.sets ? 0 : null });
    element.dispatchEvent(new Event("painted"));
  }

  /** A legend of many rows must not come out of the plot, so the chart grows instead. */
  function keepRoom() {
    const margins = plot._fullLayout?._size;
    const least =
      margins &&
      Math.ceil(margins.t + margins.b) +
        Math.max(LEAST_PLOT_PX + 1, Math.min(0.6 * margins.w, 220) * (margins.t > 60));
    if (least > element.clientHeight) element.style.minHeight = `${least}px`;
  }

  function redraw() {
    if (!figure) return;
    if (!queued) plot._fullLayout ? requestAnimationFrame(draw) : inTurn(draw);
    queued = true;
  }

  const sizes = new ResizeObserver(redraw);
  sizes.observe(element);
  addEventListener("restyle", redraw, { signal });
  store.watch(() => frozen && !store.pointerDown && redraw(), signal);
  signal.addEventListener("abort", () => (sizes.disconnect(), (figure = null), window.Plotly?.purge(plot)));

  return {
    figure: () => figure && whole(),
    chart(next) {
      figure = next;
      if (store.dragging && drawnTraces === next.data.length && glide(plot, frame, next.data)) {
        // The answer at rest brings the next redraw, unless it fails.
        frozen = false;
        clearTimeout(landing);
        landing = setTimeout(redraw, LANDING_MS);
        element.dispatchEvent(new Event("painted"));
      } else redraw();
    },
    layer(traces) {
      if (traces.length || layer.length) redraw();
      layer = traces;
    },
    retireLayer() {
      layer = [];
      element.classList.add("layer-retired");
    },
    /** The horizontal place of `x`, and the top and height of the plotting area, in pixels. */
    place(x) {
      const { xaxis, yaxis } = plot._fullLayout ?? {};
      return xaxis && { left: xaxis._offset + xaxis.d2p(x), top: yaxis._offset, height: yaxis._length };
    },
    /** Draw the trace that is a path again from its start. */
    replay() {
      const path = $(`.tracebase${figure?.data.findIndex((trace) => trace.meta?.draws)} .js-line`, plot);
      const length = path?.getTotalLength();
      const dashes = [0, length].map((drawn) => ({ strokeDasharray: `${drawn} ${length}` }));
      if (path && !prefersReducedMotion()) path.animate(dashes, { duration: 2500, easing: "ease-out" });
    },
  };
}
