// The drawn symbols of the nodes, each about 32 px across and centred on its position.
import { assign, svg } from "../dom.js";

/** An icon's radius at its full size, with its outline. */
export const ICON_RADIUS_PX = 17;
const PERSON = "M0-9.5a3.6 3.6 0 1 0 .01 0M-7 8.5v-2a7 6 0 0 1 14 0v2z";
const GLYPHS = {
  center: { solid: PERSON },
  edge: { solid: PERSON },
  uav: {
    solid: "M-4-1.5h8v5h-8z",
    lines: "M-4 0h-3.5v-5M4 0h3.5v-5M-11.5-5h8M3.5-5h8M-3 3l-2.5 4.5M3 3l2.5 4.5",
  },
  fc: {
    solid: "M0-7a2 2 0 1 0 .01 0",
    lines: "M-5 10 0-4l5 14M-3.3 5.5h6.6M-5-9a6 6 0 0 0 0 8M5-9a6 6 0 0 1 0 8",
  },
};

export function icon(node, name) {
  const { solid, lines } = GLYPHS[node];
  const badge = svg(
    "g",
    { class: "badge" },
    svg("circle", { r: 16 }),
    svg("path", { class: "solid", d: solid }),
    lines && svg("path", { class: "lines", d: lines }),
  );
  const label = name && svg("text", { dy: "0.35em" }, name);
  return svg("g", { class: "node", style: `--node:var(--${node})` }, svg("g", {}, badge), label);
}

/** Draw a node's icon at `share` of its full size. Its label keeps its own size. */
export function resizeIcon(node, share) {
  assign(node.firstChild, { transform: `scale(${share.toFixed(2)})` });
}

export const obstacle = () =>
  svg(
    "g",
    { class: "obstacle" },
    svg("circle", { r: 8 }),
    svg("path", { d: "M-3.5-3.5l7 7m0-7-7 7" }),
    svg("text", { dy: "0.35em" }, "blocked"),
  );
