// The map of a plan: the relief and both coverages, under nodes that can be dragged.
import { $, assign, setText, svg } from "../dom.js";
import { notify } from "../notices.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { namesRealPlace } from "../terrain/supply.js";
import { widgetOf } from "../widgets.js";
import { draggable } from "./handles.js";
import { positionsOf } from "./radio-map.js";
import { Scene } from "./scene.js";

const HOVER_KEYS = ["plan.x", "plan.y"];

const squareAround = ([x, y], half) => [
  [x - half, y - half, 0],
  [x + half, y + half, 0],
];

export function planMap(element, _config, signal) {
  const scene = new Scene(element, signal, { links: ["cf", "eu", "uf"], margin: 26 });
  const reliefImage = svg("image", { class: "relief", preserveAspectRatio: "none", display: "none" });
  const areas = {
    covered: svg("path", { class: "covered", "data-coverage": "" }),
    direct: svg("path", { class: "direct" }),
  };
  scene.grid.before(reliefImage);
  scene.underlay.append(areas.covered, areas.direct);
  /** The latest from the server: `nodes`, `links`, and the outlines of each of the `areas`. */
  let facts = null;
  let reliefExtent = null;
  let drawnFor = null;

  scene.decorate = () => {
    // The outlines have thousands of points, and most frames of a drag move only a node.
    const { target, scale, width, height } = scene.camera;
    const camera = String([target, scale, width, height]);
    if (drawnFor === camera) return;
    drawnFor = camera;
    for (const [name, path] of Object.entries(areas)) {
      const outlines = (facts?.[name] ?? []).map((points) => scene.path(points.map(([x, y]) => [x, y, 0])));
      assign(path, { d: outlines.join("") });
    }
    if (!reliefExtent) return;
    const [left, top] = scene.camera.project([reliefExtent.west_m, reliefExtent.north_m, 0]);
    const [right, bottom] = scene.camera.project([reliefExtent.east_m, reliefExtent.south_m, 0]);
    assign(reliefImage, { x: left, y: top, width: right - left, height: bottom - top });
  };

  /** The nodes with room around them. On flat ground also each covered disc, unless it dwarfs the layout. */
  scene.extent = () => {
    const { fc, edge } = scene.positions;
    const span = Math.max(Math.hypot(edge[0] - fc[0], edge[1] - fc[1]), 10);
    const room = span / (reliefExtent ? 4 : 8);
    const points = Object.values(scene.positions).flatMap((position) => squareAround(position, room));
    if (!facts || reliefExtent) return points;
    const isNear = ([x, y]) => Math.hypot(x - fc[0], y - fc[1]) < 3 * span;
    const discs = [...facts.covered, ...facts.direct].filter((outline) => outline.every(isNear));
    return [...points, ...discs.flat().map(([x, y]) => [x, y, 0])];
  };

  /** The ground nodes, and a drone that is being placed, follow a drag ahead of the server. */
  function placeNodes() {
    const positions = positionsOf(store.values);
    const planned = facts?.nodes.uav ?? positions.fc;
    const held = HOVER_KEYS.map((key) => store.values[key]);
    scene.place({ ...positions, uav: held.includes(null) ? planned : [...held, planned[2]] });
  }

  function redraw() {
    drawnFor = null;
    placeNodes();
    if (!store.pointerDown) scene.refit();
  }

  const overGround = (right, down) => scene.camera.groundMove(right, down);
  for (const [name, node] of Object.entries(scene.nodes)) {
    node.dataset.node = name;
    const keys = name === "uav" ? HOVER_KEYS : [`nodes.${name}.x`, `nodes.${name}.y`];
    draggable(node, schema.nodes[name], keys, overGround, { unset: () => scene.positions.uav });
  }
  store.watch((values) => {
    const hasTerrain = values["site.map"] === "valley" || namesRealPlace(values);
    element.closest(".page").classList.toggle("has-terrain", hasTerrain);
    placeNodes();
  }, signal);
  const onClick = ({ target }) => {
    if (target.closest("#plan-use:not(.stale) button"))
      notify("plan", "The other pages now use this plan. Undo takes it back.");
  };
  addEventListener("click", onClick, { signal });

  return {
    data(next) {
      facts = next;
      element.classList.add("planned");
      scene.describe(facts.links);
      redraw();
    },
    /** With no `image`, the ground is flat. */
    showRelief({ image, extent }) {
      reliefExtent = extent ?? null;
      element.classList.toggle("has-relief", Boolean(image));
      assign(reliefImage, { href: image, display: image ? null : "none" });
      redraw();
    },
  };
}

/** The relief's entry in the map's key, through which its view also reaches the map. */
export function relief(element) {
  return {
    data(picture) {
      setText(element, picture.key ?? "");
      widgetOf($("#plan-map")).showRelief(picture);
    },
  };
}
