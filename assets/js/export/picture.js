// Pictures that leave the app. Each is `{ element, width, height }`: an SVG that needs no stylesheet, and its size.
import { h } from "../dom.js";

export const markup = ({ element }) => new XMLSerializer().serializeToString(element);
// Only what would end or break an address is escaped, which keeps a file of many pictures small.
export const address = (picture) =>
  `data:image/svg+xml;charset=utf-8,${markup(picture)
    .replace(/[%#\t\n\r]/g, encodeURIComponent)
    .replaceAll("&", "%26")}`;

/** The picture as a PNG in base 64, `scale` times its size. */
export async function toPng(picture, scale) {
  const [width, height] = [picture.width, picture.height].map((side) => Math.round(side * scale));
  // Safari paints an SVG at its own size and stretches the pixels, so it is given the final one.
  const element = picture.element.cloneNode(true);
  for (const [name, side] of Object.entries({ width, height })) element.setAttribute(name, side);
  const image = h("img");
  await new Promise((onload, fail) =>
    Object.assign(image, {
      onload,
      onerror: () => fail(new Error("The picture could not be drawn.")),
      src: address({ element }),
    }),
  );
  const canvas = h("canvas", { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  return canvas.toDataURL("image/png").split(",")[1];
}

/** What `read` returns while `element` is in the light theme. It is put back before anything is painted. */
export function inLightTheme(element, read) {
  element.dataset.theme = "light";
  element.style.color = "var(--ink)";
  try {
    return read();
  } finally {
    delete element.dataset.theme;
    element.style.color = "";
  }
}

/** The text of one of the app's stylesheets, for a file to carry. */
export async function stylesheet(name) {
  const response = await fetch(new URL(`../../css/${name}.css`, import.meta.url)).catch(() => null);
  if (!response?.ok) throw new Error("The server is not answering.");
  return response.text();
}
