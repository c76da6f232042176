// The map of a scenario: editable on Explore, a still picture elsewhere.
import { $$, h, setText } from "../dom.js";
import { position, schema } from "../schema.js";
import { store } from "../store.js";
import { draggable } from "./handles.js";
import { Scene } from "./scene.js";

export const positionsOf = (values) =>
  Object.fromEntries(Object.keys(schema.nodes).map((node) => [node, position(values, node)]));

/** Show the typed coordinates of this node under the map. */
export const select = (node) =>
  $$("[data-position]").forEach((row) => (row.hidden = row.dataset.position !== node));

function makeEditable(scene, signal) {
  for (const [name, node] of Object.entries(scene.nodes)) {
    node.dataset.node = name;
    const keys = [`nodes.${name}.x`, `nodes.${name}.y`];
    draggable(node, schema.nodes[name], keys, (right, down) => scene.camera.groundMove(right, down), {
      grabbed: () => select(name),
    });
  }
  // The view stays still under the hand, and refits only when a node is lost or all have bunched up.
  let settled, dragged;
  store.watch((values) => {
    scene.place(positionsOf(values));
    const points = Object.values(scene.positions);
    if (store.held) return (dragged = true);
    const pixels = points.map((point) => scene.camera.project(point));
    const bunched = pixels.every(([x, y]) => Math.hypot(x - pixels[0][0], y - pixels[0][1]) < 40);
    const lost = !points.every((point) => scene.camera.sees(point, dragged ? 8 : scene.margin - 2));
    const plan = String(points.map(([x, y]) => [x, y]));
    if (plan !== settled && (!settled || bunched || lost)) scene.fit();
    [settled, dragged] = [plan, false];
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
      if (editable) return; // its nodes follow the hand, ahead of the server
      scene.positions = facts.nodes;
      scene.refit();
    },
  };
}
