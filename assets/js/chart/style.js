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
    const copied = Object.fromEntries(
      Object.entries(item).map(([name, member]) => [name, copy(member, name)]),
    );
    // A bar's width is in the units of its axis, not in pixels.
    return item.type === "bar" ? { ...copied, width: item.width } : copied;
  };
  return copy(value);
}

/** Simulated markers and bounds are never cut off by an end of an outage axis, down to where the analysis ends. */
export function widenForMarkers(axis, layer) {
  const decades = layer
    .filter((trace) => trace.mode === "markers")
    .flatMap((trace) => trace.y.map(Math.log10));
  const foot = Math.max(Math.min(...decades), LOWEST_DECADE);
  const top = Math.max(...decades);
  if (foot >= axis.range[0] && top <= axis.range[1]) return;
  axis.range = [
    foot < axis.range[0] ? Math.floor(foot) : axis.range[0],
    top > axis.range[1] ? Math.ceil(top) : axis.range[1],
  ];
  const span = axis.range[1] - axis.range[0];
  if (span >= 1.5) Object.assign(axis, { dtick: span < 9 ? 1 : 2, tickformat: "", exponentformat: "power" });
}

/** In a narrow chart a colour bar gives its margins, and the column of a short title, to the plot. */
export function slimColorbar(colorbar) {
  Object.assign(colorbar, { xpad: 0, thickness: 8, x: 1.03 });
  if (colorbar.title?.text.length < 10)
    Object.assign(colorbar, { ypad: 6, title: { ...colorbar.title, side: "bottom" } });
}

/** Plotly smooths a heatmap pixel by pixel, which takes most of a redraw. On screen the browser does that instead. */
export function withFastHeatmaps(data) {
  // A contour trace keeps its lines, and a heatmap under it takes over its colours.
  const fills = data
    .filter((trace) => trace.type === "contour")
    .map((trace) => ({
      ...trace,
      type: "heatmap",
      zsmooth: "fast",
      uid: `${trace.uid}fill`,
      hoverinfo: "skip",
      hovertemplate: "",
    }));
  const unsmoothed = (trace) => {
    if (trace.type === "contour")
      return { ...trace, contours: { ...trace.contours, coloring: "none" }, showlegend: false };
    return trace.zsmooth ? { ...trace, zsmooth: "fast" } : trace;
  };
  return [...data.map(unsmoothed), ...fills];
}
