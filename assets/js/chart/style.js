// Turns the server's figures, whose colours are CSS variables, into ones that Plotly can draw.

/** A copy of `value` in the theme of `element`, with lines, markers and type enlarged by `zoom`. */
export function themed(value, element, zoom = 1) {
  const style = getComputedStyle(element);
  const copy = (item, key) => {
    if (typeof item === "string") return item.startsWith("var(") ? style.getPropertyValue(item.slice(4, -1)).trim() : item;
    if (typeof item === "number") return ["width", "size", "t"].includes(key) ? item * zoom : item;
    if (Array.isArray(item)) return ["x", "y", "z", "customdata"].includes(key) ? item : item.map(copy);
    if (item === null || typeof item !== "object" || key === "contours") return item;
    return Object.fromEntries(Object.entries(item).map(([name, member]) => [name, copy(member, name)]));
  };
  return copy(value);
}
