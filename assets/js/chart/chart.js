// A Plotly chart fed by views: one figure, and a layer of traces that a slower view adds on top.
import { $, assign, prefersReducedMotion, h } from "../dom.js";
import { store } from "../store.js";

import { withLegendKeys } from "./legend-keys.js";
import { enablePicking } from "./picking.js";
import { plotly } from "./plotly.js";
import { endQuickUpdates, quickUpdate } from "./quick-update.js";
import { withFastHeatmaps, slimColorbar, themed, widenForMarkers } from "./style.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: "reset" };
const LEAST_PLOT_PX = 170;
const FULL_REDRAW_MS = 1500;
const NARROW_PX = 440;
const presenterZoom = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 12;

const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
let firstDrawings = Promise.resolve();

/** A chart's first drawing is slow, so what is ready, the numbers above all, is painted before each. */
function queueFirstDrawing(draw) {
  firstDrawings = firstDrawings.then(painted).then(plotly).then(draw).catch(reportError);
}

/** Resolves once every chart that has a figure is drawn. */
export const chartsDrawn = () => firstDrawings.then(painted).then(painted);

export function chart(element, { title, leastPlotPx = LEAST_PLOT_PX }, signal) {
  const frame = h("div", { class: "heatmap" }, h("canvas"));
  const plot = h("div", { class: "plot" });
  element.append(frame, plot);
  assign(element, { role: "img", "aria-label": title, "aria-describedby": `${element.id}-sentence` });
  let figure = null;
  let layer = [];
  let drawnTraces = 0;
  let queued = false;
  let axisHeld = false;
  let fullRedrawTimer = null;

  /** The figure with its layer. A layer made for a flat map waits while the 3-D one is shown, and the reverse. */
  const withLayer = () => ({
    layout: figure.layout,
    data: [
      ...figure.data.map((trace, i) => ({ ...trace, uid: `base${i}` })),
      ...layer
        .filter((trace) => trace.type.endsWith("3d") === Boolean(figure.layout.scene))
        .map((trace, i) => ({ ...trace, uid: `layer${i}` })),
    ],
  });

  function draw() {
    queued = false;
    clearTimeout(fullRedrawTimer);
    if (!figure || !element.clientWidth) return;
    const zoom = store.values.present ? presenterZoom() : 1;
    const { data, layout } = themed(withLegendKeys(withLayer()), element, zoom);
    if (element.clientWidth < NARROW_PX) {
      data.filter((trace) => trace.colorbar).forEach(({ colorbar }) => slimColorbar(colorbar));
      // Plotly cuts a long legend title off, so each of its sentences gets a line.
      const legendTitle = layout.legend?.title;
      if (legendTitle?.text) legendTitle.text = legendTitle.text.replaceAll(". ", ".<br>");
    }
    const before = plot._fullLayout;
    Object.assign(layout, { width: element.clientWidth, height: element.clientHeight });
    if (layout.yaxis.type === "log" && !layout.meta?.fixed) widenForMarkers(layout.yaxis, layer);
    layout.uirevision = JSON.stringify([
      layout.xaxis,
      layout.yaxis.title,
      layout.meta?.fixed && layout.yaxis.range,
    ]);
    // The vertical axis holds still during a drag, except on a map, whose axes do not follow the results.
    axisHeld =
      store.pointerDown &&
      before?.yaxis?.title.text === layout.yaxis.title?.text &&
      !(layout.meta && "sets" in layout.meta);
    if (axisHeld && before?.yaxis)
      layout.yaxis = { ...plot.layout.yaxis, range: [...before.yaxis.range], autorange: false };
    if (layout.scene && before?.scene?._scene) layout.scene.camera = before.scene._scene.getCamera();
    endQuickUpdates(plot, frame);
    Plotly.react(plot, withFastHeatmaps(data), layout, CONFIG).then(growForLegend);
    if (!before) enablePicking(element, plot);
    drawnTraces = figure.data.length;
    element.classList.remove("layer-retired");
    element.classList.toggle("pickable", Boolean(layout.meta?.sets));
    assign(element, { tabindex: layout.meta?.sets ? 0 : null });
    const sentence = document.getElementById(`${element.id}-sentence`);
    if (sentence) assign(sentence, { "data-hint": layout.meta?.hint || null });
    element.dispatchEvent(new Event("painted"));
  }

  /** A legend of many rows must not come out of the plot, so the chart grows instead. */
  function growForLegend() {
    const margins = plot._fullLayout?._size;
    if (!margins) return;
    const hasTallLegend = margins.t > 60;
    const plotHeight = Math.max(leastPlotPx + 1, hasTallLegend ? Math.min(0.6 * margins.w, 220) : 0);
    const least = Math.ceil(margins.t + margins.b) + plotHeight;
    if (least > element.clientHeight) element.style.minHeight = `${least}px`;
  }

  function redraw() {
    if (!figure || queued) return;
    queued = true;
    if (plot._fullLayout) requestAnimationFrame(draw);
    else queueFirstDrawing(draw);
  }

  const sizes = new ResizeObserver(redraw);
  sizes.observe(element);
  addEventListener("restyle", redraw, { signal });
  store.watch(() => {
    if (axisHeld && !store.pointerDown) redraw();
  }, signal);
  signal.addEventListener("abort", () => {
    sizes.disconnect();
    figure = null;
    window.Plotly?.purge(plot);
  });

  return {
    figure: () => figure && withLayer(),
    chart(next) {
      figure = next;
      if (store.dragging && drawnTraces === next.data.length && quickUpdate(plot, frame, next.data)) {
        // The answer after the drag brings a full redraw. The timer is for the case that it never comes.
        axisHeld = false;
        clearTimeout(fullRedrawTimer);
        fullRedrawTimer = setTimeout(redraw, FULL_REDRAW_MS);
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
