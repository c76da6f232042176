// Importing a flight log. The file stays in the browser and is sent again whenever a reading is corrected.
import { post } from "./api.js";
import { $, button, h } from "./dom.js";
import { dismiss, notify } from "./notices.js";
import { schema } from "./schema.js";
import { store } from "./store.js";

const COLUMNS = { time: "Time", date: "Date", latitude: "Latitude", longitude: "Longitude", x: "East (x)", y: "North (y)", height: "Height" };
/** Earlier corrections that a new one makes void. */
const RIVALS = { x: ["latitude", "longitude"], latitude: ["x", "y"], height: ["height_unit"], time: ["time_unit"] };
[RIVALS.y, RIVALS.longitude] = [RIVALS.x, RIVALS.latitude];
const figure = (value) => value.toLocaleString("en", { maximumFractionDigits: 1 });

// Each is a file, the user's corrections, and the server's answer. They outlive the page, as the track does.
let loaded = null;
/** The last that gave a track. It keeps playing while another file's questions are open. */
let playing = null;

function facts({ reading, rows, duration, reach, heights }) {
  const dropped = Object.entries(reading.rows_dropped).map(([reason, count]) => `${figure(count)} ${reason}`);
  const known = { Format: `${reading.format}, ${reading.encoding}` };
  if (heights) {
    Object.assign(known, {
      "Rows used": figure(reading.rows_used),
      "Rows dropped": dropped.join("; ") || "none",
      Duration: `${figure(duration)} s`,
      "Farthest from the start": `${figure(reach)} m`,
      Height: `${heights.map(figure).join(" to ")} m`,
    });
  }
  if (rows && rows.length < reading.rows_used) known["Points played"] = `${figure(rows.length)}, evenly spread; the command line uses all`;
  return h("dl", { class: "facts" }, Object.entries(known).map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))));
}

function corrections({ choices, answer: { reading, needs } }, correct) {
  const control = (name, label, input) => {
    Object.assign(input, { name, onchange: () => correct(name, input.type === "number" && input.value ? input.valueAsNumber : input.value) });
    input.value = reading.chosen[name] ?? choices[name] ?? "";
    return h("label", { class: name === needs ? "needed" : null }, label, input);
  };
  const select = (name, label, options) =>
    control(name, label, h("select", {}, h("option", { value: "" }, name in choices ? "Automatic" : "–"), options.map(([value, text = value]) => h("option", { value }, text))));
  const number = (name, label) => control(name, label, h("input", { type: "number", step: "any", min: 0 }));
  const plain = (names) => names.map((name) => [name]);
  const off = (name) => (["time", "date", "height"].includes(name) ? [["none", "None"]] : []);
  const table = reading.format === "table";
  const used = (name) => reading.chosen[name] != null || name in choices || name === needs;
  return h("div", { class: "row choices corrections" },
    reading.tracks.length > 1 && select("track", "Track", reading.tracks.map((label, i) => [i + 1, label])),
    Object.entries(COLUMNS).filter(([name]) => table || used(name)).map(([name, label]) => select(name, label, [...off(name), ...plain(reading.columns)])),
    used("time_unit") && select("time_unit", "Time unit", plain(schema.units.time)),
    used("length_unit") && select("length_unit", "Position unit", plain(schema.units.length)),
    used("height_unit") && select("height_unit", "Height unit", plain(schema.units.length)),
    used("date_order") && select("date_order", "Date order", plain(schema.units.date)),
    used("speed") && number("speed", "Speed (m/s)"),
    used("altitude") && number("altitude", "Altitude (m)"),
  );
}

export function trackImport(element, _config, signal) {
  const picker = h("input", { type: "file", id: "track-file", hidden: true, "aria-label": "Flight log" });
  const message = h("p", { id: "track-message", role: "status" });
  const details = h("div", { id: "track-reading" });
  const remove = button("Remove the track", () => use(loaded === playing ? null : playing));
  element.append(h("div", { class: "row" }, button("Choose a log…", () => picker.click(), { class: "primary" }), remove), picker, message, details);
  const say = (text, warning = false) => Object.assign(message, { textContent: text, className: warning ? "warning" : "" });
  const reveal = () => (dismiss("track"), element.closest("section").scrollIntoView({ block: "nearest" }));
  let latest = 0;

  function render() {
    const focused = details.contains(document.activeElement) && document.activeElement.name;
    remove.hidden = !loaded;
    remove.textContent = loaded === playing ? "Remove the track" : "Discard this file";
    $("#track-name").textContent = playing ? `Playing ${playing.file.name}. ` : "";
    $("#track-placing").hidden = !store.track;
    say(loaded?.answer.question ?? "", Boolean(loaded?.answer.needs));
    if (!loaded) return details.replaceChildren();
    const correct = (name, value) => {
      const choices = { ...loaded.choices, [name]: value };
      for (const dropped of [...(RIVALS[name] ?? []), value === "" && name]) delete choices[dropped];
      read(loaded.file, choices);
    };
    const notes = h("ul", {}, loaded.answer.reading.notes.map((note) => h("li", {}, note)));
    details.replaceChildren(h("h3", {}, loaded.file.name), facts(loaded.answer), notes, corrections(loaded, correct));
    if (focused) $(`[name="${focused}"]`, details)?.focus();
  }

  function use(next) {
    loaded = next;
    if (!next || next.answer.rows) playing = next;
    store.track = playing?.answer.rows ?? null;
    render();
    store.announce();
  }

  async function read(file, choices) {
    const request = ++latest;
    const fresh = file !== loaded?.file;
    try {
      if (file.size > schema.limits.trackBytes) throw new Error("The file is over the limit of 20 MB.");
      say(`Reading ${file.name}…`);
      const answer = await post(`track?${new URLSearchParams({ choices: JSON.stringify(choices) })}`, file);
      if (request !== latest || signal.aborted) return;
      const another = answer.rows && file !== playing?.file;
      if (another && playing) store.set({ "track.x": null, "track.y": null, "track.z": null });
      use({ file, choices, answer });
      if (another) {
        scrollTo(0, 0);
        return notify("track", `Playing ${file.name}.`, { extra: button("Check how it was read", reveal) });
      }
    } catch (error) {
      if (request !== latest) return;
      // Half of a correction, such as east without north, is kept for the other half to join.
      if (!fresh) loaded.choices = choices;
      say(`${file.name}: ${error.message}`, true);
    }
    dismiss("track");
    if (fresh) reveal();
  }

  picker.addEventListener("change", () => {
    if (picker.files.length) read(picker.files[0], {});
    picker.value = "";
  });
  addEventListener("dragover", (event) => event.preventDefault(), { signal });
  addEventListener("drop", (event) => {
    event.preventDefault();
    if (event.dataTransfer.files.length) read(event.dataTransfer.files[0], {});
  }, { signal });
  render();
}
