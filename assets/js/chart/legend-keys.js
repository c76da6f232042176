// A figure with many curves may bring a short legend in `layout.meta`, such as a key a colour and a key a dash.

/** The figure with that legend, in place of an entry for each curve. */
export function withLegendKeys({ data, layout }) {
  const short = layout.meta?.legend;
  if (!short) return { data, layout };
  const curves = data.map((trace) => ({ ...trace, showlegend: false }));
  const keys = short.keys.map((key, index) => ({ ...key, x: [null], y: [null], uid: `key${index}` }));
  const title = { ...layout.legend.title, text: short.title };
  const legend = { ...layout.legend, title, itemclick: false, itemdoubleclick: false };
  return { data: [...curves, ...keys], layout: { ...layout, legend } };
}
