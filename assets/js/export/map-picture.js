// A map as it is drawn now, in the light theme, with the look that stylesheets give it written into it.
import { $, $$, assign, svg } from "../dom.js";
import { inLightTheme } from "./picture.js";
import { FAMILY } from "./type.js";

const INHERITED = ["fill", "fill-opacity", "fill-rule", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap",
  "stroke-linejoin", "paint-order", "font-size", "font-weight", "font-style", "text-anchor", "visibility", "image-rendering"];
const UNINHERITED = { opacity: "1", translate: "none", scale: "none", rotate: "none", "dominant-baseline": "auto", "vector-effect": "none" };

function styleOf(element, parent) {
  const own = getComputedStyle(element);
  if (own.display === "none") return "display:none";
  const changed = [
    ...INHERITED.filter((name) => own.getPropertyValue(name) !== parent?.getPropertyValue(name)),
    ...Object.keys(UNINHERITED).filter((name) => own.getPropertyValue(name) !== UNINHERITED[name]),
    ...(element.hasAttribute("transform") || own.transform === "none" ? [] : ["transform"]),
  ];
  return changed.map((name) => `${name}:${own.getPropertyValue(name).replace(/url\("[^#]*#/, 'url("#')}`).join(";");
}

export function mapPicture(map) {
  const source = $("svg", map);
  const [width, height] = [map.clientWidth, map.clientHeight];
  const element = source.cloneNode(true);
  const copies = [element, ...$$("*", element)];
  inLightTheme(map, () => {
    [source, ...$$("*", source)].forEach((part, index) =>
      assign(copies[index], { style: styleOf(part, index ? getComputedStyle(part.parentNode) : null) || null, tabindex: null }));
    element.prepend(svg("rect", { x: "-100%", y: "-100%", width: "300%", height: "300%", fill: getComputedStyle(map).backgroundColor }));
  });
  assign(element, { width, height, viewBox: source.getAttribute("viewBox") ?? `0 0 ${width} ${height}`, "font-family": FAMILY });
  return { element, width, height };
}
