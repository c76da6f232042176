// Importing a flight log. The file stays in the browser and is sent again whenever a reading is corrected.
import { post } from "./api.js";
import { $, button, h } from "./dom.js";
import { dismiss, notify } from "./notices.js";
import { schema } from "./schema.js";
import { store } from "./store.js";
import { corrected, corrections } from "./track/corrections.js";
import { facts, remarks } from "./track/facts.js";
import { ways } from "./track/ways.js";

// Each is a file, the user's corrections, and the server's answer. They outlive the page, as the track does.
let loaded = null;
/** The last that gave a track. It keeps playing while another file's questions are open. */
let playing = null;

const tooLarge = () =>
  `The page reads up to ${schema.limits.trackBytes / 2 ** 20} MB. Replay a larger PX4 or ArduPilot log on the command line: noma-lab mobility --track FILE`;

export function trackImport(element, _config, signal) {
  const picker = h("input", { type: "file", id: "track-file", hidden: true, "aria-label": "Flight log" });
  const message = h("p", { id: "track-message", role: "status" });
  const details = h("div", { id: "track-reading" });
  const choose = button("Choose a log…", () => picker.click(), { class: "primary" });
  const remove = button("Remove the track", () => use(loaded === playing ? null : playing));
  element.append(h("div", { class: "row" }, choose, remove), picker, message, details);
  const say = (text, className = "") => Object.assign(message, { textContent: text, className });
  let latest = 0;

  function reveal() {
    dismiss("track");
    element.closest("section").scrollIntoView({ block: "nearest" });
  }

  /** Say which file plays. A warning about it stays until it is dismissed. */
  function announce(file, [warning, ...others]) {
    const sentences = [`Playing ${file.name}.`];
    if (warning) sentences.push(warning);
    if (others.length) sentences.push("There are more warnings.");
    const extra = button(warning ? "Details" : "Check how it was read", reveal);
    notify("track", sentences.join(" "), { extra, error: Boolean(warning) });
  }

  function render() {
    const focused = details.contains(document.activeElement) && document.activeElement.name;
    remove.hidden = !loaded;
    remove.textContent = loaded === playing ? "Remove the track" : "Discard this file";
    $("#track-name").textContent = playing ? `Playing ${playing.file.name}. ` : "";
    $("#track-placing").hidden = !store.track;
    const answer = loaded?.answer;
    if (answer?.ways) say(`${loaded.file.name}: ${answer.question} Choose how to play it.`, "question");
    else say(answer?.question ?? "", answer?.needs ? "warning" : "");
    if (!loaded) return details.replaceChildren();
    const settle = (choices) => read(loaded.file, { ...loaded.choices, ...choices });
    const correct = (name, value) => read(loaded.file, corrected(loaded.choices, name, value));
    const understood = [facts(answer), ...remarks(answer), corrections(loaded, correct)];
    // A doubt is one question, so everything else waits behind a fold.
    const fold = () =>
      h("details", {}, h("summary", {}, "None of these? See how the file was read"), understood);
    details.replaceChildren(
      ...(answer.ways ? [ways(answer.ways, settle), fold()] : [h("h3", {}, loaded.file.name), ...understood]),
    );
    if (focused) $(`[name="${focused}"]`, details)?.focus();
  }

  function use(next) {
    dismiss("track");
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
      if (file.size > schema.limits.trackBytes) throw new Error(tooLarge());
      say(`Reading ${file.name}…`);
      const answer = await post(`track?${new URLSearchParams({ choices: JSON.stringify(choices) })}`, file);
      if (request !== latest || signal.aborted) return;
      const another = answer.rows && file !== playing?.file;
      if (another && playing) store.set({ "track.x": null, "track.y": null, "track.z": null });
      use({ file, choices, answer });
      if (another) {
        scrollTo(0, 0);
        return announce(file, answer.reading.warnings);
      }
    } catch (error) {
      if (request !== latest) return;
      // Half of a correction, such as east without north, is kept for the other half to join.
      if (!fresh) loaded.choices = choices;
      say(`${file.name}: ${error.message}`, "warning");
    }
    dismiss("track");
    if (fresh || loaded?.answer.ways) reveal();
  }

  picker.addEventListener("change", () => {
    if (picker.files.length) read(picker.files[0], {});
    picker.value = "";
  });
  addEventListener("dragover", (event) => event.preventDefault(), { signal });
  addEventListener(
    "drop",
    (event) => {
      event.preventDefault();
      if (event.dataTransfer.files.length) read(event.dataTransfer.files[0], {});
    },
    { signal },
  );
  render();
}
