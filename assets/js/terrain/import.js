// Choosing or dropping elevation files on the Plan page.
import { $, $$, button, h } from "../dom.js";
import { dismiss, notify } from "../notices.js";
import { store } from "../store.js";
import { heldFiles, keptFiles, movedTo, namesRealPlace, offerFiles, siteKey } from "./supply.js";

/** What a file may leave open: an argument of read_terrain, its label, and its choices. */
const CHOICES = [
  ["height_unit", "Heights are in", { m: "Metres", ft: "Feet" }],
  ["below_sea", "Heights below 0 are", { sea: "The sea's floor", land: "Dry land" }],
];

const namesOf = (files) => files.map((file) => file.name).join(", ");

function choiceFields(onchange) {
  const field = (label, control) =>
    h("div", { class: "field compact" }, h("label", { for: control.id }, label), control);
  const selects = CHOICES.map(([name, label, choices]) => {
    const options = Object.entries({ "": "As the file says", ...choices });
    const select = h("select", { id: `terrain-${name}`, name, onchange });
    select.append(...options.map(([value, text]) => h("option", { value }, text)));
    return field(label, select);
  });
  const epsg = h("input", {
    id: "terrain-epsg",
    name: "epsg",
    type: "text",
    placeholder: "As the file says",
    onchange,
  });
  return [...selects, field("Projection, as an EPSG code", epsg)];
}

export function terrainImport(element, { maxBytes }, signal) {
  const choices = () =>
    Object.fromEntries($$("[name]", element).map(({ name, value }) => [name, value.trim()]));

  /** Read the files around the present place, or with `values` null, around their middle. */
  async function open(files, values = store.values) {
    const upload = { files, choices: choices() };
    const siteBefore = siteKey(store.values);
    try {
      if (files.reduce((sum, file) => sum + file.size, 0) > maxBytes)
        throw new Error(`The files are over the limit of ${maxBytes / 1e6} MB. Crop them to the site.`);
      notify("terrain", "Reading the terrain…", { stays: true });
      const { site, notes, survivesReload } = await offerFiles(upload, values);
      // A place that was typed during the upload must not be overwritten with the file's middle.
      if (namesRealPlace(store.values) && siteKey(store.values) !== siteBefore) return open(files);
      const said = [`Opened ${namesOf(files)}.`, ...notes];
      if (!values || !namesRealPlace(values))
        said.push("The site is at its middle until you type the mast's place.");
      if (!survivesReload) said.push("This browser cannot keep it past a reload.");
      notify("terrain", said.join(" "));
      store.terrainVersion++;
      store.set(movedTo(site));
    } catch (error) {
      const offMap = values && namesRealPlace(values);
      const useMiddle = offMap && button("Try the middle of the file", () => open(files, null));
      notify("terrain", error.message, { error: true, extra: useMiddle });
    }
  }

  async function readAgain() {
    const upload = heldFiles() ?? (namesRealPlace(store.values) && (await keptFiles()));
    if (upload) open(upload.files);
  }

  /** Choices that were made for other files, such as feet, would silently misread these. */
  async function openNew(files) {
    const last = heldFiles() ?? (await keptFiles());
    if (last && namesOf(last.files) !== namesOf(files))
      for (const control of $$("[name]", element))
        if (control.value.trim() === last.choices[control.name]) control.value = "";
    await open(files);
  }

  const input = h("input", { type: "file", id: "terrain-file", multiple: true, hidden: true });
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = "";
    if (files.length) openNew(files);
  });
  element.append(input, ...choiceFields(readAgain));
  $("#choose-terrain").addEventListener("click", () => input.click());
  keptFiles().then((upload) => {
    for (const control of $$("[name]", element)) control.value = upload?.choices[control.name] ?? "";
  });

  const onDrop = (event) => {
    event.preventDefault();
    if (event.dataTransfer.files.length) openNew([...event.dataTransfer.files]);
  };
  addEventListener("dragover", (event) => event.preventDefault(), { signal });
  addEventListener("drop", onDrop, { signal });
  signal.addEventListener("abort", () => dismiss("terrain"));
}
