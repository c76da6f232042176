// The map of a plan: the covered ground and the mast's own reach, under nodes that can be dragged.
import { assign, svg } from "../dom.js";
import { notify } from "../notices.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { draggable } from "./handles.js";
import { positionsOf } from "./radio-map.js";
import { Scene } from "./scene.js";

const NAMES = { ...schema.nodes, uav: "Drone", fc: "Mast" };

export function planMap(element, _config, signal) {
  const scene = new Scene(element, signal, { links: ["cf", "eu", "uf"], margin: 26, names: NAMES });
  const covered = svg("path", { class: "covered", "data-coverage": "" });
  const direct = svg("path", { class: "direct" });
  scene.underlay.append(covered, direct);
  let facts = null;

  function circle(around, metres) {
    const [[x, y], radius] = [scene.camera.project(around), Math.min(metres * scene.camera.scale, 1e5)];
    return radius
      ? `M${x - radius},${y}a${radius},${radius} 0 1 0 ${2 * radius},0a${radius},${radius} 0 1 0 ${-2 * radius},0Z`
      : "";
  }
  scene.decorate = () => {
    assign(covered, {
      d: facts.rings
        .flat()
        .map((metres) => circle(scene.positions.uav, metres))
        .join(""),
    });
    assign(direct, { d: circle(scene.positions.fc, facts.mast) });
  };
  /** The nodes with room around them, and the two discs unless they dwarf the layout. */
  scene.extent = () => {
    const { uav, fc, edge } = scene.positions;
    const span = Math.max(Math.hypot(edge[0] - fc[0], edge[1] - fc[1]), 10);
    const box = ([x, y], radius) =>
      radius < 2 * span
        ? [
            [x - radius, y - radius, 0],
            [x + radius, y + radius, 0],
          ]
        : [];
    return [
      ...Object.values(scene.positions).flatMap((at) => box(at, span / 8)),
      ...box(uav, facts.rings.at(-1)?.[1] ?? 0),
      ...box(fc, facts.mast),
    ];
  };

  /** The ground nodes, and a drone that is being placed, follow the hand ahead of the server. */
  function place() {
    if (!facts) return;
    const held = ["plan.x", "plan.y"].map((key) => store.values[key]);
    scene.place({
      ...positionsOf(store.values),
      uav: held.includes(null) ? facts.nodes.uav : [...held, facts.nodes.uav[2]],
    });
  }
  const overGround = (right, down) => scene.camera.groundMove(right, down);
  for (const [name, node] of Object.entries(scene.nodes)) {
    node.dataset.node = name;
    if (name === "uav")
      draggable(node, NAMES.uav, ["plan.x", "plan.y"], overGround, { unset: () => facts.nodes.uav });
    else draggable(node, NAMES[name], [`nodes.${name}.x`, `nodes.${name}.y`], overGround);
  }
  store.watch(place, signal);
  addEventListener(
    "click",
    ({ target }) => {
      if (target.closest("#plan-use:not(.stale) button"))
        notify("plan", "The other pages now use this plan. Undo takes it back.");
    },
    { signal },
  );

  return {
    data(next) {
      facts = next;
      element.classList.add("planned");
      scene.describe(facts.links);
      place();
      if (!store.pointerDown) scene.refit();
    },
  };
}
