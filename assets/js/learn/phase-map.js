// One phase of the relay: a key says what every line carries, and a building blocks the edge user.
import { assign, setText, svg } from "../dom.js";
import { ground, LINKS, Scene } from "../map/scene.js";

const ORBIT = { yaw: -1.35, pitch: 0.45 };
/** How far along the way from the edge user to the mast the building stands, and its size as shares of that way. */
const BUILDING = { along: 0.42, half: 0.07, height: 0.13 };
/** Heights are squeezed under this many metres, so that the ground stays readable however high the drone is. */
const CEILING_M = 11;
const squeezed = ([x, y, z]) => [x, y, (CEILING_M * z) / (z + 6)];

const between = (a, b, share) => a.map((value, i) => value + share * (b[i] - value));

/** The walls from back to front, then the roof, as rings of points in metres. */
function building(scene) {
  const edge = ground(scene.positions.edge);
  const mast = ground(scene.positions.fc);
  const [x, y] = between(edge, mast, BUILDING.along);
  const [dx, dy] = [0, 1].map((i) => BUILDING.half * (mast[i] - edge[i]));
  const top = BUILDING.height * Math.hypot(mast[0] - edge[0], mast[1] - edge[1]);
  const foot = [
    [1, 1],
    [1, -1],
    [-1, -1],
    [-1, 1],
  ].map(([u, v]) => [x + u * dx - v * dy, y + u * dy + v * dx, 0]);
  const roof = foot.map(([east, north]) => [east, north, top]);
  const depth = ([a, b]) => scene.camera.project(between(a, b, 0.5))[1];
  const walls = foot.map((corner, i) => [corner, foot[(i + 1) % 4], roof[(i + 1) % 4], roof[i]]);
  return [...walls.sort((a, b) => depth(a) - depth(b)), roof];
}

/** A row of the key, with a sample drawn by the same rules as the map's line. It is in the drawing, so exports have it. */
function keyRow([link, words], row) {
  const y = `${1.1 + 1.25 * row}em`;
  const line = svg("line", { class: link ? "beam" : "blocked-ray", x1: 8, x2: 34, y1: y, y2: y });
  const sample = link
    ? svg("g", { class: `link link-${link}`, style: `--node:var(--${LINKS[link][0]})` }, line)
    : line;
  return svg("g", {}, sample, svg("text", { x: 40, y, dy: "0.35em" }, words));
}

export function phaseMap(element, { labels }, signal) {
  const scene = new Scene(element, signal, {
    links: Object.keys(labels),
    is3d: true,
    margin: 40,
    orbit: ORBIT,
  });
  const ray = svg("path", { class: "blocked-ray" });
  const faces = Array.from({ length: 5 }, () => svg("path"));
  const height = svg("text", { class: "altitude" });
  scene.underlay.append(
    svg(
      "g",
      { class: "building", role: "img", "aria-label": "A building blocks the edge user's direct path" },
      faces,
    ),
    ray,
  );
  const rows = [...Object.entries(labels), ...("eu" in labels ? [[null, "Blocked by a building"]] : [])];
  scene.surface.append(height, svg("g", { class: "line-key" }, rows.map(keyRow)));

  scene.extent = () => [...Object.values(scene.positions), [...scene.positions.uav.slice(0, 2), CEILING_M]];
  scene.decorate = () => {
    const { camera, positions, em } = scene;
    building(scene).forEach((ring, i) => assign(faces[i], { d: `${scene.path(ring)}Z` }));
    assign(ray, {
      d: scene.path([positions.edge, between(positions.edge, positions.fc, BUILDING.along - BUILDING.half)]),
    });
    const [x, y] = camera.project(positions.uav);
    assign(height, { x: x + 1.7 * em, y: y - 0.3 * em });
  };
  return {
    data({ links, nodes }) {
      scene.describe(links);
      setText(height, `${Number(nodes.uav[2].toFixed(1))} m up`);
      scene.positions = Object.fromEntries(
        Object.entries(nodes).map(([name, point]) => [name, squeezed(point)]),
      );
      scene.refit();
    },
  };
}
