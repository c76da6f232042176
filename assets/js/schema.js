// The server's declarations of every key, and the URL query built from them.

export const schema = JSON.parse(document.getElementById("schema").textContent);
export const same = (a, b) => a === b || (Array.isArray(a) && String(a) === String(b));
export const position = (values, node) => [..."xyz"].map((axis) => values[`nodes.${node}.${axis}`]);

/** The query that holds each of `keys` that differs from its default. */
export function toQuery(values, keys = Object.keys(schema.defaults)) {
  const query = new URLSearchParams({ v: schema.version });
  for (const key of keys.filter((key) => !same(values[key], schema.defaults[key]))) {
    const [section, node] = key.split(".");
    if (section === "nodes") query.set(`nodes.${node}`, position(values, node));
    else query.set(key, typeof values[key] === "boolean" ? Number(values[key]) : values[key]);
  }
  return query.toString().replaceAll("%2C", ",");
}

/** Why `value` cannot be given to the numeric `key`, or null. The server checks again. */
export function complaint(key, value, typed, values) {
  const { low, high, whole, above_low: aboveLow, allowed } = schema.fields[key];
  const refusal = (range) => `${key} cannot be ${typed.slice(0, 40) || "empty"}: the allowed range is ${range}.`;
  if (!(value >= low && value <= high) || (aboveLow && value === low) || (whole && !Number.isInteger(value))) {
    return refusal(allowed);
  }
  for (const [least, most] of schema.orderedPairs) {
    if (key === least && value > values[most]) return refusal(`above 0 and at most ${most}, which is ${values[most]}`);
    if (key === most && value < values[least]) return refusal(`from ${least}, which is ${values[least]}, to ${high}`);
  }
  return null;
}
