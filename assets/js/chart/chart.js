// A Plotly chart fed by views: one figure, and a layer of traces that a slower view adds on top.
import { $, assign, calm, h } from "../dom.js";
import { store } from "../store.js";
import { glide, land } from "./glide.js";
import { enablePicking } from "./picking.js";
import { plotly } from "./plotly.js";
import { themed } from "./style.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: "reset" };
const presenterZoom = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 12;

export function chart(element, { title }, signal) {
  const frame = h("div", { class: "sheet" }, h("canvas"));
  const plot = h("div", { class: "plot" });
  element.append(frame, plot);
  assign(element, { role: "img", "aria-label": title, "aria-describedby": `${element.id}-says` });
  let figure = null;
  let layer = [];
  let drawnTraces = 0;
  let queued = false;
  let frozen = false;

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
    if (!figure || !element.clientWidth) return;
    const { data, layout } = themed(whole(), element, store.values.present ? presenterZoom() : 1);
    // On a phone a legend takes a row for each curve, which must not come out of the plot.
    const rows = element.clientWidth < 420 && layout.showlegend ? data.filter((trace) => trace.showlegend !== false).length : 0;
    element.style.minHeight = rows > 3 ? `${280 + 19 * rows}px` : "";
    const before = plot._fullLayout;
    Object.assign(layout, { width: element.clientWidth, height: element.clientHeight });
    // Simulated markers and bounds are never cut off by the foot of an outage axis.
    const lowest = Math.floor(Math.log10(Math.min(...layer.filter((t) => t.mode === "markers").flatMap((t) => t.y))));
    if (layout.yaxis.type === "log" && lowest < layout.yaxis.range[0]) layout.yaxis.range[0] = lowest;
    layout.uirevision = JSON.stringify([layout.xaxis, layout.yaxis.title]);
    frozen = store.held && before?.yaxis?.title.text === layout.yaxis.title?.text && !(layout.meta && "sets" in layout.meta);
    if (frozen && before?.yaxis) layout.yaxis.range = [...before.yaxis.range];
    if (layout.scene && before?.scene?._scene) layout.scene.camera = before.scene._scene.getCamera();
    land(plot, frame);
    Plotly.react(plot, data, layout, CONFIG);
    if (!before) enablePicking(element, plot);
    drawnTraces = figure.data.length;
    element.classList.remove("layer-retired");
    element.classList.toggle("pickable", Boolean(layout.meta?.sets));
    assign(element, { tabindex: layout.meta?.sets ? 0 : null });
    element.dispatchEvent(new Event("painted"));
  }

  function redraw() {
    if (!figure) return;
    // The first time, a frame goes by before Plotly is fetched and run, so that the numbers are painted.
    if (!queued) requestAnimationFrame(window.Plotly ? draw : () => setTimeout(() => plotly().then(draw)));
    queued = true;
  }

  const sizes = new ResizeObserver(redraw);
  sizes.observe(element);
  addEventListener("restyle", redraw, { signal });
  store.watch(() => frozen && !store.held && redraw(), signal);
  signal.addEventListener("abort", () => (sizes.disconnect(), (figure = null), window.Plotly?.purge(plot)));

  return {
    figure: () => figure && whole(),
    chart(next) {
      figure = next;
      if (store.moving && drawnTraces === next.data.length && glide(plot, frame, next.data)) {
        frozen = true;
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
      if (path && !calm()) path.animate(dashes, { duration: 2500, easing: "ease-out" });
    },
  };
}
