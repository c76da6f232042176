// A map as it is drawn now, in the light theme, with the look that stylesheets give it written into it.
import { $, $$, assign, svg } from "../dom.js";
import { inLightTheme } from "./picture.js";
import { FAMILY, widthOf } from "./type.js";

const KEY_TYPE = 13;
const KEY_ROW = 19;
const SAMPLE = 20;
const INHERITED = [
  "fill",
  "fill-opacity",
  "fill-rule",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
  "font-size",
  "font-weight",
  "font-style",
  "text-anchor",
  "visibility",
  "image-rendering",
];
const UNINHERITED = {
  opacity: "1",
  translate: "none",
  scale: "none",
  rotate: "none",
  filter: "none",
  "clip-path": "none",
  "mix-blend-mode": "normal",
  "dominant-baseline": "auto",
  "vector-effect": "none",
};

function styleOf(element, parent) {
  const own = getComputedStyle(element);
  if (own.display === "none") return "display:none";
  const changed = [
    ...INHERITED.filter((name) => own.getPropertyValue(name) !== parent?.getPropertyValue(name)),
    ...Object.keys(UNINHERITED).filter((name) => own.getPropertyValue(name) !== UNINHERITED[name]),
    ...(element.hasAttribute("transform") || own.transform === "none" ? [] : ["transform"]),
  ];
  return changed
    .map((name) => `${name}:${own.getPropertyValue(name).replace(/url\("[^#]*#/, 'url("#')}`)
    .join(";");
}

function styledCopy(source) {
  const copy = source.cloneNode(true);
  const copies = [copy, ...$$("*", copy)];
  [source, ...$$("*", source)].forEach((part, index) =>
    assign(copies[index], {
      style: styleOf(part, index ? getComputedStyle(part.parentNode) : null) || null,
      tabindex: null,
    }),
  );
  return copy;
}

/** The sample of a key's entry, a tinted dot or a line. */
function sampleOf(source) {
  const style = getComputedStyle(source);
  const { backgroundColor: fill, borderTopColor: stroke, borderTopStyle, borderBottomStyle, opacity } = style;
  const look = { fill, stroke, opacity, "stroke-dasharray": borderTopStyle === "dashed" && "3 2" };
  const isLine = borderBottomStyle === "none" && borderTopStyle !== "none";
  if (isLine) return svg("path", { d: "M-8 0H8", "stroke-width": 3, ...look });
  return svg("circle", { r: 6, "stroke-width": 1.5, ...look });
}

/** The key that the page sets in HTML above a map, as rows to go under it, and their height. */
function keyOf(map, width, top) {
  const key = $(":scope > .card-head .map-key, :scope > .map-key", map.parentNode);
  let x = 0;
  let y = 0;
  const entries = [...(key?.children ?? [])]
    .filter((entry) => entry.textContent)
    .map((entry) => {
      const need = SAMPLE + widthOf(entry.textContent, KEY_TYPE);
      if (x && x + need > width) {
        x = 0;
        y += KEY_ROW;
      }
      const transform = `translate(${x + SAMPLE / 2 - 3},${top + y + 0.65 * KEY_ROW})`;
      x += need + KEY_TYPE;
      const style = { "font-size": KEY_TYPE, fill: getComputedStyle(map.parentNode).color };
      const words = svg("text", { x: SAMPLE / 2 + 3, dy: "0.35em", ...style }, entry.textContent);
      return svg("g", { transform }, entry.firstElementChild && sampleOf(entry.firstElementChild), words);
    });
  return { entries, height: entries.length ? y + 1.2 * KEY_ROW : 0 };
}

export const mapPicture = (map) =>
  inLightTheme(map.parentNode, () => {
    const width = map.clientWidth;
    const mapHeight = map.clientHeight;
    const drawing = assign(styledCopy($("svg", map)), { width, height: mapHeight });
    const key = keyOf(map, width, mapHeight);
    const height = Math.ceil(mapHeight + key.height);
    const element = svg(
      "svg",
      { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FAMILY },
      svg("rect", { width, height, fill: "#fff" }),
      svg("rect", { width, height: mapHeight, fill: getComputedStyle(map).backgroundColor }),
      drawing,
      key.entries,
    );
    return { element, width, height };
  });
