// Plays a path in the browser, with no request per frame, and moves the cursors of the charts under it.
import { $, $$, button, clamp, h, prefersReducedMotion, setText } from "./dom.js";
import { Journey } from "./map/journey.js";
import { position } from "./schema.js";
import { store } from "./store.js";
import { widgetOf } from "./widgets.js";

const WHOLE_RUN_S = 20;
const MOST_STEPS_PER_S = 60;
const PACES = [0.25, 0.5, 1, 2, 4, 8];

/** The last step that is not after `moment`. */
function stepAt(times, moment) {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (times[middle] <= moment) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function player(element, _config, signal) {
  const map = h("div", { class: "map" });
  const toggle = button("", () => play(!playing), { id: "play", class: "primary" });
  const scrub = h("input", {
    id: "scrub",
    type: "range",
    min: 0,
    value: 0,
    "aria-label": "Step along the path",
  });
  const clock = h("span", { id: "clock" });
  const pace = h(
    "select",
    { id: "pace", "aria-label": "Playback speed" },
    PACES.map((value) => h("option", { value, selected: value === 1 })),
  );
  element.append(map, h("div", { class: "row transport" }, toggle, scrub, clock, pace));
  const journey = new Journey(map, signal);
  const cursors = new Map(
    [$("#throughput-series"), $("#outage-series")].map((chart) => [chart, h("div", { class: "cursor" })]),
  );
  let data = null;
  let moment = 0;
  let rate = 1;
  let playing = false;
  let frame = 0;
  let lastTick = 0;

  function show() {
    if (!data) return;
    const step = stepAt(data.time, moment);
    const gap = data.time[step + 1] - data.time[step];
    journey.show(moment, step, gap ? (moment - data.time[step]) / gap : 0);
    scrub.value = element.dataset.step = step;
    setText(clock, `${moment.toFixed(1)} of ${data.time.at(-1).toFixed(1)} s`);
    for (const cell of $$("[data-now]")) {
      const [chart, scheme] = cell.dataset.now.split(" ");
      const value = data.series[chart][scheme]?.[step] ?? NaN;
      cell.dataset.value = value;
      setText(cell, value > 0 && value < 1e-3 ? value.toExponential(1) : value.toFixed(4));
    }
    for (const [chart, cursor] of cursors) {
      const place = widgetOf(chart)?.place(moment);
      if (place)
        cursor.style.cssText = `top:${place.top}px;height:${place.height}px;transform:translateX(${place.left}px)`;
    }
  }

  function tick(now) {
    const end = data?.time.at(-1);
    // It holds still during a drag, whose charts need the frames.
    const elapsedS = clamp(now - lastTick, 0, 100) / 1000;
    if (end && !store.dragging) moment = (moment + elapsedS * rate * pace.value) % end;
    lastTick = now;
    if (!store.dragging) show();
    frame = requestAnimationFrame(tick);
  }

  function play(on) {
    playing = on;
    setText(toggle, on ? "Pause" : "Play");
    cancelAnimationFrame(frame);
    lastTick = performance.now();
    if (on) frame = requestAnimationFrame(tick);
  }

  scrub.addEventListener("input", () => {
    play(false);
    moment = data?.time[scrub.valueAsNumber] ?? 0;
    show();
  });
  for (const [chart, cursor] of cursors) {
    chart.addEventListener("painted", () => {
      chart.append(cursor);
      show();
    });
  }
  let placed;
  store.watch((values) => {
    const places = String([
      position(values, "edge"),
      position(values, "fc"),
      values["track.x"],
      values["track.y"],
    ]);
    if (!store.dragging || places !== placed) show();
    placed = places;
    if (journey.scene.camera.is3d === (values["play.view"] === "3d")) return;
    journey.scene.camera.is3d = values["play.view"] === "3d";
    journey.scene.fit();
  }, signal);
  signal.addEventListener("abort", () => cancelAnimationFrame(frame));
  play(!prefersReducedMotion());

  return {
    data(next) {
      const anotherKind = next.modelled !== data?.modelled;
      data = journey.data = next;
      journey.scene.margin = data.modelled ? 22 : 48; // a disc leaves its own room for labels
      const end = data.time.at(-1);
      if (anotherKind || moment > end) moment = 0;
      rate = end / Math.max(Math.min(end, WHOLE_RUN_S), data.time.length / MOST_STEPS_PER_S) || 1;
      [...pace.options].forEach(
        (option) => (option.text = `${Number((rate * option.value).toPrecision(2))}× real time`),
      );
      scrub.max = data.time.length - 1;
      show();
      requestAnimationFrame(show); // again, once the table of the same answer is in place
      if (anotherKind) journey.scene.fit();
      else if (!store.pointerDown) journey.scene.refit();
    },
  };
}
