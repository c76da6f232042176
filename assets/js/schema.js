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

export function inRange(key, value) {
  const { low, high, whole, above_low: aboveLow } = schema.fields[key];
  return (
    value >= low && value <= high && !(aboveLow && value === low) && !(whole && !Number.isInteger(value))
  );
}

/** Why `value` cannot stand beside the key that `key` is paired with, or null. The server checks again. */
export function outOfOrder(key, value, values) {
  const refusal = (bound, other) =>
    `${schema.fields[key].label} cannot be ${value}: it must be ${bound} “${schema.fields[other].label}”, ` +
    `which is ${values[other]} ${schema.fields[other].unit}.`;
  for (const [least, most] of schema.orderedPairs) {
    if (key === least && value > values[most]) return refusal("at most", most);
    if (key === most && value < values[least]) return refusal("at least", least);
  }
  return null;
}
