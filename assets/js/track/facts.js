// What was read from a log, in a few figures.
import { h } from "../dom.js";

export const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: 1 });

export function facts({ reading, rows, duration, reach, heights }) {
  const dropped = Object.entries(reading.rows_dropped).map(([reason, count]) => `${figure(count)} ${reason}`);
  const known = {
    Format: reading.encoding === "binary" ? reading.format : `${reading.format}, ${reading.encoding}`,
  };
  if (heights) {
    Object.assign(known, {
      "Rows used": figure(reading.rows_used),
      "Rows dropped": dropped.join("; ") || "none",
      Duration: `${figure(duration)} s`,
      "Farthest from the start": `${figure(reach)} m`,
      Height: `${heights.map(figure).join(" to ")} m`,
    });
  }
  if (rows && rows.length < reading.rows_used)
    known["Points played"] = `${figure(rows.length)}, evenly spread; the command line uses all`;
  if (rows?.length > reading.rows_used)
    known["Points played"] = `${figure(rows.length)}, along the straight legs`;
  return h(
    "dl",
    { class: "facts" },
    Object.entries(known).map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );
}

/** The reader's warnings, and a list of its other notes. Warnings wait until the track plays. */
export function remarks({ reading: { notes, warnings }, rows }) {
  const shown = rows ? warnings.map((warning) => h("p", { class: "warning" }, warning)) : [];
  const items = notes.filter((note) => !warnings.includes(note)).map((note) => h("li", {}, note));
  return [...shown, h("ul", {}, items)];
}
