// The moving picture of Mobility: discs, waypoints and fading trails under the nodes.
import { assign, svg } from "../dom.js";
import { position, schema } from "../schema.js";
import { store } from "../store.js";
import { draggable } from "./handles.js";
import { distance } from "./labels.js";
import { ground, LINKS, Scene } from "./scene.js";

const MOVERS = ["center", "edge", "uav"];
const TRAIL_PIECES = 8;
const TRAIL_PIECE_STEPS = 30;
const OUTLINE_POINTS = 600;

const circle = ([x, y, z], radius) =>
  Array.from({ length: 49 }, (_, k) => [
    x + radius * Math.cos((k * Math.PI) / 24),
    y + radius * Math.sin((k * Math.PI) / 24),
    z,
  ]);
const tinted = (tag, name, attributes) => svg(tag, { style: `--node:var(--${name})`, ...attributes });

export class Journey {
  /** The server's path: `time`, `nodes`, `quality`, `waypoints`, `tracked`, `home` and `modelled`. */
  data = null;

  constructor(element, signal) {
    this.scene = new Scene(element, signal);
    const each = (names, make) => Object.fromEntries(names.map((name) => [name, make(name)]));
    this.discs = each(MOVERS, (name) => tinted("path", name, { class: "disc", "data-disc": name }));
    this.routes = each(MOVERS, (name) => tinted("path", name, { class: "route" }));
    this.goals = each(["center", "edge"], (name) => tinted("path", name, { class: "waypoint" }));
    this.trails = each(MOVERS, (name) =>
      Array.from({ length: TRAIL_PIECES }, (_, k) =>
        tinted("path", name, { class: "trail", opacity: 0.8 * (1 - k / TRAIL_PIECES) ** 1.5 }),
      ),
    );
    this.scene.underlay.append(
      ...[this.discs, this.routes, this.goals, this.trails].flatMap(Object.values).flat(),
    );
    for (const name of MOVERS) this.scene.nodes[name].dataset.mover = name;
    const overGround = (right, down) => this.scene.camera.groundMove(right, down);
    draggable(this.discs.edge, "The edge user's disc", ["nodes.edge.x", "nodes.edge.y"], overGround);
    this.start = svg(
      "g",
      { class: "node start", display: "none", "data-start": "" },
      svg("circle", { r: 8 }),
      svg("text", { dy: "0.35em" }, "Start: drag"),
    );
    this.scene.surface.append(this.start);
    draggable(this.start, "The track's start", ["track.x", "track.y"], overGround, {
      unset: () => this.data.home,
    });
    this.scene.decorate = () => this.#decorate();
    this.scene.ownLabels = () =>
      this.startPx ? [{ element: this.start.lastChild, anchor: this.startPx }] : [];
    this.scene.extent = () => [
      position(store.values, "fc"),
      ...(this.data.modelled ? [this.#centerHome, "edge"].flatMap((home) => this.#disc(home)) : []),
      ...MOVERS.flatMap((name) => this.#outline(name)),
    ];
  }

  /** The centre user and the drone stay near their own places. In the paper's model they do not. */
  get #isPlaced() {
    return store.values["play.around"] === "placed";
  }

  get #centerHome() {
    return this.#isPlaced ? "center" : "fc";
  }

  #disc = (home) => circle(ground(position(store.values, home)), store.values["mobility.radius_m"]);

  #outline(name) {
    const stride = Math.ceil(this.data.time.length / OUTLINE_POINTS);
    return this.data.nodes[name]
      .filter((_, step) => step % stride === 0)
      .map((point) => this.#shifted(name, point));
  }

  /** A point of the path, moved as far as its disc or start has been dragged since the server's last answer. */
  #shifted(name, [x, y, z]) {
    const { modelled, tracked, home } = this.data;
    const withEdgeDisc = name === "edge" || (name === "uav" && !this.#isPlaced);
    const follows = modelled ? withEdgeDisc : name === tracked;
    if (!follows) return [x, y, z];
    const start = [store.values["track.x"] ?? home[0], store.values["track.y"] ?? home[1]];
    const [east, north] = modelled ? position(store.values, "edge") : start;
    return [x + east - home[0], y + north - home[1], z];
  }

  /** Show the moment `time`, which lies `share` of the way from `step` to the next. */
  show(time, step, share) {
    Object.assign(this, { time, step });
    const positions = { fc: position(store.values, "fc") };
    for (const name of MOVERS) {
      const [from, to = from] = this.data.nodes[name].slice(step, step + 2);
      positions[name] = this.#shifted(
        name,
        from.map((value, i) => value + share * (to[i] - value)),
      );
    }
    const facts = Object.entries(this.data.quality).map(([name, quality]) => {
      const metres = distance(...LINKS[name].map((node) => positions[node]));
      return [name, { quality: quality[step], text: `${schema.links[name]}: ${metres.toFixed(1)} m` }];
    });
    this.scene.describe(Object.fromEntries(facts));
    this.scene.place(positions);
  }

  #decorate() {
    const { scene, data, step } = this;
    const draw = (element, points) => assign(element, { d: scene.path(points) });
    const [, , altitude] = scene.positions.uav;
    const [east, north] = this.#isPlaced ? position(store.values, "uav") : scene.positions.edge;
    const discs = {
      center: this.#disc(this.#centerHome),
      edge: this.#disc("edge"),
      uav: circle([east, north, altitude], store.values["mobility.uav_radius_m"]),
    };
    assign(this.discs.edge, { display: data.modelled ? null : "none" });
    const first = data.tracked && this.#shifted(data.tracked, data.nodes[data.tracked][0]);
    this.startPx = first && scene.camera.project(first);
    assign(this.start, { display: first ? null : "none", transform: first && `translate(${this.startPx})` });
    for (const name of MOVERS) {
      draw(this.discs[name], data.modelled ? discs[name] : []);
      draw(this.routes[name], data.modelled ? [] : this.#outline(name));
      this.trails[name].forEach((piece, k) => {
        const end = step + 1 - k * TRAIL_PIECE_STEPS;
        const points = data.nodes[name]
          .slice(Math.max(end - TRAIL_PIECE_STEPS - 1, 0), Math.max(end, 0))
          .map((point) => this.#shifted(name, point));
        if (k === 0) points.push(scene.positions[name]);
        draw(piece, points);
      });
    }
    for (const [name, goal] of Object.entries(this.goals)) {
      const next = data.waypoints[name]?.find(([arrival]) => arrival > this.time);
      if (!next) {
        draw(goal, []);
        continue;
      }
      const [, x, y] = next;
      const spot = this.#shifted(name, [x, y, scene.positions[name][2]]);
      const ring = circle(spot, 5 / scene.camera.scale);
      assign(goal, { d: scene.path([scene.positions[name], spot]) + scene.path(ring) });
    }
  }
}
