// The nodes seen from the south, for setting their heights.
import { assign, setText, svg } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { roundStep } from "./camera.js";
import { draggable } from "./handles.js";
import { icon, stepAside } from "./icons.js";
import { spread } from "./labels.js";
import { positionsOf, select } from "./radio-map.js";
import { LINKS } from "./scene.js";

const [TOP_PX, FOOT_PX, SIDE_PX] = [14, 16, 64];

export function sideView(element, _config, signal) {
  let frame = { west: 0, across: 1, ceiling: 1, width: 1, height: 1 };
  const pixelsPerMetre = () => (frame.height - TOP_PX - FOOT_PX) / frame.ceiling;
  const project = ([x, , z]) => [
    SIDE_PX + ((x - frame.west) / frame.across) * (frame.width - 2 * SIDE_PX),
    Math.max(frame.height - FOOT_PX - z * pixelsPerMetre(), 0),
  ];

  const scale = svg("g", { class: "grid", "aria-hidden": "true" });
  const [beams, height] = [svg("path", { class: "stalk" }), svg("text", { class: "height" })];
  const nodes = Object.fromEntries(["fc", "center", "edge", "uav"].map((name) => [name, icon(name)]));
  for (const [name, node] of Object.entries(nodes)) {
    node.dataset.sideNode = name;
    draggable(
      node,
      `${schema.nodes[name]} height`,
      [`nodes.${name}.z`],
      (_, down) => [-down / pixelsPerMetre()],
      { grabbed: () => select(name) },
    );
  }
  nodes.uav.lastChild.append(height);
  element.append(
    svg("svg", { role: "group", "aria-label": "Side view" }, scale, beams, Object.values(nodes)),
  );

  function rescale(positions) {
    const [east, up] = [0, 2].map((i) => Object.values(positions).map((point) => point[i]));
    const [west, width] = [Math.min(...east), element.clientWidth];
    const ceiling = 2 * roundStep(Math.max(...up, 12) * 0.7);
    frame = {
      west,
      across: Math.max(Math.max(...east) - west, 1),
      ceiling,
      width,
      height: element.clientHeight,
    };
    const levels = [0, ceiling / 2, ceiling].map((z) => [z, project([0, 0, z])[1]]);
    scale.replaceChildren(
      svg("rect", { class: "soil", y: levels[0][1], width, height: FOOT_PX }),
      svg("path", { d: levels.map(([, y]) => `M0 ${y}H${width}`).join("") }),
      ...levels.map(([z, y]) => svg("text", { x: 5, y: y - 3 }, `${z} m`)),
      svg("text", { x: width - 6, y: TOP_PX - 3, "text-anchor": "end" }, "Side view: drag up or down"),
    );
  }

  function draw() {
    const positions = positionsOf(store.values);
    if (!store.held) rescale(positions);
    for (const [name, node] of Object.entries(nodes))
      assign(node, { transform: `translate(${project(positions[name])}) scale(0.75)` });
    const steps = spread(
      Object.keys(nodes).map((name) => project(positions[name])),
      24,
      [0, Math.PI],
    );
    Object.values(nodes).forEach((node, i) =>
      stepAside(
        node,
        steps[i].map((px) => px / 0.75),
      ),
    );
    // The height is written on the side that no other icon is on.
    const places = Object.keys(nodes).map((name, i) =>
      project(positions[name]).map((px, axis) => px + steps[i][axis]),
    );
    const [x, y] = places.pop();
    const free = (side) =>
      !places.some(([px, py]) => Math.abs(py - y) < 20 && side * (px - x) > 0 && side * (px - x) < 80);
    assign(height, { class: free(1) ? "height" : free(-1) ? "height leftward" : "height upward" });
    beams.setAttribute(
      "d",
      ["eu", "uf"]
        .map((link) => `M${LINKS[link].map((node) => project(positions[node])).join("L")}`)
        .join(""),
    );
    setText(height, `${Number(positions.uav[2].toFixed(2))} m`);
  }

  const sizes = new ResizeObserver(draw);
  sizes.observe(element);
  signal.addEventListener("abort", () => sizes.disconnect());
  const inHand = () => element.contains(document.activeElement);
  store.watch(() => inHand() && draw(), signal);
  store.glance(() => inHand() || draw(), signal);
}
