// The walk of the moving-users lesson: a map to play or scrub, tied to a cursor on the lesson's chart.
import { assign, button, h, setText, svg } from "../dom.js";
import { Scene } from "../map/scene.js";
import { widgetOf } from "../widgets.js";

const STEP_MS = 25;
const TRAIL_STEPS = 120;

export function walkMap(element, { chart: id }, signal) {
  const map = h("div", { class: "map" });
  const cursor = h("div", { class: "cursor" });
  const chart = document.getElementById(id);
  const scrub = h("input", {
    type: "range",
    min: 0,
    value: 0,
    "aria-label": "Moment of the walk",
    oninput: () => {
      play(false);
      show();
    },
  });
  const toggle = button("Play", () => play(!timer));
  element.append(map, h("div", { class: "row transport" }, toggle, scrub));
  const scene = new Scene(map, signal, { links: ["cf", "cu", "eu", "uf"], margin: 26 });
  const shapes = (tag, kind) =>
    ["center", "edge"].map((name) => [
      name,
      scene.underlay.appendChild(svg(tag, { class: kind, style: `--node:var(--${name})` })),
    ]);
  const discs = shapes("circle", "disc");
  const trails = shapes("path", "trail");
  let walk, timer;

  scene.extent = () =>
    Object.values(walk.homes).flatMap(([x, y]) =>
      [-1, 1].map((side) => [x + side * (walk.radius + 1), y + side * (walk.radius + 1), 0]),
    );
  scene.decorate = () => {
    const step = scrub.valueAsNumber;
    for (const [name, disc] of discs) {
      const [cx, cy] = scene.camera.project(walk.homes[name]);
      assign(disc, { cx, cy, r: walk.radius * scene.camera.scale });
    }
    for (const [name, trail] of trails)
      assign(trail, { d: scene.path(walk.nodes[name].slice(Math.max(step - TRAIL_STEPS, 0), step + 1)) });
  };

  function show() {
    if (!walk) return;
    const step = scrub.valueAsNumber;
    scene.place({
      fc: walk.homes.center,
      ...Object.fromEntries(Object.entries(walk.nodes).map(([name, path]) => [name, path[step]])),
    });
    assign(scrub, { "aria-valuetext": `${walk.time[step]} s` });
    const at = widgetOf(chart)?.place(walk.time[step]);
    if (at)
      Object.assign(cursor.style, {
        top: `${at.top}px`,
        height: `${at.height}px`,
        translate: `${at.left}px`,
      });
  }

  function advance() {
    if (!element.offsetParent) return play(false); // another lesson has been opened
    scrub.value = (scrub.valueAsNumber + 1) % (Number(scrub.max) + 1);
    show();
  }

  function play(on) {
    clearInterval(timer);
    setText(toggle, on ? "Pause" : "Play");
    timer = on ? setInterval(advance, STEP_MS) : null;
  }

  chart.addEventListener("painted", () => {
    if (!cursor.isConnected) chart.append(cursor);
    show();
  });
  signal.addEventListener("abort", () => clearInterval(timer));
  return {
    data(next) {
      walk = next;
      scrub.max = walk.time.length - 1;
      if (!scene.positions) scene.refit(); // measures the map before anything is placed
      show();
      scene.refit();
    },
  };
}
