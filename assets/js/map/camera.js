// An orthographic camera over the ground: straight down for a map, tilted for the 3-D view.
import { ARROWS, clamp, follow } from "../dom.js";

const OVERHEAD = { yaw: 0, pitch: Math.PI / 2 };
const SCALES = [0.004, 400]; // pixels a metre

/** The 1, 2 or 5 times a power of ten that is just above `size`. */
export const roundStep = (size) =>
  [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(size))).find((step) => step >= size);

export class Camera {
  target = [0, 0, 0];
  scale = 10;
  width = 1;
  height = 1;
  tilted = false;
  /** The 3-D viewpoint, which is kept while the flat map is shown. */
  orbit = { yaw: -0.5, pitch: 0.6 };

  /** Metres right and up on the screen from the target. */
  offset([x, y, z]) {
    const { yaw, pitch } = this.tilted ? this.orbit : OVERHEAD;
    const [east, north] = [x - this.target[0], y - this.target[1]];
    const away = east * Math.sin(yaw) + north * Math.cos(yaw);
    return [
      east * Math.cos(yaw) - north * Math.sin(yaw),
      away * Math.sin(pitch) + (z - this.target[2]) * Math.cos(pitch),
    ];
  }

  project(point) {
    const [right, up] = this.offset(point);
    return [this.width / 2 + this.scale * right, this.height / 2 - this.scale * up];
  }

  /** The move along the ground that looks like this many pixels right and down. */
  groundMove(right, down) {
    const { yaw, pitch } = this.tilted ? this.orbit : OVERHEAD;
    const [across, away] = [right / this.scale, -down / this.scale / Math.sin(pitch)];
    return [across * Math.cos(yaw) + away * Math.sin(yaw), away * Math.cos(yaw) - across * Math.sin(yaw)];
  }

  sees(point, margin) {
    const [x, y] = this.project(point);
    return Math.min(x, y, this.width - x, this.height - y) > margin;
  }

  fit(points, margin) {
    this.target = [0, 1, 2].map((i) => {
      const along = points.map((point) => point[i]);
      return (Math.min(...along, i === 2 ? 0 : Infinity) + Math.max(...along)) / 2;
    });
    const reach = [0, 1].map((i) => Math.max(2, ...points.map((point) => Math.abs(this.offset(point)[i]))));
    const room = [this.width, this.height].map((size) => Math.max(size / 2 - margin, 20));
    this.scale = clamp(Math.min(room[0] / reach[0], room[1] / reach[1]), ...SCALES);
  }

  /** Zoom about a pixel, which stays where it is. */
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const before = this.scale;
    this.scale = clamp(before * factor, ...SCALES);
    const grown = this.scale / before - 1;
    this.pan((this.width / 2 - x) * grown, (this.height / 2 - y) * grown);
  }

  pan(right, down) {
    this.groundMove(right, down).forEach((move, i) => (this.target[i] -= move));
  }

  /** Dragging slides the flat map, and turns the 3-D view. */
  push(right, down) {
    if (!this.tilted) return this.pan(right, down);
    this.orbit = {
      yaw: this.orbit.yaw + right / 150,
      pitch: clamp(this.orbit.pitch + down / 200, 0.08, 1.5),
    };
  }

  /** Let the pointer, wheel and keys on `surface` move the camera. */
  attach(surface, changed, fit) {
    const fingers = new Map();
    const spread = () =>
      (([a, b]) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY))([...fingers.values()]);
    surface.addEventListener("pointerdown", (down) => {
      if (down.button || down.defaultPrevented) return;
      fingers.set(down.pointerId, down);
      const move = (event) => {
        const [last, apart] = [fingers.get(event.pointerId), fingers.size === 2 && spread()];
        fingers.set(event.pointerId, event);
        if (apart) this.zoom(spread() / apart);
        else this.push(event.clientX - last.clientX, event.clientY - last.clientY);
        changed();
      };
      follow(surface, down, move, () => fingers.delete(down.pointerId));
    });
    surface.addEventListener(
      "wheel",
      (event) => {
        // On a page that scrolls, the wheel zooms only once the map has been chosen.
        const scrolls = document.documentElement.scrollHeight > innerHeight + 1;
        if (scrolls && !event.ctrlKey && !surface.matches(":focus-within")) return;
        event.preventDefault();
        const box = surface.getBoundingClientRect();
        this.zoom(Math.exp(-clamp(event.deltaY, -100, 100) / 400), [
          event.clientX - box.left,
          event.clientY - box.top,
        ]);
        changed();
      },
      { passive: false },
    );
    surface.addEventListener("keydown", (event) => {
      const [arrow, factor] = [ARROWS[event.key], { "+": 1.3, "=": 1.3, "-": 1 / 1.3 }[event.key]];
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || !(arrow || factor || event.key === "0"))
        return;
      event.preventDefault();
      if (arrow) this.push(-30 * arrow[0], 30 * arrow[1]);
      else if (factor) this.zoom(factor);
      else return fit();
      changed();
    });
  }
}
