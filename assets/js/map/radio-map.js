// The map of a scenario: editable on Explore, a still picture elsewhere.
import { $$, h, setText } from "../dom.js";
import { position, schema } from "../schema.js";
import { store } from "../store.js";
import { draggable } from "./handles.js";
import { distance } from "./labels.js";
import { ground, Scene } from "./scene.js";

export const positionsOf = (values) =>
  Object.fromEntries(Object.keys(schema.nodes).map((node) => [node, position(values, node)]));

/** Show the typed coordinates of this node under the map. */
export const showCoordinates = (node) =>
  $$("[data-position]").forEach((row) => (row.hidden = row.dataset.position !== node));

function makeEditable(scene, signal) {
  for (const [name, node] of Object.entries(scene.nodes)) {
    node.dataset.node = name;
    const keys = [`nodes.${name}.x`, `nodes.${name}.y`];
    draggable(node, schema.nodes[name], keys, (right, down) => scene.camera.groundMove(right, down), {
      onGrab: () => showCoordinates(name),
    });
  }
  // The camera holds still during a drag. Afterwards it refits only if a node is off screen or all have bunched up.
  let lastLayout = null;
  let dragged = false;
  store.watch((values) => {
    scene.place(positionsOf(values));
    if (store.pointerDown) {
      dragged = true;
      return;
    }
    const points = Object.values(scene.positions);
    const pixels = points.map((point) => scene.camera.project(point));
    const bunched = pixels.every((pixel) => distance(pixel, pixels[0]) < 40);
    const offScreen = !points.every((point) => scene.camera.sees(point, dragged ? 8 : scene.margin - 2));
    const layout = String(points.map(ground));
    if (layout !== lastLayout && (!lastLayout || bunched || offScreen)) scene.fit();
    lastLayout = layout;
    dragged = false;
  }, signal);
}

export function radioMap(element, { editable, ...options }, signal) {
  const scene = new Scene(element, signal, options);
  const note = h("p", { class: "map-note", role: "status" });
  element.append(note);
  if (editable) makeEditable(scene, signal);
  return {
    data(facts) {
      scene.describe(facts.links);
      setText(note, facts.note);
      if (editable) return; // its nodes follow the store, which is ahead of the server
      scene.positions = facts.nodes;
      scene.refit();
    },
  };
}
