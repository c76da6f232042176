// The picture of the radio system that Explore, Mobility, the lessons and the report share.
import { $, assign, button, h, setText, svg } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { Camera } from "./camera.js";
import { enableGestures } from "./gestures.js";
import { drawGrid } from "./grid.js";
import { icon, ICON_RADIUS_PX, obstacle, resizeIcon } from "./icons.js";
import { boxAround, distance, iconRadii, placeLabels, textWidth } from "./labels.js";

/** Each link's transmitter, whose colour it takes, and its receiver. */
export const LINKS = {
  ef: ["edge", "fc"],
  cu: ["center", "uav"],
  cf: ["center", "fc"],
  eu: ["edge", "uav"],
  uf: ["uav", "fc"],
};
/** The nodes in drawing order: the drone lies on top. */
export const NODES = ["fc", "center", "edge", "uav"];
/** While dragging, labels are placed anew only this often. In between, a label moves with its icon. */
const LABELS_EVERY_MS = 100;
export const ground = ([x, y]) => [x, y, 0];

export class Scene {
  camera = new Camera();

  /** Metres east, north and up for each node, once known. */
  positions = null;
  /** Returns the points that Fit brings on screen. */
  extent = () => Object.values(this.positions);
  /** Draws the owner's own parts in `underlay`. */
  decorate = () => {};
  /** Returns the owner's own labels, each as `{ element, anchor }`: an SVG text and the pixel that it is drawn from. */
  ownLabels = () => [];
  #userMoved = false;
  #textWidths = {};
  #labelledAt = 0;
  #scaleBarPx = 0;

  constructor(
    element,
    signal,
    { links = Object.keys(LINKS), is3d = false, orbit, margin = 56, names = {} } = {},
  ) {
    Object.assign(this, { element, margin });
    Object.assign(this.camera, { is3d }, orbit && { orbit });
    this.grid = svg("g", { class: "grid", "aria-hidden": "true" });
    this.underlay = svg("g");
    this.stalks = svg("path", { class: "stalk" });
    this.tip = h("div", { class: "tip", hidden: true });
    this.links = Object.fromEntries(links.map((name) => [name, this.#link(name)]));
    this.nodes = Object.fromEntries(
      NODES.map((name) => [name, icon(name, names[name] ?? schema.nodes[name])]),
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

    const onMove = () => {
      this.#userMoved = true;
      this.redraw();
    };
    const zoom = (label, name, factor) => {
      const onClick = () => {
        this.camera.zoom(factor);
        onMove();
      };
      return button(label, onClick, { "aria-label": name });
    };
    const buttons = h(
      "div",
      { class: "map-buttons" },
      zoom("+", "Zoom in", 1.4),
      zoom("−", "Zoom out", 1 / 1.4),
      button("Fit", () => this.fit()),
    );
    element.append(this.surface, buttons, this.tip);
    enableGestures(this.surface, this.camera, { onMove, onFit: () => this.fit() });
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
      svg("path", { class: "hit-area" }),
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
    this.em = parseFloat(fontSize);
    this.font = `600 ${fontSize} ${fontFamily}`;
    this.#textWidths = {};
    this.radius = ICON_RADIUS_PX * (parseFloat(getComputedStyle($(".badge", this.surface)).scale) || 1);
    Object.assign(this.camera, { width: this.element.clientWidth, height: this.element.clientHeight });
    this.surface.setAttribute("viewBox", `0 0 ${this.camera.width} ${this.camera.height}`);
  }

  fit() {
    this.#userMoved = false;
    this.refit();
  }

  /** Fit again, unless the user has panned or zoomed. */
  refit() {
    this.#measure();
    if (!this.positions) return;
    const points = this.extent();
    if (!this.#userMoved) this.camera.fit([...points, ...points.map(ground)], this.margin);
    this.redraw();
  }

  /** An SVG path through points in metres. */
  path(points) {
    return this.camera.path(points);
  }

  redraw() {
    if (!this.positions) return;
    this.#scaleBarPx = drawGrid(this.grid, this.camera);
    this.place(this.positions);
  }

  /** Draw the nodes at `positions`, with their links and labels. */
  place(positions) {
    this.positions = positions;
    const pixels = Object.fromEntries(NODES.map((name) => [name, this.camera.project(positions[name])]));
    for (const name of NODES) assign(this.nodes[name], { transform: `translate(${pixels[name]})` });
    const links = Object.keys(this.links).map((name) => this.#drawLink(name, pixels));
    const raised = this.camera.is3d ? Object.values(positions) : [];
    assign(this.stalks, { d: raised.map((point) => this.path([point, ground(point)])).join("") });
    this.decorate();
    if (!this.font || (store.dragging && performance.now() - this.#labelledAt < LABELS_EVERY_MS)) return;
    this.#labelledAt = performance.now();
    this.#declutter(pixels, links);
  }

  /** Returns the link as straight pieces in pixels, and the place of the arrow or cross in its middle. */
  #drawLink(name, pixels) {
    const [start, end] = LINKS[name].map((node) => pixels[node]);
    const dx = end[0] - start[0];
    const dy = end[1] - start[1];
    // The blocked link bows aside, since the drone is usually on the straight line.
    const bow = name === "ef" ? Math.min(0.2, 48 / Math.hypot(dx, dy)) : 0;
    const degrees = name === "ef" ? 0 : (Math.atan2(dy, dx) * 180) / Math.PI;
    const bent = (bend) => [start[0] + dx / 2 - bend * dy, start[1] + dy / 2 + bend * dx];
    const [hitArea, beam, mark] = this.links[name].children;
    const d = `M${start}Q${bent(2 * bow)} ${end}`;
    assign(beam, { d });
    if (!store.dragging) assign(hitArea, { d });
    assign(mark, { transform: `translate(${bent(bow)}) rotate(${degrees})` });
    const along = (share) => {
      const bend = 4 * share * (1 - share) * bow;
      return [start[0] + share * dx - bend * dy, start[1] + share * dy + bend * dx];
    };
    const count = bow ? 6 : 1;
    const pieces = Array.from({ length: count }, (_, k) => [along(k / count), along((k + 1) / count)]);
    return { name, middle: bent(bow), pieces };
  }

  /** Shrink icons that would overlap, and find each label a free place. */
  #declutter(pixels, links) {
    const radii = iconRadii(Object.values(pixels), this.radius);
    const icons = NODES.map((name, index) => ({ name, anchor: pixels[name], radius: radii[index] }));
    for (const { name, radius } of icons) resizeIcon(this.nodes[name], radius / this.radius);
    const prefers = {
      fc: ["right", "left"],
      center: [pixels.center[1] < pixels.fc[1] ? "above" : "below"],
      edge: ["below"],
      uav: ["above"],
    };
    // Earlier labels choose first, so the drone's leads.
    const labels = [...icons].reverse().map(({ name, anchor }) => {
      const touching = icons.filter((other) => distance(anchor, other.anchor) < other.radius);
      const clearance = 1 + Math.max(...touching.map((other) => other.radius));
      return { element: $("text", this.nodes[name]), anchor, clearance, prefers: prefers[name] };
    });
    const optional = { clearance: 10, optional: true };
    const cross = links.find(({ name }) => name === "ef")?.middle;
    if (cross) {
      const mark = this.links.ef.lastChild;
      const covered = icons.some(({ anchor, radius }) => distance(anchor, cross) < radius + 9);
      assign(mark, { display: covered ? "none" : null });
      if (!covered)
        labels.push({ element: mark.lastChild, anchor: cross, prefers: ["right", "left"], ...optional });
    }
    labels.push(...this.ownLabels().map((label) => ({ ...label, prefers: ["below"], ...optional })));

    const { width, height, is3d } = this.camera;
    const zoomButtons = { left: width - 44, top: 0, right: width, bottom: 95 };
    const scaleBar = { left: width - 20 - this.#scaleBarPx, top: height - 48, right: width, bottom: height };
    const sized = labels.map((label) => ({
      ...label,
      width: this.#widthOf(label.element),
      height: 1.35 * this.em,
    }));
    const offsets = placeLabels(sized, {
      obstacles: [
        zoomButtons,
        scaleBar,
        ...icons.map(({ anchor, radius }) => boxAround(anchor, 2 * radius - 2)),
        ...links.map(({ middle }) => boxAround(middle, 14)),
      ],
      links: links.flatMap(({ pieces }) => pieces),
      frame: { left: is3d ? 2 : 3.4 * this.em, top: 2, right: width - 2, bottom: height - 18 },
    });
    labels.forEach(({ element }, index) => {
      if (!offsets[index]) return assign(element, { display: "none" });
      const [x, y] = offsets[index].map(Math.round);
      assign(element, { x, y, display: null });
    });
  }

  #widthOf({ textContent }) {
    this.#textWidths[textContent] ??= textWidth(textContent, this.font) + 4;
    return this.#textWidths[textContent];
  }
}
