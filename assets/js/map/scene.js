// The picture of the radio system that Explore, Mobility, the lessons and the report share.
import { $, assign, button, h, setText, svg } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { Camera, roundStep } from "./camera.js";
import { icon, obstacle, stepAside } from "./icons.js";
import { arrange, spread, square, textWidth } from "./labels.js";

/** Each link's transmitter, whose colour it takes, and its receiver. */
export const LINKS = {
  ef: ["edge", "fc"],
  cu: ["center", "uav"],
  cf: ["center", "fc"],
  eu: ["edge", "uav"],
  uf: ["uav", "fc"],
};
const TIDY_EVERY_MS = 100; // under the hand; a label moves with its icon meanwhile
export const ground = ([x, y]) => [x, y, 0];

export class Scene {
  camera = new Camera();
  rulerPx = 0;
  /** Metres east, north and up for each node, once known. */
  positions = null;
  /** Returns the points that Fit brings into view. */
  extent = () => Object.values(this.positions);
  /** Draws the owner's own parts in `underlay`. */
  decorate = () => {};
  /** Returns the owner's own labels, as pairs of a text element and the pixel that it is drawn from. */
  ownLabels = () => [];
  #userMoved = false;
  #widths = {};
  #tidiedAt = 0;

  constructor(
    element,
    signal,
    { links = Object.keys(LINKS), tilted = false, orbit, margin = 56, names = {} } = {},
  ) {
    Object.assign(this, { element, margin });
    Object.assign(this.camera, { tilted }, orbit && { orbit });
    this.grid = svg("g", { class: "grid", "aria-hidden": "true" });
    this.underlay = svg("g");
    this.stalks = svg("path", { class: "stalk" });
    this.tip = h("div", { class: "tip", hidden: true });
    this.links = Object.fromEntries(links.map((name) => [name, this.#link(name)]));
    this.nodes = Object.fromEntries(
      ["fc", "center", "edge", "uav"].map((name) => [name, icon(name, names[name] ?? schema.nodes[name])]),
    );
    this.surface = svg(
      "svg",
      { role: "group", tabindex: 0, "aria-label": "Map of the nodes and their links" },
      this.grid,
      this.underlay,
      this.stalks,
      Object.values(this.links),
      Object.values(this.nodes),
    );

    const moved = () => ((this.#userMoved = true), this.redraw());
    const zoom = (label, name, factor) =>
      button(label, () => (this.camera.zoom(factor), moved()), { "aria-label": name });
    const buttons = h(
      "div",
      { class: "map-buttons" },
      zoom("+", "Zoom in", 1.4),
      zoom("−", "Zoom out", 1 / 1.4),
      button("Fit", () => this.fit()),
    );
    element.append(this.surface, buttons, this.tip);
    this.camera.attach(this.surface, moved, () => this.fit());
    const sizes = new ResizeObserver(() => this.refit());
    sizes.observe(element);
    signal.addEventListener("abort", () => sizes.disconnect());
  }

  #link(name) {
    const link = svg(
      "g",
      {
        class: `link link-${name}`,
        style: `--node:var(--${LINKS[name][0]})`,
        tabindex: 0,
        role: "img",
        "aria-label": schema.links[name],
        "data-link": name,
      },
      svg("path", { class: "reach" }),
      svg("path", { class: "beam" }),
      name === "ef" ? obstacle() : svg("path", { class: "arrow", d: "M-5-5 6 0l-11 5z" }),
    );
    for (const type of ["pointerenter", "focus"]) link.addEventListener(type, () => this.#explain(link));
    for (const type of ["pointerleave", "blur"]) link.addEventListener(type, () => this.#explain(null));
    return link;
  }

  #explain(link) {
    this.explained = link;
    this.tip.hidden = !link;
    if (link) setText(this.tip, link.getAttribute("aria-label"));
  }

  /** `facts` gives each link's `quality`, from 0 to 1, and its `text`. */
  describe(facts) {
    for (const [name, link] of Object.entries(this.links).filter(([name]) => facts[name])) {
      link.style.setProperty("--quality", facts[name].quality.toFixed(2));
      link.setAttribute("aria-label", facts[name].text);
    }
    this.#explain(this.explained);
  }

  #measure() {
    const { fontSize, fontFamily } = getComputedStyle(this.element);
    [this.em, this.font, this.#widths] = [parseFloat(fontSize), `600 ${fontSize} ${fontFamily}`, {}];
    this.radius = 17 * (parseFloat(getComputedStyle($(".badge", this.surface)).scale) || 1);
    Object.assign(this.camera, { width: this.element.clientWidth, height: this.element.clientHeight });
    this.surface.setAttribute("viewBox", `0 0 ${this.camera.width} ${this.camera.height}`);
  }

  fit() {
    this.#userMoved = false;
    this.refit();
  }

  /** Fit again, unless the user has chosen a view of their own. */
  refit() {
    this.#measure();
    if (!this.positions) return;
    const points = this.extent();
    if (!this.#userMoved) this.camera.fit([...points, ...points.map(ground)], this.margin);
    this.redraw();
  }

  /** An SVG path through points in metres. */
  path(points) {
    return points.length
      ? `M${points.map((point) => this.camera.project(point).map((px) => px.toFixed(1))).join("L")}`
      : "";
  }

  redraw() {
    if (!this.positions) return;
    this.#drawGrid();
    this.place(this.positions);
  }

  place(positions) {
    this.positions = positions;
    for (const [name, node] of Object.entries(this.nodes)) {
      assign(node, { transform: `translate(${this.camera.project(positions[name])})` });
    }
    const marks = {};
    for (const [name, link] of Object.entries(this.links)) {
      const [[x1, y1], [x2, y2]] = LINKS[name].map((node) => this.camera.project(positions[node]));
      // The blocked link bows aside, since the UAV is usually on the straight line.
      const [bow, turn] =
        name === "ef"
          ? [Math.min(0.2, 48 / Math.hypot(x2 - x1, y2 - y1)), 0]
          : [0, (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI];
      const middle = (bend) => [(x1 + x2) / 2 - bend * (y2 - y1), (y1 + y2) / 2 + bend * (x2 - x1)];
      const [reach, beam, mark] = link.children;
      for (const line of store.moving ? [beam] : [reach, beam])
        assign(line, { d: `M${x1},${y1}Q${middle(2 * bow)} ${x2},${y2}` });
      assign(mark, { transform: `translate(${middle(bow)}) rotate(${turn})` });
      marks[name] = middle(bow);
    }
    const stalks = this.camera.tilted
      ? Object.values(positions).map((point) => this.path([point, ground(point)]))
      : [];
    assign(this.stalks, { d: stalks.join("") });
    this.decorate();
    if (!this.font || (store.moving && performance.now() - this.#tidiedAt < TIDY_EVERY_MS)) return;
    this.#tidiedAt = performance.now();
    this.#declutter(marks);
  }

  /** Keep icons and labels off each other. `marks` gives the place of each link's arrow or cross. */
  #declutter(marks) {
    const blocked = marks.ef;
    const [names, { width, height }] = [Object.keys(this.nodes), this.camera];
    const places = names.map((name) => this.camera.project(this.positions[name]));
    const steps = spread(places, 2 * this.radius);
    const icons = places.map(([x, y], i) => [x + steps[i][0], y + steps[i][1]]);
    names.forEach((name, i) => stepAside(this.nodes[name], steps[i]));
    const squares = icons.map((at) => square(at, this.radius - 1));
    const mark = this.links.ef?.lastChild;
    const hidden =
      mark && icons.some(([x, y]) => Math.hypot(x - blocked[0], y - blocked[1]) < this.radius + 9);
    if (mark) assign(mark, { display: hidden ? "none" : null });

    const label = (element, at, more) => {
      this.#widths[element.textContent] ??= textWidth(element.textContent, this.font) + 4;
      return {
        element,
        at,
        width: this.#widths[element.textContent],
        height: 1.35 * this.em,
        clear: this.radius + 1,
        ...more,
      };
    };
    const prefers = {
      fc: ["right", "left"],
      center: [icons[1][1] < icons[0][1] ? "above" : "below"],
      edge: ["below"],
      uav: ["above"],
    };
    const labels = names
      .map((name, i) => label($("text", this.nodes[name]), icons[i], { prefers: prefers[name] }))
      .reverse();
    if (mark && !hidden)
      labels.push(label(mark.lastChild, blocked, { clear: 10, prefers: ["right", "left"], optional: true }));
    labels.push(
      ...this.ownLabels().map(([element, at]) =>
        label(element, at, { clear: 10, prefers: ["below"], optional: true }),
      ),
    );
    const corners = [
      [width - 44, 0, width, 95],
      [width - 20 - this.rulerPx, height - 48, width, height],
    ];
    const obstacles = [...squares, ...corners, ...Object.values(marks).map((at) => square(at, 7))];
    arrange(labels, obstacles, [this.camera.tilted ? 2 : 3.4 * this.em, 2, width - 2, height - 18]).forEach(
      (offset, i) =>
        assign(
          labels[i].element,
          offset ? { x: offset[0].toFixed(0), y: offset[1].toFixed(0), display: null } : { display: "none" },
        ),
    );
  }

  #drawGrid() {
    const { target, scale, width, height, tilted } = this.camera;
    const step = roundStep(52 / scale);
    const count = Math.ceil(Math.hypot(width, height) / scale / step / (tilted ? 1 : 2));
    const [east, north] = [0, 1].map((i) =>
      Array.from({ length: 2 * count + 1 }, (_, k) => (Math.round(target[i] / step) + k - count) * step),
    );
    const lines = [
      ...east.map((x) =>
        this.path([
          [x, north[0], 0],
          [x, north.at(-1), 0],
        ]),
      ),
      ...north.map((y) =>
        this.path([
          [east[0], y, 0],
          [east.at(-1), y, 0],
        ]),
      ),
    ];
    const label = (value, x, y, anchor) =>
      svg("text", { x, y, "text-anchor": anchor }, String(Number(value.toPrecision(8))).replace("-", "−"));
    const labels = tilted
      ? []
      : [
          ...east
            .map((x) => [x, this.camera.project([x, 0, 0])[0]])
            .filter(([, px]) => px > 40 && px < width - 16)
            .map(([x, px]) => label(x, px, height - 5, "middle")),
          ...north
            .map((y) => [y, this.camera.project([0, y, 0])[1]])
            .filter(([, px]) => px > 14 && px < height - 24)
            .map(([y, px]) => label(y, 5, px + 4, "start")),
        ];
    this.rulerPx = step * scale;
    const ruler = svg(
      "g",
      { transform: `translate(${width - 14 - step * scale},${height - 28})` },
      svg("path", { class: "ruler", d: `M0-5V0H${step * scale}v-5` }),
      assign(label(step, (step * scale) / 2, -6, "middle"), { class: "ruler-text" }),
    );
    ruler.lastChild.append(" m");
    this.grid.replaceChildren(svg("path", { d: lines.join("") }), ...labels, ruler);
  }
}
