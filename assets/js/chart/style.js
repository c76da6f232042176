// Turns the server's figures, whose colours are CSS variables, into ones that Plotly can draw on this screen.

const LOWEST_DECADE = -12;

/** A copy of `value` in the theme of `element`, with lines, markers and type enlarged by `zoom`. */
export function themed(value, element, zoom = 1) {
  const style = getComputedStyle(element);
  const copy = (item, key) => {
    if (typeof item === "string")
      return item.startsWith("var(") ? style.getPropertyValue(item.slice(4, -1)).trim() : item;
    if (typeof item === "number") return ["width", "size", "t"].includes(key) ? item * zoom : item;
    if (Array.isArray(item)) return ["x", "y", "z", "customdata"].includes(key) ? item : item.map(copy);
    if (item === null || typeof item !== "object" || key === "contours") return item;
    return Object.fromEntries(Object.entries(item).map(([name, member]) => [name, copy(member, name)]));
  };
  return copy(value);
}

/** Simulated markers and bounds are never cut off by an end of an outage axis, down to where the analysis ends. */
export function widen(axis, layer) {
  const decades = layer
    .filter((trace) => trace.mode === "markers")
    .flatMap((trace) => trace.y.map(Math.log10));
  const [foot, top] = [Math.max(Math.min(...decades), LOWEST_DECADE), Math.max(...decades)];
  if (foot >= axis.range[0] && top <= axis.range[1]) return;
  axis.range = [
    foot < axis.range[0] ? Math.floor(foot) : axis.range[0],
    top > axis.range[1] ? Math.ceil(top) : axis.range[1],
  ];
  const span = axis.range[1] - axis.range[0];
  if (span >= 1.5) Object.assign(axis, { dtick: span < 9 ? 1 : 2, tickformat: "", exponentformat: "power" });
}

/** In a narrow chart a colour bar gives its margins, and the column of a short title, to the plot. */
export function slim(colorbar) {
  Object.assign(colorbar, { xpad: 0, thickness: 8, x: 1.03 });
  if (colorbar.title?.text.length < 10)
    Object.assign(colorbar, { ypad: 6, title: { ...colorbar.title, side: "bottom" } });
}

/** Plotly smooths a heatmap pixel by pixel, which takes most of a redraw. On screen the browser does that instead. */
export function quickened(data) {
  const sheets = data
    .filter((trace) => trace.type === "contour")
    .map((sheet) => ({
      ...sheet,
      type: "heatmap",
      zsmooth: "fast",
      uid: `${sheet.uid}sheet`,
      hoverinfo: "skip",
      hovertemplate: "",
    }));
  const lean = (trace) =>
    trace.type === "contour"
      ? { ...trace, contours: { ...trace.contours, coloring: "none" }, showlegend: false }
      : trace.zsmooth
        ? { ...trace, zsmooth: "fast" }
        : trace;
  return [...data.map(lean), ...sheets];
}
