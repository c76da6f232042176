// The picture of the radio system that Explore, Mobility, the lessons and the report share.
import { assign, button, h, setText, svg } from "../dom.js";
import { schema } from "../schema.js";
import { Camera, roundStep } from "./camera.js";
import { icon, LABEL_ABOVE, LABEL_BELOW, obstacle } from "./icons.js";

/** Each link's transmitter, whose colour it takes, and its receiver. */
export const LINKS = { ef: ["edge", "fc"], cu: ["center", "uav"], cf: ["center", "fc"], eu: ["edge", "uav"], uf: ["uav", "fc"] };
const MAST_LABEL_EM = 9.5;
export const ground = ([x, y]) => [x, y, 0];

export class Scene {
  camera = new Camera();
  /** Metres east, north and up for each node, once known. */
  positions = null;
  /** Returns the points that Fit brings into view. */
  extent = () => Object.values(this.positions);
  /** Draws the owner's own parts in `underlay`. */
  decorate = () => {};
  #userMoved = false;

  constructor(element, signal, { links = Object.keys(LINKS), tilted = false, orbit, margin = 68 } = {}) {
    Object.assign(this, { element, margin });
    Object.assign(this.camera, { tilted }, orbit && { orbit });
    this.grid = svg("g", { class: "grid", "aria-hidden": "true" });
    this.underlay = svg("g");
    this.stalks = svg("path", { class: "stalk" });
    this.tip = h("div", { class: "tip", hidden: true });
    this.links = Object.fromEntries(links.map((name) => [name, this.#link(name)]));
    this.nodes = Object.fromEntries(["fc", "center", "edge", "uav"].map((name) => [name, icon(name)]));
    this.surface = svg("svg", { role: "group", tabindex: 0, "aria-label": "Map of the nodes and their links" },
      this.grid, this.underlay, this.stalks, Object.values(this.links), Object.values(this.nodes));

    const moved = () => ((this.#userMoved = true), this.redraw());
    const zoom = (label, name, factor) => button(label, () => (this.camera.zoom(factor), moved()), { "aria-label": name });
    const buttons = h("div", { class: "map-buttons" }, zoom("+", "Zoom in", 1.4), zoom("−", "Zoom out", 1 / 1.4), button("Fit", () => this.fit()));
    element.append(this.surface, buttons, this.tip);
    this.camera.attach(this.surface, moved, () => this.fit());
    const sizes = new ResizeObserver(() => this.refit());
    sizes.observe(element);
    signal.addEventListener("abort", () => sizes.disconnect());
  }

  #link(name) {
    const link = svg("g", { class: `link link-${name}`, style: `--node:var(--${LINKS[name][0]})`, tabindex: 0, role: "img", "aria-label": schema.links[name], "data-link": name },
      svg("path", { class: "reach" }), svg("path", { class: "beam" }), name === "ef" ? obstacle() : svg("path", { class: "arrow", d: "M-5-5 6 0l-11 5z" }));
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
    this.em = parseFloat(getComputedStyle(this.element).fontSize);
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
    return points.length ? `M${points.map((point) => this.camera.project(point).map((px) => px.toFixed(1))).join("L")}` : "";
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
    this.#declutter(Object.keys(this.nodes).map((name) => this.camera.project(positions[name])));
    for (const [name, link] of Object.entries(this.links)) {
      const [[x1, y1], [x2, y2]] = LINKS[name].map((node) => this.camera.project(positions[node]));
      // The blocked link bows aside, since the UAV is usually on the straight line.
      const [bow, turn] = name === "ef" ? [Math.min(0.2, 48 / Math.hypot(x2 - x1, y2 - y1)), 0] : [0, (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI];
      const middle = (bend) => [(x1 + x2) / 2 - bend * (y2 - y1), (y1 + y2) / 2 + bend * (x2 - x1)];
      const [reach, beam, mark] = link.children;
      for (const line of [reach, beam]) assign(line, { d: `M${x1},${y1}Q${middle(2 * bow)} ${x2},${y2}` });
      assign(mark, { transform: `translate(${middle(bow)}) rotate(${turn})` });
    }
    const stalks = this.camera.tilted ? Object.values(positions).map((point) => this.path([point, ground(point)])) : [];
    assign(this.stalks, { d: stalks.join("") });
    this.decorate();
  }

  /** Keep icons and labels off each other, given the nodes' places in pixels. */
  #declutter([mast, center, edge, uav]) {
    assign(this.nodes.center.lastChild, { dy: center[1] < mast[1] ? LABEL_ABOVE : LABEL_BELOW });
    const within = (side, x) => side * (x - mast[0]) > 0 && side * (x - mast[0]) < MAST_LABEL_EM * this.em;
    const side = [1, -1].find((side) =>
      ![0, this.camera.width].some((border) => within(side, border)) && ![center, edge, uav].some(([x, y]) => within(side, x) && Math.abs(y - mast[1]) < 30));
    this.nodes.fc.classList.toggle("leftward", side === -1);
    this.nodes.fc.classList.toggle("crowded", !side);
    // Seen from above, the UAV would hide a node that it hovers over.
    this.nodes.uav.classList.toggle("lifted", [mast, center, edge].some(([x, y]) => Math.hypot(x - uav[0], y - uav[1]) < 14));
  }

  #drawGrid() {
    const { target, scale, width, height, tilted } = this.camera;
    const step = roundStep(48 / scale);
    const count = Math.ceil(Math.hypot(width, height) / scale / step / (tilted ? 1 : 2));
    const [east, north] = [0, 1].map((i) => Array.from({ length: 2 * count + 1 }, (_, k) => (Math.round(target[i] / step) + k - count) * step));
    const lines = [
      ...east.map((x) => this.path([[x, north[0], 0], [x, north.at(-1), 0]])),
      ...north.map((y) => this.path([[east[0], y, 0], [east.at(-1), y, 0]])),
    ];
    const label = (value, x, y, anchor) => svg("text", { x, y, "text-anchor": anchor }, String(Number(value.toPrecision(8))).replace("-", "−"));
    const labels = tilted ? [] : [
      ...east.map((x) => [x, this.camera.project([x, 0, 0])[0]]).filter(([, px]) => px > 40 && px < width - 16).map(([x, px]) => label(x, px, height - 5, "middle")),
      ...north.map((y) => [y, this.camera.project([0, y, 0])[1]]).filter(([, px]) => px > 14 && px < height - 24).map(([y, px]) => label(y, 5, px + 4, "start")),
    ];
    const ruler = svg("g", { transform: `translate(${width - 14 - step * scale},${height - 28})` },
      svg("path", { class: "ruler", d: `M0-5V0H${step * scale}v-5` }),
      assign(label(step, (step * scale) / 2, -6, "middle"), { class: "ruler-text" }));
    ruler.lastChild.append(" m");
    this.grid.replaceChildren(svg("path", { d: lines.join("") }), ...labels, ruler);
  }
}
