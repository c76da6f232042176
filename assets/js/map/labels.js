// Keeps a map's icons from hiding each other, and its labels from overprinting.
import { h } from "../dom.js";

const DIRECTIONS = {
  above: [0, -1],
  below: [0, 1],
  right: [1, 0],
  left: [-1, 0],
  upRight: [1, -1],
  downRight: [1, 1],
  upLeft: [-1, -1],
  downLeft: [-1, 1],
};
const ruler = h("canvas").getContext("2d");

export function textWidth(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

const shared = (a, b) =>
  Math.max(Math.min(a[2], b[2]) - Math.max(a[0], b[0]), 0) *
  Math.max(Math.min(a[3], b[3]) - Math.max(a[1], b[1]), 0);
export const square = ([x, y], half) => [x - half, y - half, x + half, y + half];

/**
 * How far each icon steps aside, in pixels, so that none is within `apart` of an earlier one.
 * It steps away from the others, or if it lies right on one, by the first of `turns` (radians) that is free.
 */
export function spread(
  points,
  apart,
  turns = [-0.5, -0.17, -0.83, 0.17, 0.83, 0.5].map((turn) => turn * Math.PI),
) {
  const placed = [];
  return points.map(([x, y]) => {
    const near = ([dx, dy]) => placed.find(([px, py]) => Math.hypot(x + dx - px, y + dy - py) < apart - 0.01);
    const blocker = near([0, 0]);
    let step = [0, 0];
    if (blocker) {
      const gap = Math.hypot(x - blocker[0], y - blocker[1]);
      const away = gap > 2 && turns.length > 2 ? [Math.atan2(y - blocker[1], x - blocker[0])] : [];
      const around = (ring) => (turn) => [
        blocker[0] - x + ring * apart * Math.cos(turn),
        blocker[1] - y + ring * apart * Math.sin(turn),
      ];
      step =
        [1, 2, 3].flatMap((ring) => [...away, ...turns].map(around(ring))).find((move) => !near(move)) ??
        step;
    }
    placed.push([x + step[0], y + step[1]]);
    return step;
  });
}

/**
 * The middle of each label, from its anchor, or null for an optional one that has no room.
 * A label is `{ at, clear, width, height, prefers, optional }`; boxes are `[left, top, right, bottom]`.
 */
export function arrange(labels, obstacles, frame) {
  const taken = [...obstacles];
  return labels.map(({ at: [x, y], clear, width, height, prefers, optional }) => {
    let best = { cost: Infinity };
    const ways = [...new Set([...prefers, ...Object.keys(DIRECTIONS)])].map((name) => DIRECTIONS[name]);
    for (const extra of optional ? [0] : [0, height, 2 * height]) {
      for (const [right, down] of ways) {
        const gap = clear * (right && down ? 0.8 : 1);
        const sideways = down ? 0 : extra;
        let offset = [right * (gap + sideways + width / 2), down * (gap + extra + height / 2)];
        // A label above or below slides along the frame rather than leave it.
        if (!right)
          offset = [Math.max(Math.min(0, frame[2] - x - width / 2), frame[0] - x + width / 2), offset[1]];
        const box = [
          x + offset[0] - width / 2,
          y + offset[1] - height / 2,
          x + offset[0] + width / 2,
          y + offset[1] + height / 2,
        ];
        const cost =
          4 * taken.reduce((sum, other) => sum + shared(box, other), 0) + width * height - shared(box, frame);
        if (cost < best.cost - 1) best = { cost, offset, box };
      }
    }
    if (optional && best.cost > 1) return null;
    taken.push(best.box);
    return best.offset;
  });
}
