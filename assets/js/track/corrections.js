// The controls that correct how a log is read. Each is named after an argument of read_track.
import { h } from "../dom.js";
import { schema } from "../schema.js";

const COLUMNS = {
  time: "Time",
  date: "Date",
  latitude: "Latitude",
  longitude: "Longitude",
  x: "East (x)",
  y: "North (y)",
  height: "Height",
};
const WORDS = {
  height_above: "Height above",
  height_axis: "Height axis",
  header: "Header starts at",
  jumps: "Impossible jumps",
  vehicle: "Flown by",
};
const SWITCHES = ["time", "date", "height", "fix"];
const TABLES = ["table", "workbook"];
/** For each correction, the earlier ones that it cancels. */
const CANCELS = {
  x: ["latitude", "longitude"],
  y: ["latitude", "longitude"],
  latitude: ["x", "y"],
  longitude: ["x", "y"],
  height: ["height_unit", "height_above", "height_axis"],
  time: ["time_unit"],
};

/** The choices after one of them is set, or cleared by an empty value. */
export function corrected(choices, name, value) {
  const next = { ...choices, [name]: value };
  for (const cancelled of CANCELS[name] ?? []) delete next[cancelled];
  if (value === "") delete next[name];
  return next;
}

export function corrections({ choices, answer: { reading, needs, words } }, correct) {
  const control = (name, label, input) => {
    Object.assign(input, { name, onchange: () => correct(name, input.value) });
    input.value = reading.chosen[name] ?? choices[name] ?? "";
    return h("label", { class: name === needs ? "needed" : null }, label, input);
  };
  const unset = (name) => (name in choices || name in WORDS ? "Automatic" : "–");
  const option = ([value, text = value]) => h("option", { value }, text);
  const select = (name, label, options) =>
    control(name, label, h("select", {}, option(["", unset(name)]), options.map(option)));
  const number = (name, label) => control(name, label, h("input", { type: "text", autocomplete: "off" }));
  const plain = (names) => names.map((name) => [name]);
  const column = (name, label) =>
    select(name, label, [...(SWITCHES.includes(name) ? [["none", "None"]] : []), ...plain(reading.columns)]);
  const used = (name) => reading.chosen[name] != null || name in choices || name === needs;
  const applies = (name) => used(name) || (name === "height_above" && reading.has_heights);
  return h(
    "div",
    { class: "row choices corrections" },
    reading.tracks.length > 1 &&
      select(
        "track",
        "Track",
        reading.tracks.map((label, i) => [i + 1, label]),
      ),
    Object.entries(COLUMNS)
      .filter(([name]) => TABLES.includes(reading.format) || used(name) || name === "height")
      .map(([name, label]) => column(name, label)),
    used("fix") && column("fix", "Fix flag"),
    used("time_unit") && select("time_unit", "Time unit", plain(schema.units.time)),
    used("length_unit") && select("length_unit", "Position unit", plain(schema.units.length)),
    used("height_unit") && select("height_unit", "Height unit", plain(schema.units.length)),
    Object.entries(WORDS)
      .filter(([name]) => applies(name))
      .map(([name, label]) => select(name, label, plain(words[name]))),
    used("date_order") && select("date_order", "Date order", plain(schema.units.date)),
    used("speed") && number("speed", "Speed (m/s)"),
    used("altitude") && number("altitude", "Altitude (m)"),
  );
}
