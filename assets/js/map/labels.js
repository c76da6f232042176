// Keeps a map's icons from hiding each other, and its labels off icons, links and other labels.
// A point is `[x, y]` and a box is `{ left, top, right, bottom }`, in pixels.
import { clamp, h } from "../dom.js";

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
const SMALLEST_RADIUS_PX = 9;
const RIM_PX = 7;
/** What counts against a label's place. A square pixel outside the map costs 1. */
const COSTS = { coveredPixel: 4, crossedLink: 130, stepAway: 50 };
const canvas = h("canvas").getContext("2d");

export function textWidth(text, font) {
  canvas.font = font;
  return canvas.measureText(text).width;
}

export const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

export const boxAround = ([x, y], width, height = width) => ({
  left: x - width / 2,
  top: y - height / 2,
  right: x + width / 2,
  bottom: y + height / 2,
});

const overlap = (a, b) =>
  Math.max(Math.min(a.right, b.right) - Math.max(a.left, b.left), 0) *
  Math.max(Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top), 0);

/** A segment crosses a box if their extents meet and the box has corners on both of its sides. */
function crosses([[x1, y1], [x2, y2]], { left, top, right, bottom }) {
  if (Math.max(x1, x2) < left || Math.min(x1, x2) > right) return false;
  if (Math.max(y1, y2) < top || Math.min(y1, y2) > bottom) return false;
  const side = (x, y) => Math.sign((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1));
  return new Set([side(left, top), side(right, top), side(left, bottom), side(right, bottom)]).size > 1;
}

/**
 * The radius of each icon, for `points` in drawing order. An icon never leaves its place, so close ones
 * shrink. One that is covered even then keeps a rim, by which it can be seen and dragged.
 */
export function iconRadii(points, fullRadius) {
  const radii = points.map((point, index) => {
    const others = points.filter((_, other) => other !== index);
    const nearest = Math.min(...others.map((other) => distance(point, other)));
    return clamp(nearest / 2, SMALLEST_RADIUS_PX, fullRadius);
  });
  for (let lower = points.length - 2; lower >= 0; lower--) {
    for (let upper = lower + 1; upper < points.length; upper++) {
      const withRim = radii[upper] + RIM_PX - distance(points[lower], points[upper]);
      radii[lower] = Math.max(radii[lower], withRim);
    }
  }
  return radii;
}

/** The middle of a label from its anchor, when it is set in `direction` and `steps` lines further out. */
function offsetOf({ anchor: [x], clearance, width, height }, direction, steps, frame) {
  const [right, down] = DIRECTIONS[direction];
  const gap = right && down ? 0.8 * clearance : clearance;
  if (!down) return [right * (gap + steps * height + width / 2), 0];
  const dy = down * (gap + steps * height + height / 2);
  if (right) return [right * (gap + width / 2), dy];
  // A label above or below slides along the frame rather than leave it.
  return [Math.max(Math.min(0, frame.right - x - width / 2), frame.left - x + width / 2), dy];
}

/**
 * The middle of each label from its anchor, or null for an optional one that has no room.
 * A label is `{ anchor, clearance, width, height, prefers, optional }`, and a link is a pair of points.
 */
export function placeLabels(labels, { obstacles, links, frame }) {
  const taken = [...obstacles];
  return labels.map((label) => {
    const { anchor, width, height, prefers, optional } = label;
    let best = { cost: Infinity };
    for (const steps of optional ? [0] : [0, 1, 2]) {
      for (const direction of new Set([...prefers, ...Object.keys(DIRECTIONS)])) {
        const offset = offsetOf(label, direction, steps, frame);
        const box = boxAround([anchor[0] + offset[0], anchor[1] + offset[1]], width, height);
        const covered = taken.reduce((sum, other) => sum + overlap(box, other), 0);
        const outside = width * height - overlap(box, frame);
        const crossed = links.filter((link) => crosses(link, box)).length;
        const cost =
          outside + COSTS.coveredPixel * covered + COSTS.crossedLink * crossed + COSTS.stepAway * steps;
        if (cost < best.cost - 1) best = { cost, offset, box, hasRoom: covered + outside < 1 };
      }
    }
    if (optional && !best.hasRoom) return null;
    taken.push(best.box);
    return best.offset;
  });
}
