// An orthographic camera over the ground: it looks straight down for a flat map, and at a slant in 3-D.
import { clamp } from "../dom.js";

const OVERHEAD = { yaw: 0, pitch: Math.PI / 2 };
const LEAST_SCALE = 0.004; // pixels a metre
const MOST_SCALE = 400;

/** The 1, 2 or 5 times a power of ten that is just above `size`. */
export const roundStep = (size) =>
  [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(size))).find((step) => step >= size);

export class Camera {
  target = [0, 0, 0];
  scale = 10;
  width = 1;
  height = 1;
  is3d = false;
  /** The 3-D viewpoint, which is kept while the flat map is shown. */
  orbit = { yaw: -0.5, pitch: 0.6 };

  /** Metres right and up on the screen from the target. */
  offset([x, y, z]) {
    const { yaw, pitch } = this.is3d ? this.orbit : OVERHEAD;
    const east = x - this.target[0];
    const north = y - this.target[1];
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
    const { yaw, pitch } = this.is3d ? this.orbit : OVERHEAD;
    const across = right / this.scale;
    const away = -down / this.scale / Math.sin(pitch);
    return [across * Math.cos(yaw) + away * Math.sin(yaw), away * Math.cos(yaw) - across * Math.sin(yaw)];
  }

  /** An SVG path through points in metres. */
  path(points) {
    const pixels = points.map((point) => this.project(point).map((px) => px.toFixed(1)));
    return points.length ? `M${pixels.join("L")}` : "";
  }

  /** Whether `point` is on screen, more than `margin` pixels from every edge. */
  sees(point, margin) {
    const [x, y] = this.project(point);
    return Math.min(x, y, this.width - x, this.height - y) > margin;
  }

  /** Aim and zoom so that all `points` are on screen, `margin` pixels from the edges. */
  fit(points, margin) {
    const middle = (values) => (Math.min(...values) + Math.max(...values)) / 2;
    this.target = [0, 1, 2].map((axis) => middle(points.map((point) => point[axis])));
    const offsets = points.map((point) => this.offset(point));
    const across = Math.max(2, ...offsets.map(([right]) => Math.abs(right)));
    const upward = Math.max(2, ...offsets.map(([, up]) => Math.abs(up)));
    const room = (size) => Math.max(size / 2 - margin, 20);
    const scale = Math.min(room(this.width) / across, room(this.height) / upward);
    this.scale = clamp(scale, LEAST_SCALE, MOST_SCALE);
  }

  /** Zoom about a pixel, which stays where it is. */
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const before = this.scale;
    this.scale = clamp(before * factor, LEAST_SCALE, MOST_SCALE);
    const grown = this.scale / before - 1;
    this.pan((this.width / 2 - x) * grown, (this.height / 2 - y) * grown);
  }

  pan(right, down) {
    const [east, north] = this.groundMove(right, down);
    this.target[0] -= east;
    this.target[1] -= north;
  }

  /** Dragging slides the flat map, and turns the 3-D one. */
  drag(right, down) {
    if (!this.is3d) return this.pan(right, down);
    this.orbit = {
      yaw: this.orbit.yaw + right / 150,
      pitch: clamp(this.orbit.pitch + down / 200, 0.08, 1.5),
    };
  }
}
