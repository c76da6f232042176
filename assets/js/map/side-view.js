// The nodes seen from the south, for setting their heights.
import { assign, setText, svg } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { roundStep } from "./camera.js";
import { draggable } from "./handles.js";
import { icon, ICON_RADIUS_PX, resizeIcon } from "./icons.js";
import { iconRadii } from "./labels.js";
import { positionsOf, showCoordinates } from "./radio-map.js";
import { LINKS, NODES } from "./scene.js";

const TOP_PX = 14;
const FOOT_PX = 16;
const SIDE_PX = 64;
const ICON_SCALE = 0.75;
const PILLAR_PX = 28;

/** The ground's height under each node, above the lowest of them. */
function groundsOf(values) {
  const grounds = NODES.map((name) => values[`terrain.ground_${name}_m`]);
  const lowest = Math.min(...grounds);
  return Object.fromEntries(NODES.map((name, index) => [name, grounds[index] - lowest]));
}

/** The classes that set the drone's height on a side of its icon where no other icon is. */
function heightClasses({ uav: [x, y], ...others }) {
  const level = Object.values(others).filter(([, otherY]) => Math.abs(otherY - y) < 20);
  const freeBetween = (left, right) => !level.some(([otherX]) => otherX > left && otherX < right);
  if (freeBetween(x, x + 80)) return "height";
  return freeBetween(x - 80, x) ? "height leftward" : "height upward";
}

export function sideView(element, _config, signal) {
  let frame = { west: 0, across: 1, ceiling: 1, width: 1, height: 1 };
  const pixelsPerMetre = () => (frame.height - TOP_PX - FOOT_PX) / frame.ceiling;
  const project = ([x, , z]) => [
    SIDE_PX + ((x - frame.west) / frame.across) * (frame.width - 2 * SIDE_PX),
    Math.max(frame.height - FOOT_PX - z * pixelsPerMetre(), 0),
  ];

  const scale = svg("g", { class: "grid", "aria-hidden": "true" });
  // The page has no map, so the ground is drawn only where it is known: as a pillar under each node.
  const pillars = svg("path", { class: "soil" });
  const beams = svg("path", { class: "stalk" });
  const height = svg("text", { class: "height" });
  const nodes = Object.fromEntries(NODES.map((name) => [name, icon(name)]));
  for (const [name, node] of Object.entries(nodes)) {
    node.dataset.sideNode = name;
    draggable(
      node,
      `${schema.nodes[name]} height`,
      [`nodes.${name}.z`],
      (_, down) => [-down / pixelsPerMetre()],
      { onGrab: () => showCoordinates(name) },
    );
  }
  nodes.uav.append(height);
  element.append(
    svg("svg", { role: "group", "aria-label": "Side view" }, pillars, scale, beams, Object.values(nodes)),
  );

  function rescale(positions, isFlat) {
    const easts = Object.values(positions).map(([x]) => x);
    const heights = Object.values(positions).map(([, , z]) => z);
    const west = Math.min(...easts);
    const across = Math.max(Math.max(...easts) - west, 1);
    const ceiling = 2 * roundStep(Math.max(...heights, 12) * 0.7);
    const width = element.clientWidth;
    frame = { west, across, ceiling, width, height: element.clientHeight };
    const levels = [0, ceiling / 2, ceiling];
    const yOf = (z) => project([0, 0, z])[1];
    const title = isFlat ? "Side view: drag up or down" : "Side view, from the lowest ground";
    scale.replaceChildren(
      svg("rect", { class: "soil", y: yOf(0), width, height: FOOT_PX }),
      svg("path", { d: levels.map((z) => `M0 ${yOf(z)}H${width}`).join("") }),
      ...levels.map((z) => svg("text", { x: 5, y: yOf(z) - 3 }, `${z} m`)),
      svg("text", { x: width - 6, y: TOP_PX - 3, "text-anchor": "end" }, title),
    );
  }

  function draw() {
    const grounds = groundsOf(store.values);
    const isFlat = Object.values(grounds).every((ground) => ground === 0);
    const positions = Object.fromEntries(
      Object.entries(positionsOf(store.values)).map(([name, [x, y, z]]) => [name, [x, y, grounds[name] + z]]),
    );
    if (!store.pointerDown) rescale(positions, isFlat);
    const pixels = Object.fromEntries(NODES.map((name) => [name, project(positions[name])]));
    const fullRadius = ICON_SCALE * ICON_RADIUS_PX;
    const radii = iconRadii(Object.values(pixels), fullRadius);
    NODES.forEach((name, index) => {
      assign(nodes[name], { transform: `translate(${pixels[name]}) scale(${ICON_SCALE})` });
      resizeIcon(nodes[name], radii[index] / fullRadius);
    });
    assign(height, { class: heightClasses(pixels) });
    const beam = (link) => `M${LINKS[link].map((node) => pixels[node]).join("L")}`;
    assign(beams, { d: beam("eu") + beam("uf") });
    const pillar = (name) => {
      const [x, top] = project([positions[name][0], 0, grounds[name]]);
      return `M${x - PILLAR_PX / 2} ${frame.height}V${top}h${PILLAR_PX}V${frame.height}Z`;
    };
    assign(pillars, { d: NODES.map(pillar).join("") });
    const metres = Number(store.values["nodes.uav.z"].toFixed(2));
    setText(height, isFlat ? `${metres} m` : `${metres} m up`);
  }

  const sizes = new ResizeObserver(draw);
  sizes.observe(element);
  signal.addEventListener("abort", () => sizes.disconnect());
  // It follows its own drags at every frame, and other drags less often.
  const hasFocus = () => element.contains(document.activeElement);
  store.watch(() => {
    if (hasFocus()) draw();
  }, signal);
  store.watchThrottled(() => {
    if (!hasFocus()) draw();
  }, signal);
}
